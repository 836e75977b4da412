"""A day of the year falls in the same week as its date."""

import pytest

from skeena_xl import load


@pytest.mark.parametrize(("year", "first_of_july"), [(2021, 182), (2020, 183)])
def test_week_71_runs_from_the_first_of_july_to_the_seventh(bring, workbook, year, first_of_july):
    counts = {first_of_july - 1: 10, first_of_july: 20, first_of_july + 6: 40, first_of_july + 7: 30}
    rows = [["Swan", year, day, count] for day, count in counts.items()]
    assert bring([["Lake", "Year", "DOY", "Count"], *rows], workbook).status == 0
    [shares] = load(workbook).timing_curves[["week_64", "week_71", "week_72"]].to_numpy()
    assert shares == pytest.approx([0.1, 0.6, 0.3])
