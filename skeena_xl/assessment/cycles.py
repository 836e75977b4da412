"""Finds a cycle of strong and weak years that passes for a trend, or hides one."""

import contextlib
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from skeena_xl.assessment import NoAnswer, regression
from skeena_xl.assessment.decline import observed_change
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.risk import iucn_category

_PERIODS = range(2, 7)
_CHANCE = 0.004  # for each period, so that about 2% of series with no cycle seem to have one
_FEWEST_ALTERNATE_COUNTS = 4
_MATERIAL = 0.1  # in ln(1 + change)


class Cycle(NamedTuple):
    """A cycle's length, and the change in the series without it."""

    years: int
    change: float  # with the cycle taken out


def driving_cycle(spawners: Numbers, smoothing_years: int, change: float) -> Cycle | None:
    """The cycle, if there is a clear one and `change` would be materially different without it."""
    series = np.asarray(spawners, dtype=float)
    years = np.flatnonzero(~np.isnan(series))
    counts = series[years]
    series = series[years[0] : years[-1] + 1]
    if change <= -1 or np.ptp(counts) == 0:
        return None
    logs = np.log(np.maximum(counts, counts[counts > 0].min() / 2))
    chance, period, slope = min(_test_period(years, logs, period) for period in _PERIODS)
    has_gaps = len(counts) < len(series)
    if chance > _CHANCE or (smoothing_years % period == 0 and not has_gaps):
        return None
    without = float(np.expm1(slope * (len(series) - 1)))
    if not has_gaps:  # or else even a mean over one whole cycle is not level
        with contextlib.suppress(NoAnswer):
            without = observed_change(series, period)
    is_close = abs(np.log((1 + without) / (1 + change) + 1e-12)) < _MATERIAL
    if is_close and iucn_category(without) == iucn_category(change):
        return None
    return Cycle(period, without)


def strong_cycle(spawners: Array) -> int | None:
    """The years in a clear cycle whose strongest line has over ten times the fish of its weakest."""
    years = np.flatnonzero(spawners > 0)
    logs = np.log(spawners[years])
    if len(years) < 2 * _PERIODS[-1] or np.ptp(logs) == 0:
        return None
    chance, period, _ = min(_test_period(years, logs, period) for period in _PERIODS)
    lines = [logs[years % period == line].mean() for line in np.unique(years % period)]
    return period if chance <= _CHANCE and np.ptp(lines) > np.log(10) else None


def empty_years(counts: Mapping[int, float]) -> int | None:
    """Returns 0 for even years or 1 for odd, if there are fish in several of the others and never in those."""
    years = [year for year, fish in counts.items() if fish > 0]
    lines = {year % 2 for year in years}
    return 1 - lines.pop() if len(lines) == 1 and len(years) >= _FEWEST_ALTERNATE_COUNTS else None


def _test_period(years: Array, logs: Array, period: int) -> tuple[float, int, float]:
    """The P of an F test for a level of its own in each year of the cycle, and the slope that they then share."""
    from scipy.special import fdtrc

    lines = [years % period == line for line in np.unique(years % period)[1:]]
    try:
        plain = regression.fit(logs, years)
        cyclic = regression.fit(logs, years, *lines)
    except NoAnswer:
        return 1.0, period, 0.0
    plain_squares, cyclic_squares = (fit.residual_sd**2 * fit.degrees_of_freedom + 1e-12 for fit in (plain, cyclic))
    if not lines or cyclic_squares >= plain_squares:
        return 1.0, period, 0.0
    ratio = (plain_squares - cyclic_squares) / len(lines) / (cyclic_squares / cyclic.degrees_of_freedom)
    return float(fdtrc(len(lines), cyclic.degrees_of_freedom, ratio)), period, float(cyclic.coefficients[1])
