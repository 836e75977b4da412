"""What is kept of a projection: a few values for each trial, small enough to hold for them all."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from skeena_xl.model import risk
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import FISHERIES, GENERATION, STATUS_YEAR, VALUE_YEAR, Model
from skeena_xl.model.projection import Projection
from skeena_xl.model.reference import ReferencePoints

PerTrial = Callable[["Projected"], Array]  # the last axis is the trial
EARLY = slice(STATUS_YEAR + 1)  # the years that means are taken over


@dataclass(frozen=True)
class Projected:
    """One block of trials. `projected[function]` works each function out once, however many measures share it."""

    model: Model
    points: ReferencePoints
    projection: Projection
    _known: dict[PerTrial, Array] = field(default_factory=dict, init=False, repr=False)

    def __getitem__(self, function: PerTrial) -> Array:
        if function not in self._known:
            self._known[function] = function(self)
        return self._known[function]

    def spawners_to(self, year: int | None) -> Array:
        """Returns the spawners for (year, lake, trial), up to and with that year. None is the run's last year."""
        last_year = self.model.years if year is None else year
        return self.projection.spawners[: last_year + 1]


@dataclass(frozen=True)
class Outcomes:
    """What was kept of every trial of one model."""

    model: Model
    points: ReferencePoints
    kept: Mapping[PerTrial, Array]

    def __getitem__(self, function: PerTrial) -> Array:
        return self.kept[function]

    @property
    def trials(self) -> int:
        """The number of trials."""
        return self.model.sampling.trials


def join(model: Model, points: ReferencePoints, kept: Iterable[PerTrial], blocks: Sequence[list[Array]]) -> Outcomes:
    """Joins the blocks of trials. Each lists its values in the order of `kept`."""
    joined = (np.concatenate(pieces, axis=-1) for pieces in zip(*blocks, strict=True))
    return Outcomes(model, points, dict(zip(kept, joined, strict=True)))


def zone_edges(block: Projected) -> risk.ZoneEdges:
    """Returns the edges of each lake's zones."""
    threshold = block.model.benchmarks.quasi_extinction_threshold
    points = block.points
    return risk.zone_edges(threshold, points.prp, points.smsy)


def spawners_in_status_year(block: Projected) -> Array:
    """Returns the spawners of year 15, for (lake, trial)."""
    return np.array(block.projection.spawners[STATUS_YEAR])  # a view would hold every year in memory


def change(block: Projected) -> Array:
    """Returns the fitted change in spawners over three generations, for (lake, trial)."""
    return risk.projected_change(block.projection.spawners)


def exploitation(block: Projected) -> Array:
    """The mean of catch / return, over the early years in which fish returned; NaN if none did."""
    projection = block.projection
    returns = projection.returns[EARLY]
    uncaught = projection.spawners[EARLY] + projection.lost[EARLY]
    years_with_fish = (returns > 0).sum(axis=0)
    with np.errstate(invalid="ignore"):
        share_uncaught = uncaught / np.maximum(returns, 1e-300)
        return 1 - share_uncaught.sum(axis=0) / years_with_fish


def catches(block: Projected) -> Array:
    """The mean yearly catch, for (the model's own fisheries, lake, trial)."""
    return np.asarray(block.projection.catches[EARLY].mean(axis=0))


def yearly_catches(block: Projected) -> Array:
    """Returns the catch of all lakes together, for (early year, fishery, trial)."""
    return np.asarray(block.projection.catches[EARLY].sum(axis=2))


def early_values(block: Projected) -> Array:
    """The present value of the catches to year 15, for (fishery, lake, trial)."""
    return _present_value(block, EARLY)


def values(block: Projected) -> Array:
    """The present value of the catches to year 25, for (fishery, lake, trial)."""
    return block[early_values] + _present_value(block, slice(EARLY.stop, None))


def _present_value(block: Projected, years: slice) -> Array:
    prices = present_prices(block.model)[years]
    return np.asarray(np.einsum("yf,yflt->flt", prices, block.projection.catches[years]))


def present_prices(model: Model) -> Array:
    """What one fish caught is worth today, for (year, fishery)."""
    factors = risk.discount_factors(VALUE_YEAR + 1, model.prices.discount_rate)
    per_fish = [model.prices.per_fish[FISHERIES.index(name)] for name in model.fisheries]
    return np.outer(factors, per_fish)


def recovery_years(spawners: Array, benchmark: Array) -> Array:
    """For (lake, trial), the first year whose generation averages the lake's benchmark; else infinity.

    A generation is the year and the four before it, or as many as the run has had.
    """
    reached = np.zeros(spawners.shape[1:], dtype=bool)
    waited = np.zeros(reached.shape, dtype=np.int16)
    total = np.zeros(reached.shape)
    for year, count in enumerate(spawners):
        total += count
        if year >= GENERATION:
            total -= spawners[year - GENERATION]
        reached |= total >= benchmark[:, None] * min(year + 1, GENERATION)
        waited += ~reached
    return np.where(reached, waited, np.inf).astype(np.float32)
