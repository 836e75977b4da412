"""Inputs that vary, and how a random rank becomes a value.

Every draw is a rank from 0 to 65,535, looked up in a table of the distribution's quantiles. That
is several times faster than sampling normals, and a draw keeps its rank when a user changes a
value, spread or distribution, so two runs differ only by what was changed.
"""

import math
from dataclasses import dataclass
from functools import cache, lru_cache
from statistics import NormalDist

import numpy as np

from skeena_xl.model.arrays import Array

RANKS = 1 << 16
SYMMETRIC = ("none", "normal", "uniform", "triangular")
DISTRIBUTIONS = (*SYMMETRIC, "lognormal")
SD_PER_SPREAD = {"normal": 1.0, "lognormal": 1.0, "uniform": 3**-0.5, "triangular": 6**-0.5}
_PROBABILITIES = (np.arange(RANKS) + 0.5) / RANKS
_NORMAL_REACH = 5.0  # beyond the last rank's score of 4.3, so a cut here cuts nothing


@dataclass(frozen=True)
class Uncertain:
    """A central value, which is the mean of the draws, and the scatter about it.

    `spread` is the SD of a normal or lognormal and the half-width of a uniform or triangular. A
    symmetric distribution that would pass `low` or `high` is narrowed equally on both sides, so it
    keeps its mean; a lognormal is capped at `high`.
    """

    value: float
    distribution: str = "none"
    spread: float = 0.0
    low: float = 0.0
    high: float = math.inf

    @property
    def varies(self) -> bool:
        """Whether its draws differ from its value."""
        return self.distribution != "none" and self.spread > 0

    def at(self, ranks: Array) -> Array:
        """The values that these ranks stand for."""
        room = min(self.value - self.low, self.high - self.value)
        if not self.varies or room <= 0:
            return np.full(ranks.shape, float(self.value))
        if self.distribution == "lognormal":
            return np.minimum(self.value * _lognormal(self.spread / self.value).take(ranks), self.high)
        if self.distribution == "normal":
            shape = normal_scores(min(room / self.spread, _NORMAL_REACH))
            scale = self.spread
        else:
            shape = _bounded(self.distribution)
            scale = min(room, self.spread)
        values = shape.take(ranks)
        values *= scale
        values += self.value
        return values

    def share_of_sd_kept(self) -> float:
        """The SD of the draws over the SD asked for: under 1 where the physical range narrows them."""
        return _share_of_sd_kept(self) if self.varies else 1.0


@lru_cache(maxsize=4096)  # every scenario of a workbook asks about much the same inputs
def _share_of_sd_kept(given: Uncertain) -> float:
    return float(given.at(np.arange(32, RANKS, 64)).std()) / (given.spread * SD_PER_SPREAD[given.distribution])


def probability_of(ranks: Array) -> Array:
    """Returns the cumulative probability that each rank stands for."""
    return _PROBABILITIES.take(ranks)


@cache
def _standard_normal() -> Array:
    lower = np.array(list(map(NormalDist().inv_cdf, _PROBABILITIES[: RANKS // 2].tolist())))
    return np.concatenate([lower, -lower[::-1]])


@lru_cache(maxsize=64)
def normal_scores(cut: float = _NORMAL_REACH) -> Array:
    """The quantile at each rank of a standard normal truncated at +/- `cut`."""
    if cut >= _NORMAL_REACH:
        return _standard_normal()
    tail = NormalDist().cdf(-cut)
    return np.interp(tail + _PROBABILITIES * (1 - 2 * tail), _PROBABILITIES, _standard_normal())


@cache
def _bounded(distribution: str) -> Array:
    """Returns the quantile at each rank of a uniform or triangular distribution from -1 to 1."""
    centred = 2 * _PROBABILITIES - 1
    if distribution == "uniform":
        return centred
    return np.sign(centred) * (1 - np.sqrt(1 - np.abs(centred)))


@lru_cache(maxsize=64)
def _lognormal(cv: float) -> Array:
    """Returns the quantile at each rank of a lognormal distribution with mean 1."""
    variance = math.log1p(cv * cv)
    return np.exp(math.sqrt(variance) * _standard_normal() - variance / 2)


def standard_scores(distribution: str) -> Array:
    """The quantile at each rank of a symmetric distribution with mean 0 and SD 1."""
    if distribution == "normal":
        return _standard_normal()
    return _bounded(distribution) / SD_PER_SPREAD[distribution]
