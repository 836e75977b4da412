"""What is to be imported, and what the user has said about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from skeena_xl.inputs.reading.options import IGNORE, Condition, ImportOptions
from skeena_xl.problems import InputError
from skeena_xl.workbook.decimal_marks import DECIMAL_MARKS

_OPTION = re.compile(r"(?:^|\s)--(sheet|where|map|decimal)[ =]")
_WITHOUT_QUOTES = dict.fromkeys(map(ord, '"\u201c\u201d'))


class NeedsOption(InputError):
    """An import is refused, and one of its problems names an option to give or to correct, such as --map."""


@dataclass(frozen=True)
class Request:
    """The file to import. Each other field is as typed after the option of its name."""

    path: Path
    sheet: Sequence[str] = ()  # the input sheet to fill, or the sheet of the data to read, or one of each
    where: Sequence[str] = ()
    map: Sequence[str] = ()
    decimal: str | None = None

    @classmethod
    def typed(cls, path: Path, options: str) -> "Request":
        """Reads the box that the ribbon shows, where a value runs to the next option and needs no quotation marks."""
        plain = options.translate(_WITHOUT_QUOTES).replace("\u2014", "--")  # autocorrect makes a dash of two hyphens
        before, *names_and_values = _OPTION.split(plain.strip())
        given: dict[str, list[str]] = {"sheet": [], "where": [], "map": [], "decimal": []}
        for name, value in zip(names_and_values[::2], names_and_values[1::2], strict=True):
            given[name].append(value.strip())
        if before or not set(given["decimal"]) <= set(DECIMAL_MARKS):
            example = "--where Label=Main, --map Esc=Spawners, --sheet Broods or --decimal comma"
            raise NeedsOption(f'"{options}" is not understood. An option looks like {example}.')
        return cls(path, given["sheet"], given["where"], given["map"], next(iter(given["decimal"]), None))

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
        return ImportOptions(renames, conditions, unnamed=self.path.stem, importing=True)


def _pair(text: str, option: str, form: str) -> tuple[str, str]:
    left, sign, right = text.partition("=")
    if not sign or not left.strip():
        raise NeedsOption(f"{option} {text} is not understood. Write it as {form}.")
    return left.strip(), right.strip()
