"""A distribution held as values with weights, which serves for grids and for their products."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from skeena_xl.model.arrays import Array, Numbers

PERCENTILES = (10, 25, 50, 75, 90)
GRID_POINTS = 200


@dataclass(frozen=True)
class Distribution:
    """Values, each with a weight in proportion to its chance."""

    values: Array
    weights: Array

    @classmethod
    def uniform(cls, low: float, high: float) -> "Distribution":
        """Returns equally likely values spread evenly from `low` to `high`."""
        return cls(low + (high - low) * _midpoints(), np.ones(GRID_POINTS))

    @classmethod
    def lognormal(cls, median: float, log_sd: float) -> "Distribution":
        """Returns equally likely values whose logarithms are normal."""
        scores = np.array([NormalDist().inv_cdf(probability) for probability in _midpoints()])
        return cls(median * np.exp(log_sd * scores), np.ones(GRID_POINTS))

    def percentiles(self, percents: Numbers = PERCENTILES) -> Array:
        """Returns its percentiles. Values that are NaN are left out; if they all are, so is each percentile."""
        defined = np.isfinite(self.values) & (self.weights > 0)
        if not defined.any():
            return np.full(np.shape(percents), np.nan)
        values, which = np.unique(self.values[defined], return_inverse=True)
        weights = np.bincount(which, self.weights[defined])
        chance_below = (weights.cumsum() - weights / 2) / weights.sum()
        return np.asarray(np.interp(np.asarray(percents) / 100, chance_below, values))

    @property
    def share_undefined(self) -> float:
        """The chance of a value that is NaN or infinite."""
        return float(self.weights[~np.isfinite(self.values)].sum() / self.weights.sum())


def precision(percentiles: Numbers) -> float:
    """Bodtker's measure: the 80% interval over the median, so that less is better."""
    return float((percentiles[-1] - percentiles[0]) / percentiles[2])


def _midpoints() -> Array:
    return (np.arange(GRID_POINTS) + 0.5) / GRID_POINTS
