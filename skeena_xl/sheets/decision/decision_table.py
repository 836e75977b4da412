"""The Decision Table: one row a scenario."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from skeena_xl.decision.comparison import Plan
from skeena_xl.model import risk
from skeena_xl.model.inputs import FISHERIES
from skeena_xl.sheets.declaration import snake_case
from skeena_xl.sheets.results import COUNT, DOLLARS, PERCENT, TEXT, ResultTable, from_rows

_AT_RISK = 0.05
_LAKES = "0.0"
_BENCHMARKS = ("PRP", "Smsy")

# fmt: off
_LAYOUT = (
    ("scenario", "Scenario", TEXT), ("catch", "Mean yearly catch", COUNT), ("catch_cv", "Its year-to-year CV", PERCENT),
    ("value", "Value to year 25", DOLLARS), ("lakes_above_100", "Lakes above the lowest zone", _LAKES),
    ("lakes_above_prp", "Lakes above PRP", _LAKES), ("lakes_above_smsy", "Lakes above Smsy", _LAKES),
    ("lakes_below_prp", "Lakes below PRP", _LAKES),
    ("lakes_quasi_extinct", "Lakes quasi-extinct by the last year", _LAKES),
    ("lakes_at_risk", f"Lakes with over {_AT_RISK:.0%} risk of that", COUNT),
    ("lakes_listed", "Lakes VU, EN or CR", COUNT),
    *(entry for name in _BENCHMARKS for entry in (
        (f"years_to_{name.lower()}", f"Median years to rebuild to {name}", COUNT),
        (f"p_rebuilt_to_{name.lower()}", f"Rebuilt to {name} by the last year", PERCENT),
    )),
)
# fmt: on


def decision_table(plans: Mapping[str, Plan]) -> ResultTable:
    base = next(iter(plans.values()))
    first = np.median(base.first_spawners, axis=1)
    depleted = [
        {lake.stream for lake, low in zip(base.model.lakes, first < benchmark, strict=True) if low}
        for benchmark in (base.points.prp, base.points.smsy)
    ]
    rows = [
        {"scenario": name, **_catches(plan), **_status(plan), **_rebuilding(plan, depleted)}
        for name, plan in plans.items()
    ]
    open_somewhere = [name for name in FISHERIES if any(name in plan.model.fisheries for plan in plans.values())]
    by_fishery = [
        (f"{key}_{snake_case(name)}", f"{label}, {name}", form)
        for key, label, form in (("catch", "Catch", COUNT), ("catch_cv", "CV", PERCENT), ("value", "Value", DOLLARS))
        for name in open_somewhere
    ]
    about = (
        "Catch is over years 0-15. Lakes are mean numbers, at year 15 unless it says otherwise. Rebuilding is of the "
        "lakes that start below the benchmark in the base; blank years mean that most never get there."
    )
    figures = "catch", "value", "lakes_above_prp", "lakes_quasi_extinct"
    return ResultTable(
        "Decision Table", "the plans side by side", about, from_rows(rows, *_LAYOUT, *by_fishery), key_figures=figures
    )


def _catches(plan: Plan) -> dict[str, Any]:
    catch, value = plan.outcomes.catch.mean(axis=1), plan.outcomes.value[1].mean(axis=1)
    variation = [np.nanmean(each) if np.isfinite(each).any() else None for each in plan.catch_variation]
    row: dict[str, Any] = {f"{key}_{snake_case(name)}": 0.0 for key in ("catch", "value") for name in FISHERIES}
    suffixes = [*(f"_{snake_case(name)}" for name in plan.model.fisheries), ""]
    for key, values in (("catch", [*catch, catch.sum()]), ("value", [*value, value.sum()]), ("catch_cv", variation)):
        row |= {key + suffix: each for suffix, each in zip(suffixes, values, strict=True)}
    return row


def _status(plan: Plan) -> dict[str, Any]:
    outcomes = plan.outcomes
    above = [(outcomes.zone >= zone).sum(axis=0).mean() for zone in (1, 2, 3)]
    return {
        **dict(zip(("lakes_above_100", "lakes_above_prp", "lakes_above_smsy"), above, strict=True)),
        "lakes_below_prp": len(plan.model.lakes) - above[1],
        "lakes_quasi_extinct": outcomes.quasi_extinct.sum(axis=0).mean(),
        "lakes_at_risk": (outcomes.quasi_extinct.mean(axis=1) > _AT_RISK).sum(),
        "lakes_listed": risk.declined(np.median(outcomes.change, axis=1), 0.3).sum(),
    }


def _rebuilding(plan: Plan, depleted: list[set[str]]) -> dict[str, Any]:
    row = {}
    for name, years, streams in zip(_BENCHMARKS, plan.recovery, depleted, strict=True):
        chosen = years[[lake.stream in streams for lake in plan.model.lakes]]
        if chosen.size:
            median = float(np.quantile(chosen, 0.5, method="lower"))
            row[f"years_to_{name.lower()}"] = median if np.isfinite(median) else None
            row[f"p_rebuilt_to_{name.lower()}"] = float(np.isfinite(chosen).mean())
    return row
