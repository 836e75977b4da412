"""The catch that a harvest rule allows, on a run that is not yet known."""

from typing import NamedTuple

import numpy as np

from skeena_xl.assessment.in_season.distributions import Outcomes
from skeena_xl.model.harvest_rule import HarvestRule

_EVEN_CHANCES = np.linspace(0, 1, 2001)[1:-1]


class Allowance(NamedTuple):
    """What the rule allows at one run size, and what is left of it."""

    run: float
    rate: float
    allowed: float
    remaining: float  # never below zero


def allowance(runs: Outcomes, rule: HarvestRule, risk: float, caught: float) -> Allowance:
    """Returns the catch that has a chance `risk` of being more than the rule allows on the run that comes."""
    [run] = runs.latest_quantiles(np.array([risk]))
    allowed = float(rule.rate(run) * run)
    possible_runs = runs.latest_quantiles(_EVEN_CHANCES)
    possible_catches = rule.rate(possible_runs) * possible_runs
    if (np.diff(possible_catches) < 0).any():  # under a rate that falls, a larger run may allow less
        allowed = min(allowed, float(np.quantile(possible_catches, risk)))
    return Allowance(float(run), allowed / run, allowed, max(allowed - caught, 0.0))
