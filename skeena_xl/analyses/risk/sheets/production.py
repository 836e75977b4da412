"""The Production sheet: the report's Table 6 and Appendix Table 7."""

import numpy as np

from skeena_xl.analyses.risk.checks.building import build_model
from skeena_xl.analyses.risk.tables.lakes import LAKES
from skeena_xl.engine.analysis import Scenario
from skeena_xl.model import ricker
from skeena_xl.model.arrays import Array
from skeena_xl.model.curves import RICKER
from skeena_xl.model.reference import reference_points
from skeena_xl.results.tables import COUNT, SHARE, TEXT, TWO_PLACES, Column, ResultTable

_KG_PER_TONNE = 1000
_FEMALE_SHARE = 0.5  # Table 6 is per female


def production_table(scenario: Scenario) -> ResultTable:
    """Returns the Production sheet, for every lake that has a curve, simulated or not."""
    model = build_model(scenario, every_lake=True)
    points = reference_points(model)
    rows = [scenario[LAKES].row(lake.name) for lake in model.lakes]

    def given(column: str) -> Array:
        return np.array([row[column] for row in rows], dtype=float)

    area = given("area")
    observed = given("observed_smolts")
    females = points.smax * _FEMALE_SHARE
    rmax = np.array([lake.rmax.value for lake in model.lakes])  # none for a lake with a fitted curve
    has_reports_curve = [lake.life.curve == RICKER and lake.life.ln_alpha is None for lake in model.lakes]
    on_ricker = np.where(has_reports_curve, 1, np.nan)  # as a factor, it blanks the figures of any other curve

    def capacity(version: str, rmax: Array) -> list[Column]:
        kilograms = rmax * _KG_PER_TONNE
        return [
            Column(f"rmax_{version}_t", f"Rmax, {version} (t)", TWO_PLACES, rmax),
            Column(f"rmax_{version}_kg_ha", f"Rmax, {version} (kg/ha)", TWO_PLACES, kilograms / area),
            Column(f"ricker_a_{version}", f"Ricker a, {version} (kg/female)", TWO_PLACES,
                   on_ricker * ricker.alpha_from_peak(females, kilograms)),
            Column(f"pct_of_{version}", f"Percent of {version} capacity", COUNT, 100 * observed / rmax),
        ]  # fmt: skip

    columns = [
        Column("lake", "Lake", TEXT, [row.name for row in rows]),
        Column("simulated", "Simulated", TEXT, [row["include"] for row in rows]),
        Column("area_ha", "Area (ha)", COUNT, area),
        Column("smax", "Smax", COUNT, points.smax),
        Column("observed_smolt_t", "Observed smolt biomass (t)", TWO_PLACES, observed),
        *capacity("unadjusted", given("rmax_unadjusted")),
        *capacity("adjusted", rmax),
        Column("ricker_b", "Ricker b (ha/female)", SHARE, on_ricker * area / females),
        Column("estimated_spawners", "Spawners that give the observed smolts", COUNT,
               points.smax * ricker.share_of_smax(on_ricker * observed / rmax)),
        Column("smolt_weight_g", "Smolt weight at Smax (g)", TWO_PLACES, points.smolt_weight),
        Column("ln_alpha", "Adult ln(alpha)", SHARE, points.ln_alpha),
        Column("prp", "PRP", COUNT, points.prp),
        Column("smsy", "Smsy", COUNT, points.smsy),
        Column("rmsy", "Rmsy", COUNT, points.rmsy),
        Column("umsy", "Umsy", SHARE, points.umsy),
        Column("smsy_exact", "Exact Smsy", COUNT, points.exact_smsy),
        Column("sgen", "Sgen", COUNT, points.sgen),
    ]  # fmt: skip
    about = (
        "As the report's Table 6 and Appendix Table 7, for every lake that has a curve. "
        "Percent of capacity is observed smolt biomass over Rmax."
    )
    return ResultTable("Production", "capacity and reference points", about, columns, key_figures=("prp", "smsy"))
