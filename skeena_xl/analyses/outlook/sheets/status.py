"""Brood Table, Benchmarks, Status and Status Grid: what the counts themselves say."""

from collections.abc import Sequence
from dataclasses import asdict

from skeena_xl.analyses.common.posterior_columns import BENCHMARK_LAYOUT, benchmark_rows
from skeena_xl.analyses.outlook.checks.stocks import ListedStock
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.outlook.limit import limit_by_year
from skeena_xl.results.palette import STATUS_FILLS
from skeena_xl.results.tables import COUNT, PERCENT, SIGNED_PERCENT, TEXT, YEAR, Column, ResultTable, from_rows

STOCK, CALENDAR = ("stock", "Stock", TEXT), ("year", "Year", YEAR)
_YEARS_IN_THE_GRID = 25
_LIMIT_ROW = "Below the limit"
_BROODS = (
    STOCK, CALENDAR, ("spawners", "Spawners", COUNT), ("run", "Run", COUNT), ("run_is", "Run is", TEXT),
    ("recruits", "Recruits of its brood", COUNT), ("basis", "Recruits are", TEXT), ("ages", "Ages", TEXT),
    ("used", "Fitted", TEXT), ("left_out", "Why not", TEXT),
)  # fmt: skip
_STATUS = (
    STOCK, CALENDAR, ("generation_mean", "Generation mean", COUNT), ("status", "Status", TEXT),
    ("decided_by", "Decided by", TEXT), ("long_term_trend", "Against the long-term mean", PERCENT),
    ("change", "Change over three generations", SIGNED_PERCENT), ("lower", "Lower benchmark", COUNT),
    ("upper", "Upper benchmark", COUNT), ("limit_breached", "Wild stocks below the limit reference point", TEXT),
)  # fmt: skip


def brood_table(stocks: Sequence[ListedStock]) -> ResultTable:
    rows = [
        asdict(row)
        | {"stock": stock.name, "used": not row.left_out, "run_is": "filled" if row.run_is_filled else None}
        | {"ages": "its own" if stock.counts.has_own_ages else "assumed"}
        for stock in stocks
        for row in stock.curves.broods
    ]
    about = "Filled runs, assumed ages and broods that are not fitted are marked. The rules are in the outlook's guide."
    return ResultTable("Brood Table", "spawners and the adults that they produced", about, from_rows(rows, *_BROODS), 2)


def benchmarks_table(stocks: Sequence[ListedStock], bias_corrected: bool) -> ResultTable:
    rows = [
        row
        for stock in stocks
        for row in benchmark_rows(
            stock.name,
            *(None if isinstance(each, NoAnswer) else each for each in (stock.curves.long_term, stock.curves.recent)),
        )
    ]
    about = f"From each stock's own Ricker fit, for the {'mean' if bias_corrected else 'median'} curve."
    about += " Recent productivity needs a long, nearly unbroken series."
    subject = "Smsy, Sgen, Umsy and Smax"
    return ResultTable("Benchmarks", subject, about, from_rows(rows, *BENCHMARK_LAYOUT), 3, key_figures=("median",))


def status_table(stocks: Sequence[ListedStock]) -> ResultTable:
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


def status_grid(stocks: Sequence[ListedStock], last_year: int) -> ResultTable:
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
