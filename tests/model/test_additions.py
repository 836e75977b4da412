"""The additions to the report's model, each against theory."""

import numpy as np
import pytest

from skeena_xl import InputError, load, shipped
from skeena_xl.analyses.risk.checks.building import build_model
from skeena_xl.model import weeks
from skeena_xl.model.control import with_outcome_error
from skeena_xl.model.deviations import innovation_sd, recruitment_deviations
from skeena_xl.model.distributions import RANKS, probability_of
from skeena_xl.model.draws import Draws
from skeena_xl.model.timing import timing_shares, weekly_shares, yearly_shares
from tests.helpers import TEMPLATE, published, results_of, with_sheet
from tests.model.test_projection import CLOSED, projected

STEADY = {"deterministic": "yes", "trials": 1}
ONLY_SWAN = {"lakes.*.include": "no", "lakes.Swan.include": "yes"}
FITTED = {"lake_biology.Swan.ln_alpha": 1.2, "lake_biology.Swan.beta": 1e-4, "lake_biology.Swan.sigma": 0.5}


def deviations(scenario, overrides):
    model = build_model(scenario.with_overrides(overrides))
    return recruitment_deviations(model, Draws(model.sampling, 0))


def swan(scenario, overrides):
    """One deterministic lake: (its reference points, returns to year 25, spawners by year)."""
    _, points, _, projection = projected(scenario, ONLY_SWAN | STEADY | overrides)
    return points, projection.returns[:, 0, 0], projection.spawners[:, 0, 0]


def marine_rates(projection):
    return projection.catches[:, 1].sum(axis=1) / (projection.returns[:26] - projection.catches[:, 0]).sum(axis=1)


def change(name, kind, amount, first_year, **more):
    return {
        f"changes.{name}.{key}": value
        for key, value in dict(kind=kind, amount=amount, first_year=first_year, **more).items()
    }


def test_every_addition_is_off_in_the_compare_template(scenario):
    assert build_model(load(shipped.template_path("compare"))) == build_model(scenario)


@pytest.mark.parametrize("shape", ["normal", "uniform"])
@pytest.mark.parametrize(("among", "across"), [(0, 0.4), (0.5, 0), (0.5, 0.4), (-0.04, -0.3), (1, 0)])
def test_realised_sd_and_correlations_are_those_asked_for(scenario, shape, among, across):
    asked = {"recruitment_correlation": among, "recruitment_autocorrelation": across, "recruitment_distribution": shape}
    drawn = deviations(scenario, asked)
    assert drawn.std() == pytest.approx(0.8, rel=0.01) and drawn[0].std() == pytest.approx(0.8, rel=0.06)
    assert np.corrcoef(drawn[1:].ravel(), drawn[:-1].ravel())[0, 1] == pytest.approx(across, abs=0.01)
    assert np.corrcoef(drawn[:, 3].ravel(), drawn[:, 17].ravel())[0, 1] == pytest.approx(among, abs=0.015)
    assert (drawn[1:] - across * drawn[:-1]).std() == pytest.approx(innovation_sd(0.8, across), rel=0.01)
    assert innovation_sd(0.8, 0.4) == pytest.approx(0.733, abs=0.0005)


