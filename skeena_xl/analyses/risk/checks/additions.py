"""The checks of the additions to the report's model: the optional plan and biology sheets."""

import numpy as np

from skeena_xl.analyses.risk.checks.ineffective_inputs import warn_of_ineffective_inputs
from skeena_xl.analyses.risk.checks.plans import past_pattern, past_rates, weeks_set_by_key
from skeena_xl.analyses.risk.tables.biology import BIOLOGY_SETTINGS, CHANGES, CORRELATIONS, LAKE_BIOLOGY, OUTPLANTS
from skeena_xl.analyses.risk.tables.fisheries import weekly_rates
from skeena_xl.analyses.risk.tables.lakes import LAKES
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS, TIMING_CURVES, YEARLY_RATES
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.records import Record, Records
from skeena_xl.model.control import widest_cv
from skeena_xl.model.deviations import impossible_subset
from skeena_xl.model.inputs import Fishing, LakeModel, Model
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold

_AGE_TOLERANCE = 0.0015  # three shares, each rounded to three places
_LARGEST_MULTIPLIER = 20
_MOST_NAMED = 6


def check_ages(ages: list[float | None], cell: Cell, findings: Findings) -> None:
    shares = [share for share in ages if share is not None]
    if len(shares) == len(ages) and abs(sum(shares) - 1) > _AGE_TOLERANCE:
        terms = " + ".join(f"{share:g}" for share in shares)
        findings.refuse(cell, f"the shares at ages 4, 5 and 6 sum to {sum(shares):g} ({terms}). Make them sum to 1.")


def check_known_lake(lakes: Records, name: str | None, cell: Cell, findings: Findings) -> None:
    if name and not lakes.find(name):
        hint = suggestion(name, [lake.name for lake in lakes])
        findings.refuse(cell, f'"{name}" is not on {LAKES.name}.{hint or " Add it there, or remove it here."}')


def check_sheets(scenario: Scenario, findings: Findings) -> None:
    """What can be checked whatever else is wrong."""
    for table in (LAKE_BIOLOGY, TIMING_CURVES, CORRELATIONS, CHANGES):
        for row in scenario[table]:
            check_known_lake(scenario[LAKES], row.get("lake"), row.cell("lake"), findings)
    for row in scenario[LAKE_BIOLOGY]:
        _check_lake_biology(row, findings)
    _check_matrix(scenario[CORRELATIONS], scenario[LAKES], findings)
    check_plan_sheets(scenario, findings)


def check_plan_sheets(scenario: Scenario, findings: Findings) -> None:
    """Those that the outlook has too."""
    for row in scenario[CHANGES]:
        _check_change(row, findings)
    for row in scenario[TIMING_CURVES]:
        if abs((total := sum(weekly_rates(row).values())) - 1) > 0.1:
            findings.refuse(row.cell("lake"), f"the shares of {row.name} sum to {total:.3g}. Make them sum to 1.")
    plan = scenario[PLAN_SETTINGS]
    for row, column in [(plan.row("past_pattern"), "value"), *((row, "pattern") for row in scenario[YEARLY_RATES])]:
        if row.get(column) and past_pattern(row[column]) is None:
            known = f"{min(past_rates())} to {max(past_rates())}"
            findings.refuse(
                row.cell(column), f'"{row[column]}" is not a year or period from {known}, such as 1990-1999.'
            )
    if (plan["rule_floor"] or 0) > (1 if plan["rule_cap"] is None else plan["rule_cap"]):
        findings.refuse(plan.row("rule_floor").cell("value"), "rule_floor is above rule_cap. Lower it.")


def check_plan(scenario: Scenario, model: Model, findings: Findings) -> None:
    plan = scenario[PLAN_SETTINGS]
    multiplier = plan.row("area_345_multiplier").cell("value")
    _check_rates(model.fishing, multiplier, plan, findings)
    for row, (_, fishing) in zip(scenario[YEARLY_RATES], model.later_fishing, strict=True):
        _check_rates(fishing, row.cell("multiplier") if row["multiplier"] else multiplier, plan, findings)
    if plan["past_pattern"]:
        kept = ", ".join(row.name for row in weeks_set_by_key(scenario))
        message = f"but for {kept}, " if kept else ""
        message += f"the rates of {plan['past_pattern']} replace Harvest Rates."
        findings.warn(plan.row("past_pattern").cell("value"), message)
    if findings.warns:
        warn_of_ineffective_inputs(scenario, model, findings)


