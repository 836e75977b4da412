"""Each figure of the stock-recruit Briefing, against a plain regression on made-up broods."""

import numpy as np
import pytest
from scipy import special

from tests.analyses.books import run
from tests.analyses.briefings import about, chart, points, ricker_draws, said, umsy

SMAX = 50_000
SPAWNERS = np.random.default_rng(1).uniform(5_000, 150_000, 60)
NOISE = np.random.default_rng(2).standard_normal(60)


def recruits_of(ln_alpha, sd):
    return SPAWNERS * np.exp(ln_alpha - SPAWNERS / SMAX + sd * NOISE)


def broods(stock, recruits, first_year=1950):
    pairs = zip(SPAWNERS, recruits, strict=False)
    return [[stock, year, *pair] for year, pair in enumerate(pairs, first_year)]


def fitted(folder, rows, stocks=(), **overrides):
    sheets = {"Broods": [["Stock", "Brood year", "Spawners", "Recruits"], *rows]}
    if stocks:
        sheets["Stocks"] = [["stock", "stage"], *stocks]
    return run(folder, sheets, **overrides)


def benchmark(results, quantity, productivity="long-term"):
    """The 10th, 50th and 90th percentiles."""
    table = results.ricker_benchmarks.set_index(["productivity", "quantity"])
    return table.loc[(productivity, quantity), ["p10", "median", "p90"]].to_numpy(float)


FALLEN = recruits_of(np.repeat([2.0, 1.1], [40, 20]), 0.05)  # its productivity fell 20 broods ago


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return fitted(tmp_path_factory.mktemp("broods"), broods("Creek", FALLEN))


def test_the_benchmarks_are_those_of_the_regressions_own_draws(results):
    ln_alpha, smax = ricker_draws(SPAWNERS, FALLEN)
    smsy = umsy(ln_alpha) * smax
    sgen = -smax * special.lambertw(-smsy / smax / np.exp(ln_alpha)).real
    for quantity, draws in {"Smsy": smsy, "Sgen": sgen, "Umsy": umsy(ln_alpha)}.items():
        assert benchmark(results, quantity) == pytest.approx(np.percentile(draws, (10, 50, 90)), rel=0.015)

    low, median, high = map(about, benchmark(results, "Smsy"))
    assert f"Creek, from 60 broods: Smsy is about {median} (80% interval {low} to {high})" in said(results)
    assert f"Sgen {about(benchmark(results, 'Sgen')[1])} and Umsy {benchmark(results, 'Umsy')[1]:.0%}" in said(results)


def test_recent_productivity_is_that_of_the_last_broods(results):
    recent = benchmark(results, "Umsy", "recent")[1]
    assert recent == pytest.approx(umsy(1.1), abs=0.02)
    assert f"at recent productivity, Umsy is {recent:.0%}" in said(results)


def test_the_chart_has_the_broods_and_the_least_squares_curve(results):
    drawn = chart(results, "recruits")
    assert np.array(points(drawn, "Broods")) == pytest.approx(np.array([SPAWNERS, FALLEN]))
    line = np.polyfit(SPAWNERS, np.log(FALLEN / SPAWNERS), 1)
    spawners, recruits = points(drawn, "Ricker curve")
    assert recruits == pytest.approx(spawners * np.exp(np.polyval(line, spawners)))


def test_a_lone_stocks_second_chart_is_the_posterior_of_smax(results):
    smax, chances = points(chart(results, "posterior of Smax"), "Smax")
    assert smax == pytest.approx(np.quantile(ricker_draws(SPAWNERS, FALLEN)[1], chances), rel=0.03)


def test_juveniles_have_only_an_smax_and_each_stock_its_own_last_brood(tmp_path):
    smolts = recruits_of(4, 0.3)[:15]
    rows = broods("Smolts", smolts, 1980) + broods("Adults", FALLEN[:12], 1990)
    results = fitted(tmp_path, rows, [["Smolts", "juveniles"]])
    slope, _ = np.polyfit(SPAWNERS[:15], np.log(smolts / SPAWNERS[:15]), 1)
    adults, juveniles = results.briefing.sentences
    assert adults.startswith("Adults, from 12 broods")
    assert juveniles.startswith("Smolts, from 15 broods") and f"Smax is {about(-1 / slope)}" in juveniles
    assert "The last broods fitted are of 1994 to 2001." in results.briefing.data_age


def test_of_many_stocks_those_with_the_most_broods_lead(tmp_path):
    rows = [row for count in (9, 12, 8, 13, 10, 11) for row in broods(f"Creek {count}", FALLEN[:count])]
    count, first, second, *_ = fitted(tmp_path, rows).briefing.sentences
    assert count.startswith("6 stocks")
    assert first.startswith("Creek 13, from 13 broods") and second.startswith("Creek 12, from 12 broods")


def test_the_bias_correction_adds_half_the_residual_variance_once(tmp_path):
    recruits = recruits_of(1.2, 0.8)
    plain = fitted(tmp_path, broods("Creek", recruits))
    corrected = fitted(tmp_path, broods("Creek", recruits), bias_correction="yes")
    _, [squares], *_ = np.polyfit(SPAWNERS, np.log(recruits / SPAWNERS), 1, full=True)
    half_variance = squares / (60 - 2) / 2

    def ln_alpha(results, productivity):
        rate = benchmark(results, "Umsy", productivity)[1]
        return rate - np.log(1 - rate)

    for productivity in ("long-term", "recent"):
        added = ln_alpha(corrected, productivity) - ln_alpha(plain, productivity)
        assert added == pytest.approx(half_variance, rel=0.15)
    fit = plain.ricker_fits.iloc[0]
    assert fit["mean_rmax"] / fit["rmax"] == pytest.approx(np.exp(half_variance))
