"""Seeded random streams: one for each input of each lake, in each block of trials."""

import hashlib
from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import numpy as np

from skeena_xl.model.arrays import Array, column
from skeena_xl.model.distributions import RANKS, Uncertain
from skeena_xl.model.inputs import Population, Sampling

Made = TypeVar("Made")
SomePopulation = TypeVar("SomePopulation", bound=Population)
BLOCK = 500  # part of every stream's layout: changing it changes every seeded result


class Draws:
    """The random numbers of one block of trials.

    A stream is named by the seed, the block, the input and its owner (a lake or a fishery), and by
    nothing else. So no draw depends on the threads, the other lakes, the harvest rates, or how many
    trials or years are run. Values are remembered, so that models run on one `Draws` share the work.
    """

    def __init__(self, sampling: Sampling, block: int) -> None:
        self.sampling = sampling
        self.block = block
        self.trials = min(BLOCK, sampling.trials - block * BLOCK)
        self._latest: dict[str, tuple[object, Any]] = {}

    def ranks(self, name: str, owner: str, years: int) -> Array:
        """Uniform ranks, shaped (year, trial)."""
        label = f"{self.sampling.seed}\n{self.block}\n{name}\n{owner}"
        digest = hashlib.sha256(label.encode()).digest()
        stream = np.random.PCG64(int.from_bytes(digest[:16]))
        words = stream.random_raw(years * BLOCK // 4).astype("<u8", copy=False)  # each holds four ranks
        return words.view("<u2").reshape(years, BLOCK)[:, : self.trials]

    def _rank_per_trial(self, name: str, owner: str) -> Array:
        """A rank for each trial. A Latin hypercube moves each to a slice of its own, keeping their order."""
        if not self.sampling.latin_hypercube:
            return self.ranks(name, owner, 1)[0]
        ranks, within = self.ranks(name, owner, 2).astype(int)
        slices = ranks.argsort(kind="stable").argsort()
        return np.asarray((slices * RANKS + within) // self.trials)

    def remembered(self, name: str, recipe: object, make: Callable[[], Made]) -> Made:
        """Returns `make()`, or the last value of this name if that was made from the same recipe."""
        if name not in self._latest or self._latest[name][0] != recipe:
            self._latest[name] = recipe, make()
        return cast(Made, self._latest[name][1])

    def yearly(self, name: str, inputs: Sequence[tuple[str, Uncertain]], years: int, redraw: bool) -> Array:
        """Values for (year, owner, trial); the last axis has length 1 where nothing varies."""

        def make() -> Array:
            if self.sampling.deterministic or not any(given.varies for _, given in inputs):
                return column(given.value for _, given in inputs)[None]
            drawn = np.empty((years if redraw else 1, len(inputs), self.trials))
            for index, (owner, given) in enumerate(inputs):
                ranks = self.ranks(name, owner, years) if redraw else self._rank_per_trial(name, owner)
                drawn[:, index] = given.at(ranks)
            return drawn

        values = self.remembered(name, (tuple(inputs), years, redraw), make)
        return np.broadcast_to(values, (years, *values.shape[1:]))

    def by_lake(
        self,
        name: str,
        lakes: Sequence[SomePopulation],
        pick: Callable[[SomePopulation], Uncertain],
        years: int = 1,
        redraw: bool = False,
    ) -> Array:
        """Values for (year, lake, trial), each lake on its own stream."""
        return self.yearly(name, [(lake.key, pick(lake)) for lake in lakes], years, redraw)


def block_count(trials: int) -> int:
    """Returns the number of blocks that these trials need."""
    return (trials + BLOCK - 1) // BLOCK
