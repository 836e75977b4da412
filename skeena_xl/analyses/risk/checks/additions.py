"""The checks of the additions to the report's model: the optional plan and biology sheets."""

import numpy as np

from skeena_xl.analyses.risk.checks.ineffective_inputs import warn_of_ineffective_inputs
from skeena_xl.analyses.risk.checks.plans import past_pattern, past_rates, weeks_set_by_key
from skeena_xl.analyses.risk.checks.rules import (
    check_rule_against_model,
    check_rule_sheet,
    check_run_of_lakes,
    rule_cell,
)
from skeena_xl.analyses.risk.tables.biology import BIOLOGY_SETTINGS, CHANGES, CORRELATIONS, LAKE_BIOLOGY, OUTPLANTS
from skeena_xl.analyses.risk.tables.fisheries import weekly_rates
from skeena_xl.analyses.risk.tables.lakes import LAKES
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS, TIMING_CURVES, YEARLY_RATES
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Cell, Findings, subkind
from skeena_xl.inputs.records import Record, Records
from skeena_xl.inputs.user_columns import column_name
from skeena_xl.model.control import widest_cv
from skeena_xl.model.deviations import impossible_subset
from skeena_xl.model.inputs import AGES, Correlation, Fishing, LakeModel, Model
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold

PATTERN_REPLACES_RATES = "pattern-replaces-rates"  # the kind of the warning that past_pattern is in use
_AGE_TOLERANCE = 0.0015  # three shares, each rounded to three places
_TIMING_TOLERANCE = 0.1
_LARGEST_MULTIPLIER = 20
_MOST_NAMED = 6
_AGE_COLUMNS = tuple(f"age_{age}" for age in AGES)


def check_sheets(scenario: Scenario, findings: Findings) -> None:
    """Checks the risk model's optional sheets, as far as can be done whatever else is wrong."""
    for table in (LAKE_BIOLOGY, TIMING_CURVES, CORRELATIONS, CHANGES):
        for row in scenario[table]:
            check_known_lake(scenario[LAKES], row.get("lake"), row.cell("lake"), findings)
    for row in scenario[LAKE_BIOLOGY]:
        _check_lake_biology(row, findings)
    _check_matrix(scenario[CORRELATIONS], scenario[LAKES], findings)
    check_plan_sheets(scenario, findings)


def check_plan_sheets(scenario: Scenario, findings: Findings) -> None:
    """Checks the optional sheets that the outlook has too."""
    for row in scenario[CHANGES]:
        _check_change(row, findings)
    for row in scenario[TIMING_CURVES]:
        _check_timing_curve(row, findings)
    plan = scenario[PLAN_SETTINGS]
    _check_pattern(plan.row("past_pattern"), "value", findings)
    for row in scenario[YEARLY_RATES]:
        _check_pattern(row, "pattern", findings)
    floor = plan["rule_floor"]
    cap = plan["rule_cap"]
    if floor is not None and cap is not None and floor > cap:
        message = "rule_floor is above rule_cap. Lower it."
        findings.refuse(plan.row("rule_floor").cell("value"), message, "floor-above-cap")
    check_rule_sheet(scenario, findings)


def check_model(scenario: Scenario, model: LakeModel, findings: Findings) -> None:
    """Checks what only the built risk model can show."""
    check_plan(scenario, model, findings)
    check_run_of_lakes(scenario, scenario[LAKES], findings)
    _check_correlations_can_hold(scenario, model.biology.correlation, findings)


