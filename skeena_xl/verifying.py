"""Do a workbook's stored results follow from its stored inputs?"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from skeena_xl.problems import Problem
from skeena_xl.sheets import layout, run_info
from skeena_xl.sheets.kinds import shown
from skeena_xl.sheets.overrides import Override, from_assignments, from_mapping
from skeena_xl.sheets.results import Results
from skeena_xl.workbook.cells import address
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


def differences(book: Workbook, results: Results) -> Iterator[Problem]:
    for sheet in results.sheets:
        if sheet.name in run_info.RECORDS:
            continue
        found = find(book, sheet.name)
        if found is None:
            yield Problem("this result sheet is missing.", sheet.name)
            continue
        wrong = list(_wrong_cells(book, found, layout.page(sheet, "").moved(found.area.top - 1, found.area.left - 1)))
        for cell, stored, fresh in wrong[:_MOST_LISTED]:
            yield Problem(f"holds {_shown(stored)}, but the inputs give {_shown(fresh)}.", found.sheet, address(*cell))
        if len(wrong) > _MOST_LISTED:
            yield Problem(f"{len(wrong) - _MOST_LISTED:,} more cells differ.", found.sheet)


def _wrong_cells(book: Workbook, found: Found, page: Page) -> Iterator[tuple[tuple[int, int], Any, Any]]:
    grid, body = book.read_results(found.sheet), found.area.top + HEADING_ROWS
    checked: dict[int, set[int]] = defaultdict(set)
    for block in page.blocks:
        for row, column, fresh in block.cells():
            stored = grid.get(row, column)
            checked[row].add(column)
            if row >= body and not _same(stored, fresh):
                yield (row, column), stored, fresh
    for row, column, stored in grid.cells():
        if row >= body and column not in checked[row] and in_results(found.area, row, column):
            yield (row, column), stored, None


def _same(stored: Any, fresh: Any) -> bool:
    if isinstance(stored, float) and isinstance(fresh, int | float):
        return math.isclose(stored, fresh, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    return bool(stored == fresh)


def _shown(value: Any) -> str:
    return "nothing" if value is None else shown(value)
