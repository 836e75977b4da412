"""The sheets that calibrate Rmax to past exploitation."""

from collections.abc import Mapping
from typing import Any

from skeena_xl.analyses.capacity.tables import CALIBRATION_SETTINGS, PAST_LEVELS, WEIGHT
from skeena_xl.analyses.common.cautions import CAUTION, cautioned
from skeena_xl.analyses.common.methods import answers, each_row
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.calibration import calibrated_rmax, spawners_from_smolts
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Record
from skeena_xl.model.inputs import SmoltWeight
from skeena_xl.results import plots
from skeena_xl.results.rows import Sheets
from skeena_xl.results.tables import COUNT, PERCENT, SHARE, TEXT, ChartSheet, ResultTable, from_rows

_LAYOUT = (
    ("lake", "Lake", TEXT), ("include", "Include", TEXT), ("area_ha", "Area (ha)", COUNT), ("smax", "Smax", COUNT),
    ("rmax_t", "Rmax (t)", SHARE), ("starting_recruits", "Starting recruits", COUNT),
    ("spawners", "Spawners held flat", COUNT), ("share_of_unadjusted", "Share of unadjusted Rmax", PERCENT),
    CAUTION,
)  # fmt: skip


def weight_rule(settings: Mapping[str, float]) -> SmoltWeight:
    intercept, slope, lightest, heaviest = (settings[name] for name in WEIGHT)
    return SmoltWeight(intercept, slope, lightest, heaviest, fixed_at_smax=False)


SHIPPED = {entry.name: entry.shipped["value"] for entry in CALIBRATION_SETTINGS.entries}


def calibration_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    settings = {row.name: row["value"] for row in scenario[CALIBRATION_SETTINGS]}

    def one_lake(lake: Record) -> dict[str, Any]:
        conditions = lake["exploitation"], settings["smolt_survival"], weight_rule(settings)
        spawners = lake["spawners"]
        if spawners is None and lake["observed_smolts"]:
            spawners = spawners_from_smolts(lake["observed_smolts"], lake["area"], *conditions)
            findings.note(lake.cell("spawners"), f"{lake.name} has no spawners, so they are found from its smolts.")
        if not spawners:
            raise NoAnswer("it has neither spawners nor a smolt biomass above zero")
        rmax = calibrated_rmax(lake["smax"], lake["area"], spawners, *conditions)
        share = rmax / lake["rmax_unadjusted"] if lake["rmax_unadjusted"] else None
        doubts = [f"It needs {share:.0%} of its PR capacity to stay flat."] if share and share > 1 else []
        values = (
            lake.name,
            True,
            lake["area"],
            lake["smax"],
            rmax,
            spawners / (1 - lake["exploitation"]),
            spawners,
            share,
            cautioned(findings, lake.cell("exploitation"), lake.name, doubts),
        )
        return dict(zip((key for key, _, _ in _LAYOUT), values, strict=True))

    rows = answers(each_row(scenario[PAST_LEVELS]), one_lake, findings)
    about = "The first six columns are those of Lakes: paste them as values, each beside its own lake."
    chart = plots.by_name("Calibrated Rmax as a share of the PR model's", ("Lake", "Share of unadjusted Rmax"),
                          rows, "lake", {"share_of_unadjusted": "Share"}, y_format=PERCENT)  # fmt: skip
    subject = "the Rmax that keeps escapement flat"
    return [
        ResultTable("Calibrated Lakes", subject, about, from_rows(rows, *_LAYOUT), key_figures=("rmax_t",)),
        ChartSheet("Calibration Chart", subject, "From Calibrated Lakes.", [chart]),
    ]
