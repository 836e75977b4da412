"""The fisheries, in the order that the fish meet them."""

import math
from collections.abc import Iterator

import numpy as np

from skeena_xl.model.arrays import Array, column
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.draws import Draws
from skeena_xl.model.inputs import Fishing, Model
from skeena_xl.model.mixed_stock import MixedStock


class Harvest:
    """The harvest module for one block of trials, year after year. Arrays are (lake, trial)."""

    def __init__(self, model: Model, draws: Draws, smsy: Array) -> None:
        lakes = model.lakes
        self._model = model
        self._draws = draws
        self._passing: Array | None = None  # the share of a run that reaches the surplus fishery
        self._plans = {0: model.fishing, **dict(model.later_fishing)}
        self._surplus_above = column(np.nan_to_num(smsy, nan=np.inf))  # no Smsy, no surplus
        has_vulnerability = [bool(lake.vulnerability) for lake in lakes]
        self._surplus_above[has_vulnerability] = np.inf
        self._vulnerability = _vulnerability(model)
        self._enhanced = [(index, lake) for index, lake in enumerate(lakes) if lake.enhanced_share > 0]
        self._en_route = draws.by_lake("en route", lakes, lambda lake: lake.en_route, model.horizon + 1, redraw=True)

    def take(self, year: int, run: Array, catches: Array, lost: Array) -> Array:
        """Fills in each fishery's catch and the deaths en route, and returns the spawners."""
        self._follow_plan(year)
        left = run.copy()
        *downriver, terminal_fsc, terminal_essr = catches
        for removed, rate in zip([*downriver, lost, terminal_fsc], self._rates(year, run), strict=True):
            if rate.any():
                left -= np.multiply(left, rate, out=removed)
            else:
                removed.fill(0)
        terminal_essr[:] = self._surplus_catch(year, left)
        left -= terminal_essr
        return left

    def escape(self, year: int, run: Array) -> Array:
        """Returns the spawners alone, which is much quicker, for the years whose catches no result needs."""
        self._follow_plan(year)
        if self._passing is None or not self._is_steady:
            self._passing = math.prod((1 - rate for rate in self._rates(year, run)), start=np.ones((1, 1)))
        left: Array = run * self._passing
        left -= self._surplus_catch(year, left)
        return left

    def _follow_plan(self, year: int) -> None:
        if year in self._plans:
            self._adopt(self._plans[year])

    def _adopt(self, fishing: Fishing) -> None:
        """Draws the rates of a plan that starts this year."""
        lakes = self._model.lakes
        draws = self._draws
        years = self._model.horizon + 1
        redraw = fishing.rates_each_year

        def shared(name: str, rate: Uncertain) -> Array:
            return draws.yearly(name, [("", rate)], years, redraw)

        self._alaska = shared("alaska", fishing.alaska)
        self._mixed_stock = MixedStock(self._model, fishing, draws)
        self._terminal_fsc = draws.by_lake("terminal fsc", lakes, lambda lake: lake.terminal_fsc, years, redraw)
        self._terminal_essr = shared("terminal essr", fishing.terminal_essr)
        self._channel_essr = shared("channel essr", fishing.channel_essr)
        drawn_yearly = [lake.en_route for lake in lakes]
        if redraw:
            drawn_yearly += [fishing.alaska, *(lake.terminal_fsc for lake in lakes)]
        rates_vary = any(rate.varies for rate in drawn_yearly)
        vulnerability_varies = any(len(lake.vulnerability) > 1 for lake in lakes)
        self._is_steady = self._mixed_stock.is_steady and not rates_vary and not vulnerability_varies
        self._passing = None

    def _rates(self, year: int, run: Array) -> Iterator[Array]:
        """Yields the share that each step takes: Alaska, the mixed-stock fisheries, deaths en route, terminal FSC."""

        def felt(rate: Array) -> Array:
            return rate if self._vulnerability is None else np.minimum(rate * self._vulnerability[year], 1)

        alaska = felt(self._alaska[year])
        yield alaska
        yield from map(felt, self._mixed_stock.rates(year, run * (1 - alaska)))
        yield self._en_route[year]
        yield self._terminal_fsc[year]

    def _surplus_catch(self, year: int, arriving: Array) -> Array:
        """Terminal ESSR: a share of the fish above Smsy, then of enhanced fish above the channels' need."""
        catch: Array = arriving - self._surplus_above
        np.maximum(catch, 0.0, out=catch)
        catch *= self._terminal_essr[year]
        for index, lake in self._enhanced:
            enhanced = lake.enhanced_share * (arriving[index] - catch[index])
            catch[index] += self._channel_essr[year, 0] * np.maximum(enhanced - lake.channel_need, 0.0)
        return catch


def _vulnerability(model: Model) -> Array | None:
    """Returns the multiplier on every rate, for (year, lake, 1); None if all lakes meet the rates as given."""
    if not any(lake.vulnerability for lake in model.lakes):
        return None
    years = np.arange(model.horizon + 1)
    by_lake = [np.take(lake.vulnerability or 1.0, years, mode="clip") for lake in model.lakes]
    return np.stack(by_lake, axis=1)[..., None]
