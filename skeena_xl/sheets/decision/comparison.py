"""The result sheets of a comparison."""

from collections.abc import Iterator, Mapping
from typing import Any

from skeena_xl.decision.comparison import Plan, compare, paired_difference
from skeena_xl.model import risk
from skeena_xl.model.arrays import Array
from skeena_xl.model.simulation import with_enough_trials
from skeena_xl.sheets import palette, plots
from skeena_xl.sheets.analysis import Analysis, Context, Scenario
from skeena_xl.sheets.decision.decision_table import decision_table
from skeena_xl.sheets.decision.scenarios import SCENARIOS, read_variants
from skeena_xl.sheets.findings import Findings
from skeena_xl.sheets.results import (
    COUNT,
    SHARE,
    TEXT,
    ChartSheet,
    Column,
    Results,
    ResultTable,
    distinct_keys,
    from_rows,
)
from skeena_xl.sheets.risk.analysis import RISK
from skeena_xl.sheets.risk.building import build_model
from skeena_xl.sheets.risk.settings import SETTINGS
from skeena_xl.sheets.risk.summary import KEY_FIGURES, summary_columns
from skeena_xl.workbook.chart import Chart

ALL_LAKES = "All lakes"
_QUASI_EXTINCT, _BELOW_PRP = "P(quasi-extinct by the last year)", "P(below PRP, year 15)"
_SIGNED = "#,##0.000"
Plans = Mapping[str, Plan]


def _check(scenario: Scenario, findings: Findings) -> None:
    if not findings.problems:
        scenario.prepared[SCENARIOS] = read_variants(scenario, findings)


def _run(scenario: Scenario, context: Context) -> Results:
    variants = scenario.prepared[SCENARIOS]
    models = [with_enough_trials(build_model(each), each[SETTINGS]["target_error"]) for each in variants.values()]
    plans = dict(zip(variants, compare(models, context), strict=True))
    decisions = decision_table(plans)
    sheets = [decisions, _comparison(plans), _differences(plans), _heat_map(plans)]
    charts = ChartSheet("Comparison Charts", "catch against risk", "From Decision Table.", _charts(decisions))
    return Results([*sheets, charts], facts={"scenarios": len(plans)})


def _comparison(plans: Plans) -> ResultTable:
    summaries = {name: summary_columns(plan.model, plan.points, plan.outcomes) for name, plan in plans.items()}
    layout = {
        each.key: (each.key, each.label, each.number_format)
        for columns in reversed(summaries.values())
        for each in columns
    }
    if len({(plan.model.years, plan.model.benchmarks.quasi_extinction_threshold) for plan in plans.values()}) > 1:
        layout = {key: (key, key, form) for key, _, form in layout.values()}  # the base's labels would mislead
    rows = [
        {"scenario": name, **{each.key: each.values[lake] for each in columns}}
        for name, columns in summaries.items()
        for lake in range(len(plans[name].model.lakes))
    ]
    columns = from_rows(rows, ("scenario", "Scenario", TEXT), *layout.values())
    return ResultTable(
        "Comparison", "Summary, for every scenario", "On the same random draws.", columns, 2, key_figures=KEY_FIGURES
    )


def _by_trial(plan: Plan) -> dict[tuple[str, str, str], Array]:
    """Each measure for each trial, by (the lake's stream, its name, the measure)."""
    outcomes = plan.outcomes
    by_lake = {
        _QUASI_EXTINCT: outcomes.quasi_extinct,
        "P(quasi-extinct by year 15)": outcomes.quasi_extinct_early,
        _BELOW_PRP: outcomes.zone < 2,
        "P(above Smsy, year 15)": outcomes.zone == 3,
        "P(decline over 30%)": risk.declined(outcomes.change, 0.3),
        "Mean spawners, years 0-15": outcomes.mean_spawners,
        "Mean yearly catch": outcomes.mean_return - outcomes.mean_spawners - outcomes.mean_lost,
    }
    together = {
        "Mean yearly catch": outcomes.catch.sum(axis=0),
        "Value to year 25": outcomes.value[1].sum(axis=0),
        "Lakes above PRP, year 15": (outcomes.zone >= 2).sum(axis=0),
        "Lakes above Smsy, year 15": (outcomes.zone == 3).sum(axis=0),
        "Lakes quasi-extinct by the last year": outcomes.quasi_extinct.sum(axis=0),
    }
    return {("", ALL_LAKES, label): values for label, values in together.items()} | {
        (lake.stream, lake.name, label): values[index]
        for index, lake in enumerate(plan.model.lakes)
        for label, values in by_lake.items()
    }


