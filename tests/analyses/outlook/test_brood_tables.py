"""The stated rules, on series small enough to work by hand."""

import numpy as np
import pytest

from skeena_xl.assessment.outlook.brood_table import COUNTED, EXPANDED, FILLED, GIVEN, brood_table
from tests.analyses.outlook.rivers import counts

NAN = np.nan
SPAWNERS, RUN = [50.0] * 10, [100.0 * year for year in range(1, 11)]


def test_a_brood_is_the_sum_of_its_ages_in_later_runs():
    rows = brood_table(counts(SPAWNERS, RUN))
    assert [row.recruits for row in rows[:5]] == pytest.approx([560, 660, 760, 860, 960])
    assert {row.basis for row in rows[:5]} == {COUNTED}
    assert {row.left_out for row in rows[5:]} == {"unfinished"}


@pytest.mark.parametrize("age", range(2, 9))
def test_every_age_from_two_to_eight(age):
    ages = tuple(float(each == age) for each in range(2, 9))
    assert brood_table(counts(SPAWNERS, RUN, ages=ages))[0].recruits == RUN[age]


def test_a_years_own_ages_come_before_the_mean():
    ages = np.full((10, 7), NAN)
    ages[4], ages[9] = [0, 0, 1, 0, 0, 0, 0], [0, 0, 0, 1, 0, 0, 0]
    assert brood_table(counts(SPAWNERS, RUN, run_ages=ages))[0].recruits == 500 + 0.5 * 600


def test_a_rare_age_that_is_still_to_come_is_allowed_for():
    row = brood_table(counts(SPAWNERS, RUN, ages=(0, 0, 0.4, 0.55, 0.05, 0, 0)))[4]
    assert (row.recruits, row.basis) == (pytest.approx((0.4 * 900 + 0.55 * 1000) / 0.95), EXPANDED)


def test_one_missing_year_is_filled_and_marked_but_never_makes_most_of_a_brood():
    spawners, run = np.array(SPAWNERS), np.array(RUN)
    spawners[5] = run[5] = NAN
    rows = brood_table(counts(spawners, run))
    assert rows[5].run_is_filled and rows[5].run == pytest.approx(np.sqrt(500 * 700))
    assert rows[5].left_out == "no count of spawners"
    assert rows[0].left_out == "most of it is from filled years"
    assert (rows[1].basis, rows[1].left_out) == (FILLED, "")


def test_a_longer_gap_is_not_filled():
    spawners, run = np.array(SPAWNERS), np.array(RUN)
    spawners[5:7] = run[5:7] = NAN
    assert {row.left_out for row in brood_table(counts(spawners, run))[:3]} == {
        "the runs that it returned in are missing"
    }


def test_spawners_with_no_catch_take_their_neighbours_exploitation():
    row = brood_table(counts([50, 30, 25], [100, NAN, 100]))[1]
    assert row.run_is_filled and row.run == pytest.approx(30 / (1 - 0.625))


def test_given_recruits_stand_with_their_gaps():
    rows = brood_table(counts(SPAWNERS, RUN, [7, NAN, 9, *[NAN] * 7]))
    assert [(row.basis, row.left_out) for row in rows[:4]] == [
        (GIVEN, ""),
        ("", "no recruits are given"),
        (GIVEN, ""),
        (COUNTED, ""),
    ]


def test_flags_chosen_years_and_zeros_leave_broods_out():
    use = np.arange(10) != 2
    rows = brood_table(counts([50, 0, *SPAWNERS[2:]], RUN, use=use, first_brood=2001, last_brood=2003))
    outside = "outside the broods chosen"
    assert [row.left_out for row in rows[:5]] == [outside, "a zero has no logarithm", "Use is no", "", outside]