def test_a_correlation_matrix(workbook):
    rows = [["Lake", "Alastair", "Asitka", "Atna"], ["Asitka", 0.7, 1], ["Atna", -0.3, None, 1]]
    scenario = load(with_sheet(workbook, "Correlations", rows))
    drawn = deviations(scenario, {"recruitment_correlation": 0.1, "lake_biology.Atna.sigma": 0.3})
    realised = np.corrcoef(drawn.transpose(1, 0, 2).reshape(24, -1))
    assert realised[[0, 0, 1, 0, 5], [1, 2, 2, 9, 9]] == pytest.approx([0.7, -0.3, 0.1, 0.1, 0.1], abs=0.015)
    assert drawn[:, 2].std() == pytest.approx(0.3, rel=0.02)
    np.testing.assert_allclose(
        deviations(scenario, {"lakes.Alastair.include": "no"}), deviations(scenario, {})[:, 1:], atol=1e-12
    )


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (
            [["Lake", "Swan", "Club", "Atna"], ["Club", 0.9], ["Bear", 0.9, -0.9], ["Swan", 1, None, 0.1]],
            "Correlations!A3.*impossible.*among Bear, Club, Swan cannot",
        ),
        ([["Lake", "Swan", "Club"], ["Club", 0.5], ["Swan", 1, 0.6]], "mirror cell is 0.5"),
        ([["Lake", "Swan"], ["Swan", 0.5]], "with itself is 1"),
        ([["Lake", "Swann"], ["Club", 0.5]], 'Did you mean "Swan"'),
    ],
)
def test_an_impossible_matrix_is_refused_by_name(workbook, rows, words):
    with pytest.raises(InputError, match=words):
        load(with_sheet(workbook, "Correlations", rows))


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"recruitment_correlation": -0.5}, "impossible"),
        ({"harvest_rates.73": 0.9, "outcome_cv": 0.4}, "cannot keep its mean"),
        ({"outcome_cv": 0.1, "harvest_rates.73.distribution": "normal", "harvest_rates.73.spread": 0.1}, "count twice"),
        ({"area_345_multiplier": 2}, "above 1"),
        ({"past_pattern": "1950-1960"}, "from 1956 to 2002"),
        ({"lake_biology.Swan.ln_alpha": 1}, "needs all of"),
        ({"lake_biology.Swam.sigma": 1}, 'Did you mean "Swan"'),
        ({"timing_curves.Swan.week_72": 0.5}, "sum to 0.5"),
        (change("x", "productivity", 50, 3), "no multiplier"),
        ({"rule_floor": 0.7}, "above rule_cap"),
    ],
)
def test_what_cannot_be_is_refused(overrides, words):
    with pytest.raises(InputError, match=words):
        load(TEMPLATE, overrides)


def test_outcome_error_is_applied_once(scenario):
    *_, projection = projected(scenario, {"trials": 500, "outcome_cv": 0.2})
    *_, exact = projected(scenario, {"trials": 500})
    rates = [each.catches[:, 1] / (each.returns[:26] - each.catches[:, 0]).clip(1e-300) for each in (projection, exact)]
    ratio = rates[0][:, [0, 4]] / rates[1][:, [0, 4]]
    assert (ratio.mean(), ratio.std()) == pytest.approx((1, 0.2), rel=0.02)
    np.testing.assert_allclose(ratio[:, 0], ratio[:, 1])


def test_a_rate_of_090_with_a_cv_of_040_stays_a_rate_and_keeps_its_mean(scenario):
    drawn = with_outcome_error(np.full(RANKS, 0.9), 0.4, probability_of(np.arange(RANKS)))
    assert drawn.min() > 0.2 and drawn.max() <= 1 and drawn.mean() == pytest.approx(0.9, abs=1e-5)
    spread = {"fisheries.Alaska": 0.9, "fisheries.Alaska.distribution": "normal", "fisheries.Alaska.spread": 0.36}
    *_, projection = projected(scenario, {"trials": 500, **spread})
    rates = projection.catches[:4, 0, 0] / projection.returns[:4, 0]
    assert rates.min() > 0.79 and rates.max() <= 1 and rates.mean() == pytest.approx(0.9, abs=0.005)


def test_the_abundance_rule_meets_its_goal_between_floor_and_cap(scenario):
    *_, projection = projected(scenario, {"trials": 200, "abundance_rule": "yes", "rule_floor": 0.1, "rule_cap": 0.55})
    entering = (projection.returns[:26] - projection.catches[:, 0]).sum(axis=1)
    expected = np.clip(1 - 1_050_000 / entering, 0.1, 0.55)
    np.testing.assert_allclose(marine_rates(projection), expected)
    assert {0.1, 0.55} < set(expected.ravel())


