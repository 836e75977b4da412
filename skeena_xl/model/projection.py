"""The year loop: the report's Figure 7, for all lakes and one block of trials at once."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.model.arrays import Array, column
from skeena_xl.model.draws import Draws
from skeena_xl.model.harvest import Harvest
from skeena_xl.model.inputs import AGES, GENERATION, VALUE_YEAR, Model
from skeena_xl.model.production import Production
from skeena_xl.model.reference import ReferencePoints


@dataclass(frozen=True)
class Projection:
    returns: Array  # (year, lake, trial)
    spawners: Array  # (year, lake, trial)
    catches: Array  # (year, fishery, lake, trial), to year 25: no result needs later ones


def project(model: Model, points: ReferencePoints, draws: Draws) -> Projection:
    production, harvest = Production(model, draws), Harvest(model, draws, points.smsy)
    returns = _starting_returns(model, draws.trials)
    spawners = np.empty((model.horizon + 1, *returns.shape[1:]))
    catches = np.empty((VALUE_YEAR + 1, len(model.fishing.value_per_fish), *returns.shape[1:]))
    extirpation = Extirpation(model.biology.extirpation_threshold, returns.shape[1:])

    for year in range(model.horizon + 1):
        returns[year] *= extirpation.extant
        caught, spawners[year] = harvest.take(year, returns[year])
        if year <= VALUE_YEAR:
            np.stack(caught, out=catches[year])
        extirpation.observe(spawners[year])
        recruits = production.recruits(year, spawners[year])
        for age, adults in zip(AGES, production.by_age(year, recruits), strict=True):
            returns[year + age] += adults

    return Projection(returns[: model.horizon + 1], spawners, catches)


class Extirpation:
    """A lake that stays under the threshold for a generation has no returns ever after."""

    def __init__(self, threshold: float, shape: tuple[int, ...]) -> None:
        self._threshold = threshold
        self._low_years = np.zeros(shape, dtype=np.int16)
        self.extant = np.ones(shape, dtype=bool)

    def observe(self, spawners: Array) -> None:
        self._low_years += 1
        self._low_years *= spawners < self._threshold
        self.extant &= self._low_years < GENERATION


def _starting_returns(model: Model, trials: int) -> Array:
    """Every brood before year 0 produced the starting recruits, at the mean ages."""
    start = column(lake.starting_recruits for lake in model.lakes)
    returns = np.zeros((model.horizon + 1 + AGES[-1], len(model.lakes), trials))
    returns[:4] = start
    returns[4] = start * (1 - model.biology.age_4.value)
    returns[5] = start * model.biology.age_6.value
    return returns
