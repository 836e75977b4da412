"""Finds the user's cells that a run would overwrite or erase. A number typed over a result is not one of them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from skeena_xl.problems import Problem
from skeena_xl.workbook.cells import Area, CellGrid, Formula, Value, address
from skeena_xl.workbook.interface import Placement, Workbook, in_results
from skeena_xl.workbook.ledger import STAMP_LINE, Ledger
from skeena_xl.workbook.old_results import OldResults
from skeena_xl.workbook.page import HEADING_ROWS, Page

REMEDY = "Move it to a sheet of your own, or rename this sheet to keep it as it is, and run again."
MOST_LISTED = 5

Cell = tuple[int, int]


def in_the_way(book: Workbook, placement: Placement, old: Area, filled: int, ledger: Ledger) -> list[Problem]:
    """`filled` is how many cells of `old` the last run filled."""
    sheet, page = placement.sheet, placement.page
    grid = book.read_results(sheet, skip=old)
    if not page.is_document and (row := _risen_header(grid, old, page)):
        missing = old.top + HEADING_ROWS - row
        message = (
            "rows above these headers have been deleted, so old results would be left above the new. "
            f"Insert {missing} beneath the title, or delete this sheet, and run again."
        )
        return [Problem(message, sheet, address(row, old.left))]
    if blocking := sorted(set(_overwritten(grid, old, page))):
        message = f"this cell is yours, and the results would overwrite it ({page.area}). {REMEDY}"
        return [Problem(message, sheet, address(*cell)) for cell in blocking[:MOST_LISTED]]
    added = [] if page.optional else sorted(set(_added(book, placement, old, filled, ledger)))
    if not added and _count(grid, old) > filled:
        added = [_likeliest(book.read_results(sheet), old, page)]
    message = f"something was added among the results ({old}), and a run would erase it. {REMEDY}"
    return [Problem(message, sheet, address(*cell)) for cell in added[:MOST_LISTED]]


def _risen_header(grid: CellGrid, old: Area, page: Page) -> int | None:
    """The row of the heading in which the first row of the body now stands, if it does."""
    top = old.top + HEADING_ROWS
    labels = {page.value(top, column) for column in range(old.left, page.area.right + 1)} - {None}

    def labels_in(row: int) -> int:
        return len(labels.intersection(grid.rows.get(row, {}).values()))

    rows = (row for row in range(old.top + 1, top) if labels_in(row) > max(labels_in(top), len(labels) // 2))
    return next(rows, None)


def _overwritten(grid: CellGrid, old: Area, page: Page) -> Iterator[Cell]:
    """Whatever lies where the results will grow, and formulas among the old ones."""
    for row, values in grid.rows.items():
        if not (in_results(old, row, min(values)) and in_results(old, row, max(values))):
            beyond = (column for column in values if not in_results(old, row, column))
            yield from ((row, column) for column in beyond if in_results(page.area, row, column))
    # A document's columns of formulas may have been longer.
    ours = [replace(each.area, bottom=old.bottom) for each in page.blocks if page.is_document and each.holds_formulas]
    for cell in grid.formulas:
        is_ours = isinstance(page.value(*cell), Formula) or any(area.holds(*cell) for area in ours)
        if (in_results(old, *cell) or in_results(page.area, *cell)) and not is_ours:
            yield cell


def _added(book: Workbook, placement: Placement, old: Area, filled: int, ledger: Ledger) -> Iterable[Cell]:
    page, grid = placement.page, book.read_results(placement.sheet, skip=old)
    words = [
        (row, column, value)
        for row, column, value in grid.cells()
        if isinstance(value, str) and in_results(old, row, column) and value not in page.texts and _is_words(value)
        if (row, column) not in grid.formulas
    ]
    title = grid.get(old.top, old.left)
    is_known = ledger.knows(title, grid.get(old.top + STAMP_LINE, old.left), filled)
    foreign = [(row, column) for row, column, text in words if is_known and not ledger.has(title, text)]
    if page.is_document:
        return foreign
    results = OldResults(grid, old, page)
    if grid.thinned and results.has_gaps:  # a row that is full from side to side then has something in one
        results = OldResults(book.read_results(placement.sheet), old, page)
    if not is_known:
        foreign = [(row, column) for row, column, _ in words if results.is_no_place_for_text(row, column)]
    return [*foreign, *results.strays()]


def _is_words(text: str) -> bool:
    """A number typed into a cell that is formatted as text is still a number."""
    try:
        float(text)
    except ValueError:
        return bool(text.strip())
    return False


def _count(grid: CellGrid, old: Area) -> int:
    rows = ((row, values) for row, values in grid.rows.items() if row not in grid.thinned)
    counted = sum(in_results(old, row, column) for row, values in rows for column in values)
    return counted + len(grid.thinned) * (old.right - old.left + 1)


def _likeliest(grid: CellGrid, old: Area, page: Page) -> Cell:
    """The cell to name when only the count shows that one was added: best, one that the new results leave blank."""

    def unlikeliness(cell: tuple[int, int, Value]) -> tuple[bool, bool, bool]:
        row, column, value = cell
        is_new_text = isinstance(value, str) and value not in page.texts
        return page.value(row, column) is not None, page.block_at(row, column) is None, not is_new_text

    return min((cell for cell in grid.cells() if in_results(old, *cell[:2])), key=unlikeliness)[:2]
