"""The most of the aim at each level of the first limit's risk, with the other limits and scenarios set aside."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from skeena_xl.decision.executor import Context
from skeena_xl.decision.search.choosing import Chooser
from skeena_xl.decision.search.figures import Figures
from skeena_xl.decision.search.optimiser import Climb, best_of, climb, read, spread_starts
from skeena_xl.decision.search.problem import SearchProblem, SearchProblems
from skeena_xl.decision.search.response import Response
from skeena_xl.model.arrays import Array

_HALVINGS, _NEARLY_ALL = 3, 0.997  # in looking for the frontier's end, and the share of the aim that marks it


class Frontier:
    def __init__(self, problem: SearchProblem, response: Response, points: int, context: Context) -> None:
        self._problem, self._limit = problem, problem.limits[0]
        self._chooser = Chooser([problem], [response.only((self._limit.risk,))], context)
        self._trades = list(map(self._trading, self._levels(points)))
        starts = spread_starts(problem)
        self.climbed = self._chooser.climbs([Climb(each, [self._scaled(each), *starts]) for each in self._trades])

    def plans(self, rivals: Sequence[Array]) -> list[Array]:
        """A neighbour's answer may be the better one."""
        plans = [*self.climbed, *rivals]
        readings = [read(self._chooser.responses, plan) for plan in plans]
        return [best_of(each, plans, readings) for each in self._trades]

    def scaled(self, plans: Sequence[Array]) -> list[Array]:
        """The base plan scaled to the risk of each of these, and to both ends."""
        same_risk = [self._scaled(self._trading(level)) for level in (*map(self._level, plans), 1)]
        return list(np.unique([self._chooser.scalings.plan(0), *same_risk], axis=0))

    def _scaled(self, problems: SearchProblems) -> Array:
        return self._chooser.scalings.best(problems)

    def _trading(self, level: float) -> SearchProblems:
        return [replace(self._problem, limits=(replace(self._limit, highest=level),))]

    def _level(self, plan: Array) -> float:
        return self._limit.level(self._chooser.responses[0].at(plan).chances[self._limit.risk])

    def _levels(self, points: int) -> list[float]:
        """From the least risk there can be to where more buys next to nothing; closer together at the low end."""
        responses = self._chooser.responses

        def best_at(level: float) -> Array:
            return climb(responses, Climb(self._trading(level), [self._scaled(self._trading(level))]))

        free = best_at(1)
        enough = _NEARLY_ALL * responses[0].at(free).aim
        least = too_low = self._level(self._problem.lowest)
        most = max(self._level(free), least)
        for _ in range(_HALVINGS):
            middle = (too_low + most) / 2
            is_enough = responses[0].at(best_at(middle)).aim >= enough
            too_low, most = (too_low, middle) if is_enough else (middle, most)
        return [float(level) for level in least + (most - least) * (np.arange(1, points + 1) / points) ** 1.5]


def gain_at_equal_risk(figures: Figures, scaled: Sequence[Figures]) -> float:
    """How much more of the aim a plan gives than the base plan scaled to the same level of risk, or to less."""
    limit = figures.problem.limits[0]
    levels, aims = np.array(sorted((each.level(limit), each.aim) for each in scaled)).T
    last_of_level = np.append(np.diff(levels) > 0, True)
    best = np.maximum.accumulate(aims)[last_of_level]
    same_risk = np.interp(figures.level(limit), levels[last_of_level], best, left=np.nan)
    return float(figures.aim / same_risk - 1) if same_risk > 0 else np.nan
