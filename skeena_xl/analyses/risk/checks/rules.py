"""Which rule sets the Area 3/4/5 rate, if any, and the checks of the Harvest Rule in a simulation."""

from collections.abc import Sequence

from skeena_xl.analyses.common.harvest_rule import HARVEST_RULE, read_rule
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS
from skeena_xl.engine.analysis import Scenario
from skeena_xl.engine.examples.shipped_rows import rows_in
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.records import Records
from skeena_xl.model.inputs import AbundanceRule, Model, TableRule
from skeena_xl.model.mixed_stock import highest_marine_rate

_FAR_BEYOND = 10  # a run this many times the last point's suggests that the points are in thousands
_NEGLIGIBLE_SHARE = 0.05


def uses_table(scenario: Scenario) -> bool:
    """Whether the Harvest Rule sheet sets the rate: it has points, and is not turned off."""
    return len(scenario[HARVEST_RULE]) > 0 and scenario[PLAN_SETTINGS]["use_harvest_rule"] is not False


def build_rule(scenario: Scenario) -> AbundanceRule | TableRule | None:
    """Returns the rule that sound inputs describe. The sheet comes before the abundance rule."""
    plan = scenario[PLAN_SETTINGS]
    if uses_table(scenario):
        table = read_rule(scenario[HARVEST_RULE], Findings())  # `check_rule_sheet` has told of any fault
        assert table
        return TableRule(table, plan["forecast_cv"], plan["run_size_sd"], plan["simulated_share"] or 1.0)
    if plan["abundance_rule"]:
        goal = plan["escapement_goal"] + plan["fsc_goal"]
        return AbundanceRule(goal, plan["rule_floor"], plan["rule_cap"], plan["forecast_cv"])
    return None


def rule_cell(scenario: Scenario) -> Cell:
    """Returns the cell that turns on the rule in use, for a message to point to."""
    plan = scenario[PLAN_SETTINGS]
    if not uses_table(scenario):
        return plan.row("abundance_rule").cell("value")
    if plan["use_harvest_rule"]:
        return plan.row("use_harvest_rule").cell("value")
    return next(iter(scenario[HARVEST_RULE])).cell("run")


def check_rule_sheet(scenario: Scenario, findings: Findings) -> None:
    """Checks the points, and says so if the sheet and its switch disagree."""
    points = scenario[HARVEST_RULE]
    switch = scenario[PLAN_SETTINGS].row("use_harvest_rule")
    read_rule(points, findings)
    _warn_of_added_points(points, findings)
    if switch.get("value") and not len(points) and not findings.problems:
        message = f"use_harvest_rule is yes, but {HARVEST_RULE.name} has no points. Give it a Run and a Rate for each."
        findings.refuse(switch.cell("value"), message, "rule-has-no-points")

    # A scenario that turns it off means to. One that moves a point is told so among the ineffective inputs.
    is_typed = switch.cell("value").sheet == scenario[PLAN_SETTINGS].corner.sheet
    is_moved = any(cell.sheet != points.corner.sheet for point in points for cell in point.cells.values())
    if switch.get("value") is False and len(points) and is_typed and not is_moved:
        message = f"use_harvest_rule is no, so {HARVEST_RULE.name} acts only in a scenario that sets it to yes."
        tell = findings.note if _is_the_example(points) else findings.warn
        tell(switch.cell("value"), message, "rule-turned-off")


def check_run_of_lakes(scenario: Scenario, lakes: Records, findings: Findings) -> None:
    """Warns where the included lakes' starting run is not the run that the rule's points are about."""
    if not uses_table(scenario):
        return
    included = sum(lake["starting_recruits"] or 0 for lake in lakes if lake["include"])
    left_out = sum(lake["starting_recruits"] or 0 for lake in lakes if not lake["include"])
    if left_out > _NEGLIGIBLE_SHARE * (included + left_out):
        share = included / (included + left_out)
        whose = f"the included lakes, which have {share:.0%} of the fish on {lakes.table.name}"
        _warn_of_partial_run(scenario, whose, findings)


def check_run_of_stocks(scenario: Scenario, names: Sequence[str], findings: Findings) -> None:
    """Says which run the rule goes by, since nothing shows whether an outlook's stocks are the whole river."""
    if uses_table(scenario):
        _warn_of_partial_run(scenario, names[0] if len(names) == 1 else f"the {len(names)} projected stocks", findings)


def check_rule_against_model(scenario: Scenario, model: Model, findings: Findings) -> None:
    """Warns of points that do not suit the model's run, or its weekly pattern."""
    if uses_table(scenario):
        _warn_of_small_points(scenario, sum(lake.starting_recruits for lake in model.lakes), findings)
        _warn_of_rates_out_of_reach(scenario, model, findings)


def _warn_of_rates_out_of_reach(scenario: Scenario, model: Model, findings: Findings) -> None:
    """Warns if the open weeks hold too few of the fish for the rule's highest rate."""
    plans = {0: model.fishing, **dict(model.later_fishing)}
    reaches = [highest_marine_rate(model, plan) for plan in plans.values()]
    reach = min(filter(None, reaches), default=1.0)  # a closure is meant, or has its own warning
    point = max(scenario[HARVEST_RULE], key=lambda point: point["rate"])
    if point["rate"] > reach:
        message = (
            f"a Rate of {point['rate']:g} is out of reach: Area 3/4/5 takes about {reach:.2f} of the run once its "
            "highest week takes everything. Open more weeks on Harvest Rates, or make their rates more even."
        )
        findings.warn(point.cell("rate"), message, "rule-out-of-reach")


def _warn_of_partial_run(scenario: Scenario, whose: str, findings: Findings) -> None:
    """Warns that the rule sees only the simulated fish, unless the user has said what share they are."""
    if scenario[PLAN_SETTINGS]["simulated_share"] is None:
        message = (
            f"{HARVEST_RULE.name} takes its Run to be that of {whose}. If its points are for a larger run, it fishes "
            f"too lightly here, and risk is understated. Set simulated_share on {PLAN_SETTINGS.name}: 1 for all of it."
        )
        findings.warn(rule_cell(scenario), message, "rule-sees-part-of-run")


def _warn_of_small_points(scenario: Scenario, run: float, findings: Findings) -> None:
    """Warns if a usual run is so far beyond the last point that the rule would never ease off."""
    *_, last = scenario[HARVEST_RULE]
    if 0 < last["run"] * _FAR_BEYOND < run:
        message = (
            f"the largest Run is {last['run']:,.0f}, but the run starts at about {run:,.0f}, so the last Rate nearly "
            "always holds. Type each run in fish, and not in thousands."
        )
        findings.warn(last.cell("run"), message, "rule-points-too-small")


def _warn_of_added_points(points: Records, findings: Findings) -> None:
    """A mistyped run would otherwise add a point, where the user meant to change one."""
    added = [point for point in points if _is_added(point.cells["run"], point.cell("rate"), points)]
    if len(added) == len(points):
        return
    for point in added:
        message = f"{HARVEST_RULE.name} has no point at a Run of {point['run']:,.0f}, so this adds one."
        findings.warn(point.cell("rate"), message, "rule-point-added")


def _is_added(run: Cell, rate: Cell, points: Records) -> bool:
    """Whether one override made the whole point."""
    return run.sheet != points.corner.sheet and (run.sheet, run.address) == (rate.sheet, rate.address)


def _is_the_example(points: Records) -> bool:
    return [point.values for point in points] == rows_in("compare", HARVEST_RULE)
