"""A tiny workbook with one of everything, and a run that reads and writes it without any analysis."""

import xlsxwriter

from skeena_xl.engine import freshness
from skeena_xl.results import layout
from skeena_xl.results.tables import COUNT, TEXT, ChartSheet, Column, ResultTable
from skeena_xl.workbook.chart import Chart, Series
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.page import Block, Page, Style
from skeena_xl.workbook.placement import place


def make(path, formula="=B2*2", saved=6):
    """XlsxWriter saves 0 for a formula unless it is given a value."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Inputs")
        sheet.write_row("A1", ["Lake", "Count", "Day", "Use"])
        sheet.write_row("A2", ["Swan", 3, None, True])
        sheet.write_number("C2", 45000, book.add_format({"num_format": "d mmm yy"}))
        sheet.write_formula("B3", formula, None, saved)
        sheet.write_row("A4", [0.9, 0.1])
        sheet.set_row(3, options={"hidden": True})
    return path


def run(path):
    """Returns the inputs that were read."""
    book = DiskWorkbook.open(path)
    inputs = book.read(book.sheet_names()[0])
    columns = [Column("lake", "Lake", TEXT, ["Bear", "Swan"]), Column("fish", "Fish", COUNT, [1.5, 2.5])]
    chart = Chart("Fish", "Year", "Fish", "line", [1, 2], [Series("Swan", [3, 4], "000000")])
    sheets = [ResultTable("Out", "a table", "about", columns), ChartSheet("Charts", "a chart", "about", [chart])]
    hidden = Page(freshness.COPY, [*freshness.empty_page().blocks, Block(5, 1, [[1]], [Style()])], hidden=True)
    book.write(place(book, [*(layout.page(sheet, "when") for sheet in sheets), hidden]))
    book.save(path)
    return inputs
