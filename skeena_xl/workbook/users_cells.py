"""Finds the user's cells that a run would overwrite or erase. A number typed over a result is not one of them."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from skeena_xl.problems import Problem
from skeena_xl.workbook.cells import Area, Cell, CellGrid, Formula, Value, address
from skeena_xl.workbook.interface import Placement, Workbook, in_results
from skeena_xl.workbook.ledger import STAMP_LINE, Ledger
from skeena_xl.workbook.old_results import OldResults
from skeena_xl.workbook.page import HEADING_ROWS, Page

_REMEDY = "Move it to a sheet of your own, or rename this sheet to keep it as it is, and run again."
MOST_LISTED = 5  # cells of one sheet that are named for one fault


def in_the_way(book: Workbook, placement: Placement, old: Area, filled: int, ledger: Ledger) -> list[Problem]:
    """Returns a problem for each of the first few such cells. `filled` is how many of `old` the last run filled."""
    sheet = placement.sheet
    page = placement.page
    grid = book.read_results(sheet, skip=old)
    if not page.is_document and (row := _risen_header(grid, old, page)):
        missing = old.top + HEADING_ROWS - row
        message = (
            "rows above these headers have been deleted, so old results would be left above the new. "
            f"Insert {missing} beneath the title, or delete this sheet, and run again."
        )
        return [Problem(message, sheet, address(row, old.left), kind="heading-rows-deleted")]
    if blocking := sorted(set(_overwritten(grid, old, page))):
        message = f"this cell is yours, and the results would overwrite it ({page.area}). {_REMEDY}"
        return [Problem(message, sheet, address(*cell), kind="cell-in-the-way") for cell in blocking[:MOST_LISTED]]
    added = [] if page.optional else sorted(set(_added(book, placement, old, filled, ledger)))
    if not added and _count_filled(grid, old) > filled:
        added = [_likeliest(book.read_results(sheet), old, page)]
    message = f"something was added among the results ({old}), and a run would erase it. {_REMEDY}"
    return [Problem(message, sheet, address(*cell), kind="added-among-results") for cell in added[:MOST_LISTED]]


def _risen_header(grid: CellGrid, old: Area, page: Page) -> int | None:
    """The row of the heading in which the first row of the body now stands, if it does."""
    top = old.top + HEADING_ROWS
    labels = {page.value(top, column) for column in range(old.left, page.area.right + 1)} - {None}

    def labels_in(row: int) -> int:
        return len(labels.intersection(grid.rows.get(row, {}).values()))

    to_beat = max(labels_in(top), len(labels) // 2)
    return next((row for row in range(old.top + 1, top) if labels_in(row) > to_beat), None)


def _overwritten(grid: CellGrid, old: Area, page: Page) -> Iterator[Cell]:
    """Whatever lies where the results will grow, and formulas among the old ones."""
    for row, values in grid.rows.items():
        if _is_all_results(old, row, values):
            continue
        for column in values:
            if not in_results(old, row, column) and in_results(page.area, row, column):
                yield row, column
    our_formulas = []
    if page.is_document:  # its columns of formulas may have been longer
        our_formulas = [replace(block.area, bottom=old.bottom) for block in page.blocks if block.holds_formulas]
    for cell in grid.formulas:
        is_ours = isinstance(page.value(*cell), Formula) or any(area.holds(*cell) for area in our_formulas)
        if (in_results(old, *cell) or in_results(page.area, *cell)) and not is_ours:
            yield cell


def _is_all_results(old: Area, row: int, columns: Collection[int]) -> bool:
    """Whether all these cells of a row lie in the old results. It spares a look at each."""
    return in_results(old, row, min(columns)) and in_results(old, row, max(columns))


def _added(book: Workbook, placement: Placement, old: Area, filled: int, ledger: Ledger) -> Iterable[Cell]:
    """The cells among the old results that no run wrote, as told by the ledger or else by the results' shape."""
    page = placement.page
    grid = book.read_results(placement.sheet, skip=old)
    words = _unexpected_words(grid, old, page)
    title = grid.get(old.top, old.left)
    is_known = ledger.knows(title, grid.get(old.top + STAMP_LINE, old.left), filled)
    foreign = []
    if is_known:
        foreign = [cell for cell, text in words.items() if not ledger.has(title, text)]
    if page.is_document:
        return foreign
    results = OldResults(grid, old, page)
    if grid.thinned and results.has_gaps:  # a row that is full from side to side then has something in one
        results = OldResults(book.read_results(placement.sheet), old, page)
    if not is_known:
        foreign = [cell for cell in words if results.is_no_place_for_text(*cell)]
    strays = [cell for cell in results.strays() if not _is_our_note(grid, cell, old, page, ledger)]
    return [*foreign, *strays]


def _is_our_note(grid: CellGrid, cell: Cell, old: Area, page: Page, ledger: Ledger) -> bool:
    """Whether a cell is a line that a run put in the gap beneath the heading."""
    text = grid.get(*cell)
    if cell != (old.top + HEADING_ROWS - 1, old.left) or not isinstance(text, str):
        return False
    return text in page.texts or ledger.has(grid.get(old.top, old.left), text)


def _unexpected_words(grid: CellGrid, old: Area, page: Page) -> dict[Cell, str]:
    """The texts among the old results that are nowhere on the new page."""
    words = {}
    for row, column, value in grid.cells():
        if not isinstance(value, str) or value in page.texts:
            continue
        if in_results(old, row, column) and _is_words(value) and (row, column) not in grid.formulas:
            words[row, column] = value
    return words


def _is_words(text: str) -> bool:
    """Whether a text is neither blank nor a number, which it may be if its cell is formatted as text."""
    try:
        float(text)
    except ValueError:
        return bool(text.strip())
    return False


def _count_filled(grid: CellGrid, old: Area) -> int:
    count = len(grid.thinned) * (old.right - old.left + 1)
    for row, values in grid.rows.items():
        if row in grid.thinned:
            continue
        if _is_all_results(old, row, values):
            count += len(values)
        else:
            count += sum(in_results(old, row, column) for column in values)
    return count


def _likeliest(grid: CellGrid, old: Area, page: Page) -> Cell:
    """The cell to name when only the count shows that one was added: best, one that the new results leave blank."""

    def unlikeliness(cell: tuple[int, int, Value]) -> tuple[bool, bool, bool]:
        row, column, value = cell
        is_new_text = isinstance(value, str) and value not in page.texts
        return page.value(row, column) is not None, page.block_at(row, column) is None, not is_new_text

    candidates = ((row, column, value) for row, column, value in grid.cells() if in_results(old, row, column))
    row, column, _ = min(candidates, key=unlikeliness)
    return row, column
