"""A table as it was typed or saved: a header, and a value in each row, for each column."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from skeena_xl.inputs.findings import Cell
from skeena_xl.inputs.kinds import shown
from skeena_xl.inputs.numbers import is_gap
from skeena_xl.workbook.cells import CellGrid, Value, address
from skeena_xl.workbook.names import fold, tidy

IGNORE = "ignore"
_REMARK = re.compile(r"(notes?|remarks?|comments?)\b.*|sources?|unit|dates|meaning", re.IGNORECASE)


@dataclass(frozen=True)
class ImportOptions:
    """What someone who imports a file has said about it. A sheet of the workbook itself is read with none."""

    renames: Mapping[str, str] = field(default_factory=dict)  # their header or name, to ours
    where: Sequence[tuple[str, bool, str]] = ()  # a header, whether it must equal the value, and the value
    unnamed: str = "Unnamed"  # for a stock that has no column
    importing: bool = False

    def renamed(self, text: str) -> str | None:
        return next((ours for theirs, ours in self.renames.items() if fold(theirs) == fold(text)), None)


@dataclass(frozen=True, eq=False)
class TypedColumn:
    """Reshaping moves values about, and each keeps the place where it was typed."""

    header: Cell
    name: str  # the header, or what it has been mapped to
    values: Sequence[Value]
    rows: Sequence[int]
    places: Sequence[int]  # each value's column on the sheet
    chosen: bool = False  # by --map or by reshaping, so that no other column is its rival

    @property
    def typed(self) -> str:
        return text_of(self.header.value)

    def cell(self, index: int) -> Cell:
        return Cell(self.values[index], self.header.sheet, address(self.rows[index], self.places[index]))

    def filled(self) -> list[Value]:
        return [value for value in self.values if not is_blank(value) and not is_gap(value)]

    def has_data(self) -> bool:
        return any(not is_blank(value) and not is_gap(value) for value in self.values)

    def picked(self, indexes: Sequence[int]) -> "TypedColumn":
        values, rows, places = self.values, self.rows, self.places
        return replace(
            self,
            values=[values[index] for index in indexes],
            rows=[rows[index] for index in indexes],
            places=[places[index] for index in indexes],
        )


def is_blank(value: Value) -> bool:
    return value is None or (isinstance(value, str) and not value[:1].isalnum() and not tidy(value))


def is_remark(header: str) -> bool:
    return bool(_REMARK.fullmatch(header))


def text_of(value: Value) -> str:
    return "" if value is None else tidy(value) if isinstance(value, str) else shown(value)


def columns_of(grid: CellGrid, sheet: str, top: int, choices: ImportOptions) -> dict[int, TypedColumn]:
    """Every column that has a header in row `top`, or anything beneath that row, by its number."""
    rows = sorted(row for row in grid.rows if row > top)
    body = [grid.rows[row] for row in rows]
    columns = {}
    for number in sorted(set(grid.rows[top]).union(*body)):
        header = Cell(grid.get(top, number), sheet, address(top, number))
        ours = choices.renamed(text_of(header.value)) if header.value is not None else None
        name = text_of(header.value) if ours is None else ours or IGNORE
        values = [row.get(number) for row in body]
        columns[number] = TypedColumn(header, name, values, rows, [number] * len(rows), chosen=ours is not None)
    return columns
