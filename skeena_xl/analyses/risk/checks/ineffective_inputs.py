"""Says so when an input that the user has changed cannot act, because another input overrides it or turns it off.

A value that is typed on a sheet is named when another replaces it. One set by a scenario or --set is also named when
it is merely idle, as the price of a closed fishery is: there it was changed in order to see its effect.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from skeena_xl.analyses.common.harvest_rule import HARVEST_RULE
from skeena_xl.analyses.risk.checks.plans import YEARLY_COLUMNS, is_overridden
from skeena_xl.analyses.risk.checks.rules import uses_table
from skeena_xl.analyses.risk.tables.biology import BIOLOGY_SETTINGS, CHANGES, LAKE_BIOLOGY, OUTPLANTS
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES, HARVEST_RATES, weekly_rates
from skeena_xl.analyses.risk.tables.lakes import CHANNELS, LAKES, RUN_TIMING
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS, RIVER_WEEKS, TIMING_CURVES, YEARLY_RATES
from skeena_xl.analyses.risk.tables.settings import SETTINGS
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings, subkind
from skeena_xl.inputs.reading.columns import is_blank
from skeena_xl.inputs.records import Record
from skeena_xl.inputs.user_columns import column_name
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
from skeena_xl.problems import Problem
from skeena_xl.workbook.names import fold

INEFFECTIVE = "ineffective"  # starts the kind of every warning that an input cannot act
_QUALIFIED = f"{INEFFECTIVE}-qualified"  # the input acts in part, or would if the abundance rule were on

# fmt: off
_TABLES = (
    SETTINGS, LAKES, RUN_TIMING, HARVEST_RATES, FISHERIES, PLAN_SETTINGS, YEARLY_RATES, RIVER_WEEKS, TIMING_CURVES,
    BIOLOGY_SETTINGS, LAKE_BIOLOGY, CHANGES, HARVEST_RULE,
)
_CHANCE_INPUTS = (
    "seed", "sampling", "target_error", "recruitment_sigma", "recruitment_distribution", "curve_is", "sigma",
    "survival_drawn", "harvest_rates_drawn", "forecast_cv", "outcome_cv", "recruitment_correlation",
    "recruitment_autocorrelation", "yearly_timing_common", "yearly_timing_lake", "yearly_timing", "run_size_sd",
)
# fmt: on
_FILLED_FROM_THE_REPORT = (LAKES, RUN_TIMING, HARVEST_RATES)
_START_COLUMNS = {YEARLY_RATES: "year", CHANGES: "first_year"}
_RULE_GOALS = ("escapement_goal", "fsc_goal", "forecast_cv")
_RULE_INPUTS = (*_RULE_GOALS, "rule_floor", "rule_cap")
_TABLE_INPUTS = ("run_size_sd", "simulated_share")
_TIMING_INPUTS = ("timing_offset", "yearly_timing_common", "yearly_timing_lake", "yearly_timing")
_SIGMAS = ("recruitment_sigma", "sigma")
_NEED_A_SIGMA = ("curve_is", "recruitment_correlation", "recruitment_autocorrelation")
_OWN_COLUMNS = {  # a setting, and the column of Lake Biology that replaces it for one lake
    **{name: name for name in ("age_4", "age_5", "age_6", "curve", "depensation")},
    "recruitment_sigma": "sigma",
    "smolt_survival": "survival",
    "en_route_mortality": "en_route",
    "yearly_timing_lake": "yearly_timing",
}
_EXPOSURES = dict(zip(("fsc_exposure", "essr_exposure", "recreational_exposure"), RIVER_FISHERIES, strict=True))
_SETS_THE_LEVEL = "sets each year's rate, and takes only the season's shape from the weekly rates"
_MOST_NAMED = 6


def warn_of_ineffective_inputs(scenario: Scenario, model: Model, findings: Findings) -> None:
    """Warns of each input that the user has given and that cannot act, and says why."""
    reasons = _LakeReasons(scenario, model) if isinstance(model, LakeModel) else _Reasons(scenario, model)
    for given in _given_inputs(scenario):
        reason = reasons.replaced(given)
        if reason is None and given.by_key:
            reason = reasons.idle(given)
        if reason:
            findings.warn(given.row.cell(given.column), f"{given} {reason.words}.", reason.kind)


def is_ineffective(problem: Problem) -> bool:
    """Whether a warning says outright that an input has no effect."""
    return problem.kind.startswith(INEFFECTIVE) and not problem.kind.startswith(_QUALIFIED)


@dataclass(frozen=True)
class _Input:
    """One value that the user has given."""

    table: Table
    row: Record
    column: str
    by_key: bool  # set by a scenario or --set, and not typed on its own sheet

    @property
    def name(self) -> str:
        """The key of its setting, or of its column."""
        return self.row.name if self.table.holds_settings else self.column

    @property
    def value(self) -> Any:
        """What it was set to."""
        return self.row[self.column]

    def __str__(self) -> str:
        if self.column == "value":
            return self.row.name
        labels = (field.label for field in self.table.columns if field.key == self.column)
        return f"{next(labels, column_name(self.column))} for {self.row.name}"


def _given_inputs(scenario: Scenario) -> Iterator[_Input]:
    for table in _TABLES:
        if table not in scenario.tables:
            continue
        keys = {field.key for field in table.keys if field not in table.settable}
        for row in scenario[table]:
            for column in row.cells:
                if column in keys or column not in row.values:
                    continue
                by_key = is_overridden(scenario, table, row, column)
                if _is_the_users(table, row, column, by_key):
                    yield _Input(table, row, column, by_key)


def _is_the_users(table: Table, row: Record, column: str, by_key: bool) -> bool:
    """Whether a value was chosen by the user, and did not come with the template."""
    if by_key and not is_blank(row.cells[column].value):
        return True
    if table.holds_settings:
        return bool(row[column] != table.entries_by_name[fold(row.name)].shipped.get(column))
    return table not in _FILLED_FROM_THE_REPORT and not is_blank(row.cells[column].value)


@dataclass(frozen=True)
class _Reason:
    """Why an input cannot act: the words that follow its name, and the warning's kind."""

    words: str
    kind: str


