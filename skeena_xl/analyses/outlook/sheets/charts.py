"""Each stock's charts: its counts running into the fan, its fitted curve, and its productivity over time."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from skeena_xl.analyses.risk.sheets.charts import fan
from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.assessment.outlook.future import PERCENTS, Prospect
from skeena_xl.assessment.outlook.stock import Stock
from skeena_xl.model import ricker
from skeena_xl.results import plots
from skeena_xl.results.palette import BLACK, BLUE, GREEN, RED, SKY
from skeena_xl.results.tables import COUNT
from skeena_xl.workbook.chart import Chart, Series

_FEWEST_DRAWN = 1  # a logarithmic axis has no zero
_COLOURS = {"points": BLACK, "line": BLUE, "dash": SKY}


def stock_charts(stock: Stock, prospect: Prospect | None, last_year: int) -> Iterator[Chart]:
    """Yields whichever of its three charts a stock has the data for."""
    if stock.counts.counted():
        yield counts_chart(stock, prospect, last_year)
    curve = stock.curves.long_term
    if isinstance(curve, CurveDraws):
        yield _curve_chart(stock, curve)
        yield _productivity_chart(stock, curve)


def counts_chart(stock: Stock, prospect: Prospect | None, last_year: int) -> Chart:
    """Returns the chart of a stock's counts and benchmarks, and of its projection if it has one."""
    counted = {year: max(count, _FEWEST_DRAWN) for year, count in stock.counts.counted().items()}
    years_ahead = prospect.spawners.shape[1] if prospect else 0
    years = range(min(counted), last_year + years_ahead + 1)

    overlaid = [Series("Counted", [counted.get(year) for year in years], BLACK, "points")]
    lower, upper = stock.benchmarks
    for name, level, colour in ("Lower benchmark", lower, RED), ("Upper benchmark", upper, GREEN):
        if level:
            overlaid.append(Series(name, [level] * len(years), colour, "dash"))
    if prospect is None:
        return Chart(f"{stock.name}: spawners", "Year", "Spawners (log scale)", "line", years, overlaid, log_y=True)

    years_past = len(years) - years_ahead
    medians = prospect.spawners[2]
    # A band falls to the axis beside a blank, so before the fan it runs on unseen, with no width.
    percentiles = np.pad(prospect.spawners, ((0, 0), (years_past, 0)), constant_values=medians[0])
    chart = fan(f"{stock.name}: spawners, counted and projected", years, percentiles, overlaid)
    median_line = [None] * years_past + np.maximum(medians, _FEWEST_DRAWN).tolist()
    series = [replace(series, values=median_line) if series.mark == "line" else series for series in chart.series]
    return replace(chart, series=series)


def _curve_chart(stock: Stock, curve: CurveDraws) -> Chart:
    _, spawners, recruits = stock.curves.fitted_broods
    along = np.linspace(0, 1.1 * spawners.max(), 30)
    by_draw = ricker.recruits(along[:, None], curve.ln_alpha, 1 / curve.smax)
    low, median, high = np.percentile(by_draw, PERCENTS, axis=1)
    sets: Any = [
        (_name_of_points(stock), spawners, recruits, "points"),
        ("10th percentile", along, low, "dash"),
        ("Median", along, median, "line"),
        ("90th percentile", along, high, "dash"),
    ]
    title = f"{stock.name}: the long-term curve"
    return _coloured(plots.scatter(title, ("Spawners", "Recruits"), sets, x_format=COUNT, x_range=(0, None)))


def _productivity_chart(stock: Stock, curve: CurveDraws) -> Chart:
    """Each brood's ln(R / S) with the crowding taken out, about the smoothed path or else the long-term level."""
    years, spawners, recruits = stock.curves.fitted_broods
    recent = stock.curves.recent
    if isinstance(recent, CurveDraws) and recent.path:
        title = f"{stock.name}: productivity"
        smax = np.median(recent.smax)
        span = recent.path.years
        band = [recent.path.p10, recent.path.median, recent.path.p90]
    else:
        title = f"{stock.name}: productivity (no trend is fitted)"
        smax = np.median(curve.smax)
        span = np.arange(years[0], years[-1] + 1)
        band = [np.full(len(span), level) for level in np.percentile(curve.ln_alpha, PERCENTS)]

    uncrowded = dict(zip(years.tolist(), np.log(recruits / spawners) + spawners / smax, strict=True))
    low, median, high = (dict(zip(span.tolist(), values, strict=True)) for values in band)
    lines: Any = [(_name_of_points(stock), uncrowded, "points"), ("Median", median, "line")]
    chart = plots.by_year(title, "ln(recruits per spawner), uncrowded", lines, y_format="0.0")
    return plots.with_band(_coloured(replace(chart, x_title="Brood year")), "80% interval", low, high)


def _name_of_points(stock: Stock) -> str:
    return "Runs, as broods" if stock.curves.is_fitted_forward else "Broods"


def _coloured(chart: Chart) -> Chart:
    return replace(chart, series=[replace(series, colour=_COLOURS[series.mark]) for series in chart.series])
