"""The layouts of daily counts over many years: years across, the year in a column of its own, and running totals."""

import contextlib
import datetime
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.kinds import Day, Number, Refusal
from skeena_xl.inputs.reading import calendar_days, dates, pivoting, running_totals, vocabulary, years_across
from skeena_xl.inputs.reading.calendar_days import Days
from skeena_xl.inputs.reading.columns import TypedColumn, comparable, is_among, is_filled, is_remark, text_of
from skeena_xl.inputs.reading.options import IGNORE, option_kind
from skeena_xl.inputs.reading.running_totals import Series
from skeena_xl.workbook.cells import Date, Value

_YEAR = ("Year", "Season", *vocabulary.YEAR)
_SUMMARY = re.compile(r"av(era)?ge?|mean|median|\bmin|\bmax|\d ?(-|to) ?'?\d", re.IGNORECASE)
_NOT_A_COUNT = re.compile(r"catch|harvest|prop|percent|pct|share|%", re.IGNORECASE)
_ANY_NUMBER = Number(low=-1e12)
_LAST_DUMMY_YEAR = 1904  # Excel's calendars begin in 1900 and 1904

_Counted = list[tuple[Cell, Cell]]  # each date, and its count


def recognised(headers: Sequence[str], anchored: bool) -> int:
    """Returns how many of the headers speak for these layouts: days, with years or running totals."""
    has_days = any(is_among(header, calendar_days.HEADERS) for header in headers)
    if not has_days:
        return years_across.recognised(headers, anchored=False)
    if any(map(vocabulary.year_in, headers)):
        return 2
    return sum((any(is_among(header, _YEAR) for header in headers), any(map(running_totals.says_so, headers))))


