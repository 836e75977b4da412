import shutil

import numpy as np
import pandas as pd
import pytest

from skeena_xl import InputError, load, shipped, simulate
from skeena_xl.decision import sensitivity
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.draws import BLOCK, Draws
from skeena_xl.model.inputs import Sampling
from skeena_xl.sheets.risk.tables import LAKES
from tests.helpers import results_of, titles_per_chart

SENSITIVITY = shipped.template_path("sensitivity")
ONE_LAKE = {"lakes.*.include": "no", "lakes.Swan.include": "yes", "trials": 40, "years": 25}
SMALL = ONE_LAKE | {"sensitivity_trials": 40, "sweep_steps": 3, "global_samples": 0}
SMALL |= {"result": "median_escapement_y15", "result_lake": "swan"}


def test_sobol_indices_of_the_ishigami_function():
    def ishigami(what, fractions):
        x, y, z = (2 * np.pi * fractions - np.pi).T
        return np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)

    found = sensitivity.sobol_indices(3, 4096, 0, ishigami)
    assert found.first_order == pytest.approx([0.3139, 0.4424, 0], abs=0.02)
    assert found.total == pytest.approx([0.5576, 0.4424, 0.2437], abs=0.02)
    assert (sensitivity.sobol_indices(3, 4096, 0, ishigami).total_margin == found.total_margin).all()


@pytest.mark.parametrize(("inputs", "samples"), [(10, 32), (15, 64), (40, 128)])
def test_a_short_sample_hides_no_input(inputs, samples):
    found = sensitivity.sobol_indices(inputs, samples, 2010, lambda what, fractions: fractions.sum(axis=1))
    assert (np.abs(found.total - 1 / inputs) < 1.5 * found.total_margin).all()


def test_each_figure_equals_a_plain_run_with_that_input():
    def plain(**overrides):
        return pytest.approx(results_of(**ONE_LAKE, **overrides).summary.median_escapement_y15[0])

    results = simulate(load(SENSITIVITY, SMALL | {"sweep": "smolt survival", "sweep_against": "Timing offset"}))
    tornado, rmax = results.tornado.set_index("input"), load(SENSITIVITY)[LAKES].row("Swan")["rmax"]
    assert tornado.swing.is_monotonic_decreasing and tornado.base.iloc[0] == plain()
    assert tornado.at_low["Smolt survival"] == plain(smolt_survival=0.033)
    assert tornado.at_low["Curve as median or mean"] == plain(curve_is="mean")
    assert tornado.at_high["Rmax of every lake"] == plain(**{"lakes.Swan.rmax": 1.15 * rmax})
    assert results.sweep.value[:3].tolist() == pytest.approx([0.033, 0.04, 0.047])
    assert results.sweep.result[4] == plain(timing_offset=-0.5)
    assert results.two_way_sweep.result[6] == plain(smolt_survival=0.047, timing_offset=-1)
    assert {"inferred", "assumed"} & set(tornado.source)


def test_the_template_ranks_the_unknowns(command, tmp_path):
    path = shutil.copyfile(SENSITIVITY, tmp_path / "unknowns.xlsx")
    flags = [word for key, value in (SMALL | {"global_samples": 16}).items() for word in ("--set", f"{key}={value}")]
    idle = [f"--set=uncertain_inputs.Timing offset.{key}" for key in ("input=discount_rate", "low=0", "high=0.1")]
    ended = command("run", path, *flags, *idle, "--csv", tmp_path)
    indices = pd.read_csv(tmp_path / "global_indices.csv").set_index("input")
    assert f"Most worth measuring: {indices.index[0]}" in ended.out
    assert indices.total["Timing offset"] == 0 < indices.total["Smolt survival"]  # money moves no fish
    assert set(titles_per_chart(path)) == {3}


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"result": "median_escapment_y15"}, "median_escapement_y15"),
        ({"result_lake": "Babine"}, "not an included lake"),
        ({"sweep": "Smolt survivl"}, "Smolt survival"),
        ({"uncertain_inputs.Smolt survival.high": 4.7}, "4.7"),
        ({"uncertain_inputs.Smolt survival.input": "smolt_survivl"}, "smolt_survival"),
    ],
)
def test_bad_input_is_refused(overrides, words):
    with pytest.raises(InputError, match=words):
        load(SENSITIVITY, SMALL | overrides)


@pytest.mark.parametrize("trials", [50, BLOCK])
def test_a_latin_hypercube_has_one_trial_in_each_slice(trials):
    draws = Draws(Sampling(trials, 3, False, True), 0)
    given = Uncertain(0.5, "uniform", 0.5, 0, 1)
    first, second = draws.yearly("rate", [("a", given), ("b", given)], 1, redraw=False)[0]
    for each in (first, second):
        assert np.sort(each) == pytest.approx((np.arange(trials) + 0.5) / trials, abs=0.51 / trials)
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.35


def test_the_setting_reaches_the_model():
    latin = results_of(sampling="Latin hypercube").summary
    assert not latin.equals(results_of().summary) and latin.equals(results_of(sampling="latin hypercube").summary)


def test_trials_are_added_until_every_probability_is_precise_enough():
    results = results_of(target_error=0.015)
    assert 0.012 < results.summary.filter(like="_se").max(axis=None) <= 0.015
    pd.testing.assert_frame_equal(results.summary, results_of(trials=len(results.trials)).summary)
    with pytest.raises(InputError, match="target_error"):
        results_of(target_error=0.0001)
