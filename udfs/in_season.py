"""The in-season update of run size."""

import datetime
from typing import Any

from skeena_xl.assessment import NoAnswer
from skeena_xl.inputs.kinds import FISH, POSITIVE, SOME_FISH, Day, Number
from udfs.arguments import Argument, FunctionError, by_week, is_gap
from udfs.declaration import caution_row, or_blank, worksheet_function

_EXAMPLE_COUNTS = [
    [2, 1, 3, 0, 2, 4],
    [9, 5, 14, 6, 11, 12],
    [40, 20, 60, 30, 50, 45],
    [300, 150, 520, 210, 380, 410],
    [900, 640, 1300, 700, 860, 1150],
    [1200, 1100, 1250, 1150, 900, 1400],
    [700, 950, 610, 820, 560, ""],
    [250, 330, 140, 300, 190, ""],
    [30, 45, 20, 40, 25, ""],
    [8, 12, 5, 9, 6, ""],
    [2, 3, 1, 4, 2, ""],
    [1, 0, 0, 1, 0, ""],
]


@worksheet_function(
    Argument("The day of each row of counts. Its year is ignored.", Day(), "series"),
    Argument("The year of each column of counts.", Number(1800, 2200, whole=True), "series"),
    Argument("Daily counts: days down and years across. A blank is a missed day.", Number(-1e12), "table", gaps=True),
    Argument("The day of the estimate, with its year. Default: the last count.", Day()),
    Argument("The pre-season forecast's median. Default: the five-year mean.", SOME_FISH),
    Argument("The forecast's 10th percentile.", SOME_FISH),
    Argument("The forecast's 90th percentile.", SOME_FISH),
    Argument("For an index: the run in each of the years, or a blank.", SOME_FISH, "series", gaps=True),
    Argument("For an index: your own fish per point.", POSITIVE),
    Argument("This season's catch on each of the days, or a blank.", FISH, "series", gaps=True),
    Argument("The days that caught fish would have taken to reach the count. Default 3.", Number(0, 60, whole=True)),
    example=([f"2025-07-{day:02}" for day in range(1, 13)], list(range(2020, 2026)), _EXAMPLE_COUNTS),
)
def SKEENA_IN_SEASON(
    dates: Any,
    years: Any,
    counts: Any,
    as_of: datetime.date | None = None,
    forecast_median: float | None = None,
    forecast_p10: float | None = None,
    forecast_p90: float | None = None,
    past_runs: Any = None,
    fish_per_index: float | None = None,
    catches: Any = None,
    catch_lag_days: int | None = None,
) -> Any:
    """The size of this season's run, from its daily counts so far and at least five past seasons.

    It gives the in-season workbook's update, and then the usual early, average and late expansions. An index with
    neither past runs nor a fish per point stays in index points. The example's counts are made up.
    """
    from skeena_xl.analyses.in_season.checks.from_values import estimate_of  # it would slow every function's start

    by_date = _by_date(dates, years, counts)
    last_day = as_of or max(by_date)
    caught = by_week(dates, catches) if catches else {}
    settings = {
        "as_of": last_day,
        "forecast_median": forecast_median,
        "forecast_p10": forecast_p10,
        "forecast_p90": forecast_p90,
        "fish_per_index": fish_per_index,
        "catch_lag_days": catch_lag_days,
    }
    estimate, warnings = estimate_of(
        by_date,
        {_in_year(day, last_day.year): catch for day, catch in caught.items()},
        by_week(years, past_runs) if past_runs else {},
        settings,
    )
    rows = [
        [f"Median ({estimate.unit})", estimate.runs.quantile(0.5)[-1]],
        ["10th percentile", estimate.runs.quantile(0.1)[-1]],
        ["90th percentile", estimate.runs.quantile(0.9)[-1]],
        ["Usual, a week early", or_blank(estimate.usual.early[-1])],
        ["Usual, average", or_blank(estimate.usual.average[-1])],
        ["Usual, a week late", or_blank(estimate.usual.late[-1])],
    ]
    return rows + caution_row(warnings)


def _by_date(dates: Any, years: Any, counts: Any) -> dict[datetime.date, float]:
    if counts.shape != (len(dates), len(years)):
        raise FunctionError("#VALUE!", "counts must have a row for each date and a column for each year")
    by_date = {}
    for day, row in zip(dates, counts.tolist(), strict=True):
        for year, count in zip(years, row, strict=True):
            if is_gap(count):
                continue
            if is_gap(day) or is_gap(year) or _in_year(day, year) in by_date:
                raise FunctionError("#VALUE!", "give each count a day and a year of its own")
            by_date[_in_year(day, year)] = count
    if not by_date:
        raise NoAnswer("there are no counts")
    return by_date


def _in_year(day: datetime.date, year: int) -> datetime.date:
    try:
        return day.replace(year=year)
    except ValueError:
        raise FunctionError("#VALUE!", f"{year} has no 29 February, so leave that day blank") from None
