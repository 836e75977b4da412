"""Brood Table, Benchmarks, Status and Status Grid: what the counts themselves say."""

from collections.abc import Sequence
from dataclasses import asdict

from skeena_xl.analyses.common.posterior_columns import BENCHMARK_LAYOUT, benchmark_rows
from skeena_xl.analyses.outlook.checks.stocks import Stock
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.status import STATUSES, breaches_limit
from skeena_xl.results.palette import STATUS_FILLS
from skeena_xl.results.tables import COUNT, PERCENT, SIGNED_PERCENT, TEXT, YEAR, Column, ResultTable, from_rows

STOCK, CALENDAR = ("stock", "Stock", TEXT), ("year", "Year", YEAR)
UNKNOWN = "?"
_YEARS_IN_THE_GRID = 25
_LIMIT_ROW = "Below the limit"
# fmt: off
_BROODS = (
    STOCK, CALENDAR, ("spawners", "Spawners", COUNT), ("run", "Run", COUNT), ("run_is", "Run is", TEXT),
    ("recruits", "Recruits of its brood", COUNT), ("basis", "Recruits are", TEXT), ("ages", "Ages", TEXT),
    ("used", "Fitted", TEXT), ("left_out", "Why not", TEXT),
)
_STATUS = (
    STOCK, CALENDAR, ("generation_mean", "Generation mean", COUNT), ("status", "Status", TEXT),
    ("decided_by", "Decided by", TEXT), ("long_term_trend", "Against the long-term mean", PERCENT),
    ("change", "Change over three generations", SIGNED_PERCENT), ("lower", "Lower benchmark", COUNT),
    ("upper", "Upper benchmark", COUNT), ("limit_breached", "Wild stocks below the limit reference point", TEXT),
)
# fmt: on


def brood_table(stocks: Sequence[Stock]) -> ResultTable:
    rows = [
        asdict(row)
        | {"stock": stock.name, "used": not row.left_out, "run_is": "filled" if row.run_is_filled else None}
        | {"ages": "its own" if stock.counts.has_own_ages else "assumed"}
        for stock in stocks
        for row in stock.broods
    ]
    about = "Filled runs, assumed ages and broods that are not fitted are marked. The rules are in the outlook's guide."
    return ResultTable("Brood Table", "spawners and the adults that they produced", about, from_rows(rows, *_BROODS), 2)


def benchmarks_table(stocks: Sequence[Stock], bias_corrected: bool) -> ResultTable:
    rows = [
        row
        for stock in stocks
        for row in benchmark_rows(
            stock.name, *(None if isinstance(each, NoAnswer) else each for each in (stock.long_term, stock.recent))
        )
    ]
    about = f"From each stock's own Ricker fit, for the {'mean' if bias_corrected else 'median'} curve."
    about += " Recent productivity needs a long, nearly unbroken series."
    subject = "Smsy, Sgen, Umsy and Smax"
    return ResultTable("Benchmarks", subject, about, from_rows(rows, *BENCHMARK_LAYOUT), 3, key_figures=("median",))


def limit_by_year(stocks: Sequence[Stock]) -> dict[int, str]:
    """Yes if a wild stock is Red. A stock that has no status that year, but was Red at its last, makes it unknown."""
    wild = [
        {each.year: each.status for each in stock.statuses if each.status != STATUSES[-1]}
        for stock in stocks
        if not stock.is_enhanced
    ]
    found, latest = {}, [""] * len(wild)
    for year in sorted({year for statuses in wild for year in statuses}):
        latest = [statuses.get(year, before) for statuses, before in zip(wild, latest, strict=True)]
        is_breached = breaches_limit([statuses[year] for statuses in wild if year in statuses])
        found[year] = "yes" if is_breached else UNKNOWN if "Red" in latest else "no"
    return found


def status_table(stocks: Sequence[Stock]) -> ResultTable:
    limit = limit_by_year(stocks)
    rows = [
        asdict(each)
        | dict(zip(("lower", "upper"), stock.benchmarks, strict=True))
        | {"stock": stock.name, "limit_breached": limit.get(each.year)}
        for stock in stocks
        for each in stock.statuses
    ]
    about = (
        "The Wild Salmon Policy's rapid status, by today's benchmarks. It is a screening result, not an official one."
    )
    return ResultTable("Status", "by stock and year", about, from_rows(rows, *_STATUS), 2)


def status_grid(stocks: Sequence[Stock], last_year: int) -> ResultTable:
    by_stock, limit = [{each.year: each.status for each in stock.statuses} for stock in stocks], limit_by_year(stocks)
    first = max(last_year - _YEARS_IN_THE_GRID + 1, min(year for statuses in by_stock for year in statuses))
    names = [f"{stock.name} (set apart)" if stock.is_enhanced else stock.name for stock in stocks]
    columns = [Column("stock", "Stock", TEXT, [*names, _LIMIT_ROW])]
    fills: dict[tuple[int, str], str] = {}
    for year in range(first, last_year + 1):
        found = [statuses.get(year, "") for statuses in by_stock]
        letters = [status[0] if status in STATUS_FILLS else None for status in found]
        columns.append(Column(str(year), str(year), TEXT, [*letters, limit.get(year)], is_narrow=True))
        fills |= {(row, str(year)): STATUS_FILLS[each] for row, each in enumerate(found) if each in STATUS_FILLS}
    about = (
        "R is Red, A Amber and G Green; a blank has too few counts. Any wild Red breaches the limit; ? is a lapsed one."
    )
    return ResultTable("Status Grid", "red, amber and green", about, columns, fills=fills)
