"""What the wild stocks together could yield for good, at one exploitation rate."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment.benchmark_cautions import CAP_DRIVES_SMAX
from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.assessment.outlook.next_return import TOO_SCATTERED
from skeena_xl.assessment.outlook.starting import Start
from skeena_xl.assessment.outlook.stock import Stock
from skeena_xl.assessment.trade_offs import TradeOff, common_rate
from skeena_xl.model.arrays import Array

LONG_TERM = "long-term"
RECENT = "recent"
_DRAWS = 2000
_RATES = np.arange(96) / 100
_LEAST_ARRIVING = 1e-6  # none has no logarithm


@dataclass(frozen=True)
class Yields:
    """The trade-offs of some wild stocks: at long-term productivity, and at recent if any has such a fit."""

    stocks: Sequence[Stock]
    by_productivity: dict[str, TradeOff]

    def likely(self, chances: Array | None, rate: int) -> list[str]:
        """Returns the stocks that more likely than not come to some harm at the rate of this index, surest first."""
        assert chances is not None
        by_name = dict(zip((stock.name for stock in self.stocks), chances[:, rate], strict=True))
        return sorted((name for name, chance in by_name.items() if chance > 0.5), key=lambda name: -by_name[name])

    def capped(self, productivity: str) -> list[str]:
        """Returns the stocks whose Smax is set by the default cap, if they would give most of the best catch.

        That catch is then a multiple of an arbitrary number.
        """
        trade_off = self.by_productivity[productivity]
        escaping = 1 - trade_off.rates[trade_off.peak]
        spawners = {}
        capped = []
        for stock in self.stocks:
            curve = _curve(stock, productivity)
            spawners[stock.name] = np.mean(np.maximum(curve.ln_alpha + np.log(escaping), 0) * curve.smax)
            is_cap_driven = any(caution.kind == CAP_DRIVES_SMAX for caution in curve.cautions)
            if is_cap_driven and stock.curves.choices.smax_cap is None:
                capped.append(stock.name)
        if 2 * sum(spawners[name] for name in capped) <= sum(spawners.values()):
            return []
        return sorted(capped, key=lambda name: -spawners[name])


def yields_of(stocks: Sequence[Stock], start: Start | None, recent_years: int) -> Yields:
    """Returns the trade-offs of the living wild stocks that have absolute counts and a curve which describes them."""
    withheld = start.withheld if start else {}
    scattered = [name for name, reason in withheld.items() if reason.kind == TOO_SCATTERED]
    fitted = [stock for stock in stocks if isinstance(stock.curves.long_term, CurveDraws)]
    living = [stock for stock in fitted if not stock.counts.has_died_out]
    wild = [stock for stock in living if stock.is_counted_wild and stock.name not in scattered]

    productivities = [LONG_TERM] if wild else []
    if any(isinstance(stock.curves.recent, CurveDraws) for stock in wild):
        productivities.append(RECENT)
    arriving = [max(1 - stock.counts.recent_deaths(recent_years), _LEAST_ARRIVING) for stock in wild]
    curves = {productivity: [_own_sample(stock, productivity) for stock in wild] for productivity in productivities}
    return Yields(wild, {productivity: common_rate(own, _RATES, arriving) for productivity, own in curves.items()})


def _own_sample(stock: Stock, productivity: str) -> CurveDraws:
    """Some of its draws, chosen by its name. All stocks' draws share one seed, but their errors are independent."""
    curve = _curve(stock, productivity)
    random = np.random.default_rng(zlib.crc32(stock.name.casefold().encode(errors="replace")))
    chosen = random.permutation(len(curve.smax))[:_DRAWS]
    return CurveDraws(curve.ln_alpha[chosen], curve.smax[chosen])


def _curve(stock: Stock, productivity: str) -> CurveDraws:
    """A stock that has no fit at recent productivity keeps its long-term one."""
    if productivity == RECENT and isinstance(stock.curves.recent, CurveDraws):
        return stock.curves.recent
    assert isinstance(stock.curves.long_term, CurveDraws)
    return stock.curves.long_term
