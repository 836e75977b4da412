"""Cell values and addresses. Rows and columns count from 1, as in Excel."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

Cell = tuple[int, int]  # row, column


@dataclass(frozen=True)
class CellError:
    """An error value such as #N/A, or a formula whose value could not be found."""

    code: str

    def __str__(self) -> str:
        return self.code


@dataclass(frozen=True)
class Date:
    """A date cell. Excel hides the year when it has guessed that typing such as 7-3 was a date."""

    day: datetime.date
    shows_year: bool = True

    def __str__(self) -> str:
        return self.day.isoformat()


@dataclass(frozen=True)
class Formula:
    """A formula to write, with the value to show until Excel recalculates. A block holds only formulas, or none."""

    text: str
    shown: str | float


Value = float | str | bool | Date | CellError | None


@dataclass
class CellGrid:
    """The filled cells of one sheet."""

    rows: dict[int, dict[int, Value]] = field(default_factory=dict)
    formulas: set[Cell] = field(default_factory=set)
    thinned: set[int] = field(default_factory=set)  # rows full of results, of which only the text was read
    merges: list["Area"] = field(default_factory=list)  # of an input sheet

    def get(self, row: int, column: int) -> Value:
        """Returns a cell's value, or None if it is blank."""
        return self.rows.get(row, {}).get(column)

    def put(self, row: int, column: int, value: Value) -> None:
        """Sets a cell's value. A blank is not stored."""
        if value is not None and value != "":
            self.rows.setdefault(row, {})[column] = value

    def cells(self) -> Iterator[tuple[int, int, Value]]:
        """Yields the row, column and value of each filled cell."""
        for row, values in self.rows.items():
            for column, value in values.items():
                yield row, column, value


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, its edges included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, reference: str) -> "Area | None":
        """The area of a reference such as ='A sheet'!$A$1:$C$9; None for #REF! and the like."""
        match = re.search(r"!\$?([A-Z]{1,3})\$?(\d+)(?::\$?([A-Z]{1,3})\$?(\d+))?$", reference)
        if match is None:
            return None
        left, top, right, bottom = match.groups()
        return cls(int(top), column_number(left), int(bottom or top), column_number(right or left))

    @classmethod
    def of(cls, corners: str) -> "Area":
        """The area of an address with no sheet: A1, $A$1:$C$9, or whole rows or columns such as $1:$9."""
        match = re.fullmatch(r"([A-Z]{0,3})(\d*)(?::([A-Z]{0,3})(\d*))?", corners.replace("$", "").upper())
        if match is None or not corners:
            raise ValueError(f"{corners} is not the address of a range")
        left, top, right, bottom = match.groups()
        if right is None:  # a single cell
            right = left
            bottom = top
        return cls(
            int(top or 1), column_number(left) or 1, int(bottom or LAST_ROW), column_number(right) or LAST_COLUMN
        )

    @classmethod
    def cell(cls, row: int, column: int) -> "Area":
        """The area of a single cell."""
        return cls(row, column, row, column)

    @property
    def size(self) -> int:
        """The number of cells."""
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    def covers(self, other: "Area") -> bool:
        """Whether all of `other` lies inside this area."""
        return self.holds(other.top, other.left) and self.holds(other.bottom, other.right)

    def overlap(self, other: "Area") -> "Area | None":
        """The cells that the two areas share, if any."""
        top = max(self.top, other.top)
        left = max(self.left, other.left)
        bottom = min(self.bottom, other.bottom)
        right = min(self.right, other.right)
        return Area(top, left, bottom, right) if top <= bottom and left <= right else None

    def halves(self) -> tuple["Area", "Area"]:
        """The two halves of the area, cut across its longer side."""
        if self.bottom - self.top >= self.right - self.left:
            middle = (self.top + self.bottom) // 2
            return replace(self, bottom=middle), replace(self, top=middle + 1)
        middle = (self.left + self.right) // 2
        return replace(self, right=middle), replace(self, left=middle + 1)

    def holds(self, row: int, column: int) -> bool:
        """Whether a cell lies inside the area."""
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def moved(self, down: int, across: int) -> "Area":
        """The same shape, so many rows down and columns across."""
        return Area(self.top + down, self.left + across, self.bottom + down, self.right + across)

    @property
    def absolute(self) -> str:
        """The address with dollar signs, such as $A$1:$C$9."""
        return f"${column_letters(self.left)}${self.top}:${column_letters(self.right)}${self.bottom}"

    def reference(self, sheet: str) -> str:
        """The address as a formula gives it, such as 'A sheet'!$A$1:$C$9."""
        return f"{quoted(sheet)}!{self.absolute}"

    def __str__(self) -> str:
        return f"{address(self.top, self.left)}:{address(self.bottom, self.right)}"


@cache
def column_letters(column: int) -> str:
    """Returns a column's letters: AA for 27."""
    rest, last = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    """Returns a column's number: 27 for AA, and 0 for no letters."""
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter.upper()) - ord("A") + 1
    return number


def address(row: int, column: int) -> str:
    """Returns a cell's address, such as C9."""
    return f"{column_letters(column)}{row}"


def split_address(cell: str) -> Cell:
    """Returns the row and column of an address such as C9."""
    letters = cell.rstrip("0123456789")
    return int(cell[len(letters) :]), column_number(letters)


def quoted(sheet: str) -> str:
    """Returns a sheet's name as a formula must spell it."""
    return "'" + sheet.replace("'", "''") + "'"


def shows_year(number_format: str) -> bool:
    """Whether a date format has a year: y, or the a of French and Spanish Excel."""
    codes = re.sub(r'"[^"]*"|\[[^\]]*\]', "", number_format)  # less quoted text, colours and locales
    return bool(re.search(r"[ya]{2}", codes, re.IGNORECASE))
