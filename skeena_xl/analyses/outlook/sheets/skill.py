"""Skill and Past Forecasts: how the projection would have fared, beside the naive forecast."""

from collections.abc import Sequence
from dataclasses import asdict
from statistics import fmean
from typing import Any

from skeena_xl.analyses.outlook.checks.stocks import ListedStock
from skeena_xl.analyses.outlook.sheets.status import CALENDAR, STOCK
from skeena_xl.assessment.outlook.track_record import NAIVE, OUTLOOK, Scored, hindcast
from skeena_xl.decision.executor import Context
from skeena_xl.results.tables import COUNT, PERCENT, SHARE, TEXT, YEAR, ResultTable, from_rows

ALL = "All"
_MODEL = ("model", "Forecast", TEXT)
# fmt: off
_SKILL = (
    _MODEL, STOCK, ("counts", "Counts forecast", COUNT), ("coverage_80", "Within the 80% interval", PERCENT),
    ("bias", "Bias (ln)", "+0.00;-0.00;0.00"), ("crps", "CRPS (lower is better)", SHARE),
)
_PAST = (
    STOCK, ("origin", "Made in", YEAR), CALENDAR, ("observed", "Counted", COUNT), ("p10", "10th percentile", COUNT),
    ("median", "Median", COUNT), ("p90", "90th percentile", COUNT), ("crps", "CRPS", SHARE),
)
# fmt: on


def track_record(stocks: Sequence[ListedStock], origins: Sequence[int], seed: int, context: Context) -> list[Scored]:
    scored: list[Scored] = []
    for done, origin in enumerate(origins):
        context.progress("hindcasts", done, len(origins))
        scored += hindcast([stock.counts for stock in stocks], origin, seed)
    return scored


def skill_of(scored: Sequence[Scored], model: str) -> dict[str, Any]:
    own = [each for each in scored if each.model == model]
    means = {
        key: fmean(getattr(each, name) for each in own)
        for key, name in (("coverage_80", "is_covered"), ("bias", "error"), ("crps", "crps"))
    }
    return {"model": model, "counts": len(own), **means}


def skill_tables(scored: Sequence[Scored]) -> list[ResultTable]:
    by_stock: dict[str, list[Scored]] = {}
    for each in sorted(scored, key=lambda each: each.stock.casefold()):
        by_stock.setdefault(each.stock, []).append(each)
    groups = [(ALL, list(scored)), *by_stock.items()] if scored else []
    rows = [{"stock": name, **skill_of(group, model)} for name, group in groups for model in (OUTLOOK, NAIVE)]
    past = [asdict(each) for group in by_stock.values() for each in group if each.model == OUTLOOK]
    return [
        ResultTable("Skill", "the outlook's own track record",
                    "Refitted on earlier data alone, and told the exploitation that followed. Naive is the mean of "
                    "the last ten counts. A positive bias is too high.",
                    from_rows(rows, *_SKILL), 2, key_figures=("crps",)),
        ResultTable("Past Forecasts", "each hindcast beside its count", "Intervals allow for error in the count.",
                    from_rows(past, *_PAST), 3),
    ]  # fmt: skip
