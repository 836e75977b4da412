"""What is kept of a projection: the measures of each trial, small enough to hold for them all."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from skeena_xl.model import risk
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import FISHERIES, GENERATION, STATUS_YEAR, VALUE_YEAR, Model
from skeena_xl.model.projection import Projection
from skeena_xl.model.reference import ReferencePoints


@dataclass(frozen=True)
class Outcomes:
    """Means are over years 0-15. The last axis is the trial, or the block for a sum over trials."""

    spawners: Array  # (lake, trial), at year 15
    zone: Array  # (lake, trial), at year 15: 0 is the lowest of the four
    quasi_extinct_early: Array  # (lake, trial), by year 15
    quasi_extinct: Array  # (lake, trial), by the last year
    change: Array  # (lake, trial)
    exploitation: Array  # (lake, trial); NaN where no fish ever returned
    mean_return: Array  # (lake, trial)
    mean_spawners: Array  # (lake, trial)
    mean_lost: Array  # (lake, trial), en route
    catch: Array  # (fishery, trial), for the model's own fisheries
    value: Array  # (2, fishery, trial): to year 15 and to year 25
    lake_catch: Array  # (fishery, lake, block)
    lake_value: Array  # (2, fishery, lake, block)

    @property
    def trials(self) -> int:
        return int(self.spawners.shape[-1])


def measure(model: Model, points: ReferencePoints, projection: Projection) -> Outcomes:
    early = slice(STATUS_YEAR + 1)
    spawners, returns = projection.spawners, projection.returns[early]
    threshold = model.benchmarks.quasi_extinction_threshold
    low = risk.low_generations(spawners[: model.years + 1], threshold)
    limits = risk.zone_limits(threshold, points.prp, points.smsy)
    by_trial, by_lake = projection.catches.sum(axis=2), projection.catches.sum(axis=3)
    return Outcomes(
        spawners=spawners[STATUS_YEAR].copy(),
        zone=(spawners[STATUS_YEAR] >= limits[..., None]).sum(axis=0, dtype=np.int8),
        quasi_extinct_early=np.logical_or.reduce(low[: STATUS_YEAR - GENERATION + 2]),
        quasi_extinct=np.logical_or.reduce(low),
        change=risk.projected_change(spawners),
        exploitation=_mean_exploitation(returns, spawners[early] + projection.lost[early]),
        mean_return=returns.mean(axis=0),
        mean_spawners=spawners[early].mean(axis=0),
        mean_lost=projection.lost[early].mean(axis=0),
        catch=by_trial[early].mean(axis=0),
        value=_discounted(model, by_trial),
        lake_catch=by_lake[early].mean(axis=0)[..., None],
        lake_value=_discounted(model, by_lake)[..., None],
    )


def join(blocks: Sequence[Outcomes]) -> Outcomes:
    names = [field.name for field in fields(Outcomes)]
    return Outcomes(*(np.concatenate([getattr(block, name) for block in blocks], axis=-1) for name in names))


def _mean_exploitation(returns: Array, uncaught: Array) -> Array:
    """The mean of catch / return, over the years in which fish returned."""
    with np.errstate(invalid="ignore"):
        return 1 - (uncaught / np.maximum(returns, 1e-300)).sum(axis=0) / (returns > 0).sum(axis=0)


def present_prices(model: Model) -> Array:
    """What one fish caught is worth today, for (year, fishery)."""
    factors = risk.discount_factors(VALUE_YEAR + 1, model.prices.discount_rate)
    per_fish = [model.prices.per_fish[FISHERIES.index(name)] for name in model.fisheries]
    return np.outer(factors, per_fish)


def _discounted(model: Model, catches: Array) -> Array:
    dollars = catches * present_prices(model)[..., None]
    return np.stack([dollars[: STATUS_YEAR + 1].sum(axis=0), dollars.sum(axis=0)])
