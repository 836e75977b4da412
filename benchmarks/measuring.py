"""Timing and memory, shared by the benchmarks. Times are only ever reported as ratios."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

PEAK_MEMORY = """
import resource, sys
from skeena_xl.cli import main
status = main(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024), status)
"""


def ratio(work, yardstick, repeats=5):
    """Best time over best time, taken in turn so that a busy machine slows both."""
    times = [[seconds(each) for each in (work, yardstick)] for _ in range(repeats)]
    return min(pair[0] for pair in times) / min(pair[1] for pair in times)


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def draw_normals():
    np.random.default_rng(0).standard_normal(9_600_000)


def python(*arguments, check=True):
    """Runs a fresh Python, which keeps compiled bytecode as an installed copy does."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    line = [sys.executable, *map(str, arguments)]
    return subprocess.run(line, check=check, capture_output=True, text=True, env=environment)


def command(*arguments):
    return python("-m", "skeena_xl", *arguments)


def against_the_main_run(template):
    """A new workbook's whole run over the main workbook's, each in place."""
    with tempfile.TemporaryDirectory() as folder:
        runs = []
        for name in (template, "skeena"):
            path = Path(folder, f"{name}.xlsx")
            command("new", path, "--template", name)
            runs.append(partial(command, "run", path))
        return ratio(*runs, 3)


def peak_megabytes(*arguments, status=0):
    """The peak memory of one command. Needs Linux or macOS."""
    peak, ended = python("-c", PEAK_MEMORY, *arguments).stdout.split()[-2:]
    assert int(ended) == status
    return int(peak) / 1e6


def report(what, measured, target):
    """Prints a figure that should be at most its target."""
    _print(what, measured, f"{target:g}", measured <= target)


def report_range(what, measured, low, high):
    """Prints a figure that should be within a range."""
    _print(what, measured, f"{low:g}-{high:g}", low <= measured <= high)


def _print(what, measured, target, is_met):
    print(f"{what:<70}{measured:9.3f}  target {target:<10}{'met' if is_met else 'MISSED'}", flush=True)
