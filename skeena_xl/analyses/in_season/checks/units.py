"""Tells counts of fish from an index, which must never be set against triggers in fish as it stands."""

from collections.abc import Sequence

import numpy as np

from skeena_xl.analyses.in_season.tables import AN_INDEX, DAILY_COUNTS, OF_FISH, PAST_RUNS, SEASON_SETTINGS
from skeena_xl.assessment.in_season.history import FEWEST_RUNS, History
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.results.wording import about, counted

_LARGEST_INDEX = 50_000  # for a season; larger counts with fractions are expanded counts of fish
_OUT_OF_REACH = 20  # times the largest season on record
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


def _sign_of_index(history: History, thresholds: Sequence[float]) -> str:
    passing = history.counts[history.counts != 0]
    if np.mean(passing % 1 != 0) > 0.5 and np.median(history.totals) < _LARGEST_INDEX:
        return "most are not whole numbers"
    largest = history.totals.max()
    if min((run for run in thresholds if run), default=0) > _OUT_OF_REACH * largest:
        return f"no season's total is over {about(largest)}, far below every trigger"
    return ""
