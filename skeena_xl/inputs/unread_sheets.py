"""Decides whether a sheet holds the table that it is named for, and reports such a sheet if it is not read."""

import re
from collections.abc import Callable, Mapping

from skeena_xl.inputs.declaration import OWN_SPELLING, Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.locating import Located
from skeena_xl.inputs.reading import shapes
from skeena_xl.inputs.reading.columns import text_of
from skeena_xl.inputs.reading.headers import count_recognised, header_row, headers_needed
from skeena_xl.workbook.cells import CellGrid
from skeena_xl.workbook.interface import TOP_OF_SHEET, Workbook
from skeena_xl.workbook.names import fold, matching
from skeena_xl.workbook.own_sheets import START
from skeena_xl.workbook.placement import has_claim

_COPY_ENDING = re.compile(r"\(\d+\)$|-?(\d+|old|new|copy|v\d+|bak|backup)$")


def report_unread_sheets(
    book: Workbook, table_called: Callable[[str], Table | None], located: Mapping[Table, Located], findings: Findings
) -> None:
    """Reports each sheet that has an input's name, or that of a copy of one, and is not read."""
    accounted_for = {cells.corner.sheet for cells in located.values() if cells.columns}
    accounted_for |= {problem.sheet for problem in findings.problems}
    for sheet in book.sheet_names():
        if sheet in accounted_for:
            continue
        if table := table_called(sheet):
            if not has_claim(book, sheet):
                _report_namesake(book, sheet, table, findings)
        elif original := table_called(_COPY_ENDING.sub("", fold(sheet))):
            message = f'this sheet is not read; only one named "{original.name}" is.'
            findings.warn(Cell(None, sheet, ""), message, "sheet-is-a-copy")


def holds_table(book: Workbook, sheet: str, table: Table) -> bool:
    """Whether a sheet with a table's name holds that table.

    A sheet of the user's own may share the name, and even a usual header or two, such as Lake and Year.
    """
    grid = book.read(sheet)
    top = header_row(grid, table)
    if top is None:
        return False
    headers = [text_of(value) for value in grid.rows[top].values()]
    our_own = [field for field in table.fields if OWN_SPELLING in map(field.claim_on, headers)]
    is_reshaped = shapes.recognised(table, headers, anchored=True) > 0
    return len(our_own) >= min(2, len(table.fields)) or is_reshaped or _is_meant(book, grid, table)


def _report_namesake(book: Workbook, sheet: str, table: Table, findings: Findings) -> None:
    grid = book.read(sheet)
    if not grid.rows:
        return
    whole_sheet = Cell(None, sheet, "")
    if holds_table(book, sheet, table):
        findings.warn(whole_sheet, "this sheet is not read, since its method's other sheets are absent.", "sheet-alone")
    elif _is_meant(book, grid, table):
        message = f"this sheet cannot be read. {headers_needed(grid, table)} If it is no input, rename it."
        findings.refuse(whole_sheet, message, "sheet-unreadable")
    else:
        findings.warn(whole_sheet, f"this sheet is not read. {headers_needed(grid, table)}", "sheet-not-read")


def _is_meant(book: Workbook, grid: CellGrid, table: Table) -> bool:
    """Whether the sheet seems meant for the table, even if it cannot be read."""
    return _has_our_heading(grid, table) or _has_most_headers(grid, table) or _is_listed_on_start(book, table)


def _has_our_heading(grid: CellGrid, table: Table) -> bool:
    """Whether it has the table's description, or its name over one line of any text and a blank row."""
    if any(table.about in values.values() for values in list(grid.rows.values())[:5]):
        return True
    return grid.rows.get(1) == {1: table.name} and list(grid.rows.get(2, ())) == [1] and 3 not in grid.rows


def _has_most_headers(grid: CellGrid, table: Table) -> bool:
    needed = sum(field.required for field in table.fields) + len(table.needs_one_of)
    return any(count_recognised(grid, row, table) > max(needed / 2, 1) for row in list(grid.rows)[:50])


def _is_listed_on_start(book: Workbook, table: Table) -> bool:
    starts = (book.read_area(sheet, TOP_OF_SHEET) for sheet in matching(START, book.sheet_names()))
    return any(values.get(1) == table.name for start in starts for values in start.rows.values())
