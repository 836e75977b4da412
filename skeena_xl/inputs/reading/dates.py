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


def settled(columns: list[TypedColumn], table: Table) -> list[TypedColumn]:
    days = [each for each in table.fields if isinstance(each.kind, Day)]
    return [as_dates(each) if any(day.claim_on(each.name) is not None for day in days) else each for each in columns]


def as_dates(column: TypedColumn) -> TypedColumn:
    parts = {
        index: match.groups()
        for index, value in enumerate(column.values)
        if isinstance(value, str) and (match := _DATE.fullmatch(text_of(value)))
    }
    if not parts:
        return column
    _refuse_half_converted(column, [index for index, each in parts.items() if each[1].isdigit()])
    day_first = {index: _day(year, month, day) for index, (day, month, year) in parts.items()}
    month_first = {index: _day(year, month, day) for index, (month, day, year) in parts.items()}
    year_first = {index: _day(year, month, day) for index, (year, month, day) in parts.items()}
    possible = [each for each in (day_first, month_first) if all(each.values())]
    if not possible:
        likelier = max(day_first, month_first, key=lambda days: sum(map(bool, days.values())))
        cell = column.cell(next(index for index, day in likelier.items() if day is None))
        raise refusal(cell, f"{shown(cell.value)} is no date, in the order that the others have. {_REMEDY}")
    if all(year_first.values()) and _years(year_first) < _years(possible[0]):
        possible.append(year_first)
    for index in parts:
        if (first := possible[0][index]) != (other := possible[-1][index]):
            message = f"{shown(column.values[index])} could be {first} or {other}, and no other date shows which."
            raise refusal(column.cell(index), f"{message} {_REMEDY}")
    dates = {index: Date(day) for index, day in possible[0].items() if day}
    return replace(column, values=[dates.get(index, value) for index, value in enumerate(column.values)])


def _refuse_half_converted(column: TypedColumn, as_text: list[int]) -> None:
    """Excel converts the dates that fit its own order, swapping day and month, and leaves the rest as text."""
    converted = [value.day for value in column.values if isinstance(value, Date)]
    if as_text and converted and all(day.day <= len(_MONTHS) for day in converted):
        cell = column.cell(as_text[0])
        message = f"{shown(cell.value)} is text among dates, so Excel may have swapped the others' days and months."
        raise refusal(cell, f"{message} Import the file itself, or check each. {_REMEDY}")


def _day(year: str, month: str, day: str) -> datetime.date | None:
    try:
        whole_year = int(year) if len(year) == 4 else datetime.datetime.strptime(year, "%y").year
        if len(year) == 2 and whole_year > datetime.date.today().year + 10:  # counts are of the past
            whole_year -= 100
        return datetime.date(whole_year, int(month) if month.isdigit() else _MONTHS.index(month.lower()) + 1, int(day))
    except ValueError:
        return None


def _years(days: dict[int, datetime.date | None]) -> int:
    return len({day.year for day in days.values() if day})
