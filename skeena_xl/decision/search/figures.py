"""The figures by which a plan is judged, from the full simulation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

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

LUCK = 2  # standard errors, within which a difference may be luck


@dataclass(frozen=True, eq=False)
class Figures:
    """The yields and the risks of one plan, in one scenario."""

    problem: SearchProblem
    plan: Array
    yields: dict[Yield, float]
    yield_errors: dict[Yield, float]
    chances: dict[Risk, Array]  # for each lake

    @property
    def aim(self) -> float:
        """The yield that the search maximises."""
        return self.yields[self.problem.aim]

    @property
    def trials(self) -> int:
        """The number of trials behind the figures."""
        return self.problem.model.sampling.trials

    def level(self, limit: Limit) -> float:
        """Returns the figure that a limit holds down."""
        return limit.level(self.chances[limit.risk])

    def binding_lake(self, limit: Limit) -> Lake:
        """Returns the lake whose chance decides whether a limit is met."""
        deciding = limit.deciding_lakes(self.chances[limit.risk])
        return self.problem.model.lakes[deciding[-1]]

    def excess(self, limit: Limit | None) -> float:
        """Returns by how many standard errors a limit, or for None the FSC floor, is broken; negative if it is met."""
        if limit is None:
            over = self.problem.fsc_floor - self.yields[FSC_CATCH]
            error = self.yield_errors[FSC_CATCH]
        else:
            # Rounded, because a difference of two shares can miss an equal limit in the last digit.
            over = round(self.level(limit) - limit.highest, 12)
            error = standard_error(limit.highest, self.trials)
        return float(over / max(error, 1e-9))


class Demand(NamedTuple):
    """One thing that a plan must meet in one scenario, with the plan's figures there."""

    figures: Figures
    limit: Limit | None  # None for the FSC floor

    @property
    def excess(self) -> float:
        """By how many standard errors it is broken; negative if it is met."""
        return self.figures.excess(self.limit)


@dataclass(frozen=True, eq=False)
class Standing:
    """The figures of one plan, in every scenario."""

    by_scenario: Sequence[Figures]

    @property
    def base(self) -> Figures:
        """The figures under the workbook's own inputs."""
        return self.by_scenario[0]

    @property
    def excess(self) -> float:
        """By how many standard errors the tightest demand is broken; negative if all are met."""
        return max((demand.excess for demand in self.demands()), default=-np.inf)

    @property
    def meets(self) -> bool:
        """Whether the plan meets every demand."""
        return self.excess <= 0

    @property
    def clearly_breaks(self) -> bool:
        """Whether the plan breaks some demand by more than luck would explain."""
        return self.excess > LUCK

    def demands(self) -> list[Demand]:
        """Returns every limit and FSC floor of every scenario."""
        demands = []
        for figures in self.by_scenario:
            demands += [Demand(figures, limit) for limit in figures.problem.limits]
            if figures.problem.fsc_floor:
                demands.append(Demand(figures, None))
        return demands

    def broken(self) -> list[Demand]:
        """Returns the demands that the plan does not meet."""
        return [demand for demand in self.demands() if demand.excess > 0]

    def tightest(self) -> Demand:
        """Returns the demand that is broken furthest or, if none is, the nearest to it."""
        return max(self.demands(), key=lambda demand: demand.excess)

    def measured_from(self, yardstick: "Standing") -> "Standing":
        """Returns the same figures, with each scenario's relative limits measured from the yardstick's there."""
        pairs = zip(self.by_scenario, yardstick.by_scenario, strict=False)
        return Standing([replace(own, problem=own.problem.measured_from(other.chances)) for own, other in pairs])


def judge(what: str, problems: SearchProblems, plans: Sequence[Array], context: Context) -> list[Standing]:
    """Simulates each plan in every scenario. `what` names the work in the progress."""
    by_scenario = [simulate_plans(what, problem, plans, context) for problem in problems]
    return [Standing(figures) for figures in zip(*by_scenario, strict=True)]


def simulate_plans(what: str, problem: SearchProblem, plans: Sequence[Array], context: Context) -> list[Figures]:
    """Simulates each plan in one scenario. `what` names the work in the progress."""
    shortened = problem.shortened()
    models = [shortened.under(plan) for plan in plans]
    blocks_by_plan = run_models(what, models, partial(_yields_and_counts, problem.risks), context)
    return [_figures(problem, plan, blocks) for plan, blocks in zip(plans, blocks_by_plan, strict=True)]


def _figures(problem: SearchProblem, plan: Array, blocks: Sequence[tuple[Array, Array]]) -> Figures:
    trials = problem.model.sampling.trials
    yields_by_block, counts_by_block = zip(*blocks, strict=True)
    yields = np.hstack(yields_by_block)
    means = yields.mean(axis=1)
    errors = yields.std(axis=1) / trials**0.5
    chances = np.sum(counts_by_block, axis=0) / trials
    return Figures(
        problem,
        plan,
        yields=dict(zip(YIELDS, means.tolist(), strict=True)),
        yield_errors=dict(zip(YIELDS, errors.tolist(), strict=True)),
        chances=dict(zip(problem.risks, chances, strict=True)),
    )


def _yields_and_counts(
    risks: Sequence[Risk], model: Model, points: ReferencePoints, projection: Projection
) -> tuple[Array, Array]:
    """Returns the yields for (yield, trial), and the trials at risk for (risk, lake).

    Counts alone are kept of the risks, since many plans' trials would not fit in memory.
    """
    block = Projected(model, points, projection)
    counts = [block[risk.per_trial].sum(axis=1) for risk in risks]
    yields = [block[measure.per_trial] for measure in YIELDS]
    return np.array(yields), np.array(counts)