def check_model(scenario: Scenario, model: LakeModel, findings: Findings) -> None:
    """What only the built model can show."""
    check_plan(scenario, model, findings)
    correlation = model.biology.correlation
    if correlation.matrix and (culprits := impossible_subset(np.array(correlation.matrix))):
        names = [scenario[LAKES].row(correlation.keys[index]).name for index in culprits]
        listed = ", ".join(names[:_MOST_NAMED]) + f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
        given = scenario[CORRELATIONS]
        involved = next((row for row in given if row.name in names), None)
        cell = (
            involved.cell("lake")
            if involved
            else scenario[BIOLOGY_SETTINGS].row("recruitment_correlation").cell("value")
        )
        findings.refuse(
            cell,
            f"the correlation matrix is impossible (not positive semi-definite): the correlations among {listed} "
            "cannot all hold at once. Move them towards 0.",
        )


def _check_rates(fishing: Fishing, multiplier: Cell, plan: Records, findings: Findings) -> None:
    highest, outcome = max(rate.value for _, rate in fishing.weekly), plan.row("outcome_cv").cell("value")
    if highest > 1:
        findings.refuse(
            multiplier, f"this multiplier makes a weekly rate of {highest:.2f}, which is above 1. Lower it."
        )
    elif fishing.outcome_cv and any(rate.varies for _, rate in fishing.weekly):
        findings.refuse(outcome, "Harvest Rates has spreads too, so outcome error would count twice. Keep one of them.")
    elif fishing.outcome_cv and not fishing.rule and highest > 0:
        most = float(widest_cv(min(highest, 1 - 1e-9)))
        if fishing.outcome_cv > most:
            message = f"a weekly rate of {highest:.2f} cannot keep its mean with a CV of {fishing.outcome_cv:g}"
            findings.refuse(outcome, f"{message} and stay a sensible rate. Use {int(most * 100) / 100:g} or less.")
    if fishing.rule and not highest:
        findings.warn(
            plan.row("abundance_rule").cell("value"), "the rule has no week to fish in, so it catches nothing."
        )


def _check_lake_biology(row: Record, findings: Findings) -> None:
    for given, needed in ((("ln_alpha", "beta"), ("ln_alpha", "beta", "sigma")), (("age_4", "age_5", "age_6"),) * 2):
        blank = [column for column in needed if row.values.get(column, 0) is None]
        if blank and any(row.get(column) is not None for column in given):
            findings.refuse(row.cell(blank[0]), f"{row.name} needs all of {', '.join(needed)}, or none. Fill this in.")
    check_ages([row.get(f"age_{age}") for age in (4, 5, 6)], row.cell("age_4"), findings)
    if row.get("ln_alpha") is not None and row.get("survival"):
        findings.refuse(row.cell("survival"), f"{row.name} has ln alpha, which already holds survival. Clear this.")


def _check_change(row: Record, findings: Findings) -> None:
    amount, first, last = row.get("amount"), row.get("first_year"), row.get("last_year")
    if row.get("kind") not in (None, OUTPLANTS) and amount is not None and not 0 < amount <= _LARGEST_MULTIPLIER:
        message = (
            f"{amount:g} is no multiplier above 0 and up to {_LARGEST_MULTIPLIER}. For half as much again, type 1.5."
        )
        findings.refuse(row.cell("amount"), message)
    if first is not None and last is not None and last < first:
        findings.refuse(row.cell("last_year"), f"{row.name} ends in year {last}, before it starts. Correct the years.")


def _check_matrix(matrix: Records, lakes: Records, findings: Findings) -> None:
    for key in matrix.others:
        check_known_lake(lakes, key[1:], matrix.corner, findings)
    seen: dict[frozenset[str], float] = {}
    for row, key in ((row, key) for row in matrix for key in matrix.others if row.get(key) is not None):
        pair = frozenset(map(fold, (row.name, key[1:])))
        expected = 1 if len(pair) == 1 else seen.setdefault(pair, row[key])
        if abs(row[key] - expected) > 1e-9:
            whose = "a lake's with itself is" if len(pair) == 1 else "its mirror cell is"
            message = f"the correlation of {row.name} and {key[1:]} is {row[key]:g}, but {whose} {expected:g}."
            findings.refuse(row.cell(key), f"{message} Make them agree.")
