"""The rate of decline of an observed series (Cox-Rogers et al. 2010, section 3.3.2)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from skeena_xl.assessment import NoAnswer
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.inputs import GENERATION

FEWEST_COUNTS = 3
_ZEROS_FOR_A_COLLAPSE = 2  # one may be a weak year of a cycle, or a poor survey
_STEEPEST = 5.0  # in ln(count) a year


def observed_change(spawners: Numbers, smoothing_years: int = GENERATION) -> float:
    """The fitted change from the first count to the last, given one value a year: -0.5 is a halving.

    ln of the running means is regressed on year. A gap is never filled: a mean is of the counts
    that its years have, and is dated by those years. A zero is a count, and a series that ends in
    a generation of them has lost everything: -1.
    """
    series = np.asarray(spawners, dtype=float)
    counted = np.flatnonzero(~np.isnan(series))
    if len(counted) < FEWEST_COUNTS:
        raise NoAnswer(
            f"a decline needs at least {FEWEST_COUNTS} counts, and there are {len(counted)}", kind="too-few-counts"
        )
    span = counted[-1] - counted[0]
    if span < smoothing_years:
        raise NoAnswer(
            f"{span + 1} years are too few for {smoothing_years}-year running means", kind="too-short-to-smooth"
        )
    years, means = running_means(series, smoothing_years)
    if means.all():
        return float(np.expm1(_slope(years, np.log(means)) * span))
    if not means.any():
        raise NoAnswer("every count is zero", kind="all-counts-zero")
    if means[-1] == 0 and last_zeros(series) >= _ZEROS_FOR_A_COLLAPSE:
        return -1.0
    if means[0] == 0:
        raise NoAnswer("the first running mean is zero, and a change from nothing has no size", kind="starts-at-zero")
    if smoothing_years == 1:
        raise NoAnswer("a count is zero, which has no logarithm; smooth over more years", kind="zero-unsmoothed")
    return float(np.expm1(_slope_through_zeros(np.nanmean(years, axis=1), means) * span))


def running_means(series: Array, smoothing_years: int) -> tuple[Array, Array]:
    """Returns the years behind each running mean, and the means, from the first count to the last.

    The years are a row for each mean, with NaN for gaps.
    """
    counted = np.flatnonzero(~np.isnan(series))
    series = series[counted[0] : counted[-1] + 1]
    windows = sliding_window_view(series, smoothing_years)
    years = sliding_window_view(np.where(np.isnan(series), np.nan, np.arange(len(series))), smoothing_years)
    has_counts = ~np.isnan(windows).all(axis=1)
    return years[has_counts], np.nanmean(windows[has_counts], axis=1)


def last_zeros(spawners: Numbers) -> int:
    """Returns how many counts there have been since the last fish."""
    series = np.asarray(spawners, dtype=float)
    counts = series[~np.isnan(series)]
    return len(counts) - len(np.trim_zeros(counts, "b"))


def latest_years(counts: Array, years: int) -> slice:
    """The years that end at the last count: gaps after it say nothing, and must not use the window up."""
    end = int(np.flatnonzero(~np.isnan(counts)).max(initial=-1)) + 1
    return slice(max(end - years, 0), end)


def _slope_through_zeros(dates: Array, means: Array) -> float:
    """The exponential curve with the same total and mean date as the means: a Poisson regression."""
    from scipy.optimize import brentq
    from scipy.special import softmax

    def excess(slope: float) -> float:
        return float(softmax(slope * dates) @ dates - np.average(dates, weights=means))

    if excess(-_STEEPEST) * excess(_STEEPEST) >= 0:
        raise NoAnswer("only the first running mean has any fish, so no curve fits", kind="fish-only-at-first")
    return float(brentq(excess, -_STEEPEST, _STEEPEST))


def _slope(years: Numbers, logs: Numbers) -> float:
    """A mean of a steady decline belongs to a date that depends on the slope, so the two are solved together.

    Without gaps every date moves alike, and this is the report's plain regression.
    """
    centres = np.nanmean(years, axis=1)
    slope = float(np.polyfit(centres, logs, 1)[0])
    for _ in range(100):
        if abs(slope) < 1e-9:
            break
        dates = centres + np.log(np.nanmean(np.exp(slope * (years - centres[:, None])), axis=1)) / slope
        previous = slope
        slope = float(np.polyfit(dates, logs, 1)[0])
        if abs(slope - previous) < 1e-14:
            break
    return slope
