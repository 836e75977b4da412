"""Pairs the cells that an older release wrote with today's, which may have more rows and columns, and other words."""

from collections import defaultdict, deque
from collections.abc import Iterator
from typing import Any

from skeena_xl.workbook.cells import Area, CellGrid
from skeena_xl.workbook.page import HEADING_ROWS, Block, Page

# fmt: off
_FIRST_RELEASE = (
    "Annual Chart", "Annual Runs", "Bayesian PR", "Bayesian PR Chart", "Best Plan", "Calibrated Lakes",
    "Calibration Chart", "Capacity", "Capacity Charts", "Catch and Value", "Charts", "Comparison",
    "Comparison Charts", "Decision Table", "Decline Rates", "Differences", "Escapement Index", "Escapement and Fry",
    "Exploitation Charts", "Fence Charts", "Forecast Charts", "Forecast Fits", "Forecasts", "Frontier",
    "Global Indices", "Heat Map", "Hindcast", "Hindcast Charts", "Hindcast Scores", "Index Charts", "Mark-Recapture",
    "Model Ranking", "Past Exploitation", "Production", "Rebuilding", "Rebuilding Charts", "Reference Points",
    "Retrospective", "Ricker Charts", "Ricker Fits", "Ricker Posteriors", "Run Sizes", "Scaled Plans",
    "Search Charts", "Sensitivity Charts", "Stock Timing", "Stream Trends", "Summary", "Sweep", "Tagging Chart",
    "Timing Chart", "Tornado", "Trajectories", "Trials", "Two-way Sweep", "Weekly Charts", "Weekly Shares",
)
# fmt: on
SHEETS_OF = {"0.1.0": frozenset(_FIRST_RELEASE)}  # the result sheets that each earlier release could write
_REMARKS = ("Caution", "Note")  # the headers of columns that hold advice, and no result

Pairs = Iterator[tuple[tuple[int, int], Any]]


def counterparts(grid: CellGrid, area: Area, page: Page) -> Pairs:
    """Each stored result, and what it is today. Headers are not results, and a column never changes its place."""
    header = area.top + HEADING_ROWS
    if not page.is_table:
        yield from _plotted(grid, area, page)
        return
    for block in (each for each in page.blocks if each.top == header + 1):
        columns = [each for each in range(block.left, block.area.right + 1) if grid.get(header, each) not in _REMARKS]
        names = page.frozen[1] if block.left == area.left else 1
        for row, fresh in _rows(grid, area, block, names):
            for column in (each for each in columns if each <= area.right and grid.get(row, each) is not None):
                yield (row, column), block.columns[column - block.left][fresh] if fresh is not None else None


def _rows(grid: CellGrid, area: Area, block: Block, names: int) -> Iterator[tuple[int, int | None]]:
    """Each stored row, and today's row of that name, which is in its first `names` columns; or else, of that place."""
    count, fresh = len(block.columns[0]), defaultdict[tuple[str, ...], deque[int]](deque)
    for index in range(count):
        fresh[tuple(_plain(values[index]) for values in block.columns[:names])].append(index)
    for row in range(block.top, area.bottom + 1):
        alike = fresh[tuple(_plain(grid.get(row, block.left + offset)) for offset in range(names))]
        yield row, alike.popleft() if alike else row - block.top if row - block.top < count else None


def _plotted(grid: CellGrid, area: Area, page: Page) -> Pairs:
    """Charts come, go and change their design, so only a series of the same title, name and length is compared."""
    top, charts = area.top + HEADING_ROWS, {placed.chart.title: placed.chart for placed in page.charts}
    starts = sorted(column for column in grid.rows.get(top, ()) if column <= area.right)
    for left, end in zip(starts, [*starts[1:], area.right + 1], strict=False):
        chart = charts.get(str(grid.get(top, left)))
        rows = [row for row in range(top + 2, area.bottom + 1) if grid.get(row, left) is not None]
        if chart is None or len(rows) != sum(x is not None for x in chart.x):
            continue
        series = {each.name: each.values for each in chart.series}
        for column in range(left, end):
            values = chart.x if column == left else series.get(str(grid.get(top + 1, column)), ())
            yield from (((row, column), value) for row, value in enumerate(values, top + 2))


def _plain(value: Any) -> str:
    return f"{value:.9g}" if isinstance(value, int | float) else str(value)
