"""Agreement with Cox-Rogers et al. (2010). docs/agreement.md gives the measured figures."""

import numpy as np
import pytest

from skeena_xl import simulate
from skeena_xl.analyses.risk.checks.building import build_model
from tests.helpers import published


def table(name, needs):
    return published("coxrogers2010", name).dropna(subset=needs).set_index("lake")


def appendix_8_scores(summary):
    printed = table("appendix8_simulation", "median_exploitation")
    ours = summary.set_index("lake").loc[printed.index]
    probabilities = [column for column in printed if column.startswith("p_")]
    assert len(printed) == 24 and len(probabilities) == 9
    factors = np.abs(np.log(ours.median_escapement_y15 / printed.median_escapement_y15))
    return {
        "exploitation": (ours.median_exploitation - printed.median_exploitation).abs().mean(),
        "probabilities": (ours[probabilities] - printed[probabilities]).abs().to_numpy().mean(),
        "rank": ours.p_decline_30.corr(printed.p_decline_30, method="spearman"),
        "escapement": np.exp(factors.median()),
    }


@pytest.mark.parametrize("seed", [2010, 1, 2])
def test_appendix_8(scenario, seed):
    scores = appendix_8_scores(simulate(scenario.with_overrides({"seed": seed})).summary)
    assert scores["exploitation"] <= 0.015
    assert scores["probabilities"] <= 0.075
    assert scores["rank"] >= 0.8
    assert scores["escapement"] <= 1.35


def test_appendix_8_by_the_other_reading(scenario):
    reading = {"smolt_weight_at": "Smax", "curve_is": "mean", "smolt_survival.distribution": "none"}
    assert appendix_8_scores(simulate(scenario.with_overrides(reading)).summary)["probabilities"] <= 0.075


def test_summary_has_every_column_of_appendix_8(full_results):
    assert set(published("coxrogers2010", "appendix8_simulation")) <= set(full_results.summary)


def test_appendix_7_smsy(full_results):
    printed = table("appendix7_production", "smsy")
    error = (full_results.production.set_index("lake").smsy[printed.index] / printed.smsy - 1).abs()
    assert len(error) == 27
    assert set(error[error > 0.035].index) == {"Club", "Morrison"}


def test_appendix_7_percent_of_capacity_within_rounding(full_results):
    printed = table("appendix7_production", "observed_smolt_t")
    ours = full_results.production.set_index("lake").loc[printed.index]
    for word in ("adjusted", "unadjusted"):
        slack = 0.5 + 100 * 0.01 / printed[f"rmax_{word}_t"]  # both masses are rounded to 0.01 t
        assert ((ours[f"pct_of_{word}"] - printed[f"pct_of_{word}"]).abs() <= slack).all()


def test_table_6_within_rounding(full_results):
    printed = table("table6_ricker", "smax")
    ours = full_results.production.set_index("lake").loc[printed.index]
    assert ((ours.ricker_b - printed.ricker_b).abs() <= 0.005 + 1e-9).all()
    for word in ("adjusted", "unadjusted"):
        from_rmax = 0.005 / printed[f"rmax_{word}_t"]
        for column, relative in (
            (f"ricker_a_{word}", from_rmax),
            (f"rmax_{word}_kg_ha", from_rmax + 0.5 / printed.area_ha),
        ):
            assert ((ours[column] - printed[column]).abs() <= 0.005 + relative * printed[column]).all()


def test_the_template_holds_the_printed_inputs(scenario):
    model = build_model(scenario)
    curves, start = table("table6_ricker", "smax"), table("appendix8_simulation", "starting_recruits")
    assert {lake.name for lake in model.lakes} == set(start.index)
    for lake in model.lakes:
        row = curves.loc[lake.name]
        assert (lake.area, lake.smax.value, lake.rmax.value) == (row.area_ha, row.smax, row.rmax_adjusted_t)
        assert lake.starting_recruits == start.starting_recruits[lake.name]
    rates = published("coxrogers2010", "appendix5_weekly_harvest_rates").set_index("year").loc[2000:2002]
    assert {f"week_{week}": rate.value for week, rate in model.fishing.weekly} == pytest.approx(dict(rates.mean()))
