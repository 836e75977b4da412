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
    """#VALUE! for an argument of the wrong kind or shape; #NUM! for numbers that have no answer."""

    def __init__(self, code: str, reason: str) -> None:
        # The VBA looks for the mark. It is all one line, because xlwings' DLL reverses a traceback's lines.
        super().__init__(f"{code} {' '.join(reason.splitlines())} [{ERROR_MARK} {ERROR_NUMBERS[code]}]")
        self.code, self.reason = code, reason


class Vector(list[Any]):
    """A row or a column of values, with NaN for each blank."""

    is_row = False
    n_o: tuple[bool, ...] = ()  # which of its gaps were typed as N/O

    def shaped(self, values: Any) -> list[list[Any]]:
        """Results that spill the same way as this argument lies."""
        return [list(values)] if self.is_row else [[value] for value in values]


@dataclass(frozen=True)
class Argument:
    help: str
    kind: Kind
    shape: Literal["value", "series", "table"] = "value"
    gaps: bool = False  # codes such as N/I mark a gap, as a blank does

    def read(self, name: str, given: Any) -> Any:
        rows = as_rows(given)
        if len({len(row) for row in rows}) != 1 or not rows[0]:
            raise FunctionError("#VALUE!", f"{name} must be a rectangle of cells")
        cells = [[self._cell(name, value) for value in row] for row in rows]
        if self.shape == "table":
            return np.array(cells, dtype=float)
        if self.shape == "series":
            if len(cells) > 1 and len(cells[0]) > 1:
                raise FunctionError("#VALUE!", f"{name} must be one row or one column")
            series = Vector(value for row in cells for value in row)
            series.is_row = len(cells[0]) > 1
            series.n_o = tuple(is_n_o(value) for row in rows for value in row)
            return series
        if len(cells) > 1 or len(cells[0]) > 1:
            raise FunctionError("#VALUE!", f"{name} must be one value, not a range")
        if is_gap(cells[0][0]):
            raise FunctionError("#VALUE!", f"{name} is blank")
        return cells[0][0]

    def _cell(self, name: str, raw: Any) -> Any:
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
    given = given.tolist() if hasattr(given, "tolist") else given
    if not isinstance(given, list | tuple | range):
        return [[given]]
    return [list(row) if isinstance(row, list | tuple) else [row] for row in given]


def is_gap(value: Any) -> bool:
    return isinstance(value, float) and math.isnan(value)


def paired(*series: Any) -> list[tuple[Any, ...]]:
    """Ranges side by side, which must be of one length."""
    if len(set(map(len, series))) > 1:
        raise FunctionError("#VALUE!", "the ranges must be of the same length")
    return list(zip(*series, strict=True))


def by_week(weeks: Any, values: Any) -> dict[Any, float]:
    """The values that are not blank, each of which must have a week (or date) of its own."""
    given = [(week, value) for week, value in paired(weeks, values) if not is_gap(value)]
    if any(is_gap(week) for week, _ in given) or len(dict(given)) < len(given):
        raise FunctionError("#VALUE!", "give each value a week or date of its own")
    return dict(given)
