"""The ribbon's Self-test: does a run in this Excel write what a run on disk writes?"""

import math
import shutil
import tempfile
from pathlib import Path
from typing import Any

from skeena_xl import shipped
from skeena_xl.addin.doctor import Finding, examine
from skeena_xl.decision.executor import Context
from skeena_xl.inputs.overrides import from_mapping
from skeena_xl.live_run import run_open_book
from skeena_xl.loading import read_scenario
from skeena_xl.runner import analyse, write_results
from skeena_xl.workbook.cells import CellGrid
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.live.book import LiveWorkbook

_SHORT_RUN = {"trials": 50, "years": 25}  # with other years, every fan chart has to be drawn afresh


def self_test(beside: Any) -> list[Finding]:
    """`beside` is any xlwings Book in the Excel to be tested."""
    overrides = from_mapping(_SHORT_RUN)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        in_excel, on_disk = Path(folder, "Skeena self-test.xlsx"), Path(folder, "on disk.xlsx")
        shutil.copyfile(shipped.template_path("skeena"), in_excel)
        headless = DiskWorkbook.open(in_excel)
        scenario = read_scenario(headless, overrides)
        write_results(headless, scenario, analyse(scenario, Context()))
        headless.save(on_disk)
        expected, book = DiskWorkbook.open(on_disk), LiveWorkbook(beside).excel.open(in_excel)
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


def _same(first: CellGrid, second: CellGrid) -> bool:
    ones, others = ({(row, column): value for row, column, value in grid.cells()} for grid in (first, second))
    return ones.keys() == others.keys() and all(
        math.isclose(value, other, rel_tol=1e-12)
        if isinstance(value, float) and isinstance(other, float)
        else value == other
        for value, other in ((ones[cell], others[cell]) for cell in ones)
    )
