"""Finds a table on a sheet by its headers, wherever the user has moved it and whatever they call its columns."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from skeena_xl.inputs.arithmetic.check import settled_columns, settled_rows
from skeena_xl.inputs.declaration import OWN_SPELLING, Field, Table
from skeena_xl.inputs.findings import Cell, Findings, subkind
from skeena_xl.inputs.reading import header_rows, headers, pivoting, rows, scaling, shapes, stocks_across, twins, unread
from skeena_xl.inputs.reading.age_headers import with_ages_settled
from skeena_xl.inputs.reading.as_seen import as_seen, refuse_merged_counts
from skeena_xl.inputs.reading.columns import TypedColumn, columns_of, comparable, is_blank
from skeena_xl.inputs.reading.dates import with_dates_settled
from skeena_xl.inputs.reading.headers import Matched
from skeena_xl.inputs.reading.options import NO_OPTIONS, ImportOptions
from skeena_xl.inputs.reading.vocabulary import counts_females
from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import CellGrid, Value, split_address


@dataclass(frozen=True, eq=False)
class Located:
    """A table's cells as typed, by the keys of their columns. See user_columns.py for those that the user named."""

    table: Table
    corner: Cell
    columns: dict[str, int]  # where each is on the sheet
    rows: tuple[dict[str, Cell], ...]
    family: tuple[Field, ...] = ()  # columns that the table knows by a pattern
    sources: tuple[int, ...] = ()  # every column of the sheet that a value comes from
    last_row: int = 0
    counts_females: bool = False  # its spawners are headed as females alone, as by EFS
    # For each column of fish whose unit --scale or the data gave, what it has been multiplied by: 1 for whole fish.
    scales: Mapping[str, float] = dataclasses.field(default_factory=dict)
    totals: tuple[str, ...] = ()  # the stocks or streams that are left out as sums of others
    twins: Problem | None = None  # what to do about rows that repeat, if they are refused

    @classmethod
    def absent(cls, table: Table) -> "Located":
        """Returns an optional sheet that the workbook lacks: no rows, and so the default of each setting."""
        return cls(table, Cell(None, table.name, ""), {}, ())

    @classmethod
    def of_rows(cls, table: Table, rows: Sequence[Mapping[str, Value]]) -> "Located":
        """Returns values that are on no sheet, such as a worksheet function's, by the keys of their columns."""
        cells = tuple({key: Cell(value, "", "") for key, value in row.items()} for row in rows)
        return cls(table, Cell(None, "", ""), {}, cells)


@dataclass(frozen=True)
class Reading:
    """A located table, and how it was arrived at."""

    located: Located
    matched: Matched
    as_typed: Sequence[TypedColumn]  # before any reshaping, with only the rows chosen
    shape: str | None
    codes: frozenset[str] = frozenset()  # among the counts, that --map has replaced; folded


def locate(grid: CellGrid, sheet: str, table: Table, findings: Findings) -> Located | None:
    """Returns a table's cells; None, with a problem in `findings`, if the sheet does not hold it."""
    reading = read_table(grid, sheet, table, findings)
    return reading.located if reading else None


