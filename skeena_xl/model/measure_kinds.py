"""What a performance measure is. `measures.py` lists them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any

import numpy as np

from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.inputs import STATUS_YEAR, Model
from skeena_xl.model.outcomes import Outcomes, PerTrial, Projected

LAST_YEAR = None  # the horizon of a measure that reads the whole run, however long that is
_WIDEST_MARGIN = 8.0
Comparing = Callable[[Projected], tuple[Array, Numbers]]  # what each lake and trial reached, and what it needed


class Unit(Enum):
    """What a measure's figure is in, which sets its number format."""

    COUNT = auto()
    SHARE = auto()
    PERCENT = auto()
    CHANGE = auto()
    DOLLARS = auto()
    LAKES = auto()
    YEAR = auto()
    WORDS = auto()


def mean(values: Array) -> Any:
    """Returns the mean over the trials."""
    return values.mean(axis=-1)


@dataclass(frozen=True, eq=False)
class Measure:
    """A result: a value in each trial, and how the trials are summed up. It is of each lake, or of all together."""

    key: str  # in CSV files
    label: str  # true of any model
    horizon: int | None  # the last year that it reads
    unit: Unit
    per_trial: PerTrial
    over_trials: Callable[[Array], Any] = mean
    header: str = ""  # over its own column, if not the label; may hold {years} and {threshold}
    aliases: tuple[str, ...] = ()
    among: "Measure | None" = None  # only the lakes of which this is true, in the base

    def __repr__(self) -> str:
        return f"<measure {self.key}>"

    def header_for(self, model: Model) -> str:
        """Returns its column header, with the model's own years and threshold."""
        threshold = f"{model.benchmarks.quasi_extinction_threshold:,.0f}"
        return (self.header or self.label).format(years=model.years, threshold=threshold)

    def spellings(self, model: Model) -> tuple[str, ...]:
        """Returns every name that a user may type for it."""
        return self.key, self.label, self.header_for(model), *self.aliases

    def by_trial(self, outcomes: Outcomes) -> Array:
        """Returns its value in each trial, which is the last axis."""
        return outcomes[self.per_trial]

    def figure(self, outcomes: Outcomes, base: Outcomes | None = None) -> Any:
        """Returns its figure over the trials: one for each lake, or one for all; NaN where there is none."""
        values = self.by_trial(outcomes)
        if self.among:
            base = base or outcomes
            verdicts = zip(base.model.lakes, self.among.figure(base), strict=True)
            keys = {lake.key for lake, is_chosen in verdicts if is_chosen}
            chosen = [lake.key in keys for lake in outcomes.model.lakes]
            values = values[chosen]
        return self.over_trials(values) if values.size else np.nan


@dataclass(frozen=True, eq=False, repr=False)
class Risk(Measure):
    """The chance that a lake falls short of a mark."""

    event: str = field(kw_only=True)  # as Risk Limits words it
    comparing: Comparing = field(kw_only=True)

    def margin(self, block: Projected) -> Array:
        """For (lake, trial), on a log scale, how far it was from coming true: negative if it did.

        Unlike the event itself this changes smoothly with the rates, which gives an optimiser a slope to follow.
        """
        reached, needed = self.comparing(block)
        with np.errstate(divide="ignore", invalid="ignore"):
            margin = np.nan_to_num(np.log(reached / needed), nan=_WIDEST_MARGIN)  # nothing is below a mark of zero
        return np.asarray(np.clip(margin, -_WIDEST_MARGIN, _WIDEST_MARGIN))


@dataclass(frozen=True, eq=False, repr=False)
class Yield(Measure):
    """A catch or a value, to which each lake adds its part."""

    by_lake: PerTrial = field(kw_only=True)  # for (lake, trial)


def kept_for(measures: Iterable[Measure]) -> list[PerTrial]:
    """What must be kept of each trial, for these measures to have figures."""
    kept = []
    for measure in measures:
        kept.append(measure.per_trial)
        if measure.among:
            kept.append(measure.among.per_trial)
    return list(dict.fromkeys(kept))


def years_for(measures: Iterable[Measure], model: Model) -> int:
    """The least `years` that leaves these measures as they are. Any run goes on to `Model.horizon`."""
    return model.years if any(measure.horizon is LAST_YEAR for measure in measures) else STATUS_YEAR


def cut_short(model: Model, measures: Sequence[Measure]) -> Model:
    """The model, stopping at the last year that these measures read."""
    horizon = max(measure.horizon or 0 for measure in measures)
    return replace(model, years=years_for(measures, model), least_horizon=horizon)
