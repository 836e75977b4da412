"""Who gains and who loses by the best plan: Plan by Lake and Plan by Fishery."""

from collections.abc import Iterator, Sequence
from typing import Any

from skeena_xl.analyses.search.sheets import words
from skeena_xl.analyses.search.sheets.plans import GAIN
from skeena_xl.decision.search.stakes import EARLY_RISKS, LAKE_MEASURES, LAST_RISKS, Stakes
from skeena_xl.model import measures
from skeena_xl.model.inputs import Model
from skeena_xl.model.measure_kinds import Measure, Risk
from skeena_xl.results import palette
from skeena_xl.results.tables import COUNT, DOLLARS, SHARE, TEXT, ResultTable, from_rows

NO_PLAN = "No plan meets the limits."
_VERDICTS = {"year_15": ("Risk by year 15", EARLY_RISKS), "last_year": ("Risk by the last year", LAST_RISKS)}
_FILLS = {"higher": palette.CATEGORY_FILLS["EN"], "mixed": palette.CATEGORY_FILLS["VU"], "lower": palette.PALE_BLUE}


def lake_table(stakes: Stakes | None, model: Model) -> ResultTable:
    layout = [("lake", "Lake", TEXT), *((key, label, TEXT) for key, (label, _) in _VERDICTS.items())]
    for each in LAKE_MEASURES:
        label, form = each.header_for(model), SHARE if isinstance(each, Risk) else COUNT
        layout += [(each.key, f"{label}: best plan", form), (f"{each.key}_yardstick", f"{label}: yardstick", form)]
    rows = list(_lakes(stakes)) if stakes else []
    fills = {
        (index, key): _FILLS[row[key]] for index, row in enumerate(rows) for key in _VERDICTS if row[key] in _FILLS
    }
    about = words.cost(stakes) if stakes else NO_PLAN
    subject = "the best plan against the yardstick"
    return ResultTable("Plan by Lake", subject, about, from_rows(rows, *layout), fills=fills)


def _lakes(stakes: Stakes) -> Iterator[dict[str, Any]]:
    figures = {each.key: each.figure(stakes.plan) for each in LAKE_MEASURES}
    figures |= {f"{each.key}_yardstick": each.figure(stakes.yardstick) for each in LAKE_MEASURES}
    for index, lake in enumerate(stakes.plan.model.lakes):
        verdicts = {key: _verdict(stakes, risks, index) for key, (_, risks) in _VERDICTS.items()}
        yield {"lake": lake.name, **verdicts, **{key: values[index] for key, values in figures.items()}}


def _verdict(stakes: Stakes, risks: Sequence[Measure], lake: int) -> str:
    directions = {stakes.direction(risk, lake) for risk in risks}
    if 1 in directions:
        return "mixed" if -1 in directions else "higher"
    return "lower" if -1 in directions else "much the same"


def fishery_table(stakes: Stakes | None) -> ResultTable:
    columns = from_rows(
        list(_fisheries(stakes)) if stakes else [],
        ("fishery", "Fishery", TEXT),
        ("catch", "Mean yearly catch: best plan", COUNT),
        ("catch_yardstick", "Mean yearly catch: yardstick", COUNT),
        *(("difference", "Difference", COUNT), ("se", "SE of the difference", COUNT), ("change", "Change", GAIN)),
        ("value", "Value to year 25: best plan", DOLLARS),
        ("value_yardstick", "Value to year 25: yardstick", DOLLARS),
    )
    about = "Catches are means over years 0-15. A fish taken at sea is lost to the river." if stakes else NO_PLAN
    return ResultTable("Plan by Fishery", "the best plan against the yardstick", about, columns)


def _fisheries(stakes: Stakes) -> Iterator[dict[str, Any]]:
    named = {name: (measures.CATCH_OF[name], measures.VALUE_OF[name]) for name in stakes.plan.model.fisheries}
    for name, (catch, value) in (named | {"All fisheries": (measures.CATCH, measures.VALUE)}).items():
        own, other = catch.figure(stakes.plan), catch.figure(stakes.yardstick)
        yield {
            "fishery": name,
            "catch": own,
            "catch_yardstick": other,
            "difference": own - other,
            "se": stakes.error(catch),
            "change": own / other - 1 if other else None,
            "value": value.figure(stakes.plan),
            "value_yardstick": value.figure(stakes.yardstick),
        }
