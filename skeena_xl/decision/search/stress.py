"""Tries to break a search's answer.

Each test finds its yardstick again, because the gain is over what scaling could do in the same world.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from skeena_xl.decision.executor import Context
from skeena_xl.decision.search.choosing import Chooser, Yardstick
from skeena_xl.decision.search.figures import Figures, Standing, judge, simulate_plans
from skeena_xl.decision.search.problem import SearchProblem, SearchProblems
from skeena_xl.decision.search.response import tabulate
from skeena_xl.model.arrays import Array
from skeena_xl.model.distributions import SD_PER_SPREAD, Uncertain
from skeena_xl.model.inputs import Change, Lake, Model
from skeena_xl.model.measures import FSC_CATCH


@dataclass(frozen=True)
class Stresses:
    timing_sd: float  # weeks of further doubt in each lake's peak
    productivity: float  # a multiplier


@dataclass(frozen=True, eq=False)
class PlanAndYardstick:
    """A plan beside its yardstick, on fresh draws."""

    name: str
    plan: Standing
    yardstick: Standing
    chosen: Yardstick

    @property
    def gain(self) -> float:
        """There is none to speak of over a yardstick that could not meet the limits, or that yields nothing."""
        scaled = self.yardstick.base.aim
        return self.plan.base.aim / scaled - 1 if self.chosen.meets and scaled > 0 else math.nan


def less_sure_timing(model: Model, sd: float) -> Model:
    """The doubt is added to each peak's own, so that no lake's timing becomes surer."""

    def widened(peak: Uncertain) -> Uncertain:
        own = peak.spread * SD_PER_SPREAD[peak.distribution] if peak.varies else 0.0
        return replace(peak, distribution="normal", spread=math.hypot(own, sd))

    return replace(model, lakes=tuple(replace(lake, peak=widened(lake.peak)) for lake in model.lakes))


def less_productive(model: Model, multiplier: float) -> Model:
    changes = (*model.biology.changes, Change("productivity", multiplier, first_year=0))
    return replace(model, biology=replace(model.biology, changes=changes))


def stress_tests(
    answer: PlanAndYardstick, stresses: Stresses, chooser: Chooser, held_to: SearchProblems, reporting: SearchProblems
) -> Iterator[PlanAndYardstick]:
    """`held_to` are the problems as the answer was chosen: on the search's draws, and with its safety margin."""
    best, model = answer.plan.base.plan, reporting[0].model
    for plan, yardstick in list(zip(answer.plan.by_scenario, answer.yardstick.by_scenario, strict=True))[1:]:
        yield PlanAndYardstick(f'In "{plan.problem.scenario}"', Standing([plan]), Standing([yardstick]), answer.chosen)
    for name, world in {
        f"Timing less sure, by an SD of {stresses.timing_sd:g} wk": less_sure_timing(model, stresses.timing_sd),
        f"Productivity {1 - stresses.productivity:.0%} lower": less_productive(model, stresses.productivity),
    }.items():
        chosen = _yardstick_in(world, best, chooser, held_to)
        yield _contest(name, best, chosen, [replace(reporting[0], model=world)], chooser.context)
    # The plan is chosen again too: one that still spared those lakes would not face the yardstick's limits.
    for lakes in _binding_lakes(answer):
        streams, names = {lake.key for lake in lakes}, " and ".join(lake.name for lake in lakes)
        excused = [each.excusing(streams) for each in held_to]
        if excused[0].absolute().limits:  # with no limit left, there is no question to ask
            chosen = chooser.yardstick(excused)
            if (again := chooser.best(excused, chosen, [best])) is not None:
                problems = [each.excusing(streams) for each in reporting]
                yield _contest(f"Searched again with no limit on {names}", again, chosen, problems, chooser.context)
            break


def _contest(name: str, plan: Array, chosen: Yardstick, problems: SearchProblems, context: Context) -> PlanAndYardstick:
    own, yardstick = judge("batches of stress tests", problems, [plan, chosen.plan], context)
    return PlanAndYardstick(name, own.measured_from(yardstick), yardstick.measured_from(yardstick), chosen)


def _yardstick_in(world: Model, plan: Array, chooser: Chooser, held_to: SearchProblems) -> Yardstick:
    stressed = replace(held_to[0].absolute(), model=replace(world, sampling=held_to[0].model.sampling))
    [reached] = simulate_plans("batches of stress tests", stressed, [plan], chooser.context)
    problems = [_no_stricter_than(reached), *held_to[1:]]
    responses = [tabulate(stressed, chooser.context), *chooser.responses[1:]]
    return Chooser(problems, responses, chooser.context).yardstick(problems)


def _no_stricter_than(plan: Figures) -> SearchProblem:
    """The yardstick may go as far past a limit as the plan does: else breaking a limit would show as a gain."""
    problem = plan.problem
    limits = tuple(replace(limit, highest=max(limit.highest, plan.level(limit))) for limit in problem.limits)
    return replace(problem, limits=limits, fsc_floor=min(problem.fsc_floor, plan.yields[FSC_CATCH]))


def _binding_lakes(answer: PlanAndYardstick) -> Sequence[Sequence[Lake]]:
    """Those that bind the yardstick and the plan; failing that the yardstick's alone, to which a gain is often due."""

    def tightest(standing: Standing, counts_relative: bool) -> Lake:
        limits = [(figures, limit) for figures, limit in standing.demands() if limit]
        limits = [pair for pair in limits if counts_relative or not pair[1].is_relative]
        figures, limit = max(limits, key=lambda pair: pair[0].excess(pair[1]))
        return figures.binding_lake(limit)

    first, second = tightest(answer.yardstick, False), tightest(answer.plan, True)
    return [[first]] if first.key == second.key else [[first, second], [first]]
