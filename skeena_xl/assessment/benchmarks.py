"""Draws of a stock's Ricker curve, at long-term or at recent productivity, and the benchmarks that follow."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from skeena_xl.assessment import NoAnswer, benchmark_cautions, regression, ricker_cautions
from skeena_xl.assessment.ricker_grid import Evidence, Grid, Likelihood, Sample, SmaxPrior
from skeena_xl.assessment.stock_recruit import LARGEST_SMAX, RickerFit, fit_ricker
from skeena_xl.model import ricker
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.problems import Caution

MODELS = ("basic", "AR1")
FEWEST_BROODS = 2 + regression.FEWEST_DEGREES_OF_FREEDOM
RECENT_BROODS = 20  # the random walk needs this many broods
RECENT_SPAN = 25  # in this many years to its last
_CORRELATIONS = np.linspace(-0.99, 0.99, 100)
_STEP_RATIOS = np.geomspace(0.02, 5, 50)  # the SD of a year's step in a, over that of the residuals

# Every stock's reported curves start from one seed, so that the same broods give the same benchmarks everywhere.
REPORTED_SEED = 2010
REPORTED_DRAWS = 5000


@dataclass(frozen=True)
class Choices:
    """How a stock's curve is fitted.

    With neither a cap nor a prior, Smax is uniform up to three times the most spawners among the broods.
    """

    model: Literal["basic", "AR1"] = "basic"  # of the long-term residuals
    smax_cap: float | None = None
    smax_prior: tuple[float, float] | None = None  # a lognormal's median and SD of ln, as from the PR model
    bias_correction: bool = False
    generation: int = 5

    def __post_init__(self) -> None:
        if self.model not in MODELS:
            raise ValueError(f"the model must be one of {MODELS}, not {self.model!r}")
        if self.smax_cap is not None and not 0 < self.smax_cap < math.inf:
            raise ValueError(f"the cap on Smax must be above zero, not {self.smax_cap}")
        if self.smax_prior and not (self.smax_prior[0] > 0 and self.smax_prior[1] >= 0):
            raise ValueError(f"the prior on Smax needs a median above zero and an SD, not {self.smax_prior}")
        if self.generation < 1:
            raise ValueError(f"a generation is at least a year, not {self.generation}")


@dataclass(frozen=True)
class ProductivityPath:
    """Percentiles of the smoothed ln alpha of each brood, bias-corrected if the draws are."""

    years: Array
    p10: Array
    median: Array
    p90: Array


@dataclass(frozen=True)
class CurveDraws:
    """Equally likely Ricker curves for one stock, and the cautions on them."""

    ln_alpha: Array
    smax: Array
    cautions: list[Caution] = field(default_factory=list)
    path: ProductivityPath | None = None  # at recent productivity alone

    def points(self) -> dict[str, Array]:
        """Returns each draw's benchmarks. All but Smax are NaN where the stock cannot replace itself."""
        return dict(self._points)

    @cached_property
    def _points(self) -> dict[str, Array]:
        umsy = ricker.umsy(self.ln_alpha)
        sgen = ricker.sgen(self.ln_alpha, 1 / self.smax)
        return {"Smsy": umsy * self.smax, "Sgen": sgen, "Umsy": umsy, "Smax": self.smax}

    def percentiles(self, quantity: str) -> Array:
        """Returns a benchmark's 10th, 50th and 90th, among the draws that have it.

        They are NaN if most draws lack it, since the few that are left would describe another stock.
        """
        values = self._points[quantity]
        has_it = np.isfinite(values)
        if np.mean(~has_it) > benchmark_cautions.MOSTLY:
            return np.full(3, np.nan)
        return np.asarray(np.percentile(values[has_it], (10, 50, 90)))


def long_term(
    years: Numbers, spawners: Numbers, recruits: Numbers, choices: Choices, rng: np.random.Generator, draws: int = 2000
) -> CurveDraws:
    """Returns draws of the curve at long-term productivity.

    One a for all broods. Under AR1, residuals d years apart have the correlation rho ** d, across gaps too.
    """
    years, fit = _fit_usable_broods(years, spawners, recruits)
    correlations = _CORRELATIONS if choices.model == "AR1" else np.zeros(1)
    # Each residual is a share carried over from the brood before, and a fresh part, which is independent.
    carried = np.pad(correlations[:, None] ** np.diff(years), ((0, 0), (1, 0)))
    terms = _terms(fit)[:, None]
    fresh = 1 - carried**2
    whitened = (terms - carried * np.roll(terms, 1, axis=2)) / np.sqrt(fresh)
    grid, cautions = _posterior(whitened, np.log(fresh).sum(axis=1), years, fit, choices)
    if choices.model == "basic":
        cautions += benchmark_cautions.run_cautions(years, fit)
    return curve_draws(grid.sample(rng, draws), choices, cautions)


