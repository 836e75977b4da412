"""Rolling hindcasts: refit on what was known in some past year, project, and score against what was then counted."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from skeena_xl.assessment.outlook.counts import FARTHEST_RATE, Counts
from skeena_xl.assessment.outlook.projecting import as_biology, as_lake
from skeena_xl.assessment.outlook.starting import Start, naive_forecast, start_from
from skeena_xl.model.arrays import Array
from skeena_xl.model.distributions import Uncertain, standard_scores
from skeena_xl.model.draws import Draws, block_count
from skeena_xl.model.fitted_model import FittedModel
from skeena_xl.model.inputs import FISHERIES, Benchmarks, Fishing, Prices, Sampling
from skeena_xl.model.projection import project
from skeena_xl.model.reference import reference_points

HORIZON = 15  # years
COUNTING_ERROR = 0.4  # the SD of a count's log, as a share of the stock's residual SD
OUTLOOK, NAIVE = "outlook", "naive"
_TRIALS, _FEWEST_FISH = 1000, 1.0
_NORMAL, _PERCENTS = NormalDist(), (10, 50, 90)


@dataclass(frozen=True)
class Scored:
    """One forecast of one count. Error and CRPS are of ln spawners."""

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
        return self.p10 <= self.observed <= self.p90

    @property
    def error(self) -> float:
        """Positive where the forecast was too high."""
        return math.log(self.median / self.observed)


def usual_origins(last_year: int) -> list[int]:
    """Four, five years apart, of which the latest still has about ten years to be judged on."""
    latest = (last_year - 9) // 5 * 5
    return [latest - 5 * back for back in (3, 2, 1, 0)]


def hindcast(stocks: Sequence[Counts], origin: int, seed: int) -> Iterator[Scored]:
    """Of later years it is told only the exploitation, since it is the biology that is on trial."""
    known = {counts.name: counts.up_to(origin) for counts in stocks if counts.first_year <= origin}
    start = start_from(list(known.values()), origin)
    if start is None:
        return
    fitted = [counts for counts in stocks if counts.name in start.stocks]
    logs = _projected_counts(start, fitted, Sampling(_TRIALS, seed, deterministic=False))
    for index, counts in enumerate(fitted):
        mean, sd = naive_forecast(known[counts.name])
        naive = [math.exp(mean + sd * _NORMAL.inv_cdf(percent / 100)) for percent in _PERCENTS]
        for year, count in counts.counted().items():
            if 0 < year - origin <= HORIZON and can_be_scored(counts, year):
                observed = max(count, _FEWEST_FISH)
                trials, truth = np.sort(logs[year - origin - 1, index]), math.log(observed)
                low, middle, high = np.exp(np.percentile(trials, _PERCENTS)).tolist()
                yield Scored(
                    OUTLOOK, counts.name, origin, year, observed, low, middle, high, sample_crps(trials, truth)
                )
                yield Scored(
                    NAIVE,
                    counts.name,
                    origin,
                    year,
                    observed,
                    naive[0],
                    naive[1],
                    naive[2],
                    normal_crps(mean, sd, truth),
                )


def can_be_scored(counts: Counts, year: int) -> bool:
    """Without the exploitation of about that time, a miss would say nothing of the biology."""
    rated = counts.years[np.isfinite(counts.exploitation)]
    has_collapsed = counts.spawners[year - counts.first_year] == 0 and len(rated) > 0  # and so shows no rate
    return bool(has_collapsed or (np.abs(rated - year) <= FARTHEST_RATE).any()) and not counts.is_off_year(year)


def sample_crps(ordered: Array, truth: float) -> float:
    """The continuous ranked probability score of sorted draws: E|X - y| - E|X - X'| / 2."""
    count = len(ordered)
    return float(np.abs(ordered - truth).mean() - (2 * np.arange(count) - count + 1) @ ordered / count**2)


def normal_crps(mean: float, sd: float, truth: float) -> float:
    if not sd:
        return abs(truth - mean)
    score = (truth - mean) / sd
    return sd * (score * (2 * _NORMAL.cdf(score) - 1) + 2 * _NORMAL.pdf(score) - 1 / math.sqrt(math.pi))


def _projected_counts(start: Start, stocks: Sequence[Counts], sampling: Sampling) -> Array:
    """ln of the counts, for (year, stock, trial). One fishery with a rate of 1 takes each stock's own exploitation."""
    lakes = tuple(
        as_lake(
            counts.name,
            counts.name,
            start.stocks[counts.name],
            vulnerability=_exploitation(counts, stocks, start.first_year),
        )
        for counts in stocks
    )
    plan, no_prices = Fishing(alaska=Uncertain(1.0)), Prices((0.0,) * len(FISHERIES), 0.0)
    model = FittedModel(lakes, as_biology(start.noise), plan, Benchmarks(0, 0, True), sampling, no_prices, HORIZON)
    points, blocks = reference_points(model), []
    for draws in (Draws(sampling, block) for block in range(block_count(sampling.trials))):
        spawners = project(model, points, draws).spawners[:HORIZON]
        errors = [standard_scores("normal").take(draws.ranks("counting error", each.name, HORIZON)) for each in stocks]
        sds = np.array([[COUNTING_ERROR * start.stocks[each.name].scale] for each in stocks])
        blocks.append(np.log(np.maximum(spawners, _FEWEST_FISH)) + sds * np.stack(errors, axis=1))
    return np.concatenate(blocks, axis=-1)


def _exploitation(counts: Counts, stocks: Sequence[Counts], first_year: int) -> tuple[float, ...]:
    """Where its own is not known: the other stocks' in that year, or else its own in the nearest years, or none."""
    rated, rates = np.isfinite(counts.exploitation), []
    for year in range(first_year, first_year + HORIZON):
        own = _rate_in(counts, year)
        others = [rate for each in stocks if not math.isnan(rate := _rate_in(each, year))] if math.isnan(own) else [own]
        nearest = np.interp(year, counts.years[rated], counts.exploitation[rated]) if rated.any() else 0.0
        rates.append(float(np.median(others) if others else nearest))
    return tuple(rates)


def _rate_in(counts: Counts, year: int) -> float:
    index = year - counts.first_year
    return float(counts.exploitation[index]) if 0 <= index < len(counts.spawners) else math.nan
