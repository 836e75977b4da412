"""Who gains and who loses when a plan takes its yardstick's place, trial by trial."""

from dataclasses import dataclass

from skeena_xl.decision.comparison import compare, paired_difference
from skeena_xl.decision.executor import Context
from skeena_xl.decision.search.figures import LUCK
from skeena_xl.model import measures
from skeena_xl.model.inputs import Model, Population
from skeena_xl.model.measure_kinds import Measure
from skeena_xl.model.outcomes import Outcomes

EARLY_RISKS = (measures.QUASI_EXTINCT_EARLY, measures.BELOW_PRP)
LAST_RISKS = (measures.QUASI_EXTINCT, measures.BELOW_PRP_LAST)
LAKE_MEASURES = (*EARLY_RISKS, measures.SPAWNERS, *LAST_RISKS, measures.SPAWNERS_LAST)
_YIELDS = (*measures.CATCH_OF.values(), *measures.VALUE_OF.values(), measures.CATCH, measures.VALUE)
LEAST_SHIFT = 0.005  # of a chance: a smaller one is of no account, however sure


@dataclass(frozen=True)
class Harm:
    """A lake's chance of quasi-extinction by the last year, which the plan raises."""

    lake: Population
    under_yardstick: float
    under_plan: float


@dataclass(frozen=True)
class Stakes:
    """The outcomes of a plan and of its yardstick, on the same draws."""

    plan: Outcomes
    yardstick: Outcomes

    def difference(self, measure: Measure) -> float:
        """Returns the plan's figure less the yardstick's, for a measure of all lakes together."""
        return float(measure.figure(self.plan) - measure.figure(self.yardstick))

    def change(self, measure: Measure) -> float | None:
        """Returns that difference as a share of the yardstick's figure; None if that is 0."""
        under_yardstick = measure.figure(self.yardstick)
        return measure.figure(self.plan) / under_yardstick - 1 if under_yardstick else None

    def error(self, measure: Measure) -> float:
        """Returns the Monte Carlo standard error of that difference."""
        _, error = paired_difference(measure.by_trial(self.yardstick), measure.by_trial(self.plan))
        return error

    def direction(self, risk: Measure, lake: int) -> int:
        """Returns 1 if the plan clearly raises this lake's risk, -1 if it clearly lowers it, and else 0."""
        shift, error = paired_difference(risk.by_trial(self.yardstick)[lake], risk.by_trial(self.plan)[lake])
        if abs(shift) < max(LEAST_SHIFT, LUCK * error):
            return 0
        return 1 if shift > 0 else -1

    def greatest_harm(self) -> Harm | None:
        """Returns the greatest rise in a lake's chance of quasi-extinction; None if none reaches `LEAST_SHIFT`."""
        under_plan = measures.QUASI_EXTINCT.figure(self.plan)
        under_yardstick = measures.QUASI_EXTINCT.figure(self.yardstick)
        rises = under_plan - under_yardstick
        worst = int(rises.argmax())
        if rises[worst] >= LEAST_SHIFT:
            return Harm(self.plan.model.lakes[worst], under_yardstick[worst], under_plan[worst])
        return None


def stakes(plan: Model, yardstick: Model, context: Context) -> Stakes:
    """Simulates a plan and its yardstick for all their years, keeping each lake's risks and each fishery's yields."""
    outcomes = compare([plan, yardstick], (*LAKE_MEASURES, *_YIELDS), context, "batches of gains and losses")
    return Stakes(*outcomes)
