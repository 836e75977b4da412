"""Tells how each column of the data was read."""

from collections.abc import Iterator

from skeena_xl.importing.contents import Contents
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import Reading
from skeena_xl.inputs.reading import shapes
from skeena_xl.inputs.reading.columns import IGNORE, TypedColumn
from skeena_xl.inputs.reading.headers import claim
from skeena_xl.results.grouping import grouped
from skeena_xl.workbook.cells import column_letters, split_address

_SHAPES = {
    shapes.YEARS_ACROSS: "Its years run across, so each year has become a row.",
    shapes.BROODS_BY_AGE: "It has a row for each year and age, so each age has become a column, by brood year.",
    shapes.RUNS_BY_AGE: "It has a row for each year and age, so each age has become a series, by year of return.",
    shapes.DAILY: "It has a row for each day, so the days have been added up into statistical weeks.",
}
_MOST_NAMED = 8
_MOST_NOTES_ALIKE = 1


def how_it_was_read(reading: Reading, contents: Contents, findings: Findings) -> Iterator[str]:
    if reading.shape:
        yield _SHAPES[reading.shape]
    labels = {each.key: each.label for each in contents.fields}
    uses: dict[str, list[str]] = {}
    for key, column in reading.matched.columns.items():
        ending, use = contents.table.other_ending, labels[key]
        if key.startswith(":") and not use.casefold().endswith(ending):
            use = f'copied, but NOT USED, since it does not end in "{ending}". To use it, rename it with --map.'
        uses.setdefault(column.typed, []).append(use)
    for theirs, ours in uses.items():
        yield f"  {theirs} -> {', '.join(ours) if len(ours) <= _MOST_NAMED else f'{ours[0]} to {ours[-1]}'}"
    remarks = reading.matched.remarks if reading.shape is None else []
    yield from (f"  {column.typed} -> Notes" for column in remarks if column.has_data())
    unread = [*reading.matched.unread, *(each for each in reading.matched.remarks if each not in remarks)]
    unread += [column for column in reading.as_typed if column.chosen and column.name == IGNORE]
    if left_out := [_name(column) for column in unread if column.has_data()]:
        yield f"Not read: {', '.join(left_out)}."
    for column in (each for each in unread if each.has_data()):
        if (rival := claim(contents.table, column.name)) and rival[0].observed:
            yield f'To read "{column.typed}" as {rival[0].label} instead, add --map "{column.typed}={rival[0].label}".'
    yield from (f"Note: {note}" for note in grouped(findings.notes, _MOST_NOTES_ALIKE, room=80))


def _name(column: TypedColumn) -> str:
    return column.typed or f"column {column_letters(split_address(column.header.address)[1])}"
