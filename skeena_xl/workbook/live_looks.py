"""Formats and charts in an open workbook. A template's charts stay, and only those that differ are redrawn."""

import itertools
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from skeena_xl.workbook.cells import Area, address
from skeena_xl.workbook.chart import ACROSS, NAME_PREFIX, ROWS, Chart, Series
from skeena_xl.workbook.interface import Placement
from skeena_xl.workbook.page import HEADING_ROWS, Page, PlacedChart, Style

_CHART_TYPES = {
    "column": "column_clustered",
    "stacked": "column_stacked",
    "bar": "bar_stacked",
    "area": "area_stacked",
    "line": "line",
    "scatter": "xy_scatter_lines",
}
_LOGARITHMIC = -4133  # xlScaleLogarithmic
_LAST_CELL = "XFD1048576"


def steps(sheet: Any, placement: Placement, is_new: bool) -> Iterator[tuple[str, Callable[[], None]]]:
    """Each piece of work with its description, so that one that fails does not stop the others."""
    page = placement.page
    if page.hidden:
        yield "hiding the sheet", partial(setattr, sheet, "visible", False)
        return
    yield "formatting the cells", partial(_format_cells, sheet, placement)
    yield "sizing the columns", partial(_size, sheet, page)
    if is_new and page.frozen[0]:
        yield "freezing the headers", partial(_freeze, sheet, *page.frozen)
    if page.charts:
        yield "removing old charts", partial(_remove_old_charts, sheet, placement)
        present = {chart.name for chart in sheet.charts}
        for placed in page.charts:
            if placed.chart.name(placed.data) not in present:
                yield f'drawing "{placed.chart.title}"', partial(_draw, sheet, placed)
        print_area = str(placement.names["Print_Area"]).rpartition("!")[2]
        yield "setting the print area", partial(setattr, sheet.page_setup, "print_area", print_area)


def on_mac() -> bool:
    return sys.platform == "darwin"


def is_protected(sheet: Any) -> bool:
    return (sheet.api.protect_contents.get() if on_mac() else sheet.api.ProtectContents) is True


def _local_format(sheet: Any) -> Callable[[str], str]:
    """Excel may take format codes in the user's language (xlwings issue 1925), where 0.000 is wrong.

    What it calls the format of an untouched cell shows which language is in force.
    """
    general = str(sheet.range(_LAST_CELL).number_format)
    if not general.isalpha() or general == "General":
        return lambda code: code
    return lambda code: general if code == "General" else code.replace("#,##", "").replace(".", ",")


def _format_cells(sheet: Any, placement: Placement) -> None:
    old, local = placement.old, _local_format(sheet)
    if old and old.bottom >= old.top + HEADING_ROWS:
        sheet.range(str(replace(old, top=old.top + HEADING_ROWS))).color = None
    for block in placement.page.blocks:
        if placement.page.charts and block.top >= placement.page.area.top + HEADING_ROWS:
            continue  # the numbers behind the charts are not worth a thousand calls to Excel
        left = block.left
        for style, run in itertools.groupby(block.styles):
            right = left + len(list(run)) - 1
            _apply(sheet.range(str(replace(block.area, left=left, right=right))), style, local)
            left = right + 1
        for (row, column), colour in block.fills.items():
            sheet.range(address(block.top + row, block.left + column)).color = f"#{colour}"


def _apply(cells: Any, style: Style, local: Callable[[str], str]) -> None:
    cells.number_format = local(style.number_format)
    font = cells.font
    font.bold, font.size, font.color = style.bold, style.size, f"#{style.colour}"
    cells.wrap_text = style.wrap
    if style.fill:
        cells.color = f"#{style.fill}"
    if style.align:
        cells.horizontal_alignment = style.align


def _size(sheet: Any, page: Page) -> None:
    for column, width in page.widths.items():
        if page.charts and column >= page.area.left + ACROSS:
            break
        cell = sheet.range(address(1, column))
        if 0 < cell.column_width < width - 1:  # Excel reports a width less its padding; 0 is hidden
            cell.column_width = width
    for row, height in page.heights.items():
        cell = sheet.range(address(row, 1))
        if cell.row_height < height:
            cell.row_height = height


