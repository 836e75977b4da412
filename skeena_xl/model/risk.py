"""Measures of risk and value, on arrays whose first axis is the year."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.inputs import GENERATION, STATUS_YEAR

DECLINE_CATEGORIES = ((0.8, "CR"), (0.5, "EN"), (0.3, "VU"))
NOT_LISTED = "Not listed"
_ROUNDING = 1e-9  # a fitted decline of exactly 50% may come out as 49.999...%


class Zone(IntEnum):
    """Where a lake's spawners stand among the threshold, the PRP and Smsy."""

    LOWEST = 0
    TO_PRP = 1
    TO_SMSY = 2
    ABOVE_SMSY = 3


class ZoneEdges(NamedTuple):
    """For each lake, the lower edges of the three upper zones."""

    threshold: Array
    prp: Array
    smsy: Array

    def zone_of(self, spawners: Array) -> Array:
        """Returns the `Zone` of the spawners, for (lake, trial)."""
        return np.asarray((spawners >= np.array(self)[..., None]).sum(axis=0, dtype=np.int8))


def worst_generation(spawners: Array) -> Array:
    """The most spawners in any year of the worst five running. Under the threshold, that is quasi-extinction."""
    worst = np.full(spawners.shape[1:], np.inf)
    for first in range(len(spawners) - GENERATION + 1):  # a generation at a time stays in the processor's cache
        np.minimum(worst, spawners[first : first + GENERATION].max(axis=0), out=worst)
    return worst


def projected_change(spawners: Array) -> Array:
    """The fitted change over the first 15 five-year running means. A mean of zero gives -100%."""
    sums = sum(spawners[lag : STATUS_YEAR + lag] for lag in range(GENERATION))
    years = np.arange(STATUS_YEAR) - (STATUS_YEAR - 1) / 2
    logs = np.log(np.maximum(sums, 1e-300))
    slope = sum(weight * log for weight, log in zip(years / (years @ years), logs, strict=True))
    log_change = np.minimum((STATUS_YEAR - 1) * slope, 700)  # any more would overflow
    return np.where(np.all(sums, axis=0), np.expm1(log_change), -1.0)


def share_left(decline: float) -> float:
    """Returns the share of its start under which a stock has had this decline."""
    return 1 - decline + _ROUNDING


def declined(change: Numbers, by: float) -> Numbers:
    """Tells whether a change is a decline of at least `by`."""
    return 1 + change < share_left(by)


def iucn_category(change: float) -> str:
    """The category that a change over three generations marks: -0.5 is a 50% decline."""
    return next((name for limit, name in DECLINE_CATEGORIES if declined(change, limit)), NOT_LISTED)


def zone_edges(threshold: float, prp: Array, smsy: Array) -> ZoneEdges:
    """Returns the edges of each lake's zones. A zone whose edges cross is empty."""
    upper = np.maximum(np.nan_to_num(smsy, nan=np.inf), threshold)
    return ZoneEdges(np.full(len(prp), threshold), np.clip(prp, threshold, upper), upper)


def median_wait(years: Array) -> Array:
    """Returns the median over the last axis, in which infinity is never; NaN if most never get there."""
    median = np.quantile(years, 0.5, axis=-1, method="lower").astype(float)
    return np.where(np.isinf(median), np.nan, median)


def discount_factors(years: int, rate: float) -> Array:
    """What a dollar landed in each year, from year 0, is worth today (section 2.3.4)."""
    return (1 + rate) ** -(np.arange(years) + 1.0)


def standard_error(probability: Numbers, trials: int) -> Numbers:
    """The Monte Carlo standard error of a share of the trials."""
    return np.sqrt(probability * (1 - probability) / trials)
