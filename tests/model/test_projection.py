import numpy as np
import pandas as pd
import pytest

from skeena_xl import simulate
from skeena_xl.analyses.risk.checks.building import build_model
from skeena_xl.model import simulation
from skeena_xl.model.draws import Draws
from skeena_xl.model.projection import project
from skeena_xl.model.reference import reference_points
from tests.helpers import results_of
from tests.model.scalar_model import project_one

EVERYTHING_VARIES = {
    "harvest_rates.*.distribution": "triangular",
    "harvest_rates.*.spread": 0.2,
    "fisheries.In-river ESSR": 0.1,
    "lakes.*.terminal_fsc": 0.05,
    "lakes.*.terminal_fsc_distribution": "uniform",
    "lakes.*.terminal_fsc_spread": 0.04,
    "lakes.Swan.essr_exposure": 0.5,
    "smolt_weight_factor.distribution": "normal",
    "smolt_weight_factor.spread": 0.06,
    "age_6.distribution": "uniform",
    "age_6.spread": 0.04,
    "recruitment_distribution": "triangular",
    **{
        f"fisheries.{name}.{column}": value
        for name in ("Alaska", "In-river FSC", "In-river ESSR", "Terminal ESSR", "Channel ESSR")
        for column, value in (("distribution", "normal"), ("spread", 0.03))
    },
}
ONCE = {"harvest_rates_drawn": "once per trial", "survival_drawn": "once per trial"}
CLOSED = {
    "harvest_rates.*": 0,
    **{f"fisheries.{name}": 0 for name in ("Alaska", "In-river FSC", "Terminal ESSR", "Channel ESSR")},
}


def projected(scenario, overrides):
    model = build_model(scenario.with_overrides({"trials": 20, **overrides}))
    points, draws = reference_points(model), Draws(model.sampling, 0)
    return model, points, draws, project(model, points, draws)


@pytest.mark.parametrize("overrides", [{}, EVERYTHING_VARIES, EVERYTHING_VARIES | ONCE])
def test_the_scalar_loop_agrees_on_the_same_draws(scenario, overrides):
    model, points, draws, fast = projected(scenario, overrides)
    assert (fast.spawners[-1, :, :4] == 0).any(), "extirpation should be among what is compared"
    for index, lake in enumerate(model.lakes):
        for trial in range(4):
            runs, catches, spawners = zip(*project_one(model, lake, points.smsy[index], draws, trial), strict=True)
            np.testing.assert_allclose(fast.returns[:, index, trial], runs[:26], rtol=1e-9)
            np.testing.assert_allclose(fast.spawners[:, index, trial], spawners, rtol=1e-9)
            np.testing.assert_allclose(fast.catches[:, :, index, trial], catches[:26], rtol=1e-9, atol=1e-6)


@pytest.mark.parametrize("overrides", [EVERYTHING_VARIES, {"harvest_rates.*": 1, "fisheries.Alaska": 1}, CLOSED])
def test_fish_are_conserved(scenario, overrides):
    *_, projection = projected(scenario, overrides)
    accounted = projection.catches.sum(axis=1) + projection.spawners[:26]
    np.testing.assert_allclose(accounted, projection.returns[:26], rtol=1e-12)
    assert projection.catches.min() >= 0 and projection.spawners.min() >= 0


def test_fish_are_conserved_in_the_tables(full_results):
    summary, trials = full_results.summary.set_index("lake"), full_results.trials
    catch = full_results.catch_and_value.groupby("lake").mean_catch.sum()
    np.testing.assert_allclose(catch[summary.index] + summary.mean_spawners, summary.mean_return)
    np.testing.assert_allclose(trials.filter(like="catch_").sum(axis=1) + trials.mean_spawners, trials.mean_return)


def test_an_unfished_lake_settles_at_the_ricker_equilibrium(scenario):
    steady = {"deterministic": "yes", "smolt_weight_at": "Smax", "years": 300}
    _, points, _, projection = projected(scenario, CLOSED | steady)
    np.testing.assert_allclose(projection.spawners[-1, :, 0], points.ln_alpha * points.smax, rtol=1e-4)


