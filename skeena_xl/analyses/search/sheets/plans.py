"""Best Plan, Frontier, Scaled Plans and their charts."""

from collections.abc import Iterator, Sequence
from typing import Any

from skeena_xl.analyses.search.sheets import words
from skeena_xl.analyses.search.tables import YARDSTICK
from skeena_xl.decision.search.figures import Figures, Standing
from skeena_xl.decision.search.frontier import gain_at_equal_risk
from skeena_xl.decision.search.problem import YIELDS, SearchProblem
from skeena_xl.decision.search.searching import SearchAnswer
from skeena_xl.model.measures import FSC_CATCH
from skeena_xl.model.risk import standard_error
from skeena_xl.results import plots
from skeena_xl.results.tables import ANY_SIZE, COUNT, DOLLARS, SHARE, TEXT, ChartSheet, ResultTable, from_rows
from skeena_xl.workbook.chart import Chart

FRONTIER, SCALED_PLANS, PLAN, BEST = "Frontier", "Scaled Plans", "Plan", "best"
BASE = "today"  # the base plan's name in Frontier's rows and in CSV headers, which users' programs look up
GAIN = "+0.0%;-0.0%;0.0%"
_YIELD_COLUMNS = (
    ("catch", "Area 3/4/5 catch", COUNT),
    ("total_catch", "Total catch", COUNT),
    ("value", "Value to year 25", DOLLARS),
    ("fsc_catch", "FSC catch", COUNT),
)
_DESCRIPTIONS = {BEST: "the best plan", BASE: "the base plan", YARDSTICK: "the yardstick"}
_DIFFERENCE = "+#,##0.000;-#,##0.000;0"  # a format that goes by size would drop the sign of a small loss
Row = dict[str, Any]


def week_label(week: int) -> str:
    return f"Week {week}"


def aim_column(problem: SearchProblem) -> tuple[str, str, str]:
    return _YIELD_COLUMNS[YIELDS.index(problem.aim)]


def plan_sheets(answer: SearchAnswer) -> tuple[ResultTable, ResultTable, ChartSheet]:
    """Frontier, Scaled Plans and Search Charts."""
    problem, curve = answer.shown.base.problem, [each.base for each in answer.scaled]
    rows = [
        _row(str(number), each, gain_at_equal_risk(each.base, curve)) for number, each in enumerate(answer.frontier, 1)
    ]
    if answer.best:
        rows.append(_row(BEST, answer.best.plan, answer.best.gain))
    rows.append(_row(BASE, answer.base_plan))
    scaled = [_row(str(number), each) for number, each in enumerate(answer.scaled, 1)]
    scaled.append(_row(YARDSTICK, answer.yardstick))
    layout = [
        *(("plan", PLAN, TEXT), ("kind", "Kind", TEXT), ("risk", "Risk", SHARE), ("risk_se", "SE of risk", SHARE)),
        *(("binding_lake", "Lake that binds", TEXT), *_YIELD_COLUMNS, ("aim_se", "SE of the aim", COUNT)),
        *(("gain", "Gain over the scaled base plan", GAIN), ("meets_limits", "Meets every limit", TEXT)),
        *((f"week_{week}", week_label(week), SHARE) for week in problem.weeks),
    ]
    about = f"Risk is {problem.limits[0].name}. All figures are from trials that the search never saw."
    return (
        ResultTable(
            FRONTIER,
            "the most that each level of risk allows",
            f"{about} Numbered plans heed that risk alone, and may cost lakes dearly later. {BASE!r} is the base plan.",
            from_rows(rows, *layout, ("description", "What it is", TEXT)),
            key_figures=("risk", "catch"),
        ),
        ResultTable(
            SCALED_PLANS,
            "the base plan, scaled up and down",
            about,
            from_rows(scaled, *(each for each in layout if each[0] not in ("kind", "gain"))),
        ),
        ChartSheet("Search Charts", "the frontier and the best plan", about, _charts(problem, rows, scaled)),
    )


