"""The distribution of a sum of forecasts, such as a run's ages. It has no closed form, so it is integrated."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from skeena_xl.assessment import NoAnswer, regression
from skeena_xl.assessment.forecast import PROBABILITIES, Forecast
from skeena_xl.model.arrays import Array, Numbers

FEWEST_YEARS_FOR_CORRELATION = 8
_POINTS = 2**15
_SCORES = np.linspace(-5, 5, 201)
_LEVELS = np.linspace(0, 1, 2001)


@dataclass(frozen=True)
class Sum(Forecast):
    """A sum of forecasts, held as its quantiles. Its `sd` is that of the one log-t whose 80% interval is as wide."""

    ladder: Array = field(kw_only=True, compare=False, repr=False)  # the quantile at each of _LEVELS

    def quantiles(self, probabilities: Numbers = PROBABILITIES) -> Numbers:
        """Returns the value that each probability is the chance of falling below."""
        return self.factor * np.interp(probabilities, _LEVELS, self.ladder)

    def at_least(self, sd: float) -> "Sum":
        """Returns it stretched about its median on the log scale, if its SD is less than `sd`."""
        if not 0 < self.sd < sd:
            return self
        stretched = self.centre + (np.log(self.ladder) - self.centre) * sd / self.sd
        return replace(self, sd=sd, ladder=np.exp(np.clip(stretched, -500, 500)))


def summed(parts: Sequence[Forecast], correlation: Numbers = 0.0) -> Forecast:
    """Returns the forecast of the parts' sum.

    `correlation` is of the parts' errors on the log scale: one value for every pair, or a matrix.
    """
    from scipy.special import ndtr

    if len(parts) == 1:
        return parts[0]
    if any(part.logit for part in parts):
        raise NoAnswer("survival forecasts cannot be added together", kind="survivals-added")
    # In one order, so that the order in which the parts are listed changes no digit.
    order = sorted(range(len(parts)), key=lambda index: (-parts[index].median, parts[index].sd))
    correlations = _matrix(correlation, len(parts))[np.ix_(order, order)]
    scores = _root(correlations) @ _normal_points(len(parts))
    totals = np.zeros(_POINTS)
    for index, score in zip(order, scores, strict=True):
        part = parts[index]
        t = np.interp(score, _SCORES, regression.t_quantile(part.degrees_of_freedom, ndtr(_SCORES)))
        totals += part.median * np.exp(np.minimum(part.sd * t, 500))
    ladder = np.interp(_LEVELS, (np.arange(_POINTS) + 0.5) / _POINTS, np.sort(totals))
    lower, median, upper = np.interp([0.1, 0.5, 0.9], _LEVELS, ladder)
    freedom = min(part.degrees_of_freedom for part in parts)
    sd = math.log(upper / lower) / (2 * float(regression.t_quantile(freedom, 0.9)))
    return Sum(math.log(median), sd, freedom, ladder=ladder)


def past_correlation(errors: Sequence[Mapping[int, float]]) -> Array | None:
    """Returns the correlations of the parts' errors, each given by year of return; None if they share too few years."""
    years = sorted(set.intersection(*map(set, errors)))
    if len(years) < FEWEST_YEARS_FOR_CORRELATION:
        return None
    by_part = [[of_part[year] for year in years] for of_part in errors]
    with np.errstate(invalid="ignore", divide="ignore"):  # a part that is never wrong goes with no other
        matrix = np.nan_to_num(np.atleast_2d(np.corrcoef(by_part)))
    np.fill_diagonal(matrix, 1)
    return matrix


def _matrix(correlation: Numbers, size: int) -> Array:
    given = np.asarray(correlation, dtype=float)
    matrix = np.where(np.eye(size), 1.0, given.item()) if given.size == 1 else given
    if matrix.shape != (size, size) or not np.allclose(matrix, matrix.T) or not np.allclose(np.diag(matrix), 1):
        raise NoAnswer(
            "give one correlation, or a symmetric table with a row for each part and 1 on its diagonal",
            kind="correlations-misshapen",
        )
    return matrix


def _root(matrix: Array) -> Array:
    values, vectors = np.linalg.eigh(matrix)
    if values.min() < -1e-6:
        raise NoAnswer("the parts cannot all have these correlations at once", kind="correlations-impossible")
    return np.asarray(vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T)


@lru_cache(maxsize=4)
def _normal_points(size: int) -> Array:
    """Sobol's evenly spread points, unscrambled, so that there is no seed."""
    from scipy.special import ndtri
    from scipy.stats import qmc

    return np.asarray(ndtri(qmc.Sobol(size, scramble=False).random(_POINTS).T + 0.5 / _POINTS))
