"""Scenarios and results in a script or a notebook."""

import copy
import pickle

import numpy as np
import pytest

from skeena_xl import InputError, load, simulate
from skeena_xl.analyses import TEMPLATES
from tests.helpers import QUICK
from tests.promises.runs import results_of


@pytest.fixture(scope="module")
def quick():
    return load("skeena", QUICK)


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_template_survives_a_pickle_and_a_trip_through_its_frames(template):
    scenario = load(template)
    again = pickle.loads(pickle.dumps(scenario))
    assert again.fingerprint == scenario.fingerprint
    assert again.with_inputs(again.inputs).fingerprint == scenario.fingerprint
    results = results_of(template)
    twin = pickle.loads(pickle.dumps(results))
    assert all(frame.equals(twin.tables[name]) for name, frame in results.tables.items())
    assert len(repr(scenario)) < 300 and len(repr(results)) < 400


def test_a_copy_gives_the_same_numbers(quick):
    assert simulate(copy.deepcopy(quick)).summary.equals(copy.deepcopy(simulate(copy.copy(quick))).summary)


def test_names_complete_and_notebooks_get_tables(quick):
    results = results_of("skeena")
    assert "harvest_rates" in dir(quick) and "catch_and_value" in dir(results)
    assert "<td>lakes</td><td>29</td>" in quick._repr_html_() and "<td>summary</td>" in results._repr_html_()
    assert not hasattr(quick, "lake") and not hasattr(results, "summery")


def test_a_replaced_table_acts_as_an_override_does(quick):
    lakes = quick.lakes.set_index("lake")
    lakes.loc["Swan", "rmax"] = 1.5
    changed = quick.with_inputs(lakes=lakes)
    assert changed.fingerprint == quick.with_overrides({"lakes.Swan.rmax": 1.5}).fingerprint != quick.fingerprint
    assert changed.settings.set_index("setting")["value"]["trials"] == QUICK["trials"]


def test_a_bad_frame_is_refused_as_a_sheet_is(quick):
    with pytest.raises(InputError, match=r"Harvest Rates!B2.*1\.5"):
        quick.with_inputs(harvest_rates=quick.harvest_rates.assign(rate=1.5))
    with pytest.raises(InputError, match="no input called"):
        quick.with_inputs(lake=quick.lakes)


@pytest.mark.parametrize("template", ["skeena", "outlook"])
def test_each_trials_spawners_are_those_that_the_tables_sum_up(template):
    results = results_of(template)
    spawners = results.spawners
    assert spawners.shape[:2] == (40, results.trajectories["lake"].nunique())
    assert np.median(spawners, axis=0).ravel() == pytest.approx(results.trajectories["spawners_p50"].to_numpy())


def test_a_file_comes_before_a_template_of_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "skeena").write_text("not a workbook")
    with pytest.raises(InputError):
        load("skeena")


def test_a_closure_over_a_pattern_survives_a_trip_through_its_frame(quick):
    closed = quick.with_overrides({"past_pattern": "1990s", "harvest_rates.74": 0, "lakes.*.fsc_exposure": 0.5})
    assert simulate(closed.with_inputs(closed.inputs)).summary.equals(simulate(closed).summary)
    assert closed.with_inputs(lakes=closed.lakes.assign(fsc_exposure=1)).lakes["fsc_exposure"].eq(1).all()
