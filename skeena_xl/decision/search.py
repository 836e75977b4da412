"""The best weekly plan within the limits, and the frontier of the aim against risk.

Plans are chosen on one set of draws and reported on another, so that the search cannot flatter itself.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from skeena_xl.decision.executor import Context
from skeena_xl.decision.optimiser import Climb, best_of, climb, rounded
from skeena_xl.decision.response import Response, tabulate
from skeena_xl.decision.search_problem import FSC, Figures, Problem, simulate_plans
from skeena_xl.model.arrays import Array
from skeena_xl.model.risk import standard_error

SEARCH_SEED_OFFSET = 10**12  # past any seed that a user can type
_RETREATS = (0.995, 0.99, 0.98, 0.96, 0.93, 0.9, 0.85, 0.75, 0.5, 0.25, 0)  # shares of the way from the lowest rates
_SCALINGS = 120
_HALVINGS, _NEARLY_ALL = 3, 0.997  # in looking for the frontier's end, and the share of the aim that marks it


@dataclass(frozen=True)
class Effort:
    points: int
    search_trials: int
    report_trials: int
    safety_margin: float  # standard errors, by which the best plan aims inside each limit


@dataclass(frozen=True)
class Found:
    """All figures are from the workbook's own seed, which the search never saw."""

    best: Figures | None  # None: no plan meets the limits
    lowest: Figures  # every week at its lowest rate
    today: Figures
    frontier: list[Figures]
    scaled: list[Figures]  # today's pattern, scaled up and down within the bounds

    def gain(self, problem: Problem, figures: Figures) -> float:
        """How much more of the aim a plan gives than today's pattern scaled to the same risk, or to less."""
        levels, aims = np.array(sorted((each.level(problem), each.yields[problem.aim]) for each in self.scaled)).T
        last_of_level = np.append(np.diff(levels) > 0, True)
        best = np.maximum.accumulate(aims)[last_of_level]
        same_risk = np.interp(figures.level(problem), levels[last_of_level], best, left=np.nan)
        return float(figures.yields[problem.aim] / same_risk - 1) if same_risk > 0 else np.nan


def search(problem: Problem, effort: Effort, context: Context) -> Found:
    seed = problem.model.sampling.seed
    searching = problem.sampled(effort.search_trials, seed + SEARCH_SEED_OFFSET)
    response = tabulate(searching, context)
    scalings = _Scalings(searching, response)
    [lowest] = simulate_plans("batches of the lowest rates", searching, [problem.lowest], context)

    cautious = _tightened(searching, lowest, effort.safety_margin)
    levels = _levels(searching, response, scalings, effort.points)
    problems = [cautious, searching, *(_trading(searching, level) for level in levels)]
    tasks = [Climb(each, scalings.starts(each)) for each in problems]
    plans = context.map("plans", partial(climb, response), tasks, is_long=response.elsewhere.size > 10_000)
    readings = [response.at(plan) for plan in plans]
    plans = [best_of(each, plans, readings) for each in problems]  # a neighbour's answer may be the better one
    best = _confirmed(cautious, plans[0], scalings, context)
    best = _confirmed(searching, plans[1], scalings, context) if best is None else best

    chosen = [*plans[2:], *([] if best is None else [best])]
    same_risk = [scalings.best(_trading(searching, _level(searching, response, plan))) for plan in chosen]
    scaled = list(np.unique([scalings.plans[0], *same_risk, scalings.best(_trading(searching, 1))], axis=0))
    reporting = problem.sampled(effort.report_trials, seed)
    fresh = simulate_plans(
        "batches of fresh draws", reporting, [problem.lowest, problem.today, *chosen, *scaled], context
    )
    frontier, rest = fresh[2 : 2 + len(levels)], fresh[2 + len(levels) :]
    return Found(None if best is None else rest.pop(0), fresh[0], fresh[1], frontier, rest)


class _Scalings:
    """Today's weekly pattern at many scales: the yardstick, and where each climb starts."""

    def __init__(self, problem: Problem, response: Response) -> None:
        today = problem.today
        most = 2 * problem.highest.max() / max(today.max(), 1e-9)
        self.plans = [rounded(problem, today * scale) for scale in np.linspace(0, most, _SCALINGS)]
        self._readings = [response.at(plan) for plan in self.plans]

    def best(self, problem: Problem) -> Array:
        return best_of(problem, self.plans, self._readings)

    def starts(self, problem: Problem) -> list[Array]:
        """The best scaling, and plans that fish only early or only late, in case those lie on another hill."""
        tilt, room = np.linspace(0, 1, len(problem.weeks)), problem.highest - problem.lowest
        return [self.best(problem), *(rounded(problem, problem.lowest + room * share) for share in (tilt, 1 - tilt))]


def _level(problem: Problem, response: Response, plan: Array) -> float:
    return problem.limits[0].level(response.at(plan).probabilities[0])


def _trading(problem: Problem, level: float) -> Problem:
    """The first limit at another level, and the others lifted."""
    first, *others = problem.limits
    return replace(problem, limits=(replace(first, highest=level), *(replace(each, highest=1) for each in others)))


def _tightened(problem: Problem, lowest: Figures, margin: float) -> Problem:
    limits = tuple(
        replace(limit, highest=max(limit.highest - margin * standard_error(limit.highest, lowest.trials), 0))
        for limit in problem.limits
    )
    relative_error = lowest.yield_errors[FSC] / max(lowest.yields[FSC], 1e-9)
    return replace(problem, limits=limits, fsc_floor=problem.fsc_floor * (1 + margin * relative_error))


def _levels(problem: Problem, response: Response, scalings: _Scalings, points: int) -> list[float]:
    """From the least risk there can be to where more buys next to nothing; closer together at the low end."""

    def best_at(level: float) -> Array:
        return climb(response, Climb(_trading(problem, level), [scalings.best(_trading(problem, level))]))

    free = best_at(1)
    enough = _NEARLY_ALL * response.at(free).aim
    least = too_low = _level(problem, response, problem.lowest)
    most = max(_level(problem, response, free), least)
    for _ in range(_HALVINGS):
        middle = (too_low + most) / 2
        is_enough = response.at(best_at(middle)).aim >= enough
        too_low, most = (too_low, middle) if is_enough else (middle, most)
    return [float(level) for level in least + (most - least) * (np.arange(1, points + 1) / points) ** 1.5]


def _confirmed(problem: Problem, plan: Array, scalings: _Scalings, context: Context) -> Array | None:
    """The plan, if the full simulation agrees that it meets the limits; else the best retreat from it that does."""
    if simulate_plans("batches of the best plan", problem, [plan], context)[0].meets(problem):
        return plan
    retreats = [rounded(problem, problem.lowest + share * (plan - problem.lowest)) for share in _RETREATS]
    tried = simulate_plans("batches of safer plans", problem, [*retreats, scalings.best(problem)], context)
    meeting = [each for each in tried if each.meets(problem)]
    return max(meeting, key=lambda each: each.yields[problem.aim]).plan if meeting else None
