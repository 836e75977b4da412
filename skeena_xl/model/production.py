"""From spawners to adult recruits: smolt biomass, smolt weight, survival and age at return."""

import numpy as np

from skeena_xl.model import ricker
from skeena_xl.model.arrays import Array, column
from skeena_xl.model.distributions import standard_scores
from skeena_xl.model.draws import Draws
from skeena_xl.model.inputs import Model
from skeena_xl.model.reference import smolt_weight


class Production:
    """The production module for one block of trials. Arrays are (lake, trial)."""

    def __init__(self, model: Model, draws: Draws) -> None:
        lakes, biology, years = model.lakes, model.biology, model.horizon + 1
        self._weight = biology.weight
        self._area = column(lake.area for lake in lakes)
        self._smax = draws.by_lake("smax", lakes, lambda lake: lake.smax)[0]
        rmax = draws.by_lake("rmax", lakes, lambda lake: lake.rmax)[0]
        weight_factor = draws.by_lake("smolt weight", lakes, lambda _: biology.weight.factor)[0]
        self._grams_per_spawner = ricker.alpha_from_peak(self._smax, rmax) * ricker.GRAMS_PER_TONNE / weight_factor
        self._deviations = recruitment_deviations(model, draws)
        self._survival = draws.by_lake("survival", lakes, lambda _: biology.survival, years, biology.survival_each_year)
        self._age_4 = draws.by_lake("age 4", lakes, lambda _: biology.age_4, years, redraw=True)
        self._age_6 = draws.by_lake("age 6", lakes, lambda _: biology.age_6, years, redraw=True)

    def recruits(self, year: int, spawners: Array) -> Array:
        """The adults of all ages that this year's spawners will produce."""
        biomass = self._grams_per_spawner * spawners * np.exp(self._deviations[year] - spawners / self._smax)
        crowding = self._smax if self._weight.fixed_at_smax else spawners
        smolts = biomass / smolt_weight(self._weight, crowding, self._area)
        return smolts * self._survival[year]

    def by_age(self, year: int, recruits: Array) -> tuple[Array, Array, Array]:
        """A brood split into ages 4, 5 and 6. Age 5 is what the others leave, so no fish is lost."""
        six = recruits * self._age_6[year]
        younger = recruits - six
        four = np.minimum(recruits * self._age_4[year], younger)
        return four, younger - four, six


def recruitment_deviations(model: Model, draws: Draws) -> Array:
    """The log of the multiplier on smolt biomass, for (year, lake, trial)."""
    biology, years = model.biology, model.horizon + 1
    if model.sampling.deterministic or biology.recruitment_distribution == "none":
        return np.zeros((years, 1, 1))
    streams = tuple(lake.stream for lake in model.lakes)

    def make() -> Array:
        table = biology.sigma * standard_scores(biology.recruitment_distribution)
        if biology.curve_is_mean:
            table -= np.log(np.exp(table).mean())
        deviations = np.empty((years, len(streams), draws.trials))
        for index, stream in enumerate(streams):
            deviations[:, index] = table.take(draws.ranks("recruitment", stream, years))
        return deviations

    recipe = streams, years, biology.sigma, biology.recruitment_distribution, biology.curve_is_mean
    return draws.remembered("recruitment", recipe, make)
