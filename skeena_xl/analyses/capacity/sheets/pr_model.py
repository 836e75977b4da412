"""The PR model's sheets."""

from typing import Any

from skeena_xl.analyses.capacity.tables import PR_LAKES, PR_SAMPLES
from skeena_xl.analyses.common.methods import answers, each_row
from skeena_xl.assessment import NoAnswer, capacity
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.records import Record
from skeena_xl.problems import suggestion
from skeena_xl.results import plots
from skeena_xl.results.rows import Sheets
from skeena_xl.results.tables import COUNT, SHARE, TEXT, TWO_PLACES, ChartSheet, ResultTable, from_rows
from skeena_xl.workbook.names import fold

_LAYOUT = (
    ("lake", "Lake", TEXT), ("pr_from", "PR from", TEXT), ("pr_total_t", "Seasonal PR (t C)", TWO_PLACES),
    ("smolt_weight_g", "Mean smolt weight (g)", TWO_PLACES), ("smax_unadjusted", "Smax, unadjusted", COUNT),
    ("rmax_unadjusted_t", "Rmax, unadjusted (t)", SHARE), ("smax_rearing", "Smax, before any spawning limit", COUNT),
    ("smax", "Smax", COUNT), ("rmax_t", "Rmax (t)", SHARE), ("rmax_smolts", "Rmax (smolts)", COUNT),
    ("rmax_kg_ha", "Rmax (kg/ha)", TWO_PLACES),
)  # fmt: skip


def pr_model_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    lakes, samples = scenario[PR_LAKES], scenario[PR_SAMPLES]
    for sample in samples:
        if not lakes.find(sample["lake"]):
            hint = suggestion(sample["lake"], [lake.name for lake in lakes])
            raise refusal(sample.cell("lake"), f'"{sample["lake"]}" is not on {PR_LAKES.name}.{hint or " Add it."}')
        if sample["daily_pr"] is None:
            findings.note(sample.cell("daily_pr"), f"{sample.name} has no PR, so the visit is left out.")

    def one_lake(lake: Record) -> dict[str, Any]:
        visits = [each for each in samples if fold(each["lake"]) == fold(lake.name) and each["daily_pr"] is not None]
        return _capacity(lake, {visit["date"]: visit["daily_pr"] for visit in visits})

    rows = answers(each_row(lakes), one_lake, findings)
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


def _capacity(lake: Record, visits: dict[Any, float]) -> dict[str, Any]:
    if lake["pr_total"] and visits:
        raise refusal(lake.cell("pr_total"), f"{lake.name} has both a seasonal PR and samples. Clear one of them.")
    if lake["age_2_share"] and lake["age_2_weight"] is None:
        raise refusal(lake.cell("age_2_weight"), f"{lake.name} has age-2 smolts but no weight for them. Type it.")
    if not lake["pr_total"] and not visits:
        raise NoAnswer(f"it has no seasonal PR, and no visit on {PR_SAMPLES.name}")
    total = lake["pr_total"] or capacity.seasonal_pr(capacity.mean_daily_pr(visits), lake["area"])
    weight = capacity.mean_smolt_weight(lake["age_1_weight"], lake["age_2_share"], lake["age_2_weight"] or 0)
    plain, rearing = capacity.pr_capacity(total), capacity.pr_capacity(total, lake["competitors"], weight)
    final = capacity.pr_capacity(total, lake["competitors"], weight, lake["spawning_limit"])
    source = f"visits: {len(visits)}" if visits else "given"
    values = (
        lake.name,
        source,
        total,
        weight,
        plain.smax,
        plain.rmax,
        rearing.smax,
        *final,
        1000 * final.rmax / lake["area"],
    )
    return dict(zip((key for key, _, _ in _LAYOUT), values, strict=True))
