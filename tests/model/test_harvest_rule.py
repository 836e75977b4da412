"""The Harvest Rule in the simulator, against the table's own arithmetic."""

import shutil

import numpy as np
import pytest

from skeena_xl import InputError, load, shipped
from skeena_xl.analyses.risk.checks.building import build_model
from skeena_xl.analyses.sensitivity.analysis import SENSITIVITY
from skeena_xl.analyses.sensitivity.checks.varied import overrides_at
from skeena_xl.engine.supplied_model import base_model
from skeena_xl.model.draws import Draws
from skeena_xl.model.harvest import Harvest
from skeena_xl.model.projection import project
from skeena_xl.model.reference import reference_points
from tests.helpers import TEMPLATE, editing, with_sheet
from tests.model.test_additions import STEADY, marine_rates
from tests.model.test_projection import projected

POINTS = {1_050_000: 0, 2_000_000: 0.2, 4_000_000: 0.4}
BY_KEY = {f"harvest_rule.{run}.rate": rate for run, rate in POINTS.items()}


@pytest.fixture(scope="module")
def ruled(tmp_path_factory):
    """The main workbook, with nothing added but the sheet, out of order."""
    path = shutil.copy(TEMPLATE, tmp_path_factory.mktemp("rule") / "ruled.xlsx")
    return load(with_sheet(path, "Harvest Rule", [["Run", "Rate"], *reversed(POINTS.items())]))


def by_hand(run):
    return 0.2 * np.clip((run - 1.05e6) / 0.95e6, 0, 1) + 0.2 * np.clip((run - 2e6) / 2e6, 0, 1)


def to_canada(projection):
    return (projection.returns[:26] - projection.catches[:, 0]).sum(axis=1)


def kinds(scenario):
    return [warning.kind for warning in scenario.warnings]


def table_of(scenario):
    table = build_model(scenario).fishing.rule.table
    return dict(zip(table.runs, table.rates, strict=True))


def test_the_rate_is_the_tables_at_between_and_beyond_its_points(ruled):
    rates = {5e5: 0, 1.05e6: 0, 1.525e6: 0.1, 2e6: 0.2, 3e6: 0.3, 4e6: 0.4, 9e6: 0.4}
    model = build_model(ruled.with_overrides(STEADY))
    harvest = Harvest(model, Draws(model.sampling, 0), reference_points(model).smsy)
    shares = np.array([[lake.starting_recruits] for lake in model.lakes])
    shares /= shares.sum() * (1 - model.fishing.alaska.value)
    for run, rate in rates.items():
        catches = np.empty((len(model.fisheries), *shares.shape))
        harvest.take(0, run * shares, catches, np.empty(shares.shape))
        assert catches[1].sum() / run == pytest.approx(rate, abs=1e-12)
    assert not ruled.warnings


@pytest.mark.parametrize("share", [1, 0.6])
def test_every_year_of_every_trial_follows_the_table(ruled, share):
    *_, projection = projected(ruled, {"trials": 100, "years": 25, "simulated_share": share})
    np.testing.assert_allclose(marine_rates(projection), by_hand(to_canada(projection) / share), atol=1e-12)


def test_the_error_has_the_sd_asked_for_and_a_median_of_none(scenario):
    line = {"harvest_rule.0.rate": 0, "harvest_rule.1000000000.rate": 0.5}  # so the rate gives the estimate back
    *_, projection = projected(scenario, line | {"trials": 400, "years": 25, "run_size_sd": 0.4})
    errors = np.log(marine_rates(projection) * 2e9 / to_canada(projection))
    assert errors.std() == pytest.approx(0.4, rel=0.03) and errors.mean() == pytest.approx(0, abs=0.015)
    *_, steady = projected(scenario, line | STEADY | {"run_size_sd": 0.4})
    np.testing.assert_allclose(marine_rates(steady) * 2e9, to_canada(steady))


