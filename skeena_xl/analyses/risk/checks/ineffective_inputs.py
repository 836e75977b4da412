"""Says so when an input that the user has changed cannot act, because another input overrides it or turns it off.

A value that is typed on a sheet is named when another replaces it. One set by a scenario or --set is also named when
it is merely idle, as the price of a closed fishery is: there it was changed in order to see its effect.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import cast

from skeena_xl.analyses.risk.checks.plans import YEARLY_COLUMNS, is_overridden
from skeena_xl.analyses.risk.tables.biology import BIOLOGY_SETTINGS, CHANGES, LAKE_BIOLOGY, OUTPLANTS
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES, HARVEST_RATES, weekly_rates
from skeena_xl.analyses.risk.tables.lakes import CHANNELS, LAKES, RUN_TIMING
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS, RIVER_WEEKS, TIMING_CURVES, YEARLY_RATES
from skeena_xl.analyses.risk.tables.settings import SETTINGS
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.reading.columns import is_blank
from skeena_xl.inputs.records import Record
from skeena_xl.model.curves import RICKER
from skeena_xl.model.inputs import (
    ALASKA,
    MARINE,
    RIVER_FISHERIES,
    TERMINAL_ESSR,
    TERMINAL_FSC,
    Fishing,
    Lake,
    LakeModel,
    Model,
)
from skeena_xl.workbook.names import fold

_OF_THE_RULE = ("escapement_goal", "fsc_goal", "rule_floor", "rule_cap", "forecast_cv")
_OF_CHANCE = (
    *("seed", "sampling", "target_error", "recruitment_sigma", "recruitment_distribution", "curve_is", "sigma"),
    *("survival_drawn", "harvest_rates_drawn", "forecast_cv", "outcome_cv", "recruitment_correlation"),
    *("recruitment_autocorrelation", "yearly_timing_common", "yearly_timing_lake", "yearly_timing"),
)
_OF_TIMING = ("timing_offset", "yearly_timing_common", "yearly_timing_lake", "yearly_timing")
_OWN_COLUMNS = {  # a setting, and the column of Lake Biology that replaces it for one lake
    **{name: name for name in ("age_4", "age_5", "age_6", "curve", "depensation")},
    **{"recruitment_sigma": "sigma", "smolt_survival": "survival", "en_route_mortality": "en_route"},
    "yearly_timing_lake": "yearly_timing",
}
_EXPOSURES = dict(zip(("fsc_exposure", "essr_exposure", "recreational_exposure"), RIVER_FISHERIES, strict=True))
_RULE_SETS_THE_LEVEL = "abundance_rule sets each year's rate, and takes only the season's shape from the weekly rates"


@dataclass(frozen=True)
class Input:
    table: Table
    row: Record
    column: str

    @property
    def name(self) -> str:
        return self.row.name if self.table.holds_settings else self.column

    def __str__(self) -> str:
        label = next((each.label for each in self.table.columns if each.key == self.column), self.column.lstrip(":"))
        return self.row.name if self.column == "value" else f"{label} for {self.row.name}"


def warn_of_ineffective_inputs(scenario: Scenario, model: Model, findings: Findings) -> None:
    reasons = _Reasons(scenario, cast(LakeModel, model))  # only a lake model has the inputs that ask about smolts
    tables = (SETTINGS, LAKES, RUN_TIMING, HARVEST_RATES, FISHERIES, PLAN_SETTINGS, YEARLY_RATES, RIVER_WEEKS)
    for table in (*tables, TIMING_CURVES, BIOLOGY_SETTINGS, LAKE_BIOLOGY, CHANGES):
        for given, by_key in _given(scenario, table) if table in scenario.tables else ():
            if why := reasons.replaced(given, by_key) or (by_key and reasons.idle(given)):
                findings.warn(given.row.cell(given.column), f"{given} {why}.")


def _given(scenario: Scenario, table: Table) -> Iterator[tuple[Input, bool]]:
    """Each input that the user has given, and whether by its key. The big sheets' typed values are the report's."""
    for row in scenario[table]:
        for column, cell in row.cells.items():
            if column not in row.values or any(column == key.key for key in table.keys):
                continue
            by_key = is_overridden(scenario, table, row, column)
            if table.holds_settings:
                if row[column] != table.entries_by_name[fold(row.name)].shipped.get(column):
                    yield Input(table, row, column), by_key
                    continue
            elif table not in (LAKES, RUN_TIMING, HARVEST_RATES) and not is_blank(cell.value):
                yield Input(table, row, column), by_key
                continue
            if by_key and not is_blank(cell.value):
                yield Input(table, row, column), True


class _Reasons:
    def __init__(self, scenario: Scenario, model: LakeModel) -> None:
        self._scenario, self._model, self._plan = scenario, model, scenario[PLAN_SETTINGS]
        self._lakes = {lake.key: lake for lake in model.lakes}
        plans = {0: model.fishing, **dict(model.later_fishing)}
        self._plans = [plan for year, plan in plans.items() if year <= model.horizon]

    def replaced(self, given: Input, by_key: bool) -> str | None:
        """Another input takes its place, in all or part of the run."""
        table, row, name, value = given.table, given.row, given.name, given.row[given.column]
        start = row.get("year") if table is YEARLY_RATES else row.get("first_year") if table is CHANGES else None
        if start is not None and start > self._model.horizon:
            return f"has no effect: it starts in year {start}, after the run ends"
        if name in _OF_THE_RULE and not self._plan["abundance_rule"] and (by_key or name == "forecast_cv"):
            return "does nothing while abundance_rule is no"
        if name in ("area_345_multiplier", "multiplier") and self._plan["abundance_rule"] and value:
            return f"has no effect: {_RULE_SETS_THE_LEVEL}. Change rule_cap or the goals instead"
        if (
            name in ("escapement_goal", "fsc_goal", "forecast_cv")
            and self._plan["rule_floor"] == self._plan["rule_cap"]
        ):
            return "has no effect: rule_floor equals rule_cap"
        if table is YEARLY_RATES and name in ("multiplier", "pattern") and self._gives_every_week(row):
            return "has no effect: its row gives every week's rate"
        if (
            table is FISHERIES
            and name in ("distribution", "spread")
            and by_key
            and self._scenario[RIVER_WEEKS].find(row.name)
        ):
            return f"has no effect: the weekly rates on {RIVER_WEEKS.name} do not vary"
        if table is YEARLY_RATES and name.startswith(("week_", "multiplier", "pattern")) and by_key:
            return None if self._plan["area_345_multiplier"] else "has no effect: area_345_multiplier is 0"
        if name == "past_pattern":
            return self._in_some_years(lambda period: period["pattern"], "pattern")
        if table is FISHERIES and name == "rate" and value and self._scenario[RIVER_WEEKS].find(row.name):
            return f"has no effect: the weekly rates on {RIVER_WEEKS.name} replace it"
        if not by_key:
            return None
        if table is HARVEST_RATES and name == "rate":
            return self._weekly_rate(row)
        if table is RIVER_WEEKS or (table is FISHERIES and name == "rate"):
            if table is FISHERIES and self._scenario[RIVER_WEEKS].find(row.name):
                return f"has no effect: the weekly rates on {RIVER_WEEKS.name} replace it"
            return self._in_some_years(lambda period: period[YEARLY_COLUMNS[row.name]] is not None, "rate")
        return self._by_a_lakes_own(given)

    def _gives_every_week(self, period: Record) -> bool:
        plan = dict(self._model.later_fishing)[period["year"]]
        return all(week in weekly_rates(period) for week, _ in plan.weekly)

    def _weekly_rate(self, row: Record) -> str | None:
        if not self._plan["area_345_multiplier"]:
            return "has no effect: area_345_multiplier is 0"
        week = row["week"]
        if why := self._in_some_years(lambda each: week in weekly_rates(each) or each["multiplier"] == 0, "rate"):
            return why
        return (
            f"acts only against the other weeks: {_RULE_SETS_THE_LEVEL}"
            if self._plan["abundance_rule"] and row["rate"]
            else None
        )

    def _in_some_years(self, replaces: Callable[[Record], object], what: str) -> str | None:
        periods = [row for row in self._scenario[YEARLY_RATES] if row["year"] <= self._model.horizon and replaces(row)]
        years = ", ".join(str(row["year"]) for row in periods)
        return f"has no effect where {YEARLY_RATES.name} gives its own {what}: from year {years}" if periods else None

    def _by_a_lakes_own(self, given: Input) -> str | None:
        name, lake = given.name, self._lakes.get(fold(given.row.get("lake") or ""))
        if given.table.holds_settings:
            biology = self._scenario.tables.get(LAKE_BIOLOGY, ())
            own = [row.name for row in biology if row.get(_OWN_COLUMNS.get(name, "")) is not None]
            lakes = [
                each
                for each in self._model.lakes
                if self._has_its_own(each, name, own if given.column == "value" else [])
            ]
            names = ", ".join(each.name for each in lakes[:6]) + (" and others" if len(lakes) > 6 else "")
            if lakes and name == "smolt_survival":
                return f"gives only the spread, in proportion, to {names}, whose own values replace it"
            return f"has no effect on {names}, whose own values replace it" if lakes else None
        if (
            lake
            and given.table is LAKES
            and name.startswith(("smax", "rmax", "area"))
            and lake.life.ln_alpha is not None
        ):
            return f"has no effect: the fitted curve on {LAKE_BIOLOGY.name} replaces it"
        if (
            lake
            and given.table is RUN_TIMING
            and lake.timing_curve
            and name not in ("peak_distribution", "peak_spread")
        ):
            return f"has no effect: the measured curve on {TIMING_CURVES.name} replaces it"
        return None

    @staticmethod
    def _has_its_own(lake: Lake, setting: str, listed: list[str]) -> bool:
        fitted = setting.startswith(("smolt_", "survival_")) and lake.life.ln_alpha is not None
        measured = setting == "timing_offset" and bool(lake.timing_curve)
        return fitted or measured or (setting == "prp_share" and lake.prp is not None) or lake.key in map(fold, listed)

    def idle(self, given: Input) -> str | None:
        """Nothing replaces it, but what it acts on is absent."""
        why = self._idle_by_chance(given) or self._idle_in_a_lake(given) or self._idle_in_the_plan(given)
        return f"has no effect: {why}" if why else None

    def _idle_by_chance(self, given: Input) -> str | None:
        row, column, model = given.row, given.column, self._model
        varies = column.endswith(("distribution", "spread"))
        if model.sampling.deterministic and (varies or given.name in _OF_CHANCE):
            return "deterministic is yes"
        if column.endswith("spread") and row[column] and row[column.replace("spread", "distribution")] == "none":
            return "its distribution is none"
        central = "terminal_fsc" if column.startswith("terminal") else "rate" if "rate" in row.values else "value"
        if varies and row.get(central) == 0 and not (given.table is HARVEST_RATES and self._plan["past_pattern"]):
            return "a rate of 0 cannot vary"
        if given.name in (
            "recruitment_sigma",
            "sigma",
            "curve_is",
            "recruitment_correlation",
            "recruitment_autocorrelation",
        ):
            if "sigma" not in given.name and not any(lake.life.sigma for lake in model.lakes):
                return "recruitment_sigma is 0"
            return "recruitment_distribution is none" if model.biology.recruitment_distribution == "none" else None
        rates = [lake.terminal_fsc for lake in model.lakes]
        for plan in self._plans:
            rates += [plan.alaska, plan.terminal_essr, plan.channel_essr, *(each.rate for each in plan.river)]
            rates += [rate for _, rate in plan.weekly]
        if given.name == "harvest_rates_drawn" and not any(rate.varies for rate in rates):
            return "no rate has a spread"
        if given.name == "survival_drawn" and not any(lake.life.survival.varies for lake in model.lakes):
            return "survival has no spread"
        return None

    def _idle_in_a_lake(self, given: Input) -> str | None:
        name, named = given.name, given.row.get("lake")
        lake = self._lakes.get(fold(named or ""))
        if named and lake is None and name != "include":
            return f"{named} is not included"
        if name in _EXPOSURES and not self._is_open(_EXPOSURES[name]):
            return f"{_EXPOSURES[name]} is closed"
        if name == "smsy_method" and all(each.life.curve is not RICKER for each in self._model.lakes):
            return "no lake has a Ricker curve"
        if given.table is FISHERIES and given.row.name in RIVER_FISHERIES and name == "rate":
            at = RIVER_FISHERIES.index(given.row.name)
            return None if any(each.exposure[at] for each in self._model.lakes) else "no lake is exposed to it"
        if lake and name == "channel_need" and not lake.enhanced_share:
            return f"{named} has no enhanced share"
        if name in ("channel_need", "enhanced_share") and not self._is_open(CHANNELS):
            return f"{CHANNELS} is closed"
        if name == "outplant_fry_per_spawner" and all(row["kind"] != OUTPLANTS for row in self._scenario[CHANGES]):
            return f"{CHANGES.name} has no fry outplants"
        return None

    def _idle_in_the_plan(self, given: Input) -> str | None:
        name, table = given.name, given.table
        weekly = self._is_open(MARINE) or any(each.weekly for plan in self._plans for each in plan.river)
        if (table in (RUN_TIMING, TIMING_CURVES) or name in _OF_TIMING) and not weekly:
            return "no fishery is open by the week"
        shapes_the_fishery = name in ("abundance_rule", "outcome_cv", "past_pattern", *_OF_THE_RULE)
        if (shapes_the_fishery or (table is HARVEST_RATES and name != "rate")) and not self._is_open(MARINE):
            return f"{MARINE} is closed"
        if table is FISHERIES and name in ("weight", "price") and not self._is_open(given.row.name):
            return f"{given.row.name} is closed"
        if table is FISHERIES and name == "weight" and not given.row["price"]:
            return "its price is 0"
        if (
            table is FISHERIES
            and given.row.name == CHANNELS
            and not any(each.enhanced_share for each in self._model.lakes)
        ):
            return "no lake has an enhanced share"
        return None

    def _is_open(self, fishery: str) -> bool:
        if fishery == TERMINAL_FSC:
            return any(lake.terminal_fsc.value for lake in self._model.lakes)
        return any(_fishes(plan, fishery) for plan in self._plans)


def _fishes(plan: Fishing, fishery: str) -> bool:
    if fishery in RIVER_FISHERIES:
        return plan.river[RIVER_FISHERIES.index(fishery)].is_open
    rates = {
        ALASKA: [plan.alaska],
        TERMINAL_ESSR: [plan.terminal_essr, plan.channel_essr],
        CHANNELS: [plan.channel_essr],
    }
    return any(rate.value for rate in rates.get(fishery, [rate for _, rate in plan.weekly]))