def test_forecast_error_is_unbiased_with_the_cv_asked_for(scenario):
    rule = {"abundance_rule": "yes", "forecast_cv": 0.1, "rule_cap": 0.8, "fsc_goal": 0, "escapement_goal": 1.2e6}
    *_, projection = projected(scenario, {"trials": 500, **rule})
    entering = (projection.returns[:4] - projection.catches[:4, 0]).sum(axis=1)
    forecast = 1.2e6 / (1 - marine_rates(projection)[:4]) / entering
    assert forecast.mean() == pytest.approx(1, abs=0.01) and forecast.std() == pytest.approx(0.1, rel=0.06)


def test_rates_change_by_year(scenario):
    periods = {
        "yearly_rates.3.multiplier": 0,
        "yearly_rates.10.alaska": 0.5,
        "yearly_rates.10.multiplier": 0,
        "yearly_rates.20.week_91": 0,
    }
    _, returns, spawners = swan(scenario, {**periods, "fisheries.Terminal ESSR": 0})
    passing = spawners[:26] / returns
    assert passing[[3, 9, 10, 19, 20]] == pytest.approx([0.9 * 0.93] * 2 + [0.5 * 0.93] * 2 + [passing[0]])
    late_closure = swan(scenario, {"yearly_rates.40.alaska": 1, "yearly_rates.42.multiplier": 1})[2]
    assert (late_closure[39:43] == 0).tolist() == [False, True, True, False]


@pytest.mark.parametrize(("typed", "years"), [(1995, (1995, 1995)), ("1990s", (1990, 1999)), ("1999-02", (1999, 2002))])
def test_a_past_pattern(scenario, typed, years):
    printed = published("coxrogers2010", "appendix5_weekly_harvest_rates").set_index("year").loc[slice(*years)].mean()
    weekly = build_model(scenario.with_overrides({"past_pattern": typed})).fishing.weekly
    assert [rate.value for _, rate in weekly] == pytest.approx(list(printed))


def test_weekly_river_rates_meet_the_fish_after_their_lag(scenario):
    rates = {"in-river_rates.In-river FSC.week_74": 0.5, "in-river_rates.In-river FSC.lag": 2}
    rates |= {
        "in-river_rates.Recreational.week_75": 0.2,
        "in-river_rates.Recreational.lag": 3,
        "fisheries.In-river ESSR": 0.1,
    }
    *_, projection = projected(scenario, ONLY_SWAN | STEADY | rates)
    past_the_sea = (
        4667 * 0.9 * weekly_shares([weeks.position(72)], weeks.position(72) - 0.5, 1.5)[0] * (1 - 0.595666666667)
    )
    assert projection.catches[0, [2, 4], 0, 0] == pytest.approx([past_the_sea * 0.5, past_the_sea * 0.5 * 0.9 * 0.2])


def test_recreation_and_deaths_en_route_conserve_fish_and_deaths_are_not_catch():
    results = results_of(
        **{"fisheries.Recreational": 0.1, "en_route_mortality": 0.2, "lake_biology.Swan.en_route": 0.5}
    )
    summary, catch = results.summary.set_index("lake"), results.catch_and_value.set_index(["lake", "fishery"])
    np.testing.assert_allclose(summary.mean_catch + summary.mean_lost + summary.mean_spawners, summary.mean_return)
    assert catch.harvest_rate["Swan", "Recreational"] == pytest.approx(0.1)
    assert summary.mean_lost["Swan"] == pytest.approx(summary.mean_spawners["Swan"], rel=0.01)
    assert results_of(**CLOSED, en_route_mortality=0.2).summary.median_exploitation.abs().max() < 1e-12


def test_a_measured_timing_curve(scenario):
    curve = {"timing_curves.Swan.week_64": 0.25, "timing_curves.Swan.week_73": 0.75}
    *_, projection = projected(scenario, ONLY_SWAN | STEADY | curve)
    assert marine_rates(projection)[0] == pytest.approx(0.25 * 0.155 + 0.75 * 0.57)


