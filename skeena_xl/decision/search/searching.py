"""The best weekly plan within the limits, its yardstick and stress tests, and the frontier of the aim against risk.

Plans are chosen on one set of draws and reported on another, so that the search cannot flatter itself.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from skeena_xl.decision.executor import Context
from skeena_xl.decision.search.choosing import Chooser, Yardstick
from skeena_xl.decision.search.figures import CHANCE, Standing, judge, simulate_plans
from skeena_xl.decision.search.frontier import Frontier
from skeena_xl.decision.search.problem import Limit, SearchProblem, SearchProblems
from skeena_xl.decision.search.response import tabulate
from skeena_xl.decision.search.stakes import Stakes, stakes
from skeena_xl.decision.search.stress import PlanAndYardstick, Stresses, stress_tests
from skeena_xl.model.arrays import Array
from skeena_xl.model.measure_kinds import LAST_YEAR
from skeena_xl.model.measures import FSC_CATCH
from skeena_xl.model.risk import standard_error

SEARCH_SEED_OFFSET = 10**12  # past any seed that a user can type
_FRESH = "batches of fresh draws"


@dataclass(frozen=True)
class Effort:
    points: int
    search_trials: int
    report_trials: int
    safety_margin: float  # standard errors, by which the best plan and the yardstick aim inside each limit


@dataclass(frozen=True)
class SearchRequest:
    problems: SearchProblems
    effort: Effort
    stresses: Stresses


@dataclass(frozen=True)
class SearchAnswer:
    """All figures are from the workbook's own seed, which the search never saw."""

    best: PlanAndYardstick | None  # None: no plan meets the limits
    yardstick: Standing
    shown: Standing  # the best plan or, failing any, every week at its lowest rate
    base_plan: Standing
    frontier: list[Standing]
    scaled: list[Standing]  # the base plan, scaled up and down within the bounds
    stress_tests: list[PlanAndYardstick]
    stakes: Stakes | None


def search(request: SearchRequest, context: Context) -> SearchAnswer:
    base, effort = request.problems[0], request.effort
    seed = base.model.sampling.seed
    searching = [each.sampled(effort.search_trials, seed + SEARCH_SEED_OFFSET) for each in request.problems]
    chooser = Chooser(searching, [tabulate(each, context) for each in searching], context)
    frontier = Frontier(searching[0], chooser.responses[0], effort.points, context)
    held_to, chosen, best = _choose(searching, effort.safety_margin, chooser, frontier.climbed)
    along = frontier.plans([] if best is None else [best])

    reporting = [each.sampled(effort.report_trials, seed) for each in request.problems]
    fresh = judge(_FRESH, reporting, [chosen.plan, base.base_plan, base.lowest if best is None else best], context)
    yardstick, base_plan, offered = (each.measured_from(fresh[0]) for each in fresh)
    curves = _judge_briefly(reporting, [*along, *frontier.scaled(along)], yardstick, context)
    answer = SearchAnswer(None, yardstick, offered, base_plan, curves[: len(along)], curves[len(along) :], [], None)
    if best is None:
        return answer
    contest = PlanAndYardstick("As assumed", offered, yardstick, chosen)
    return replace(
        answer,
        best=contest,
        stress_tests=list(stress_tests(contest, request.stresses, chooser, held_to, reporting)),
        stakes=stakes(reporting[0].under(best), reporting[0].under(chosen.plan), context),
    )


def _choose(
    problems: SearchProblems, margin: float, chooser: Chooser, rivals: Sequence[Array]
) -> tuple[SearchProblems, Yardstick, Array | None]:
    """Both with the safety margin or, if no plan has that much room, both without."""
    cautious = [_tightened(each, margin, chooser.context) for each in problems]
    for held_to in (cautious, problems):
        yardstick = chooser.yardstick(held_to)
        if (best := chooser.best(held_to, yardstick, rivals)) is not None:
            break
    return held_to, yardstick, best


def _tightened(problem: SearchProblem, margin: float, context: Context) -> SearchProblem:
    """The margin takes at most half of the room that the lowest rates leave, lest it close the fishery by itself."""
    [lowest] = simulate_plans("batches of the lowest rates", problem.absolute(), [problem.lowest], context)

    def tightened(limit: Limit) -> Limit:
        room = max(limit.highest - (0 if limit.is_relative else lowest.level(limit)), 0)
        return replace(
            limit, highest=limit.highest - min(margin * standard_error(limit.highest, lowest.trials), room / 2)
        )

    limits = tuple(map(tightened, problem.limits))
    relative_error = lowest.yield_errors[FSC_CATCH] / max(lowest.yields[FSC_CATCH], 1e-9)
    return replace(problem, limits=limits, fsc_floor=problem.fsc_floor * (1 + margin * relative_error))


def _judge_briefly(
    problems: SearchProblems, plans: Sequence[Array], yardstick: Standing, context: Context
) -> list[Standing]:
    """A plan that clearly breaks a limit in the early years needs neither the later ones nor the other scenarios."""
    base = problems[0]
    early = base.keeping(lambda limit: base.limits[0].risk.horizon is LAST_YEAR or limit.risk.horizon is not LAST_YEAR)
    judged = [each.measured_from(yardstick) for each in judge(_FRESH, [early], plans, context)]
    if len(problems) > 1 or early.limits != base.limits:
        undecided = [index for index, each in enumerate(judged) if each.excess <= CHANCE]
        in_full = judge(_FRESH, problems, [plans[index] for index in undecided], context)
        for index, standing in zip(undecided, in_full, strict=True):
            judged[index] = standing.measured_from(yardstick)
    return judged