def _no_effect(why: str, kind: str) -> _Reason:
    return _Reason(f"has no effect: {why}", f"{INEFFECTIVE}-{kind}")


def _closed(fishery: str) -> _Reason:
    return _no_effect(f"{fishery} is closed", subkind("closed", fishery))


_MULTIPLIED_BY_ZERO = _no_effect("area_345_multiplier is 0", "zero-multiplier")


class _Reasons:
    """The reasons that hold for any model. Where several hold, the first is given."""

    def __init__(self, scenario: Scenario, model: Model) -> None:
        self._scenario = scenario
        self._model = model
        self._plan_settings = scenario[PLAN_SETTINGS]
        self._lakes = {lake.key: lake for lake in model.lakes}
        plans = {0: model.fishing, **dict(model.later_fishing)}
        self._plans = [plan for year, plan in plans.items() if year <= model.horizon]

    def replaced(self, given: _Input) -> _Reason | None:
        """Returns how another input takes its place, in all or part of the run, if one does."""
        reason = (
            self._starts_too_late(given)
            or self._replaced_by_the_rule(given)
            or self._replaced_by_river_weeks(given)
            or self._replaced_in_its_period(given)
        )
        if reason:
            return reason
        if given.name == "past_pattern":
            return self._replaced_in_some_years(lambda period: period["pattern"], "pattern")
        if given.by_key:
            return self._rate_replaced(given) or self._replaced_by_a_lakes_own(given)
        return None

    def idle(self, given: _Input) -> _Reason | None:
        """Returns how the thing that it acts on is absent, if it is."""
        return self._idle_by_chance(given) or self._idle_in_a_lake(given) or self._idle_in_the_plan(given)

    def _starts_too_late(self, given: _Input) -> _Reason | None:
        if given.table not in _START_COLUMNS:
            return None
        start = given.row.get(_START_COLUMNS[given.table])
        if start is not None and start > self._model.horizon:
            return _no_effect(f"it starts in year {start}, after the run ends", "too-late")
        return None

    def _replaced_by_the_rule(self, given: _Input) -> _Reason | None:
        name = given.name
        settings = self._plan_settings
        if uses_table(self._scenario):
            return self._replaced_by_the_table(given)
        if name in _TABLE_INPUTS and not len(self._scenario[HARVEST_RULE]):
            return _no_effect(f"{HARVEST_RULE.name} has no points", "table-empty")
        if given.by_key and (name in _TABLE_INPUTS or given.table is HARVEST_RULE):
            return _no_effect("use_harvest_rule is no", "table-off")
        if given.by_key and name == "use_harvest_rule" and not len(self._scenario[HARVEST_RULE]):
            return _no_effect(f"{HARVEST_RULE.name} has no points", "table-empty")
        if name in _RULE_INPUTS and not settings["abundance_rule"] and (given.by_key or name == "forecast_cv"):
            return _Reason("does nothing while abundance_rule is no", f"{_QUALIFIED}-rule-off")
        if name in ("area_345_multiplier", "multiplier") and settings["abundance_rule"] and given.value:
            why = f"abundance_rule {_SETS_THE_LEVEL}. Change rule_cap or the goals instead"
            return _no_effect(why, "rule-sets-level")
        if name in _RULE_GOALS and settings["rule_floor"] == settings["rule_cap"]:
            return _no_effect("rule_floor equals rule_cap", "rule-fixed")
        return None

    def _replaced_by_the_table(self, given: _Input) -> _Reason | None:
        name = given.name
        if name == "forecast_cv":
            return _no_effect("run_size_sd replaces it", "run-size-sd") if self._plan_settings["run_size_sd"] else None
        if name in ("abundance_rule", *_RULE_INPUTS):
            why = f"{HARVEST_RULE.name} replaces the abundance rule, unless use_harvest_rule is no"
            return _no_effect(why, "table-replaces-goals")
        if name in ("area_345_multiplier", "multiplier") and given.value:
            return _no_effect(f"{HARVEST_RULE.name} {_SETS_THE_LEVEL}. Move its points instead", "table-sets-level")
        return None

    def _replaced_by_river_weeks(self, given: _Input) -> _Reason | None:
        if given.table is not FISHERIES or not self._scenario[RIVER_WEEKS].find(given.row.name):
            return None
        if given.name in ("distribution", "spread") and given.by_key:
            return _no_effect(f"the weekly rates on {RIVER_WEEKS.name} do not vary", "river-weeks-fixed")
        if given.name == "rate" and (given.value or given.by_key):
            return _no_effect(f"the weekly rates on {RIVER_WEEKS.name} replace it", "river-weeks")
        return None

    def _replaced_in_its_period(self, given: _Input) -> _Reason | None:
        """For the Area 3/4/5 columns of a row of Yearly Rates."""
        if given.table is not YEARLY_RATES:
            return None
        fills_blank_weeks = given.name in ("multiplier", "pattern")
        if fills_blank_weeks and self._gives_every_week(given.row):
            return _no_effect("its row gives every week's rate", "every-week-given")
        sets_weekly_rates = fills_blank_weeks or given.name.startswith("week_")
        if sets_weekly_rates and given.by_key and not self._plan_settings["area_345_multiplier"]:
            return _MULTIPLIED_BY_ZERO
        return None

    def _gives_every_week(self, period: Record) -> bool:
        plan = dict(self._model.later_fishing)[period["year"]]
        return all(week in weekly_rates(period) for week, _ in plan.weekly)

    def _rate_replaced(self, given: _Input) -> _Reason | None:
        if given.table is HARVEST_RATES and given.name == "rate":
            return self._weekly_rate_replaced(given.row)
        if given.table is RIVER_WEEKS or (given.table is FISHERIES and given.name == "rate"):
            column = YEARLY_COLUMNS[given.row.name]
            return self._replaced_in_some_years(lambda period: period[column] is not None, "rate")
        return None

    def _weekly_rate_replaced(self, row: Record) -> _Reason | None:
        if not self._plan_settings["area_345_multiplier"]:
            return _MULTIPLIED_BY_ZERO

        def replaces_the_week(period: Record) -> bool:
            return row["week"] in weekly_rates(period) or period["multiplier"] == 0

        if reason := self._replaced_in_some_years(replaces_the_week, "rate"):
            return reason
        if self._model.fishing.rule and row["rate"]:
            rule = HARVEST_RULE.name if uses_table(self._scenario) else "abundance_rule"
            return _Reason(f"acts only against the other weeks: {rule} {_SETS_THE_LEVEL}", f"{_QUALIFIED}-shape-only")
        return None

    def _replaced_in_some_years(self, replaces: Callable[[Record], object], what: str) -> _Reason | None:
        periods = [period for period in self._scenario[YEARLY_RATES] if period["year"] <= self._model.horizon]
        years = [str(period["year"]) for period in periods if replaces(period)]
        if not years:
            return None
        words = f"has no effect where {YEARLY_RATES.name} gives its own {what}: from year {', '.join(years)}"
        return _Reason(words, f"{INEFFECTIVE}-{what}-in-{len(years)}-periods")

    def _replaced_by_a_lakes_own(self, given: _Input) -> _Reason | None:
        if given.table is not RUN_TIMING or given.name in ("peak_distribution", "peak_spread"):
            return None
        lake = self._lakes.get(_lake_key(given))
        if lake and lake.timing_curve:
            return _no_effect(f"the measured curve on {TIMING_CURVES.name} replaces it", "measured-timing")
        return None

    def _idle_by_chance(self, given: _Input) -> _Reason | None:
        row = given.row
        column = given.column
        is_variation = column.endswith(("distribution", "spread"))
        if self._model.sampling.deterministic and (is_variation or given.name in _CHANCE_INPUTS):
            return _no_effect("deterministic is yes", "deterministic")
        if column.endswith("spread") and given.value and row[column.replace("spread", "distribution")] == "none":
            return _no_effect("its distribution is none", "no-distribution")
        if is_variation and self._varies_about_zero(given):
            return _no_effect("a rate of 0 cannot vary", "zero-rate")
        if given.name == "harvest_rates_drawn" and not self._any_rate_varies():
            return _no_effect("no rate has a spread", "no-rate-varies")
        return None

    def _varies_about_zero(self, given: _Input) -> bool:
        if given.table is HARVEST_RATES and self._plan_settings["past_pattern"]:
            return False  # the pattern gives the rate
        if given.column.startswith("terminal"):
            central = "terminal_fsc"
        else:
            central = "rate" if "rate" in given.row.values else "value"
        return bool(given.row.get(central) == 0)

    def _any_rate_varies(self) -> bool:
        rates = [lake.terminal_fsc for lake in self._model.lakes]
        for plan in self._plans:
            rates += [plan.alaska, plan.terminal_essr, plan.channel_essr]
            rates += [fishery.rate for fishery in plan.river]
            rates += [rate for _, rate in plan.weekly]
        return any(rate.varies for rate in rates)

    def _idle_in_a_lake(self, given: _Input) -> _Reason | None:
        named = given.row.get("lake")
        if named and fold(named) not in self._lakes and given.name != "include":
            return _no_effect(f"{named} is not included", subkind("not-included", named))
        if given.table is FISHERIES and given.row.name in RIVER_FISHERIES and given.name == "rate":
            fishery = RIVER_FISHERIES.index(given.row.name)
            if not any(lake.exposure[fishery] for lake in self._model.lakes):
                return _no_effect("no lake is exposed to it", "no-exposure")
        if given.name == "outplant_fry_per_spawner" and not self._has_outplants():
            return _no_effect(f"{CHANGES.name} has no fry outplants", "no-outplants")
        return None

    def _has_outplants(self) -> bool:
        return any(change["kind"] == OUTPLANTS for change in self._scenario[CHANGES])

    def _idle_in_the_plan(self, given: _Input) -> _Reason | None:
        name = given.name
        is_timing = given.table in (RUN_TIMING, TIMING_CURVES) or name in _TIMING_INPUTS
        if is_timing and not self._fishes_by_the_week():
            return _no_effect("no fishery is open by the week", "no-weekly-fishery")
        shapes_the_fishery = name in ("abundance_rule", "outcome_cv", "past_pattern", *_RULE_INPUTS, *_TABLE_INPUTS)
        varies_a_week = given.table is HARVEST_RATES and name != "rate"
        if (shapes_the_fishery or varies_a_week) and not self._is_open(MARINE):
            return _closed(MARINE)
        return self._idle_on_fisheries(given) if given.table is FISHERIES else None

    def _idle_on_fisheries(self, given: _Input) -> _Reason | None:
        fishery = given.row.name
        if given.name in ("weight", "price") and not self._is_open(fishery):
            return _closed(fishery)
        if given.name == "weight" and not given.row["price"]:
            return _no_effect("its price is 0", "no-price")
        if fishery == CHANNELS and not any(lake.enhanced_share for lake in self._model.lakes):
            return _no_effect("no lake has an enhanced share", "no-enhanced-lake")
        return None

    def _fishes_by_the_week(self) -> bool:
        return self._is_open(MARINE) or any(fishery.weekly for plan in self._plans for fishery in plan.river)

    def _is_open(self, fishery: str) -> bool:
        if fishery == TERMINAL_FSC:
            return any(lake.terminal_fsc.value for lake in self._model.lakes)
        return any(_fishes(plan, fishery) for plan in self._plans)


