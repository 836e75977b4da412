"""Each stock with the choices that Stock Info gives for it."""

import re
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from skeena_xl import shipped
from skeena_xl.analyses.outlook.checks.counts import StockData
from skeena_xl.analyses.outlook.tables import OUTLOOK_SETTINGS, STOCK_INFO
from skeena_xl.assessment.benchmarks import Choices
from skeena_xl.assessment.outlook.stock import Curves, Stock
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Cell

USUAL_PEAK = 73.0  # the middle of the Skeena run
_ENHANCED = re.compile(r"(?<!un)(?<!non-)enhanced|pinkut|fulton", re.IGNORECASE)


@dataclass(frozen=True, eq=False, kw_only=True)
class ListedStock(Stock):
    """A stock of the workbook, with its place on Stock Data and its row of Stock Info."""

    cell: Cell
    info: dict[str, Any]  # with the defaults filled in

    @property
    def peak_week(self) -> tuple[float, bool]:
        """The week in which it passes the fishery, and whether that is only assumed."""
        words = re.findall(r"\w+", self.name.casefold())
        by_name = next((_reports_peaks()[word] for word in words if word in _reports_peaks()), None)
        known = self.info["peak_week"] or by_name
        return known or USUAL_PEAK, known is None


def stock_of(scenario: Scenario, data: StockData, assumed_ages: tuple[float, ...]) -> ListedStock:
    """Returns a stock under its choices. A variant that changes none of its fit's inputs does not fit it again."""
    name = data.counts.name
    row = scenario[STOCK_INFO].find(name)
    info = {field.key: field.blank for field in STOCK_INFO.columns} | (row.values if row else {})

    chosen = {"assumed_ages": assumed_ages, "first_brood": info["first_brood"], "last_brood": info["last_brood"]}
    counts = scenario.cache.get(("counts", name), (data.counts, chosen), lambda: replace(data.counts, **chosen))
    choices = Choices(
        model=info["model"],
        smax_cap=info["smax_cap"],
        smax_prior=(info["pr_smax"], info["pr_log_sd"]) if info["pr_smax"] else None,
        bias_correction=scenario[OUTLOOK_SETTINGS]["bias_correction"],
        generation=info["generation"] or int(counts.mean_age + 0.5),
    )
    return ListedStock(
        curves=scenario.cache.get(("curves", name), (counts, choices), lambda: Curves(counts, choices)),
        is_enhanced=bool(_ENHANCED.search(name)) if info["enhanced"] is None else info["enhanced"],
        is_absolute=info["counts"] == "absolute",
        given_lower=info["lower_benchmark"],
        given_upper=info["upper_benchmark"],
        trend_spawners=data.trend_spawners,
        cell=data.cell,
        info=info,
    )


@cache
def _reports_peaks() -> dict[str, float]:
    return {row["lake"].casefold(): float(row["peak_week"]) for row in shipped.read_csv("inputs/skeena/run_timing.csv")}
