"""The result sheets of a comparison."""

from collections.abc import Iterator, Mapping
from typing import Any

from skeena_xl.analyses.compare.sheets.decision_table import DECISION_MEASURES
from skeena_xl.analyses.risk.sheets.summary import KEY_FIGURES, SUMMARY_MEASURES, UNFOLDED, summary_columns
from skeena_xl.decision.comparison import paired_difference
from skeena_xl.model import measures
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import Model
from skeena_xl.model.measure_kinds import Measure
from skeena_xl.model.outcomes import Outcomes
from skeena_xl.results import palette, plots
from skeena_xl.results.tables import COUNT, SHARE, TEXT, Column, ResultTable, distinct_keys, from_rows
from skeena_xl.workbook.chart import Chart

ALL_LAKES = "All lakes"
_DIFFERENCES_OVERALL = (
    measures.CATCH,
    measures.VALUE,
    measures.LAKES_ABOVE_PRP,
    measures.LAKES_ABOVE_SMSY,
    measures.LAKES_QUASI_EXTINCT,
)
_DIFFERENCES_BY_LAKE = (
    measures.QUASI_EXTINCT,
    measures.QUASI_EXTINCT_EARLY,
    measures.BELOW_PRP,
    measures.ABOVE_SMSY,
    measures.DECLINE_30,
    measures.MEAN_SPAWNERS,
    measures.MEAN_CATCH,
)
_MAPPED = (measures.QUASI_EXTINCT, measures.BELOW_PRP)
COMPARED = (*SUMMARY_MEASURES, *DECISION_MEASURES, *_DIFFERENCES_OVERALL, *_DIFFERENCES_BY_LAKE, *_MAPPED)
_SIGNED = "#,##0.000"
Plans = Mapping[str, Outcomes]


def stamp(models: Mapping[str, Model]) -> str:
    """The base's trials and seed, then those of any scenario that has its own."""
    stamps = {name: f"{each.sampling.trials:,} trials, seed {each.sampling.seed}" for name, each in models.items()}
    base = next(iter(stamps.values()))
    return base + "".join(f" ({name}: {stamp})" for name, stamp in stamps.items() if stamp != base)


def comparison_table(plans: Plans) -> ResultTable:
    names = [name for name, plan in plans.items() for _ in plan.model.lakes]
    columns = [Column("scenario", "Scenario", TEXT, names), *summary_columns(*plans.values())]
    about, shown = "On the same random draws. Press + above the columns to unfold the rest.", ("scenario", *UNFOLDED)
    return ResultTable(
        "Comparison", "Summary, for every scenario", about, columns, 2, key_figures=KEY_FIGURES, unfolded=shown
    )


def _by_trial(plan: Outcomes) -> dict[tuple[str, Measure], tuple[str, Array]]:
    """The lake's name and its value in each trial, by (its stream, the measure)."""
    return {("", measure): (ALL_LAKES, measure.by_trial(plan)) for measure in _DIFFERENCES_OVERALL} | {
        (lake.key, measure): (lake.name, measure.by_trial(plan)[index])
        for index, lake in enumerate(plan.model.lakes)
        for measure in _DIFFERENCES_BY_LAKE
    }


def differences_table(plans: Plans) -> ResultTable:
    (base_name, base_plan), *others = plans.items()
    base = _by_trial(base_plan)

    def rows() -> Iterator[dict[str, Any]]:
        for name, plan in others:
            for (stream, measure), (lake, values) in _by_trial(plan).items():
                if (stream, measure) in base:
                    _, in_base = base[stream, measure]
                    difference, error = paired_difference(in_base, values)
                    figures = {"base": in_base.mean(), "value": values.mean(), "difference": difference, "se": error}
                    yield {"scenario": name, "lake": lake, "measure": measure.label, **figures}

    columns = from_rows(
        list(rows()),
        *(("scenario", "Scenario", TEXT), ("lake", "Lake", TEXT), ("measure", "Measure", TEXT)),
        *(("base", "In the base", _SIGNED), ("value", "In this scenario", _SIGNED)),
        *(("difference", "Difference", _SIGNED), ("se", "Monte Carlo SE of the difference", _SIGNED)),
    )
    about = f'Each scenario less "{base_name}", trial by trial. A difference under twice its SE may be chance.'
    return ResultTable("Differences", "from the base", about, columns, 3)


def heat_map(plans: Plans) -> ResultTable:
    lakes = dict(sorted({lake.key: lake.name for plan in plans.values() for lake in plan.model.lakes}.items()))

    def chances(plan: Outcomes) -> Iterator[float | None]:
        for measure in _MAPPED:
            by_stream = dict(zip((lake.key for lake in plan.model.lakes), measure.figure(plan), strict=True))
            yield from map(by_stream.get, lakes)

    by_scenario = [
        Column(key, name, SHARE, list(chances(plan)))
        for key, (name, plan) in zip(distinct_keys(list(plans), "in_"), plans.items(), strict=True)
    ]
    fills = {
        (row, column.key): palette.heat(value)
        for column in by_scenario
        for row, value in enumerate(column.values)
        if value is not None
    }
    names = [
        Column("lake", "Lake", TEXT, list(lakes.values()) * len(_MAPPED)),
        Column("risk", "Risk", TEXT, [measure.label for measure in _MAPPED for _ in lakes]),
    ]
    return ResultTable(
        "Heat Map", "risk by lake and scenario", "The darker, the greater the risk.", names + by_scenario, 2, fills
    )


def comparison_charts(decisions: ResultTable) -> list[Chart]:
    rows = decisions.frame.to_dict("records")

    def against(key: str, label: str) -> Chart:
        points: Any = [(row["scenario"], [row[key]], [row[measures.CATCH.key]], "points") for row in rows]
        axes = f"{label} (mean number)", "Mean yearly catch"
        return plots.scatter(
            f"Catch against risk: {label[0].lower()}{label[1:]}", axes, points, x_range=(0, None), y_range=(0, None)
        )

    fisheries = {each.key: name for name, each in measures.CATCH_OF.items() if each.key in rows[0]}
    benchmarks = {measures.LAKES_ABOVE_PRP.key: "Above PRP", measures.LAKES_ABOVE_SMSY.key: "Above Smsy"}
    return [
        against(measures.LAKES_QUASI_EXTINCT.key, measures.LAKES_QUASI_EXTINCT.label),
        against(measures.LAKES_BELOW_PRP.key, "Lakes below PRP in year 15"),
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