def reshape(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    """Returns a row for each date, with that day's own count; None if the table is like that already."""
    columns_read = [column for column in columns if not column.is_ignored]
    dated = _from_years_across(columns_read, findings) or _with_own_years(columns_read, findings)
    return _from_running_totals(dated or columns_read, table, findings) or dated


def _from_years_across(columns: list[TypedColumn], findings: Findings) -> list[TypedColumn] | None:
    """Reads a column for each year. Blocks of years may stand side by side, each with its own days on its left."""
    if not any(vocabulary.year_in(column.name) for column in columns):
        return None
    by_year: dict[int, tuple[TypedColumn, _Counted]] = {}
    for days, years in _blocks(columns):
        _warn_of_rows_without_days(days, years, findings)
        for column in _without_twin_totals(days, years):
            year = vocabulary.year_in(column.name) or 0
            counted = _counts_of(year, column, days)
            if year in by_year and counted and _values(counted) != _values(by_year[year][1]):
                message = f"{year} also heads {by_year[year][0].header.address}, with other counts. Correct one header."
                raise refusal(column.header, message, "year-twice")
            if counted:
                by_year.setdefault(year, (column, counted))
    if not by_year:
        return None
    _refuse_odd_years(columns)
    pairs = [pair for _, (_, counted) in sorted(by_year.items()) for pair in counted]
    first = by_year[min(by_year)][0].header
    header = replace(first, value=f"{min(by_year)} to {max(by_year)}")
    findings.note(first, "only the years' own counts are read, and no averages or totals.", "only-years-read")
    return [
        pivoting.gathered(replace(first, value="The days"), "Date", [date for date, _ in pairs]),
        pivoting.gathered(header, "Count", [count for _, count in pairs]),
    ]


def _blocks(columns: list[TypedColumn]) -> list[tuple[Days, list[TypedColumn]]]:
    """Returns each set of days, with the columns of the years that it serves."""
    blocks: list[tuple[Days, list[TypedColumn]]] = []
    labels: list[TypedColumn] = []
    for column in columns:
        if not vocabulary.year_in(column.name):
            labels.append(column)
            continue
        if not blocks and labels and not labels[0].name:  # the corner of the table is often left empty
            labels[0] = replace(labels[0], name="Date")
        if days := calendar_days.days_in(labels):
            blocks.append((days, []))
        if not blocks:
            return []
        blocks[-1][1].append(column)
        labels = []
    return blocks


def _without_twin_totals(days: Days, years: list[TypedColumn]) -> list[TypedColumn]:
    """Where a year heads both its daily counts and their running totals, the row beneath says which is which."""
    if days.has_day(0):
        return years
    daily = [column for column in years if not running_totals.says_so(text_of(column.values[0]))]
    names = {column.name for column in daily}
    return [column for column in years if column in daily or column.name not in names]


def _counts_of(year: int, column: TypedColumn, days: Days) -> _Counted:
    indexes = [index for index, value in enumerate(column.values) if is_filled(value) and days.has_day(index)]
    return [(days.date(index, year), column.cell(index)) for index in indexes]


def _values(counted: _Counted) -> list[tuple[Value, str | float]]:
    return [(date.value, comparable(count.value)) for date, count in counted]


def _warn_of_rows_without_days(days: Days, years: list[TypedColumn], findings: Findings) -> None:
    """Totals are expected beneath the last day, but not among the days."""
    with_days = [index for index in range(len(days.days.values)) if days.has_day(index)]
    for index in range(min(with_days, default=0), max(with_days, default=0)):
        if not days.has_day(index) and any(isinstance(column.values[index], float) for column in years):
            findings.warn(days.days.cell(index), "this row has no day, so it is left out.", "row-without-day")


def _refuse_odd_years(columns: list[TypedColumn]) -> None:
    for column in columns:
        is_odd = vocabulary.mentions_year(column.name) and not vocabulary.year_in(column.name)
        is_other = _SUMMARY.search(column.name) or is_remark(column.name) or running_totals.says_so(column.name)
        if is_odd and not is_other and column.has_data():
            way_out = f"{column.typed}={IGNORE}"
            message = (
                f'"{column.typed}" stands among the years, but is not read as one. Head it with its year alone, '
                f'or import with --map "{way_out}".'
            )
            raise refusal(column.header, message, option_kind("not-a-year"), [f"--map {way_out}"])


def _with_own_years(columns: list[TypedColumn], findings: Findings) -> list[TypedColumn] | None:
    """Joins a column of years to days that have none, or have a dummy one."""
    years = pivoting.find_column(columns, _YEAR, "Year")
    days = calendar_days.days_in(columns) if years and years.has_data() else None
    if years is None or days is None:
        return None
    indexes = pivoting.data_rows(columns, [years, days.days], findings)
    cells = [days.date(index, pivoting.read_value(years, index, pivoting.YEAR)) for index in indexes]
    typed = [_date_in(days.days.values[index]) for index in indexes]
    differing = [cell for cell, day in zip(cells, typed, strict=True) if day != _date_in(cell.value)]
    is_as_typed = any(column.values == days.days.values for column in columns)
    if not differing and is_as_typed:
        return None
    if differing and len({day.year for day in typed if day}) > 2:
        message = f'this date is not in the year that "{years.typed}" gives. Correct one of them.'
        raise refusal(differing[0], message, "year-differs")
    findings.note(years.header, f'the year of each day is taken from "{years.typed}".', "year-from-column")
    used = (*_YEAR, *calendar_days.HEADERS, *calendar_days.MONTH)
    others = [column.picked(indexes) for column in columns if not is_among(column.name, used)]
    return [pivoting.gathered(days.days.header, "Date", cells), *others]


def _from_running_totals(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    """Returns each day's own count and catch, if any year has running totals or the header says so."""
    date_field, count_field, catch_field = table.fields
    days = next((column for column in columns if date_field.answers_to(column.name)), None)
    named = [column for column in columns if count_field.answers_to(column.name)]
    totals = [column for column in columns if running_totals.says_so(column.name)]
    candidates = named or [column for column in totals if not _NOT_A_COUNT.search(column.name)]
    candidates = [column for column in candidates if column.chosen] or candidates
    if days is None or len(candidates) != 1:
        return None
    [counts] = candidates
    days = dates.as_dates(days)
    indexes = {day: index for index, value in enumerate(days.values) if (day := _date_in(value))}
    _refuse_dummy_year(days, indexes)
    says_so = running_totals.says_so(counts.name) or running_totals.says_so(counts.typed)
    by_year = _series(counts, indexes)
    years = running_totals.years_of_totals(by_year, says_so)
    if not years and not says_so:
        return None

    own = replace(counts, name=count_field.label, chosen=True)
    others = [column for column in columns if column is not counts]
    if len(indexes) < sum(_date_in(value) is not None for value in days.values):  # the twins will be refused
        return [*others, own]
    if not years:
        message = f'"{counts.typed}" rises and falls, so it is read as daily counts, and not as running totals.'
        findings.warn(counts.header, message, "not-running-totals")
        return [*others, own]
    which = "every year" if len(years) == len(by_year) else ", ".join(map(str, years))
    message = f"the counts are running totals in {which}, so each day's is what it adds, shared evenly over any gap."
    findings.warn(counts.header, message, running_totals.READ_AS_TOTALS)

    if not any(catch_field.answers_to(column.name) for column in others):
        others = [_named_if_catch(column, catch_field.label) for column in others]
    changed = {own: _by_day(by_year, years)}
    for column in others:
        if catch_field.answers_to(column.name):
            catches = _series(column, indexes)
            is_headed_so = running_totals.says_so(column.typed)
            rising = [year for year in years if is_headed_so or running_totals.never_falls(catches.get(year, {}))]
            changed[column] = _by_day(catches, rising)
            if rising:
                findings.warn(column.header, "the catches are read as running totals too.", running_totals.CATCH_TOTALS)
        elif not date_field.answers_to(column.name):
            changed[column] = {}  # kept, so that it is reported as unread
    return _rebuilt(days, indexes, changed)


def _named_if_catch(column: TypedColumn, label: str) -> TypedColumn:
    """Names a column such as Cumulative catch, so that the fish caught are not lost."""
    is_catch = running_totals.says_so(column.name) and re.search("catch|harvest", column.name, re.IGNORECASE)
    return replace(column, name=label, chosen=True) if is_catch else column


def _refuse_dummy_year(days: TypedColumn, indexes: dict[datetime.date, int]) -> None:
    if indexes and min(indexes).year <= _LAST_DUMMY_YEAR:
        message = f"{min(indexes)} seems to have a dummy year. Give the real one, or add a column headed Year."
        raise refusal(days.cell(indexes[min(indexes)]), message, "dummy-year")


def _series(column: TypedColumn, indexes: dict[datetime.date, int]) -> dict[int, Series]:
    """Returns each year's numbers. Any other value is left for the check of its row."""
    by_year: dict[int, Series] = defaultdict(dict)
    for day, index in sorted(indexes.items()):
        value = column.values[index]
        if isinstance(value, float):
            by_year[day.year][day] = value
        elif is_filled(value):
            with contextlib.suppress(Refusal):
                by_year[day.year][day] = _ANY_NUMBER.read(value)
    return {year: series for year, series in by_year.items() if series}


def _by_day(by_year: dict[int, Series], years: Sequence[int]) -> dict[datetime.date, float | None]:
    """Returns the new value of each day that changes."""
    changes: dict[datetime.date, float | None] = {}
    for year in years:
        changes |= dict.fromkeys(by_year[year])
        changes |= running_totals.by_day(by_year[year])
    return changes


def _rebuilt(
    days: TypedColumn, indexes: dict[datetime.date, int], changed: dict[TypedColumn, dict[datetime.date, float | None]]
) -> list[TypedColumn]:
    """Returns the columns with their new values, and with a row for each day of a gap, in the place of the first."""
    added = sorted({day for changes in changed.values() for day in changes} - indexes.keys())
    rows = [*range(len(days.values)), *[min(indexes.values())] * len(added)]
    places = indexes | {day: len(days.values) + number for number, day in enumerate(added)}
    columns = [replace(days.picked(rows), values=[*days.values, *map(Date, added)])]
    for column, changes in changed.items():
        values = [*column.values, *[None] * len(added)]
        for day, value in changes.items():
            values[places[day]] = value
        columns.append(replace(column.picked(rows), values=values))
    return columns


def _date_in(value: Value) -> datetime.date | None:
    try:
        return Day().read(value)
    except Refusal:
        return None
