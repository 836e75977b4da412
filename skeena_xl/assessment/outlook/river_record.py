"""How each figure that the outlook headlines would have fared on this river, from earlier data alone."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.by_age import percentiles, percentiles_of_sum
from skeena_xl.assessment.outlook.future import statuses_ahead
from skeena_xl.assessment.outlook.next_return import next_return
from skeena_xl.assessment.outlook.projecting import at_recent_rates, project_at
from skeena_xl.assessment.outlook.starting import FEWEST_COUNTS, Start, naive_of, start_from
from skeena_xl.assessment.outlook.stock import Stock
from skeena_xl.assessment.outlook.track_record import FEWEST_FISH, TRIALS, Scored, scored_spawners
from skeena_xl.assessment.status import RED, STATUSES
from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import STOCKS_CORRELATION, LogNormal
from skeena_xl.model.inputs import Sampling
from skeena_xl.model.simulation import Progress

RETURN_YEARS = 15  # the last returns, each of which is forecast from the year before
FEWEST_TO_JUDGE = 5
WILD_TOTAL = "Wild total"

# Past these, a record is poor.
_MOST_BIAS = math.log(1.3)
_LEAST_HELD = 0.65  # of 80% intervals
_MOST_AGAINST_NAIVE = 1.1
_MOST_MISSTATED = 0.15  # the mean chance of Red that was stated, against the share that came true
_COIN_TOSS = 0.25  # the Brier score of always saying a half


@dataclass(frozen=True)
class PastReturn:
    """One forecast of the next year's return, beside what came."""

    stock: str
    year: int
    observed: float
    p10: float
    median: float
    p90: float
    naive: float  # the geometric mean of the ten returns before


@dataclass(frozen=True)
class PastChance:
    """One chance of being Red in three generations, at the exploitation of the time, beside what came."""

    stock: str
    origin: int
    year: int
    chance: float
    was_red: bool


@dataclass(frozen=True)
class Skill:
    """How some forecasts of fish fared. Errors are of logarithms, and a positive bias is too high."""

    forecasts: int
    held: float  # the share that fell in the 80% interval
    bias: float
    error: float
    naive_error: float

    @property
    def is_biased(self) -> bool:
        """Whether the forecasts ran well over or under."""
        return abs(self.bias) > _MOST_BIAS

    @property
    def is_overconfident(self) -> bool:
        """Whether the intervals held far too seldom."""
        return self.held < _LEAST_HELD

    @property
    def loses_to_naive(self) -> bool:
        """Whether a ten-year mean did clearly better."""
        return self.error > _MOST_AGAINST_NAIVE * self.naive_error

    @property
    def is_poor(self) -> bool:
        """Whether it has any of those faults."""
        return self.is_biased or self.is_overconfident or self.loses_to_naive


@dataclass(frozen=True)
class ChanceSkill:
    """How some chances of Red fared."""

    forecasts: int
    stated: float  # the mean chance
    happened: float
    brier: float

    @property
    def is_misstated(self) -> bool:
        """Whether Red came true far more or less often than was said."""
        return abs(self.happened - self.stated) > _MOST_MISSTATED

    @property
    def is_poor(self) -> bool:
        """Whether the chances were misstated, or did worse than tossing a coin."""
        return self.is_misstated or self.brier > _COIN_TOSS


@dataclass(frozen=True)
class RiverRecord:
    """Every past forecast, beside what came."""

    returns: Sequence[PastReturn] = ()
    totals: Sequence[PastReturn] = ()  # of the wild stocks that had both a forecast and a known run
    spawners: Sequence[Scored] = ()
    chances: Sequence[PastChance] = ()


def river_record(
    stocks: Sequence[Stock], last_year: int, origins: Sequence[int], recent_years: int, seed: int, progress: Progress
) -> RiverRecord:
    """Tests the next year's return from each recent year, and the projection from each of `origins`."""
    spawners: list[Scored] = []
    chances: list[PastChance] = []
    for done, origin in enumerate(origins):
        progress("hindcasts", done, len(origins))
        known = {stock.name: stock.up_to(origin) for stock in stocks if stock.counts.first_year <= origin}
        start = start_from([stock.counts for stock in known.values()], origin)
        if start and start.stocks:
            spawners += scored_spawners(start, [stock.counts for stock in stocks], seed)
            chances += _past_chances(start, known, stocks, recent_years, seed)

    returns: list[PastReturn] = []
    totals: list[PastReturn] = []
    for done, year in enumerate(range(last_year - RETURN_YEARS + 1, last_year + 1)):
        progress("past returns", done, RETURN_YEARS)
        by_stock, total = _past_returns(stocks, year)
        returns += by_stock
        totals += total
    return RiverRecord(returns, totals, spawners, chances)