def test_a_point_moves_in_run_and_in_rate(ruled):
    moved = ruled.with_overrides({"Rule run, run 2,000,000": 2.5e6, "harvest_rule.2000000.rate": 0.25})
    assert table_of(moved) == {1.05e6: 0, 2.5e6: 0.25, 4e6: 0.4} and not moved.warnings
    with pytest.raises(InputError, match="names no row of Harvest Rule to move"):
        ruled.with_overrides({"harvest_rule.200000.run": 3e5})


def test_a_sweep_moves_the_points():
    row = {"input": "Rule run, every run", "low": 0.5, "high": 2, "form": "multipliers"}
    changes = {f"uncertain_inputs.Smolt survival.{column}": value for column, value in row.items()}
    study = load(shipped.template_path("sensitivity"), BY_KEY | changes).prepared(SENSITIVITY)
    [varied] = [each for each in study.inputs if each.row["input"] == row["input"]]
    assert study.base.under(overrides_at([(varied, 1)]), "").model.fishing.rule.table.runs == (2.1e6, 4e6, 8e6)


@pytest.mark.parametrize(
    ("overrides", "kind"),
    [
        ({"abundance_rule": "yes"}, "ineffective-table-replaces-goals"),
        ({"area_345_multiplier": 0.5}, "ineffective-table-sets-level"),
        ({"forecast_cv": 0.2, "run_size_sd": 0.3}, "ineffective-run-size-sd"),
        ({"use_harvest_rule": "no", "harvest_rule.2000000.run": 3e6}, "ineffective-table-off"),
        ({"harvest_rule.3000000.rate": 0.3}, "rule-point-added"),
        ({"harvest_rule.1050000.rate": 0.1}, "rule-never-closes"),
        ({"harvest_rule.4000000.rate": 0.1}, "rule-rate-falls"),
        ({"harvest_rule.4000000.rate": 0.95}, "rule-out-of-reach"),
        ({"lakes.Babine.include": "no"}, "rule-sees-part-of-run"),
        ({f"harvest_rule.{run}.run": run / 1000 for run in POINTS}, "rule-points-too-small"),
    ],
)
def test_what_may_not_be_meant_is_named(ruled, overrides, kind):
    assert kind in kinds(ruled.with_overrides(overrides))


def test_runs_in_millions_and_a_switch_without_points_are_refused(ruled, scenario):
    with pytest.raises(InputError, match="Type each run in full"):
        ruled.with_overrides({f"harvest_rule.{run}.run": run / 1e6 for run in POINTS})
    with pytest.raises(InputError, match="has no points"):
        scenario.with_overrides({"use_harvest_rule": "yes"})


def test_a_sheet_that_is_turned_off_says_so(workbook, scenario):
    with editing(workbook) as book:
        book.create_sheet("Harvest Rule").append(["Run", "Rate"])
        book["Harvest Rule"].append([1e6, 0])
        book.create_sheet("Plan Settings").append(["Setting", "Value"])
        book["Plan Settings"].append(["use_harvest_rule", "no"])
    off = load(workbook)
    assert "rule-turned-off" in kinds(off) and build_model(off) == build_model(scenario)


def test_the_search_refuses_the_rule():
    with pytest.raises(InputError, match="Harvest Rule sets the rates itself"):
        load(shipped.template_path("search"), BY_KEY)


def test_an_outlook_fishes_its_summed_stocks_by_the_rule():
    with pytest.raises(InputError, match="choose weekly rates"):
        load(shipped.template_path("outlook"), BY_KEY)
    outlook = load(shipped.template_path("outlook"), BY_KEY | {"base_plan": "weekly rates", "trials": 100})
    assert "rule-sees-part-of-run" in kinds(outlook)
    model = base_model(outlook).model
    projection = project(model, reference_points(model), Draws(model.sampling, 0))
    np.testing.assert_allclose(marine_rates(projection), by_hand(to_canada(projection)), atol=1e-12)
