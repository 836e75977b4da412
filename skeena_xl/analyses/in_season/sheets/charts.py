"""The bulletin's charts. Each spans the whole run, so that it keeps its shape from one morning to the next."""

import numpy as np

from skeena_xl.analyses.in_season.checks.estimate import Estimate
from skeena_xl.assessment.in_season.history import USUAL_YEARS
from skeena_xl.assessment.in_season.track_record import FORECAST, UPDATE, USUAL, TrackRecord, mean_by_day
from skeena_xl.model.arrays import Array
from skeena_xl.results.palette import BLACK, BLUE, GREEN, GREY, ORANGE, PALE_BLUE, SKY
from skeena_xl.workbook.chart import Chart, Series

_TAIL = 0.02  # of the run, left off each end of the charts
_METHODS = {UPDATE: ("Update", BLUE), USUAL: ("Usual", ORANGE), FORECAST: ("Five-year mean", GREEN)}


def season_charts(estimate: Estimate, record: TrackRecord) -> list[Chart]:
    """Returns the estimate day by day, this year's curve over past years', and each method's past errors."""
    shares = estimate.basis.history.usual_shares
    first = min(int(np.argmax(shares > _TAIL)), estimate.today)
    last = max(int(np.argmax(shares > 1 - _TAIL)), estimate.today)
    shown = slice(first, last + 1)
    labels = [f"{date.day} {date:%b}" for date in estimate.dates[shown]]
    charts = [_estimates(estimate, shown, labels), _curves(estimate, shown, labels)]
    if record.runs:
        charts.append(_errors(record, shown, labels))
    return charts


def _estimates(estimate: Estimate, shown: slice, labels: list[str]) -> Chart:
    def by_day(values: Array) -> Array:
        return _in_season(estimate, estimate.season.days, values)[shown]

    forecast = np.full(len(labels), estimate.basis.forecast.median)
    series = [
        Series("Update", by_day(estimate.runs.quantile(0.5)), BLUE, "line"),
        Series("90th percentile", by_day(estimate.runs.quantile(0.9)), SKY, "dash"),
        Series("10th percentile", by_day(estimate.runs.quantile(0.1)), SKY, "dash"),
        Series("Usual", by_day(estimate.usual.average), ORANGE, "line"),
        Series("Forecast", forecast, GREEN, "dash"),
    ]
    return Chart("How the estimate has moved", "Date", f"Run ({estimate.unit})", "line", labels, series)


def _curves(estimate: Estimate, shown: slice, labels: list[str]) -> Chart:
    history = estimate.basis.history
    years = history.years[-USUAL_YEARS:]
    past = np.cumsum(history.counts[-USUAL_YEARS:], axis=1)[:, shown]
    counts = estimate.seasons.counts
    this_year = _in_season(estimate, np.arange(len(counts)), np.cumsum(counts))[shown]
    series = [
        Series("Foot of the band", past.min(axis=0), PALE_BLUE, "clear"),
        Series(f"Range, {years[0]}-{years[-1]}", np.ptp(past, axis=0), PALE_BLUE),
        Series("Their median", np.median(past, axis=0), GREY, "dash"),
        Series(str(estimate.seasons.as_of.year), this_year, BLACK, "line"),
    ]
    return Chart("This year over past years", "Date", "Count so far", "area", labels, series)


def _errors(record: TrackRecord, shown: slice, labels: list[str]) -> Chart:
    series = [
        Series(name, mean_by_day(np.abs(record.scores[method].errors))[shown], colour, "line")
        for method, (name, colour) in _METHODS.items()
    ]
    return Chart("Past errors, by date", "Date", "Mean error in ln(run)", "line", labels, series, "0.0")


def _in_season(estimate: Estimate, days: Array, values: Array) -> Array:
    """Returns a value for every day of the season, with NaN on all but `days`."""
    placed = np.full(len(estimate.seasons.days), np.nan)
    placed[days] = values
    return placed
