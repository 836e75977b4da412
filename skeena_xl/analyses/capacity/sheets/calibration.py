"""The sheets that calibrate Rmax to past exploitation."""

from collections.abc import Mapping

from skeena_xl.analyses.capacity.checks import past_spawners, weight_rule
from skeena_xl.analyses.capacity.tables import CALIBRATION_SETTINGS, PAST_LEVELS
from skeena_xl.analyses.common.cautions import CAUTION, cautioned
from skeena_xl.analyses.common.methods import answers, each_row
from skeena_xl.assessment.calibration import calibrated_rmax, run_needed
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Record
from skeena_xl.problems import Caution
from skeena_xl.results import plots
from skeena_xl.results.rows import Row, Sheets
from skeena_xl.results.tables import COUNT, PERCENT, SHARE, TEXT, ChartSheet, ResultTable, from_rows

_LAYOUT = (
    ("lake", "Lake", TEXT), ("include", "Include", TEXT), ("area_ha", "Area (ha)", COUNT), ("smax", "Smax", COUNT),
    ("rmax_t", "Rmax (t)", SHARE), ("starting_recruits", "Starting recruits", COUNT),
    ("spawners", "Spawners held flat", COUNT), ("share_of_unadjusted", "Share of unadjusted Rmax", PERCENT),
    CAUTION,
)  # fmt: skip

# The template's settings, which the worksheet function uses.
SHIPPED = {entry.name: entry.shipped["value"] for entry in CALIBRATION_SETTINGS.entries}


def calibration_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    """Returns Calibrated Lakes and its chart."""
    settings = {row.name: row["value"] for row in scenario[CALIBRATION_SETTINGS]}
    rows = answers(each_row(scenario[PAST_LEVELS]), lambda lake: _lake_row(lake, settings, findings), findings)
    about = "The first six columns are those of Lakes: paste them as values, each beside its own lake."
    chart = plots.by_name("Calibrated Rmax as a share of the PR model's", ("Lake", "Share of unadjusted Rmax"),
                          rows, "lake", {"share_of_unadjusted": "Share"}, y_format=PERCENT)  # fmt: skip
    subject = "the Rmax that keeps escapement flat"
    return [
        ResultTable("Calibrated Lakes", subject, about, from_rows(rows, *_LAYOUT), key_figures=("rmax_t",)),
        ChartSheet("Calibration Chart", subject, "From Calibrated Lakes.", [chart]),
    ]


def _lake_row(lake: Record, settings: Mapping[str, float], findings: Findings) -> Row:
    survival = settings["smolt_survival"]
    weight = weight_rule(settings)
    spawners = past_spawners(lake, survival, weight, findings)
    rmax = calibrated_rmax(lake["smax"], lake["area"], spawners, lake["exploitation"], survival, weight)
    share = rmax / lake["rmax_unadjusted"] if lake["rmax_unadjusted"] else None
    cautions = []
    if share and share > 1:
        cautions.append(Caution(f"It needs {share:.0%} of its PR capacity to stay flat.", "above-pr-capacity"))
    return {
        "lake": lake.name,
        "include": True,
        "area_ha": lake["area"],
        "smax": lake["smax"],
        "rmax_t": rmax,
        "starting_recruits": run_needed(spawners, lake["exploitation"]),
        "spawners": spawners,
        "share_of_unadjusted": share,
        "caution": cautioned(findings, lake.cell("exploitation"), lake.name, cautions),
    }
