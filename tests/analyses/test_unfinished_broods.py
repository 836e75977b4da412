"""One rule for a brood that is not all counted, and so the same broods and benchmarks in both templates."""

import numpy as np
import pandas as pd
import pytest

from skeena_xl import load, simulate
from skeena_xl.assessment.unfinished import brood_totals

YEARS = np.arange(1990, 2018)
SHARES = np.array([0.6, 0.35, 0.05])  # at 4, 5 and 6
RANDOM = np.random.default_rng(5)
SPAWNERS = RANDOM.uniform(2e4, 2e5, len(YEARS)).round()
RECRUITS = (SPAWNERS * np.exp(1.5 - SPAWNERS / 1e5 + RANDOM.normal(0, 0.4, len(YEARS)))).round(-2)
NO_TOTALS = np.full(len(YEARS), np.nan)


def fish_back_by(last_year, not_back=np.nan):
    return np.where(YEARS[:, None] + [4, 5, 6] <= last_year, np.outer(RECRUITS, SHARES), not_back)


@pytest.mark.parametrize("not_back", [np.nan, 0])
@pytest.mark.parametrize("has_totals", [False, True])
def test_a_twentieth_to_come_is_allowed_for_and_two_fifths_are_not(not_back, has_totals):
    fish = fish_back_by(2021, not_back)
    found = brood_totals(YEARS, [4, 5, 6], fish, np.nansum(fish, axis=1) if has_totals else NO_TOTALS)
    assert found.recruits[:-1] == pytest.approx(RECRUITS[:-1])
    assert YEARS[found.is_expanded].tolist() == [2016]
    assert YEARS[found.is_unfinished].tolist() == [2017]


def test_a_total_that_allows_for_the_rest_stands():
    found = brood_totals(YEARS, [4, 5, 6], fish_back_by(2021), RECRUITS)
    assert found.recruits.tolist() == RECRUITS.tolist()


def test_a_blank_among_finished_broods_is_never_expanded_for():
    fish = fish_back_by(2030)
    fish[3, 2] = fish[5, 1] = np.nan
    found = brood_totals(YEARS, [4, 5, 6], fish, NO_TOTALS)
    assert found.recruits[3] == pytest.approx(0.95 * RECRUITS[3])
    assert YEARS[found.is_unfinished].tolist() == [1995]


def test_broods_that_failed_long_ago_are_not_taken_for_unfinished():
    fish = fish_back_by(2030)
    fish[15:] = 0
    found = brood_totals(YEARS, [4, 5, 6], fish, NO_TOTALS)
    assert found.recruits[15:21].tolist() == [0] * 6


@pytest.mark.parametrize("not_back", [np.nan, 0])
def test_both_templates_fit_the_same_broods_and_give_the_same_benchmarks(not_back):
    fish = fish_back_by(2021, not_back)
    fish[3, 2] = fish[5, 1] = np.nan
    table = pd.DataFrame({"stock": "Alder", "year": YEARS, "spawners": SPAWNERS, "recruits": np.nansum(fish, axis=1)})
    table[["age_4", "age_5", "age_6"]] = fish
    named = pd.DataFrame({"stock": ["Alder"], "model": "basic"})
    outlook = load("outlook", {"trials": 20, "hindcast_origins": "none"})
    by_outlook = simulate(outlook.with_inputs(stock_data=table, stock_info=named))
    no_sources = pd.DataFrame(columns=["name", "a_stock"])
    by_broods = simulate(load("stock-recruit").with_inputs(broods=table, stocks=named, reference_sources=no_sources))

    used = by_outlook.brood_table.query("used")
    assert used["year"].tolist() == [year for year in YEARS if year not in (1995, 2017)]
    assert used["recruits"].iloc[-1] == pytest.approx(RECRUITS[-2], rel=1e-3)  # the blanks blur the usual shares
    ours, theirs = (
        table.query("productivity == 'long-term'") for table in (by_outlook.benchmarks, by_broods.ricker_benchmarks)
    )
    assert ours["median"].tolist() == pytest.approx(theirs["median"].tolist(), rel=1e-9)


def test_a_brood_that_alone_has_no_total_is_held_to_be_unfinished():
    totals = np.where(YEARS < 2016, RECRUITS, np.nan)
    found = brood_totals(YEARS, [4, 5, 6], fish_back_by(2021), totals)
    assert YEARS[found.is_unfinished].tolist() == [2016, 2017]