def check_plan(scenario: Scenario, model: Model, findings: Findings) -> None:
    """Checks the fishing plans of any built model, and warns of inputs that cannot act."""
    plan = scenario[PLAN_SETTINGS]
    multiplier = plan.row("area_345_multiplier").cell("value")
    _check_rates(model.fishing, multiplier, scenario, findings)
    for row, (_, fishing) in zip(scenario[YEARLY_RATES], model.later_fishing, strict=True):
        _check_rates(fishing, row.cell("multiplier") if row["multiplier"] else multiplier, scenario, findings)
    if plan["past_pattern"]:
        kept = ", ".join(row.name for row in weeks_set_by_key(scenario))
        exception = f"but for {kept}, " if kept else ""
        message = f"{exception}the rates of {plan['past_pattern']} replace Harvest Rates."
        findings.warn(plan.row("past_pattern").cell("value"), message, PATTERN_REPLACES_RATES)
    if findings.warns:
        warn_of_ineffective_inputs(scenario, model, findings)
        check_rule_against_model(scenario, model, findings)


def check_ages(ages: list[float | None], cell: Cell, findings: Findings) -> None:
    """Refuses shares at age that are all given and do not sum to 1."""
    shares = [share for share in ages if share is not None]
    if len(shares) == len(ages) and abs(sum(shares) - 1) > _AGE_TOLERANCE:
        terms = " + ".join(f"{share:g}" for share in shares)
        message = f"the shares at ages 4, 5 and 6 sum to {sum(shares):g} ({terms}). Make them sum to 1."
        findings.refuse(cell, message, "ages-do-not-sum")


def check_known_lake(lakes: Records, name: str | None, cell: Cell, findings: Findings) -> None:
    """Refuses a name that is not on Lakes."""
    if name and not lakes.find(name):
        hint = suggestion(name, [lake.name for lake in lakes])
        remedy = hint or " Add it there, or remove it here."
        findings.refuse(cell, f'"{name}" is not on {LAKES.name}.{remedy}', subkind("unknown-lake", hint))


def is_left_blank(row: Record, column: str) -> bool:
    """Whether a cell is blank. One that was refused is not, so that it is not refused twice."""
    return column in row.values and row.values[column] is None


def _check_lake_biology(row: Record, findings: Findings) -> None:
    _check_all_or_none(row, ("ln_alpha", "beta"), ("ln_alpha", "beta", "sigma"), findings)
    _check_all_or_none(row, _AGE_COLUMNS, _AGE_COLUMNS, findings)
    check_ages([row.get(column) for column in _AGE_COLUMNS], row.cell("age_4"), findings)
    if row.get("ln_alpha") is not None and row.get("survival"):
        message = f"{row.name} has ln alpha, which already holds survival. Clear this."
        findings.refuse(row.cell("survival"), message, "survival-with-fitted-curve")


def _check_all_or_none(row: Record, if_any_of: tuple[str, ...], needed: tuple[str, ...], findings: Findings) -> None:
    blank = [column for column in needed if is_left_blank(row, column)]
    if blank and any(row.get(column) is not None for column in if_any_of):
        message = f"{row.name} needs all of {', '.join(needed)}, or none. Fill this in."
        findings.refuse(row.cell(blank[0]), message, f"incomplete-{needed[0]}")


def _check_matrix(matrix: Records, lakes: Records, findings: Findings) -> None:
    """Each header must be a lake, the diagonal 1, and the two halves alike."""
    for key in matrix.others:
        check_known_lake(lakes, column_name(key), matrix.corner, findings)
    first_given: dict[frozenset[str], float] = {}
    for row in matrix:
        for key in matrix.others:
            if row.get(key) is not None:
                _check_correlation(row, key, first_given, findings)


def _check_correlation(row: Record, key: str, first_given: dict[frozenset[str], float], findings: Findings) -> None:
    other = column_name(key)
    pair = frozenset((fold(row.name), fold(other)))
    if len(pair) == 1:
        expected = 1.0
        whose = "a lake's with itself"
        kind = "diagonal-not-one"
    else:
        expected = first_given.setdefault(pair, row[key])
        whose = "its mirror cell"
        kind = "matrix-not-symmetric"
    if abs(row[key] - expected) > 1e-9:
        fault = f"the correlation of {row.name} and {other} is {row[key]:g}, but {whose} is {expected:g}."
        findings.refuse(row.cell(key), f"{fault} Make them agree.", kind)