@pytest.mark.parametrize(("curve", "equilibrium"), [("Ricker", 1.2e4), ("Beverton-Holt", 1e4 * np.expm1(1.2))])
def test_a_fitted_lake_needs_no_pr_values_and_settles_where_theory_says(scenario, curve, equilibrium):
    blank = dict.fromkeys(("lakes.Swan.area", "lakes.Swan.smax", "lakes.Swan.rmax"))
    lake = CLOSED | FITTED | blank | {"curve": curve, "smsy_method": "exact", "years": 300}
    points, _, spawners = swan(scenario, lake)
    assert spawners[-1] == pytest.approx(equilibrium)
    fished = swan(scenario, lake | {"fisheries.Alaska": points.umsy[0]})[2][-1]
    assert (fished, fished / (1 - points.umsy[0])) == pytest.approx((points.smsy[0], points.rmsy[0]))
    assert swan(scenario, lake | {"lakes.Swan.starting_recruits": points.sgen[0]})[1][6] == pytest.approx(
        points.smsy[0]
    )
    assert results_of(**lake).production.set_index("lake").ln_alpha["Swan"] == 1.2


def test_beverton_holt_from_pr_values_levels_off_at_rmax(scenario):
    crowded = CLOSED | {"curve": "Beverton-Holt", "smolt_weight_at": "Smax", "lakes.Swan.starting_recruits": 1e11}
    points, returns, _ = swan(scenario, crowded)
    assert returns[6] == pytest.approx(2.36e6 / points.smolt_weight[0] * 0.04, rel=1e-5)


def test_depensation_makes_a_threshold(scenario):
    lake = CLOSED | FITTED | {"lake_biology.Swan.beta": 1e-10, "depensation": 1000, "extirpation_threshold": 0}
    threshold = 1000 / np.expm1(1.2)
    below, above = (
        swan(scenario, lake | {"lakes.Swan.starting_recruits": threshold * factor})[2][60] for factor in (0.95, 1.05)
    )
    assert below < threshold / 2 and above > 2 * threshold


def test_a_lakes_own_ages_and_survival(scenario):
    own = {f"lake_biology.Swan.age_{age}": share for age, share in ((4, 0), (5, 1), (6, 0))}
    base, doubled = swan(scenario, CLOSED | own), swan(scenario, CLOSED | own | {"lake_biology.Swan.survival": 0.08})
    assert base[1][4] == 4667 and doubled[1][5] == pytest.approx(2 * base[1][5])
    assert doubled[0].ln_alpha == pytest.approx(base[0].ln_alpha + np.log(2))


@pytest.mark.parametrize(
    ("changed", "at_year_100", "at_the_end"),
    [
        (change("shift", "productivity", 0.5, 10), 1.2 + np.log(0.5), 1.2 + np.log(0.5)),
        (change("spell", "fertilisation", 1.5, 10, last_year=110), 1.2 + np.log(1.5), 1.2),
        (change("gravel", "spawning habitat", 2, 0, lake="swan"), 2.4, 2.4),
        (change("elsewhere", "spawning habitat", 2, 0, lake="Bear"), 1.2, 1.2),
        (change("trend", "productivity", 2, 0, ramp=200), 1.2 + np.log(2) * 0.48, 1.2 + np.log(2)),
    ],
)
def test_changes_move_the_equilibrium(scenario, changed, at_year_100, at_the_end):
    spawners = swan(scenario, CLOSED | FITTED | changed | {"years": 300})[2] / 1e4
    assert (spawners[100], spawners[300]) == pytest.approx((at_year_100, at_the_end), rel=0.005)


def test_outplants_bring_back_a_lost_lake(scenario):
    stocked = change("hatchery", "fry outplants", 233 * 500, 20, last_year=30) | {"lakes.Swan.starting_recruits": 0}
    returns = swan(scenario, CLOSED | FITTED | stocked)[2]  # all of which spawn
    assert not returns[:24].any() and returns[26] == pytest.approx(500 * np.exp(1.2 - 0.05))
    assert returns[100] == pytest.approx(1.2e4, rel=0.01)


