from dataclasses import astuple

import numpy as np
import pytest
from scipy.optimize import least_squares
from scipy.stats import norm

from skeena_xl.assessment import bayesian_pr
from skeena_xl.assessment.bayesian_pr import RECOVERED, Calibration, Line, Lognormal, mean_of_years
from skeena_xl.assessment.capacity import pr_capacity
from skeena_xl.assessment.posterior import PERCENTILES, Distribution
from skeena_xl.assessment.stock_recruit import reference_points
from skeena_xl.shipped import read_csv
from tests.helpers import example, published

PRINTED = [f"smax_p{percent}_thousand_efs" for percent in PERCENTILES]
TABLE_3 = published("bodtker2001", "table3_smax_percentiles").set_index(["method", "stock"])[PRINTED] * 1000
TABLE_4 = published("bodtker2001", "table4_sensitivity")
LAKES = {row["lake"]: row for row in read_csv("inputs/capacity/bayesian_pr_lakes.csv")}


def inputs(lake, varied="pr", shift=0):
    given = {key: float(value) for key, value in LAKES[lake].items() if key not in ("lake", "Notes")}
    pr = mean_of_years(given["pr_total"], given["pr_years"], 0.201, given["variance_factor"])
    weight = mean_of_years(given["smolt_weight"], given["weight_years"], 0.179)
    return (pr.shifted(shift), weight) if varied == "pr" else (pr, weight.shifted(shift))


def errors(rows, percentiles):
    ours = [percentiles(*inputs(row.stock, row.varied_input, row.shift_se)) for row in rows.itertuples()]
    return np.log(np.array(ours) / (1000 * rows[PRINTED].to_numpy()))


@pytest.mark.parametrize(
    ("shift", "tolerance"), [(0, 0.015), (2, 0.03), (-2, 0.02)], ids=["table 3", "+2 SE", "held out"]
)
def test_tables_3_and_4(shift, tolerance):
    ours = example("capacity").bayesian_pr.set_index(["lake", "case"])[[f"p{percent}" for percent in PERCENTILES]]
    for row in TABLE_4.query("shift_se == @shift").itertuples():
        case = f"{'PR' if row.varied_input == 'pr' else 'weight'} {'+' if shift > 0 else '-'} 2 SE" if shift else "base"
        np.testing.assert_allclose(ours.loc[row.stock, case], [1000 * getattr(row, c) for c in PRINTED], rtol=tolerance)


def test_the_recovered_parameters_are_marked_and_match_their_table():
    assert set(example("capacity").bayesian_pr.calibration) == {"recovered, not published"}
    assert astuple(RECOVERED) == tuple(
        map(tuple, published("bodtker2001", "recovered_parameters").iloc[:, 3:].to_numpy())
    )


@pytest.mark.parametrize("lake", LAKES)
def test_table_4_with_the_lake_left_out_of_the_fit(lake):
    def calibration(values):
        return Calibration(Line(3000, *values[:5]), Line(1e7, *values[5:]))

    def misfit(values):
        fitted = errors(training, lambda *given: bayesian_pr.smax(*given, calibration(values)).percentiles())
        quartiles = bayesian_pr.smolt_capacity(*inputs("Francois"), calibration(values)).percentiles()[[1, 3]]
        return [*fitted.ravel(), *np.log(quartiles / [31e6, 48e6])]

    training = TABLE_4.query("stock != @lake and (shift_se == 2 or (shift_se == 0 and varied_input == 'pr'))")
    start = [value for line in astuple(RECOVERED) for value in line[1:]]
    refitted = calibration(least_squares(misfit, start, x_scale=np.abs(start), max_nfev=20).x)
    held_out = TABLE_4.query("stock == @lake and shift_se == -2")
    assert np.abs(errors(held_out, lambda *given: bayesian_pr.smax(*given, refitted).percentiles())).max() < 0.03


def covariance(line):
    return np.array([[line.intercept_variance, line.covariance], [line.covariance, line.slope_variance]])


