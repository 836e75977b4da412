"""Chooses the yardstick and the best plan by one rule: read off the responses, then confirm by simulation."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from skeena_xl.decision.executor import Context
from skeena_xl.decision.search.figures import Standing, judge
from skeena_xl.decision.search.optimiser import Climb, best_of, climb, read, spread_starts
from skeena_xl.decision.search.problem import SearchProblems
from skeena_xl.decision.search.response import Response
from skeena_xl.decision.search.scalings import Scalings
from skeena_xl.model.arrays import Array

# What the responses suggest may break a limit in the full simulation, or stop short of it. These multiples of it
# are then tried, a few at a time, since one of the first is nearly always enough.
_RETREATS = ((1, 0.995, 0.99), (0.985, 0.98, 0.97, 0.96), (0.945, 0.93, 0.9, 0.85), (0.75, 0.5, 0.25, 0))
_ADVANCES = ((1, 1.005, 1.01, 1.02), (1.02, 1.035, 1.05, 1.07), (1.07, 1.1, 1.15, 1.2))
_WORTH_PROCESSES = 10_000  # lakes x trials


@dataclass(frozen=True, eq=False)
class Yardstick:
    """The scaling of the base plan that serves the aim best within the limits; failing any, the nearest."""

    scale: float
    plan: Array
    meets: bool


class Chooser:
    """Chooses plans with the help of one response for each scenario.

    Its methods take problems on the responses' own draws, with any limits on the risks that those hold.
    """

    def __init__(self, problems: SearchProblems, responses: Sequence[Response], context: Context) -> None:
        self.responses = responses
        self.context = context
        self.scalings = Scalings(problems[0], responses)

    def yardstick(self, problems: SearchProblems) -> Yardstick:
        """Returns the best scaling of the base plan that meets the limits in the full simulation."""
        problems = [problem.absolute() for problem in problems]
        suggested = self.scalings.best_scale(problems)

        for multiples in _RETREATS:
            multiple = self._best_multiple(problems, suggested, multiples)
            if multiple is not None:
                break
        if multiple is None:
            return Yardstick(suggested, self.scalings.plan(suggested), meets=False)

        # A yardstick that stopped short would flatter the plan, so it goes on while the furthest tried is the best.
        for multiples in _ADVANCES:
            if multiple != multiples[0]:
                break
            further = self._best_multiple(problems, suggested, multiples)
            if further is not None:
                multiple = further
        scale = suggested * multiple
        return Yardstick(scale, self.scalings.plan(scale), meets=True)

    def best(self, problems: SearchProblems, yardstick: Yardstick, rivals: Sequence[Array] = ()) -> Array | None:
        """Returns the best plan, or None if none meets the limits. `rivals` are other plans to consider.

        On these draws it is never worse than a yardstick that meets them.
        """
        suggested = self._best_on_responses(problems, yardstick, rivals)
        return self._confirmed(problems, yardstick, suggested)

    def climbs(self, tasks: Sequence[Climb]) -> list[Array]:
        """Returns the plan that the optimiser finds for each task."""
        is_long = self.responses[0].lake_trials > _WORTH_PROCESSES
        return self.context.map("plans", partial(climb, self.responses), tasks, is_long)

    def _best_multiple(self, problems: SearchProblems, scale: float, multiples: Sequence[float]) -> float | None:
        """Returns the multiple of `scale` that gives the most within the limits; None if they all break one."""
        plans = [self.scalings.plan(scale * multiple) for multiple in multiples]
        tried = judge("batches of scaled plans", problems, plans, self.context)
        best = _best_meeting(tried)
        return multiples[tried.index(best)] if best else None

    def _best_on_responses(self, problems: SearchProblems, yardstick: Yardstick, rivals: Sequence[Array]) -> Array:
        starts = (yardstick.plan, *spread_starts(problems[0]))
        of_yardstick = read(self.responses, yardstick.plan)
        problems = [
            problem.measured_from(reading.chances) for problem, reading in zip(problems, of_yardstick, strict=True)
        ]
        climbed = self.climbs([Climb(problems, [start]) for start in starts])
        plans = [*climbed, *rivals]
        return best_of(problems, plans, [read(self.responses, plan) for plan in plans])

    def _confirmed(self, problems: SearchProblems, yardstick: Yardstick, suggested: Array) -> Array | None:
        """Draws the suggested plan back towards the lowest rates, until it meets the limits in the full simulation."""
        problem = problems[0]
        above_lowest = suggested - problem.lowest
        [scaled] = judge("batches of the yardstick", problems, [yardstick.plan], self.context)
        for multiples in _RETREATS:
            retreats = [problem.rounded(problem.lowest + multiple * above_lowest) for multiple in multiples]
            tried = judge("batches of the best plan", problems, retreats, self.context)
            best = _best_meeting(standing.measured_from(scaled) for standing in (*tried, scaled))
            if best is None:
                continue
            is_yardstick = best.base.plan is yardstick.plan
            further_may_beat_it = tried[-1].base.aim > best.base.aim
            if not (is_yardstick and further_may_beat_it):
                break
        return best.base.plan if best else None


def _best_meeting(tried: Iterable[Standing]) -> Standing | None:
    meeting = [standing for standing in tried if standing.meets]
    return max(meeting, key=lambda standing: standing.base.aim, default=None)
