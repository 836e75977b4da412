"""Area 3/4/5 and the in-river fisheries, whose rate on a lake depends on when its fish pass."""

from dataclasses import replace

import numpy as np

from skeena_xl.model import weeks
from skeena_xl.model.arrays import Array, Numbers, column
from skeena_xl.model.control import Control
from skeena_xl.model.draws import Draws
from skeena_xl.model.inputs import RIVER_FISHERIES, Fishing, Model, RiverFishery
from skeena_xl.model.timing import timing_shares, yearly_shares

_RIVER_DRAW_NAMES = ("river fsc", "river essr", "recreational")


class MixedStock:
    """The rates of these fisheries under one plan, for one block of trials.

    Arrays are (lake, trial), after a first axis of weeks where there is one.
    """

    def __init__(self, model: Model, fishing: Fishing, draws: Draws) -> None:
        years = model.horizon + 1
        redraw = fishing.rates_each_year
        river_count = sum(name in model.fisheries for name in RIVER_FISHERIES)  # the last may never be open
        self._river = fishing.river[:river_count]
        self._river_rates = [
            draws.yearly(name, [("", fishery.rate)], years, redraw)
            for name, fishery in zip(_RIVER_DRAW_NAMES, self._river, strict=False)
        ]
        self._exposures = [column(lake.exposure[index] for lake in model.lakes) for index in range(river_count)]

        # Fish are followed by the week in which they pass Area 3/4/5: first its own weeks, then any others.
        marine = [weeks.position(week) for week, _ in fishing.weekly]
        upriver = {position for fishery in self._river for position in _by_marine_week(fishery)}
        self._positions = (*marine, *sorted(upriver - set(marine)))
        self._shares_in = yearly_shares(model, fishing.timing_offset, self._positions, draws)
        self._weekly = draws.yearly("area 3/4/5", [(str(week), rate) for week, rate in fishing.weekly], years, redraw)
        self._control = Control(fishing, years, draws)

        marine_rates_vary = redraw and any(rate.varies for _, rate in fishing.weekly)
        river_rates_vary = redraw and any(fishery.rate.varies for fishery in self._river)
        pattern_changes = model.timing_varies_by_year or marine_rates_vary
        self._pattern = None if pattern_changes else self._over_season(0, self._shares_in(0))
        self.is_steady = not (pattern_changes or self._control.acts or river_rates_vary)  # the same in every year
        self._steady: list[Array] | None = None

    def rates(self, year: int, entering: Array) -> list[Array]:
        """What each fishery takes of the fish that reach it, Area 3/4/5 first."""
        if self._steady:
            return self._steady
        shares = self._shares_in(year)
        weekly = self._weekly[year]
        marine = self._over_season(year, shares) if self._pattern is None else self._pattern
        if self._control.acts:
            scale = self._control.scale(year, entering, marine, weekly.max(axis=0, initial=0))
            marine = marine * scale
            weekly = weekly * scale
        marine = np.minimum(marine, 1.0)  # rounding can pass 1 when every week takes everything
        rates = [marine, *self._in_river(year, shares, marine, weekly)]
        self._steady = rates if self.is_steady else None
        return rates

    def _over_season(self, year: int, shares: Array) -> Array:
        """Returns what Area 3/4/5's weekly rates take of each run over the whole season."""
        caught = (share * rate for share, rate in zip(shares, self._weekly[year], strict=False))
        return sum(caught, np.zeros((1, 1)))

    def _in_river(self, year: int, shares: Array, marine: Array, weekly: Array) -> list[Array]:
        """Returns what each in-river fishery takes of the fish that reach it."""
        flat = [rate[year] * exposure for rate, exposure in zip(self._river_rates, self._exposures, strict=True)]
        if not any(fishery.weekly for fishery in self._river):
            return flat

        # The share of each run that is still in the river, by the week in which it passed Area 3/4/5.
        unfished_weeks = len(self._positions) - len(weekly)
        passing: list[Numbers] = list(1 - weekly) + [1.0] * unfished_weeks
        present = dict(zip(self._positions, map(np.multiply, shares, passing), strict=True))
        left = 1 - marine
        rates = []
        for fishery, exposure, flat_rate in zip(self._river, self._exposures, flat, strict=True):
            if fishery.weekly:
                by_week = {position: rate * exposure for position, rate in _by_marine_week(fishery).items()}
                caught = sum(present[position] * rate for position, rate in by_week.items())
                season_rate = np.minimum(caught / np.maximum(left, 1e-300), 1.0)
            else:
                by_week = dict.fromkeys(present, flat_rate)
                season_rate = flat_rate
            for position, rate in by_week.items():
                present[position] = present[position] * (1 - rate)
            left = left * (1 - season_rate)
            rates.append(season_rate)
        return rates


def highest_marine_rate(model: Model, fishing: Fishing) -> float:
    """Returns the most of the starting run that a rule can make Area 3/4/5 take, at the central run timing."""
    rates = np.array([rate.value for _, rate in fishing.weekly])
    if not rates.any():
        return 0.0
    central = replace(model, sampling=replace(model.sampling, trials=1, deterministic=True))
    positions = tuple(weeks.position(week) for week, _ in fishing.weekly)
    shares = timing_shares(central, fishing.timing_offset, positions, Draws(central.sampling, 0))[:, :, 0]
    runs = [lake.starting_recruits for lake in model.lakes]
    return float(np.average(rates / rates.max() @ shares, weights=runs if sum(runs) > 0 else None))


def _by_marine_week(fishery: RiverFishery) -> dict[float, float]:
    """Returns a river fishery's weekly rates, by the week in which their fish passed Area 3/4/5."""
    return {weeks.position(week) - fishery.lag: rate for week, rate in fishery.weekly}
