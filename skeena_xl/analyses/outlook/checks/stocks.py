"""Each stock with the choices that Stock Info gives for it."""

import re
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from skeena_xl import shipped
from skeena_xl.analyses.outlook.checks.counts import StockData
from skeena_xl.analyses.outlook.tables import OUTLOOK_SETTINGS, STOCK_INFO
from skeena_xl.assessment.benchmarks import Choices
from skeena_xl.assessment.cycles import empty_years
from skeena_xl.assessment.outlook.species import PINK, SOCKEYE, ages_of, species_in
from skeena_xl.assessment.outlook.stock import Curves, Stock
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Cell, Findings

USUAL_PEAK = 73.0  # the middle of the Skeena run
_ENHANCED = re.compile(r"(?<!un)(?<!non-)enhanced|pinkut|fulton", re.IGNORECASE)


@dataclass(frozen=True, eq=False, kw_only=True)
class ListedStock(Stock):
    """A stock of the workbook, with its place on Stock Data and its row of Stock Info."""

    cell: Cell
    info: dict[str, Any]  # with the defaults filled in
    species: str | None  # None if it is not given

    @property
    def peak_week(self) -> float:
        """The week in which it passes the fishery: as given, or else assumed."""
        return float(self.info["peak_week"] or self.peak_by_name or USUAL_PEAK)

    @property
    def peak_by_name(self) -> float | None:
        """The peak week of the Skeena lake that it is named like, which may be another river's namesake."""
        words = re.findall(r"\w+", self.name.casefold())
        return next((_reports_peaks()[word] for word in words if word in _reports_peaks()), None)


def stock_of(scenario: Scenario, data: StockData, sockeye_ages: tuple[float, ...], findings: Findings) -> ListedStock:
    """Returns a stock under its choices. A variant that changes none of its fit's inputs does not fit it again."""
    name = data.counts.name
    row = scenario[STOCK_INFO].find(name)
    info = {field.key: field.blank for field in STOCK_INFO.columns} | (row.values if row else {})

    species = info["species"] or _species_on_stock_data(data, findings)
    is_two_year = species is None and empty_years(data.counts.counted()) is not None
    assumed_ages = ages_of(PINK if is_two_year else species or SOCKEYE) or sockeye_ages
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
        species=species,
    )


def _species_on_stock_data(data: StockData, findings: Findings) -> str | None:
    if data.species is None:
        return None
    typed = data.species["species"]
    species = species_in(typed)
    if species is None and not data.counts.has_own_ages:
        message = f'{data.counts.name}: "{typed}" is not a species whose ages are known here, so it is not used.'
        remedy = f"Give the stock's ages, or choose its Species on {STOCK_INFO.name}."
        findings.warn(data.species.cell("species"), f"{message} {remedy}", kind="unknown-species")
    return species


@cache
def _reports_peaks() -> dict[str, float]:
    return {row["lake"].casefold(): float(row["peak_week"]) for row in shipped.read_csv("inputs/skeena/run_timing.csv")}
