"""From the sheets to the fishing plan of each period."""

import re
from dataclasses import replace
from functools import cache

from skeena_xl import shipped
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES, HARVEST_RATES, weekly_rates
from skeena_xl.analyses.risk.tables.lakes import CHANNELS
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS, RIVER_WEEKS, YEARLY_RATES
from skeena_xl.analyses.risk.tables.settings import EACH_YEAR
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.records import Record, Records
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.inputs import ALASKA, RIVER_FISHERIES, TERMINAL_ESSR, AbundanceRule, Fishing, RiverFishery

RIVER_COLUMNS = dict(zip(RIVER_FISHERIES, ("river_fsc", "river_essr", "recreational"), strict=True))
YEARLY_COLUMNS = {ALASKA: "alaska", **RIVER_COLUMNS, TERMINAL_ESSR: "terminal_essr", CHANNELS: "channel_essr"}


def varying(row: Record, value: float, prefix: str, low: float, high: float, scale: float = 1) -> Uncertain:
    """A value with the distribution and spread that stand beside it on its row."""
    return Uncertain(value, row[f"{prefix}distribution"], scale * (row[f"{prefix}spread"] or 0), low, high)


def rate(row: Record, column: str = "rate", prefix: str = "") -> Uncertain:
    return varying(row, row[column], prefix, 0, 1)


def build_fishing(scenario: Scenario, settings: Records, period: Record | None = None) -> Fishing:
    """The plan on the sheets, with whatever one row of Yearly Rates changes."""
    plan, changed = scenario[PLAN_SETTINGS], period.values if period else {}

    def rate_of(fishery: str) -> Uncertain:
        given, column = rate(scenario[FISHERIES].row(fishery)), YEARLY_COLUMNS[fishery]
        return given if changed.get(column) is None else replace(given, value=changed[column])

    def in_river(fishery: str, column: str) -> RiverFishery:
        row = scenario[RIVER_WEEKS].find(fishery)
        if row is None or changed.get(column) is not None:
            return RiverFishery(rate_of(fishery))
        return RiverFishery(weekly=tuple(weekly_rates(row).items()), lag=row["lag"])

    goal = plan["escapement_goal"] + plan["fsc_goal"]
    rule = AbundanceRule(goal, plan["rule_floor"], plan["rule_cap"], plan["forecast_cv"])
    return Fishing(
        alaska=rate_of(ALASKA),
        weekly=_weekly(scenario, period),
        river=tuple(in_river(*names) for names in RIVER_COLUMNS.items()),
        terminal_essr=rate_of(TERMINAL_ESSR),
        channel_essr=rate_of(CHANNELS),
        rule=rule if plan["abundance_rule"] else None,
        outcome_cv=plan["outcome_cv"],
        timing_offset=settings["timing_offset"],
        rates_each_year=settings["harvest_rates_drawn"] == EACH_YEAR,
    )


def later_fishing(scenario: Scenario, settings: Records) -> tuple[tuple[int, Fishing], ...]:
    return tuple((row["year"], build_fishing(scenario, settings, row)) for row in scenario[YEARLY_RATES])


def _weekly(scenario: Scenario, period: Record | None) -> tuple[tuple[int, Uncertain], ...]:
    """The one order of the weekly inputs, as docs/comparing.md gives it. The abundance rule comes after them all."""
    listed, plan = {row["week"]: rate(row) for row in scenario[HARVEST_RATES]}, scenario[PLAN_SETTINGS]
    pattern = (period and period["pattern"]) or plan["past_pattern"]
    values = (pattern and past_pattern(pattern)) or {week: given.value for week, given in listed.items()}
    values |= {row["week"]: row["rate"] for row in weeks_set_by_key(scenario)}
    if period:
        multiplier = 1 if period["multiplier"] is None else period["multiplier"]
        values = {week: value * multiplier for week, value in values.items()} | weekly_rates(period)
    return tuple(
        (week, replace(listed.get(week, Uncertain(0, high=1)), value=values[week] * plan["area_345_multiplier"]))
        for week in sorted(values)
    )


def weeks_set_by_key(scenario: Scenario) -> list[Record]:
    return [row for row in scenario[HARVEST_RATES] if is_overridden(scenario, HARVEST_RATES, row, "rate")]


def is_overridden(scenario: Scenario, table: Table, row: Record, column: str) -> bool:
    """Whether a value comes from a scenario or --set, and not from the table's own sheet."""
    return column in row.cells and row.cells[column].sheet != scenario[table].corner.sheet


@cache
def past_rates() -> dict[int, dict[int, float]]:
    rows = shipped.read_csv("data/coxrogers2010/appendix5_weekly_harvest_rates.csv")
    return {int(row["year"]): {int(key[5:]): float(row[key]) for key in row if key != "year"} for row in rows}


def past_pattern(text: str) -> dict[int, float] | None:
    """The mean weekly rates of 1995, 1990-1999, 1990-99 or 1990s; None unless Appendix Table 5 has every year."""
    match = re.fullmatch(r"(\d{4})(?:(s)|\s*(?:[-\u2010-\u2015]|to)\s*(\d{4}|\d{2}))?", text)
    if match is None or (match[2] and not match[1].endswith("0")):
        return None
    first = int(match[1])
    last = first + 9 if match[2] else int(match[3] or first)
    years = range(first, (last if last > 99 else first + (last - first) % 100) + 1)
    if not years or any(year not in past_rates() for year in years):
        return None
    return {week: sum(past_rates()[year][week] for year in years) / len(years) for week in past_rates()[first]}
