"""Finds the weekly rates that serve the aim best on a `Response` for each scenario, with SciPy's SLSQP."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from skeena_xl.decision.search.problem import SearchProblem, SearchProblems
from skeena_xl.decision.search.response import Estimate, Response
from skeena_xl.model.arrays import Array

_FLOOR = 0.002  # added to a probability before its logarithm is taken
_TOLERATED = 0.01  # of a constraint, which is about 1% of a limit
_PULL = 0.002  # of the aim, for each squared unit of rate by which a plan departs from the base plan
Readings = Sequence[Estimate]  # of one plan, in each scenario


@dataclass(frozen=True, eq=False)
class Climb:
    problems: SearchProblems
    starts: Sequence[Array]


def read(responses: Sequence[Response], plan: Array) -> Readings:
    return [response.at(plan) for response in responses]


def slack(problems: SearchProblems, readings: Readings) -> tuple[Array, Array]:
    """Each constraint, which is met at 0 or more, and its slopes. Logarithms make them nearly straight."""
    values, slopes = [], []
    for problem, reading in zip(problems, readings, strict=True):
        values.append(np.array([reading.fsc / problem.fsc_floor - 1 if problem.fsc_floor else 1.0]))
        slopes.append(np.array([reading.fsc_slope / problem.fsc_floor if problem.fsc_floor else 0 * reading.fsc_slope]))
        for limit in problem.limits:
            chances, by_week = reading.chances[limit.risk], reading.chance_slopes[limit.risk]
            lakes = limit.deciding_lakes(chances)
            lakes = np.sort(lakes) if limit.needed == len(limit.lakes) else lakes  # so that each keeps its row
            values.append(np.log((limit.baseline + limit.highest + _FLOOR) / (chances + _FLOOR))[lakes])
            slopes.append(-by_week[lakes] / (chances[lakes, None] + _FLOOR))
    return np.concatenate(values), np.concatenate(slopes)


def merit(problem: SearchProblem, plan: Array, reading: Estimate) -> tuple[float, Array]:
    """The aim and its slopes, with a slight pull to the base plan: else a week with no fish would get any rate."""
    departure = plan - problem.base_plan
    kept = 1 - _PULL * float(departure @ departure)
    return reading.aim * kept, reading.aim_slope * kept - 2 * _PULL * reading.aim * departure


def worth(problems: SearchProblems, plan: Array, readings: Readings) -> tuple[float, float]:
    """Greatest for the plan with the most of the aim among those that meet the limits; failing any, the nearest."""
    return min(slack(problems, readings)[0].min() + _TOLERATED, 0), merit(problems[0], plan, readings[0])[0]


def best_of(problems: SearchProblems, plans: Sequence[Array], readings: Sequence[Readings]) -> Array:
    return max(zip(plans, readings, strict=True), key=lambda pair: worth(problems, *pair))[0]


def spread_starts(problem: SearchProblem) -> list[Array]:
    """Plans that fish only early or only late, in case the best lies on another hill than the base plan does."""
    tilt, room = np.linspace(0, 1, len(problem.weeks)), problem.highest - problem.lowest
    return [problem.rounded(problem.lowest + room * share) for share in (tilt, 1 - tilt)]


def climb(responses: Sequence[Response], task: Climb) -> Array:
    """Never worse than the best of its starts."""
    from scipy.optimize import Bounds, minimize

    problem = task.problems[0]

    @lru_cache(maxsize=2)  # the solver asks for each value and each slope separately
    def cached(plan: tuple[float, ...]) -> tuple[Estimate, Array, Array]:
        readings = read(responses, np.array(plan))
        return readings[0], *slack(task.problems, readings)

    scale = max(float(responses[0].curves[0].mean(axis=1).sum(axis=0).max()), 1e-9)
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
        plans.append(problem.rounded(np.nan_to_num(found.x)))
    return best_of(task.problems, plans, [read(responses, plan) for plan in plans])
