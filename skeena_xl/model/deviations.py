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
_EVERY_LAKE = " every lake"  # no lake's stream can be this, as none has a space


def recruitment_deviations(model: LakeModel, draws: Draws) -> Array:
    """The log of the multiplier on recruitment, for (year, lake, trial)."""
    biology, years = model.biology, model.horizon + 1
    if model.sampling.deterministic or biology.recruitment_distribution == "none":
        return np.zeros((years, 1, 1))
    streams, sigmas = zip(*((lake.key, lake.life.sigma) for lake in model.lakes), strict=True)
    shape, correlation = biology.recruitment_distribution, biology.correlation

    def scores(owners: Sequence[str]) -> Array:
        drawn = np.empty((years, len(owners), draws.trials))
        for index, owner in enumerate(owners):
            drawn[:, index] = standard_scores(shape).take(draws.ranks("recruitment", owner, years))
        return drawn

    if correlation.matrix:
        rows = _square_root(correlation.matrix)[[correlation.keys.index(stream) for stream in streams]]
        deviations = np.einsum("lk,ykt->ylt", rows, scores(correlation.keys))
    else:
        deviations = scores(streams)
        if correlation.among_lakes:  # by a shared stream, so that no lake's draws depend on the others
            deviations *= math.sqrt(1 - correlation.among_lakes)
            deviations += math.sqrt(correlation.among_lakes) * scores([_EVERY_LAKE])
    _carry_over(deviations, correlation)
    deviations *= column(sigmas)
    if biology.curve_is_mean:
        deviations -= column(_log_of_mean(shape, sigma) for sigma in sigmas)
    return deviations


def innovation_sd(sigma: float, autocorrelation: float) -> float:
    return sigma * math.sqrt(1 - autocorrelation**2)


def impossible_subset(matrix: Array) -> list[int]:
    """A smallest set of lakes whose correlations cannot all hold at once; empty if the matrix is possible."""

    def impossible(lakes: list[int]) -> bool:
        return bool(np.linalg.eigvalsh(matrix[np.ix_(lakes, lakes)])[0] < -_ROUNDING)

    lakes = list(range(len(matrix)))
    if not impossible(lakes):
        return []
    for lake in np.argsort(np.abs(np.linalg.eigh(matrix)[1][:, 0])):  # the least involved first
        if impossible(rest := [other for other in lakes if other != lake]):
            lakes = rest
    return lakes


def _carry_over(deviations: Array, correlation: Correlation) -> None:
    """A first-order autoregression, in place. Year 0 already has its long-run SD."""
    if rho := correlation.across_years:
        for year in range(1, len(deviations)):
            deviations[year] = rho * deviations[year - 1] + innovation_sd(1, rho) * deviations[year]


@lru_cache(maxsize=8)
def _square_root(matrix: tuple[tuple[float, ...], ...]) -> Array:
    """The symmetric root, which leaves each lake closest to its own stream, and allows correlations of 1."""
    values, vectors = np.linalg.eigh(np.array(matrix))
    return np.asarray((vectors * np.sqrt(np.where(values > _ROUNDING, values, 0))) @ vectors.T)


@lru_cache(maxsize=512)
def _log_of_mean(shape: str, sigma: float) -> float:
    return float(np.log(np.exp(sigma * standard_scores(shape)).mean()))
