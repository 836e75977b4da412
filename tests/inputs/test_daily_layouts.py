"""Daily counts come out the same, whatever their layout."""

import datetime
import itertools
from pathlib import Path

import numpy as np
import pytest

from skeena_xl.analyses.in_season.tables import DAILY_COUNTS
from skeena_xl.importing.request import Request
from skeena_xl.importing.sources import open_data
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import read_table
from skeena_xl.inputs.reading.options import ImportOptions
from skeena_xl.inputs.records import records_of
from skeena_xl.workbook.cells import CellGrid, Date

PUBLIC = Path(__file__).parents[3] / "shared" / "public" / "in-season"
YEARS = (2019, 2020, 2021)
DAYS = [datetime.date(2000, 6, 10) + datetime.timedelta(days=number) for number in range(60)]
_CURVE = np.exp(-0.5 * ((np.arange(60) - 28) / 9) ** 2)
COUNTS = {year: np.round(50 * _CURVE * np.random.default_rng(year).lognormal(0, 0.4, 60), 2) for year in YEARS}
TRUTH = {day.replace(year=year): count for year in YEARS for day, count in zip(DAYS, COUNTS[year], strict=True)}
TOTALS = dict(zip(TRUTH, itertools.chain(*(np.cumsum(COUNTS[year]) for year in YEARS)), strict=True))


def read_grid(grid):
    findings = Findings()
    reading = read_table(grid, "Data", DAILY_COUNTS, findings, ImportOptions(importing=True))
    records = records_of(reading.located, findings) if reading else []
    return {row["date"]: row["count"] for row in records if row.get("count") is not None}, findings


def read(rows):
    grid = CellGrid()
    for row, values in enumerate(rows, 1):
        for column, value in enumerate(values, 1):
            if isinstance(value, datetime.date):
                grid.put(row, column, Date(value))
            elif value is not None:
                grid.put(row, column, value if isinstance(value, str) else float(value))
    return read_grid(grid)


def across(headers, label, values=TRUTH):
    return [[*headers, *YEARS]] + [[*label(day), *(values[day.replace(year=year)] for year in YEARS)] for day in DAYS]


def long(headers, label, values=TRUTH):
    return [headers] + [[*label(day), value] for day, value in values.items()]


LAYOUTS = {
    "tidy": long(["Date", "Index"], lambda day: [day]),
    "dummy dates across": across(["Date"], lambda day: [day]),
    "empty corner": across([None], lambda day: [day]),
    "10-Jun across": across(["Date"], lambda day: [f"{day:%d-%b}"]),
    "6/10 across": across(["Day"], lambda day: [f"{day.month}/{day.day}"]),
    "month and day across": across(["Month", "Day"], lambda day: [f"{day:%B}", day.day]),
    "totals across": across(["Date"], lambda day: [day], TOTALS),
    "dummy year": long(["Year", "Date", "Count"], lambda day: [day.year, day.replace(year=1900)]),
    "year and no year": long(["Year", "Date", "Count"], lambda day: [day.year, f"{day:%b %d}"]),
    "year and true date": long(["Year", "Date", "Count"], lambda day: [day.year, day]),
    "day of year": long(["Year", "DOY", "Count"], lambda day: [day.year, day.timetuple().tm_yday]),
    "year month day": long(["Year", "Month", "Day", "Count"], lambda day: [day.year, day.month, day.day]),
    "totals, so headed": long(["Date", "Cumulative"], lambda day: [day], TOTALS),
    "totals headed as counts": long(["Date", "Count"], lambda day: [day], TOTALS),
    "counts headed as totals": long(["Date", "Cumulative"], lambda day: [day]),
    "both": long(["Date", "Cumulative", "Daily"], lambda day: [day, TOTALS[day]]),
    "one year of totals": long(["Date", "Count"], lambda day: [day], TRUTH | dict(list(TOTALS.items())[:60])),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_counts(layout):
    counts, findings = read(LAYOUTS[layout])
    assert not findings.problems
    assert counts == pytest.approx(TRUTH)


def test_a_gap_in_running_totals_keeps_its_fish():
    gap = [datetime.date(2020, 7, 8), datetime.date(2020, 7, 9)]
    counts, _ = read(long(["Date", "Count"], lambda day: [day], {day: TOTALS[day] for day in TOTALS if day not in gap}))
    assert sum(counts.values()) == pytest.approx(sum(TRUTH.values()))
    assert counts[gap[0]] == counts[gap[1]]


def test_a_run_that_is_still_rising_is_not_taken_for_totals():
    rising = {day.replace(year=2022): 50 * height for day, height in zip(DAYS[:29], _CURVE, strict=False)}
    assert read(long(["Date", "Count"], lambda day: [day], rising))[0] == rising


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        ([["Date", "Count"], [datetime.date(1900, 7, 1), 5]], "dummy-year"),
        ([["Date", 2020, 2020], [DAYS[0], 5, 6]], "year-twice"),
        ([["Month", "Day", 2020, 2021], [6, 31, 5, 6]], "no-such-day"),
        ([["Day", 2020, 2021], [1, 5, 6], [2, 5, 6]], "days-from-where"),
    ],
)
def test_what_could_be_misread_is_refused(rows, kind):
    assert [problem.kind for problem in read(rows)[1].problems] == [kind]


@pytest.mark.skipif(not PUBLIC.exists(), reason="the public data are not beside this checkout")
def test_the_tyee_workbook_agrees_with_its_tidy_copy():
    pandas = pytest.importorskip("pandas")
    tidy = pandas.read_csv(PUBLIC / "tyee_sockeye_daily.csv", parse_dates=["Date"]).dropna()
    counts, findings = read_grid(open_data(Request(PUBLIC / "tyee_daily_indices.xls")).sheets["LARGE SOCKEYE"]())
    assert not findings.problems
    assert counts == pytest.approx(dict(zip(tidy["Date"].dt.date, tidy["Index"], strict=True)), abs=1e-4)
