"""What a search is asked."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from skeena_xl.model import measures
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.inputs import MARINE, Fishing, Model
from skeena_xl.model.measure_kinds import Risk, Yield, years_for

AIMS = {"Area 3/4/5 catch": measures.CATCH_OF[MARINE], "total catch": measures.CATCH, "value": measures.VALUE}
YIELDS = (*AIMS.values(), measures.FSC_CATCH)
DECIMALS = 3  # of a rate: no fishery is managed more finely, and it hides the last digits of the solver


@dataclass(frozen=True, eq=False)
class Limit:
    """At least `needed` of `lakes` must have no more than the `highest` chance of a risk, above their `baseline`."""

    number: int
    name: str
    risk: Risk
    highest: float
    lakes: tuple[int, ...]
    needed: int
    is_relative: bool = False
    baseline: Numbers = 0.0  # for a relative limit, each lake's chance under the yardstick on the same draws

    def deciding_lakes(self, chances: Array) -> Array:
        """The safest lakes that are enough to meet it. The last is the one that binds."""
        lakes = np.array(self.lakes)
        return np.asarray(lakes[np.argsort((chances - self.baseline)[lakes], kind="stable")[: self.needed]])

    def level(self, chances: Array) -> float:
        return float((chances - self.baseline)[self.deciding_lakes(chances)[-1]])


@dataclass(frozen=True, eq=False)
class SearchProblem:
    """A plan is an array with a rate for each of `weeks`. The first limit is the frontier's axis."""

    model: Model
    weeks: tuple[int, ...]
    lowest: Array
    highest: Array
    limits: tuple[Limit, ...]
    aim: Yield  # one of AIMS
    fsc_floor: float
    scenario: str = ""  # blank for the workbook's own inputs

    @cached_property
    def base_plan(self) -> Array:
        rates = dict(self.model.fishing.weekly)
        return np.array([rates[week].value if week in rates else 0.0 for week in self.weeks])

    @property
    def risks(self) -> tuple[Risk, ...]:
        return tuple(dict.fromkeys(limit.risk for limit in self.limits))

    def rounded(self, plan: Array) -> Array:
        return np.asarray(np.clip(plan.round(DECIMALS), self.lowest, self.highest))

    def sampled(self, trials: int, seed: int) -> "SearchProblem":
        return replace(self, model=replace(self.model, sampling=replace(self.model.sampling, trials=trials, seed=seed)))

    def shortened(self) -> "SearchProblem":
        """For no more years than its limits need."""
        return replace(self, model=replace(self.model, years=min(self.model.years, years_for(self.risks, self.model))))

    def under(self, plan: Array) -> Model:
        weekly = dict(self.model.fishing.weekly)
        for week, rate in zip(self.weeks, plan.tolist(), strict=True):
            weekly[week] = replace(weekly.get(week, Uncertain(0, high=1)), value=rate)
        return with_weekly(self.model, tuple(sorted(weekly.items())))

    def keeping(self, wanted: Callable[[Limit], bool]) -> "SearchProblem":
        return replace(self, limits=tuple(filter(wanted, self.limits)))

    def absolute(self) -> "SearchProblem":
        """The limits that can hold the yardstick back: it meets a relative one by definition."""
        return self.keeping(lambda limit: not limit.is_relative)

    def measured_from(self, yardstick: dict[Risk, Array]) -> "SearchProblem":
        """Given each lake's chance of each risk under the yardstick."""
        limits = (replace(each, baseline=yardstick[each.risk]) if each.is_relative else each for each in self.limits)
        return replace(self, limits=tuple(limits))

    def excusing(self, streams: Collection[str]) -> "SearchProblem":
        """These lakes count as meeting every limit. Their fish are still caught."""
        limits = []
        for limit in self.limits:
            kept = tuple(index for index in limit.lakes if self.model.lakes[index].key not in streams)
            if (needed := limit.needed - (len(limit.lakes) - len(kept))) > 0:
                limits.append(replace(limit, lakes=kept, needed=needed))
        return replace(self, limits=tuple(limits))


# One for each scenario under which the limits must hold. The first is the workbook's own, and its aim is the aim.
SearchProblems = Sequence[SearchProblem]


def with_weekly(model: Model, weekly: tuple[tuple[int, Uncertain], ...]) -> Model:
    def changed(fishing: Fishing) -> Fishing:
        return replace(fishing, weekly=weekly)

    later = tuple((year, changed(fishing)) for year, fishing in model.later_fishing)
    return replace(model, fishing=changed(model.fishing), later_fishing=later)
