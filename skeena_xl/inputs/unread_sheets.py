"""A sheet that bears an input's name, but is not read, is never passed over in silence."""

import re
from collections.abc import Callable, Mapping

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import Located, headers_needed
from skeena_xl.inputs.reading import shapes
from skeena_xl.inputs.reading.columns import text_of
from skeena_xl.inputs.reading.headers import header_row, recognised
from skeena_xl.problems import Problem
from skeena_xl.workbook.cells import CellGrid
from skeena_xl.workbook.interface import TOP_OF_SHEET, Workbook
from skeena_xl.workbook.names import fold, matching
from skeena_xl.workbook.own_sheets import START
from skeena_xl.workbook.placement import has_claim

_COPY = re.compile(r"\(\d+\)$|-?(\d+|old|new|copy|v\d+|bak|backup)$")


def report_unread_sheets(
    book: Workbook, table_called: Callable[[str], Table | None], located: Mapping[Table, Located], findings: Findings
) -> None:
    spoken_for = {each.corner.sheet for each in located.values() if each.columns}
    spoken_for |= {problem.sheet for problem in findings.problems}
    for sheet in (name for name in book.sheet_names() if name not in spoken_for):
        table, original = table_called(sheet), table_called(_COPY.sub("", fold(sheet)))
        if table and not has_claim(book, sheet) and (grid := book.read(sheet)).rows:
            if holds_table(book, sheet, table):
                findings.warnings.append(
                    Problem("this sheet is not read, since its method's other sheets are absent.", sheet)
                )
            elif _is_meant(book, grid, table):
                message = f"this sheet cannot be read. {headers_needed(grid, table)} If it is no input, rename it."
                findings.problems.append(Problem(message, sheet))
            else:
                findings.warnings.append(Problem(f"this sheet is not read. {headers_needed(grid, table)}", sheet))
        elif original and not table:
            findings.warnings.append(Problem(f'this sheet is not read; only one named "{original.name}" is.', sheet))


def holds_table(book: Workbook, sheet: str, table: Table) -> bool:
    """A sheet of the user's own may share a table's name, and even a usual header or two, such as Lake and Year."""
    grid = book.read(sheet)
    if (top := header_row(grid, table)) is None:
        return False
    headers = [text_of(value) for value in grid.rows[top].values()]
    our_own = sum(any(each.claim_on(header) == 0 for header in headers) for each in table.fields)
    is_reshaped = shapes.recognised(table, headers, anchored=True)
    return our_own >= min(2, len(table.fields)) or bool(is_reshaped) or _is_meant(book, grid, table)


def _is_meant(book: Workbook, grid: CellGrid, table: Table) -> bool:
    """Whether it has our heading or most of the headers that are needed, or Start lists it."""
    rows = list(grid.rows)[:50]
    has_heading = any(value == table.about for row in rows[:5] for value in grid.rows[row].values()) or (
        grid.rows.get(1) == {1: table.name} and list(grid.rows.get(2, ())) == [1] and 3 not in grid.rows
    )
    needed = sum(each.required for each in table.fields) + len(table.needs_one_of)
    if has_heading or any(recognised(grid, row, table) > max(needed / 2, 1) for row in rows):
        return True
    starts = (book.read_area(sheet, TOP_OF_SHEET) for sheet in matching(START, book.sheet_names()))
    return any(values.get(1) == table.name for start in starts for values in start.rows.values())