def read_table(
    grid: CellGrid, sheet: str, table: Table, findings: Findings, options: ImportOptions = NO_OPTIONS
) -> Reading | None:
    """Does what `locate` does, with the options of an import, and also returns how the columns were read."""
    headed = header_rows.headed(grid, table, options)
    if headed is None:
        findings.refuse(
            Cell(None, sheet, "A1"), f"no table was found. {headers.headers_needed(grid, table)}", "no-table"
        )
        return None
    top = headed.top
    seen = as_seen(headed.grid, sheet, top, table, options, findings)
    grid = seen.grid
    if headed.joined:
        message = f"this row is read as part of the headers in row {top}."
        findings.note(Cell(None, sheet, f"A{headed.joined}"), message, "headers-joined")
    unread.report_rows_above(grid, sheet, top, findings)

    on_sheet = columns_of(grid, sheet, top, options, headed.units)
    earlier_problems = len(findings.problems)
    typed = rows.without_repeated_headers(list(on_sheet.values()), findings)
    typed = scaling.with_units_set_aside(typed, table, options)
    typed = rows.with_names_carried(typed, table, findings)
    typed = rows.where(typed, options, findings)
    if len(findings.problems) > earlier_problems:
        return None

    try:
        columns, shape = shapes.reshape(typed, table, findings)
        if shape == shapes.STOCKS_ACROSS:
            stocks_across.refuse_other_counts(typed, headed.captions(sheet), table)
        if shape:  # the rows may have named the new columns
            columns = scaling.with_units_set_aside(columns, table, options)
        columns = with_ages_settled(columns, table, options, findings)
        columns = with_dates_settled(columns, table)
    except InputError as error:
        findings.problems += error.problems
        if any(problem.kind == pivoting.VALUE_LISTED_TWICE for problem in error.problems):
            findings.problems += filter(None, [twins.advice(typed, table, options)])
        return None

    columns = settled_columns(columns, table, options, findings, reshaped=bool(shape))
    matched = headers.match(columns, table, options, findings)
    scales = scaling.to_whole_fish(matched, typed, headed.captions(sheet), table, options, findings)
    unread.report_columns(matched, table, options, findings)
    if not matched.columns or any(_is_missing(field, matched) for field in table.fields):
        return None
    located = _located(table, matched, options, findings)
    if located is None:
        return None
    refuse_merged_counts(seen, located.rows, located.family, bool(shape), findings)
    located = replace(located, scales=scales)
    kept, totals = settled_rows(located.rows, matched, scales, table, options, findings)
    located = replace(located, rows=kept, totals=totals)
    if not table.entries and _has_twins(located):
        located = replace(located, twins=twins.advice(typed, table, options))
    if shape:  # a value may have come from anywhere in the table
        located = replace(located, sources=tuple(on_sheet), last_row=max(grid.rows))
    return Reading(located, matched, typed, shape, frozenset(seen.codes))


def _has_twins(located: Located) -> bool:
    keys = [field.key for field in located.table.keys]
    return len({tuple(comparable(cells[key].value) for key in keys) for cells in located.rows}) < len(located.rows)


def _is_missing(field: Field, matched: Matched) -> bool:
    return field.required and not field.carried and field.key not in matched.columns


def _located(table: Table, matched: Matched, options: ImportOptions, findings: Findings) -> Located | None:
    """Turns the matched columns into rows of cells; None if there are too many."""
    in_order = dict(sorted(matched.columns.items(), key=lambda item: split_address(item[1].header.address)))
    columns = _without_empty_names(in_order, table)
    first = next(iter(columns.values()))
    corner = columns.get(table.keys[0].key, first).header
    unnamed = [field for field in table.keys if field.key not in columns]
    for field in unnamed:
        message = f'no {field.header} is given, so every row is taken as "{options.unnamed}".'
        findings.warn(corner, message, "rows-unnamed")
    if not options.importing:  # an import lists every column
        _note_other_spellings(columns, table, matched.family, findings)

    data_rows = []
    last_row = split_address(corner.address)[0]
    for index in range(len(first.values)):
        cells = {key: column.cell(index) for key, column in columns.items()}
        if not rows.is_data(cells, table, findings):
            continue
        for field in unnamed:
            cells[field.key] = replace(first.cell(index), value=options.unnamed)
        data_rows.append(cells)
        last_row = first.rows[index]
        if len(data_rows) > table.most_rows:
            message = f"the table has more rows than the limit of {table.most_rows:,}. Split it."
            findings.refuse(corner, message, "too-many-rows")
            return None
    return Located(
        table,
        corner,
        columns={key: column.place for key, column in columns.items()},
        rows=tuple(data_rows),
        family=tuple(matched.family),
        sources=tuple(column.place for column in in_order.values()),
        last_row=last_row,
        counts_females="spawners" in columns and counts_females(columns["spawners"].typed),
    )


def _without_empty_names(columns: dict[str, TypedColumn], table: Table) -> dict[str, TypedColumn]:
    """Leaves out a column of names that need not be given, if it is blank all the way down a table with data."""
    empty = [
        field.key
        for field in table.keys
        if field.carried and field.key in columns and all(map(is_blank, columns[field.key].values))
    ]
    if empty and any(column.has_data() for column in columns.values()):
        return {key: column for key, column in columns.items() if key not in empty}
    return columns


def _note_other_spellings(
    columns: dict[str, TypedColumn], table: Table, family: list[Field], findings: Findings
) -> None:
    """Notes each column that is read under a header that is not our own."""
    fields = (*table.fields, *family)
    for key, column in columns.items():
        label = next((field.label for field in fields if field.key == key), None)
        if not label or column.chosen:
            continue
        claim = headers.claim(table, column.name)
        if claim and claim.rank != OWN_SPELLING:
            kind = subkind("column-read-as", f"{column.typed} {label}")
            findings.note(column.header, f'the column "{column.typed}" is read as {label}.', kind)
