"""Chart builders that several analyses use."""

from collections.abc import Mapping, Sequence
from typing import Any

from skeena_xl.sheets.palette import series_colour
from skeena_xl.workbook.chart import Chart, Kind, Mark, Series

Rows = Sequence[Mapping[str, Any]]


def by_name(
    title: str, axes: tuple[str, str], rows: Rows, x: str, ys: Mapping[str, str], kind: Kind = "column", **more: Any
) -> Chart:
    """A bar for each row, and a series for each of `ys`, which gives its label by its key."""
    series = [
        Series(label, [row.get(key) for row in rows], series_colour(index))
        for index, (key, label) in enumerate(ys.items())
    ]
    return Chart(title, *axes, kind, [str(row[x]) for row in rows], series, **more)


def by_year(title: str, y_title: str, lines: Sequence[tuple[str, Mapping[int, Any], Mark]], **more: Any) -> Chart:
    """Every year from the first to the last has its place, so a gap shows as one."""
    known = [year for _, values, _ in lines for year in values]
    years = range(min(known), max(known) + 1)
    series = [
        Series(name, [values.get(year) for year in years], series_colour(index), mark)
        for index, (name, values, mark) in enumerate(lines)
    ]
    return Chart(title, "Year", y_title, "line", years, series, **more)


def column_by_year(rows: Rows, key: str) -> dict[int, Any]:
    return {row["year"]: row.get(key) for row in rows}


def scatter(title: str, axes: tuple[str, str], sets: Sequence[tuple[str, Any, Any, Mark]], **more: Any) -> Chart:
    """Each set of (name, x, y, mark) has rows of its own, beneath those of the set before."""
    x = [value for _, values, _, _ in sets for value in values]
    series, before = [], 0
    for index, (name, _, y, mark) in enumerate(sets):
        series.append(
            Series(name, [*[None] * before, *y, *[None] * (len(x) - before - len(y))], series_colour(index), mark)
        )
        before += len(y)
    return Chart(title, *axes, "scatter", x, series, **more)
