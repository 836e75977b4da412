"""Ways for tests to edit and read workbooks as a user would: by header, never by address."""

import zipfile
from contextlib import closing, contextmanager, nullcontext
from functools import cache
from unittest import mock

import openpyxl
import pandas as pd

from skeena_xl import load, shipped, simulate
from skeena_xl.workbook.own_sheets import WORKINGS

TEMPLATE = shipped.template_path("skeena")
RESULT_SHEETS = ["Summary", "Production", "Catch and Value", "Trajectories", "Trials", "Charts", "Run Info"]
QUICK = {"trials": 40, "years": 25}
QUICK_FLAGS = ("--set", "trials=40", "--set", "years=25")


def published(report, table):
    return pd.read_csv(shipped.folder() / "data" / report / f"{table}.csv")


@cache
def example(template):
    """The results of a template as shipped."""
    return simulate(load(shipped.template_path(template)))


def results_of(path=TEMPLATE, **overrides):
    return simulate(load(path, {**QUICK, **overrides}))


@contextmanager
def editing(path, charts=False):
    """openpyxl takes as long over the charts as over all else, so they are dropped unless they are wanted."""
    with nullcontext() if charts else mock.patch("openpyxl.reader.excel.find_images", lambda *_: ([], [])):
        book = openpyxl.load_workbook(path, keep_vba=path.suffix == ".xlsm")
    yield book
    book.save(path)


def drop_charts(book):
    """openpyxl takes seconds to load and save them."""
    for sheet in book:
        sheet._charts.clear()


def with_sheet(path, name, rows):
    with editing(path) as book:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return path


def replace_in_part(path, part, old, new):
    members = parts(path)
    assert old in members[part]
    repack(path, {**members, part: members[part].replace(old, new)})


def header(sheet, text):
    return next(cell for row in sheet.iter_rows() for cell in row if cell.value == text and cell.row > 1)


def cell(sheet, row_name, column_header):
    top = header(sheet, column_header)
    row = next(row for row in sheet.iter_rows(min_row=top.row + 1) if row[0].value == row_name)
    return sheet.cell(row[0].row, top.column)


def put(path, sheet, row_name, column_header, value):
    """Types a value, and returns its address as messages give it."""
    with editing(path) as book:
        target = cell(book[sheet], row_name, column_header)
        target.value = value
    return f"{sheet}!{target.coordinate}"


def append_row(sheet, values):
    row = max(c.row for c in sheet["A"] if c.value is not None) + 1
    for column_header, value in values.items():
        sheet.cell(row, header(sheet, column_header).column, value)


def result_rows(path, sheet):
    """The rows beneath a result sheet's header."""
    with closing(openpyxl.load_workbook(path, read_only=True)) as book:  # Windows will not replace an open file
        rows = book[sheet].iter_rows(min_row=6, values_only=True)
        return [row for row in rows if any(value is not None for value in row)]


def values(path, sheets=None):
    with closing(openpyxl.load_workbook(path, read_only=True)) as book:  # which passes over the charts
        return {
            (sheet.title, each.coordinate): getattr(each.value, "text", each.value)  # of an array formula
            for sheet in book
            if sheets is None or sheet.title in sheets
            for row in sheet.iter_rows()
            for each in row
            if each.value not in (None, "")
        }


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def repack(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def _charts(path):
    """Apart from those beside Harvest Rates, which no run touches."""
    return [
        xml for name, xml in parts(path).items() if name.startswith("xl/charts/chart") and WORKINGS.encode() not in xml
    ]


def chart_count(path):
    return len(_charts(path))


def titles_per_chart(path):
    """Three means a title and a label on each axis."""
    return [xml.count(b"<c:title>") for xml in _charts(path)]
