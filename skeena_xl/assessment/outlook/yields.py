"""What the wild stocks together could yield for good, at one exploitation rate."""

from collections.abc import Sequence

import numpy as np

from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.assessment.outlook.stock import Stock
from skeena_xl.assessment.trade_offs import TradeOff, common_rate

LONG_TERM = "long-term"
RECENT = "recent"
_RATES = np.arange(96) / 100


def wild_stocks(stocks: Sequence[Stock]) -> list[Stock]:
    """Returns the wild stocks that have a curve. An index is left out, since it cannot be added to numbers of fish."""
    counted = [stock for stock in stocks if stock.is_absolute and not stock.is_enhanced]
    return [stock for stock in counted if isinstance(stock.curves.long_term, CurveDraws)]


def trade_offs(stocks: Sequence[Stock]) -> dict[str, TradeOff]:
    """Returns the trade-offs at long-term productivity, and at recent productivity if any stock has such a fit."""
    wild = wild_stocks(stocks)
    productivities = [LONG_TERM] if wild else []
    if any(isinstance(stock.curves.recent, CurveDraws) for stock in wild):
        productivities.append(RECENT)
    return {name: common_rate([_curve(stock, name) for stock in wild], _RATES) for name in productivities}


def _curve(stock: Stock, productivity: str) -> CurveDraws:
    """A stock that has no fit at recent productivity keeps its long-term one."""
    if productivity == RECENT and isinstance(stock.curves.recent, CurveDraws):
        return stock.curves.recent
    assert isinstance(stock.curves.long_term, CurveDraws)
    return stock.curves.long_term
