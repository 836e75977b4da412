"""Chart builders that several analyses use."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from skeena_xl.results.palette import PALE_BLUE, series_colour
from skeena_xl.results.point_labels import label_sides
from skeena_xl.workbook.chart import Chart, Kind, Mark, Series

Rows = Sequence[Mapping[str, Any]]


def by_name(
    title: str, axes: tuple[str, str], rows: Rows, x: str, ys: Mapping[str, str], kind: Kind = "column", **more: Any
) -> Chart:
    """Returns a chart with a bar for each row, and a series for each of `ys`, which gives its label by its key."""
    series = [
        Series(label, [row.get(key) for row in rows], series_colour(index))
        for index, (key, label) in enumerate(ys.items())
    ]
    return Chart(title, *axes, kind, [str(row[x]) for row in rows], series, **more)


def by_year(title: str, y_title: str, lines: Sequence[tuple[str, Mapping[int, Any], Mark]], **more: Any) -> Chart:
    """Returns a chart of lines, each a (name, values by year, mark).

    Every year from the first to the last has its place, so a gap shows as one.
    """
    known = [year for _, values, _ in lines for year in values]
    years = range(min(known), max(known) + 1)
    series = [
        Series(name, [values.get(year) for year in years], series_colour(index), mark)
        for index, (name, values, mark) in enumerate(lines)
    ]
    return Chart(title, "Year", y_title, "line", years, series, **more)


def column_by_year(rows: Rows, key: str) -> dict[int, Any]:
    """Returns each row's value under `key`, by its year."""
    return {row["year"]: row.get(key) for row in rows}


def with_band(chart: Chart, name: str, low: Mapping[int, Any], high: Mapping[int, Any]) -> Chart:
    """Returns a chart by year, with a band behind its lines."""
    known = [year for year in sorted(low) if np.isfinite(np.array([low[year], high[year]], dtype=float)).all()]
    if not known:
        return chart
    # A band falls to the axis beside a blank, so through years that have none it runs on unseen, with no width.
    middle = np.interp(chart.x, known, [(low[year] + high[year]) / 2 for year in known])
    edges = [
        (low[year], high[year]) if year in known else (centre, centre)
        for year, centre in zip(chart.x, middle, strict=True)
    ]
    foot, top = np.transpose(edges)
    band = [Series("Foot of the band", foot, PALE_BLUE, "clear"), Series(name, top - foot, PALE_BLUE)]
    return replace(chart, kind="area", series=[*band, *chart.series])


def scatter(title: str, axes: tuple[str, str], sets: Sequence[tuple[str, Any, Any, Mark]], **more: Any) -> Chart:
    """Returns a scatter chart of several sets of points.

    Each set of (name, x, y, mark) has rows of its own, beneath those of the set before.

    A set of one point has its name beside it.
    """
    x = [value for _, values, _, _ in sets for value in values]
    chart = Chart(title, *axes, "scatter", x, [], **more)
    series = []
    first_row = 0
    sides = label_sides(chart, sets)
    for index, (name, _, y, mark) in enumerate(sets):
        values: list[Any] = [None] * len(x)
        values[first_row : first_row + len(y)] = y
        series.append(Series(name, values, series_colour(index), mark, sides.get(index)))
        first_row += len(y)
    return replace(chart, series=series)
