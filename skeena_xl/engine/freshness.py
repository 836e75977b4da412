"""Lets the workbook itself show, without Python, that its inputs have changed since the last run.

A hidden sheet keeps a copy of each input column, under a formula that compares the two.
"""

import datetime
from typing import Any

from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.locating import Located
from skeena_xl.workbook.cells import LAST_ROW, Area, CellError, CellGrid, Date, Formula, Value, quoted, split_address
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.page import HEADING_ROWS, Block, Page, Style
from skeena_xl.workbook.raised import Marked

COPY = "Skeena Last Inputs"
# By INDIRECT, since Excel 2007 files allow no other way for a conditional format to see another sheet.
ALERT = f'INDIRECT("{quoted(COPY)}!A2")>0', "OUT OF DATE: run again. "
_TITLE = "The inputs of the last run, kept to show when the results are out of date"
_WATCHED_BELOW = 500  # rows, in which the user may add to a table


def status(overridden: bool) -> Formula:
    """Returns the line on Start that says whether the results are up to date."""
    current = (
        "The results were run with overrides (see Run Info); the input sheets have not changed since."
        if overridden
        else "The results are up to date with the inputs."
    )
    changes = f"{quoted(COPY)}!$A$2"
    stale = "OUT OF DATE: the inputs have changed since this run. Run again."
    unknown = "Run again to be sure that the results are up to date."
    return Formula(f'IF(ISNUMBER({changes}),IF({changes}=0,"{current}","{stale}"),"{unknown}")', current)


def empty_page() -> Page:
    """Returns the hidden sheet as a template has it."""
    return Page(COPY, [Block(1, 1, [[_TITLE]], [Style()])], hidden=True)


def copy_page(book: Workbook, scenario: Scenario) -> Page:
    """Returns the hidden sheet, with a copy of every column that the scenario reads."""
    tables = [located for located in scenario.located.values() if located.columns]
    return copy_of(book, [(located.corner.sheet, column) for located in tables for column in _columns(located)])


def copy_of(book: Workbook, columns: list[tuple[str, Area]]) -> Page:
    """Returns the hidden sheet with a copy of `columns`, which are each a sheet's name and part of one column."""
    top = HEADING_ROWS + 1
    copies: list[Block] = []
    tests: list[list[Formula]] = []
    for number, (sheet, source) in enumerate(columns, 1):
        grid = book.read(sheet)
        values = [_plain(grid.get(row, source.left)) for row in range(source.top, source.bottom + 1)]
        copy = Block(top + 1, number, [values], [Style()])
        copies.append(copy)
        tests.append([_count_of_differences(sheet, grid, source, copy.area)])
    formulas = Block(top, 1, tests, [Style()] * len(tests))
    total = Block(2, 1, [[Formula(f"SUM({formulas.area})", 0)]], [Style()])
    return Page(COPY, [*empty_page().blocks, total, formulas, *copies], hidden=True)


def _columns(located: Located) -> list[Area]:
    """Each column that is read, from its header to the table's last row."""
    top, _ = split_address(located.corner.address)
    return [Area(top, column, located.last_row, column) for column in located.sources]


def _plain(value: Value) -> Any:
    if type(value) is float:  # nearly all of a large sheet
        return value
    if isinstance(value, Marked):
        return value.flat
    if isinstance(value, Date):
        return (value.day - datetime.date(1899, 12, 30)).days
    return "an error" if isinstance(value, CellError) else value  # not blank, or emptying its cell would go unseen


def _changed_cells(source: str, copy: Area, errors: int) -> str:
    """Returns the part of a formula that counts the cells which differ from their copies.

    One pass over the column, with no number turned into text, and only when that column is edited.

    A blank equals 0 to Excel, so blanks are compared apart. `errors` cells held the likes of #N/A, for a gap.
    """
    differs = f'({source}<>{copy})+(({source}="")<>({copy}=""))'
    if not errors:
        return f"SUMPRODUCT({differs})"
    # IFERROR would need an array formula. ISNUMBER passes over errors, and over dividing by no difference.
    return f"SUMPRODUCT(--ISNUMBER(1/({differs})))+ABS(SUMPRODUCT(--ISERROR({source}))-{errors})"


def _count_of_differences(sheet: str, grid: CellGrid, source: Area, copy: Area) -> Formula:
    """Counts differences. Rows inserted or deleted make the comparison an error, which counts as one."""
    below = Area(source.bottom + 1, source.left, min(source.bottom + _WATCHED_BELOW, LAST_ROW), source.left)
    notes = sum(grid.get(row, below.left) is not None for row in range(below.top, below.bottom + 1))
    errors = sum(isinstance(grid.get(row, source.left), CellError) for row in range(source.top, source.bottom + 1))
    changed = _changed_cells(source.reference(sheet), copy, errors)
    added = f"ABS(SUMPRODUCT(--(LEN({below.reference(sheet)})>0))-{notes})"
    # Excel widens neither range for a row inserted exactly between them, so the two are also measured together.
    span = f"ROWS({quoted(sheet)}!{Area(source.top, source.left, below.bottom, source.left)})"
    return Formula(f"IFERROR({changed}+{added}+ABS({span}-{below.bottom - source.top + 1}),1)", 0)
