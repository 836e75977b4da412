"""Who gains and who loses when a plan takes its yardstick's place, trial by trial."""

from dataclasses import dataclass

from skeena_xl.decision.comparison import compare, paired_difference
from skeena_xl.decision.executor import Context
from skeena_xl.decision.search.figures import CHANCE
from skeena_xl.model import measures
from skeena_xl.model.inputs import Model
from skeena_xl.model.measure_kinds import Measure
from skeena_xl.model.outcomes import Outcomes

EARLY_RISKS = (measures.QUASI_EXTINCT_EARLY, measures.BELOW_PRP)
LAST_RISKS = (measures.QUASI_EXTINCT, measures.BELOW_PRP_LAST)
LAKE_MEASURES = (*EARLY_RISKS, measures.SPAWNERS, *LAST_RISKS, measures.SPAWNERS_LAST)
_YIELDS = (*measures.CATCH_OF.values(), *measures.VALUE_OF.values(), measures.CATCH, measures.VALUE)
LEAST_SHIFT = 0.005  # of a chance: a smaller one is of no account, however sure


@dataclass(frozen=True)
class Stakes:
    plan: Outcomes
    yardstick: Outcomes

    def error(self, measure: Measure) -> float:
        """The Monte Carlo standard error of the difference in a measure of all lakes together."""
        return paired_difference(measure.by_trial(self.yardstick), measure.by_trial(self.plan))[1]

    def direction(self, risk: Measure, lake: int) -> int:
        """1 if the plan clearly raises this lake's risk, -1 if it clearly lowers it, and else 0."""
        shift, error = paired_difference(risk.by_trial(self.yardstick)[lake], risk.by_trial(self.plan)[lake])
        if abs(shift) < max(LEAST_SHIFT, CHANCE * error):
            return 0
        return 1 if shift > 0 else -1


def stakes(plan: Model, yardstick: Model, context: Context) -> Stakes:
    return Stakes(*compare([plan, yardstick], (*LAKE_MEASURES, *_YIELDS), context, "batches of gains and losses"))
