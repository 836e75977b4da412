"""The in-season update's skill and speed: python benchmarks/in_season.py FOLDER

FOLDER holds tyee_sockeye_daily.csv, tyee_sockeye_escapement.csv and bristol_bay_daily.csv: see docs/in-season.md.
Each year is estimated from the years before it, and is scored against its whole count or its run.
"""

import datetime
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from measuring import command, ratio, report, report_range

from skeena_xl import shipped
from skeena_xl.analyses.in_season.checks.from_values import estimate_of
from skeena_xl.assessment.in_season.track_record import METHODS, UPDATE, track_record

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.excel.standin.computer import SYSTEMS, Computer
from tests.excel.standin.user import type_in

DATA = Path(sys.argv[1])
TYEE_DAYS = [(6, 30), (7, 7), (7, 14), (7, 21), (7, 28), (8, 4), (8, 11)]
BRISTOL_SHARES = (0.1, 0.25, 0.5, 0.75, 0.9)


def seasons_of(frame, column, runs, day):
    """Every season as a past one: the last is repeated, at half its size, as a year that is under way."""
    counts = dict(zip(pd.to_datetime(frame["Date"]).dt.date, frame[column], strict=True))
    counts = {date: count for date, count in counts.items() if pd.notna(count)}
    last = max(counts).year
    counts |= {date.replace(year=last + 1): count / 2 + 1 for date, count in counts.items() if date.year == last}
    estimate, _ = estimate_of(counts, {}, runs, {"as_of": datetime.date(last + 1, *day)})
    return estimate.basis.history, estimate.seasons.days


def cases(history, first_year, days_of):
    """Each method's absolute error, whether its interval held, and its CRPS, on the days chosen for each year."""
    record = track_record(history)
    return [
        (method, abs(scores.errors[row, day]), scores.held[row, day], scores.crps[row, day])
        for row, year in enumerate(record.runs)
        if year >= first_year
        for day in days_of(history.before(year))
        for method, scores in record.scores.items()
    ]


def skill(name, scored, target, held=None):
    frame = pd.DataFrame(scored, columns=["method", "error", "held", "crps"]).dropna(subset="error")
    means = frame.groupby("method").mean()
    errors = ", ".join(f"{method} {means.error[method]:.3f}" for method in METHODS)
    print(f"{name}: {len(frame) // len(METHODS)} cases; mean absolute error: {errors}; held {means.held[UPDATE]:.0%}")
    report(f"{name}: CRPS", means.crps[UPDATE], target)
    if held:
        report_range(f"{name}: 80% interval held", means.held[UPDATE], *held)


def tyee_cases(runs, first_year):
    history, days = seasons_of(pd.read_csv(DATA / "tyee_sockeye_daily.csv"), "Index", runs, (7, 21))
    return cases(history, first_year, lambda _: map(days.index, TYEE_DAYS))


def days_of_shares(history):
    return [np.argmax(history.usual_shares >= share) for share in BRISTOL_SHARES]


escapements = pd.read_csv(DATA / "tyee_sockeye_escapement.csv").set_index("Year")["Escapement"].to_dict()
skill("Tyee index, 1966-2021", tyee_cases({}, 1966), 0.13, (0.75, 0.85))
skill("Tyee fish, 2007-2021", tyee_cases(escapements, 2007), 0.235, (0.72, 1))
districts = pd.read_csv(DATA / "bristol_bay_daily.csv").groupby("District")
histories = [seasons_of(frame, "Count", {}, (7, 10))[0] for _, frame in districts]
skill("Bristol Bay, 1985-2025", [case for each in histories for case in cases(each, 1985, days_of_shares)], 0.19)

with tempfile.TemporaryDirectory() as folder:
    main = Path(folder, "main.xlsx")
    command("new", main)
    main_run = partial(command, "run", main, "-o", Path(folder, "out.xlsx"))
    tyee = Path(folder, "tyee.xlsx")
    command("new", tyee, "--template", "in-season")
    tyee_run = partial(command, "run", tyee, "-o", Path(folder, "out.xlsx"))
    for name, what in (("tyee_sockeye_daily.csv", "index"), ("tyee_sockeye_escapement.csv", "fish")):
        command("import", DATA / name, tyee)
        report(f"66 years of the Tyee, as {what} / the main workbook", ratio(tyee_run, main_run, 3), 2)

    for system in SYSTEMS:
        with pytest.MonkeyPatch.context() as patch:
            computer = Computer(system, patch)
            presses = (
                ("the example", shipped.template_path("in-season"), [None]),
                ("the Tyee", tyee, [None, "2021-07-20", "2021-07-21"]),
            )
            for what, path, dates in presses:
                book = computer.open(path)
                for date in dates:
                    if date:
                        type_in(book, "Season Settings", "as_of", "Value", date)
                    message = computer.press("run", book)
                    assert message.startswith("Done"), message
                    report(f"{system}: calls for {what}, to {date or 'its end'}", computer.excel.calls.total(), 1500)
            assert not computer.violations()
