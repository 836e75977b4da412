"""A table as it was typed or saved: a header, and a value in each row, for each column."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from skeena_xl.inputs.findings import Cell
from skeena_xl.inputs.kinds import shown
from skeena_xl.inputs.numbers import is_gap, readings
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions
from skeena_xl.inputs.units import Unit
from skeena_xl.workbook.cells import CellGrid, Value, address, split_address
from skeena_xl.workbook.names import fold, loosely, tidy

_REMARK = re.compile(r"(notes?|remarks?|comments?)\b.*|sources?|unit|dates|meaning", re.IGNORECASE)
_MOST_LISTED = 300  # characters


@dataclass(frozen=True, eq=False)
class TypedColumn:
    """A header and its values. Reshaping moves values about, and each keeps the place where it was typed."""

    header: Cell
    name: str  # the header, or what it has been mapped to
    values: Sequence[Value]
    rows: Sequence[int]
    places: Sequence[int]  # each value's column on the sheet
    chosen: bool = False  # by --map or by reshaping, so that no other column is its rival
    unit: Unit | None = None  # that a second row of headers gives it

    @property
    def typed(self) -> str:
        """The header as it was typed."""
        return text_of(self.header.value)

    @property
    def place(self) -> int:
        """The header's column on the sheet."""
        return split_address(self.header.address)[1]

    @property
    def is_ignored(self) -> bool:
        """Whether --map says that it is not to be read."""
        return self.chosen and self.name == IGNORE

    def cell(self, index: int) -> Cell:
        """Returns one value, with the place where it was typed."""
        return Cell(self.values[index], self.header.sheet, address(self.rows[index], self.places[index]))

    def filled(self) -> list[Value]:
        """Returns the values that are neither blanks nor gaps."""
        return [value for value in self.values if is_filled(value)]

    def has_data(self) -> bool:
        """Whether any value is neither a blank nor a gap."""
        return any(map(is_filled, self.values))

    def picked(self, indexes: Sequence[int]) -> "TypedColumn":
        """Returns the column with only these values, in this order."""
        return replace(
            self,
            values=[self.values[index] for index in indexes],
            rows=[self.rows[index] for index in indexes],
            places=[self.places[index] for index in indexes],
        )


def columns_of(
    grid: CellGrid, sheet: str, top: int, options: ImportOptions, units: Mapping[int, Unit] | None = None
) -> dict[int, TypedColumn]:
    """Returns every column that has a header in row `top`, or anything beneath that row, by its number."""
    rows = sorted(row for row in grid.rows if row > top)
    body = [grid.rows[row] for row in rows]
    columns = {}
    for number in sorted(set(grid.rows[top]).union(*body)):
        header = Cell(grid.get(top, number), sheet, address(top, number))
        typed = text_of(header.value)
        mapped = options.renamed(typed) if header.value is not None else None
        name = typed if mapped is None else (mapped or IGNORE)
        values = [row.get(number) for row in body]
        unit = units.get(number) if units else None
        columns[number] = TypedColumn(header, name, values, rows, [number] * len(rows), mapped is not None, unit)
    return columns


def listed_headers(columns: Iterable[TypedColumn]) -> str:
    """Returns the headers as a message lists them, cut short if there are very many."""
    return ", ".join(column.typed for column in columns if column.typed)[:_MOST_LISTED]


def fullest_first(columns: Iterable[TypedColumn]) -> list[TypedColumn]:
    """Returns the columns in order of how many values they have."""
    return sorted(columns, key=lambda column: -len(column.filled()))


def with_fullness(column: TypedColumn) -> str:
    """Returns a header as a message offers it: in quotation marks, and with how full its column is."""
    return f'"{column.typed}" ({len(column.filled()):,} of {len(column.values):,} rows filled)'


def is_among(header: str, known: Iterable[str]) -> bool:
    """Whether a header is one of those known, whatever its case, spaces and punctuation."""
    return loosely(header) in map(loosely, known)


def is_remark(header: str) -> bool:
    """Whether a header marks its column as only for people, as Notes does."""
    return bool(_REMARK.fullmatch(header))


def is_blank(value: Value) -> bool:
    """Whether a cell looks empty."""
    return value is None or (isinstance(value, str) and not value[:1].isalnum() and not tidy(value))


def is_filled(value: Value) -> bool:
    """Whether a cell is neither blank nor a code for a missing value."""
    return not is_blank(value) and not is_gap(value)


def text_of(value: Value) -> str:
    """Returns any value as tidy text."""
    if value is None:
        return ""
    return tidy(value) if isinstance(value, str) else shown(value)


def shown_or_blank(value: Value) -> str:
    """Returns a value as a message quotes it, or the word blank."""
    return "blank" if is_blank(value) else shown(value)


def comparable(value: Value) -> str | float:
    """Returns the form in which two values are compared: a number if it can mean only one, or else folded text."""
    if isinstance(value, float):
        return value
    numbers = readings(value) if isinstance(value, str) else []
    return numbers[0] if len(numbers) == 1 else fold(text_of(value))
