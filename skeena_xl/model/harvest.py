"""The fisheries, in the order that the fish meet them."""

import numpy as np

from skeena_xl.model import weeks
from skeena_xl.model.arrays import Array, Numbers, column
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.draws import Draws
from skeena_xl.model.inputs import Model
from skeena_xl.model.timing import weekly_shares


class Harvest:
    """The harvest module for one block of trials. Arrays are (lake, trial)."""

    def __init__(self, model: Model, draws: Draws, smsy: Array) -> None:
        lakes, fishing, years = model.lakes, model.fishing, model.horizon + 1

        def shared(name: str, rate: Uncertain) -> Array:
            return draws.yearly(name, [("", rate)], years, fishing.rates_each_year)

        self._alaska = shared("alaska", fishing.alaska)
        self._marine = MarineFishery(model, draws)
        self._river_fsc = shared("river fsc", fishing.river_fsc)
        self._river_essr = shared("river essr", fishing.river_essr)
        self._terminal_fsc = draws.by_lake(
            "terminal fsc", lakes, lambda lake: lake.terminal_fsc, years, fishing.rates_each_year
        )
        self._terminal_essr = shared("terminal essr", fishing.terminal_essr)
        self._channel_essr = shared("channel essr", fishing.channel_essr)
        self._fsc_exposure = column(lake.fsc_exposure for lake in lakes)
        self._essr_exposure = column(lake.essr_exposure for lake in lakes)
        self._surplus_above = column(np.nan_to_num(smsy, nan=np.inf))  # no Smsy, no surplus
        self._enhanced = [index for index, lake in enumerate(lakes) if lake.enhanced_share > 0]
        self._enhanced_share = column(lake.enhanced_share for lake in lakes)[self._enhanced]
        self._channel_need = column(lake.channel_need for lake in lakes)[self._enhanced]

    def take(self, year: int, run: Array) -> tuple[list[Numbers], Array]:
        """The catch of each fishery, and the spawners that are left."""
        left = run.copy()
        catches: list[Numbers] = []
        for rate in (
            self._alaska[year],
            self._marine.rate(year),
            self._river_fsc[year] * self._fsc_exposure,
            self._river_essr[year] * self._essr_exposure,
            self._terminal_fsc[year],
        ):
            catches.append(left * rate)
            left -= catches[-1]
        catches.append(self._surplus_catch(year, left))
        left -= catches[-1]
        return catches, left

    def _surplus_catch(self, year: int, arriving: Array) -> Array:
        """Terminal ESSR: a share of the fish above Smsy, then of enhanced fish above the channels' need."""
        catch = np.maximum(arriving - self._surplus_above, 0.0)
        catch *= self._terminal_essr[year]
        enhanced = self._enhanced_share * (arriving[self._enhanced] - catch[self._enhanced])
        catch[self._enhanced] += self._channel_essr[year] * np.maximum(enhanced - self._channel_need, 0.0)
        return catch


class MarineFishery:
    """Area 3/4/5: weekly rates, applied to the share of each lake's run that is present."""

    def __init__(self, model: Model, draws: Draws) -> None:
        fishing = model.fishing
        self._shares = timing_shares(model, draws)
        by_week = [(str(week), rate) for week, rate in fishing.weekly]
        self._weekly = draws.yearly("area 3/4/5", by_week, model.horizon + 1, fishing.rates_each_year)
        changes = fishing.rates_each_year and any(rate.varies for _, rate in fishing.weekly)
        self._constant = None if changes else self._over_season(0)

    def rate(self, year: int) -> Array:
        return self._over_season(year) if self._constant is None else self._constant

    def _over_season(self, year: int) -> Array:
        total = sum(share * rate for share, rate in zip(self._shares, self._weekly[year], strict=True))
        return np.minimum(total, 1.0)  # rounding can pass 1 when every week takes everything


def timing_shares(model: Model, draws: Draws) -> Array:
    """The share of each run in each listed week, for (week, lake, trial)."""
    lakes, offset = model.lakes, model.fishing.timing_offset
    positions = tuple(weeks.position(week) for week, _ in model.fishing.weekly)

    def make() -> Array:
        peak = draws.by_lake("peak week", lakes, lambda lake: lake.peak)[0]
        sd = draws.by_lake("timing sd", lakes, lambda lake: lake.timing_sd)[0]
        return weekly_shares(positions, peak + offset, sd)

    recipe = positions, offset, tuple((lake.stream, lake.peak, lake.timing_sd) for lake in lakes)
    return draws.remembered("timing shares", recipe, make)
