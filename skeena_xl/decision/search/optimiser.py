"""Finds the weekly rates that serve the aim best on a `Response` for each scenario, with SciPy's SLSQP."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from skeena_xl.decision.search.problem import Limit, SearchProblem, SearchProblems
from skeena_xl.decision.search.response import Estimate, Response
from skeena_xl.model.arrays import Array

_FLOOR = 0.002  # added to a probability before its logarithm is taken
_TOLERATED = 0.01  # of a constraint, which is about 1% of a limit
_PULL = 0.002  # of the aim, for each squared unit of rate by which a plan departs from the base plan
Readings = Sequence[Estimate]  # of one plan, in each scenario


@dataclass(frozen=True, eq=False)
class Climb:
    """One task for the optimiser: the problems, and the plans from which to set out."""

    problems: SearchProblems
    starts: Sequence[Array]


def read(responses: Sequence[Response], plan: Array) -> Readings:
    """Returns what each scenario's response says of a plan."""
    return [response.at(plan) for response in responses]


def climb(responses: Sequence[Response], task: Climb) -> Array:
    """Returns the best plan that the solver reaches from any start. It is never worse than the best of the starts."""
    problem = task.problems[0]
    plans = list(task.starts)
    if (problem.highest > problem.lowest).any():
        plans += [_solve(responses, task.problems, start) for start in task.starts]
    return best_of(task.problems, plans, [read(responses, plan) for plan in plans])


def spread_starts(problem: SearchProblem) -> list[Array]:
    """Returns plans that fish mostly late and mostly early, in case the best is on another hill than the base plan."""
    rising = np.linspace(0, 1, len(problem.weeks))
    room = problem.highest - problem.lowest
    return [problem.rounded(problem.lowest + room * share) for share in (rising, 1 - rising)]


def best_of(problems: SearchProblems, plans: Sequence[Array], readings: Sequence[Readings]) -> Array:
    """Returns the plan of the greatest `worth`, given the readings of each."""
    worths = [worth(problems, plan, of_plan) for plan, of_plan in zip(plans, readings, strict=True)]
    return plans[worths.index(max(worths))]


def worth(problems: SearchProblems, plan: Array, readings: Readings) -> tuple[float, float]:
    """Returns a key by which to rank plans: first how nearly they meet the limits, and then how much they give."""
    slack, _ = _slack(problems, readings)
    merit, _ = _merit(problems[0], plan, readings[0])
    return min(slack.min() + _TOLERATED, 0), merit


def _solve(responses: Sequence[Response], problems: SearchProblems, start: Array) -> Array:
    """Returns the plan at which SLSQP stops, rounded."""
    from scipy.optimize import Bounds, minimize

    problem = problems[0]
    scale = max(responses[0].most_aim, 1e-9)

    @lru_cache(maxsize=2)  # the solver asks for each value and each slope separately
    def evaluated(rates: tuple[float, ...]) -> _Evaluation:
        readings = read(responses, np.array(rates))
        return _Evaluation(readings[0], *_slack(problems, readings))

    def loss(plan: Array) -> tuple[float, Array]:
        merit, slopes = _merit(problem, plan, evaluated(tuple(plan)).estimate)
        return -merit / scale, -slopes / scale

    constraint = {
        "type": "ineq",
        "fun": lambda plan: evaluated(tuple(plan)).slack,
        "jac": lambda plan: evaluated(tuple(plan)).slack_slopes,
    }
    with warnings.catch_warnings(action="ignore"):  # of steps that it takes a hair beyond a bound
        found = minimize(
            loss,
            start,
            jac=True,
            method="SLSQP",
            bounds=Bounds(problem.lowest, problem.highest),
            constraints=[constraint],
            options={"maxiter": 60, "ftol": 1e-7},
        )
    return problem.rounded(np.nan_to_num(found.x))


@dataclass(frozen=True)
class _Evaluation:
    """All that the solver asks about one plan."""

    estimate: Estimate  # under the workbook's own inputs
    slack: Array
    slack_slopes: Array


def _merit(problem: SearchProblem, plan: Array, reading: Estimate) -> tuple[float, Array]:
    """Returns the aim and its slopes, pulled slightly to the base plan: else a week with no fish would get any rate."""
    departure = plan - problem.base_plan
    kept = 1 - _PULL * float(departure @ departure)
    return reading.aim * kept, reading.aim_slope * kept - 2 * _PULL * reading.aim * departure


def _slack(problems: SearchProblems, readings: Readings) -> tuple[Array, Array]:
    """Returns every constraint, which is met at 0 or more, and their slopes for (constraint, week)."""
    constraints = []
    for problem, reading in zip(problems, readings, strict=True):
        constraints.append(_fsc_slack(problem.fsc_floor, reading))
        constraints += [_limit_slack(limit, reading) for limit in problem.limits]
    values, slopes = zip(*constraints, strict=True)
    return np.concatenate(values), np.concatenate(slopes)


def _fsc_slack(floor: float, reading: Estimate) -> tuple[Array, Array]:
    """Returns one constraint, which with no floor is always met."""
    if not floor:
        return np.array([1.0]), np.array([0 * reading.fsc_slope])
    return np.array([reading.fsc / floor - 1]), np.array([reading.fsc_slope / floor])


def _limit_slack(limit: Limit, reading: Estimate) -> tuple[Array, Array]:
    """Returns a constraint for each deciding lake. Logarithms make them nearly straight."""
    chances = reading.chances[limit.risk]
    lakes = limit.deciding_lakes(chances)
    if limit.needed == len(limit.lakes):
        lakes = np.sort(lakes)  # so that each keeps its row from one step to the next
    values = np.log((limit.baseline + limit.highest + _FLOOR) / (chances + _FLOOR))[lakes]
    slopes = -reading.chance_slopes[limit.risk][lakes] / (chances[lakes, None] + _FLOOR)
    return values, slopes
