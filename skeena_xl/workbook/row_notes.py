"""A note beside a row of results, or a comment on it, is about that row, and must not end up beside another lake's."""

from typing import Any

from skeena_xl.problems import Problem
from skeena_xl.workbook.cells import LAST_COLUMN, Area, Cell, CellGrid, address
from skeena_xl.workbook.interface import Placement, Workbook
from skeena_xl.workbook.page import HEADING_ROWS
from skeena_xl.workbook.users_cells import MOST_LISTED

RowName = tuple[Any, ...]  # a row's first few values, which say what it is about


def parted_from_their_rows(book: Workbook, placement: Placement, old: Area) -> tuple[list[Problem], list[Problem]]:
    """Returns the problems, and the warnings, for notes whose rows the run would change.

    A note on rows that have been sorted stops the run, as does a cell that touches the results. A comment, or a cell
    that stands apart, may have nothing to do with its row, so it gets a warning when other rows come or go.
    """
    sheet = placement.sheet
    page = placement.page
    header = old.top + HEADING_ROWS
    table = page.block_at(header + 1, old.left)
    if not page.is_table or page.optional or table is None or old.bottom <= header:
        return [], []
    notes = _notes(book, sheet, old)
    if not notes:
        return [], []
    grid = book.read_results(sheet)
    naming_columns = table.columns[: page.frozen[1] or len(table.columns)]
    before = _old_names(grid, old, len(naming_columns))
    after: dict[int, RowName] = dict(enumerate(zip(*naming_columns, strict=True), header + 1))
    was_sorted = _is_reordered(before, after)
    touching = _touching(grid, old)
    problems = []
    warnings = []
    for row, column in notes:
        if row not in before or _same(before[row], after.get(row)):
            continue
        cell = address(row, column)
        touches_results = column in touching and not old.holds(row, column)
        if row in after and (was_sorted or touches_results):
            problems.append(_beside_another_row(sheet, cell, before[row], after[row], was_sorted))
        else:
            message = f"your note was in the row of {_shown(before[row])}, which is no longer there."
            warnings.append(Problem(message, sheet, cell, kind="note-row-gone"))
    return problems[:MOST_LISTED], warnings[:MOST_LISTED]


def _notes(book: Workbook, sheet: str, old: Area) -> list[Cell]:
    """The cells beside the old rows, then the comments. A formula works in whichever row it is, so it is no note."""
    grid = book.read_results(sheet, skip=old)
    rows = Area(old.top + HEADING_ROWS + 1, 1, old.bottom, LAST_COLUMN)
    beside = []
    for row, values in grid.rows.items():
        if rows.top <= row <= rows.bottom:
            beside += [(row, column) for column in values if not old.left <= column <= old.right]
    return [*(cell for cell in beside if cell not in grid.formulas), *book.comments(sheet, rows)]


def _old_names(grid: CellGrid, old: Area, width: int) -> dict[int, RowName]:
    return {
        row: tuple(values.get(column) for column in range(old.left, old.left + width))
        for row, values in grid.rows.items()
        if old.top + HEADING_ROWS < row <= old.bottom and old.left in values
    }


def _beside_another_row(sheet: str, cell: str, old: RowName, new: RowName, was_sorted: bool) -> Problem:
    message = f"your note is in the row of {_shown(old)}, where the run would put {_shown(new)}."
    if was_sorted:
        remedy = "Move it to a sheet of your own, or sort the rows back, and run again."
        return Problem(f"{message} {remedy}", sheet, cell, kind="note-on-sorted-row")
    remedy = "Move it to a sheet of your own, and run again."
    return Problem(f"{message} {remedy}", sheet, cell, kind="note-on-moved-row")


def _same(old: RowName, new: RowName | None) -> bool:
    """Whether two names look the same. A spreadsheet may save fewer digits than were written."""
    return old == new or (new is not None and _shown(old) == _shown(new))


def _is_reordered(before: dict[int, RowName], after: dict[int, RowName]) -> bool:
    old = dict.fromkeys(before.values())
    new = dict.fromkeys(after.values())
    return [name for name in old if name in new] != [name for name in new if name in old]


def _touching(grid: CellGrid, old: Area) -> range:
    """The columns that Excel would sort along with the results: as far as the first empty one on each side."""
    rows = (values for row, values in grid.rows.items() if old.top + HEADING_ROWS <= row <= old.bottom)
    used = set().union(*rows)
    left = old.left
    while left - 1 in used:
        left -= 1
    right = old.right
    while right + 1 in used:
        right += 1
    return range(left, right + 1)


def _shown(name: RowName) -> str:
    parts = (f"{part:.12g}" if isinstance(part, int | float) else str(part) for part in name if part is not None)
    return f'"{", ".join(parts)}"'
