"""A LOWESS trend (Cleveland 1979). statsmodels has one, but takes longer to import than a whole run."""

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.regression import logarithm
from skeena_xl.model.arrays import Array, Numbers

FEWEST_POINTS = 5
_ROBUST_PASSES = 3


def lowess(x: Numbers, y: Numbers, span: float = 0.5) -> Array:
    """The trend at each point, from the nearest `span` of the points. A gap stays a gap."""
    x = np.asarray(x, dtype=float)
    y = np.asarray(y, dtype=float)
    used = np.isfinite(x + y)
    trend = np.full(len(y), np.nan)
    x = x[used]
    y = y[used]
    if len(np.unique(x)) < FEWEST_POINTS:
        raise NoAnswer(
            f"too few points: a trend needs at least {FEWEST_POINTS}, and {len(np.unique(x))} can be used",
            kind="too-few-for-trend",
        )
    offsets = x[None, :] - x[:, None]
    neighbours = max(int(span * len(x) + 1e-9), 4)
    reach = np.sort(np.abs(offsets), axis=1)[:, neighbours - 1]
    nearness = np.clip(1 - np.abs(offsets / np.maximum(reach, 1e-12)[:, None]) ** 3, 0, 1) ** 3
    fitted = _local_lines(offsets, y, nearness, y)
    for _ in range(_ROBUST_PASSES):
        scale = 6 * np.median(np.abs(y - fitted))
        if scale < 1e-9 * np.abs(y).mean() or scale == 0:
            break
        robustness = np.clip(1 - ((y - fitted) / scale) ** 2, 0, 1) ** 2
        fitted = _local_lines(offsets, y, nearness * robustness, fitted)
    trend[used] = fitted
    return trend


def count_trend(years: Numbers, counts: Numbers, span: float = 0.5) -> Array:
    """Returns the trend of counts on a log scale, as the report draws it, so a zero is left out as a gap is."""
    return np.exp(lowess(years, logarithm(counts), span))


def _local_lines(offsets: Array, y: Array, weights: Array, otherwise: Array) -> Array:
    """Each point's value on its own weighted line, or `otherwise` where no point has any weight."""
    total = weights.sum(axis=1)
    weights = weights / np.maximum(total, 1e-300)[:, None]
    centre = (weights * offsets).sum(axis=1)
    centred = offsets - centre[:, None]
    spread = (weights * centred**2).sum(axis=1)
    slope = (weights * centred) @ y / np.where(spread > 1e-12, spread, np.inf)
    return np.where(total > 0, weights @ y - slope * centre, otherwise)
