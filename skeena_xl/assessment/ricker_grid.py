"""The posterior of ln(R / S) = a - S / Smax + error, where the errors are correlated in a way known up to one number.

With a flat prior on a and a log-uniform one on the errors' scale, both integrate out exactly. That leaves a grid
of two dimensions: Smax, and the shape of the correlation.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from skeena_xl.model.arrays import Array

_CELLS = 240
_NEGLIGIBLE = 16  # ln of the factor by which a cell is less likely than the best
_ZOOMS = 6
_PRIOR_REACH = 6  # SDs
_LEAST_SD = 1e-6  # stands for a known Smax
_LEAST_SQUARES = 1e-20  # a perfect fit has none


@dataclass(frozen=True)
class SmaxPrior:
    """The prior of Smax: uniform, or lognormal with a (median, SD of ln); in either case no more than the cap."""

    cap: float
    lognormal: tuple[float, float] | None = None

    def ln_range(self, most_spawners: float) -> tuple[float, float]:
        """Returns the lowest and highest ln Smax that a grid need cover."""
        low = np.log(min(most_spawners, self.cap) / 1000)
        high = np.log(self.cap)
        if self.lognormal:
            centre = np.log(self.lognormal[0])
            reach = _PRIOR_REACH * self.lognormal[1]
            low = min(low, centre - reach)
            high = min(high, max(centre + reach, np.log(1000 * most_spawners)))
        return low, high

    def ln_density(self, ln_smax: Array) -> Array:
        """Returns ln of the density of ln Smax, up to a constant."""
        if not self.lognormal:
            return ln_smax
        return np.asarray(-0.5 * ((ln_smax - np.log(self.lognormal[0])) / max(self.lognormal[1], _LEAST_SD)) ** 2)


class Evidence(Protocol):
    """What a grid needs of the data: for each shape of the model, how well each Smax fits."""

    @property
    def broods(self) -> int:
        """The number of years that are fitted."""

    @property
    def most_spawners(self) -> float:
        """The most spawners among them."""

    @property
    def ln_weight(self) -> Array:
        """For each shape, ln of the part of its likelihood that does not depend on Smax."""

    @property
    def a_precision(self) -> Array:
        """For each shape, the precision of a, in units of the errors'."""

    def best_a(self, shape: Array, smax: Array) -> Array:
        """Returns the least-squares a at each shape and Smax."""

    def squares(self, shape: Array, smax: Array) -> Array:
        """Returns the residual sum of squares at each shape and Smax, with the best a."""


@dataclass(frozen=True)
class Likelihood:
    """For each shape of the correlation, the generalised least squares of a and b = 1 / Smax."""

    broods: int
    most_spawners: float
    ln_weight: Array
    a_precision: Array
    mean_productivity: Array
    mean_spawners: Array
    b: Array
    b_precision: Array
    least_squares: Array

    @classmethod
    def of(cls, whitened: Array, ln_determinant: Array, most_spawners: float) -> "Likelihood":
        """Fits each shape of the correlation.

        `whitened` is (ones | spawners | ln(R / S), shape, brood), transformed to have independent errors.
        """
        ones, x, y = whitened
        a_precision = (ones**2).sum(axis=1)
        mean_x = (ones * x).sum(axis=1) / a_precision
        mean_y = (ones * y).sum(axis=1) / a_precision
        x = x - ones * mean_x[:, None]
        y = y - ones * mean_y[:, None]
        b_precision = (x**2).sum(axis=1)
        b = -(x * y).sum(axis=1) / b_precision
        squares = np.maximum(((y + b[:, None] * x) ** 2).sum(axis=1), _LEAST_SQUARES)
        ln_weight = -0.5 * (ln_determinant + np.log(a_precision))
        return cls(ones.shape[1], most_spawners, ln_weight, a_precision, mean_y, mean_x, b, b_precision, squares)

    def best_a(self, shape: Array, smax: Array) -> Array:
        """Returns the least-squares a at each shape and Smax."""
        return np.asarray(self.mean_productivity[shape] + self.mean_spawners[shape] / smax)

    def squares(self, shape: Array, smax: Array) -> Array:
        """Returns the residual sum of squares at each shape and Smax, with the best a."""
        return np.asarray(self.least_squares[shape] + self.b_precision[shape] * (1 / smax - self.b[shape]) ** 2)


@dataclass(frozen=True)
class Sample:
    """Draws from the posterior: one value of each parameter for each draw."""

    shape: Array  # indices
    smax: Array
    a: Array
    variance: Array


@dataclass(frozen=True)
class Grid:
    """The posterior chance of each shape of the correlation and each cell of ln Smax."""

    likelihood: Evidence
    edges: Array  # of the cells of ln Smax
    chances: Array  # (shape, cell)

    @classmethod
    def of(cls, likelihood: Evidence, prior: SmaxPrior) -> "Grid":
        """Returns the grid for a likelihood and a prior.

        It closes in on where the chance lies, so that a sharp posterior is resolved as well as a vague one.
        """
        shapes = np.arange(len(likelihood.ln_weight))[:, None]
        low, high = prior.ln_range(likelihood.most_spawners)
        for _ in range(_ZOOMS):
            edges = np.linspace(low, high, _CELLS + 1)
            middles = (edges[1:] + edges[:-1]) / 2
            ln_likelihood = -(likelihood.broods - 1) / 2 * np.log(likelihood.squares(shapes, np.exp(middles)))
            ln_chances = ln_likelihood + likelihood.ln_weight[:, None] + prior.ln_density(middles)
            ln_chances -= ln_chances.max()
            first, last = np.flatnonzero(ln_chances.max(axis=0) > -_NEGLIGIBLE)[[0, -1]]
            if last - first > _CELLS / 3:
                break
            low = edges[max(first - 1, 0)]
            high = edges[min(last + 2, _CELLS)]
        chances = np.exp(ln_chances)
        return cls(likelihood, edges, chances / chances.sum())

    def smax_percentiles(self) -> Array:
        """Returns the 10th, 50th and 90th percentiles of Smax."""
        below = np.append(0, self.chances.sum(axis=0).cumsum())
        return np.asarray(np.exp(np.interp([0.1, 0.5, 0.9], below, self.edges)))

    def sample(self, rng: np.random.Generator, draws: int) -> Sample:
        """Returns draws of every parameter.

        Smax is stratified, one draw from each equal slice of its chance, so that the seed matters little.
        """
        likelihood = self.likelihood
        cumulative = self.chances.T.cumsum()
        slices = (rng.permutation(draws) + rng.random(draws)) / draws
        cell, shape = np.divmod(np.searchsorted(cumulative, slices * cumulative[-1]), len(likelihood.ln_weight))
        smax = np.exp(self.edges[cell] + rng.random(draws) * (self.edges[1] - self.edges[0]))
        variance = likelihood.squares(shape, smax) / rng.chisquare(likelihood.broods - 1, draws)
        centre = likelihood.best_a(shape, smax)
        return Sample(shape, smax, rng.normal(centre, np.sqrt(variance / likelihood.a_precision[shape])), variance)
