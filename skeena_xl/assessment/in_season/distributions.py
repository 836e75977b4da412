"""Distributions of the logarithm of a run, held as weighted points so that no random draws are needed."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from skeena_xl.model.arrays import Array

# Standard scores out to 40, close together near the middle and further apart in the tails.
_ANGLES = np.linspace(-4.4, 4.4, 241)
_SCORES = np.sinh(_ANGLES)

# A typed forecast gets heavy tails, so that counts which contradict it can overrule it.
_TYPED_DEGREES_OF_FREEDOM = 5
_TYPED_SCORE_AT_P90 = 1.475884


@dataclass(frozen=True)
class Outcomes:
    """A distribution in each row: logarithms in rising order, with weights that add up to 1."""

    logs: Array
    weights: Array

    @cached_property
    def _chances_below(self) -> Array:
        """Each point stands for the stretch around it, so half of its weight is below it."""
        return np.cumsum(self.weights, axis=1) - self.weights / 2

    def quantile(self, chance: float) -> Array:
        """Returns, for each row, the run that has this chance of not being reached."""
        rows = zip(self._chances_below, self.logs, strict=True)
        return np.exp([np.interp(chance, chances, logs) for chances, logs in rows])

    def latest_quantiles(self, chances: Array) -> Array:
        """Returns several quantiles of the last row."""
        return np.exp(np.interp(chances, self._chances_below[-1], self.logs[-1]))

    def chance_above(self, run: float) -> float:
        """Returns the chance that the last row's run is at least this large."""
        if run <= 0 or np.log(run) <= self.logs[-1, 0]:
            return 1.0
        return float(1 - np.interp(np.log(run), self.logs[-1], self._chances_below[-1]))

    def crps(self, run: float) -> Array:
        """Returns each row's continuous ranked probability score against the run that came, on the log scale."""
        error = (self.weights * np.abs(self.logs - np.log(run))).sum(axis=1)
        half_spread = (self.weights * self.logs * (2 * self._chances_below - 1)).sum(axis=1)
        return np.asarray(error - half_spread)

    def weighted(self, factors: Array) -> "Outcomes":
        """Returns the same points, with their weights multiplied by `factors`."""
        weights = self.weights * factors
        return Outcomes(self.logs, weights / weights.sum(axis=1, keepdims=True))


def student(centres: Array, scales: Array, degrees_of_freedom: float) -> Outcomes:
    """Returns a Student's t for each centre and scale."""
    weights = _student_height(_SCORES, degrees_of_freedom) * np.cosh(_ANGLES)
    logs = centres[:, None] + scales[:, None] * _SCORES
    return Outcomes(logs, np.broadcast_to(weights / weights.sum(), logs.shape))


@dataclass(frozen=True)
class LogStudent:
    """A positive quantity whose logarithm is a Student's t, with a scale for each side of its median."""

    median: float
    scale_below: float
    scale_above: float
    degrees_of_freedom: float

    @classmethod
    def of_interval(cls, p10: float, median: float, p90: float) -> Self:
        """Returns the distribution that has these three percentiles."""
        below = np.log(median / p10) / _TYPED_SCORE_AT_P90
        above = np.log(p90 / median) / _TYPED_SCORE_AT_P90
        return cls(median, below, above, _TYPED_DEGREES_OF_FREEDOM)

    def outcomes(self) -> Outcomes:
        """Returns it as one row of points."""
        standard = student(np.zeros(1), np.ones(1), self.degrees_of_freedom)
        scales = np.where(standard.logs < 0, self.scale_below, self.scale_above)
        return Outcomes(np.log(self.median) + scales * standard.logs, standard.weights)

    def height(self, logs: Array) -> Array:
        """Returns the density of its logarithm, apart from a constant factor."""
        distances = logs - np.log(self.median)
        scales = np.where(distances < 0, self.scale_below, self.scale_above)
        return _student_height(distances / scales, self.degrees_of_freedom) / scales


def _student_height(scores: Array, degrees_of_freedom: float) -> Array:
    return np.asarray((1 + scores**2 / degrees_of_freedom) ** (-(degrees_of_freedom + 1) / 2))
