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

_HALVINGS = 3  # in looking for the frontier's end
_NEARLY_ALL = 0.997  # the share of the aim that marks that end


class Frontier:
    """The best plans at several levels of risk. Making one runs the optimiser at each level."""

    def __init__(self, problem: SearchProblem, response: Response, points: int, context: Context) -> None:
        self._problem = problem
        self._limit = problem.limits[0]
        self._response = response.only((self._limit.risk,))
        self._chooser = Chooser([problem], [self._response], context)
        self._levels = self._spaced_levels(points)
        starts = spread_starts(problem)
        tasks = [Climb(self._limited_to(level), [self._scaled_to(level), *starts]) for level in self._levels]
        self.climbed = self._chooser.climbs(tasks)

    def plans(self, rivals: Sequence[Array]) -> list[Array]:
        """Returns the best plan at each level, which may be a neighbouring level's or one of `rivals`."""
        plans = [*self.climbed, *rivals]
        readings = [read([self._response], plan) for plan in plans]
        return [best_of(self._limited_to(level), plans, readings) for level in self._levels]

    def scaled(self, plans: Sequence[Array]) -> list[Array]:
        """Returns the base plan scaled to the risk of each of these plans, to nothing, and with no limit."""
        levels = [self._level_of(plan) for plan in plans]
        same_risk = [self._scaled_to(level) for level in levels]
        ends = [self._chooser.scalings.plan(0), self._scaled_to(1)]
        return list(np.unique([*same_risk, *ends], axis=0))

    def _limited_to(self, level: float) -> SearchProblems:
        return [replace(self._problem, limits=(replace(self._limit, highest=level),))]

    def _scaled_to(self, level: float) -> Array:
        return self._chooser.scalings.best_plan(self._limited_to(level))

    def _climbed_to(self, level: float) -> Array:
        return climb([self._response], Climb(self._limited_to(level), [self._scaled_to(level)]))

    def _level_of(self, plan: Array) -> float:
        return self._limit.level(self._response.at(plan).chances[self._limit.risk])

    def _spaced_levels(self, points: int) -> list[float]:
        """Returns levels from the least risk there can be to the most that pays, closer together at the low end."""
        least = self._level_of(self._problem.lowest)
        most = self._most_risk_that_pays(least)
        shares = (np.arange(1, points + 1) / points) ** 1.5
        return [float(level) for level in least + (most - least) * shares]

    def _most_risk_that_pays(self, least: float) -> float:
        """Returns the level beyond which more risk buys next to nothing."""
        unlimited = self._climbed_to(1)
        enough = _NEARLY_ALL * self._response.at(unlimited).aim
        too_low = least
        high_enough = max(self._level_of(unlimited), least)
        for _ in range(_HALVINGS):
            middle = (too_low + high_enough) / 2
            if self._response.at(self._climbed_to(middle)).aim >= enough:
                high_enough = middle
            else:
                too_low = middle
        return high_enough


def gain_at_equal_risk(figures: Figures, scaled: Sequence[Figures]) -> float:
    """Returns how much more of the aim a plan gives than the base plan scaled to the same level of risk, or to less."""
    limit = figures.problem.limits[0]
    levels, aims = np.array(sorted((scaling.level(limit), scaling.aim) for scaling in scaled)).T
    is_last_of_level = np.append(np.diff(levels) > 0, True)
    best_so_far = np.maximum.accumulate(aims)
    same_risk = np.interp(figures.level(limit), levels[is_last_of_level], best_so_far[is_last_of_level], left=np.nan)
    return float(figures.aim / same_risk - 1) if same_risk > 0 else np.nan
