"""Dates such as 05/06/2020 and 25-Jun-20, whose order only the whole column can show."""

import datetime
import re
from dataclasses import replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import refusal
from skeena_xl.inputs.kinds import Day, shown
from skeena_xl.inputs.reading.columns import TypedColumn, text_of
from skeena_xl.workbook.cells import Date

_DATE = re.compile(r"(\d\d?)[-/. ](\d\d?|[A-Za-z]{3})[-/. ](\d\d|\d{4})(?: 0?0:00(?::00)?)?", re.ASCII)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_REMEDY = "Write the dates with the year first, as in 2020-06-25."
_KIND = "date-order"

_Days = dict[int, datetime.date | None]  # by row's index; None where the text is no date in that order


def with_dates_settled(columns: list[TypedColumn], table: Table) -> list[TypedColumn]:
    """Returns the columns, with dates in place of text in those that the table reads as days."""
    day_fields = [field for field in table.fields if isinstance(field.kind, Day)]
    return [
        as_dates(column) if any(field.answers_to(column.name) for field in day_fields) else column for column in columns
    ]


def as_dates(column: TypedColumn) -> TypedColumn:
    """Returns the column with dates in place of text, or raises `InputError` unless just one order fits them all."""
    parts = {}
    for index, value in enumerate(column.values):
        if isinstance(value, str) and (match := _DATE.fullmatch(text_of(value))):
            parts[index] = match.groups()
    if not parts:
        return column
    _refuse_half_converted(column, [index for index, (_, middle, _) in parts.items() if middle.isdigit()])
    orders = _possible_orders(column, parts)
    for index in parts:
        first = orders[0][index]
        other = orders[-1][index]
        if first != other:
            message = f"{shown(column.values[index])} could be {first} or {other}, and no other date shows which."
            raise refusal(column.cell(index), f"{message} {_REMEDY}", _KIND)
    dates = {index: Date(day) for index, day in orders[0].items() if day}
    return replace(column, values=[dates.get(index, value) for index, value in enumerate(column.values)])


def _possible_orders(column: TypedColumn, parts: dict[int, tuple[str, ...]]) -> list[_Days]:
    """Returns the dates in each order of day, month and year that fits them all, and refuses if none does."""
    day_first = {index: _day(year, month, day) for index, (day, month, year) in parts.items()}
    month_first = {index: _day(year, month, day) for index, (month, day, year) in parts.items()}
    year_first = {index: _day(year, month, day) for index, (year, month, day) in parts.items()}
    possible = [days for days in (day_first, month_first) if all(days.values())]
    if not possible:
        likelier = max(day_first, month_first, key=lambda days: sum(map(bool, days.values())))
        cell = column.cell(next(index for index, day in likelier.items() if day is None))
        raise refusal(cell, f"{shown(cell.value)} is no date, in the order that the others have. {_REMEDY}", _KIND)
    if all(year_first.values()) and _count_years(year_first) < _count_years(possible[0]):
        possible.append(year_first)
    return possible


def _refuse_half_converted(column: TypedColumn, as_text: list[int]) -> None:
    """Excel converts the dates that fit its own order, swapping day and month, and leaves the rest as text."""
    converted = [value.day for value in column.values if isinstance(value, Date)]
    if as_text and converted and all(day.day <= len(_MONTHS) for day in converted):
        cell = column.cell(as_text[0])
        message = f"{shown(cell.value)} is text among dates, so Excel may have swapped the others' days and months."
        raise refusal(cell, f"{message} Import the file itself, or check each. {_REMEDY}", _KIND)


def _day(year: str, month: str, day: str) -> datetime.date | None:
    try:
        whole_year = int(year) if len(year) == 4 else datetime.datetime.strptime(year, "%y").year
        if len(year) == 2 and whole_year > datetime.date.today().year + 10:  # counts are of the past
            whole_year -= 100
        month_number = int(month) if month.isdigit() else _MONTHS.index(month.lower()) + 1
        return datetime.date(whole_year, month_number, int(day))
    except ValueError:
        return None


def _count_years(days: _Days) -> int:
    return len({day.year for day in days.values() if day})
