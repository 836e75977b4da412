"""Which fishing the projection assumes: the rates on the sheets, or each stock's own recent exploitation."""

from dataclasses import replace
from functools import cache

import numpy as np

from skeena_xl import shipped
from skeena_xl.analyses.outlook.checks.stocks import ListedStock
from skeena_xl.analyses.outlook.tables import OUTLOOK_SETTINGS, RECENT_EXPLOITATION
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES
from skeena_xl.assessment.outlook.recent_fishing import vulnerabilities
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings
from skeena_xl.model.inputs import ALASKA, RIVER_FISHERIES, Fishing, Model
from skeena_xl.workbook.names import fold

_FLAT = (ALASKA, *RIVER_FISHERIES)


def uses_recent(scenario: Scenario) -> bool:
    return bool(scenario[OUTLOOK_SETTINGS]["base_plan"] == RECENT_EXPLOITATION)


def is_the_example(model: Model) -> bool:
    """Whether the plan is still that of 2000-02."""
    plan = model.fishing
    return not model.later_fishing and plan.rule is None and _rates(plan) == _example()


def has_the_examples_weeks(model: Model) -> bool:
    return model.fishing.rule is None and _rates(model.fishing)[0] == _example()[0]


def applied(scenario: Scenario, model: Model, stocks: list[ListedStock], findings: Findings) -> Model:
    """With recent exploitation, each stock meets every rate scaled so that the 2000-02 plan takes just that of it."""
    if not uses_recent(scenario):
        return model
    settings = scenario[OUTLOOK_SETTINGS]
    cell, recent = (
        settings.row("base_plan").cell("value"),
        [stock.recent_exploitation(settings["recent_years"]) for stock in stocks],
    )
    known = [rate for rate in recent if rate is not None]
    if model.fishing.rule:
        findings.refuse(
            cell,
            "abundance_rule sets its own rates, so it cannot start from recent ones. Use weekly rates.",
            kind="rule-with-recent",
        )
    if not known:
        findings.refuse(
            cell,
            "no stock has a Run, Catch or Exploitation to take it from. Add them, or use weekly rates.",
            kind="no-exploitation",
        )
        return model
    if lacking := [stock.name for stock, rate in zip(stocks, recent, strict=True) if rate is None]:
        findings.warn(
            cell,
            f"{', '.join(lacking)}: no exploitation is known, so the other stocks' median is used.",
            kind="median-exploitation",
        )
    for row in (scenario[FISHERIES].row(name) for name in ("Terminal ESSR", "Channel ESSR")):
        if row["rate"] != FISHERIES.entries_by_name[fold(row.name)].shipped["rate"]:
            findings.warn(
                row.cell("rate"),
                f"the rate of {row.name} has no effect: recent exploitation includes it.",
                kind="surplus-in-recent",
            )
    targets = np.array([np.median(known) if rate is None else rate for rate in recent])
    scales = vulnerabilities(model, *_example(), targets).tolist()
    lakes = (replace(lake, vulnerability=(scale,)) for lake, scale in zip(model.lakes, scales, strict=True))
    return replace(model, lakes=tuple(lakes))


def _rates(plan: Fishing) -> tuple[dict[int, float], list[float]]:
    flat = [plan.alaska.value, *(np.nan if each.weekly else each.rate.value for each in plan.river)]
    return {week: rate.value for week, rate in plan.weekly if rate.value}, flat


@cache
def _example() -> tuple[dict[int, float], list[float]]:
    rows = shipped.read_csv("inputs/skeena/harvest_rates.csv")
    weekly = {int(row["week"]): float(row["rate"]) for row in rows if float(row["rate"])}
    return weekly, [FISHERIES.entries_by_name[fold(name)].shipped["rate"] for name in _FLAT]
