"""The speed and memory of the main workbook: python benchmarks/main_run.py"""

import tempfile
from pathlib import Path

from measuring import command, draw_normals, peak_megabytes, python, ratio, report

from skeena_xl import load, simulate


def imports():
    python("-c", "import numpy, pandas, openpyxl")


with tempfile.TemporaryDirectory() as folder:
    fresh, used = Path(folder, "fresh.xlsx"), Path(folder, "used.xlsx")
    command("new", fresh)
    megabytes = peak_megabytes("run", fresh, "-o", used, "--set", "trials=10000")
    most_megabytes = peak_megabytes("run", fresh, "-o", used, "--set", "trials=100000")
    base, large = load(fresh), load(fresh, {"trials": 10_000})
    report("simulation and summaries / 9.6 million normals", ratio(lambda: simulate(base), draw_normals), 2.5)
    report("first run / importing the libraries", ratio(lambda: command("run", fresh, "-o", used), imports), 2.5)
    report("run over old results / importing the libraries", ratio(lambda: command("run", used), imports), 2.3)
    report("10,000 trials / 1,000 trials", ratio(lambda: simulate(large), lambda: simulate(base), 3), 11)
    report("10,000 trials, whole run, peak MB", megabytes, 600)
    huge = load(fresh, {"trials": 100_000})
    report("100,000 trials / 10,000 trials", ratio(lambda: simulate(huge), lambda: simulate(large), 2), 11)
    report("100,000 trials, whole run, peak MB", most_megabytes, 2000)
