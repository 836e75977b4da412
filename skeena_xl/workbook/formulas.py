"""Calculates formulas that a file holds without their values, as files written by programs often do."""

import datetime
import re
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from skeena_xl.workbook.cells import Cell, CellError, Date, Value

_ERRORS = {"Na": "#N/A", "Ref": "#REF!", "Div": "#DIV/0!", "Value": "#VALUE!", "Num": "#NUM!"}
_UNKNOWN = CellError("a formula with no saved value (open the workbook in Excel and save it)")
_SKIPS_HIDDEN_ROWS = re.compile(r"\b(SUBTOTAL|AGGREGATE)\(", re.IGNORECASE)  # in Excel, but not in the engine
_ROUNDING_ERROR = 1e-12  # Excel makes 0 of the likes of =1-0.9-0.1; no input means anything by so small a number


class Calculator:
    """Calculates cells of a file, which is loaded into the formula engine only when the first is asked for."""

    def __init__(self, file: Callable[[], bytes], has_hidden_rows: Callable[[], bool]) -> None:
        self._file = file
        self._has_hidden_rows = has_hidden_rows

    def values(self, sheet: str, cells: Iterable[Cell]) -> dict[Cell, Value]:
        """Returns the value of each cell; a `CellError` where it cannot be calculated as Excel would."""
        return {cell: self._value(sheet, *cell) for cell in cells}

    @cached_property
    def _engine(self) -> Any:
        import formualizer

        try:
            return formualizer.Workbook.from_bytes(self._file())
        except Exception:  # then each cell that needs it is reported by itself
            return None

    def _value(self, sheet: str, row: int, column: int) -> Value:
        try:
            formula = self._engine.get_formula(sheet, row, column) or ""
            value = self._engine.evaluate_cell(sheet, row, column)
        except Exception:  # the engine has many kinds of error, and one remedy serves for all
            return _UNKNOWN
        if _SKIPS_HIDDEN_ROWS.search(formula) and self._has_hidden_rows():
            return _UNKNOWN
        return _from_engine(value)


def _from_engine(value: Any) -> Value:
    if isinstance(value, dict):
        return CellError(_ERRORS[value["kind"]]) if value.get("kind") in _ERRORS else _UNKNOWN
    if isinstance(value, datetime.date):
        return Date(datetime.date(value.year, value.month, value.day))
    if isinstance(value, bool | str):
        return value
    if not isinstance(value, int | float):
        return _UNKNOWN
    return 0.0 if abs(value) < _ROUNDING_ERROR else float(value)
