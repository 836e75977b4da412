"""The Wild Salmon Policy's rapid status: one rule, for observed counts and projected trials alike.

A year's status uses no later count. A gap (NaN) is never filled. A zero is a real count, which has no logarithm,
so it stands as one fish, or as half the smallest count to date if that is less.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.model.arrays import Array, Numbers

STATUSES = ("Red", "Amber", "Green", "Data deficient")
RED, AMBER, GREEN, DATA_DEFICIENT = range(len(STATUSES))
UPPER_SHARE_OF_SMSY = 0.8  # the usual upper benchmark; the usual lower one is Sgen
FEW_FISH = 1500
_MANY_FISH = 10_000
_MARGIN = 1.1  # on the upper benchmark
_LOW_TREND = 0.79
_HIGH_TREND = 2.33
_STEEP_CHANGE = -0.7
_TREND_COUNTS = 15
_DIGITS = 9  # of a metric, so that counts exactly on a threshold are not put under it by rounding error


@dataclass(frozen=True)
class Status:
    """One year's status, and the metrics behind it. A metric that the counts cannot give is NaN."""

    year: int
    generation_mean: float
    long_term_trend: float  # 1 is the long-term mean
    change: float  # over three generations; -0.7 is a 70% decline
    status: str
    decided_by: str


@dataclass(frozen=True)
class _Metrics:
    mean: Array
    trend: Array
    change: Array


def rapid_status(
    years: Numbers,
    spawners: Numbers,
    generation: int,
    absolute: bool,
    lower: float | None,
    upper: float | None,
    trend_spawners: Numbers = None,
) -> list[Status]:
    """Returns a status for each of `years`, in their order. A year that is not listed is a gap.

    `trend_spawners`, such as a count of index streams, serves for the long-term trend and the change.
    """
    years = np.asarray(years, dtype=int)
    if len(set(years)) < len(years):
        raise NoAnswer("a year is given twice", kind="year-given-twice")
    if not len(years):
        return []
    places = years - years.min()
    counts = np.full((2, places.max() + 1), np.nan)
    counts[0, places] = spawners
    counts[1, places] = spawners if trend_spawners is None else trend_spawners
    metrics = _metrics(counts[0], counts[1], generation)
    codes, tests, reasons = _decide(metrics, absolute, lower, upper)
    return [
        Status(
            int(year),
            float(metrics.mean[place]),
            float(metrics.trend[place]),
            float(metrics.change[place]),
            status=STATUSES[codes[place]],
            decided_by=reasons[tests[place]],
        )
        for year, place in zip(years, places, strict=True)
    ]


def status_codes(spawners: Array, generation: int, absolute: bool, lower: Numbers, upper: Numbers) -> Array:
    """Returns indices into `STATUSES`, for spawners by (year, trial) with a row for every year.

    A benchmark may be one for each trial.
    """
    spawners = np.asarray(spawners, dtype=float)
    return _decide(_metrics(spawners, spawners, generation), absolute, lower, upper)[0]


def breaches_limit(statuses: Iterable[Status | str]) -> bool | None:
    """Whether a group of units is below its limit reference point, as it is when any is Red.

    None if no unit has a status.
    """
    words = {unit.status if isinstance(unit, Status) else unit for unit in statuses}
    if unknown := words - set(STATUSES):
        raise ValueError(f"{unknown.pop()!r} is not one of {STATUSES}")
    if words <= {STATUSES[DATA_DEFICIENT]}:
        return None
    return STATUSES[RED] in words


