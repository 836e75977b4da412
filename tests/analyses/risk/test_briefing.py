"""Each figure of the risk model's Briefing, against the scalar model's trials."""

import math

import numpy as np
import pytest

from skeena_xl import simulate
from tests.analyses import scalar_results as scalar
from tests.analyses.briefings import about, chart, only, plotted, said

LAKES = ("Alastair", "Asitka", "Atna", "Babine", "Damshilgwit", "Kitwanga", "Sicintine", "Swan")
INPUTS = only(*LAKES) | {"trials": 25, "years": 40, "lakes.Swan.starting_recruits": 2500}


@pytest.fixture(scope="module")
def results(scenario):
    return simulate(scenario.with_overrides(INPUTS))


@pytest.fixture(scope="module")
def trials(results):
    return scalar.trials_of(results.model)


@pytest.fixture(scope="module")
def lakes(trials):
    """Each lake's figures, with the most at risk first."""
    rows = {lake: scalar.summary_row(futures) for lake, futures in trials.items()}

    def risk(lake):
        row = rows[lake]
        return row["p_quasi_extinct_100y"], row["p_quasi_extinct_15y"], row["p_below_100"] + row["p_100_to_prp"]

    return {lake: rows[lake] for lake in sorted(rows, key=risk, reverse=True)}


def test_the_lakes_at_risk_are_counted_and_named_worst_first(results, lakes):
    chances = {lake: row["p_quasi_extinct_100y"] for lake, row in lakes.items()}
    named = [f"{lake} ({chance:.0%})" for lake, chance in chances.items() if chance > 0.05]
    assert "under 100 spawners) by year 40" in said(results)
    assert f"over 5% for {len(named)} of 8 lakes: {', '.join(named[:-1])} and {named[-1]}." in said(results)


def test_with_no_lake_at_risk_the_highest_chance_is_given(scenario):
    lighter = only("Babine", "Damshilgwit") | {"trials": 25, "years": 40, "area_345_multiplier": 0.5}
    results = simulate(scenario.with_overrides(lighter))
    chance = np.mean([trial.quasi_extinct() for trial in scalar.trials_of(results.model)["Damshilgwit"]])
    assert 0 < chance <= 0.05
    assert f"by year 40 is {chance:.0%}, for Damshilgwit." in said(results)


def test_the_lakes_below_their_prp_are_counted_trial_by_trial(results, trials):
    counts = np.sum([[trial.zone() < 2 for trial in lake] for lake in trials.values()], axis=0)
    low, high = np.percentile(counts, (10, 90)).round()
    assert [low, high] != list(np.percentile(counts, (25, 75)).round())
    assert f"in year 15 is {counts.mean():.2g} (80% of trials: {low:.0f} to {high:.0f})" in said(results)


def test_the_lakes_fished_above_umsy_are_named_furthest_first(results, lakes):
    excess = {lake: row["median_exploitation"] - row["umsy"] for lake, row in lakes.items()}
    over = sorted((lake for lake in excess if excess[lake] > 0), key=excess.get, reverse=True)
    assert f"fishes {len(over)} of 8 lakes above Umsy" in said(results)
    assert f"furthest, {over[0]}, {over[1]} and {over[2]}." in said(results)


def test_the_catch_is_the_mean_with_the_10th_and_90th_percentiles_of_the_total(results, trials):
    catches = np.sum([[trial.total_catch() for trial in lake] for lake in trials.values()], axis=0)
    low, high = map(about, np.percentile(catches, (10, 90)))
    assert about(catches.mean()) != about(np.median(catches))
    expected = f"years 0-15 it catches about {about(catches.mean())} fish a year (80% of trials: {low} to {high})"
    assert expected in said(results)


def test_a_chance_is_good_to_the_95_percent_limits_of_a_coin(results):
    assert f"With 25 trials, a chance is good to {196 * math.sqrt(0.5 * 0.5 / 25):.1f} percentage" in said(results)


def test_a_lake_with_its_own_start_is_not_dated_to_the_report(results):
    assert "of 7 of 8 lakes are the report's, of 2002" in results.briefing.data_age


@pytest.mark.parametrize(
    ("title", "series", "figure"),
    [
        ("most at risk", "By year 40", "p_quasi_extinct_100y"),
        ("most at risk", "By year 15", "p_quasi_extinct_15y"),
        ("How hard", "Under the plan", "median_exploitation"),
        ("How hard", "Umsy", "umsy"),
    ],
)
def test_the_charts_give_each_lakes_own_figure(results, lakes, title, series, figure):
    drawn = chart(results, title)
    assert drawn.x == list(lakes)
    assert plotted(drawn)[series] == pytest.approx([row[figure] for row in lakes.values()])
