"""The two fits that go forward from spawners to runs, on rivers whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest

from skeena_xl.assessment.benchmarks import Choices, long_term
from skeena_xl.assessment.outlook.brood_table import brood_table, fitted_broods
from skeena_xl.assessment.outlook.forward_fit import fit_forward
from skeena_xl.assessment.outlook.projecting import project_at
from skeena_xl.assessment.outlook.runs import runs_of
from skeena_xl.assessment.outlook.starting import start_from
from skeena_xl.model import ricker
from skeena_xl.model.inputs import Sampling
from tests.analyses.outlook.rivers import counts

SAMPLING = Sampling(500, 0, deterministic=False)
LN_ALPHA = 1.6
SMAX = 50_000


def stock(random, rates, deviations, ages=(0.9, 0.1), name="Test"):
    """Chance acts on each year's run. The fish return at 4 and 5, but are assumed to do so 40 to 60."""
    spawners = list(SMAX * np.exp(random.normal(-1, 0.8, 5)))
    runs = []
    for rate, deviation in zip(rates, deviations, strict=True):
        expected = ricker.recruits(np.array([spawners[-4], spawners[-5]]), LN_ALPHA, 1 / SMAX) @ ages
        runs.append(expected * np.exp(deviation))
        spawners.append(runs[-1] * (1 - rate))
    return counts(spawners[5:], runs, first_year=1970, name=name)


def test_a_missing_parent_is_the_mean_of_the_ten_before_and_its_runs_are_not_fitted():
    spawners = np.append(2.0 ** np.arange(12), [np.nan, *[100] * 7])
    runs = runs_of(counts(spawners, np.full(20, 5000), ages=(0, 0, 0.8, 0.2, 0, 0, 0)))
    assert runs.years.tolist() == [*range(2004, 2016), 2017, 2018, 2019]
    assert runs.parents[runs.years == 2017][0, 2:4] == pytest.approx([100, 2**6.5])


@pytest.mark.parametrize("model", ["basic", "AR1"])
def test_with_one_age_the_forward_fit_is_the_brood_fit(model):
    random = np.random.default_rng(0)
    made = stock(random, random.uniform(0.2, 0.8, 45), random.normal(0, 0.4, 45), ages=(1, 0))
    made = replace(made, assumed_ages=(0, 0, 1, 0, 0, 0, 0))
    forward = fit_forward(made, Choices(model), random).curves
    by_brood = long_term(*fitted_broods(brood_table(made)), Choices(model), random)
    for quantity in ("Smax", "Sgen", "Umsy"):
        assert forward.percentiles(quantity) == pytest.approx(by_brood.percentiles(quantity), rel=0.04)


def test_with_the_wrong_ages_assumed_it_finds_sgen_and_umsy_where_a_brood_table_does_not():
    """40 stocks give a standard error of about 6 points on how often the intervals hold."""
    random = np.random.default_rng(1)
    truth = {"Sgen": ricker.sgen(LN_ALPHA, 1 / SMAX), "Umsy": ricker.umsy(LN_ALPHA)}
    held, forward_sgen, brood_sgen = [], [], []
    for _ in range(40):
        made = stock(random, random.uniform(0.3, 0.85, 45), random.normal(0, 0.6, 45))
        forward = fit_forward(made, Choices(), random, draws=400).curves
        held.append([forward.percentiles(key)[0] < value < forward.percentiles(key)[2] for key, value in truth.items()])
        forward_sgen.append(forward.percentiles("Sgen")[1])
        brood_sgen.append(long_term(*fitted_broods(brood_table(made)), Choices(), random, 400).percentiles("Sgen")[1])
    assert np.mean(held, axis=0) == pytest.approx([0.8, 0.8], abs=0.15)
    assert 1 < np.median(forward_sgen) / truth["Sgen"] < 1.35  # under heavy fishing, the flat prior on Smax lifts it
    assert np.median(brood_sgen) < 0.75 * truth["Sgen"]  # 0.71, which errs on the side of fishing


def river(seed, shift, years=40):
    """Six stocks at the assumed ages, whose productivity moves by `shift` in each year."""
    random = np.random.default_rng(seed)
    return [
        stock(random, random.uniform(0.2, 0.6, years), shift + random.normal(0, 0.4, years), (0.4, 0.6), f"S{number}")
        for number in range(6)
    ]


def projected_at(start, rate):
    return project_at(start.stocks, start.noise, dict.fromkeys(start.stocks, (rate,)), SAMPLING)


def test_productivity_that_has_fallen_stays_down():
    start = start_from(river(0, np.where(np.arange(40) >= 22, -0.8, 0)), 2009)
    late = np.median(projected_at(start, 0.2).spawners[-3:])
    fallen, long_ago = ((level + np.log(0.8)) * SMAX for level in (LN_ALPHA - 0.8, LN_ALPHA))
    assert abs(late - fallen) < 0.3 * (long_ago - fallen)


def test_it_knows_what_harder_fishing_does():
    start = start_from(river(1, np.zeros(40)), 2009)
    light, heavy = (np.log(np.median(projected_at(start, rate).spawners[-3:])) for rate in (0.2, 0.6))
    assert heavy - light == pytest.approx(np.log((LN_ALPHA + np.log(0.4)) / (LN_ALPHA + np.log(0.8))), abs=0.15)


def test_its_intervals_hold_when_productivity_walks():
    """16 rivers, whose errors are shared within a river, give a standard error of about 3 points."""
    held = []
    for seed in range(16):
        stocks = river(seed, np.random.default_rng(100 + seed).normal(0, 0.1, 50).cumsum(), years=50)
        start = start_from([made.up_to(2004) for made in stocks], 2004)
        projected = [made for made in stocks if made.name in start.stocks]
        rates = {made.name: tuple(made.exploitation[35:]) for made in projected}
        low, high = np.percentile(project_at(start.stocks, start.noise, rates, SAMPLING).returns, (10, 90), axis=-1)
        runs = np.transpose([made.run[35:] for made in projected])
        held.append(np.mean((low < runs) & (runs < high)))
    assert 0.72 < np.mean(held) < 0.9


def test_runs_of_nothing_are_evidence_of_a_collapse():
    stocks = river(2, np.zeros(40))
    gone = np.arange(40) >= 37
    stocks[0] = replace(stocks[0], spawners=stocks[0].spawners * ~gone, run=stocks[0].run * ~gone)
    assert runs_of(stocks[0]).fish[-3:] == pytest.approx(stocks[0].run[:37].min() / 2)
    assert start_from(stocks, 2009).returns["S0"].total.median < 0.3 * np.median(stocks[0].run[:37])
