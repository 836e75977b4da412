"""A note beside a row of results, or a comment on it, is about that row, and must not end up beside another lake's."""

from typing import Any

from skeena_xl.problems import Problem
from skeena_xl.workbook.cells import LAST_COLUMN, Area, CellGrid, address
from skeena_xl.workbook.interface import Placement, Workbook
from skeena_xl.workbook.page import HEADING_ROWS
from skeena_xl.workbook.users_cells import MOST_LISTED

Name = tuple[Any, ...]


def parted_from_their_rows(book: Workbook, placement: Placement, old: Area) -> tuple[list[Problem], list[Problem]]:
    """Problems, and warnings. Formulas work on whichever row they are in, and are left alone.

    A note on rows that have been sorted stops the run, as does a cell that touches the results. A comment, or a cell
    that stands apart, may have nothing to do with its row, so it gets a warning when other rows come or go.
    """
    sheet, page, header = placement.sheet, placement.page, old.top + HEADING_ROWS
    table = page.block_at(header + 1, old.left)
    if not page.is_table or page.optional or table is None or old.bottom <= header:
        return [], []
    grid = book.read_results(sheet, skip=old)
    notes = [
        (row, column)
        for row, values in grid.rows.items()
        if header < row <= old.bottom and (min(values) < old.left or max(values) > old.right)
        for column in values
        if not old.holds(row, column) and (row, column) not in grid.formulas
    ]
    notes += book.comments(sheet, Area(header + 1, 1, old.bottom, LAST_COLUMN))
    if not notes:
        return [], []
    grid, width = book.read_results(sheet), min(page.frozen[1] or len(table.columns), len(table.columns))
    after: dict[int, Name] = dict(enumerate(zip(*table.columns[:width], strict=True), header + 1))
    before = {
        row: tuple(values.get(column) for column in range(old.left, old.left + width))
        for row, values in grid.rows.items()
        if header < row <= old.bottom and old.left in values
    }
    was_sorted, touching = _is_reordered(before, after), _touching(grid, old)
    problems, warnings = [], []
    for row, column in notes:
        if row not in before or _same(before[row], after.get(row)):
            continue
        was, cell = _shown(before[row]), address(row, column)
        if row in after and (was_sorted or (column in touching and not old.holds(row, column))):
            message = (
                f"your note is in the row of {was}, where the run would put {_shown(after[row])}. Move it to a sheet "
                f"of your own{', or sort the rows back' if was_sorted else ''}, and run again."
            )
            problems.append(Problem(message, sheet, cell))
        else:
            warnings.append(Problem(f"your note was in the row of {was}, which is no longer there.", sheet, cell))
    return problems[:MOST_LISTED], warnings[:MOST_LISTED]


def _same(old: Name, new: Name | None) -> bool:
    """As shown, since a spreadsheet may save fewer digits."""
    return old == new or (new is not None and _shown(old) == _shown(new))


def _is_reordered(before: dict[int, Name], after: dict[int, Name]) -> bool:
    old, new = dict.fromkeys(before.values()), dict.fromkeys(after.values())
    return [name for name in old if name in new] != [name for name in new if name in old]


def _touching(grid: CellGrid, old: Area) -> range:
    """The columns that Excel would sort along with the results: as far as the first empty one on each side."""
    rows = (values for row, values in grid.rows.items() if old.top + HEADING_ROWS <= row <= old.bottom)
    used, left, right = set().union(*rows), old.left, old.right
    while left - 1 in used:
        left -= 1
    while right + 1 in used:
        right += 1
    return range(left, right + 1)


def _shown(name: Name) -> str:
    parts = (f"{part:.12g}" if isinstance(part, int | float) else str(part) for part in name if part is not None)
    return f'"{", ".join(parts)}"'
