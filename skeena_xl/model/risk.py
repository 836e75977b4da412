"""Measures of risk and value, on arrays whose first axis is the year."""

import numpy as np

from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.inputs import GENERATION, STATUS_YEAR

DECLINE_CATEGORIES = ((0.8, "CR"), (0.5, "EN"), (0.3, "VU"))
NOT_LISTED = "Not listed"
_ROUNDING = 1e-9  # a fitted decline of exactly 50% may come out as 49.999...%


def low_generations(spawners: Array, threshold: float) -> Array:
    """Whether each run of five years, by its first year, is wholly under the threshold."""
    low = spawners < threshold
    starts = len(low) - GENERATION + 1
    throughout = low[:starts].copy()
    for lag in range(1, GENERATION):
        throughout &= low[lag : starts + lag]
    return throughout


def projected_change(spawners: Array) -> Array:
    """The fitted change over the first 15 five-year running means. A mean of zero gives -100%."""
    sums = sum(spawners[lag : STATUS_YEAR + lag] for lag in range(GENERATION))
    years = np.arange(STATUS_YEAR) - (STATUS_YEAR - 1) / 2
    logs = np.log(np.maximum(sums, 1e-300))
    slope = sum(weight * log for weight, log in zip(years / (years @ years), logs, strict=True))
    return np.where(np.all(sums, axis=0), np.expm1(np.minimum((STATUS_YEAR - 1) * slope, 700)), -1.0)


def declined(change: Numbers, by: float) -> Numbers:
    return change <= _ROUNDING - by


def iucn_category(change: float) -> str:
    """The category that a change over three generations marks: -0.5 is a 50% decline."""
    return next((name for limit, name in DECLINE_CATEGORIES if declined(change, limit)), NOT_LISTED)


def zone_limits(threshold: float, prp: Array, smsy: Array) -> Array:
    """The lower edges of the three upper zones. A zone whose edges cross is empty."""
    upper = np.maximum(np.nan_to_num(smsy, nan=np.inf), threshold)
    return np.stack([np.full(len(prp), threshold), np.clip(prp, threshold, upper), upper])


def discount_factors(years: int, rate: float) -> Array:
    """What a dollar landed in each year, from year 0, is worth today (section 2.3.4)."""
    return (1 + rate) ** -(np.arange(years) + 1.0)


def standard_error(probability: Numbers, trials: int) -> Numbers:
    """The Monte Carlo standard error of a share of the trials."""
    return np.sqrt(probability * (1 - probability) / trials)
