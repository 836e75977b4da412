"""Each assessment template's whole run against the main workbook's: python benchmarks/templates.py"""

import tempfile
from functools import partial
from pathlib import Path

from measuring import command, ratio, report

with tempfile.TemporaryDirectory() as folder:
    runs = {}
    for name in ("skeena", "capacity", "stock-recruit", "reconstruction", "forecast"):
        path = Path(folder, f"{name}.xlsx")
        command("new", path, "--template", name)
        runs[name] = partial(command, "run", path, "-o", Path(folder, "out.xlsx"))
    main = runs.pop("skeena")
    for name, run in runs.items():
        report(f"{name} / the main workbook", ratio(run, main, 3), 1.5)
