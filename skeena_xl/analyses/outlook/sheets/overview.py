"""The Outlook sheet: a row for each stock, with what it lacks and what is doubtful about it."""

from collections.abc import Iterator, Sequence
from typing import Any

from skeena_xl.analyses.common.cautions import CAUTION
from skeena_xl.analyses.outlook.checks.cautions import cautions
from skeena_xl.analyses.outlook.checks.stocks import ListedStock
from skeena_xl.analyses.outlook.sheets.projection import CHANCE_KEYS
from skeena_xl.analyses.outlook.sheets.status import STOCK
from skeena_xl.assessment.outlook.future import Future, Prospect
from skeena_xl.assessment.status import STATUSES
from skeena_xl.results.palette import STATUS_FILLS
from skeena_xl.results.tables import COUNT, PERCENT, TEXT, YEAR, ResultTable, from_rows

OUTLOOK_SHEET = "Outlook"


def overview(stocks: Sequence[ListedStock], future: Future | None, last_year: int, recent_years: int) -> ResultTable:
    rows = [
        _row(stock, future.prospects.get(stock.name) if future else None, last_year, recent_years) for stock in stocks
    ]
    next_year = last_year + 1
    columns = from_rows(
        rows, STOCK, ("status", "Status", TEXT), ("status_year", "As of", YEAR),
        ("generation_mean", "Generation mean", COUNT), ("lower", "Lower benchmark", COUNT),
        ("upper", "Upper benchmark", COUNT), ("return_median", f"Return in {next_year}, median", COUNT),
        ("return_p10", "10th percentile", COUNT), ("return_p90", "90th percentile", COUNT),
        ("later_year", "Three generations on", YEAR),
        *((key, f"P({status}) then", PERCENT) for key, status in zip(CHANCE_KEYS[:3], STATUSES, strict=False)),
        ("exploitation", "Exploitation under the plan", PERCENT),
        ("recent_exploitation", "Recent exploitation", PERCENT), ("broods", "Broods fitted", COUNT),
        ("decided_by", "Status decided by", TEXT), ("assumed", "Assumed", TEXT), CAUTION,
    )  # fmt: skip
    fills = {
        (at, "status"): STATUS_FILLS[row["status"]] for at, row in enumerate(rows) if row["status"] in STATUS_FILLS
    }
    about = "Status is from the counts. Returns and chances are from the projection, under the base plan."
    figures = ("status", "return_median", "p_red")
    return ResultTable(OUTLOOK_SHEET, "each stock now, and ahead", about, columns, fills=fills, key_figures=figures)


def _row(stock: ListedStock, prospect: Prospect | None, last_year: int, recent_years: int) -> dict[str, Any]:
    now, later = stock.status_near(last_year), 3 * stock.generation
    row: dict[str, Any] = {
        "stock": stock.name,
        "status": now.status if now else STATUSES[-1],
        **dict(zip(("lower", "upper"), stock.benchmarks, strict=True)),
        "recent_exploitation": stock.recent_exploitation(recent_years),
        "broods": sum(not each.left_out for each in stock.curves.broods),
        "assumed": "; ".join(assumptions(stock, prospect is not None)),
        "caution": " ".join(cautions(stock, prospect is not None, last_year)),
    }
    if now:
        row |= {"status_year": now.year, "generation_mean": now.generation_mean, "decided_by": now.decided_by}
    if prospect:
        row |= dict(zip(("return_p10", "return_median", "return_p90"), prospect.next_return, strict=True))
        row |= dict(zip(CHANCE_KEYS, prospect.chances[later - 1], strict=True))
        row |= {"later_year": last_year + later, "exploitation": prospect.exploitation}
    return row


def assumptions(stock: ListedStock, is_projected: bool) -> Iterator[str]:
    if not stock.counts.has_own_ages and stock.counts.counted():
        yield "ages"
    if is_projected and stock.peak_week[1]:
        yield "run timing"
    if stock.is_enhanced and stock.info["enhanced"] is None:
        yield "enhanced, from its name"
