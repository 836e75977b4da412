"""Ricker fits, ln(R / S) = a - b S, and the reference points of Bodtker (2001)."""

import math
from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer, regression
from skeena_xl.assessment.posterior import GRID_POINTS, Distribution
from skeena_xl.model import ricker
from skeena_xl.model.arrays import Array, Numbers

TARGET_SHARE = 0.4  # of the unfished equilibrium
LIMIT_SHARE = 0.2  # of the unfished equilibrium
_PRIOR_REACH = 3  # standard errors
LARGEST_SMAX = 3  # times the most spawners seen, where the data do not bound it


@dataclass(frozen=True)
class RickerFit:
    """A Ricker curve fitted by least squares, and the broods behind it."""

    line: regression.Fit
    spawners: Array  # of the broods that were used
    recruits: Array

    @property
    def a(self) -> float:
        """ln of recruits per spawner, where spawners are few."""
        return float(self.line.coefficients[0])

    @property
    def b(self) -> float:
        """The fall in ln of recruits per spawner with each further spawner."""
        return -float(self.line.coefficients[1])

    @property
    def smax(self) -> float:
        """The spawners that give the most recruits; NaN where recruits per spawner do not fall as spawners rise."""
        return 1 / self.b if self.b > 0 else math.nan

    @property
    def rmax(self) -> float:
        """The peak of the median curve."""
        return math.exp(self.a - 1) * self.smax

    @property
    def mean_rmax(self) -> float:
        """The peak of the mean curve."""
        return self.rmax * math.exp(self.line.residual_sd**2 / 2)

    def umsy(self, female_share: float = 1.0) -> float:
        """Returns the exploitation rate that gives the most catch, for adult recruits; NaN if none gives any."""
        return float(ricker.umsy(self.a + np.log(female_share)))


@dataclass(frozen=True)
class Parameters:
    """Pairs of (a, Smax), each with a weight."""

    a: Array
    smax: Array
    weights: Array

    @classmethod
    def independent(cls, a: Distribution, smax: Distribution) -> "Parameters":
        """Every pairing of an a from one source with an Smax from another."""
        a_values, smax_values = np.meshgrid(a.values, smax.values, indexing="ij")
        return cls(a_values, smax_values, np.outer(a.weights, smax.weights))

    @property
    def a_alone(self) -> Distribution:
        """The marginal distribution of a."""
        return Distribution(self.a[:, 0], self.weights.sum(axis=1))

    @property
    def smax_alone(self) -> Distribution:
        """The marginal distribution of Smax."""
        return Distribution(self.smax[0], self.weights.sum(axis=0))

    def reference_points(self, female_share: float = 1.0) -> dict[str, Distribution]:
        """Returns each reference point's distribution.

        Each is undefined for the pairs in which the stock cannot replace itself.
        """
        points = reference_points(self.a[:, :1], self.smax, female_share)
        return {name: Distribution(values, self.weights) for name, values in points.items()}


def fit_ricker(spawners: Numbers, recruits: Numbers) -> RickerFit:
    """Fits the curve by least squares, to the broods that have both counts above zero. Recruits may be in any unit."""
    spawners = np.asarray(spawners, dtype=float)
    recruits = np.asarray(recruits, dtype=float)
    productivity = regression.logarithm(recruits) - regression.logarithm(spawners)
    used = np.isfinite(productivity)
    return RickerFit(regression.fit(productivity, spawners), spawners[used], recruits[used])


def lowest_b(fitted: RickerFit) -> float:
    """Returns the b at which its prior begins."""
    reach = _PRIOR_REACH * fitted.line.standard_errors[1]
    if fitted.b > reach:
        return float(fitted.b - reach)
    return float(1 / (LARGEST_SMAX * fitted.spawners.max()))


def ricker_posterior(fitted: RickerFit) -> Parameters:
    """Bodtker's 200 x 200 grid: flat priors within 3 SE, and sigma integrated out (Walters and Ludwig 1994)."""
    a_reach, b_reach = _PRIOR_REACH * fitted.line.standard_errors
    if fitted.b + b_reach < lowest_b(fitted):
        raise NoAnswer(
            "recruits per spawner do not fall as spawners rise, so the data say nothing of Smax",
            kind="no-density-dependence-to-fit",
        )
    a, b = np.meshgrid(
        np.linspace(fitted.a - a_reach, fitted.a + a_reach, GRID_POINTS),
        np.linspace(lowest_b(fitted), fitted.b + b_reach, GRID_POINTS),
        indexing="ij",
    )
    line = fitted.line
    a_offset = a - fitted.a
    b_offset = b - fitted.b
    added = (
        line.points * a_offset**2
        - 2 * a_offset * b_offset * fitted.spawners.sum()
        + b_offset**2 * np.sum(fitted.spawners**2)
    )
    squares = np.maximum(line.degrees_of_freedom * line.residual_sd**2 + added, 1e-300)
    weights = (squares / squares.min()) ** (-(line.points - 1) / 2)
    return Parameters(a, 1 / b, weights / weights.sum())


def reference_points(a: Numbers, smax: Numbers, female_share: float = 1.0) -> dict[str, Numbers]:
    """Returns the unfished equilibrium, target, limit, Smsy and Sgen.

    For adult recruits. If spawners are effective females, `female_share` is their share of all spawners.
    """
    ln_alpha = a + math.log(female_share)
    equilibrium = np.where(ln_alpha > 0, ln_alpha, np.nan) * smax
    return {
        "equilibrium": equilibrium,
        "target": TARGET_SHARE * equilibrium,
        "limit": LIMIT_SHARE * equilibrium,
        "smsy": ricker.smsy(ln_alpha, 1.0) * smax,
        "sgen": ricker.sgen(ln_alpha, 1.0) * smax,
    }
