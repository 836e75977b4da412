"""Tells how each column of the data was read."""

from collections.abc import Iterator

from skeena_xl.importing.contents import Contents
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import Reading
from skeena_xl.inputs.reading import shapes
from skeena_xl.inputs.reading.columns import TypedColumn
from skeena_xl.inputs.reading.headers import claim
from skeena_xl.inputs.user_columns import is_user_column
from skeena_xl.results.grouping import grouped
from skeena_xl.workbook.cells import column_letters

_SHAPES = {
    shapes.YEARS_ACROSS: "Its years run across, so each year has become a row.",
    shapes.BROODS_BY_AGE: "It has a row for each year and age, so each age has become a column, by brood year.",
    shapes.RUNS_BY_AGE: "It has a row for each year and age, so each age has become a series, by year of return.",
    shapes.STOCKS_ACROSS: "Its stocks or streams run across, so each has been given a row for each year.",
    shapes.SEASONS_BY_DAY: "It has been rearranged, into a row for each date with that day's own count.",
    shapes.DAILY: "It has a row for each day, so the days have been added up into statistical weeks.",
}
_MOST_NAMED = 8
_MOST_NOTES_ALIKE = 1


def how_it_was_read(reading: Reading, contents: Contents, findings: Findings) -> Iterator[str]:
    """Yields the report's lines on the data's layout, the columns that were read and were not, and any odd data."""
    if reading.shape:
        yield _SHAPES[reading.shape]
    yield from _columns_read(reading, contents)
    yield from _columns_not_read(reading)
    for note in grouped(findings.notes, _MOST_NOTES_ALIKE, room=80):
        yield f"Note: {note}"


def _columns_read(reading: Reading, contents: Contents) -> Iterator[str]:
    labels = {field.key: field.label for field in contents.fields}
    ending = contents.table.other_ending
    uses: dict[str, list[str]] = {}  # by their header; reshaping makes several columns of one
    for key, column in reading.matched.columns.items():
        use = labels[key]
        if is_user_column(key) and not use.casefold().endswith(ending):
            use = f'copied, but NOT USED, since it does not end in "{ending}". To use it, rename it with --map.'
        uses.setdefault(column.typed, []).append(use)
    for theirs, ours in uses.items():
        listed = ", ".join(ours) if len(ours) <= _MOST_NAMED else f"{ours[0]} to {ours[-1]}"
        yield f"  {theirs} -> {listed}"
    if not reading.shape:
        yield from (f"  {column.typed} -> Notes" for column in reading.matched.remarks if column.has_data())


def _columns_not_read(reading: Reading) -> Iterator[str]:
    lost_remarks = reading.matched.remarks if reading.shape else []
    ignored = [column for column in reading.as_typed if column.is_ignored]
    unread = [column for column in (*reading.matched.unread, *lost_remarks, *ignored) if column.has_data()]
    if unread:
        yield f"Not read: {', '.join(map(_name, unread))}."
    for column in unread:
        outranked = claim(reading.located.table, column.name)
        if outranked and outranked.field.observed:
            label = outranked.field.label
            yield f'To read "{column.typed}" as {label} instead, add --map "{column.typed}={label}".'


def _name(column: TypedColumn) -> str:
    return column.typed or f"column {column_letters(column.place)}"
