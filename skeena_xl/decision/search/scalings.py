"""The base plan with every searched week scaled alike: what a manager could do with no search."""

from collections.abc import Sequence

from skeena_xl.decision.search.optimiser import Readings, read, worth
from skeena_xl.decision.search.problem import SearchProblem, SearchProblems
from skeena_xl.decision.search.response import Response
from skeena_xl.model.arrays import Array

_STEPS = 32
_HALVINGS = 5  # of a step. A coarse yardstick stops short of its limit, and so flatters the plan beside it.


class Scalings:
    """Finds the best scaling of the base plan on the responses, and remembers what it has read off them."""

    def __init__(self, problem: SearchProblem, responses: Sequence[Response]) -> None:
        self._problem = problem
        self._responses = responses
        greatest_scale = 2 * float(problem.highest.max()) / max(float(problem.base_plan.max()), 1e-9)
        self._step = greatest_scale / _STEPS
        self._readings: dict[float, Readings] = {}

    def plan(self, scale: float) -> Array:
        """Returns the base plan times `scale`, rounded and within the bounds."""
        return self._problem.rounded(self._problem.base_plan * scale)

    def best_scale(self, problems: SearchProblems) -> float:
        """Returns the scale of the greatest worth: the best of an even grid, refined by ever smaller steps."""

        def worth_of(scale: float) -> tuple[float, float]:
            if scale not in self._readings:
                self._readings[scale] = read(self._responses, self.plan(scale))
            return worth(problems, self.plan(scale), self._readings[scale])

        grid = [self._step * index for index in range(_STEPS + 1)]
        best = max(grid, key=worth_of)
        step = self._step
        for _ in range(_HALVINGS):
            step /= 2
            below = max(best - step, 0.0)
            best = max(best, below, best + step, key=worth_of)
        return best

    def best_plan(self, problems: SearchProblems) -> Array:
        """Returns the base plan at its best scale."""
        return self.plan(self.best_scale(problems))
