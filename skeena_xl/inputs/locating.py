"""Finds a table on a sheet by its headers, wherever the user has moved it and whatever they call its columns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.reading import age_headers, dates, headers, rows, shapes, unread
from skeena_xl.inputs.reading.columns import ImportOptions, TypedColumn, columns_of, text_of
from skeena_xl.inputs.reading.columns import is_blank as is_blank
from skeena_xl.inputs.reading.headers import Matched
from skeena_xl.inputs.reading.headers import header_row as header_row
from skeena_xl.inputs.reading.vocabulary import counts_females
from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import CellGrid, split_address

_AS_IT_STANDS = ImportOptions()


@dataclass(frozen=True, eq=False)
class Located:
    """A table's cells as typed. Columns that the user named are keyed by their header, after a colon."""

    table: Table
    corner: Cell
    columns: dict[str, int]  # where each is on the sheet
    rows: tuple[dict[str, Cell], ...]
    family: tuple[Field, ...] = ()  # columns that the table knows by a pattern
    sources: tuple[int, ...] = ()  # every column of the sheet that a value comes from
    last_row: int = 0
    counts_females: bool = False  # its spawners are headed as females alone, as by EFS

    @classmethod
    def absent(cls, table: Table) -> "Located":
        """An optional sheet that the workbook lacks: no rows, and the default of each setting."""
        return cls(table, Cell(None, table.name, ""), {}, ())


@dataclass(frozen=True)
class Reading:
    """A located table, and how it was arrived at."""

    located: Located
    matched: Matched
    as_typed: Sequence[TypedColumn]  # before any reshaping, with only the rows chosen
    shape: str | None


def locate(grid: CellGrid, sheet: str, table: Table, findings: Findings) -> Located | None:
    reading = read_table(grid, sheet, table, findings)
    return reading.located if reading else None


def read_table(
    grid: CellGrid, sheet: str, table: Table, findings: Findings, choices: ImportOptions = _AS_IT_STANDS
) -> Reading | None:
    top = header_row(grid, table, choices)
    if top is None:
        findings.refuse(Cell(None, sheet, "A1"), f"no table was found. {headers_needed(grid, table)}")
        return None
    unread.report_rows_above(grid, sheet, top, findings)
    by_number, before = columns_of(grid, sheet, top, choices), len(findings.problems)
    typed = rows.without_repeated_headers(list(by_number.values()), findings)
    typed = rows.where(rows.with_names_carried(typed, table, findings), choices, findings)
    if len(findings.problems) > before:
        return None
    try:
        columns, shape = shapes.reshape(typed, table, findings)
        columns = dates.settled(age_headers.settled(columns, table, choices), table)
    except InputError as error:
        findings.problems += error.problems
        return None
    matched = headers.match(columns, table, choices, findings)
    unread.report_columns(matched, table, choices, findings, reshaped=bool(shape))
    if not matched.columns or any(_is_missing(field, matched) for field in table.fields):
        return None
    located = _located(table, matched, choices, findings)
    if located is None:
        return None
    located = replace(located, sources=tuple(by_number), last_row=max(grid.rows)) if shape else located
    return Reading(located, matched, typed, shape)


def headers_needed(grid: CellGrid, table: Table) -> str:
    wanted = [field.header for field in table.fields if field.required]
    wanted += [next(each.header for each in table.fields if each.key.startswith(keys)) for keys in table.needs_one_of]
    texts = ([each for each in row.values() if isinstance(each, str)] for row in list(grid.rows.values())[:50])
    longest: list[str] = max(texts, key=len, default=[])
    found = ", ".join(map(text_of, longest))[:300]
    return f"It needs a row of headers: {', '.join(wanted)}." + (f" It has: {found}." if found else "")


def _is_missing(field: Field, matched: Matched) -> bool:
    return field.required and not field.carried and field.key not in matched.columns


def _located(table: Table, matched: Matched, choices: ImportOptions, findings: Findings) -> Located | None:
    columns = dict(sorted(matched.columns.items(), key=lambda item: split_address(item[1].header.address)))
    watched = tuple(split_address(column.header.address)[1] for column in columns.values())
    for key in (each.key for each in table.keys if each.carried and each.key in columns):
        if all(map(is_blank, columns[key].values)) and any(column.has_data() for column in columns.values()):
            del columns[key]
    first = next(iter(columns.values()))
    corner = columns.get(table.keys[0].key, first).header
    unnamed = [field for field in table.keys if field.key not in columns]
    for field in unnamed:
        findings.warn(corner, f'no {field.header} is given, so every row is taken as "{choices.unnamed}".')
    for key, column in columns.items():
        label = next((each.label for each in (*table.fields, *matched.family) if each.key == key), None)
        if label and not choices.importing and not column.chosen and (headers.claim(table, column.name) or (0, 0))[1]:
            findings.note(column.header, f'the column "{column.typed}" is read as {label}.')
    found, last_row = [], split_address(corner.address)[0]
    for index in range(len(first.values)):
        cells = {key: column.cell(index) for key, column in columns.items()}
        if rows.is_data(cells, table, findings):
            found.append(cells | {each.key: replace(first.cell(index), value=choices.unnamed) for each in unnamed})
            last_row = first.rows[index]
        if len(found) > table.most_rows:
            findings.refuse(corner, f"the table has more rows than the limit of {table.most_rows:,}. Split it.")
            return None
    places = {key: split_address(column.header.address)[1] for key, column in columns.items()}
    females = "spawners" in columns and counts_females(columns["spawners"].typed)
    return Located(table, corner, places, tuple(found), tuple(matched.family), watched, last_row, females)