def _row(name: str, standing: Standing, gain: float | None = None) -> Row:
    figures = standing.base
    limit = figures.problem.limits[0]
    return {
        "plan": name,
        "kind": name if name in _DESCRIPTIONS else "frontier",
        "risk": figures.level(limit),
        "risk_se": standard_error(figures.level(limit), figures.trials),
        "binding_lake": figures.binding_lake(limit).name,
        **{key: figures.yields[each] for (key, _, _), each in zip(_YIELD_COLUMNS, YIELDS, strict=True)},
        "aim_se": figures.yield_errors[figures.problem.aim],
        "gain": gain,
        "meets_limits": words.status(standing),
        **{f"week_{week}": rate for week, rate in zip(figures.problem.weeks, figures.plan, strict=True)},
        "description": _DESCRIPTIONS.get(name, f"the most for limit {limit.number} alone"),
    }


def best_plan_table(answer: SearchAnswer) -> ResultTable:
    rows = []
    for own, base, scaled in zip(*map(_measures, (answer.shown, answer.base_plan, answer.yardstick)), strict=True):
        row = own | {BASE: base["value"], YARDSTICK: scaled["value"]}
        if not own.get("is_relative"):
            row["yardstick_binding_lake"] = scaled.get("binding_lake")
        if answer.best:
            row |= {BEST: own["value"], "difference": own["value"] - scaled["value"]}
        rows.append(row)
    columns = from_rows(
        rows,
        *(("measure", "Measure", TEXT), (BEST, "Best plan", ANY_SIZE), (BASE, "Base plan", ANY_SIZE)),
        *(("limit", "Limit", ANY_SIZE), ("binding_lake", "Lake that binds", TEXT), (YARDSTICK, "Yardstick", ANY_SIZE)),
        ("difference", "Best plan less yardstick", _DIFFERENCE),
        ("yardstick_binding_lake", "Lake that binds the yardstick", TEXT),
    )
    subject = "what it gives, beside the base plan and the yardstick"
    return ResultTable("Best Plan", subject, words.headline(answer), columns, key_figures=(BEST,))


def _measures(standing: Standing) -> Iterator[Row]:
    base = standing.base
    for week, rate, highest in zip(base.problem.weeks, base.plan, base.problem.highest, strict=True):
        yield {"measure": f"Rate, week {week}", "value": rate, "limit": highest}
    for (_, label, _), each in zip(_YIELD_COLUMNS, YIELDS, strict=True):
        if each is not FSC_CATCH:
            yield {"measure": label, "value": base.yields[each]}
    for figures in standing.by_scenario:
        yield from _limited_measures(figures)


def _limited_measures(figures: Figures) -> Iterator[Row]:
    where = words.in_scenario(figures)
    yield {"measure": f"FSC catch{where}", "value": figures.yields[FSC_CATCH], "limit": figures.problem.fsc_floor}
    for limit in figures.problem.limits:
        yield {
            "measure": limit.name + where,
            "value": figures.level(limit),
            "limit": limit.highest,
            "binding_lake": figures.binding_lake(limit).name,
            "is_relative": limit.is_relative,
        }


def _charts(problem: SearchProblem, rows: Sequence[Row], scaled: Sequence[Row]) -> list[Chart]:
    key, label, number_format = aim_column(problem)
    names = {BEST: "Best plan", BASE: "Base plan", YARDSTICK: "Yardstick"}
    named = {kind: [row for row in (*rows, *scaled) if row["kind"] == kind] for kind in names}
    sets: Any = [
        (name, [row["risk"] for row in ordered], [row[key] for row in ordered], mark)
        for name, chosen, mark in (
            (
                f"Frontier, limit {problem.limits[0].number} alone",
                [row for row in rows if row["kind"] == "frontier"],
                "joined",
            ),
            ("Base plan, scaled", scaled, "dash"),
            ("Best plan" if named[BEST] else "Best plan (none)", named[BEST], "points"),
            (names[BASE], named[BASE], "points"),
            (names[YARDSTICK], named[YARDSTICK], "points"),
        )
        for ordered in [sorted(chosen, key=lambda row: (row["risk"], row[key])) or [{"risk": None, key: None}]]
    ]
    weekly = [
        {"week": week, **{kind: found[0][f"week_{week}"] for kind, found in named.items() if found}}
        for week in problem.weeks
    ]
    axes = problem.limits[0].name, label
    return [
        plots.scatter(f"{label} against risk", axes, sets, y_format=number_format, x_format="0.00", x_range=(0, None)),
        plots.by_name("Weekly Area 3/4/5 rates", ("Stat week", "Harvest rate"), weekly, "week", names, y_format="0.0"),
    ]
