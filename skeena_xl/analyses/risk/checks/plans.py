"""From the sheets to the fishing plan of each period."""

import re
from dataclasses import replace
from functools import cache

from skeena_xl import shipped
from skeena_xl.analyses.risk.checks.rules import build_rule
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES, HARVEST_RATES, weekly_rates
from skeena_xl.analyses.risk.tables.lakes import CHANNELS
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS, RIVER_WEEKS, YEARLY_RATES
from skeena_xl.analyses.risk.tables.settings import EACH_YEAR
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.records import Record, Records
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.inputs import ALASKA, RIVER_FISHERIES, TERMINAL_ESSR, Fishing, RiverFishery

_RIVER_COLUMNS = dict(zip(RIVER_FISHERIES, ("river_fsc", "river_essr", "recreational"), strict=True))
YEARLY_COLUMNS = {ALASKA: "alaska", **_RIVER_COLUMNS, TERMINAL_ESSR: "terminal_essr", CHANNELS: "channel_essr"}
_PERIOD = re.compile(r"(?P<first>\d{4})(?:(?P<decade>s)|\s*(?:[-\u2010-\u2015]|to)\s*(?P<last>\d{4}|\d{2}))?")
_UNLISTED_WEEK = Uncertain(0, high=1)


def varying(row: Record, value: float, prefix: str, low: float, high: float, scale: float = 1) -> Uncertain:
    """Returns a value with the distribution and spread that stand beside it on its row."""
    return Uncertain(value, row[f"{prefix}distribution"], scale * (row[f"{prefix}spread"] or 0), low, high)


def rate(row: Record, column: str = "rate", prefix: str = "") -> Uncertain:
    """Returns a row's rate with its variation, which is held between 0 and 1."""
    return varying(row, row[column], prefix, 0, 1)


def build_fishing(scenario: Scenario, settings: Records, period: Record | None = None) -> Fishing:
    """Returns the plan on the sheets, with whatever `period`, a row of Yearly Rates, changes."""
    plan = scenario[PLAN_SETTINGS]
    changed = period.values if period else {}

    def rate_of(fishery: str) -> Uncertain:
        usual = rate(scenario[FISHERIES].row(fishery))
        in_period = changed.get(YEARLY_COLUMNS[fishery])
        return usual if in_period is None else replace(usual, value=in_period)

    def in_river(fishery: str) -> RiverFishery:
        by_week = scenario[RIVER_WEEKS].find(fishery)
        if by_week is None or changed.get(YEARLY_COLUMNS[fishery]) is not None:
            return RiverFishery(rate_of(fishery))
        return RiverFishery(weekly=tuple(weekly_rates(by_week).items()), lag=by_week["lag"])

    return Fishing(
        alaska=rate_of(ALASKA),
        weekly=_weekly(scenario, period),
        river=tuple(in_river(fishery) for fishery in RIVER_FISHERIES),
        terminal_essr=rate_of(TERMINAL_ESSR),
        channel_essr=rate_of(CHANNELS),
        rule=build_rule(scenario),
        outcome_cv=plan["outcome_cv"],
        timing_offset=settings["timing_offset"],
        rates_each_year=settings["harvest_rates_drawn"] == EACH_YEAR,
    )


def later_fishing(scenario: Scenario, settings: Records) -> tuple[tuple[int, Fishing], ...]:
    """Returns the plan of each row of Yearly Rates, with the year from which it holds."""
    return tuple((row["year"], build_fishing(scenario, settings, row)) for row in scenario[YEARLY_RATES])


def _weekly(scenario: Scenario, period: Record | None) -> tuple[tuple[int, Uncertain], ...]:
    """Returns each week's Area 3/4/5 rate.

    The inputs apply in the order that docs/comparing.md gives. A rule comes after them all.
    """
    plan = scenario[PLAN_SETTINGS]
    listed = {row["week"]: rate(row) for row in scenario[HARVEST_RATES]}
    pattern = period["pattern"] if period and period["pattern"] else plan["past_pattern"]
    of_pattern = past_pattern(pattern) if pattern else None
    values = of_pattern or {week: given.value for week, given in listed.items()}
    values |= {row["week"]: row["rate"] for row in weeks_set_by_key(scenario)}
    if period:
        multiplier = 1 if period["multiplier"] is None else period["multiplier"]
        values = {week: value * multiplier for week, value in values.items()}
        values |= weekly_rates(period)
    return tuple(
        (week, replace(listed.get(week, _UNLISTED_WEEK), value=values[week] * plan["area_345_multiplier"]))
        for week in sorted(values)
    )


def weeks_set_by_key(scenario: Scenario) -> list[Record]:
    """Returns the rows of Harvest Rates whose rate a scenario or --set gives."""
    return [row for row in scenario[HARVEST_RATES] if is_overridden(scenario, HARVEST_RATES, row, "rate")]


def is_overridden(scenario: Scenario, table: Table, row: Record, column: str) -> bool:
    """Whether a value comes from a scenario or --set, and not from the table's own sheet."""
    return column in row.cells and row.cells[column].sheet != scenario[table].corner.sheet


@cache
def past_rates() -> dict[int, dict[int, float]]:
    """Returns the report's Appendix Table 5: the Area 3/4/5 rates by year, then by week."""
    rates = {}
    for row in shipped.read_csv("data/coxrogers2010/appendix5_weekly_harvest_rates.csv"):
        rates[int(row["year"])] = {int(key.removeprefix("week_")): float(row[key]) for key in row if key != "year"}
    return rates


def past_pattern(text: str) -> dict[int, float] | None:
    """Returns the mean weekly rates of a year or period, or None unless Appendix Table 5 has its every year."""
    years = _years_in(text)
    rates = past_rates()
    if not years or any(year not in rates for year in years):
        return None
    return {week: sum(rates[year][week] for year in years) / len(years) for week in rates[years[0]]}


def _years_in(text: str) -> range | None:
    """Reads 1995, 1990-1999, 1990-99 or 1990s."""
    match = _PERIOD.fullmatch(text)
    if match is None:
        return None
    first = int(match["first"])
    if match["decade"]:
        return range(first, first + 10) if first % 10 == 0 else None
    last = int(match["last"] or first)
    if last < 100:  # the next year that ends in those two digits
        last = first + (last - first) % 100
    return range(first, last + 1)