def test_the_effect_of_outplants_goes_to_nothing_with_the_fry(scenario):
    doomed = FITTED | {"lakes.Swan.starting_recruits": 40}
    assert swan(scenario, doomed)[2][100] == 0
    assert swan(scenario, doomed | change("hatchery", "fry outplants", 0.001, 0))[2][100] == 0


def test_the_abundance_rule_decides_what_reaches_a_weekly_river_fishery(scenario):
    """All the run passes in one week, so the river takes its whole rate of whatever the rule has left."""
    one_week = {"timing_curves.Swan.week_73": 1, "in_river_rates.In-river FSC.week_73": 0.2}
    rule = {"abundance_rule": "yes", "rule_floor": 0.1, "rule_cap": 0.1, "lakes.Swan.fsc_exposure": 1}
    projection = projected(scenario, ONLY_SWAN | STEADY | one_week | rule)[3]
    alaska, marine, river = projection.catches[0, :3, 0, 0]
    assert river == pytest.approx(0.2 * (projection.returns[0, 0, 0] - alaska - marine))


def test_deaths_en_route_are_drawn_afresh_in_every_year_of_the_run(scenario):
    """So productive a lake is always full, and its spawners then show each year's survival directly."""
    full = {"lake_biology.Swan.curve": "hockey stick", "lake_biology.Swan.ln_alpha": 4, "lake_biology.Swan.sigma": 0}
    dying = {"en_route_mortality": 0.3, "en_route_mortality.distribution": "uniform", "en_route_mortality.spread": 0.2}
    fixed = {"age_4.distribution": "none", "trials": 200}
    spawners = projected(scenario, ONLY_SWAN | CLOSED | FITTED | full | dying | fixed)[3].spawners[30:, 0]
    lost = 1 - spawners / (np.exp(4) / 1e-4)
    assert (lost.mean(), lost.std(axis=0).mean()) == pytest.approx((0.3, 0.2 / np.sqrt(3)), rel=0.03)


@pytest.mark.parametrize("measured", [False, True])
def test_a_late_run_meets_the_late_weeks(scenario, measured):
    curve = {"timing_curves.Swan.week_73": 1} if measured else {"run_timing.Swan.sd_distribution": "none"}
    model = build_model(scenario.with_overrides(ONLY_SWAN | curve | {"run_timing.Swan.peak_spread": 1}))
    draws, positions = Draws(model.sampling, 0), np.arange(18.0)
    middles = positions @ timing_shares(model, 0, tuple(positions), draws)[:, 0]
    peaks = draws.by_lake("peak week", model.lakes, lambda lake: lake.peak)[0, 0]
    assert middles - middles.mean() == pytest.approx(peaks - peaks.mean(), abs=0.02) and peaks.std() > 0.3


def test_timing_varies_by_year_in_common_and_by_lake_with_the_sds_asked_for(scenario):
    shifts = {"yearly_timing_common": 0.8, "yearly_timing_lake": 0.6, "lake_biology.Bear.yearly_timing": 0}
    lakes = ONLY_SWAN | {"lakes.Bear.include": "yes", "run_timing.*.peak_week": 73, "timing_offset": 0}
    steady = {"run_timing.*.peak_distribution": "none", "run_timing.*.sd_distribution": "none"}
    model = build_model(scenario.with_overrides(lakes | shifts | steady))
    draws, positions = Draws(model.sampling, 0), np.arange(18.0)
    shares_in = yearly_shares(model, 0, tuple(positions), draws)
    shares = np.array([shares_in(year) for year in range(40)])
    bear, swan = np.einsum("w,ywlt->lyt", positions, shares)
    assert (bear.std(), swan.std(), (swan - bear).std()) == pytest.approx((0.8, 1.0, 0.6), rel=0.03)
    assert abs(np.corrcoef(bear[1:].ravel(), bear[:-1].ravel())[0, 1]) < 0.03
    assert shares.mean(axis=(0, 3)) == pytest.approx(
        timing_shares(model, 0, tuple(positions), draws)[..., 0], abs=0.004
    )
    assert marine_rates(projected(scenario, lakes | shifts | steady)[3]).std(axis=0).min() > 0.01
