"""What calamine does not tell of a sheet, and its size, which must be known before calamine lays it out in memory."""

from dataclasses import dataclass, field

from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import Area, Cell, Value
from skeena_xl.workbook.interface import check_input_size

MOST_SPANNED = 10_000_000  # cells, filled or not, from A1 to the last of each sheet, in the whole file


@dataclass
class Survey:
    """One sheet's size, and what a person sees on it beyond its plain values."""

    label: str
    exact: dict[Cell, Value] = field(default_factory=dict)  # errors, and text with a raised part
    yearless: set[Cell] = field(default_factory=set)  # dates that are shown without their year
    merges: list[Area] = field(default_factory=list)
    filled: int = 0
    bottom: int = 0
    right: int = 0

    @property
    def spanned(self) -> int:
        """The number of cells from A1 to the last row and column that hold anything."""
        return self.bottom * self.right

    def count(self, cells: int, bottom: int, right: int) -> None:
        """Adds filled cells that reach to a row and column, and refuses a sheet that is then past the limits."""
        self.filled += cells
        self.bottom = max(self.bottom, bottom)
        self.right = max(self.right, right)
        check_input_size(self.label, self.filled, 0)
        check_span(self.label, self.spanned)


def check_span(label: str, cells: int) -> None:
    """Refuses a sheet, or a file, whose values are spread over too many cells."""
    if cells > MOST_SPANNED:
        message = (
            f"its values are spread over more than the limit of {MOST_SPANNED:,} cells. "
            "Save the sheet of data as CSV or as an Excel Workbook (.xlsx)."
        )
        raise InputError(Problem(message, label, kind="too-widely-spread"))


def password_protected(label: str) -> InputError:
    """Returns the error for a file that is encrypted."""
    return InputError(f"{label} is password-protected. Save a copy without the password, and import that.")
