"""Escapement by timing group, surplus, fry and survival (Wood's Tables 1-3)."""

from typing import Any

from skeena_xl.analyses.common.cautions import CAUTION, cautioned
from skeena_xl.analyses.common.methods import answers, each_row, number
from skeena_xl.analyses.reconstruction.tables import FENCE_COUNTS, METHOD_SETTINGS
from skeena_xl.assessment import NoAnswer, fence
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Record, Records
from skeena_xl.results import plots
from skeena_xl.results.rows import Sheets
from skeena_xl.results.tables import COUNT, SHARE, TWO_PLACES, YEAR, ChartSheet, ResultTable, from_rows

_MILLION = 1e6
WILD = ("early", "mid", "late")
_GROUPS = {"early": "Early", "mid": "Mid, wild", "late": "Late", "enhanced": "Enhanced", "surplus": "Surplus"}
_LAYOUT = (
    ("year", "Year", YEAR), ("escapement", "Escapement", COUNT),
    *((key, label, COUNT) for key, label in _GROUPS.items()),
    ("main_basin_fry_millions", "Main-basin fry (millions)", TWO_PLACES),
    ("fry_millions", "All fry (millions)", TWO_PLACES),
    ("fry_to_smolt_survival", "Main-basin fry-to-smolt survival", SHARE),
    ("marine_survival", "Smolt-to-adult survival", SHARE), CAUTION,
)  # fmt: skip


def _rules(settings: Records) -> fence.Rules:
    named = {key: settings[key] for key in vars(fence.USUAL_RULES) if key != "room_below_weirs"}
    return fence.Rules(room_below_weirs=(settings["room_below_weir_1"], settings["room_below_weir_2"]), **named)


def fence_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    rules = _rules(scenario[METHOD_SETTINGS])

    def one_year(row: Record) -> dict[str, Any]:
        if any(row[column] is None for column in ("fence", "harvest", "enhanced", *WILD)):
            raise NoAnswer("its fence count, harvest, or a group's count is missing")
        year, escapement = row["year"], row["fence"] - row["harvest"]
        below = row["below_weir_1"] or 0, row["below_weir_2"] or 0
        spawners = fence.share_escapement(
            year, escapement, [row[group] for group in WILD], row["enhanced"], below, rules
        )
        main, whole = fence.fry(year, spawners, _MILLION * number(row["enhanced_fry"]), rules)
        survivals = (
            number(row["main_smolts"]) / number(main or None),
            number(row["returns"]) / number(row["smolts"] or None),
        )
        doubts = ["A survival is above 1, so a count is wrong."] if any(each > 1 for each in survivals) else []
        caution = cautioned(findings, row.cell("main_smolts"), f"Brood {year}", doubts)
        values = year, escapement, *spawners, main / _MILLION, whole / _MILLION, *survivals, caution
        return dict(zip((key for key, _, _ in _LAYOUT), values, strict=True))

    rows = answers(each_row(scenario[FENCE_COUNTS]), one_year, findings, quietly=True)

    def lines(labels: dict[str, str]) -> Any:
        return [(label, plots.column_by_year(rows, key), "line") for key, label in labels.items()]

    charts = [
        plots.by_year("Escapement by timing group", "Fish", lines(_GROUPS)),
        plots.by_year(
            "Fry by brood year",
            "Fry (millions)",
            lines({"main_basin_fry_millions": "Main basin", "fry_millions": "Whole lake"}),
        ),
        plots.by_year(
            "Smolt-to-adult survival by brood year", "Survival", lines({"marine_survival": "Survival"}), y_format="0%"
        ),
    ]
    subject, about = (
        "timing groups, fry and survival",
        "As Tables 1-3 of Wood et al. A result is blank where its counts are.",
    )
    return [
        ResultTable(
            "Escapement and Fry", subject, about, from_rows(rows, *_LAYOUT), key_figures=("surplus", "fry_millions")
        ),
        ChartSheet("Fence Charts", subject, "From Escapement and Fry.", charts),
    ]