def skill_of_returns(past: Sequence[PastReturn]) -> Skill:
    """Sums up some forecasts of the next year's return. The errors are mean absolute ones."""
    errors = [_ln_ratio(forecast.median, forecast.observed) for forecast in past]
    return Skill(
        forecasts=len(past),
        held=fmean(forecast.p10 <= forecast.observed <= forecast.p90 for forecast in past),
        bias=fmean(errors),
        error=fmean(map(abs, errors)),
        naive_error=fmean(abs(_ln_ratio(forecast.naive, forecast.observed)) for forecast in past),
    )


def skill_of_scores(own: Sequence[Scored], naive: Sequence[Scored]) -> Skill:
    """Sums up some projections, and the naive forecasts of the same counts. The errors are the mean CRPS."""
    return Skill(
        forecasts=len(own),
        held=fmean(score.is_covered for score in own),
        bias=fmean(score.error for score in own),
        error=fmean(score.crps for score in own),
        naive_error=fmean(score.crps for score in naive),
    )


def skill_of_chances(past: Sequence[PastChance]) -> ChanceSkill:
    """Sums up some chances of Red."""
    return ChanceSkill(
        forecasts=len(past),
        stated=fmean(forecast.chance for forecast in past),
        happened=fmean(forecast.was_red for forecast in past),
        brier=fmean((forecast.chance - forecast.was_red) ** 2 for forecast in past),
    )


def _ln_ratio(forecast: float, observed: float) -> float:
    return math.log(max(forecast, FEWEST_FISH) / max(observed, FEWEST_FISH))


def _past_returns(stocks: Sequence[Stock], year: int) -> tuple[list[PastReturn], list[PastReturn]]:
    """The forecasts of one year's returns by stock, and of their wild total if there is one."""
    by_stock: list[PastReturn] = []
    wild: list[tuple[LogNormal, PastReturn]] = []
    for stock in stocks:
        observed = stock.counts.known_run[stock.counts.years == year]
        known = stock.counts.up_to(year - 1)
        is_testable = np.isfinite(observed).any() and not stock.counts.is_off_year(year)
        if not is_testable or np.sum(known.known_run > 0) < FEWEST_COUNTS:
            continue
        with suppress(NoAnswer):
            forecast = next_return(known, year).total
            naive, _ = naive_of(known.known_run)
            by_stock.append(_past_return(stock.name, year, observed[0], percentiles(forecast), math.exp(naive)))
            if stock.is_counted_wild:
                wild.append((forecast, by_stock[-1]))
    if not wild:
        return by_stock, []
    forecasts, parts = zip(*wild, strict=True)
    total = percentiles_of_sum(forecasts, STOCKS_CORRELATION)
    all_observed = sum(part.observed for part in parts)
    return by_stock, [_past_return(WILD_TOTAL, year, all_observed, total, sum(part.naive for part in parts))]


def _past_return(name: str, year: int, observed: float, forecast: Array, naive: float) -> PastReturn:
    low, median, high = forecast.tolist()
    return PastReturn(name, year, float(observed), low, median, high, naive)


def _past_chances(
    start: Start, known: dict[str, Stock], stocks: Sequence[Stock], recent_years: int, seed: int
) -> Iterator[PastChance]:
    """Both the chance and what came are judged against the benchmarks that the stock had then."""
    origin = start.first_year - 1
    projected = [known[name] for name in start.stocks]
    rates = at_recent_rates([stock.counts for stock in projected], recent_years)
    years = max(3 * stock.generation for stock in projected)
    paths = project_at(start.stocks, start.noise, rates, Sampling(TRIALS, seed, deterministic=False), years)
    today = {stock.name: stock for stock in stocks}
    for index, then in enumerate(projected):
        year = origin + 3 * then.generation
        if year > today[then.name].counts.years[-1]:
            continue
        statuses = {status.year: status.status for status in today[then.name].statuses_under(then.benchmarks)}
        # A two-year stock's status is that of its next run.
        came = statuses.get(year + then.counts.is_off_year(year), STATUSES[-1])
        if came != STATUSES[-1]:
            codes = statuses_ahead(then, origin, paths.spawners[:, index])
            yield PastChance(then.name, origin, year, float(np.mean(codes[year - origin - 1] == RED)), came == "Red")
