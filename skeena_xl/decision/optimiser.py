"""Finds the weekly rates that serve the aim best on a `Response`, with SciPy's SLSQP."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from skeena_xl.decision.response import Reading, Response
from skeena_xl.decision.search_problem import Problem
from skeena_xl.model.arrays import Array

DECIMALS = 3  # of a rate: no fishery is managed more finely, and it hides the last digits of the solver
_FLOOR = 0.002  # added to a probability before its logarithm is taken
_TOLERATED = 0.01  # of a constraint, which is about 1% of a limit
_PULL = 0.002  # of the aim, for each squared unit of rate by which a plan departs from today's


@dataclass(frozen=True, eq=False)
class Climb:
    problem: Problem
    starts: Sequence[Array]


def slack(problem: Problem, reading: Reading) -> tuple[Array, Array]:
    """Each constraint, which is met at 0 or more, and its slopes. Logarithms make them nearly straight."""
    values, slopes = [[reading.fsc / problem.fsc_floor - 1] if problem.fsc_floor else [1.0]], []
    slopes.append([reading.fsc_slope / problem.fsc_floor if problem.fsc_floor else 0 * reading.fsc_slope])
    for limit, chances, by_week in zip(problem.limits, reading.probabilities, reading.probability_slopes, strict=True):
        lakes = limit.deciding_lakes(chances)
        lakes = np.sort(lakes) if limit.needed == len(limit.lakes) else lakes  # so that each keeps its row
        values.append(np.log((limit.highest + _FLOOR) / (chances[lakes] + _FLOOR)))
        slopes.append(-by_week[lakes] / (chances[lakes, None] + _FLOOR))
    return np.concatenate(values), np.concatenate(slopes)


def merit(problem: Problem, plan: Array, reading: Reading) -> tuple[float, Array]:
    """The aim and its slopes, with a slight pull to today's rates: else a week with no fish would get any rate."""
    departure = plan - problem.today
    kept = 1 - _PULL * float(departure @ departure)
    return reading.aim * kept, reading.aim_slope * kept - 2 * _PULL * reading.aim * departure


def best_of(problem: Problem, plans: Sequence[Array], readings: Sequence[Reading]) -> Array:
    """The plan with the greatest aim among those that meet the limits; failing any, the one that is nearest."""
    merits = [
        (min(slack(problem, reading)[0].min() + _TOLERATED, 0), merit(problem, plan, reading)[0])
        for plan, reading in zip(plans, readings, strict=True)
    ]
    return plans[merits.index(max(merits))]


def climb(response: Response, task: Climb) -> Array:
    """Never worse than the best of its starts."""
    from scipy.optimize import Bounds, minimize

    problem = task.problem

    @lru_cache(maxsize=2)  # the solver asks for each value and each slope separately
    def cached(plan: tuple[float, ...]) -> tuple[Reading, Array, Array]:
        reading = response.at(np.array(plan))
        return reading, *slack(problem, reading)

    scale = max(float(response.curves[0].mean(axis=1).sum(axis=0).max()), 1e-9)
    constraint = {"type": "ineq", "fun": lambda x: cached(tuple(x))[1], "jac": lambda x: cached(tuple(x))[2]}
    plans = list(task.starts)
    for start in task.starts if (problem.highest > problem.lowest).any() else ():
        with warnings.catch_warnings(action="ignore"):  # of steps that it takes a hair beyond a bound
            found = minimize(
                lambda x: tuple(-each / scale for each in merit(problem, x, cached(tuple(x))[0])),
                start,
                jac=True,
                method="SLSQP",
                bounds=Bounds(problem.lowest, problem.highest),
                constraints=[constraint],
                options={"maxiter": 60, "ftol": 1e-7},
            )
        plans.append(rounded(problem, np.nan_to_num(found.x)))
    return best_of(problem, plans, [response.at(plan) for plan in plans])


def rounded(problem: Problem, plan: Array) -> Array:
    return np.asarray(np.clip(plan.round(DECIMALS), problem.lowest, problem.highest))
