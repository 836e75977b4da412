"""The rate of decline of an observed series (Cox-Rogers et al. 2010, section 3.3.2)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from skeena_xl.assessment import NoAnswer
from skeena_xl.model.arrays import Numbers
from skeena_xl.model.inputs import GENERATION

FEWEST_COUNTS = 3


def observed_change(spawners: Numbers, smoothing_years: int = GENERATION) -> float:
    """The fitted change from the first count to the last, given one value a year: -0.5 is a halving.

    ln of the running means is regressed on year. A gap is never filled: a mean is of the counts
    that its years have, and is dated by those years. A zero is a count, but a mean of zero has no
    logarithm and so gives no answer.
    """
    series = np.asarray(spawners, dtype=float)
    counted = np.flatnonzero(~np.isnan(series))
    if len(counted) < FEWEST_COUNTS:
        raise NoAnswer(f"a decline needs at least {FEWEST_COUNTS} counts, and there are {len(counted)}")
    series = series[counted[0] : counted[-1] + 1]
    if len(series) <= smoothing_years:
        raise NoAnswer(f"{len(series)} years are too few for {smoothing_years}-year running means")
    windows = sliding_window_view(series, smoothing_years)
    years = sliding_window_view(np.where(np.isnan(series), np.nan, np.arange(len(series))), smoothing_years)
    has_counts = ~np.isnan(windows).all(axis=1)
    means, years = np.nanmean(windows[has_counts], axis=1), years[has_counts]
    if not (means > 0).all():
        raise NoAnswer(f"a {smoothing_years}-year mean is zero, which has no logarithm; smooth over more years")
    return float(np.expm1(_slope(years, np.log(means)) * (len(series) - 1)))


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
        slope, previous = float(np.polyfit(dates, logs, 1)[0]), slope
        if abs(slope - previous) < 1e-14:
            break
    return slope
