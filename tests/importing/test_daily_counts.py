"""Imported days replace the example, and are then added to the rest."""

import datetime

import pytest

from skeena_xl.analyses.in_season.tables import DAILY_COUNTS, PAST_RUNS, SEASON_SETTINGS
from skeena_xl.importing.dependents import located_in
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import records_of
from skeena_xl.workbook.disk import DiskWorkbook
from tests.importing.conftest import book_of

SHAPE = [1, 3, 2, 9, 7, 30, 22, 60, 45, 70, 41, 50, 20, 24, 8, 9, 2, 3, 1, 1]
HISTORY = {
    str(datetime.date(year, 7, day)): (year - 2000) * count
    for year in range(2011, 2021)
    for day, count in enumerate(SHAPE[: 9 if year == 2020 else 20], 1)
}
ROWS = [["Date", "Count"], *HISTORY.items()]


def records(book, table):
    return records_of(located_in(DiskWorkbook.open(book), table), Findings())


def column(book, key="count"):
    return {str(row["date"]): row[key] for row in records(book, DAILY_COUNTS) if row[key] is not None}


@pytest.fixture
def book(tmp_path):
    rows = [["Date", "Count", "Catch"], *([day, count, 5] for day, count in HISTORY.items())]
    return book_of(tmp_path / "book.xlsx", Daily_Counts=rows, Season_Settings=[["Setting", "Value"]])


def test_the_first_import_replaces_the_whole_example(new, bring):
    book = new("in-season")
    bring(ROWS, book)
    assert column(book) == HISTORY
    assert not records(book, PAST_RUNS)
    assert records(book, SEASON_SETTINGS)["forecast_median"] is None


def test_new_and_revised_days_are_added_and_a_blank_changes_nothing(book, bring):
    bring([["Date", "Count"], ["2020-07-08", "N/A"], ["2020-07-09", 901], ["2020-07-10", 1400]], book)
    assert column(book) == HISTORY | {"2020-07-09": 901, "2020-07-10": 1400}
    assert column(book, "catch") == dict.fromkeys(HISTORY, 5)


def test_one_running_total_adds_only_its_own_day(book, bring):
    bring([["Date", "Cumulative"], ["2020-07-10", 20 * sum(SHAPE[:10])]], book)
    assert column(book) == HISTORY | {"2020-07-10": 20 * SHAPE[9]}


def test_another_river_is_not_mixed_with_this_one_and_loses_it_no_years(book, bring):
    other = {day: 3 * count for day, count in HISTORY.items()}
    later = [(day, count) for day, count in other.items() if day > "2013"]
    assert "also has 2011 and 2012" in bring([["Date", "Count"], *later], book).err
    assert column(book) == HISTORY
    bring([["Date", "Count"], *other.items()], book)
    assert column(book) == other


def test_a_revision_of_two_whole_years_keeps_the_others(book, bring):
    revised = {day: round(1.02 * count, 2) for day, count in HISTORY.items() if "2018" < day < "2020"}
    bring([["Date", "Count"], *revised.items()], book)
    assert column(book) == HISTORY | revised


def test_a_running_catch_adds_only_its_own_day(book, bring):
    bring([["Date", "Cumulative", "Cumulative catch"], ["2020-07-10", 20 * sum(SHAPE[:10]), 9 * 5 + 7]], book)
    assert column(book, "catch")["2020-07-10"] == 7


def test_a_running_total_that_falls_is_refused(book, bring):
    assert "already counted" in bring([["Date", "Cumulative"], ["2020-07-10", 900]], book).err


def test_a_river_whose_name_begins_with_cum_has_daily_counts(book, bring):
    bring([["Date", "Cumshewa"], ["2020-07-10", 900], ["2020-07-11", 950]], book, "--map", "Cumshewa=Count")
    assert column(book) == HISTORY | {"2020-07-10": 900, "2020-07-11": 950}


def test_one_of_several_rivers_must_be_chosen(book, bring):
    rows = [["River", "Date", "Count"], ["East", "2020-07-10", 7], ["West", "2020-07-11", 8]]
    assert '--where "River=East"' in bring(rows, book).err
    bring(rows, book, "--where", "River=West")
    assert column(book) == HISTORY | {"2020-07-11": 8}


def test_only_a_sheet_of_sockeye_is_chosen_unasked(book, command, tmp_path):
    coho = [["Date", "Count", "Catch"], ["2020-07-10", 1, 1]]
    other = [["Date", "Count"], ["2020-07-10", 2]]
    assert "--sheet" in str(command("import", book_of(tmp_path / "a.xlsx", Coho=coho, Chum=other), book))
    assert column(book) == HISTORY
    assert "since it is of sockeye" in str(
        command("import", book_of(tmp_path / "b.xlsx", Coho=coho, Sockeye=other), book)
    )
    assert column(book)["2020-07-10"] == 2
