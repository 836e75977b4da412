"""What is to be imported, and what the user has said about it."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from skeena_xl.inputs.numbers import readings
from skeena_xl.inputs.reading.options import IGNORE, TO_FILL_IN, UNKNOWN_COLUMN, Condition, ImportOptions
from skeena_xl.inputs.units import unit_alone
from skeena_xl.problems import InputError
from skeena_xl.workbook.decimal_marks import DECIMAL_MARKS
from skeena_xl.workbook.names import fold

_OPTION = re.compile(r"(?:^|\s)--(sheet|where|map|scale|decimal)[ =]")
_NEEDS_NO_QUOTES = re.compile(r"[\w./:-]+", re.ASCII)
_WITHOUT_QUOTES = dict.fromkeys(map(ord, '"\u201c\u201d'))


class NeedsOption(InputError):
    """An import is refused, and one of its problems names an option to give or to correct, such as --map."""

    mended: "Request | None" = None  # the request with every option that the problems ask for, where they say

    @property
    def before_options(self) -> str:
        """The words that lead up to the mended request."""
        if self.mended and self.mended.has_blanks:
            return "Fill in the word that stands for your choice, as asked above, and"
        return "If the first choice offered each time is the right one,"


@dataclass(frozen=True)
class Request:
    """The file to import. Each other field is as typed after the option of its name."""

    path: Path
    sheet: Sequence[str] = ()  # the input sheet to fill, or the sheet of the data to read, or one of each
    where: Sequence[str] = ()
    map: Sequence[str] = ()
    decimal: str | None = None
    scale: Sequence[str] = ()

    @classmethod
    def typed(cls, path: Path, options: str) -> "Request":
        """Reads the box that the ribbon shows, where a value runs to the next option and needs no quotation marks."""
        plain = options.translate(_WITHOUT_QUOTES).replace("\u2014", "--")  # autocorrect makes a dash of two hyphens
        before, *names_and_values = _OPTION.split(plain.strip())
        given: dict[str, list[str]] = {"sheet": [], "where": [], "map": [], "scale": [], "decimal": []}
        for name, value in zip(names_and_values[::2], names_and_values[1::2], strict=True):
            given[name].append(value.strip())
        if before or not set(given["decimal"]) <= set(DECIMAL_MARKS):
            example = "--where Label=Main, --map Esc=Spawners, --sheet Broods, --scale 1000 or --decimal comma"
            raise NeedsOption(f'"{options}" is not understood. An option looks like {example}.')
        decimal = next(iter(given["decimal"]), None)
        return cls(path, given["sheet"], given["where"], given["map"], decimal, given["scale"])

    @property
    def has_blanks(self) -> bool:
        """Whether an option has a word that stands for what only the user can say."""
        return any(TO_FILL_IN.search(text) for text in (*self.map, *self.scale, self.decimal or ""))

    def with_options(self, options: Iterable[str]) -> "Request":
        """Returns the request with more options, each a flag, a space and its value.

        A --map or --scale replaces an earlier one for the same column.
        """
        request = self
        for option in options:
            name, _, value = option.removeprefix("--").partition(" ")
            if name == "decimal":
                request = replace(request, decimal=value)
                continue
            earlier = list(getattr(request, name))
            if value not in earlier:
                kept = [text for text in earlier if name in ("sheet", "where") or not _replaces(value, text)]
                request = replace(request, **{name: [*kept, value]})  # type: ignore[arg-type]
        return request

    def options_as_typed(self) -> str:
        """Returns its options as they are typed, after the command or in the ribbon's box."""
        decimal = [self.decimal] if self.decimal else []
        given = {"sheet": self.sheet, "where": self.where, "map": self.map, "scale": self.scale, "decimal": decimal}
        return " ".join(f"--{name} {_quoted(value)}" for name, values in given.items() for value in values)

    def command(self, book: Path) -> str:
        """Returns the whole command that makes this import, fit to paste into Windows' cmd or a Unix shell."""
        return f"skeena-xl import {_quoted(str(self.path))} {_quoted(str(book))} {self.options_as_typed()}".rstrip()

    def options(self) -> ImportOptions:
        """Returns what the reader needs of the request, or raises `NeedsOption` if an option is malformed."""
        conditions = []
        for text in self.where:
            header, value = _pair(text, "--where", "COLUMN=VALUE, such as Label=Main")
            conditions.append(Condition(header.removesuffix("!").strip(), keeps=not header.endswith("!"), value=value))
        renames = {}
        for text in self.map:
            theirs, ours = _pair(text, "--map", "THEIRS=OURS, such as Esc=Spawners")
            renames[theirs] = IGNORE if ours.casefold() in ("", IGNORE) else ours
        scales = {text.rpartition("=")[0].strip(): _factor(text) for text in self.scale}
        scale = scales.pop("", None)
        return ImportOptions(renames, conditions, self.path.stem, importing=True, scale=scale, column_scales=scales)


def _replaces(value: str, earlier: str) -> bool:
    return _subject(value) == _subject(earlier) and not value.startswith(f"{UNKNOWN_COLUMN}=")


def _subject(text: str) -> str:
    """Returns the column that an option's value is about; empty if it is about all."""
    return fold(text.rpartition("=")[0])


def _quoted(text: str) -> str:
    return text if _NEEDS_NO_QUOTES.fullmatch(text) else '"' + text.replace('"', '""') + '"'


def _factor(text: str) -> float:
    """Reads the value of a --scale. 1,000 is a thousand, since no one writes a factor of one so."""
    typed = text.rpartition("=")[2].strip()
    unit = unit_alone(typed)
    factor = unit.fish if unit else max(readings(typed), default=None)
    if factor is None or not 0 < factor < math.inf:
        forms = "a number above 0, thousands or millions; or for one column, as in --scale Catch=1000"
        raise NeedsOption(f"--scale {text} is not understood. Write it as {forms}.")
    return factor


def _pair(text: str, option: str, form: str) -> tuple[str, str]:
    left, sign, right = text.partition("=")
    if not sign or not left.strip():
        raise NeedsOption(f"{option} {text} is not understood. Write it as {form}.")
    return left.strip(), right.strip()