def _decide(metrics: _Metrics, absolute: bool, lower: Numbers, upper: Numbers) -> tuple[Array, Array, list[str]]:
    """The status, the index of the first test that applies, and each test in words."""
    mean = metrics.mean
    trend = metrics.trend
    change = metrics.change
    # A benchmark of None becomes NaN, which fails any test.
    lower = np.asarray(lower, dtype=float)
    upper = np.asarray(upper, dtype=float)
    has_lower = np.isfinite(lower)
    small = (mean < _MANY_FISH) & absolute
    ample = np.round(_MARGIN * upper, _DIGITS)
    tests = [
        (np.isnan(mean), DATA_DEFICIENT, "No full generation of counts"),
        (mean == 0, RED, "No spawners for a generation"),
        ((mean < FEW_FISH) & absolute, RED, "Under 1,500 spawners"),
        (mean < lower, RED, "Under the lower benchmark"),
        (has_lower & np.isnan(upper), AMBER, "Over the lower benchmark, with no upper one"),
        (has_lower & (mean < ample), AMBER, "Between the lower benchmark and 1.1 x the upper"),
        (has_lower & small, AMBER, "Over the upper benchmark, but under 10,000 spawners"),
        (has_lower, GREEN, "At least 1.1 x the upper benchmark"),
        (trend < _LOW_TREND, RED, "Under 79% of the long-term mean"),
        ((change < _STEEP_CHANGE) & ~small, RED, "Down over 70% in three generations"),
        (np.isnan(trend), DATA_DEFICIENT, "No lower benchmark, and too few counts for a long-term trend"),
        (trend < _HIGH_TREND, AMBER, "Between 79% and 233% of the long-term mean"),
        (small, AMBER, "Well over the long-term mean, but under 10,000 spawners"),
        (mean < ample, AMBER, "Well over the long-term mean, but under 1.1 x the upper benchmark"),
        (np.True_, GREEN, "At least 233% of the long-term mean"),
    ]
    applies, codes, reasons = zip(*tests, strict=True)
    first = np.select(applies, list(np.arange(len(tests), dtype=np.int8)))
    return np.array(codes, dtype=np.int8)[first], first, list(reasons)


def _metrics(spawners: Array, for_trends: Array, generation: int) -> _Metrics:
    logs = _logarithms(spawners)
    mean = np.exp(_running_mean(logs, generation))
    mean[(_running_sum(spawners > 0, generation) == 0) & np.isfinite(mean)] = 0
    if for_trends is not spawners:
        logs = _logarithms(for_trends)
    smoothed = _running_mean(logs, generation)
    counts = np.isfinite(logs).cumsum(axis=0)
    trend = np.exp(smoothed - np.nancumsum(logs, axis=0) / np.where(counts >= _TREND_COUNTS, counts, np.nan))
    change = _change(smoothed, 3 * generation)
    return _Metrics(np.round(mean, _DIGITS), np.round(trend, _DIGITS), np.round(change, _DIGITS))


def _logarithms(spawners: Array) -> Array:
    if np.any(spawners < 0):
        raise NoAnswer("a count is below zero", kind="count-below-zero")
    smallest = np.minimum.accumulate(np.where(spawners > 0, spawners, np.inf), axis=0)
    return np.log(np.where(spawners == 0, np.clip(smallest / 2, np.finfo(float).tiny, 1), spawners))


def _running_sum(values: Array, years: int) -> Array:
    """Of each year and those before it. Adding the years in turn keeps the digits that a cumulative sum loses."""
    sums = values.astype(float)
    for back in range(1, min(years, len(values))):
        sums[back:] += values[:-back]
    return sums


def _running_mean(logs: Array, years: int) -> Array:
    """NaN unless every one of the years has a count."""
    means = _running_sum(logs, years) / years
    means[: years - 1] = np.nan
    return means


def _change(logs: Array, years: int) -> Array:
    """Over that many years, along a line through ln of the generation means. It needs two thirds of them."""
    known = np.isfinite(logs)
    x = np.arange(len(logs)).reshape(-1, *[1] * (logs.ndim - 1)) * known
    y = np.where(known, logs, 0)
    count, sum_x, sum_y, sum_xx, sum_xy = (_running_sum(term, years) for term in (known, x, y, x * x, x * y))
    enough = (3 * count >= 2 * years) & (np.maximum.accumulate(known, axis=0).cumsum(axis=0) >= years)
    slope = (count * sum_xy - sum_x * sum_y) / np.where(enough, count * sum_xx - sum_x**2, np.nan)
    with np.errstate(over="ignore"):  # a rise from next to nothing
        return np.asarray(np.expm1(slope * (years - 1)))
