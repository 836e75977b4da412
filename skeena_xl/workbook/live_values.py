"""Values as Excel hands them over, and as it must be given them."""

import datetime
import numbers
from decimal import Decimal
from typing import Any

from skeena_xl.workbook.cells import CellError, Date, Value

SOME_ERROR = CellError("#ERROR")  # one whose name Excel does not give
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
_CODE_OF_ZERO = -2146828288  # COM gives Excel's error 2042 as this plus 2042


def error_of(code: int) -> CellError:
    """Returns the error value that COM means by `code`."""
    return CellError(_ERRORS[code - _CODE_OF_ZERO]) if code - _CODE_OF_ZERO in _ERRORS else SOME_ERROR


def from_excel(value: Any) -> Value:
    """Returns a worksheet function's argument as a cell value. xlwings names only the seven oldest errors."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str):
        return CellError(value) if value in _ERRORS.values() else value
    if isinstance(value, int) and 2000 <= value - _CODE_OF_ZERO < 2100:
        return error_of(value)
    if isinstance(value, datetime.date):
        return Date(datetime.date(value.year, value.month, value.day))
    return float(value) if isinstance(value, numbers.Real | Decimal) else str(value)


def to_excel(value: Any) -> Any:
    """Returns a value as Excel must be given it.

    Excel reads text as if it were typed, so =A1, 7-3 and TRUE need an apostrophe to stay text.
    On a Mac it drops a whole number of more than 32 bits without a word (xlwings issue 227).
    """
    if isinstance(value, str):
        return f"'{value}"
    if value is None:
        return ""
    return float(value) if type(value) is int else value
