"""Values as xlwings hands them over, and as Excel must be given them."""

import datetime
import numbers
from decimal import Decimal
from typing import Any

from skeena_xl.workbook.cells import CellError, Date, Value

_ERRORS = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!"}
_ERROR_CODES = range(-2146826288, -2146826188)  # xlwings names only the seven oldest; the rest stay numbers


def from_excel(value: Any) -> Value:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str):
        return CellError(value) if value in _ERRORS else value
    if isinstance(value, int) and value in _ERROR_CODES:
        return CellError("an Excel error")
    if isinstance(value, datetime.date):
        return Date(datetime.date(value.year, value.month, value.day))
    return float(value) if isinstance(value, numbers.Real | Decimal) else str(value)


def to_excel(value: Any) -> Any:
    """Excel reads text as if it were typed, so =A1, 7-3 and TRUE need an apostrophe to stay text."""
    return f"'{value}" if isinstance(value, str) else value
