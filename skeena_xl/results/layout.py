"""Lays result tables and charts out as pages: a heading, then the table or a grid of charts."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from skeena_xl.results import palette, text_fit
from skeena_xl.results.rows import cell_values
from skeena_xl.results.tables import TEXT, ChartSheet, Column, ResultTable
from skeena_xl.workbook import chart as charts
from skeena_xl.workbook.cells import Area
from skeena_xl.workbook.page import FIRST_PAGE_ROWS, HEADING_ROWS, Block, Page, PlacedChart, Style

TITLE = Style(bold=True, size=14, colour=palette.NAVY)
SECTION = Style(bold=True, size=12, colour=palette.NAVY)
NOTE = Style(size=10, colour=palette.GREY)
HEADER = Style(bold=True, colour=palette.WHITE, fill=palette.NAVY, align="center", wrap=True)
HEADER_ROW = HEADING_ROWS + 1
NUMBERS_WIDTH = 20  # of a column behind a chart
_LINE_HEIGHT = 15
_NARROWEST_TEXT, _WIDEST_TEXT = 60, 110  # of a column that wraps
_TALLEST_ROW = 400
_MOST_SIZED_ROWS = 200  # in an open workbook, each costs calls to Excel
_MOST_PRINTED_ROWS = 120
_FIRST_PAGE = "Only the first page prints."
_USUAL_WIDTH = 9
_MOST_PRINTED_CHARTS = 8
_CHART_WIDTHS = {1: 66, 2: 52, 5: 76, 6: 76}  # of each of the two columns, by the number of charts
_CHART_WIDTH = 92
_PRINTED_WIDTH, WIDEST_PRINTED = 200, 270  # characters that are easy to read across a page, and that are legible


def page(sheet: ResultTable | ChartSheet, provenance: str) -> Page:
    """Lays a result sheet out, with `provenance` beneath its title."""
    return _table_page(sheet, provenance) if isinstance(sheet, ResultTable) else _chart_page(sheet, provenance)


def heading(name: str, subject: str, about: str, provenance: str, note: Style = NOTE) -> list[Block]:
    return [Block(1, 1, [[f"{name}: {subject}"]], [TITLE]), Block(2, 1, [[about, provenance]], [note])]


def _heading_width(blocks: Sequence[Block]) -> float:
    """Its lines are not wrapped, so a print area must reach as far as they do."""
    return max(text_fit.width(text, block.styles[0].size) for block in blocks[:2] for _, _, text in block.cells())


def _table_page(table: ResultTable, provenance: str) -> Page:
    folded = [at for at, each in enumerate(table.columns, 1) if table.unfolded and each.key not in table.unfolded]
    blocks: list[Block] = []
    widths: dict[int, float] = {}
    lines = 1
    for left, columns in ((1, table.columns), (len(table.columns) + 1 + table.beside_gap, table.beside)):
        if columns:
            blocks += _table_blocks(left, columns, table.fills if left == 1 else {})
        for number, column in enumerate(columns, left):
            widths[number] = width = _width(column)
            lines = max(lines, len(textwrap.wrap(column.label, max(int(width) - 2, 1))))
    if table.beside and table.beside_gap:
        widths[len(table.columns) + 1] = 3
    if (excess := sum(widths.values()) - WIDEST_PRINTED) > 0 and not folded:  # so that cautions stay on the page
        widths |= {at: max(each - excess, _NARROWEST_TEXT) for at, each in widths.items() if each >= _WIDEST_TEXT}
    showing = {column: 0 if column in folded else width for column, width in widths.items()}
    # A second page across would repeat the first column, and so the first letters of the title.
    is_wide = sum(showing.values()) > WIDEST_PRINTED and not any(_style(each).wrap for each in table.columns)
    is_long = len(table.columns[0].values) > _MOST_PRINTED_ROWS or is_wide
    blocks[:0] = heading(
        table.name, table.subject, f"{table.about} {_FIRST_PAGE}" if is_long else table.about, provenance
    )
    return Page(
        table.name,
        blocks,
        widths,
        heights={1: 24, HEADER_ROW: _LINE_HEIGHT * lines + 6, **_wrapped_heights(table, widths)},
        frozen=(HEADER_ROW, table.frozen_columns),
        printed=Area(1, 1, FIRST_PAGE_ROWS, _last_printed(showing, _heading_width(blocks))) if is_long else None,
        folded=folded,
    )


def _last_printed(widths: Mapping[int, float], least: float) -> int:
    """The last column of a first page: as many as stay legible, and then any that the heading needs."""
    used, column = 0.0, 0
    while used < least or used + widths.get(column + 1, math.inf) <= _PRINTED_WIDTH:
        column += 1
        used += widths.get(column, _USUAL_WIDTH)
    return column


def _wrapped_heights(table: ResultTable, widths: Mapping[int, float]) -> dict[int, float]:
    """LibreOffice does not make room for wrapped text by itself."""
    heights: dict[int, float] = {}
    for number, column in (each for each in enumerate(table.columns, 1) if _style(each[1]).wrap):
        for row, text in enumerate(column.values[:_MOST_SIZED_ROWS], HEADER_ROW + 1):
            if (height := text_fit.height(str(text or ""), widths[number])) > heights.get(row, _LINE_HEIGHT):
                heights[row] = min(height, _TALLEST_ROW)
    return heights


def _table_blocks(left: int, columns: Sequence[Column], fills: Mapping[tuple[int, str], str]) -> list[Block]:
    header = Block(HEADER_ROW, left, [[column.label] for column in columns], [HEADER] * len(columns))
    keys = [column.key for column in columns]
    body = Block(
        HEADER_ROW + 1,
        left,
        [cell_values(column.values) for column in columns],
        [_style(column) for column in columns],
        {(row, keys.index(key)): colour for (row, key), colour in fills.items()},
    )
    return [header, body] if body.columns[0] else [header]


def _style(column: Column) -> Style:
    # Not Excel's Text format, under which long text shows as ####.
    if column.number_format == TEXT:
        return Style(align="center" if column.is_narrow else "left", wrap=_width(column) >= _WIDEST_TEXT)
    return Style(column.number_format, align="right")


def _width(column: Column) -> float:
    if column.is_narrow:
        return len(column.label) + 2
    longest_word = max(map(len, column.label.split()), default=0)
    header = max(longest_word, len(column.label) / 4) + 3
    if column.number_format == TEXT:
        content = max((len(str(value)) for value in column.values if value is not None), default=0) + 3
        return min(math.ceil(max(header, content, 10)), _WIDEST_TEXT)
    numbers = np.abs(np.asarray(column.values, dtype=float))
    largest = numbers[np.isfinite(numbers)].max(initial=0) * (100 if "%" in column.number_format else 1)
    decimals = max(len(section.partition(".")[2]) for section in column.number_format.split(";"))
    digits = 1 if "E" in column.number_format else len(f"{largest:,.0f}")
    return math.ceil(max(header, digits + decimals + 4, 10))


def _chart_page(sheet: ChartSheet, provenance: str) -> Page:
    """The numbers behind each chart stand to the right of the charts, out of the printed area."""
    count = len(sheet.charts)
    about = f"{sheet.about} {_FIRST_PAGE}" if count > _MOST_PRINTED_CHARTS else sheet.about
    blocks = heading(sheet.name, sheet.subject, about, provenance)
    width = max(_CHART_WIDTHS.get(count, _CHART_WIDTH), math.ceil(_heading_width(blocks) / charts.ACROSS))
    widths: dict[int, float] = dict.fromkeys(range(1, charts.ACROSS + 1), min(width, _WIDEST_TEXT))
    placed, left = [], charts.ACROSS + 2
    for index, chart in enumerate(sheet.charts):
        numbers, drawn = plotted(chart, _frame(index, count), HEADER_ROW, left)
        blocks += numbers
        placed.append(drawn)
        widths |= dict.fromkeys(range(left, drawn.data.right + 1), NUMBERS_WIDTH)
        left = drawn.data.right + 2
    printed = Area(1, 1, placed[:_MOST_PRINTED_CHARTS][-1].frame.bottom, charts.ACROSS) if placed else None
    return Page(sheet.name, blocks, widths, {1: 24}, placed, printed=printed, is_portrait=count == 2 or count > 4)


def _frame(index: int, count: int) -> Area:
    """Two abreast. So that none leaves half a page empty, one or two take the full width, as does an odd last."""
    down, across = divmod(index, charts.ACROSS) if count > 2 else (index, 0)
    top, is_alone = HEADER_ROW + down * charts.ROWS, count <= 2 or (index == count - 1 and not across)
    bottom = top + (charts.LONE_ROWS if count == 1 else charts.ROWS) - 1
    return Area(top, 1 + across, bottom, charts.ACROSS if is_alone else 1 + across)


def plotted(chart: charts.Chart, frame: Area, top: int, left: int) -> tuple[list[Block], PlacedChart]:
    """A chart in `frame`, and its title, headers and numbers, which start at `top` and `left`."""
    series = [replace(each, values=cell_values(each.values)) for each in chart.series]
    chart, looks = replace(chart, x=cell_values(chart.x), series=series), [NOTE] * (len(series) + 1)
    # A blank corner tells Excel that the first column holds labels, not another series.
    names: list[list[Any]] = [[None], *([each.name] for each in series)]
    blocks = [
        Block(top, left, [[chart.title]], [NOTE]),
        Block(top + 1, left, names, looks),
        Block(top + 2, left, [chart.x, *(each.values for each in series)], looks),
    ]
    return blocks, PlacedChart(chart, frame, Area(top + 1, left, top + 1 + len(chart.x), left + len(series)))


def emptied(full: Page) -> Page:
    """The page as a template has it: headers, formats and charts, but no results."""
    if full.is_table:
        heights = {row: height for row, height in full.heights.items() if row <= HEADER_ROW}
        return replace(full, blocks=[block for block in full.blocks if block.top <= HEADER_ROW], heights=heights)
    numbers = [replace(placed.data, top=placed.data.top + 1) for placed in full.charts]
    blocks = [
        replace(block, columns=[[None] * len(block.columns[0])] * len(block.columns))
        if block.holds_formulas or any(map(block.area.overlap, numbers))
        else block
        for block in full.blocks
    ]
    blank_charts = []
    for placed in full.charts:
        blank = [None] * len(placed.chart.x)
        series = [replace(each, values=blank) for each in placed.chart.series]
        blank_charts.append(replace(placed, chart=replace(placed.chart, x=blank, series=series)))
    return replace(full, blocks=blocks, charts=blank_charts)
