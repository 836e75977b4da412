"""A stock's runs beside the spawners of the years that they came from. No brood table is needed to fit these."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment.outlook.counts import Counts
from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import FITTED_AGES

LEAST_COUNTED = 0.75  # of a run's parents, by the mean ages, for it to be fitted
_NEGLIGIBLE_AGE = 0.005
_COUNTS_FOR_A_GAP = 10


@dataclass(frozen=True)
class Runs:
    """The runs that can be fitted, in order."""

    years: Array
    fish: Array
    parents: Array  # (run, age): the spawners that many years earlier, for each of FITTED_AGES
    ages: Array  # the mean share at each age

    def expected(self, ages: Array, crowding: Array | float) -> Array:
        """Returns, for (..., run), the sum over ages of share x S exp(-crowding S): the run if ln alpha were 0."""
        surviving = self.parents * np.exp(-np.asarray(crowding)[..., None, None] * self.parents)
        return np.asarray(np.maximum(surviving @ ages[..., None], np.finfo(float).tiny)[..., 0])

    def linearised(self, ages: Array, crowding: float) -> tuple[Array, Array]:
        """Returns x and y such that y = ln alpha - beta x + deviation, for a beta near `crowding`.

        They are a brood's spawners and ln(R / S) if all the fish return at one age.
        """
        weights = ages * self.parents * np.exp(-crowding * self.parents)
        total = self.expected(ages, crowding)
        spawners = (weights * self.parents).sum(axis=1) / total
        return spawners, np.log(self.fish / total) - crowding * spawners


def runs_of(counts: Counts) -> Runs:
    """Returns the years that have a known run, and whose parents were mostly counted and are to be fitted."""
    ages = np.where(counts.mean_ages < _NEGLIGIBLE_AGE, 0, counts.mean_ages)
    ages = ages / ages.sum()
    is_chosen = np.array([counts.is_chosen_brood(year) for year in counts.years.tolist()], dtype=bool)
    is_counted = np.isfinite(counts.spawners) & counts.use & is_chosen
    counted_share = by_age_of_return(is_counted.astype(float), before=0.0) @ ages
    parents = parents_of(np.where(counts.use, counts.spawners, np.nan))

    run = counts.likely_run
    is_fitted = np.isfinite(run) & (counted_share >= LEAST_COUNTED) & (parents @ ages > 0) & (run > 0).any()
    # A run of nothing has no logarithm, but to leave it out would hide a collapse.
    least = np.min(run[run > 0], initial=np.inf) / 2
    return Runs(counts.years[is_fitted], np.maximum(run[is_fitted], least), parents[is_fitted], ages)


def parents_of(spawners: Array) -> Array:
    """Returns, for (year, age), the spawners that many years earlier.

    A missing count is the geometric mean of the ten before it, or of the first ten if there are none before it.
    """
    counted = np.flatnonzero(np.isfinite(spawners))
    if not len(counted):
        return np.zeros((len(spawners), len(FITTED_AGES)))
    logs = np.log(np.maximum(spawners[counted], 1))
    earliest = float(np.exp(logs[:_COUNTS_FOR_A_GAP].mean()))
    filled = spawners.copy()
    for gap in np.flatnonzero(np.isnan(spawners)):
        before = logs[counted < gap][-_COUNTS_FOR_A_GAP:]
        filled[gap] = np.exp(before.mean()) if len(before) else earliest
    return by_age_of_return(filled, before=earliest)


def by_age_of_return(values: Array, before: float) -> Array:
    """Returns, for (year, age), the value that many years earlier; `before` stands for the years before the first."""
    padded = np.pad(values, (FITTED_AGES[-1], 0), constant_values=before)
    return np.asarray(padded[FITTED_AGES[-1] + np.subtract.outer(np.arange(len(values)), FITTED_AGES)])
