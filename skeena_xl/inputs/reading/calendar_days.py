"""The day of each row, where its year is given elsewhere: by month and day, by day of the year, or by a dummy date."""

import calendar
import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from skeena_xl.inputs.findings import Cell, refusal
from skeena_xl.inputs.kinds import Day, Number, shown
from skeena_xl.inputs.reading import dates, pivoting, vocabulary
from skeena_xl.inputs.reading.columns import TypedColumn, is_among, is_blank, text_of
from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import Date, Value

MONTH = ("Month", "Mon", "Mo", "Mois")
HEADERS = (*vocabulary.DATE, *vocabulary.DAY_OF_YEAR, "Month-day", "Day-month", "Day of month")
_LEAP_YEAR = 2000
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NO_DAY = re.compile(r"total|\bsum\b|mean|average|avg|^\D*$", re.IGNORECASE)
_TWO_NUMBERS = re.compile(r"\d\d?([-/])\d\d?")
_NUMBER_AND_NAME = re.compile(r"\d\d?[- ][A-Za-z]{3,9}|[A-Za-z]{3,9}[- ]\d\d?")


@dataclass(frozen=True)
class Days:
    """The columns that say which day each row is of."""

    days: TypedColumn
    months: TypedColumn | None
    are_numbered: bool  # from 1 January

    def has_day(self, index: int) -> bool:
        """Whether a row is of a day, and not a blank, a total or a second row of headers."""
        value = self.days.values[index]
        return not is_blank(value) and not (isinstance(value, str) and _NO_DAY.search(value))

    def date(self, index: int, year: int) -> Cell:
        """Returns a row's date in this year, in the place of its day. Raises `InputError` if there is no such day."""
        cell = self.days.cell(index)
        try:
            return replace(cell, value=Date(self._date(index, year)))
        except InputError:
            raise
        except ValueError:
            message = f"{shown(cell.value)} is no day of {year}. Correct it, or clear its count."
            raise refusal(cell, message, "no-such-day") from None

    def _date(self, index: int, year: int) -> datetime.date:
        if self.months:
            month = pivoting.read_value(self.months, index, Number(1, 12, whole=True))
            return datetime.date(year, month, pivoting.read_value(self.days, index, Number(1, 31, whole=True)))
        if self.are_numbered:
            number = pivoting.read_value(self.days, index, Number(1, 365 + calendar.isleap(year), whole=True))
            return datetime.date(year, 1, 1) + datetime.timedelta(days=number - 1)
        day: datetime.date = pivoting.read_value(self.days, index, Day())
        return day.replace(year=year)


def days_in(columns: Sequence[TypedColumn]) -> Days | None:
    """Returns what gives the days among these columns, if anything does. A date is preferred to a day's number."""
    found = [column for column in columns if is_among(column.name, HEADERS) and column.has_data()]
    dated = [column for column in found if not _are_small_numbers(column)]
    if dated:
        return Days(dates.as_dates(replace(dated[0], values=[*map(_with_year, dated[0].values)])), None, False)
    if not found:
        return None
    months = pivoting.find_column(columns, MONTH, "Month")
    of_month = [column for column in found if not is_among(column.name, vocabulary.DAY_OF_YEAR)]
    if months and of_month and _largest(of_month[0]) <= 31:
        return Days(of_month[0], _month_numbers(months), False)
    numbered = next((column for column in found if column not in of_month), found[0])
    if numbered in of_month and 1.0 in numbered.values and _largest(numbered) < 365:
        message = f'"{numbered.typed}" may count the days of a month or of the season. Give dates, or head it DOY.'
        raise refusal(numbered.header, message, "days-from-where")
    return Days(numbered, None, True)


def _largest(column: TypedColumn) -> float:
    return max((value for value in column.values if isinstance(value, float)), default=0)


def _are_small_numbers(column: TypedColumn) -> bool:
    return 0 < _largest(column) <= 366


def _with_year(value: Value) -> Value:
    """Gives a dummy year to text such as 6/10 or 10-Jun."""
    if not isinstance(value, str):
        return value
    text = text_of(value)
    if match := _TWO_NUMBERS.fullmatch(text):
        return f"{text}{match[1]}{_LEAP_YEAR}"
    return f"{text.replace('-', ' ')} {_LEAP_YEAR}" if _NUMBER_AND_NAME.fullmatch(text) else value


def _month_numbers(months: TypedColumn) -> TypedColumn:
    """Returns the months as numbers. One may be given once, for the rows beneath it."""
    numbers: list[Value] = []
    for value in months.values:
        name = text_of(value)[:3].lower()
        if name in _MONTHS:
            numbers.append(_MONTHS.index(name) + 1.0)
        else:
            numbers.append(numbers[-1] if numbers and is_blank(value) else value)
    return replace(months, values=numbers)
