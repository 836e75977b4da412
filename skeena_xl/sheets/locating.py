"""Finds a table on a sheet by its headers, wherever the user has moved it."""

import re
from dataclasses import dataclass

from skeena_xl.problems import nearest
from skeena_xl.sheets.declaration import Table
from skeena_xl.sheets.findings import Cell, Findings
from skeena_xl.sheets.kinds import Text, shown
from skeena_xl.workbook.cells import Grid, Value, address
from skeena_xl.workbook.names import fold, tidy

REMARKS = ("notes", "note", "source", "unit", "dates", "meaning", "comment", "comments")
_NOTE = re.compile(r"^(notes?\b|sources?\b|[#*])|(\S+ ){4}|:", re.IGNORECASE)
_TOTAL = re.compile(r"((grand|sub) ?-?)?totals?\b.*|sum|mean|average|avg\.?|[\d -]+(total|mean|average|avg\.?)", re.I)


@dataclass(frozen=True, eq=False)
class Located:
    """A table's cells as typed. Columns that the user named are keyed by their header, after a colon."""

    table: Table
    corner: Cell
    columns: dict[str, int]  # where each is on the sheet
    rows: tuple[dict[str, Cell], ...]

    @classmethod
    def absent(cls, table: Table) -> "Located":
        """An optional sheet that the workbook lacks: no rows, and the default of each setting."""
        return cls(table, Cell(None, table.name, ""), {}, ())


def is_blank(value: Value) -> bool:
    return value is None or (isinstance(value, str) and not tidy(value))


def header_row(grid: Grid, table: Table) -> int | None:
    """The first row with the most of the table's headers, if it has enough to be the table."""
    best, most = None, 0
    for row, values in grid.rows.items():
        texts = {fold(value) for value in values.values() if isinstance(value, str)}
        count = sum(not texts.isdisjoint(field.spellings) for field in table.fields)
        if len(table.fields) == 1 and len(values) == 1 and (not table.may_be_empty or row < max(grid.rows)):
            continue  # one word alone is a title, unless it heads a table that is still empty
        if count > most:
            best, most = row, count
        if most == len(table.fields):
            break
    return best if most >= min(2, len(table.fields)) else None


def locate(grid: Grid, sheet: str, table: Table, findings: Findings) -> Located | None:
    top = header_row(grid, table)
    if top is None:
        wanted = ", ".join(field.header for field in table.fields if field.required)
        findings.refuse(Cell(None, sheet, "A1"), f"no table was found. It needs a row of headers: {wanted}.")
        return None
    headers = {column: Cell(value, sheet, address(top, column)) for column, value in grid.rows[top].items()}
    columns = _columns(headers, table, findings)
    if any(field.required and field.key not in columns for field in table.fields):
        return None
    corner, rows = headers[columns[table.keys[0].key]], []
    for number in sorted(row for row in grid.rows if row > top):
        cells = {key: Cell(grid.get(number, at), sheet, address(number, at)) for key, at in columns.items()}
        if _is_data(cells, table, findings):
            rows.append(cells)
        if len(rows) > table.most_rows:
            findings.refuse(corner, f"the table has more rows than the limit of {table.most_rows:,}. Split it.")
            return None
    return Located(table, corner, columns, tuple(rows))


def _columns(headers: dict[int, Cell], table: Table, findings: Findings) -> dict[str, int]:
    columns: dict[str, int] = {}
    unknown: dict[str, Cell] = {}
    for column, cell in sorted(headers.items()):
        text = tidy(cell.value) if isinstance(cell.value, str) else shown(cell.value)
        key = next((field.key for field in table.fields if fold(text) in field.spellings), None)
        if key is None and text and fold(text) not in REMARKS:
            unknown[text] = cell
            key = f":{text}" if table.others else None
        twin = next((other for other in columns if key and fold(other) == fold(key)), None)
        if twin:
            first = headers[columns[twin]].address
            findings.refuse(cell, f'the header "{text}" is also in {first}. Rename the one that is not to be used.')
        elif key:
            columns[key] = column
    first_header = headers[min(headers)]
    for field in table.fields:
        if field.key in columns:
            continue
        if misspelt := nearest(field.header, unknown, cutoff=0.6 if field.required else 0.8):
            findings.refuse(unknown[misspelt], f'the header "{misspelt}" is not known. Did you mean "{field.header}"?')
        elif field.required:
            findings.refuse(first_header, f'this row of headers has no "{field.header}". Add that column.')
        elif not field.observed:
            findings.warn(first_header, f'there is no "{field.header}" column, so its default is used.')
    return columns


def _is_data(cells: dict[str, Cell], table: Table, findings: Findings) -> bool:
    filled = [cell for cell in cells.values() if not is_blank(cell.value)]
    if not filled:
        return False
    for key in table.keys:
        name = cells[key.key]
        if table.may_have_totals and isinstance(name.value, str) and _TOTAL.fullmatch(tidy(name.value)):
            findings.warn(name, f"the {shown(name.value)} row is left out.")
            return False
    first = filled[0]
    if len(filled) == 1 and isinstance(first.value, str):
        names = isinstance(table.keys[0].kind, Text)
        if _NOTE.search(tidy(first.value)) or not (names or re.search(r"\d", first.value)):
            findings.warn(first, f"{shown(first.value)} is taken as a note, and its row is left out.")
            return False
    return True
