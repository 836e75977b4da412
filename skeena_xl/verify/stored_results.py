"""Do a workbook's stored results follow from its stored inputs?"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from skeena_xl.engine import run_info
from skeena_xl.engine.briefing.page import BRIEFING, LINKS, WARNINGS
from skeena_xl.engine.results import Results
from skeena_xl.inputs.kinds import shown
from skeena_xl.inputs.overrides import Override, from_assignments, from_mapping
from skeena_xl.problems import Problem
from skeena_xl.runner import result_pages
from skeena_xl.verify.older_results import SHEETS_OF, counterparts
from skeena_xl.version import __version__
from skeena_xl.workbook.cells import CellGrid, Formula, address
from skeena_xl.workbook.interface import Workbook, in_results
from skeena_xl.workbook.page import HEADING_ROWS, Page
from skeena_xl.workbook.placement import Found, find

TOLERANCE = 1e-9  # LibreOffice saves 15 digits, and processors differ in the last of them
_MOST_LISTED = 5  # on each sheet


@dataclass(frozen=True)
class LastRun:
    version: str
    fingerprint: str
    overrides: Sequence[Override]


def last_run(book: Workbook) -> LastRun | None:
    """What Run Info says; None if the workbook has not been run."""
    found = find(book, run_info.RUN_INFO)
    if found is None:
        return None
    grid, left = book.read_results(found.sheet), found.area.left
    rows = [(grid.get(row, left), str(grid.get(row, left + 1))) for row in grid.rows]
    facts = dict(rows)
    if run_info.FINGERPRINT not in facts:
        return None
    overrides = from_assignments([text for item, text in rows if item == run_info.OVERRIDE])
    return LastRun(facts.get(run_info.VERSION, ""), facts[run_info.FINGERPRINT], from_mapping(overrides))


def differences(book: Workbook, results: Results, version: str = __version__) -> Iterator[Problem]:
    """`version` is the release that wrote the stored results."""
    older = SHEETS_OF.get(version)
    for page in result_pages(book, results, lambda _: ""):
        if page.name in run_info.RECORDS or (older and page.name not in older):
            continue
        found = find(book, page.name)
        if found is None:
            yield Problem("this result sheet is missing.", page.name)
            continue
        grid, page = book.read_results(found.sheet), page.moved(found.area.top - 1, found.area.left - 1)
        pairs = counterparts(grid, found.area, page) if older else _in_place(grid, found, page)
        wrong = [(cell, grid.get(*cell), fresh) for cell, fresh in pairs if not _same(grid.get(*cell), fresh)]
        for cell, stored, fresh in wrong[:_MOST_LISTED]:
            yield Problem(f"holds {_shown(stored)}, but the inputs give {_shown(fresh)}.", found.sheet, address(*cell))
        if len(wrong) > _MOST_LISTED:
            yield Problem(f"{len(wrong) - _MOST_LISTED:,} more cells differ.", found.sheet)
        # Whatever an older release lacked, it did record how many cells it filled.
        if older and (lost := found.filled - sum(in_results(found.area, *each[:2]) for each in grid.cells())) > 0:
            yield Problem(f"{lost:,} of the cells that the run filled have been deleted.", found.sheet)


def _in_place(grid: CellGrid, found: Found, page: Page) -> Iterator[tuple[tuple[int, int], Any]]:
    """Each cell beneath the heading, and what it should hold. Our formulas follow from the cells that they read."""
    body = found.area.top + HEADING_ROWS
    # Warnings name cells, which the user is free to move, and links name tabs.
    loose = [each.moved(found.area.top - 1, found.area.left - 1) for each in (WARNINGS, LINKS) if page.name == BRIEFING]
    checked: dict[int, set[int]] = defaultdict(set)
    for block in page.blocks:
        for row, column, fresh in block.cells():
            checked[row].add(column)
            if row < body or any(area.holds(row, column) for area in loose):
                continue
            if not isinstance(fresh, Formula):
                yield (row, column), fresh
            elif (row, column) not in grid.formulas:
                yield (row, column), None if fresh.shown == "" else fresh.shown
    for row, column, _ in grid.cells():
        is_ours = row >= body and in_results(found.area, row, column)
        if is_ours and column not in checked[row] and not any(area.holds(row, column) for area in loose):
            yield (row, column), None


def _same(stored: Any, fresh: Any) -> bool:
    if isinstance(stored, float) and isinstance(fresh, int | float):
        return math.isclose(stored, fresh, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    return bool(stored == fresh)


def _shown(value: Any) -> str:
    return "nothing" if value is None else shown(value)
