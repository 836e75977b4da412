"""Run timing: the share of a run that passes in each week."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from skeena_xl.model.arrays import Array, Numbers, column
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.draws import Draws
from skeena_xl.model.inputs import Model


def weekly_shares(positions: Iterable[float], peak: Numbers, sd: Numbers) -> Array:
    """The normal density at whole weeks, scaled to sum to 1 over all weeks, listed or not.

    `positions` and `peak` count weeks on one scale. The result has weeks as its first axis.
    """
    peak, sd = np.broadcast_arrays(np.asarray(peak, dtype=float), np.asarray(sd, dtype=float))
    weeks = np.array(list(positions), dtype=float).reshape(-1, *[1] * peak.ndim)
    return _density(weeks, peak, sd) / _sum_over_all_weeks(peak, sd)


def _density(weeks: Numbers, peak: Array, sd: Array) -> Array:
    return np.exp(-0.5 * ((weeks - peak) / sd) ** 2)


def _sum_over_all_weeks(peak: Array, sd: Array) -> Array:
    # From an SD of 1.25 weeks up, the sum equals the integral to 13 digits; below, 10 weeks reach as far.
    total = np.array(sd * np.sqrt(2 * np.pi))
    narrow = sd < 1.25
    centre = peak[narrow] - np.round(peak[narrow])
    total[narrow] = _density(np.arange(-10, 11)[:, None], centre, sd[narrow]).T.copy().sum(axis=1)
    return total


def timing_shares(model: Model, offset: float, positions: tuple[float, ...], draws: Draws) -> Array:
    """Each run's share in each of the weeks, for (week, lake, trial): its long-run mean, if timing varies by year."""
    lakes = model.lakes
    blur = np.zeros(1)  # the SD of the yearly shifts, which widen the long-run curve
    if model.timing_varies_by_year:
        blur = column(math.hypot(model.biology.yearly_timing, lake.yearly_timing) for lake in lakes)
    timings = tuple((lake.key, lake.peak, lake.timing_sd, lake.timing_curve) for lake in lakes)
    recipe = positions, offset, timings, blur.tolist()
    return draws.remembered("timing shares", recipe, lambda: _shares(model, offset, positions, draws, 0.0, blur))


def yearly_shares(model: Model, offset: float, positions: tuple[float, ...], draws: Draws) -> Callable[[int], Array]:
    """Returns a function that gives one year's shares, as `timing_shares` does the mean.

    They are worked out as they are needed, being too many to hold.
    """
    if not model.timing_varies_by_year:
        shares = timing_shares(model, offset, positions, draws)
        return lambda year: shares
    years = model.horizon + 1
    common = draws.yearly("common timing", [("", _shift(model.biology.yearly_timing))], years, redraw=True)
    own = draws.by_lake("yearly timing", model.lakes, lambda lake: _shift(lake.yearly_timing), years, redraw=True)
    return lambda year: _shares(model, offset, positions, draws, common[year] + own[year], 0.0)


def _shift(sd: float) -> Uncertain:
    return Uncertain(0.0, "normal", sd, -math.inf)


def _shares(
    model: Model, offset: float, positions: tuple[float, ...], draws: Draws, shift: Numbers, blur: Numbers
) -> Array:
    lakes = model.lakes
    peak = draws.by_lake("peak week", lakes, lambda lake: lake.peak)[0] + shift
    sd = np.hypot(draws.by_lake("timing sd", lakes, lambda lake: lake.timing_sd)[0], blur)
    shares = weekly_shares(positions, peak + offset, sd)
    for index, lake in enumerate(lakes):
        if lake.timing_curve:  # it moves as the peak varies, and needs no offset
            curve = np.pad(lake.timing_curve, 1)
            delay = peak[index] - lake.peak.value
            curve_weeks = np.arange(len(curve)) - 1  # the padding is a week before week 54
            shares[:, index] = np.interp(np.subtract.outer(positions, delay), curve_weeks, curve)
    return shares
