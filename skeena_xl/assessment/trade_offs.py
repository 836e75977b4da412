"""What a number of spawners, or one exploitation rate on every stock, gives at equilibrium."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.model import ricker
from skeena_xl.model.arrays import Array, Numbers

_PERCENTS = (10, 50, 90)


@dataclass(frozen=True)
class TradeOff:
    """What each common exploitation rate gives at equilibrium.

    Each result is (3, rate): the 10th, 50th and 90th percentiles over the draws.
    """

    rates: Array
    catch: Array
    spawners: Array
    overfished: Array  # the number of stocks whose Umsy is below the rate
    below_sgen: Array  # with those extirpated
    extirpated: Array
    chances_overfished: Array | None = None  # (stock, rate)
    chances_extirpated: Array | None = None

    @property
    def peak(self) -> int:
        """The index of the rate with the highest median catch."""
        return int(self.catch[1].argmax())


def yield_profile(draws: CurveDraws, spawners: Numbers, share_of_msy: float) -> Array:
    """For each number of spawners, the chance that it yields at least that share of MSY.

    A draw in which the stock cannot replace itself has no yield, and counts as a miss.
    """

    def surplus(escapement: Array) -> Array:
        return np.asarray(ricker.recruits(escapement, draws.ln_alpha, 1 / draws.smax) - escapement)

    enough = surplus(np.asarray(spawners, dtype=float)[..., None]) >= share_of_msy * surplus(draws.points()["Smsy"])
    return np.asarray(enough.mean(axis=-1))


def common_rate(draws: Sequence[CurveDraws], rates: Numbers, arriving: Sequence[float] = ()) -> TradeOff:
    """Returns what each rate gives when every stock is fished at it.

    It adds up the stocks draw by draw, so each needs as many draws, from random numbers of its own.

    Where a stock cannot replace itself, it is extirpated and below Sgen at any rate, and any fishing overfishes it.
    `arriving` has, for each stock, the share of the fish that escape fishing and do not then die en route.
    """
    rates = np.asarray(rates, dtype=float)
    if not draws:
        raise NoAnswer("no stock has a fitted curve", kind="no-fitted-curve")
    if not np.all((rates >= 0) & (rates <= 1)):
        raise ValueError("an exploitation rate is from 0 to 1")
    rate = rates[:, None]
    escaping = np.maximum(1 - rate, np.finfo(float).tiny)
    catch, spawners, overfished, below_sgen, extirpated = np.zeros((5, len(rates), len(draws[0].smax)))
    chances_overfished = []
    chances_extirpated = []
    for stock, share in zip(draws, arriving or [1.0] * len(draws), strict=True):
        ln_alpha = stock.ln_alpha + np.log(share)
        equilibrium = np.where(rate < 1, np.maximum(ln_alpha + np.log(escaping), 0) * stock.smax, 0)
        is_overfished = rate > np.nan_to_num(ricker.umsy(ln_alpha))
        is_extirpated = equilibrium == 0
        catch += equilibrium / share * rate / escaping
        spawners += equilibrium
        overfished += is_overfished
        below_sgen += is_extirpated | (equilibrium < stock.points()["Sgen"])
        extirpated += is_extirpated
        chances_overfished.append(is_overfished.mean(axis=1))
        chances_extirpated.append(is_extirpated.mean(axis=1))

    return TradeOff(
        rates,
        catch=np.percentile(catch, _PERCENTS, axis=1),
        spawners=np.percentile(spawners, _PERCENTS, axis=1),
        overfished=_whole_percentiles(overfished),
        below_sgen=_whole_percentiles(below_sgen),
        extirpated=_whole_percentiles(extirpated),
        chances_overfished=np.array(chances_overfished),
        chances_extirpated=np.array(chances_extirpated),
    )


def _whole_percentiles(stocks: Array) -> Array:
    return np.asarray(np.percentile(stocks, _PERCENTS, axis=1, method="nearest"))