class _LakeReasons(_Reasons):
    """Adds the reasons that concern the report's lakes: their smolts, curves, channels and own values."""

    _model: LakeModel

    def __init__(self, scenario: Scenario, model: LakeModel) -> None:
        super().__init__(scenario, model)
        self._fitted = {lake.key for lake in model.lakes if lake.life.ln_alpha is not None}

    def _replaced_by_a_lakes_own(self, given: _Input) -> _Reason | None:
        if given.table.holds_settings:
            return self._setting_replaced(given)
        is_capacity = given.table is LAKES and given.name.startswith(("smax", "rmax", "area"))
        if is_capacity and _lake_key(given) in self._fitted:
            return _no_effect(f"the fitted curve on {LAKE_BIOLOGY.name} replaces it", "fitted-curve")
        return super()._replaced_by_a_lakes_own(given)

    def _setting_replaced(self, given: _Input) -> _Reason | None:
        listed = set()
        if given.column == "value" and given.name in _OWN_COLUMNS:
            column = _OWN_COLUMNS[given.name]
            listed = {fold(row.name) for row in self._scenario[LAKE_BIOLOGY] if row.get(column) is not None}
        names = [lake.name for lake in self._model.lakes if lake.key in listed or self._does_without(lake, given.name)]
        if not names:
            return None

        named = ", ".join(names[:_MOST_NAMED])
        last_named = names[-1]
        if len(names) > _MOST_NAMED:
            named += " and others"
            last_named = "others"
        kind = subkind("own-values", last_named)
        whom = f"{named}, whose own values replace it"
        if given.name == "smolt_survival":
            return _Reason(f"gives only the spread, in proportion, to {whom}", f"{_QUALIFIED}-{kind}")
        return _Reason(f"has no effect on {whom}", f"{INEFFECTIVE}-{kind}")

    def _does_without(self, lake: Lake, setting: str) -> bool:
        """Whether a fitted curve, a measured timing or a PRP of the lake's own stands in for a setting."""
        if setting.startswith(("smolt_", "survival_")):
            return lake.key in self._fitted
        if setting == "timing_offset":
            return bool(lake.timing_curve)
        return setting == "prp_share" and lake.prp is not None

    def _idle_by_chance(self, given: _Input) -> _Reason | None:
        if reason := super()._idle_by_chance(given):
            return reason
        name = given.name
        lakes = self._model.lakes
        if name in _NEED_A_SIGMA and not any(lake.life.sigma for lake in lakes):
            return _no_effect("recruitment_sigma is 0", "no-sigma")
        if name in (*_SIGMAS, *_NEED_A_SIGMA) and self._model.biology.recruitment_distribution == "none":
            return _no_effect("recruitment_distribution is none", "no-scatter")
        if name == "survival_drawn" and not any(lake.life.survival.varies for lake in lakes):
            return _no_effect("survival has no spread", "survival-fixed")
        return None

    def _idle_in_a_lake(self, given: _Input) -> _Reason | None:
        if reason := super()._idle_in_a_lake(given):
            return reason
        name = given.name
        if name in _EXPOSURES and not self._is_open(_EXPOSURES[name]):
            return _closed(_EXPOSURES[name])
        if name == "smsy_method" and all(lake.life.curve is not RICKER for lake in self._model.lakes):
            return _no_effect("no lake has a Ricker curve", "no-ricker-curve")
        if name == "channel_need" and not self._lakes[_lake_key(given)].enhanced_share:
            named = given.row["lake"]
            return _no_effect(f"{named} has no enhanced share", subkind("not-enhanced", named))
        if name in ("channel_need", "enhanced_share") and not self._is_open(CHANNELS):
            return _closed(CHANNELS)
        return None


def _lake_key(given: _Input) -> str:
    """Returns the key of the lake that an input's row names, or nothing if it names none."""
    return fold(given.row.get("lake") or "")


def _fishes(plan: Fishing, fishery: str) -> bool:
    if fishery in RIVER_FISHERIES:
        return plan.river[RIVER_FISHERIES.index(fishery)].is_open
    if fishery == ALASKA:
        rates = [plan.alaska]
    elif fishery == TERMINAL_ESSR:
        rates = [plan.terminal_essr, plan.channel_essr]  # the channels' catch is counted with it
    elif fishery == CHANNELS:
        rates = [plan.channel_essr]
    else:
        rates = [rate for _, rate in plan.weekly]
    return any(rate.value for rate in rates)