def test_the_channel_rule_by_hand(scenario):
    only_surplus = CLOSED | {"fisheries.Terminal ESSR": 0.25, "fisheries.Channel ESSR": 0.75}
    model, points, _, projection = projected(scenario, only_surplus)
    babine = [lake.name for lake in model.lakes].index("Babine")
    past_fence = 2_500_000 - 0.25 * (2_500_000 - points.smsy[babine])
    assert projection.spawners[0, babine] == pytest.approx(past_fence - 0.75 * (0.75 * past_fence - 500_000))


def test_five_low_years_end_a_lake(scenario):
    _, _, _, projection = projected(scenario, CLOSED | {"lakes.*.starting_recruits": 5, "deterministic": "yes"})
    assert (projection.spawners[:5] > 0).all() and (projection.spawners[5:] == 0).all()


def test_value_is_discounted_from_year_one():
    steady = CLOSED | {"fisheries.Alaska": 1, "extirpation_threshold": 0}
    row = results_of(**steady).catch_and_value.set_index(["lake", "fishery"]).loc["Alastair", "Alaska"]
    shares = [1, 1, 1, 1, 0.568, 0.054]
    assert row.value_y25 == pytest.approx(sum(18857 * s * 6 * 1.5 / 1.05 ** (y + 1) for y, s in enumerate(shares)))


def test_threads_change_nothing(scenario):
    scenario = scenario.with_overrides({"trials": 1200, "years": 25})
    one, three = simulate(scenario, threads=1), simulate(scenario, threads=3)
    for name, table in one.tables.items():
        pd.testing.assert_frame_equal(table, three.tables[name], check_exact=True)


def test_excluding_a_lake_changes_no_other():
    everyone, fewer = (
        results_of(**EVERYTHING_VARIES),
        results_of(**EVERYTHING_VARIES, **{"lakes.Atna.include": "no"}),
    )
    rest = everyone.summary.query("lake != 'Atna'").reset_index(drop=True)
    pd.testing.assert_frame_equal(rest, fewer.summary, check_exact=True)


def test_a_harvest_rate_changes_no_draw():
    # Alastair is not exposed to the in-river FSC fishery, so only a shifted stream could move it.
    before, after = results_of(), results_of(**{"fisheries.In-river FSC": 0.3})
    assert before.trials.spawners_y15_alastair.equals(after.trials.spawners_y15_alastair)
    assert not before.trials.spawners_y15_swan.equals(after.trials.spawners_y15_swan)


def test_more_trials_and_years_extend_the_same_run(full_results):
    short = results_of().trials.filter(like="spawners_y15")
    pd.testing.assert_frame_equal(short, full_results.trials.filter(like="spawners_y15").head(40), check_exact=True)


def test_the_seed_matters_unless_deterministic():
    assert not results_of(seed=1).summary.equals(results_of(seed=2).summary)
    fixed = [results_of(seed=seed, deterministic="yes") for seed in (1, 2)]
    assert fixed[0].summary.equals(fixed[1].summary)
    assert fixed[0].trials.spawners_y15_swan.nunique() == 1


def test_percentiles_and_zones_match_numpy(scenario):
    model, points, _, projection = projected(scenario, {"trials": 77})
    done = simulation.run(model)
    expected = np.percentile(projection.spawners, simulation.PERCENTILES, axis=-1).transpose(0, 2, 1)
    np.testing.assert_allclose(done.percentiles, expected)
    np.testing.assert_allclose(done.zone_probabilities[0], (projection.spawners < 100).mean(axis=-1).T)
    np.testing.assert_allclose(done.zone_probabilities.sum(axis=0), 1)
    assert (done.zone_probabilities[1][points.prp < 100] == 0).all()


def test_a_lake_that_cannot_replace_itself_has_no_smsy():
    results = results_of(**{"lakes.Swan.rmax": 0.3})
    swan = results.summary.set_index("lake").loc["Swan"]
    assert np.isnan(swan.smsy) and swan.p_above_smsy == 0
    assert any("cannot replace itself" in warning.message for warning in results.warnings)
