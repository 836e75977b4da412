"""How well each method would have done on each day of past seasons, knowing only the years before each."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment.in_season.distributions import Outcomes
from skeena_xl.assessment.in_season.history import FEWEST_SEASONS, History
from skeena_xl.assessment.in_season.update import basis_of, so_far, update, usual_expansions
from skeena_xl.model.arrays import Array

UPDATE = "update"
USUAL = "usual"
FORECAST = "forecast"
METHODS = (UPDATE, USUAL, FORECAST)
EARLIER_RUNS_NEEDED = 7  # the five-year mean has then made two errors, from which its interval comes


@dataclass(frozen=True)
class Scores:
    """One method's scores by year and day, with NaN where it was not tested."""

    errors: Array  # ln(median / the run that came)
    held: Array  # 1 if the 80% interval held the run, and 0 if not
    crps: Array


@dataclass(frozen=True)
class TrackRecord:
    """The scores of each of `METHODS`, which are all tested on the same years and days."""

    runs: dict[int, float]  # the run that came, in each year tested
    scores: dict[str, Scores]


def track_record(history: History) -> TrackRecord:
    """Replays every past season that has enough years before it. An index with past runs is scored in fish."""
    runs = dict(zip(history.years.tolist(), history.totals.tolist(), strict=True))
    if history.has_runs:
        runs = {year: history.runs[year] for year in history.fish_per_point}
    years = [year for year in list(runs)[EARLIER_RUNS_NEEDED:] if (history.years < year).sum() >= FEWEST_SEASONS]

    tables = {method: np.full((3, len(years), history.counts.shape[1]), np.nan) for method in METHODS}
    for row, year in enumerate(years):
        basis = basis_of(history.before(year))
        season = so_far(basis.history, history.counts[history.years == year][0])
        if not len(season.days):
            continue
        usual_errors = np.log(usual_expansions(basis, season).average / runs[year])
        tables[UPDATE][:, row, season.days] = _scored(update(basis, season), runs[year])
        tables[FORECAST][:, row, season.days] = _scored(basis.forecast_alone(), runs[year])
        # A single figure has no interval, and its CRPS is its absolute error.
        tables[USUAL][0, row, season.days] = usual_errors
        tables[USUAL][2, row, season.days] = np.abs(usual_errors)

    is_untested = np.isnan(tables[USUAL][0])
    scores = {method: Scores(*np.where(is_untested, np.nan, table)) for method, table in tables.items()}
    return TrackRecord({year: runs[year] for year in years}, scores)


def mean_by_day(scores: Array) -> Array:
    """Returns each day's mean over the years that were tested, or NaN if none was."""
    tested = np.isfinite(scores).sum(axis=0)
    return np.asarray(np.nansum(scores, axis=0) / np.where(tested, tested, np.nan))


def _scored(outcomes: Outcomes, run: float) -> Array:
    errors = np.log(outcomes.quantile(0.5) / run)
    held = (outcomes.quantile(0.1) <= run) & (run <= outcomes.quantile(0.9))
    return np.array([errors, held, outcomes.crps(run)])