def recent(
    years: Numbers, spawners: Numbers, recruits: Numbers, choices: Choices, rng: np.random.Generator, draws: int = 2000
) -> CurveDraws:
    """Returns draws of the curve at recent productivity.

    a is a random walk. Each draw takes the smoothed a of one of the last generation's broods.
    """
    years, fit = _fit_usable_broods(years, spawners, recruits)
    _require_long_series(years, choices.generation)
    # Along the eigenvectors of the walk's covariance, both the walk and the residuals are independent.
    elapsed = years - years[0]
    spreads, axes = np.linalg.eigh(np.minimum.outer(elapsed, elapsed).astype(float))
    walk = _STEP_RATIOS[:, None] ** 2 * np.maximum(spreads, 0)
    terms = _terms(fit) @ axes
    grid, cautions = _posterior(terms[:, None] / np.sqrt(1 + walk), np.log1p(walk).sum(axis=1), years, fit, choices)
    sample = grid.sample(rng, draws)

    # Given each draw's curve, the walk is normal about its share of what the curve leaves unexplained.
    a = sample.a[:, None]
    variance = sample.variance[:, None]
    unexplained = terms[2] - a * terms[0] + terms[1] / sample.smax[:, None]
    walk_share = (walk / (1 + walk))[sample.shape]
    paths = a + rng.normal(walk_share * unexplained, np.sqrt(walk_share * variance)) @ axes.T
    if choices.bias_correction:
        paths += variance / 2

    last_generation = np.flatnonzero(years > years[-1] - choices.generation)
    ln_alpha = paths[np.arange(draws), rng.permutation(np.resize(last_generation, draws))]
    path = ProductivityPath(years, *np.percentile(paths, (10, 50, 90), axis=0))
    return CurveDraws(ln_alpha, sample.smax, cautions + benchmark_cautions.replacement_cautions(ln_alpha), path)


def _fit_usable_broods(years: Numbers, spawners: Numbers, recruits: Numbers) -> tuple[Array, RickerFit]:
    """The broods that have both counts above zero, in order."""
    table = np.array([years, spawners, recruits], dtype=float)
    usable = np.isfinite(table).all(axis=0) & (table[1:] > 0).all(axis=0)
    table = table[:, usable]
    years, spawners, recruits = table[:, table[0].argsort()]
    if len(years) < FEWEST_BROODS:
        raise NoAnswer(
            f"a curve needs {FEWEST_BROODS} broods with spawners and recruits, and it has {len(years)}",
            kind="too-few-broods",
        )
    repeated = years[1:][np.diff(years) == 0]
    if len(repeated):
        raise NoAnswer(f"the brood of {repeated[0]:.0f} is given twice", kind="brood-given-twice")
    return years.astype(int), fit_ricker(spawners, recruits)


def _terms(fit: RickerFit) -> Array:
    """The rows of the regression: ones, spawners, and ln(R / S)."""
    return np.array([np.ones(len(fit.spawners)), fit.spawners, np.log(fit.recruits / fit.spawners)])


def _require_long_series(years: Array, generation: int) -> None:
    broods_needed_by_span = [(RECENT_SPAN, RECENT_BROODS), (generation, generation // 2 + 1)]
    for span, needed in broods_needed_by_span:
        found = np.sum(years > years[-1] - span)
        if found < needed:
            raise NoAnswer(
                f"recent productivity needs {needed} broods in the {span} years to its last, {years[-1]}, "
                f"and it has {found}",
                kind="too-few-recent-broods",
            )


def _posterior(
    whitened: Array, ln_determinant: Array, years: Array, fit: RickerFit, choices: Choices
) -> tuple[Grid, list[Caution]]:
    """The grid of Smax under the chosen prior, and the cautions that do not depend on the draws."""
    likelihood = Likelihood.of(whitened, ln_determinant, float(fit.spawners.max()))
    grid, cautions = grid_under(likelihood, choices)
    return grid, cautions + ricker_cautions.influence_cautions(fit, years.tolist(), adults=True)


def grid_under(likelihood: Evidence, choices: Choices) -> tuple[Grid, list[Caution]]:
    """Returns the grid of Smax under the chosen cap or prior, and cautions on how far the data fix it."""
    uniform = SmaxPrior(choices.smax_cap or LARGEST_SMAX * likelihood.most_spawners)
    prior = SmaxPrior(choices.smax_cap or math.inf, choices.smax_prior) if choices.smax_prior else uniform
    grid = Grid.of(likelihood, prior)
    return grid, [
        *benchmark_cautions.cap_cautions(grid, prior, given=choices.smax_cap is not None),
        *benchmark_cautions.prior_cautions(grid, prior, uniform),
        *benchmark_cautions.data_cautions(grid),
    ]


def curve_draws(sample: Sample, choices: Choices, cautions: list[Caution]) -> CurveDraws:
    """Returns a grid's sample as long-term curves, for the mean or the median as chosen."""
    ln_alpha = sample.a + sample.variance / 2 if choices.bias_correction else sample.a
    return CurveDraws(ln_alpha, sample.smax, cautions + benchmark_cautions.replacement_cautions(ln_alpha))
