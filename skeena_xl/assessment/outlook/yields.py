"""What the wild stocks together could yield for good, at one exploitation rate."""

from collections.abc import Sequence

import numpy as np

from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.assessment.outlook.stock import Stock
from skeena_xl.assessment.trade_offs import TradeOff, common_rate

LONG_TERM, RECENT = "long-term", "recent"
_RATES = np.arange(96) / 100


def wild_stocks(stocks: Sequence[Stock]) -> list[Stock]:
    """An index cannot be added to a number of fish."""
    return [
        each
        for each in stocks
        if not each.is_enhanced and each.is_absolute and isinstance(each.curves.long_term, CurveDraws)
    ]


def trade_offs(stocks: Sequence[Stock]) -> dict[str, TradeOff]:
    """At recent productivity, a stock that has no such fit keeps its long-term one."""
    pairs = [
        [each for each in (stock.curves.long_term, stock.curves.recent) if isinstance(each, CurveDraws)]
        for stock in wild_stocks(stocks)
    ]
    found = {LONG_TERM: common_rate([pair[0] for pair in pairs], _RATES)} if pairs else {}
    if any(len(pair) > 1 for pair in pairs):
        found[RECENT] = common_rate([pair[-1] for pair in pairs], _RATES)
    return found