def _differences(plans: Plans) -> ResultTable:
    (base_name, base_plan), *others = plans.items()
    base = _by_trial(base_plan)

    def rows() -> Iterator[dict[str, Any]]:
        for name, plan in others:
            for key, values in _by_trial(plan).items():
                if key in base:
                    difference, error = paired_difference(base[key], values)
                    means = {"base": base[key].mean(), "value": values.mean()}
                    yield {
                        "scenario": name,
                        "lake": key[1],
                        "measure": key[2],
                        **means,
                        "difference": difference,
                        "se": error,
                    }

    columns = from_rows(
        list(rows()),
        *(("scenario", "Scenario", TEXT), ("lake", "Lake", TEXT), ("measure", "Measure", TEXT)),
        *(("base", "In the base", _SIGNED), ("value", "In this scenario", _SIGNED)),
        *(("difference", "Difference", _SIGNED), ("se", "Monte Carlo SE of the difference", _SIGNED)),
    )
    about = f'Each scenario less "{base_name}", trial by trial. A difference under twice its SE may be chance.'
    return ResultTable("Differences", "from the base", about, columns, 3)


def _heat_map(plans: Plans) -> ResultTable:
    means = [{key: float(values.mean()) for key, values in _by_trial(plan).items()} for plan in plans.values()]
    keys = sorted(
        {key for each in means for key in each if key[2] in (_QUASI_EXTINCT, _BELOW_PRP)},
        key=lambda key: (key[2] == _BELOW_PRP, key),
    )
    by_scenario = [
        Column(column, name, SHARE, [each.get(key) for key in keys])
        for column, name, each in zip(distinct_keys(list(plans), "in_"), plans, means, strict=True)
    ]
    fills = {
        (row, column.key): palette.heat(value)
        for column in by_scenario
        for row, value in enumerate(column.values)
        if value is not None
    }
    names = [
        Column("lake", "Lake", TEXT, [key[1] for key in keys]),
        Column("risk", "Risk", TEXT, [key[2] for key in keys]),
    ]
    return ResultTable(
        "Heat Map", "risk by lake and scenario", "The darker, the greater the risk.", names + by_scenario, 2, fills
    )


def _charts(decisions: ResultTable) -> list[Chart]:
    rows = decisions.frame.to_dict("records")

    def against(key: str, label: str) -> Chart:
        points: Any = [(row["scenario"], [row[key]], [row["catch"]], "points") for row in rows]
        axes = f"{label} (mean number)", "Mean yearly catch"
        return plots.scatter(
            f"Catch against risk: {label[0].lower()}{label[1:]}", axes, points, x_range=(0, None), y_range=(0, None)
        )

    fisheries = {
        each.key: each.label.removeprefix("Catch, ") for each in decisions.columns if each.label.startswith("Catch, ")
    }
    benchmarks = {"lakes_above_prp": "Above PRP", "lakes_above_smsy": "Above Smsy"}
    return [
        against("lakes_quasi_extinct", "Lakes quasi-extinct by the last year"),
        against("lakes_below_prp", "Lakes below PRP in year 15"),
        plots.by_name(
            "Catch by fishery",
            ("Scenario", "Mean yearly catch"),
            rows,
            "scenario",
            fisheries,
            "stacked",
            y_format=COUNT,
        ),
        plots.by_name(
            "Lakes above each benchmark in year 15", ("Scenario", "Mean number of lakes"), rows, "scenario", benchmarks
        ),
    ]


COMPARISON = Analysis("comparison", (SCENARIOS,), _check, _run, needs=(RISK,))
