"""The year loop: the report's Figure 7, for all lakes and one block of trials at once."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from skeena_xl.model import lake_production  # noqa: F401 (it registers with `production_of`)
from skeena_xl.model.arrays import Array
from skeena_xl.model.draws import Draws
from skeena_xl.model.harvest import Harvest
from skeena_xl.model.inputs import GENERATION, VALUE_YEAR, Model
from skeena_xl.model.production import production_of
from skeena_xl.model.reference import ReferencePoints


@dataclass(frozen=True)
class Projection:
    """The fish of one block of trials, year by year.

    All but the spawners stop at year 25, since no result needs them later.
    """

    returns: Array  # (year, lake, trial)
    spawners: Array  # (year, lake, trial)
    catches: Array  # (year, fishery, lake, trial)
    lost: Array  # (year, lake, trial): deaths en route


def project(model: Model, points: ReferencePoints, draws: Draws) -> Projection:
    """Projects every lake to the model's horizon, for one block of trials."""
    production = production_of(model, draws)
    harvest = Harvest(model, draws, points.smsy)
    shape = len(model.lakes), draws.trials
    at_sea = AtSea(production.due, shape)
    extirpation = Extirpation(model.biology.extirpation_threshold, shape)
    detailed = min(VALUE_YEAR, model.horizon) + 1
    spawners = np.empty((model.horizon + 1, *shape))
    catches = np.empty((detailed, len(model.fisheries), *shape))
    returns, lost = np.empty((2, detailed, *shape))

    for year in range(model.horizon + 1):
        run = extirpation.survivors(production.run(year, at_sea.come_home()))
        if year < detailed:
            returns[year] = run
            spawners[year] = harvest.take(year, run, catches[year], lost[year])
        else:
            spawners[year] = harvest.escape(year, run)
        extirpation.observe(spawners[year], production.stocked(year))
        at_sea.add_brood(production.brood(year, spawners[year]))

    return Projection(returns, spawners, catches, lost)


class AtSea:
    """The adults due back in each year, up to the oldest age. Holding no more keeps them in the processor's cache."""

    def __init__(self, due: Sequence[Array], shape: tuple[int, ...]) -> None:
        self._due = deque(np.full(shape, adults) for adults in due)

    def come_home(self) -> Array:
        """Returns this year's run, and moves on a year."""
        return self._due.popleft()

    def add_brood(self, by_age: Sequence[Array]) -> None:
        """Adds a brood's adults to the years in which they are due, the oldest age last."""
        *younger, oldest = by_age
        for place, fish in enumerate(younger, -len(younger)):
            self._due[place] += fish
        self._due.append(oldest)


class Extirpation:
    """A lake that stays under the threshold for a generation has no returns ever after, unless it is stocked."""

    def __init__(self, threshold: float, shape: tuple[int, ...]) -> None:
        self._threshold = threshold
        self._low_years = np.zeros(shape, dtype=np.int16)
        self._gone = np.zeros(shape, dtype=bool)

    def survivors(self, run: Array) -> Array:
        """Empties, in place, the runs of lakes that are gone, and returns the runs."""
        np.putmask(run, self._gone, 0.0)
        return run

    def observe(self, spawners: Array, stocked: Array | None) -> None:
        """Counts this year's spawners against the threshold.

        Outplants count as spawners, so it takes as many of them to bring a lake back as to keep it.
        """
        counted = spawners if stocked is None else spawners + stocked
        low = counted < self._threshold
        self._low_years += 1
        self._low_years *= low
        self._gone |= self._low_years >= GENERATION
        if stocked is not None:
            self._gone &= low