def _check_correlations_can_hold(scenario: Scenario, correlation: Correlation, findings: Findings) -> None:
    culprits = impossible_subset(np.array(correlation.matrix)) if correlation.matrix else None
    if not culprits:
        return
    names = [scenario[LAKES].row(correlation.keys[index]).name for index in culprits]
    listed = ", ".join(names[:_MOST_NAMED])
    if len(names) > _MOST_NAMED:
        listed += f" and {len(names) - _MOST_NAMED} more"
    involved = [row.cell("lake") for row in scenario[CORRELATIONS] if row.name in names]
    cell = involved[0] if involved else scenario[BIOLOGY_SETTINGS].row("recruitment_correlation").cell("value")
    message = (
        f"the correlation matrix is impossible (not positive semi-definite): the correlations among {listed} "
        "cannot all hold at once. Move them towards 0."
    )
    findings.refuse(cell, message, "impossible-correlations")


def _check_change(row: Record, findings: Findings) -> None:
    amount = row.get("amount")
    is_multiplier = row.get("kind") not in (None, OUTPLANTS)
    if is_multiplier and amount is not None and not 0 < amount <= _LARGEST_MULTIPLIER:
        fault = f"{amount:g} is no multiplier above 0 and up to {_LARGEST_MULTIPLIER}."
        findings.refuse(row.cell("amount"), f"{fault} For half as much again, type 1.5.", "not-a-multiplier")
    first = row.get("first_year")
    last = row.get("last_year")
    if first is not None and last is not None and last < first:
        message = f"{row.name} ends in year {last}, before it starts. Correct the years."
        findings.refuse(row.cell("last_year"), message, "ends-before-start")


def _check_timing_curve(row: Record, findings: Findings) -> None:
    total = sum(weekly_rates(row).values())
    if abs(total - 1) > _TIMING_TOLERANCE:
        message = f"the shares of {row.name} sum to {total:.3g}. Make them sum to 1."
        findings.refuse(row.cell("lake"), message, "timing-does-not-sum")


def _check_pattern(row: Record, column: str, findings: Findings) -> None:
    if row.get(column) and past_pattern(row[column]) is None:
        known = f"{min(past_rates())} to {max(past_rates())}"
        message = f'"{row[column]}" is not a year or period from {known}, such as 1990-1999.'
        findings.refuse(row.cell(column), message, "unknown-pattern")


def _check_rates(fishing: Fishing, multiplier: Cell, scenario: Scenario, findings: Findings) -> None:
    plan = scenario[PLAN_SETTINGS]
    highest = max(rate.value for _, rate in fishing.weekly)
    if highest > 1:
        message = f"this multiplier makes a weekly rate of {highest:.2f}, which is above 1. Lower it."
        findings.refuse(multiplier, message, "rate-above-one")
    elif fishing.outcome_cv:
        _check_outcome_error(fishing, highest, plan.row("outcome_cv").cell("value"), findings)
    if fishing.rule and not highest:
        message = "the rule has no week to fish in, so it catches nothing."
        findings.warn(rule_cell(scenario), message, "rule-has-no-week")


def _check_outcome_error(fishing: Fishing, highest_rate: float, cell: Cell, findings: Findings) -> None:
    if any(rate.varies for _, rate in fishing.weekly):
        message = "Harvest Rates has spreads too, so outcome error would count twice. Keep one of them."
        findings.refuse(cell, message, "outcome-error-twice")
    elif not fishing.rule and highest_rate > 0:
        widest = float(widest_cv(min(highest_rate, 1 - 1e-9)))
        if fishing.outcome_cv > widest:
            message = (
                f"a weekly rate of {highest_rate:.2f} cannot keep its mean with a CV of {fishing.outcome_cv:g} "
                f"and stay a sensible rate. Use {int(widest * 100) / 100:g} or less."
            )
            findings.refuse(cell, message, "outcome-error-too-wide")
