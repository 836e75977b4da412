"""How hard Area 3/4/5 fishes in a year: a rule that goes by abundance, and the error in hitting any target."""

import math

import numpy as np

from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.distributions import Uncertain, probability_of
from skeena_xl.model.draws import Draws
from skeena_xl.model.inputs import AbundanceRule, Fishing, TableRule


class Control:
    """Scales the whole weekly pattern by one factor, up to where its highest week takes everything."""

    def __init__(self, fishing: Fishing, years: int, draws: Draws) -> None:
        self._rule = fishing.rule
        self._outcome_cv = 0.0 if draws.sampling.deterministic else fishing.outcome_cv
        self.acts = self._rule is not None or self._outcome_cv > 0
        if self._rule:
            self._forecast_error = _forecast_errors(self._rule, years, draws)
        if self._outcome_cv:
            self._outcome_ranks = draws.ranks("outcome error", "", years)

    def scale(self, year: int, entering: Array, pattern_rate: Array, highest_week: Array) -> Array:
        """Returns this year's factor in each trial.

        `entering` is (lake, trial), and `pattern_rate` is what the unscaled pattern takes of it.
        """
        scale = np.ones(entering.shape[-1])
        rule = self._rule
        if rule:
            total = entering.sum(axis=0)
            forecast = np.maximum(total * self._forecast_error[year], 1e-300)
            target = rule.rate(forecast)
            unscaled_catch = (entering * pattern_rate).sum(axis=0)
            scale = target * total / np.maximum(unscaled_catch, 1e-100)
        highest = np.minimum(scale * highest_week, 1)
        if self._outcome_cv:
            highest = with_outcome_error(highest, self._outcome_cv, probability_of(self._outcome_ranks[year]))
        return np.asarray(highest / np.maximum(highest_week, 1e-300))


def _forecast_errors(rule: AbundanceRule | TableRule, years: int, draws: Draws) -> Array:
    """Returns the forecast as a multiple of the true run, for (year, trial).

    Either form of error takes the same draws, so that two rules misjudge the same years.
    """
    if isinstance(rule, TableRule) and rule.run_size_sd and not draws.sampling.deterministic:
        mean = math.exp(rule.run_size_sd**2 / 2)  # which makes the median 1
        error = Uncertain(mean, "lognormal", mean * math.sqrt(math.expm1(rule.run_size_sd**2)))
    else:
        error = Uncertain(1, "lognormal", rule.forecast_cv)
    return draws.yearly("forecast error", [("", error)], years, redraw=True)[:, 0]


def widest_cv(rate: Numbers) -> Numbers:
    """Returns the largest CV that outcome error may have about a rate.

    Beyond this a beta distribution piles up at 0 or 1, and a fishery would often take nothing or everything.
    """
    return np.sqrt((1 - rate) / rate / (1 + 1 / np.minimum(rate, 1 - rate)))


def with_outcome_error(rate: Array, cv: float, probability: Array) -> Array:
    """Returns the rates achieved: quantiles of a beta distribution, which stays within 0-1, with `rate` as its mean."""
    from scipy.special import betaincinv  # slow to import, and only this needs it

    mean = np.clip(rate, 1e-9, 1 - 1e-9)
    size = (1 - mean) / (mean * np.minimum(cv, widest_cv(mean)) ** 2) - 1
    return np.where(mean == rate, betaincinv(mean * size, (1 - mean) * size, probability), rate)
