import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from skeena_xl import InputError, load, shipped, simulate
from skeena_xl.analyses.risk.checks.building import build_model
from skeena_xl.decision.executor import Context
from skeena_xl.decision.hindcast import History, hindcast
from skeena_xl.decision.rebuilding import simulated_prp
from skeena_xl.model.draws import Draws
from skeena_xl.model.outcomes import recovery_years
from skeena_xl.model.projection import project
from skeena_xl.model.reference import reference_points
from tests.helpers import QUICK, QUICK_FLAGS, put, results_of, titles_per_chart, with_sheet
from tests.model.test_additions import FITTED, ONLY_SWAN
from tests.model.test_projection import CLOSED, projected

COMPARE = shipped.template_path("compare")


def test_the_template(command, tmp_path):
    path = shutil.copyfile(COMPARE, tmp_path / "compare.xlsx")
    ended = command("run", path, *QUICK_FLAGS, "--csv", tmp_path)
    assert ended.status == 0 and "Warning" not in ended.err
    comparison, summary = (pd.read_csv(tmp_path / f"{name}.csv") for name in ("comparison", "summary"))
    assert list(comparison) == ["scenario", *summary] and len(comparison) == 7 * 24
    pd.testing.assert_frame_equal(comparison.head(24).drop(columns="scenario"), summary)
    plans = pd.read_csv(tmp_path / "decision_table.csv").set_index("scenario")
    assert plans.catch["No fishing"] == 0 and plans.lakes_above_smsy.idxmax() == "No fishing"
    assert plans.catch_terminal_essr.idxmax() == "Terminal fishing"
    assert set(titles_per_chart(path)) == {3} and command("verify", path).status == 0


def test_identical_scenarios_differ_by_exactly_zero_and_each_equals_its_own_run(workbook):
    rows = [
        ["Input", "Same", "Closed", "Fewer lakes"],
        ["harvest_rates.73", 0.57, "0%"],
        ["lakes.Atna.include", None, None, "no"],
    ]
    results = simulate(load(with_sheet(workbook, "Scenarios", rows), QUICK))
    differences = results.differences.set_index("scenario")
    assert (differences.loc["Same", ["difference", "se"]] == 0).all(axis=None)
    assert (differences.loc["Fewer lakes"].query("lake != 'All lakes'").difference == 0).all()
    alone = results_of(**{"harvest_rates.73": 0})
    closed = results.comparison.query("scenario == 'Closed'").drop(columns="scenario").reset_index(drop=True)
    pd.testing.assert_frame_equal(closed, alone.summary, check_exact=True)
    paired = alone.trials.value_y25 - results.trials.value_y25
    row = differences.loc["Closed"].set_index(["lake", "measure"]).loc["All lakes", "Value to year 25"]
    assert (row.difference, row.se) == pytest.approx((paired.mean(), paired.sem()))
    assert row.se < results.trials.value_y25.sem() / 2
    assert results.heat_map.set_index("lake").in_fewer_lakes["Atna"].isna().all()


def test_any_input_can_differ(workbook):
    changes = {
        "years": 30,
        "trials": 10,
        "seed": 3,
        "fisheries.Recreational": 0.1,
        "depensation": 50,
        "discount_rate": 0,
    }
    rows = [["Input", *changes], *([key, *[None] * at, value] for at, (key, value) in enumerate(changes.items()))]
    results = simulate(load(with_sheet(workbook, "Scenarios", rows), QUICK))
    assert list(results.decision_table.scenario) == ["Base", *changes]
    assert sum("does not share all its draws" in warning.message for warning in results.warnings) == 2


def test_a_bad_scenario_is_named_with_its_cell(tmp_path):
    path = shutil.copyfile(COMPARE, tmp_path / "compare.xlsx")
    place = put(path, "Scenarios", "Harvest rate, week 74", "No fishing", 55)
    put(path, "Scenarios", "Error in hitting the rates", "Input", "outcome_vc")
    with pytest.raises(InputError, match=f'(?s){place}: in "No fishing".*type 0.55.*Did you mean "outcome_cv"'):
        load(path)


def test_recovery_needs_a_generation():
    spawners = np.array([10, 10, 10, 10, 400, 10, 10, 90, 90, 90, 200, 200.0])[:, None, None]
    assert recovery_years(spawners.repeat(4, axis=1), np.array([10, 100, 125, 500])).ravel().tolist() == [
        0,
        7,
        11,
        np.inf,
    ]


def test_the_simulated_prp_does_what_it_claims(scenario):
    model = build_model(scenario)
    found = simulated_prp(model, 15, 0.9, Context())
    starts = {f"lakes.{lake.name}.starting_recruits": start for lake, start in zip(model.lakes, found, strict=True)}
    _, points, _, fresh = projected(scenario, CLOSED | starts | {"seed": 99, "trials": 500})
    reached = (fresh.spawners[:16].max(axis=0) >= points.smsy[:, None]).mean(axis=1)
    assert reached.mean() == pytest.approx(0.9, abs=0.01) and reached.min() > 0.84
    assert reached[found > 51].max() < 0.96  # at the extirpation threshold the chance jumps past 90%
    assert np.median(found / points.smax) == pytest.approx(0.1, abs=0.03)


def test_a_hindcast_of_the_models_own_fish_is_calibrated(scenario):
    model = build_model(
        scenario.with_overrides(ONLY_SWAN | FITTED | CLOSED | {"fisheries.Alaska": 0.4, "years": 40, "trials": 300})
    )
    truth = replace(model, sampling=replace(model.sampling, seed=7, trials=60))
    paths = project(truth, reference_points(truth), Draws(truth.sampling, 0)).spawners[:, 0].T

    def places(exploitation):
        histories = [History(model.lakes[0], path, np.full(41, exploitation)) for path in paths]
        return np.array([each.places for each in hindcast(model, histories, Context())])

    fair = places(0.4)
    assert np.isnan(fair[:, :6]).all()
    assert (np.abs(fair[:, 6:] - 0.5) <= 0.45).mean() == pytest.approx(0.9, abs=0.03)
    assert fair[:, 6:].mean() == pytest.approx(0.5, abs=0.04) and places(0.6)[:, 20:].mean() > 0.8
