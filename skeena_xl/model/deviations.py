"""Recruitment deviations, which may be correlated among lakes and across years.

Each step keeps the SD at 1, so the deviations have the SD that was asked for whatever the correlations.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from skeena_xl.model.arrays import Array, column
from skeena_xl.model.distributions import standard_scores
from skeena_xl.model.draws import Draws
from skeena_xl.model.inputs import Correlation, LakeModel

_ROUNDING = 1e-9
_EVERY_LAKE = " every lake"  # no lake's key can be this, as none has a space


def recruitment_deviations(model: LakeModel, draws: Draws) -> Array:
    """The log of the multiplier on recruitment, for (year, lake, trial)."""
    biology = model.biology
    years = model.horizon + 1
    if model.sampling.deterministic or biology.recruitment_distribution == "none":
        return np.zeros((years, 1, 1))
    keys = [lake.key for lake in model.lakes]
    sigmas = [lake.life.sigma for lake in model.lakes]
    distribution = biology.recruitment_distribution
    correlation = biology.correlation

    def scores(owners: Sequence[str]) -> Array:
        drawn = np.empty((years, len(owners), draws.trials))
        for index, owner in enumerate(owners):
            drawn[:, index] = standard_scores(distribution).take(draws.ranks("recruitment", owner, years))
        return drawn

    if correlation.matrix:
        rows = [correlation.keys.index(key) for key in keys]
        weights = _square_root(correlation.matrix)[rows]
        deviations = np.einsum("lk,ykt->ylt", weights, scores(correlation.keys))
    else:
        deviations = scores(keys)
        if correlation.among_lakes:  # by a shared stream, so that no lake's draws depend on the others
            deviations *= math.sqrt(1 - correlation.among_lakes)
            deviations += math.sqrt(correlation.among_lakes) * scores([_EVERY_LAKE])
    _carry_over(deviations, correlation)
    deviations *= column(sigmas)
    if biology.curve_is_mean:
        deviations -= column(_log_of_mean(distribution, sigma) for sigma in sigmas)
    return deviations


def innovation_sd(sigma: float, autocorrelation: float) -> float:
    """Returns the SD of each year's fresh noise, in an autocorrelated series whose long-run SD is `sigma`."""
    return sigma * math.sqrt(1 - autocorrelation**2)


def impossible_subset(matrix: Array) -> list[int]:
    """A smallest set of lakes whose correlations cannot all hold at once; empty if the matrix is possible."""

    def impossible(lakes: list[int]) -> bool:
        return bool(np.linalg.eigvalsh(matrix[np.ix_(lakes, lakes)])[0] < -_ROUNDING)

    lakes = list(range(len(matrix)))
    if not impossible(lakes):
        return []
    _, vectors = np.linalg.eigh(matrix)
    involvement = np.abs(vectors[:, 0])  # each lake's part in the most negative eigenvalue
    for lake in np.argsort(involvement):
        rest = [other for other in lakes if other != lake]
        if impossible(rest):
            lakes = rest
    return lakes


def _carry_over(deviations: Array, correlation: Correlation) -> None:
    """A first-order autoregression, in place. Year 0 already has its long-run SD."""
    rho = correlation.across_years
    if rho:
        for year in range(1, len(deviations)):
            deviations[year] = rho * deviations[year - 1] + innovation_sd(1, rho) * deviations[year]


@lru_cache(maxsize=8)
def _square_root(matrix: tuple[tuple[float, ...], ...]) -> Array:
    """The symmetric root, which leaves each lake closest to its own stream, and allows correlations of 1."""
    values, vectors = np.linalg.eigh(np.array(matrix))
    return np.asarray((vectors * np.sqrt(np.where(values > _ROUNDING, values, 0))) @ vectors.T)


@lru_cache(maxsize=512)
def _log_of_mean(distribution: str, sigma: float) -> float:
    """Returns the log of the mean multiplier, which is the bias correction."""
    return float(np.log(np.exp(sigma * standard_scores(distribution)).mean()))
