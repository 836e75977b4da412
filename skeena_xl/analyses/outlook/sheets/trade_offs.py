"""Yield Profiles and Trade-offs: what each stock, and all the wild ones together, could yield for good."""

from collections.abc import Sequence

import numpy as np

from skeena_xl.analyses.outlook.checks.stocks import ListedStock
from skeena_xl.analyses.outlook.sheets.status import STOCK
from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.assessment.outlook.yields import LONG_TERM
from skeena_xl.assessment.trade_offs import TradeOff, yield_profile
from skeena_xl.results import plots
from skeena_xl.results.tables import COUNT, PERCENT, SHARE, TEXT, ResultTable, from_rows
from skeena_xl.workbook.chart import Chart

_LEVELS = np.linspace(0.1, 2.5, 25)  # of the median Smsy
_QUANTITIES = {
    "catch": "Catch",
    "spawners": "Spawners",
    "overfished": "Stocks overfished",
    "below_sgen": "Stocks below Sgen",
    "extirpated": "Stocks lost",
}
_PERCENTILES = (("_p10", ", 10th percentile"), ("", ", median"), ("_p90", ", 90th percentile"))
_PROFILE = (STOCK, ("spawners", "Spawners", COUNT), ("p_60", "P(60% of MSY)", SHARE), ("p_80", "P(80% of MSY)", SHARE))


def trade_off_table(found: dict[str, TradeOff], count: int) -> ResultTable:
    layout = [(key + end, label + words, COUNT) for key, label in _QUANTITIES.items() for end, words in _PERCENTILES]
    rows = [
        {"productivity": productivity, "rate": rate}
        | {key + end: getattr(each, key)[row, at] for key in _QUANTITIES for row, (end, _) in enumerate(_PERCENTILES)}
        for productivity, each in found.items()
        for at, rate in enumerate(each.rates)
    ]
    columns = from_rows(rows, ("productivity", "Productivity", TEXT), ("rate", "Exploitation rate", PERCENT), *layout)
    about = f"At equilibrium, for the {count} wild stocks with absolute counts and a fit. Overfished is above Umsy."
    return ResultTable("Trade-offs", "one exploitation rate on all wild stocks", about, columns, 2)


def trade_off_charts(found: dict[str, TradeOff]) -> list[Chart]:
    def chart(title: str, y_title: str, keys: Sequence[str]) -> Chart:
        sets = [
            (
                f"{_QUANTITIES[key]}, {productivity}",
                each.rates,
                getattr(each, key)[1],
                "line" if productivity == LONG_TERM else "dash",
            )
            for key in keys
            for productivity, each in found.items()
        ]
        return plots.scatter(title, ("Exploitation rate", y_title), sets, x_format=PERCENT, x_range=(0, 1))  # type: ignore[arg-type]

    if not found:
        return []
    return [
        chart("Wild catch at one rate for all", "Median equilibrium catch", ["catch"]),
        chart("Stocks harmed at that rate", "Median number of stocks", ["overfished", "below_sgen"]),
    ]


def yield_profiles(stocks: Sequence[ListedStock]) -> ResultTable:
    rows = []
    for stock in stocks:
        if isinstance(curve := stock.curves.long_term, CurveDraws) and np.isfinite(
            smsy := curve.percentiles("Smsy")[1]
        ):
            values = _LEVELS * smsy, *(yield_profile(curve, _LEVELS * smsy, share) for share in (0.6, 0.8))
            rows += [
                dict(zip((key for key, _, _ in _PROFILE), (stock.name, *each), strict=True))
                for each in zip(*values, strict=True)
            ]
    about = "The chance that an escapement gives at least that share of the maximum sustained yield, in the long term."
    return ResultTable("Yield Profiles", "how near each escapement comes to MSY", about, from_rows(rows, *_PROFILE), 2)
