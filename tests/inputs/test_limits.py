import zipfile

import pytest
import xlsxwriter

from skeena_xl import InputError, load, simulate
from skeena_xl.workbook import interface, opening
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.ooxml import reader
from skeena_xl.workbook.placement import destination
from tests.helpers import TEMPLATE, append_row, editing, header


def add_lakes(path, count):
    with editing(path) as book:
        for sheet, values in (
            ("Lakes", {"Include": "yes", "Area (ha)": 99, "Smax": 3000, "Rmax (t)": 0.4, "Starting recruits": 900}),
            ("Run Timing", {"Peak week": 72, "SD (weeks)": 1.5}),
        ):
            append_row(book[sheet], {"Lake": "New 0", **values})
            columns = {header(book[sheet], name).column: value for name, value in values.items()}
            for number in range(1, count):
                for column, value in {1: f"New {number}", **columns}.items():
                    book[sheet].cell(40 + number, column, value)


def test_real_use_is_within_the_limits(workbook):
    assert load(TEMPLATE, {"trials": 100_000}).warnings == load(TEMPLATE, {"years": 200}).warnings == []
    add_lakes(workbook, 200)
    assert len(simulate(load(workbook).with_overrides({"trials": 5, "years": 200})).summary) == 224


@pytest.mark.parametrize("overrides", [{"trials": 10**9}, {"years": 10**6}, {"trials": 100_000, "years": 300}])
def test_too_much_work_is_refused(overrides):
    with pytest.raises(InputError, match=r"limit|must be a whole number from"):
        load(TEMPLATE, overrides)


def test_too_many_lakes_are_refused(workbook):
    add_lakes(workbook, 500)
    with pytest.raises(InputError, match=r"Lakes!A4.*limit of 500"):
        load(workbook)


def test_a_file_that_unpacks_too_large_is_refused_unread(workbook, monkeypatch):
    monkeypatch.setattr(opening, "MOST_UNPACKED", 2_000_000)
    with zipfile.ZipFile(workbook, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/large.bin", bytes(3_000_000))
    with pytest.raises(InputError, match="unpacks to at least 4 MB"):
        load(workbook)


def filled(path, sheet, rows, columns):
    with xlsxwriter.Workbook(path) as book:
        cells = book.add_worksheet(sheet)
        for row in range(rows):
            cells.write_row(row, 0, ["text", *range(columns - 1)])
    return DiskWorkbook.open(path)


@pytest.mark.parametrize(("rows", "columns", "words"), [(50, 5, "200 filled cells"), (61, 2, "more rows than")])
def test_a_sheet_past_a_limit_is_refused_unparsed(tmp_path, monkeypatch, rows, columns, words):
    monkeypatch.setattr(interface, "MOST_INPUT_CELLS", 200)
    monkeypatch.setattr(interface, "MOST_INPUT_ROWS", 60)
    assert len(filled(tmp_path / "within.xlsx", "Lakes", 50, 4).read("Lakes").rows) == 50
    monkeypatch.delattr(reader, "Rows")
    with pytest.raises(InputError, match=f"Lakes: .*{words}"):
        filled(tmp_path / "past.xlsx", "Lakes", rows, columns).read("Lakes")


def test_a_users_sheet_under_a_results_name_is_never_parsed(tmp_path, monkeypatch):
    monkeypatch.delattr(reader, "Rows")
    assert destination(filled(tmp_path / "mine.xlsx", "Summary", 9, 9), "Summary") == "Summary (Skeena)"
