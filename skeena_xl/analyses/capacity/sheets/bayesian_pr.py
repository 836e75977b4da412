"""The sheets of Bodtker's Bayesian PR method."""

from typing import Any

from skeena_xl.analyses.capacity.tables import BAYESIAN_LAKES, BAYESIAN_SETTINGS, CALIBRATION_LAKES, OWN, RECOVERED
from skeena_xl.analyses.common.methods import number
from skeena_xl.analyses.common.posterior_columns import percentile_layout, percentile_row
from skeena_xl.assessment import NoAnswer, bayesian_pr
from skeena_xl.assessment.bayesian_pr import Calibration, Line, Lognormal, mean_of_years
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.records import Record, Records
from skeena_xl.results import plots
from skeena_xl.results.rows import Sheets
from skeena_xl.results.tables import (
    COUNT,
    FOUR_PLACES,
    SIGNED_PERCENT,
    TEXT,
    TWO_PLACES,
    ChartSheet,
    ResultTable,
    from_rows,
)

_CASES = (("base", 0, 0), ("PR + 2 SE", 2, 0), ("PR - 2 SE", -2, 0), ("weight + 2 SE", 0, 2), ("weight - 2 SE", 0, -2))
_LAYOUT = (
    ("lake", "Lake", TEXT), ("case", "Case", TEXT), ("pr_total_t", "Seasonal PR (t C)", COUNT),
    ("smolt_weight_g", "Smolt weight (g)", TWO_PLACES), *percentile_layout(COUNT),
    ("log_sd", "SD of ln Smax", FOUR_PLACES), ("median_change", "Change in median", SIGNED_PERCENT),
    ("calibration", "Calibration", TEXT),
)  # fmt: skip
_LINE_LAYOUT = (
    ("step", "Line used", TEXT), ("centre", "Centre of x", COUNT),
    *((key, key.replace("_", " ").capitalize(), FOUR_PLACES)
      for key in ("intercept", "slope", "intercept_variance", "covariance", "slope_variance")),
)  # fmt: skip


def bayesian_pr_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    settings, own = scenario[BAYESIAN_SETTINGS], scenario[CALIBRATION_LAKES]
    chosen = settings["pr_calibration"]
    if chosen != OWN and len(own):
        findings.warn(own.corner, f'these lakes are not used, since pr_calibration is "{chosen}", not "{OWN}".')
    calibration = RECOVERED.get(chosen) or Calibration(
        _fitted(own, "pr_total", "biomass", findings), _fitted(own, "smolts", "females", findings)
    )
    label = "fitted to Calibration Lakes" if chosen == OWN else f"{chosen}, not published"
    rows = [
        {**row, "calibration": label}
        for lake in scenario[BAYESIAN_LAKES]
        for row in _cases(lake, settings, calibration)
    ]
    lines = [
        {"step": "1: biomass from PR", **vars(calibration.biomass_from_pr)},
        {"step": "3: females from smolts", **vars(calibration.females_from_smolts)},
    ]
    chart = plots.by_name(
        "Smax by the Bayesian PR method", ("Lake", "Effective females"), [row for row in rows if row["case"] == "base"],
        "lake", {"p10": "10th percentile", "p50": "Median", "p90": "90th percentile"},
    )  # fmt: skip
    subject, about = (
        "Smax in effective females",
        "As Bodtker's Tables 3 and 4: each lake, then each input moved by 2 SE. "
        "The percentiles leave out a lake's own scatter about the lines, so they are too close together.",
    )
    table = ResultTable("Bayesian PR", subject, about, from_rows(rows, *_LAYOUT), 2, key_figures=("p50",),
                        beside=from_rows(lines, *_LINE_LAYOUT))  # fmt: skip
    return [table, ChartSheet("Bayesian PR Chart", subject, f"Calibration: {label}.", [chart])]


def _fitted(lakes: Records, x: str, y: str, findings: Findings) -> Line:
    step = 1 if x == "pr_total" else 3
    for lake in lakes:
        if not (lake[x] and lake[y]):
            findings.note(lake.cell(y), f"{lake.name} has a gap or a zero, so it is left out of step {step}.")
    try:
        return Line.fitted(*([number(lake[column]) for lake in lakes] for column in (x, y)))
    except NoAnswer as reason:
        raise refusal(lakes.corner, f"step {step} cannot be fitted: {reason}. Add lakes.") from None


def _cases(lake: Record, settings: Records, calibration: Calibration) -> list[dict[str, Any]]:
    pr = mean_of_years(lake["pr_total"], lake["pr_years"], settings["pr_log_sd"], lake["variance_factor"])
    weight = mean_of_years(lake["smolt_weight"], lake["weight_years"], settings["weight_log_sd"])
    base = bayesian_pr.smax(pr, weight, calibration).median

    def row(case: str, pr: Lognormal, weight: Lognormal) -> dict[str, Any]:
        smax = bayesian_pr.smax(pr, weight, calibration)
        given = {"lake": lake.name, "case": case, "pr_total_t": pr.median, "smolt_weight_g": weight.median}
        found = {"log_sd": smax.log_sd, "median_change": smax.median / base - 1}
        return {**given, **percentile_row(smax.percentiles()), **found}

    return [row(case, pr.shifted(pr_shift), weight.shifted(weight_shift)) for case, pr_shift, weight_shift in _CASES]
