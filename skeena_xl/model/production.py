"""From spawners to adult recruits: the steps that every kind of model shares."""

from abc import ABC, abstractmethod
from functools import singledispatch

from skeena_xl.model.arrays import Array
from skeena_xl.model.changes import schedule
from skeena_xl.model.draws import Draws
from skeena_xl.model.inputs import Model


class Production(ABC):
    """The production module for one block of trials. Arrays are (lake, trial)."""

    due: list[Array]  # the adults of broods before year 0 that are due back in each year from year 0

    def __init__(self, model: Model) -> None:
        self._productivity = schedule(model, "productivity")
        self._capacity = schedule(model, "capacity")
        self._outplants = schedule(model, "spawners")

    @abstractmethod
    def brood(self, year: int, spawners: Array) -> list[Array]:
        """Returns the adults that this year's spawners will produce at each age, the oldest age last."""

    def run(self, year: int, due: Array) -> Array:
        """Returns the year's run, given the adults that its broods left due."""
        return due

    def stocked(self, year: int) -> Array | None:
        """Returns the spawners that this year's outplanted fry stand for, if there are any."""
        return None if self._outplants is None else self._outplants[year]

    def _with_outplants(self, year: int, spawners: Array) -> Array:
        return spawners if self._outplants is None else spawners + self._outplants[year]

    def _crowding(self, year: int, parents: Array, beta: Array) -> Array:
        """Returns beta x spawners, at this year's capacity."""
        crowding: Array = parents * beta
        if self._capacity is not None:
            crowding /= self._capacity[year]
        return crowding

    def _change_productivity(self, year: int, per_parent: Array) -> None:
        """Multiplies recruits per parent, in place, by this year's change in productivity."""
        if self._productivity is not None:
            per_parent *= self._productivity[year]


@singledispatch
def production_of(model: Model, draws: Draws) -> Production:
    """Returns a model's production for one block of trials. Each kind of model registers its own."""
    raise NotImplementedError(type(model))