def _freeze(sheet: Any, rows: int, columns: int) -> None:
    """xlwings' own freeze_panes is not there for desktop Excel."""
    sheet.activate()
    sheet.range(address(rows + 1, columns + 1)).select()
    if on_mac():
        sheet.book.app.api.active_window.freeze_panes.set(True)
    else:
        sheet.book.app.api.ActiveWindow.FreezePanes = True


def _remove_old_charts(sheet: Any, placement: Placement) -> None:
    wanted = {placed.chart.name(placed.data) for placed in placement.page.charts}
    charts = {chart.name: chart for chart in sheet.charts}
    ours = [name for name in charts if name.startswith(NAME_PREFIX)]
    if charts and not ours and placement.old:  # openpyxl renames every chart, but leaves it in its place
        ours = [name for name, chart in charts.items() if _fills_a_slot(sheet, chart, placement.old)]
    for name in ours:
        if name not in wanted:
            sheet.charts[name].delete()


def _fills_a_slot(sheet: Any, chart: Any, old: Area) -> bool:
    box = chart.left, chart.top, chart.width, chart.height
    for row in range(old.top + HEADING_ROWS, old.bottom, ROWS):
        for column in range(old.left, old.left + ACROSS):
            slot = sheet.range(str(Area(row, column, row + ROWS - 1, column)))
            if all(abs(a - b) < 2 for a, b in zip(box, (slot.left, slot.top, slot.width, slot.height), strict=True)):
                return True
    return False


def _draw(sheet: Any, placed: PlacedChart) -> None:
    chart, data, frame = placed.chart, placed.data, sheet.range(str(placed.frame))
    drawn = sheet.charts.add(frame.left, frame.top, frame.width, frame.height, style=None)
    try:
        # As a column chart first: Excel would take a scatter chart's first series for its x.
        drawn.set_source_data(sheet.range(str(replace(data, left=data.left + 1))), plot_by="columns")
        drawn.set_x_axis_values(sheet.range(str(replace(data, top=data.top + 1, right=data.left))))
        drawn.chart_type = _CHART_TYPES[chart.kind]
        drawn.title = chart.title
        for series, shown in zip(chart.series, drawn.series, strict=True):
            _style_series(chart, series, shown)
        _style_axes(chart, drawn, _local_format(sheet))
        drawn.legend.visible = len(chart.series) > 1
        if len(chart.series) > 1:
            drawn.legend.position = "bottom"
        drawn.name = chart.name(data)
    except Exception:
        drawn.delete()  # half a chart could mislead
        raise


def _style_series(chart: Chart, series: Series, shown: Any) -> None:
    colour = f"#{series.colour}"
    if chart.overlays(series):
        shown.chart_type = "line"
    if series.mark in ("fill", "clear"):
        shown.fill_color = colour if series.mark == "fill" else "#FFFFFF"
        return
    if series.mark == "points" and chart.kind == "scatter":
        shown.chart_type = "xy_scatter"
    else:
        shown.line_color = colour
    if series.mark in ("points", "joined"):
        shown.set(marker_style="circle", marker_background_color=colour, marker_foreground_color=colour)
    else:
        shown.marker_style = "none"


def _style_axes(chart: Chart, drawn: Any, local: Callable[[str], str]) -> None:
    drawn.category_axis.set(title=chart.x_title)
    if chart.kind == "bar":
        drawn.category_axis.set(reverse_order=True, crosses="maximum")
    if chart.kind == "scatter":
        drawn.category_axis.set(minimum_scale=chart.x_range[0], maximum_scale=chart.x_range[1])
    low, high = chart.y_range
    drawn.value_axis.set(title=chart.y_title, minimum_scale=low, maximum_scale=high)
    drawn.value_axis.set(number_format=local(chart.y_format))
    if chart.log_y and on_mac():
        from appscript import k

        drawn.value_axis.api.scale_type.set(k.scale_logarithmic)
    elif chart.log_y:
        drawn.value_axis.api.ScaleType = _LOGARITHMIC