def test_table_4_by_simulation():
    random = np.random.default_rng(1)
    first, third = RECOVERED.biomass_from_pr, RECOVERED.females_from_smolts
    (d, g), (k, slope) = (
        random.multivariate_normal([line.intercept, line.slope], covariance(line), 400_000).T for line in (first, third)
    )
    scores = random.standard_normal((2, 400_000))

    def simulated(pr, weight):
        biomass = d + g * (np.log(pr.median / first.centre) + pr.log_sd * scores[0])
        smolts = biomass + np.log(1e6 / weight.median) - weight.log_sd * scores[1]
        return np.exp(np.percentile(k + slope * (smolts - np.log(third.centre)), PERCENTILES))

    assert np.abs(errors(TABLE_4, simulated)).max() < 0.03


def test_table_4_by_the_thesis_grid():
    steps = np.linspace(-3, 3, 20)

    def measured(given):
        return np.log(given.median) + given.log_sd * steps, norm.pdf(steps)

    def through(line, values, weights):
        uncentre = np.array([[1, -np.log(line.centre)], [0, 1]])
        mean, spread = uncentre @ [line.intercept, line.slope], uncentre @ covariance(line) @ uncentre.T
        offsets = np.stack(np.meshgrid(*(steps * sd for sd in np.sqrt(np.diag(spread))))).reshape(2, -1)
        likelihood = np.exp(-0.5 * np.sum(offsets * np.linalg.solve(spread, offsets), axis=0))
        intercept, slope = mean[:, None] + offsets
        return (intercept + np.outer(values, slope)).ravel(), np.outer(weights, likelihood).ravel()

    def rebinned(values, weights):
        weights, edges = np.histogram(
            values, 20, Distribution(values, weights).percentiles([0.5, 99.5]), weights=weights
        )
        return (edges[1:] + edges[:-1]) / 2, weights

    def on_grid(pr, weight):
        biomass, chance = rebinned(*through(RECOVERED.biomass_from_pr, *measured(pr)))
        grams, weight_chance = measured(weight)
        smolts = rebinned(
            np.subtract.outer(biomass + np.log(1e6), grams).ravel(), np.outer(chance, weight_chance).ravel()
        )
        return np.exp(Distribution(*through(RECOVERED.females_from_smolts, *smolts)).percentiles())

    assert np.abs(errors(TABLE_4, on_grid)).max() < 0.06


def test_smolts_per_female():
    ratios = [smolts / RECOVERED.females_from_smolts.predict(Lognormal(smolts, 0)).median for smolts in (2e4, 4e7)]
    assert ratios == pytest.approx([51.5, 78.8], abs=0.1)


@pytest.mark.parametrize("lake", LAKES)
def test_table_3_without_babine(lake):
    ours = bayesian_pr.smax(*inputs(lake), bayesian_pr.RECOVERED_WITHOUT_BABINE).percentiles()
    np.testing.assert_allclose(ours, TABLE_3.loc["bayes_pr_no_babine", lake], rtol=0.02)


@pytest.mark.parametrize("lake", LAKES)
def test_table_3_pr_model(lake):
    printed = published("bodtker2001", "table3_observed_range_and_pr_model").set_index("stock").iloc[:, -1][lake]
    share = published("bodtker2001", "efs_proportions").set_index("stock").efs_per_spawner_prop[lake]
    tolerance = {"abs": 0.5} if lake == "Pitt" or "Stuart" in lake else {"rel": 0.04}
    assert pr_capacity(inputs(lake)[0].median).smax * share / 1000 == pytest.approx(printed, **tolerance)


def test_smsy_over_the_equilibrium():
    points = reference_points(np.log([3, 20]), 1000.0)
    np.testing.assert_allclose(points["smsy"] / points["equilibrium"], [0.43, 0.29], atol=0.005)


def test_equation_6_is_the_replacement_point_in_effective_females():
    points = reference_points(2.4, 400.0, female_share=0.54)
    females = points["equilibrium"]
    assert females * np.exp(2.4 - females / 400) == pytest.approx(females / 0.54)
    assert (points["target"], points["limit"]) == pytest.approx((0.4 * females, 0.2 * females))
