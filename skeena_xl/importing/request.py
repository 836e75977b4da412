"""What is to be imported, and what the user has said about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from skeena_xl.inputs.reading.columns import IGNORE, ImportOptions
from skeena_xl.problems import InputError
from skeena_xl.workbook.decimal_marks import DECIMAL_MARKS


@dataclass(frozen=True)
class Request:
    """Each field is as typed after the option of its name."""

    path: Path
    sheet: Sequence[str] = ()  # the input sheet to fill, or the sheet of the data to read, or one of each
    where: Sequence[str] = ()
    map: Sequence[str] = ()
    decimal: str | None = None

    @classmethod
    def typed(cls, path: Path, options: str) -> "Request":
        """From the box that the ribbon shows, where a value runs to the next option and needs no quotation marks."""
        plain = options.translate(dict.fromkeys(map(ord, '"\u201c\u201d'))).replace("\u2014", "--")
        before, *pieces = re.split(r"(?:^|\s)--(sheet|where|map|decimal)[ =]", plain.strip())
        given = list(zip(pieces[::2], map(str.strip, pieces[1::2]), strict=True))
        sheets, wheres, maps, marks = (
            [v for k, v in given if k == key] for key in ("sheet", "where", "map", "decimal")
        )
        if before or not set(marks) <= set(DECIMAL_MARKS):
            example = "--where Label=Main, --map Esc=Spawners, --sheet Broods or --decimal comma"
            raise InputError(f'"{options}" is not understood. An option looks like {example}.')
        return cls(path, sheets, wheres, maps, next(iter(marks), None))

    def choices(self) -> ImportOptions:
        where = [_pair(text, "--where", "COLUMN=VALUE, such as Label=Main") for text in self.where]
        renames = dict(_pair(text, "--map", "THEIRS=OURS, such as Esc=Spawners") for text in self.map)
        return ImportOptions(
            {theirs: IGNORE if ours.casefold() in ("", IGNORE) else ours for theirs, ours in renames.items()},
            [(header.removesuffix("!").strip(), not header.endswith("!"), value) for header, value in where],
            unnamed=self.path.stem,
            importing=True,
        )


def _pair(text: str, option: str, form: str) -> tuple[str, str]:
    left, sign, right = text.partition("=")
    if not sign or not left.strip():
        raise InputError(f"{option} {text} is not understood. Write it as {form}.")
    return left.strip(), right.strip()
