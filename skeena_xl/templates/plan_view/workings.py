"""The hidden sheet on which the view is worked out: single cells down the left, then columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from skeena_xl.workbook.cells import column_letters, quoted
from skeena_xl.workbook.own_sheets import WORKINGS

UNSAVED = ""  # XlsxWriter saves no value for this, so whatever opens the file must calculate the cell
NOTHING = " "  # the saved value of a cell that shows no text
_ROW = "\N{SECTION SIGN}"  # stands for the row's number until a formula is written


@dataclass(frozen=True)
class Single:
    """A single working cell. In a formula, it reads as its address."""

    row: int
    saved: Any = UNSAVED

    def __str__(self) -> str:
        return f"$B${self.row}"

    @property
    def reference(self) -> str:
        """Its address, from another sheet."""
        return f"{quoted(WORKINGS)}!{self}"


@dataclass(frozen=True)
class Strip:
    """A working column. All begin in row 2, and in the formula of another it reads as its cell in the same row."""

    letters: str
    length: int

    def __str__(self) -> str:
        return f"{self.letters}{_ROW}"

    @property
    def whole(self) -> str:
        """The address of all its cells."""
        return self.first(self.length)

    @property
    def reference(self) -> str:
        """The address of all its cells, from another sheet."""
        return f"{quoted(WORKINGS)}!{self.whole}"

    def reference_to(self, index: int) -> str:
        """Returns the address of one cell, counted from 0, from another sheet."""
        return f"{quoted(WORKINGS)}!${self.letters}${index + 2}"

    def first(self, count: int) -> str:
        """Returns the address of its first `count` cells."""
        return f"${self.letters}$2:${self.letters}${count + 1}"

    def at(self, place: object) -> str:
        """Returns a formula for its cell at `place`, which is counted from 1."""
        return f"INDEX({self.whole},{place})"


class Workings:
    """Hands out the hidden sheet's cells and columns in turn. `place` is a column of 1, 2, 3 and so on."""

    def __init__(self, book: Any, longest: int) -> None:
        self._sheet = book.add_worksheet(WORKINGS)
        self._sheet.hide()
        self._sheet.write_string(0, 0, "Working cells for the charts on Harvest Rates. No run reads them.")
        self._rows = 1
        self._columns = 2
        self.place = self.constants("Place", range(1, longest + 1))

    def single(self, label: str, formula: str, saved: Any = UNSAVED, array: bool = False) -> Single:
        """Adds a cell with a formula. `saved` is its value until it is calculated."""
        cell = self.reserve(label, saved)
        self.fill(cell, formula, array)
        return cell

    def reserve(self, label: str, saved: Any = UNSAVED) -> Single:
        """Adds a cell that others can refer to before `fill` gives it its formula."""
        self._sheet.write_string(self._rows, 0, label)
        self._rows += 1
        return Single(self._rows, saved)

    def fill(self, cell: Single, formula: str, array: bool = False) -> None:
        """Gives a reserved cell its formula."""
        self._sheet.write_formula(cell.row - 1, 1, f"{{={formula}}}" if array else formula, None, cell.saved)

    def constants(self, label: str, values: Sequence[Any]) -> Strip:
        """Adds a column of fixed values."""
        self._sheet.write_column(1, self._columns, values)
        return self._strip(label, len(values))

    def column(self, label: str, length: int, formula: str, saved: Sequence[Any] = ()) -> Strip:
        """Adds a column that has the same formula in each row."""
        for index in range(length):
            value = saved[index] if saved else UNSAVED
            self._sheet.write_formula(index + 1, self._columns, formula.replace(_ROW, str(index + 2)), None, value)
        return self._strip(label, length)

    def array(self, label: str, length: int, formula: str) -> Strip:
        """Adds a column that is one formula of the Ctrl+Shift+Enter kind, which every Excel has."""
        self._sheet.write_array_formula(1, self._columns, length, self._columns, formula, None, UNSAVED)
        return self._strip(label, length)

    def _strip(self, label: str, length: int) -> Strip:
        self._sheet.write_string(0, self._columns, label)
        self._columns += 1
        return Strip(column_letters(self._columns), length)
