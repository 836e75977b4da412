"""Opens a file in the stand-in. It reads with openpyxl, so that it shares no mistake with the project's reader."""

import datetime
import io
from functools import lru_cache
from unittest import mock

import openpyxl
from lxml import etree
from openpyxl.utils.datetime import to_excel

from tests.excel.standin.cells import Error, Range, parse
from tests.excel.standin.charts import ChartObject
from tests.excel.standin.library import constant
from tests.excel.standin.objects import ChartSheet, ListObject, Name, Workbook, Worksheet


def load(excel, path):
    book = Workbook(excel, str(path))
    typed, saved = _parsed(path.read_bytes())
    for source in typed.worksheets:
        book.sheets.append(sheet := Worksheet(book, source.title))
        _cells(sheet, source, saved.get(source.title))
        _merges_and_tables(sheet, source)
        for name, box in source._charts:
            frame = Range(sheet, box)
            sheet.charts.append(ChartObject(sheet, name, (frame.Left, frame.Top, frame.Width, frame.Height)))
    for source in typed.chartsheets:
        book.chart_sheets.append(ChartSheet())
        book.chart_sheets[-1].Name = source.title
    book.active, book.protected = book.sheets[0], bool(typed.security and typed.security.lockStructure)
    return book


@lru_cache(maxsize=4)
def _parsed(data):
    """The file with its formulas, and the saved rows of each sheet that has a formula."""
    with mock.patch("openpyxl.reader.excel.find_images", _charts):
        typed = openpyxl.load_workbook(io.BytesIO(data))
    saved = openpyxl.load_workbook(io.BytesIO(data), data_only=True, read_only=True)
    names = [sheet.title for sheet in typed.worksheets if any(cell.data_type == "f" for cell in sheet._cells.values())]
    return typed, {name: list(saved[name].iter_rows(min_row=1, min_col=1)) for name in names}


class _Chart(list):
    anchor = None


def _charts(archive, path):
    """Each chart's name and cells. openpyxl would drop the name, and spend seconds on the rest."""
    charts = []
    for anchor in etree.fromstring(archive.read(path)):
        if anchor.find(".//{*}chart") is not None:
            corners = [int(each.text) for each in anchor.iter("{*}col", "{*}row")]
            left, top, right, bottom = [*corners, *corners, 0, 0, 1, 1][:4]
            charts.append(_Chart([anchor.find(".//{*}cNvPr").get("name"), (top + 1, left + 1, bottom, right)]))
    return charts, []


def _cells(sheet, source, saved):
    for (row, column), cell in source._cells.items():
        if cell.number_format != "General":
            sheet.formats[row, column] = cell.number_format
        if cell.fill.fill_type == "solid" and cell.fill.fgColor.type == "rgb":
            colour = int.from_bytes(bytes.fromhex(cell.fill.fgColor.rgb[2:]), "little")
            sheet.looks.append(((row, column) * 2, "Interior.Color", colour))
        value = cell.value
        if cell.data_type == "f":
            sheet.formulas[row, column] = getattr(value, "text", value)
            cell = saved[row - 1][column - 1]
            value = 0.0 if cell.value is None else cell.value
        if cell.data_type == "e":
            value = Error(value)
        elif isinstance(value, datetime.date):
            value = float(to_excel(value))
        if value not in (None, ""):
            sheet.values[row, column] = float(value) if type(value) is int else value
    if source._cells:
        sheet.touch((source.min_row, source.min_column, source.max_row, source.max_column))


def _merges_and_tables(sheet, source):
    sheet.ProtectContents = bool(source.protection.sheet)
    sheet.AutoFilterMode = bool(source.auto_filter.ref)
    sheet.Visible = constant("xlSheetVisible" if source.sheet_state == "visible" else "xlSheetHidden")
    sheet.comments = [at for at, cell in source._cells.items() if cell.comment]
    sheet.merges = [parse(str(merge)) for merge in source.merged_cells.ranges]
    sheet.names = [Name(sheet, name, f"={defined.attr_text}") for name, defined in source.defined_names.items()]
    printed = {"Print_Area": source.print_area, "Print_Titles": source.print_titles}
    sheet.names += [Name(sheet, name, f"={reference}") for name, reference in printed.items() if reference]
    for span in source.column_dimensions.values():
        columns = range(span.min, span.max + 1)
        sheet.widths |= dict.fromkeys(columns, span.width - 0.71)
        sheet.levels |= dict.fromkeys(columns, span.outlineLevel + 1)
        sheet.hidden_columns |= set(columns if span.hidden else ())
    sheet.links = {at: cell.hyperlink.location for at, cell in source._cells.items() if cell.hyperlink}
    for rule in source.data_validations.dataValidation:
        sheet.lists |= {(cells.min_row, cells.min_col): f"={rule.formula1}" for cells in rule.sqref.ranges}
    sheet.heights = {row: each.height for row, each in source.row_dimensions.items() if each.height}
    hidden = {row for row, each in source.row_dimensions.items() if each.hidden}
    filters = [(sheet.filter, source.auto_filter)]
    for table in source.tables.values():
        sheet.tables.append(ListObject(sheet, table.displayName, parse(table.ref), bool(table.totalsRowCount)))
        filters.append((sheet.tables[-1].filter, table.autoFilter))
    for ours, theirs in filters:
        ours.hiding = {column.colId + 1: hidden for column in (theirs.filterColumn if theirs else ())}
