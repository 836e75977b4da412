"""Why a stock's benchmarks may mislead. Each function returns its cautions, or an empty list."""

import math
from dataclasses import replace

import numpy as np

from skeena_xl.assessment.ricker_cautions import extrapolation_caution
from skeena_xl.assessment.ricker_grid import Grid, SmaxPrior
from skeena_xl.assessment.stock_recruit import LARGEST_SMAX, RickerFit
from skeena_xl.model.arrays import Array
from skeena_xl.problems import Caution

# The kinds that other code acts on.
CAP_DRIVES_SMAX = "cap-drives-smax"
PRIOR_DRIVES_SMAX = "prior-drives-smax"
FEW_BROODS = "few-broods"
MAY_NOT_REPLACE_ITSELF = "may-not-replace-itself"
CANNOT_REPLACE_ITSELF = "cannot-replace-itself"

MOSTLY = 0.5  # of the draws: if more cannot replace themselves, the benchmarks are withheld

_CAP_SWAY = 1.1  # the factor by which the cap must move the median Smax
_PRIOR_SWAY = 1.2  # the factor by which the prior must move it
_NARROWING = 2  # or by which the prior must narrow its interval, in logarithms
_ENOUGH_BROODS = 10
OFTEN = 0.1  # of the draws
_RUNS = 0.4  # a correlation from one year to the next, which widens an interval by half


def cap_cautions(grid: Grid, prior: SmaxPrior, given: bool) -> list[Caution]:
    """Returns a caution if doubling the cap on Smax moves it. `given` is whether the user chose the cap."""
    if math.isinf(prior.cap):
        return []
    median = grid.smax_percentiles()[1]
    freed = Grid.of(grid.likelihood, replace(prior, cap=2 * prior.cap)).smax_percentiles()[1]
    if freed < _CAP_SWAY * median:
        return []
    origin = "" if given else f" ({LARGEST_SMAX} times the most spawners seen)"
    sentence = (
        f"The cap on Smax, {prior.cap:,.0f}{origin}, drives the answer: "
        f"with twice the cap, Smax goes from {median:,.0f} to {freed:,.0f}."
    )
    return [Caution(sentence, CAP_DRIVES_SMAX)]


def prior_cautions(grid: Grid, prior: SmaxPrior, uniform: SmaxPrior) -> list[Caution]:
    """Returns a caution if a lognormal prior moves Smax, or narrows its interval, against the uniform one."""
    if not prior.lognormal:
        return []
    low, median, high = grid.smax_percentiles()
    low_without, median_without, high_without = Grid.of(grid.likelihood, uniform).smax_percentiles()
    moved = abs(math.log(median / median_without)) > math.log(_PRIOR_SWAY)
    if not moved and math.log(high_without / low_without) <= _NARROWING * math.log(high / low):
        return []
    sentence = (
        f"The prior on Smax drives the answer: Smax is {median:,.0f} ({low:,.0f} to {high:,.0f}) with it, "
        f"and {median_without:,.0f} ({low_without:,.0f} to {high_without:,.0f}) without."
    )
    return [Caution(sentence, PRIOR_DRIVES_SMAX)]


def data_cautions(grid: Grid) -> list[Caution]:
    """Returns cautions if the broods are few, or none had as many spawners as Smax."""
    likelihood = grid.likelihood
    cautions = []
    if likelihood.broods < _ENOUGH_BROODS:
        cautions.append(Caution(f"It rests on only {likelihood.broods} broods.", FEW_BROODS))
    if grid.smax_percentiles()[1] > likelihood.most_spawners:
        cautions.append(extrapolation_caution(likelihood.most_spawners))
    return cautions


def run_cautions(years: Array, fit: RickerFit) -> list[Caution]:
    """Returns a caution if the residuals come in runs, for a model that takes them to be independent."""
    residuals = np.log(fit.recruits / fit.spawners) - fit.a + fit.b * fit.spawners
    products = (residuals[1:] * residuals[:-1])[np.diff(years) == 1]
    if len(products) < _ENOUGH_BROODS or fit.line.residual_sd < 1e-9:
        return []
    correlation = min(products.mean() / np.mean(residuals**2), 1)
    if correlation < max(_RUNS, 2 / math.sqrt(len(products))):
        return []
    sentence = (
        f"Good and bad broods come in runs (correlation {correlation:.2f}), so these intervals are too narrow. "
        "The AR1 model allows for that."
    )
    return [Caution(sentence, "broods-in-runs")]


def replacement_cautions(ln_alpha: Array) -> list[Caution]:
    """Returns a caution if in many draws the stock cannot replace itself."""
    share = np.mean(ln_alpha <= 0)
    if share < OFTEN:
        return []
    opening = f"There is a {share:.0%} chance that it cannot replace itself even unfished"
    if share > MOSTLY:
        remedy = "Check its recruits; if they are right, only better broods would give it these."
        return [Caution(f"{opening}, so it has no Smsy, Sgen or Umsy. {remedy}", CANNOT_REPLACE_ITSELF)]
    return [Caution(f"{opening}, and Smsy, Sgen and Umsy leave those cases out.", MAY_NOT_REPLACE_ITSELF)]
