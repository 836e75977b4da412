"""The base plan with every searched week scaled alike: what a manager could do with no search."""

from collections.abc import Sequence

import numpy as np

from skeena_xl.decision.search.optimiser import Readings, read, worth
from skeena_xl.decision.search.problem import SearchProblem, SearchProblems
from skeena_xl.decision.search.response import Response
from skeena_xl.model.arrays import Array

_STEPS = 32
_HALVINGS = 5  # of a step. A coarse yardstick stops short of its limit, and so flatters the plan beside it.


class Scalings:
    def __init__(self, problem: SearchProblem, responses: Sequence[Response]) -> None:
        self._problem, self._responses = problem, responses
        self._step = 2 * float(problem.highest.max()) / max(float(problem.base_plan.max()), 1e-9) / _STEPS
        self._readings: dict[float, Readings] = {}

    def plan(self, scale: float) -> Array:
        return self._problem.rounded(self._problem.base_plan * scale)

    def best_scale(self, problems: SearchProblems) -> float:
        def worth_of(scale: float) -> tuple[float, float]:
            if scale not in self._readings:
                self._readings[scale] = read(self._responses, self.plan(scale))
            return worth(problems, self.plan(scale), self._readings[scale])

        best = max((self._step * np.arange(_STEPS + 1)).tolist(), key=worth_of)
        for step in (self._step / 2 ** np.arange(1, _HALVINGS + 1)).tolist():
            best = max(best, max(best - step, 0.0), best + step, key=worth_of)
        return float(best)

    def best(self, problems: SearchProblems) -> Array:
        return self.plan(self.best_scale(problems))
