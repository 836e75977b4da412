"""The figures by which a plan is judged, from the full simulation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from skeena_xl.decision.batches import run_models
from skeena_xl.decision.executor import Context
from skeena_xl.decision.search.problem import YIELDS, Limit, SearchProblem, SearchProblems
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import Lake, Model
from skeena_xl.model.measure_kinds import Risk, Yield
from skeena_xl.model.measures import FSC_CATCH
from skeena_xl.model.outcomes import Projected
from skeena_xl.model.projection import Projection
from skeena_xl.model.reference import ReferencePoints
from skeena_xl.model.risk import standard_error

CHANCE = 2  # standard errors, within which a difference may be luck


@dataclass(frozen=True, eq=False)
class Figures:
    """Of one plan, in one scenario."""

    problem: SearchProblem
    plan: Array
    yields: dict[Yield, float]
    yield_errors: dict[Yield, float]
    chances: dict[Risk, Array]  # for each lake

    @property
    def aim(self) -> float:
        return self.yields[self.problem.aim]

    @property
    def trials(self) -> int:
        return self.problem.model.sampling.trials

    def level(self, limit: Limit) -> float:
        return limit.level(self.chances[limit.risk])

    def binding_lake(self, limit: Limit) -> Lake:
        return self.problem.model.lakes[limit.deciding_lakes(self.chances[limit.risk])[-1]]

    def excess(self, limit: Limit | None) -> float:
        """By how many standard errors a limit, or for None the FSC floor, is broken; negative if it is met."""
        if limit is None:
            over, error = self.problem.fsc_floor - self.yields[FSC_CATCH], self.yield_errors[FSC_CATCH]
        else:  # rounded, because a difference of two shares can miss an equal limit in the last digit
            over, error = round(self.level(limit) - limit.highest, 12), standard_error(limit.highest, self.trials)
        return float(over / max(error, 1e-9))


@dataclass(frozen=True, eq=False)
class Standing:
    """Of one plan, in every scenario."""

    by_scenario: Sequence[Figures]

    @property
    def base(self) -> Figures:
        return self.by_scenario[0]

    def demands(self) -> list[tuple[Figures, Limit | None]]:
        """Every limit of every scenario, with None for an FSC floor."""
        limits: list[tuple[Figures, Limit | None]] = []
        for each in self.by_scenario:
            limits += [(each, limit) for limit in each.problem.limits]
            if each.problem.fsc_floor:
                limits.append((each, None))
        return limits

    def broken(self) -> list[tuple[Figures, Limit | None]]:
        return [(figures, limit) for figures, limit in self.demands() if figures.excess(limit) > 0]

    @property
    def excess(self) -> float:
        return max((figures.excess(limit) for figures, limit in self.demands()), default=-np.inf)

    @property
    def meets(self) -> bool:
        return self.excess <= 0

    def measured_from(self, yardstick: "Standing") -> "Standing":
        pairs = zip(self.by_scenario, yardstick.by_scenario, strict=False)
        return Standing([replace(own, problem=own.problem.measured_from(other.chances)) for own, other in pairs])


def judge(what: str, problems: SearchProblems, plans: Sequence[Array], context: Context) -> list[Standing]:
    by_scenario = [simulate_plans(what, problem, plans, context) for problem in problems]
    return [Standing(figures) for figures in zip(*by_scenario, strict=True)]


def simulate_plans(what: str, problem: SearchProblem, plans: Sequence[Array], context: Context) -> list[Figures]:
    models, trials, found = list(map(problem.shortened().under, plans)), problem.model.sampling.trials, []
    for plan, blocks in zip(plans, run_models(what, models, partial(_totals, problem.risks), context), strict=True):
        totals = np.hstack([block[0] for block in blocks])
        chances = dict(zip(problem.risks, np.sum([block[1] for block in blocks], axis=0) / trials, strict=True))
        means, errors = totals.mean(axis=1).tolist(), (totals.std(axis=1) / trials**0.5).tolist()
        yields, yield_errors = (dict(zip(YIELDS, each, strict=True)) for each in (means, errors))
        found.append(Figures(problem, plan, yields, yield_errors, chances))
    return found


def _totals(risks: Sequence[Risk], model: Model, points: ReferencePoints, projected: Projection) -> tuple[Array, Array]:
    """Counts alone are kept of the risks, since many plans' trials would not fit in memory."""
    block = Projected(model, points, projected)
    counts = [block[each.per_trial].sum(axis=1) for each in risks]
    return np.array([block[each.per_trial] for each in YIELDS]), np.array(counts)
