"""Tells counts of fish from an index, which must never be set against triggers in fish as it stands."""

from collections.abc import Sequence

import numpy as np

from skeena_xl.analyses.in_season.tables import AN_INDEX, DAILY_COUNTS, OF_FISH, PAST_RUNS, SEASON_SETTINGS
from skeena_xl.assessment.in_season.history import CATCHABILITY_YEARS, FEWEST_RUNS, History
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.records import Records
from skeena_xl.results.wording import about, counted

_LARGEST_INDEX = 50_000  # for a season; larger counts with fractions are expanded counts of fish
_OUT_OF_REACH = 20  # times the largest season on record
_LONG_PASSED = 100  # times the largest run size on a sheet
_OUT_OF_LINE = 4  # times the other years' fish per point, either way
_TO_CONVERT = f"Give at least {FEWEST_RUNS} earlier years on {PAST_RUNS.name}, or fish_per_index"


def are_index(scenario: Scenario, history: History, thresholds: Sequence[float], findings: Findings) -> bool:
    """Returns whether the counts are an index, and warns if nothing turns it into fish.

    `thresholds` are the run sizes of the triggers and the rule.
    """
    settings = scenario[SEASON_SETTINGS]
    has_runs = any(row["run"] for row in scenario[PAST_RUNS])
    if settings["counts_are"] == OF_FISH:
        if has_runs or settings["fish_per_index"]:
            message = (
                f'counts_are is "{OF_FISH}", but {PAST_RUNS.name} and fish_per_index are only for an index. '
                f'Clear them, or choose "{AN_INDEX}".'
            )
            raise refusal(settings.row("counts_are").cell("value"), message, "fish-with-index-inputs")
        return False
    if settings["fish_per_index"] or history.has_runs:
        return True
    if has_runs or settings["counts_are"] == AN_INDEX:
        seasons = counted(len(history.fish_per_point), "past season")
        message = f"the index cannot be turned into fish, with a run for {seasons}. {_TO_CONVERT}."
        findings.warn(scenario[PAST_RUNS].corner, message, "index-not-in-fish")
        return True
    if sign := _sign_of_index(history, thresholds):
        message = f'the counts seem to be an index: {sign}. {_TO_CONVERT}. If they are fish, set counts_are to "fish".'
        findings.warn(scenario[DAILY_COUNTS].corner, message, "index-not-in-fish")
        return True
    return False


def refuse_sizes_out_of_scale(rows: Records, usual_run: float) -> None:
    """Refuses triggers or a rule whose every Run is so far below the usual run that it is not in the same unit."""
    largest = max(rows, key=lambda row: row["run"], default=None)
    if largest and 0 < _LONG_PASSED * largest["run"] < usual_run:
        message = (
            f"the largest Run here is {largest['run']:,.12g}, but past seasons come to about {about(usual_run)} fish. "
            f"Type each Run in whole fish, and check {PAST_RUNS.name} and any fish_per_index."
        )
        raise refusal(largest.cell("run"), message, "sizes-out-of-scale")


def refuse_runs_out_of_line(scenario: Scenario, history: History) -> None:
    """Refuses a recent Past Run that gives a quite different fish per point from the other years'."""
    per_point = history.fish_per_point
    if not history.has_runs or scenario[SEASON_SETTINGS]["fish_per_index"]:
        return
    usual = float(np.median(list(per_point.values())))
    for row in scenario[PAST_RUNS]:
        is_recent = row["year"] in list(per_point)[-CATCHABILITY_YEARS:]
        if is_recent and not usual / _OUT_OF_LINE < per_point[row["year"]] < usual * _OUT_OF_LINE:
            message = (
                f"the run of {row['year']}, {row['run']:,.12g}, is {about(per_point[row['year']])} fish a point, "
                f"against a usual {about(usual)}. Correct it, or clear it, or give fish_per_index."
            )
            raise refusal(row.cell("run"), message, "past-run-out-of-line")


def _sign_of_index(history: History, thresholds: Sequence[float]) -> str:
    passing = history.counts[history.counts != 0]
    if np.mean(passing % 1 != 0) > 0.5 and np.median(history.totals) < _LARGEST_INDEX:
        return "most are not whole numbers"
    largest = history.totals.max()
    if min((run for run in thresholds if run), default=0) > _OUT_OF_REACH * largest:
        return f"no season's total is over {about(largest)}, far below every trigger"
    return ""
