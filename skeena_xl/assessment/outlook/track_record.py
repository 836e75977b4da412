"""Rolling hindcasts: refit on what was known in some past year, project, and score against what was then counted."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from skeena_xl.assessment.by_age import percentiles
from skeena_xl.assessment.outlook.counts import FARTHEST_RATE, Counts
from skeena_xl.assessment.outlook.future import PERCENTS
from skeena_xl.assessment.outlook.projecting import HORIZON, project_at
from skeena_xl.assessment.outlook.projecting import as_biology as as_biology
from skeena_xl.assessment.outlook.projecting import as_lake as as_lake
from skeena_xl.assessment.outlook.starting import Start, naive_forecast, start_from
from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import LogNormal
from skeena_xl.model.inputs import Sampling

COUNTING_ERROR = 0.0  # a released name. None is added, since the fitted scatter of the runs already holds it.
OUTLOOK = "outlook"
NAIVE = "naive"
TRIALS = 1000
FEWEST_FISH = 1.0  # what a zero is scored as
_NORMAL = NormalDist()


@dataclass(frozen=True)
class Scored:
    """One forecast of one count. Error and CRPS are of logarithms."""

    model: str
    stock: str
    origin: int
    year: int
    observed: float
    p10: float
    median: float
    p90: float
    crps: float

    @property
    def is_covered(self) -> bool:
        """Whether the 80% interval held the count."""
        return self.p10 <= self.observed <= self.p90

    @property
    def error(self) -> float:
        """ln of the median over the count: positive where the forecast was too high."""
        return math.log(self.median / self.observed)


def usual_origins(last_year: int) -> list[int]:
    """Returns four years, five apart, of which the latest still has about ten years to be judged on."""
    latest = (last_year - 9) // 5 * 5
    return [latest - 5 * back for back in (3, 2, 1, 0)]


def hindcast(stocks: Sequence[Counts], origin: int, seed: int) -> Iterator[Scored]:
    """Yields the scores of the spawners projected from a past year, and of the naive forecast."""
    start = start_from([counts.up_to(origin) for counts in stocks if counts.first_year <= origin], origin)
    if start:
        yield from scored_spawners(start, stocks, seed)


def scored_spawners(start: Start, stocks: Sequence[Counts], seed: int) -> Iterator[Scored]:
    """Yields the scores of a projection from a past start, and of the naive forecast.

    Of later years it is told only the exploitation, since it is the biology that is on trial.
    """
    origin = start.first_year - 1
    projected = [counts for counts in stocks if counts.name in start.stocks]
    if not projected:
        return
    sampling = Sampling(TRIALS, seed, deterministic=False)
    paths = project_at(start.stocks, start.noise, rates_that_followed(projected, origin), sampling)
    for index, counts in enumerate(projected):
        logs = np.log(np.maximum(paths.spawners[:, index], FEWEST_FISH))
        naive = naive_forecast(counts.up_to(origin))
        for year, count in counts.counted().items():
            if 0 < year - origin <= HORIZON and can_be_scored(counts, year):
                yield score_trials(logs[year - origin - 1], counts.name, origin, year, count)
                yield score_naive(naive, counts.name, origin, year, count)


def score_trials(logs: Array, stock: str, origin: int, year: int, count: float) -> Scored:
    """Scores the outlook's trials, given as logarithms."""
    observed = max(count, FEWEST_FISH)
    low, median, high = np.exp(np.percentile(logs, PERCENTS)).tolist()
    crps = sample_crps(np.sort(logs), math.log(observed))
    return Scored(OUTLOOK, stock, origin, year, observed, low, median, high, crps)


def score_naive(naive: tuple[float, float], stock: str, origin: int, year: int, count: float) -> Scored:
    """Scores the naive forecast, given as the mean and SD of its logarithm."""
    mean, sd = naive
    observed = max(count, FEWEST_FISH)
    low, median, high = percentiles(LogNormal(math.exp(mean), sd)).tolist()
    return Scored(NAIVE, stock, origin, year, observed, low, median, high, normal_crps(mean, sd, math.log(observed)))


def can_be_scored(counts: Counts, year: int) -> bool:
    """Whether the exploitation of about that year is known. Without it, a miss would say nothing of the biology."""
    rated = counts.years[np.isfinite(counts.exploitation)]
    has_collapsed = counts.spawners[year - counts.first_year] == 0 and len(rated) > 0  # and so shows no rate
    has_a_rate = (np.abs(rated - year) <= FARTHEST_RATE).any()
    return bool(has_collapsed or has_a_rate) and not counts.is_off_year(year)


def sample_crps(ordered: Array, truth: float) -> float:
    """Returns the continuous ranked probability score of sorted draws: E|X - y| - E|X - X'| / 2."""
    count = len(ordered)
    half_spread = (2 * np.arange(count) - count + 1) @ ordered / count**2
    return float(np.abs(ordered - truth).mean() - half_spread)


def normal_crps(mean: float, sd: float, truth: float) -> float:
    """Returns the continuous ranked probability score of a normal forecast."""
    if not sd:
        return abs(truth - mean)
    score = (truth - mean) / sd
    return sd * (score * (2 * _NORMAL.cdf(score) - 1) + 2 * _NORMAL.pdf(score) - 1 / math.sqrt(math.pi))


def rates_that_followed(stocks: Sequence[Counts], origin: int) -> dict[str, tuple[float, ...]]:
    """Returns the share of each stock's run that did not spawn, in each year after `origin`."""
    years = range(origin + 1, origin + 1 + HORIZON)
    return {counts.name: tuple(_best_known_rate(counts, stocks, year) for year in years) for counts in stocks}


def _best_known_rate(counts: Counts, stocks: Sequence[Counts], year: int) -> float:
    """Its own; or else the other stocks' in that year; or else its own in the nearest years; or else none."""
    own = _rate_in(counts, year)
    if not math.isnan(own):
        return own
    others = [rate for other in stocks if not math.isnan(rate := _rate_in(other, year))]
    if others:
        return float(np.median(others))
    rated = np.isfinite(counts.removed)
    return float(np.interp(year, counts.years[rated], counts.removed[rated])) if rated.any() else 0.0


def _rate_in(counts: Counts, year: int) -> float:
    index = year - counts.first_year
    return float(counts.removed[index]) if 0 <= index < len(counts.spawners) else math.nan
