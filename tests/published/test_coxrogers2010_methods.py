import numpy as np
import pytest

from skeena_xl.assessment.capacity import pr_capacity
from tests.helpers import example, published, results_of


def test_table_5():
    printed = published("coxrogers2010", "table5_pr_capacity").set_index("lake")
    ours = example("capacity").capacity.set_index("lake")
    plain = ours.drop(["Morice", "Kitwanga", "Bear"])
    np.testing.assert_allclose(plain.rmax_smolts, printed.rmax_smolts[plain.index], rtol=0.01)
    np.testing.assert_allclose(plain.rmax_t, printed.rmax_t[plain.index], rtol=0.01, atol=0.005)
    columns = ["smax", "rmax_t", "rmax_smolts"]
    np.testing.assert_allclose(
        ours.loc["Bear", columns].tolist(), printed.loc["Bear_spawning_limit"][columns], rtol=0.001
    )
    assert ours.smax_rearing["Morice"] == pytest.approx(printed.smax["Morice"], rel=0.002)
    assert ours.rmax_smolts["Morice"] == pytest.approx(printed.rmax_smolts["Morice_spawning_limit"], rel=0.001)


def test_table_5_kitwanga_needs_heavier_smolts_than_the_text_gives():
    assert example("capacity").capacity.set_index("lake").smax["Kitwanga"] == pytest.approx(20_000, rel=0.01)
    assert pr_capacity(9.59 / 0.0455, smolt_weight=9.78).smax == pytest.approx(18_117, rel=0.002)


def test_calibrated_lakes_pasted_into_the_model_stay_flat():
    row = example("capacity").calibrated_lakes.set_index("lake").loc["Swan"]
    only_alaska = {"harvest_rates.*": 0, "fisheries.In-river FSC": 0, "fisheries.Alaska": 0.5}
    pasted = {"lakes.Swan.rmax": row.rmax_t, "lakes.Swan.starting_recruits": row.starting_recruits}
    path = results_of(deterministic="yes", years=100, **only_alaska, **pasted).trajectories.query("lake == 'Swan'")
    np.testing.assert_allclose(path.spawners_p50, 2800, rtol=1e-9)


def test_calibration_comes_near_table_6():
    printed = published("coxrogers2010", "table6_ricker").set_index("lake").rmax_adjusted_t
    ours = example("capacity").calibrated_lakes.set_index("lake").rmax_t
    assert np.exp(np.abs(np.log(ours / printed[ours.index])).median()) < 1.15


@pytest.mark.parametrize(("years", "tolerance"), [(range(1970, 2000), 0.001), (range(2000, 2003), 0.005)])
def test_appendix_6(years, tolerance):
    printed = published("coxrogers2010", "appendix6_exploitation").set_index("year").loc[list(years)]
    ours = example("reconstruction").past_exploitation.set_index(["group", "year"])
    for week in (64, 71, 72, 73, 74, 75, 81):
        group = ours.loc[f"Peak {week}"].loc[list(years)]
        np.testing.assert_allclose(group.marine, printed[f"marine_peak_{week}"], atol=tolerance, rtol=0)
        np.testing.assert_allclose(group.total, printed[f"with_fsc_peak_{week}"], atol=tolerance, rtol=0)


def test_appendices_1_to_3():
    ours = example("reconstruction").stock_timing.set_index(["stock", "year"])
    motase = ours.loc["Motase", 2000]
    assert (motase.week_73, motase.week_74, motase.week_75) == pytest.approx((0.25, 0.499, 0.25))
    assert motase.peak_week == pytest.approx(74, abs=0.01) and motase.sd_weeks == pytest.approx(0.72, abs=0.01)
    np.testing.assert_allclose(ours.filter(regex=r"week_\d").sum(axis=1), 1)
