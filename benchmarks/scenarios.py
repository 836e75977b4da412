"""Ten scenarios against one: python benchmarks/scenarios.py"""

import tempfile
from functools import partial
from pathlib import Path

import openpyxl
from measuring import command, ratio, report

from skeena_xl import load, shipped, simulate
from skeena_xl.analyses.compare.sheets.comparison import COMPARED
from skeena_xl.analyses.risk.checks.building import build_model
from skeena_xl.decision.comparison import compare
from skeena_xl.decision.executor import Context

base = load(shipped.template_path("skeena"))
models = [build_model(base.with_overrides({"area_345_multiplier": 1 - step / 10})) for step in range(10)]


def ten():
    compare(models, COMPARED, Context())


report("ten scenarios / a comparison of one", ratio(ten, lambda: compare(models[:1], COMPARED, Context())), 6)
report("ten scenarios / the main simulation and summaries", ratio(ten, lambda: simulate(base)), 6)

with tempfile.TemporaryDirectory() as folder:
    runs = []
    for count in (10, 1):
        book, path = openpyxl.load_workbook(shipped.template_path("skeena")), Path(folder, f"{count}.xlsx")
        sheet = book.create_sheet("Scenarios")
        sheet.append(["Input", *(f"Plan {step}" for step in range(count))])
        sheet.append(["area_345_multiplier", None, *(1 - step / 10 for step in range(1, count))])
        book.save(path)
        runs.append(partial(command, "run", path))
    report("whole run, ten scenarios / one (starts its processes each time)", ratio(*runs, 3), 6)
