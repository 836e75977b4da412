"""The PR model's sheets."""

import datetime

from skeena_xl.analyses.capacity.checks import check_pr_lake, check_samples, visits_to
from skeena_xl.analyses.capacity.tables import PR_LAKES, PR_SAMPLES
from skeena_xl.analyses.common.methods import answers, each_row
from skeena_xl.assessment import capacity
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Record
from skeena_xl.results import plots
from skeena_xl.results.rows import Row, Sheets
from skeena_xl.results.tables import COUNT, SHARE, TEXT, TWO_PLACES, ChartSheet, ResultTable, from_rows

_KG_PER_TONNE = 1000
_LAYOUT = (
    ("lake", "Lake", TEXT), ("pr_from", "PR from", TEXT), ("pr_total_t", "Seasonal PR (t C)", TWO_PLACES),
    ("smolt_weight_g", "Mean smolt weight (g)", TWO_PLACES), ("smax_unadjusted", "Smax, unadjusted", COUNT),
    ("rmax_unadjusted_t", "Rmax, unadjusted (t)", SHARE), ("smax_rearing", "Smax, before any spawning limit", COUNT),
    ("smax", "Smax", COUNT), ("rmax_t", "Rmax (t)", SHARE), ("rmax_smolts", "Rmax (smolts)", COUNT),
    ("rmax_kg_ha", "Rmax (kg/ha)", TWO_PLACES),
)  # fmt: skip


def pr_model_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    """Returns Capacity and its charts."""
    lakes = scenario[PR_LAKES]
    samples = scenario[PR_SAMPLES]
    check_samples(samples, lakes, findings)
    rows = answers(each_row(lakes), lambda lake: _lake_row(lake, visits_to(lake, samples)), findings)
    about = "As Table 5 of the 2010 report. Adjusted for competitors, smolt size and age, and then spawning room."
    charts = [
        plots.by_name("Rearing capacity per hectare", ("Lake", "Rmax (kg/ha)"), rows, "lake", {"rmax_kg_ha": "Rmax"}),
        plots.by_name("Spawners for the most smolts", ("Lake", "Smax (log scale)"), rows, "lake",
                      {"smax_unadjusted": "Unadjusted", "smax": "Adjusted"}, log_y=True),
    ]  # fmt: skip
    return [
        ResultTable("Capacity", "by the PR model", about, from_rows(rows, *_LAYOUT), key_figures=("smax", "rmax_t")),
        ChartSheet("Capacity Charts", "by the PR model", "From Capacity.", charts),
    ]


def _lake_row(lake: Record, visits: dict[datetime.date, float]) -> Row:
    check_pr_lake(lake, visits)
    pr_total = lake["pr_total"] or capacity.seasonal_pr(capacity.mean_daily_pr(visits), lake["area"])
    weight = capacity.mean_smolt_weight(lake["age_1_weight"], lake["age_2_share"], lake["age_2_weight"] or 0)
    unadjusted = capacity.pr_capacity(pr_total)
    rearing = capacity.pr_capacity(pr_total, lake["competitors"], weight)
    adjusted = capacity.pr_capacity(pr_total, lake["competitors"], weight, lake["spawning_limit"])
    return {
        "lake": lake.name,
        "pr_from": f"visits: {len(visits)}" if visits else "given",
        "pr_total_t": pr_total,
        "smolt_weight_g": weight,
        "smax_unadjusted": unadjusted.smax,
        "rmax_unadjusted_t": unadjusted.rmax,
        "smax_rearing": rearing.smax,
        "smax": adjusted.smax,
        "rmax_t": adjusted.rmax,
        "rmax_smolts": adjusted.smolts,
        "rmax_kg_ha": _KG_PER_TONNE * adjusted.rmax / lake["area"],
    }
