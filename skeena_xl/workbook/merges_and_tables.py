"""Merges, Tables and filters on a result sheet: those that can follow the results do, and the rest stop the run."""

import itertools
from dataclasses import replace

from skeena_xl.problems import Problem
from skeena_xl.workbook.cells import Area, CellGrid
from skeena_xl.workbook.interface import ExcelTable, Placement, Workbook, body_of
from skeena_xl.workbook.page import HEADING_ROWS, Page

_MOST_LISTED = 5


def fit_furniture(book: Workbook, placement: Placement, before: CellGrid) -> tuple[Placement, list[Problem]]:
    """`before` is the sheet as it stands."""
    sheet, new = placement.sheet, placement.page.area
    old = placement.old or new
    bodies = [body for body in map(body_of, (old, new)) if body]
    heading = Area(new.top, new.left, min(new.top + HEADING_ROWS - 1, new.bottom), new.left)
    reach = replace(new, bottom=max(old.bottom, new.bottom), right=max(old.right, new.right))
    merges = (merge for merge in book.merges(sheet, reach) if _swallows_a_result(merge, heading, bodies))
    message = "these cells are merged, so results cannot go in them. Unmerge them, and run again."
    problems = [Problem(message, sheet, str(merge)) for merge in itertools.islice(merges, _MOST_LISTED)]
    if placement.page.optional:
        return placement, problems
    followed = {}
    for table in book.tables(sheet):
        if not any(table.area.overlap(area) for area in (heading, *bodies)):
            continue
        if area := _following(table, placement.page, old, before):
            followed[table.name] = area
            problems += _formulas_led_astray(book, table, area, placement.page, before)
        else:
            message = (
                f"the Table {table.name} cannot follow the results. It must start at their header row, with no total "
                "row and no column of your own. Mend it, or use Table Design > Convert to Range, and run again."
            )
            problems.append(Problem(message, sheet, str(table.area)))
    return replace(placement, tables=followed, filtered=book.is_filtered(sheet)), problems


def _swallows_a_result(merge: Area, heading: Area, bodies: list[Area]) -> bool:
    """A line of the heading may be merged across, since its text stays in the merge's first cell."""
    in_heading = merge.overlap(heading)
    return any(map(merge.overlap, bodies)) or in_heading not in (None, Area.cell(merge.top, merge.left))


def _formulas_led_astray(book: Workbook, table: ExcelTable, new: Area, page: Page, before: CellGrid) -> list[Problem]:
    """A formula that names a column would be left dangling on disk, and in Excel would follow it to another lake."""
    old, problems = table.area, []
    labels = {column: str(before.get(old.top, column)) for column in range(old.left, old.right + 1)}
    lost = [label for column, label in labels.items() if column > new.right or page.value(old.top, column) != label]
    for sheet, cell, formula in book.formulas_with(f"{table.name}[") if lost else ():
        if label := next((each for each in lost if f"[{each}]".casefold() in formula.casefold()), None):
            message = (
                f'this formula names the column "{label}" of the Table {table.name}, which this run moves or drops. '
                "Look the column up by its header with INDEX and MATCH instead, and run again."
            )
            problems.append(Problem(message, sheet, cell))
    return problems[:_MOST_LISTED]


def _following(table: ExcelTable, page: Page, old: Area, before: CellGrid) -> Area | None:
    """Where a Table goes: over all the new rows, and to the last column if it reached the last column before."""
    area = table.area
    header = next((block for block in page.blocks if block.area.holds(area.top, area.left)), None)
    if not page.is_table or header is None or area.top != page.area.top + HEADING_ROWS:
        return None
    if not table.has_header or table.has_totals or area.right > old.right:
        return None
    beyond = [column for column in before.rows.get(area.top, ()) if area.right < column <= old.right]
    reached_the_end = area.right == old.right or min(beyond, default=0) > area.right + 1
    right = header.area.right if reached_the_end else min(area.right, header.area.right)
    labels = [str(values[0]).casefold() for values in header.columns[area.left - header.left : right - header.left + 1]]
    if len(set(labels)) < len(labels):  # Excel would number the second
        return None
    bottom = max(block.area.bottom for block in page.blocks if block.left == header.left)
    return Area(area.top, area.left, max(bottom, area.top + 1), right)
