"""The ribbon's Self-test: does a run in this Excel write what a run on disk writes?"""

import math
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from skeena_xl import shipped
from skeena_xl.addin.doctor import Finding, examine
from skeena_xl.decision.executor import Context
from skeena_xl.inputs.overrides import Override, from_mapping
from skeena_xl.live_run import run_open_book
from skeena_xl.loading import read_scenario
from skeena_xl.runner import analyse, write_results
from skeena_xl.workbook.cells import CellGrid
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.live.book import LiveWorkbook

_SHORT_RUN = {"trials": 50, "years": 25}  # with other years, every fan chart has to be drawn afresh


def self_test(beside: Any) -> list[Finding]:
    """Runs the Skeena template in Excel and on disk, and returns how they compare, after the findings of `doctor`.

    `beside` is any xlwings Book in the Excel to be tested.
    """
    overrides = from_mapping(_SHORT_RUN)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        template = Path(folder, "Skeena self-test.xlsx")
        shutil.copyfile(shipped.template_path("skeena"), template)
        expected = _run_on_disk(template, Path(folder, "on disk.xlsx"), overrides)
        book = LiveWorkbook(beside).excel.open(template)
        try:
            results = run_open_book(book, Context(), overrides)
            names = [sheet.name for sheet in results.sheets]
            live = LiveWorkbook(book)
            wrong = [name for name in names if not _same(live.read(name), expected.read(name))]
        finally:
            book.close()
    return [
        *examine(),
        Finding(not wrong, "A run in Excel matches a run on disk", f"Do not rely on the button: {wrong} differ."),
        Finding(not results.warnings, "Formats and charts", "\n".join(map(str, results.warnings[:3]))),
    ]


def _run_on_disk(source: Path, target: Path, overrides: Sequence[Override]) -> DiskWorkbook:
    """Runs `source`, saves it as `target`, and returns what was saved."""
    book = DiskWorkbook.open(source)
    scenario = read_scenario(book, overrides)
    write_results(book, scenario, analyse(scenario, Context()))
    book.save(target)
    return DiskWorkbook.open(target)


def _same(first: CellGrid, second: CellGrid) -> bool:
    first_values = {(row, column): value for row, column, value in first.cells()}
    second_values = {(row, column): value for row, column, value in second.cells()}
    if first_values.keys() != second_values.keys():
        return False
    return all(_same_value(value, second_values[cell]) for cell, value in first_values.items())


def _same_value(first: object, second: object) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-12)
    return first == second
