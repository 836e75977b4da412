from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

from skeena_xl import load, simulate
from skeena_xl.assessment.outlook import pooled_fit
from skeena_xl.assessment.outlook.brood_table import brood_table, fitted_broods
from skeena_xl.assessment.outlook.starting import start_from
from skeena_xl.assessment.outlook.track_record import NAIVE, OUTLOOK, hindcast, normal_crps, sample_crps
from tests.analyses.outlook.rivers import river, rows_of


def forecasts(stocks, origin):
    return [
        (each.model, each.stock, each.year, each.p10, each.median, each.p90) for each in hindcast(stocks, origin, 1)
    ]


@pytest.mark.parametrize("recruits_are_given", [False, True])
def test_later_data_cannot_change_an_earlier_forecast(recruits_are_given):
    """The exploitation that followed is kept, since the forecast is told it."""
    stocks, changed, random = [each for each, _, _ in river(1, stocks=3, aged=False)], [], np.random.default_rng(0)
    if recruits_are_given:
        stocks = [replace(each, recruits=np.array([row.recruits for row in brood_table(each)])) for each in stocks]
    for each in stocks:
        later = np.where(each.years > 2000, 2.0 ** random.integers(1, 4, 50), 1)
        ages = np.where((each.years > 2000)[:, None], [0, 0, 0, 0, 1, 0, 0], each.run_ages)
        recruits = each.recruits * np.where(each.years + 5 > 2000, 3, 1)
        changed.append(
            replace(each, spawners=each.spawners * later, run=each.run * later, recruits=recruits, run_ages=ages)
        )
    assert forecasts(changed, 2000) == forecasts(stocks, 2000) != []


def test_true_parameters_fall_in_their_intervals_as_often_as_claimed():
    """320 stocks, whose errors are shared within a river, give a standard error of about 3 points."""
    held = []
    for seed in range(40):
        made = river(seed, stocks=8, years=40)
        start = start_from([each for each, _, _ in made], 2009)
        for stock, ln_alpha, smax in made:
            fit = start.stocks[stock.name]
            pairs = (fit.ln_alpha, ln_alpha), (fit.beta, 1 / smax)
            held.append([0.1 < np.mean(draws < truth) < 0.9 for draws, truth in pairs])
    assert np.mean(held, axis=0) == pytest.approx([0.8, 0.8], abs=0.08)


def test_simulated_counts_fall_in_their_intervals_and_beat_the_naive_forecast():
    scored = [each for seed in range(10) for each in hindcast([stock for stock, _, _ in river(seed)], 2004, seed)]
    ours, naive = ([each for each in scored if each.model == model] for model in (OUTLOOK, NAIVE))
    assert 0.74 < np.mean([each.is_covered for each in ours]) < 0.88
    assert abs(np.mean([each.error for each in ours])) < 0.15
    assert np.mean([each.crps for each in ours]) < np.mean([each.crps for each in naive])


def test_the_likelihood_is_that_of_one_dense_normal():
    stocks = [each for each, _, _ in river(3, stocks=3, years=25)]
    broods = [
        tuple(values[index::2] if index else values for values in fitted_broods(brood_table(each)))
        for index, each in enumerate(stocks)
    ]
    largest = np.array([each.spawners.max() for each in stocks])
    fit = pooled_fit.PooledFit(broods, largest, 1994)
    stock = np.concatenate([[index] * len(each[0]) for index, each in enumerate(broods)])
    year, spawners, recruits = map(np.concatenate, zip(*broods, strict=True))
    size, apart, same = spawners / largest[stock], abs(year[:, None] - year), stock[:, None] == stock

    def deviance(shared, own, passing, of_shared, of_own):
        noise = np.exp(2 * own) * of_own**apart + np.exp(2 * passing) * (apart == 0)
        within = 1**2 + 3**2 * np.outer(size, size) + np.outer(*[fit.scales[stock]] * 2) * noise
        walk = 0.1**2 * (1994 - np.maximum.outer(year, year))  # the steps that both years are from the last
        covariance = 2**2 + walk + np.exp(2 * shared) * of_shared**apart + same * within
        return -2 * multivariate_normal(1 - size, covariance).logpdf(np.log(recruits / spawners))

    first, second = np.array([-1, -0.5, -0.2, 0.5, 0.3]), np.array([-2, 0.1, -1, -0.2, 0.8])
    assert fit._deviance(first) - fit._deviance(second) == pytest.approx(deviance(*first) - deviance(*second))


def test_both_scores_of_a_normal_forecast_agree_with_the_closed_form():
    draws = norm.ppf((np.arange(4000) + 0.5) / 4000, 1, 2)
    assert normal_crps(0, 1, 0) == pytest.approx((np.sqrt(2) - 1) / np.sqrt(np.pi))
    assert sample_crps(draws, 2.5) == pytest.approx(normal_crps(1, 2, 2.5), rel=1e-3)


def test_a_past_return_and_a_past_chance_of_red_are_what_a_file_cut_at_that_year_gives(imported):
    header, *rows = rows_of([stock for stock, _, _ in river(5, stocks=3)])
    whole = simulate(load(imported([header, *rows]), {"hindcast_origins": 2004, "trials": 20}))
    cut = simulate(load(imported([header, *(row for row in rows if row[1] <= 2004)]), {"hindcast_origins": "none"}))

    then = whole.past_returns.query("year == 2005").set_index("stock")[["p10", "median", "p90"]]
    assert then.to_numpy() == pytest.approx(cut.next_return.set_index("stock").loc[then.index, then.columns].to_numpy())
    assert whole.red_skill["stated"][1:].tolist() == pytest.approx(cut.outlook["p_red"].tolist(), abs=0.05)
