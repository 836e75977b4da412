"""One stock's Ricker curve, fitted forward from spawners to runs, for when each year's ages are not known.

A brood table built on mean or assumed ages spreads a strong brood over its weak neighbours. Weak broods then seem
very productive, which lowers Sgen and raises Umsy. Predicting each run from its parents has no such bias.
"""

from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer, benchmark_cautions, benchmarks
from skeena_xl.assessment.benchmarks import FEWEST_BROODS, Choices, CurveDraws
from skeena_xl.assessment.outlook.counts import Counts
from skeena_xl.assessment.outlook.pooled_fit import Broods
from skeena_xl.assessment.outlook.runs import Runs, runs_of
from skeena_xl.assessment.stock_recruit import fit_ricker
from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import FITTED_AGES

_MEAN_AGES = np.arange(-12, 13) / 8  # years either side of the assumed mean age
_AGE_SDS = (0.3, 0.45, 0.7)
_CORRELATIONS = np.linspace(-0.9, 0.9, 13)
_LEAST_SQUARES = 1e-20  # a perfect fit has none


@dataclass(frozen=True)
class ForwardFit:
    """A stock's long-term curves, and its runs restated as broods that lie about them."""

    curves: CurveDraws
    broods: Broods  # for charts, and for the fit of recent productivity


class _RunLikelihood:
    """How well each Smax predicts the runs. A shape is one schedule of ages, with one correlation of the errors."""

    def __init__(self, runs: Runs, schedules: Array, correlations: Array) -> None:
        self._runs = runs
        self.schedules = np.repeat(schedules, len(correlations), axis=0)
        correlation = np.tile(correlations, len(schedules))
        # Each error is a share carried over from the run before, and a fresh part, which is independent.
        self._carried = np.pad(correlation[:, None] ** np.diff(runs.years), ((0, 0), (1, 0)))
        self._fresh_sd = np.sqrt(1 - self._carried**2)
        self._ones = (1 - self._carried) / self._fresh_sd

        self.broods = len(runs.years)
        self.most_spawners = float(runs.parents[:, runs.ages > 0].max())
        self.a_precision = np.sum(self._ones**2, axis=1)
        self.ln_weight = -np.log(self._fresh_sd).sum(axis=1) - np.log(self.a_precision) / 2

    def best_a(self, shape: Array, smax: Array) -> Array:
        """Returns the least-squares a at each shape and Smax."""
        return np.asarray(np.sum(self._whitened(shape, smax) * self._ones[shape], axis=-1) / self.a_precision[shape])

    def squares(self, shape: Array, smax: Array) -> Array:
        """Returns the residual sum of squares at each shape and Smax, with the best a."""
        whitened = self._whitened(shape, smax)
        explained = np.sum(whitened * self._ones[shape], axis=-1) ** 2 / self.a_precision[shape]
        return np.asarray(np.maximum(np.sum(whitened**2, axis=-1) - explained, _LEAST_SQUARES))

    def _whitened(self, shape: Array, smax: Array) -> Array:
        """Each run's own estimate of a, transformed to have independent errors."""
        estimates = np.log(self._runs.fish) - np.log(self._runs.expected(self.schedules[shape], 1 / smax))
        if not self._carried.any():
            return np.asarray(estimates)
        return np.asarray((estimates - self._carried[shape] * np.roll(estimates, 1, axis=-1)) / self._fresh_sd[shape])


def fit_forward(counts: Counts, choices: Choices, random: np.random.Generator, draws: int = 2000) -> ForwardFit:
    """Fits a stock's runs. If its ages are assumed, the fit averages over schedules of ages about those."""
    runs = runs_of(counts)
    if len(runs.years) < FEWEST_BROODS:
        raise NoAnswer(
            f"a curve needs {FEWEST_BROODS} runs whose parents were counted, and it has {len(runs.years)}",
            kind="too-few-broods",
        )
    is_settled = counts.has_own_ages or counts.has_one_age
    schedules = runs.ages[None] if is_settled else _schedules_about(counts.mean_age)
    likelihood = _RunLikelihood(runs, schedules, _CORRELATIONS if choices.model == "AR1" else np.zeros(1))
    grid, cautions = benchmarks.grid_under(likelihood, choices)
    sample = grid.sample(random, draws)

    ages = likelihood.schedules[sample.shape].mean(axis=0)
    spawners, productivity = runs.linearised(ages, float(1 / np.median(sample.smax)))
    years = runs.years - round(float(ages @ FITTED_AGES))
    recruits = spawners * np.exp(productivity)
    as_broods = fit_ricker(spawners, recruits)  # which refuses spawners that never vary
    if choices.model == "basic":
        cautions += benchmark_cautions.run_cautions(years, as_broods)
    return ForwardFit(benchmarks.curve_draws(sample, choices, cautions), (years, spawners, recruits))


def _schedules_about(mean_age: float) -> Array:
    """Normal schedules for (schedule, age), with means up to a year and a half either side."""
    means = round(2 * mean_age) / 2 + _MEAN_AGES
    means = means[(means >= FITTED_AGES[0]) & (means <= FITTED_AGES[-1])]
    from_mean = np.subtract.outer(means, FITTED_AGES)
    shares = np.concatenate([np.exp(-0.5 * (from_mean / sd) ** 2) for sd in _AGE_SDS])
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))
