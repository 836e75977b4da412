"""Reads a function's arguments by the same rules as input cells."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from skeena_xl.inputs.kinds import Kind, Number, Refusal, shown
from skeena_xl.inputs.numbers import is_missing_code, is_n_o, readings
from skeena_xl.inputs.reading.columns import is_blank
from skeena_xl.workbook.cells import CellError
from skeena_xl.workbook.live_values import from_excel

ERROR_NUMBERS = {"#VALUE!": 2015, "#NUM!": 2036}
ERROR_MARK = "skeena-error"


class FunctionError(ValueError):
    """An Excel error: #VALUE! for an argument of the wrong kind or shape; #NUM! for numbers with no answer."""

    def __init__(self, code: str, reason: str) -> None:
        # The VBA looks for the mark. It is all one line, because xlwings' DLL reverses a traceback's lines.
        one_line = " ".join(reason.splitlines())
        super().__init__(f"{code} {one_line} [{ERROR_MARK} {ERROR_NUMBERS[code]}]")
        self.code = code
        self.reason = reason


class Vector(list[Any]):
    """A row or a column of values, with NaN for each blank."""

    is_row = False
    n_o: tuple[bool, ...] = ()  # which of its gaps were typed as N/O

    def shaped(self, values: Any) -> list[list[Any]]:
        """Returns results as rows, laid out to spill the same way as this argument lies."""
        return [list(values)] if self.is_row else [[value] for value in values]


@dataclass(frozen=True)
class Argument:
    """One argument of a worksheet function: its help in Excel, the kind of value that it takes, and its shape."""

    help: str
    kind: Kind
    shape: Literal["value", "series", "table"] = "value"
    gaps: bool = False  # codes such as N/I mark a gap, as a blank does

    def read(self, name: str, given: Any) -> Any:
        """Returns what was given as one value, a `Vector` or an array, by its shape; or raises `FunctionError`."""
        rows = as_rows(given)
        if len({len(row) for row in rows}) != 1 or not rows[0]:
            raise FunctionError("#VALUE!", f"{name} must be a rectangle of cells")
        cells = [[self._read_cell(name, value) for value in row] for row in rows]
        if self.shape == "table":
            return np.array(cells, dtype=float)
        is_tall = len(cells) > 1
        is_wide = len(cells[0]) > 1
        if self.shape == "series":
            if is_tall and is_wide:
                raise FunctionError("#VALUE!", f"{name} must be one row or one column")
            series = Vector(value for row in cells for value in row)
            series.is_row = is_wide
            series.n_o = tuple(is_n_o(value) for row in rows for value in row)
            return series
        if is_tall or is_wide:
            raise FunctionError("#VALUE!", f"{name} must be one value, not a range")
        if is_gap(cells[0][0]):
            raise FunctionError("#VALUE!", f"{name} is blank")
        return cells[0][0]

    def _read_cell(self, name: str, raw: Any) -> Any:
        value = from_excel(raw)
        if is_blank(value) or is_gap(value) or (self.gaps and is_missing_code(value)):
            return math.nan
        if isinstance(value, CellError) or is_missing_code(value):
            raise FunctionError("#VALUE!", f"{name} holds {value}")
        try:
            return self.kind.read(value)
        except Refusal as refusal:
            is_number = isinstance(value, float) or (isinstance(value, str) and len(readings(value)) == 1)
            code = "#NUM!" if is_number and isinstance(self.kind, Number) else "#VALUE!"
            raise FunctionError(code, f"{name} has {shown(value)}, {refusal}") from None


def as_rows(given: Any) -> list[list[Any]]:
    """Returns a value, a list or an array as a list of rows. A flat list is a column."""
    given = given.tolist() if hasattr(given, "tolist") else given
    if not isinstance(given, list | tuple | range):
        return [[given]]
    return [list(row) if isinstance(row, list | tuple) else [row] for row in given]


def is_gap(value: Any) -> bool:
    """Returns whether a value is the NaN that stands for a blank."""
    return isinstance(value, float) and math.isnan(value)


def paired(*series: Any) -> list[tuple[Any, ...]]:
    """Returns ranges side by side, as a tuple for each position. They must be of one length."""
    if len(set(map(len, series))) > 1:
        raise FunctionError("#VALUE!", "the ranges must be of the same length")
    return list(zip(*series, strict=True))


def by_week(weeks: Any, values: Any) -> dict[Any, float]:
    """Returns the values that are not blank, by their weeks (or dates). Each must have one of its own."""
    given = [(week, value) for week, value in paired(weeks, values) if not is_gap(value)]
    if any(is_gap(week) for week, _ in given) or len(dict(given)) < len(given):
        raise FunctionError("#VALUE!", "give each value a week or date of its own")
    return dict(given)
