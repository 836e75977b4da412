"""Each stock's charts: its counts running into the fan, its fitted curve, and its productivity over time."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from skeena_xl.analyses.outlook.checks.stocks import ListedStock
from skeena_xl.analyses.risk.sheets.charts import fan
from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.assessment.outlook.brood_table import fitted_broods
from skeena_xl.assessment.outlook.future import PERCENTS, Prospect
from skeena_xl.model import ricker
from skeena_xl.results import plots
from skeena_xl.results.palette import BLACK, BLUE, GREEN, RED, SKY
from skeena_xl.results.tables import COUNT
from skeena_xl.workbook.chart import Chart, Series

_BAND = ("10th percentile", "Median", "90th percentile")
_FEWEST_DRAWN = 1  # a logarithmic axis has no zero


def stock_charts(stock: ListedStock, prospect: Prospect | None, last_year: int) -> Iterator[Chart]:
    if stock.counts.counted():
        yield counts_chart(stock, prospect, last_year)
    if isinstance(curve := stock.curves.long_term, CurveDraws):
        yield _curve(stock, curve)
        yield _productivity(stock, curve)


def counts_chart(stock: ListedStock, prospect: Prospect | None, last_year: int) -> Chart:
    counted, ahead = stock.counts.counted(), prospect.spawners.shape[1] if prospect else 0
    years = range(min(counted), last_year + ahead + 1)
    marks = zip(("Lower benchmark", "Upper benchmark"), stock.benchmarks, (RED, GREEN), strict=True)
    over = [
        Series(
            "Counted",
            [max(counted[year], _FEWEST_DRAWN) if year in counted else None for year in years],
            BLACK,
            "points",
        ),
        *(Series(name, [level] * len(years), colour, "dash") for name, level, colour in marks if level),
    ]
    if prospect is None:
        return Chart(f"{stock.name}: spawners", "Year", "Spawners (log scale)", "line", years, over, log_y=True)
    percentiles = np.pad(prospect.spawners, ((0, 0), (len(years) - ahead, 0)), constant_values=np.nan)
    # A band falls to the axis beside a blank, so before the fan it runs on unseen, with no width.
    percentiles[:, :-ahead] = prospect.spawners[2, 0]
    chart = fan(f"{stock.name}: spawners, counted and projected", years, percentiles, over)
    median = [None] * (len(years) - ahead) + np.maximum(prospect.spawners[2], _FEWEST_DRAWN).tolist()
    return replace(
        chart, series=[replace(each, values=median) if each.mark == "line" else each for each in chart.series]
    )


def _curve(stock: ListedStock, curve: CurveDraws) -> Chart:
    _, spawners, recruits = fitted_broods(stock.curves.broods)
    along = np.linspace(0, 1.1 * spawners.max(), 30)
    band = np.percentile(ricker.recruits(along[:, None], curve.ln_alpha, 1 / curve.smax), PERCENTS, axis=1)
    sets: Any = [("Broods", spawners, recruits, "points")]
    sets += [
        (name, along, each, "line" if name == "Median" else "dash") for name, each in zip(_BAND, band, strict=True)
    ]
    axes = "Spawners", "Recruits"
    return _coloured(plots.scatter(f"{stock.name}: the long-term curve", axes, sets, x_format=COUNT, x_range=(0, None)))


def _productivity(stock: ListedStock, curve: CurveDraws) -> Chart:
    """Each brood's ln(R / S) with the crowding taken out, about the smoothed path or else the long-term level."""
    years, spawners, recruits = fitted_broods(stock.curves.broods)
    recent = stock.curves.recent
    path = recent.path if isinstance(recent, CurveDraws) else None
    smax = np.median(recent.smax if isinstance(recent, CurveDraws) else curve.smax)
    span = path.years if path else np.arange(years[0], years[-1] + 1)
    band = (path.p10, path.median, path.p90) if path else np.percentile(curve.ln_alpha, PERCENTS)[:, None] + 0 * span
    lines: Any = [
        ("Broods", dict(zip(years.tolist(), np.log(recruits / spawners) + spawners / smax, strict=True)), "points")
    ]
    low, median, high = (dict(zip(span.tolist(), values, strict=True)) for values in band)
    lines.append(("Median", median, "line"))
    title = f"{stock.name}: productivity" + ("" if path else " (no trend is fitted)")
    chart = plots.by_year(title, "ln(recruits per spawner), uncrowded", lines, y_format="0.0")
    return plots.with_band(_coloured(replace(chart, x_title="Brood year")), "80% interval", low, high)


def _coloured(chart: Chart) -> Chart:
    colours = {"points": BLACK, "line": BLUE, "dash": SKY}
    return replace(chart, series=[replace(each, colour=colours[each.mark]) for each in chart.series])
