"""The report's production: from spawners to smolt biomass, smolt weight, survival and age at return."""

import math

import numpy as np

from skeena_xl.model import ricker
from skeena_xl.model.arrays import Array, column
from skeena_xl.model.deviations import recruitment_deviations
from skeena_xl.model.draws import Draws
from skeena_xl.model.inputs import LakeModel
from skeena_xl.model.production import Production, production_of
from skeena_xl.model.reference import crowding, lakes_by_curve, smolt_weight


class LakeProduction(Production):
    """Each lake's adults, from the smolts that it rears.

    A lake with a fitted curve goes through the same steps, with a smolt weight and survival of 1.
    """

    def __init__(self, model: LakeModel, draws: Draws) -> None:
        super().__init__(model)
        lakes = model.lakes
        self._curves = lakes_by_curve(model)
        self._depensation = column(lake.life.depensation for lake in lakes)
        self._is_depensatory = self._depensation.any()
        self._weight = model.biology.weight
        self._area = column(lake.area for lake in lakes)
        self._smax = draws.by_lake("smax", lakes, lambda lake: lake.smax)[0]
        self._beta = column(map(crowding, lakes)) / self._smax

        rmax = draws.by_lake("rmax", lakes, lambda lake: lake.rmax)[0]
        weight_factor = draws.by_lake("smolt weight", lakes, lambda lake: lake.life.weight_factor)[0]
        self._alpha = ricker.alpha_from_peak(self._smax, rmax) * ricker.GRAMS_PER_TONNE / weight_factor
        self._fitted = [index for index, lake in enumerate(lakes) if lake.life.ln_alpha is not None]
        self._alpha[self._fitted] = column(math.exp(lakes[index].life.ln_alpha or 0) for index in self._fitted)
        self._luck = _luck(model, draws)
        self._ages = _age_shares(model, draws)

        # Every brood before year 0 produced the starting recruits, at the mean ages.
        start = column(lake.starting_recruits for lake in lakes)
        at_four = column(lake.life.age_4.value for lake in lakes)
        at_six = column(lake.life.age_6.value for lake in lakes)
        self.due = [start * share for share in (1, 1, 1, 1, 1 - at_four, at_six)]

    def brood(self, year: int, spawners: Array) -> list[Array]:
        """Returns the adults that this year's spawners will produce at ages 4, 5 and 6."""
        parents = self._with_outplants(year, self._successful(spawners))
        recruits = self._share_of_alpha(self._crowding(year, parents, self._beta))
        recruits *= self._alpha
        recruits *= self._luck[year]  # which holds survival too
        self._change_productivity(year, recruits)
        recruits *= parents
        recruits /= self._smolt_weight(parents)
        return [recruits * shares[year] for shares in self._ages]

    def _successful(self, spawners: Array) -> Array:
        """Returns the spawners that succeed despite depensation."""
        if not self._is_depensatory:
            return spawners
        return np.asarray(spawners * spawners / np.maximum(spawners + self._depensation, 1e-300))

    def _share_of_alpha(self, crowded: Array) -> Array:
        if len(self._curves) == 1:  # picking out the lakes would copy them all
            [curve] = self._curves
            return curve.share_of_alpha(crowded)
        for curve, lakes in self._curves.items():
            crowded[lakes] = curve.share_of_alpha(crowded[lakes])
        return crowded

    def _smolt_weight(self, parents: Array) -> Array:
        spawners = self._smax if self._weight.fixed_at_smax else parents
        weight = smolt_weight(self._weight, spawners, self._area)
        if self._fitted:
            weight[self._fitted] = 1
        return weight


production_of.register(LakeModel, LakeProduction)


def _luck(model: LakeModel, draws: Draws) -> Array:
    """The recruitment multiplier times survival, for (year, lake, trial). No fishing plan changes it."""
    biology = model.biology
    lakes = model.lakes
    years = model.horizon + 1

    def make() -> Array:
        survival = draws.by_lake("survival", lakes, lambda lake: lake.life.survival, years, biology.survival_each_year)
        return np.asarray(np.exp(recruitment_deviations(model, draws)) * survival)

    return draws.remembered("luck", (biology, years, [(lake.key, lake.life) for lake in lakes]), make)


def _age_shares(model: LakeModel, draws: Draws) -> tuple[Array, Array, Array]:
    """For (year, lake, trial). Age 5 is what the others leave, so no fish is lost."""
    lakes = model.lakes
    years = model.horizon + 1

    def make() -> tuple[Array, Array, Array]:
        six = draws.by_lake("age 6", lakes, lambda lake: lake.life.age_6, years, redraw=True)
        four = draws.by_lake("age 4", lakes, lambda lake: lake.life.age_4, years, redraw=True)
        if any(lake.life.age_6.varies for lake in lakes):  # otherwise age 4 is drawn within what is left
            four = np.minimum(four, 1 - six)
        return four, 1 - six - four, six

    return draws.remembered("ages", (years, [(lake.key, lake.life.age_4, lake.life.age_6) for lake in lakes]), make)
