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

# Shares of the way from the lowest rates, a few at a time, since one of the first is nearly always enough.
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
    """Its methods take problems on the responses' own draws, with any limits on the risks that those hold."""

    def __init__(self, problems: SearchProblems, responses: Sequence[Response], context: Context) -> None:
        self.responses, self.context = responses, context
        self.scalings = Scalings(problems[0], responses)

    def yardstick(self, problems: SearchProblems) -> Yardstick:
        problems = [each.absolute() for each in problems]
        first, found = self.scalings.best_scale(problems), None

        def best_among(shares: Sequence[float]) -> tuple[float, Standing] | None:
            plans = [self.scalings.plan(first * share) for share in shares]
            tried = judge("batches of scaled plans", problems, plans, self.context)
            meeting = _best_meeting(tried)
            return (shares[tried.index(meeting)], meeting) if meeting else None

        for shares in _RETREATS:
            if found := best_among(shares):
                break
        if found is None:
            return Yardstick(first, self.scalings.plan(first), False)
        for shares in _ADVANCES:  # a yardstick that stopped short would flatter the plan
            if found[0] != shares[0]:
                break
            found = best_among(shares) or found
        return Yardstick(first * found[0], found[1].base.plan, True)

    def best(self, problems: SearchProblems, yardstick: Yardstick, rivals: Sequence[Array] = ()) -> Array | None:
        """None if no plan meets the limits. On these draws it is never worse than a yardstick that does."""
        problem, as_read = problems[0], read(self.responses, yardstick.plan)
        climbing = [each.measured_from(reading.chances) for each, reading in zip(problems, as_read, strict=True)]
        plans = [
            *self.climbs([Climb(climbing, [start]) for start in (yardstick.plan, *spread_starts(problem))]),
            *rivals,
        ]
        plan = best_of(climbing, plans, [read(self.responses, each) for each in plans])
        [scaled] = judge("batches of the yardstick", problems, [yardstick.plan], self.context)
        for shares in _RETREATS:
            retreats = [problem.rounded(problem.lowest + share * (plan - problem.lowest)) for share in shares]
            tried = judge("batches of the best plan", problems, retreats, self.context)
            found = _best_meeting(each.measured_from(scaled) for each in (*tried, scaled))
            if found and (found.base.plan is not yardstick.plan or tried[-1].base.aim <= found.base.aim):
                break
        return found.base.plan if found else None

    def climbs(self, tasks: Sequence[Climb]) -> list[Array]:
        is_long = self.responses[0].elsewhere.size > _WORTH_PROCESSES
        return self.context.map("plans", partial(climb, self.responses), tasks, is_long)


def _best_meeting(tried: Iterable[Standing]) -> Standing | None:
    return max((each for each in tried if each.meets), key=lambda each: each.base.aim, default=None)
