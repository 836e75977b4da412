"""Footnote marks, merged cells, codes and names, as a person reads them."""

from pathlib import Path

import pytest
import xlsxwriter

from skeena_xl.catalogue import every_table
from skeena_xl.engine.freshness import copy_of
from skeena_xl.importing.request import Request
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import read_table
from skeena_xl.inputs.numbers import is_n_o
from skeena_xl.inputs.records import records_of
from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import Area, CellGrid
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.live.book import LiveWorkbook
from skeena_xl.workbook.live.connecting import open_book
from skeena_xl.workbook.raised import without_marks
from tests.excel.standin.computer import SYSTEMS, Computer

HEADERS = ["Stock", "Brood year", "Spawners", "Recruits", "Use"]


def grid_of(rows, merges=()):
    grid = CellGrid(merges=[Area.of(merge) for merge in merges])
    for row, values in enumerate(rows, 1):
        for column, value in enumerate(values, 1):
            grid.put(row, column, float(value) if type(value) is int else value)
    return grid


def read(grid, name="Broods", **options):
    table = next(table for table in every_table() if table.name == name)
    findings = Findings()
    reading = read_table(grid, name, table, findings, Request(Path("data.csv"), **options).options())
    findings.stop_on_problems()
    records = list(records_of(reading.located, findings))
    findings.stop_on_problems()
    return records, findings


def column(records, key):
    return [record[key] for record in records]


def marked_book(path, inline=False):
    with xlsxwriter.Workbook(path, {"constant_memory": inline}) as book:
        sheet = book.add_worksheet("Broods")
        raised = book.add_format({"font_script": 1})
        sheet.write_row("A1", HEADERS)
        sheet.write_rich_string("C1", "Spawners", raised, "a")
        sheet.write_row("A2", ["Alder", 2001, 0, 900])
        sheet.write_rich_string("C2", "480", raised, "1")
        sheet.write_rich_string("A3", "Alder", raised, "2,3")
        sheet.write_rich_string("B3", "2002", raised, "4")
        sheet.write_rich_string("C3", "5", book.add_format({"bold": True}), "00")
        sheet.write("D3", 950)
        sheet.write_rich_string("A5", raised, "1", " Estimated")
    return path


@pytest.mark.parametrize("inline", [False, True])
def test_raised_marks_are_set_aside(tmp_path, inline):
    book = DiskWorkbook.open(marked_book(tmp_path / "book.xlsx", inline))
    records, findings = read(book.read("Broods"))
    assert [(each["stock"], each["year"], each["spawners"]) for each in records] == [
        ("Alder", 2001, 480),
        ("Alder", 2002, 500),
    ]
    assert [each.cell for each in findings.warnings if each.kind == "footnote-mark"] == ["C1", "C2", "A3", "B3"]
    # The formula that shows stale results compares the text as Excel has it.
    assert copy_of(book, [("Broods", Area.of("C2"))]).blocks[-1].columns == [["4801"]]


@pytest.mark.parametrize("text", ["Area (km²)", "Spawners (10³)", "10³", "1.2e10⁵x", "4¹80", "Sxʷ", "1ˢᵗ Creek", "¹"])
def test_raised_text_that_is_no_footnote_stays(text):
    assert without_marks(text) == text


def test_a_merged_value_stands_for_each_of_its_cells():
    rows = [HEADERS, ["Alder", 2001, 10, 20, "no"], [None, 2002, 11, 21, "yes"], [None, 2003, 12, 22], ["A note: x"]]
    records, _ = read(grid_of(rows, ["A2:A4", "E2:E3", "A5:E5"]))
    assert column(records, "use") == [False, False, None]
    rows = [HEADERS, ["Alder", 2001, 10, 20], ["Birch", None, 11, 21]]
    assert column(read(grid_of(rows, ["B2:B3"]))[0], "year") == [2001, 2001]


@pytest.mark.parametrize(
    ("name", "rows", "merge"),
    [
        ("Broods", [HEADERS, ["Alder", 2001, 10, 20], ["Alder", 2002, None, 21]], "C2:C3"),
        ("Stream Counts", [["Area", "Stream", 2001, 2002, 2003], ["4", "Alder", 10, None, 30]], "C2:D2"),
    ],
)
def test_a_merged_count_is_refused(name, rows, merge):
    with pytest.raises(InputError, match=f"10 is merged over {merge}"):
        read(grid_of(rows, [merge]), name)


def test_headers_may_be_merged_down_and_across():
    rows = [
        ["Stock", "Brood year", "Spawners", "Recruits"],
        [None, None, None, "Age 4¹", "Age 5"],
        ["A", 2001, 9, 2, 3],
    ]
    [brood], _ = read(grid_of(rows, ["A1:A2", "B1:B2", "C1:C2", "D1:E1"]))
    assert [value for key, value in brood.values.items() if key.startswith("age") and value] == [2, 3]
    rows = [["Area", "Stream", "Year"], [None, None, 2001, 2002, "2003¹"], ["4", "Alder", 10, 20, 30]]
    records, _ = read(grid_of(rows, ["A1:A2", "B1:B2", "C1:E1"]), "Stream Counts")
    assert [(each["year"], each["count"]) for each in records] == [(2001, 10), (2002, 20), (2003, 30)]


@pytest.mark.parametrize("system", SYSTEMS)
def test_an_open_workbook_gives_its_merges_and_refuses_raised_digits(tmp_path, monkeypatch, system):
    path = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Merged").merge_range("B2:B4", "no", book.add_format())
        book.add_worksheet("Raised").write_column("A1", ["123", "4801"])
    computer = Computer(system, monkeypatch)
    computer.open(path).sheets[1].partly_raised.add((2, 1))
    live = LiveWorkbook(open_book(path))
    assert live.read("Merged").merges == [Area.of("B2:B4")]
    with pytest.raises(InputError, match=r"A2.*raised footnote"):
        live.read("Raised")
    assert not computer.violations()


def test_any_code_among_counts_can_be_mapped():
    grid = grid_of([["Area", "Stream", 2001, 2002, 2003], ["4", "T/L", "120", "T/L", "N/P"]])
    with pytest.raises(InputError, match='--map "T/L=NA"'):
        read(grid, "Stream Counts")
    records, _ = read(grid, "Stream Counts", map=["T/L=0"])
    assert column(records, "count") == [120, 0, None]
    assert records[0]["stream"] == "T/L"
    assert is_n_o(records[2].cell("count").value)


@pytest.mark.parametrize(
    ("where", "stocks"),
    [([], ["0123", "1.1", "1.10", "123"]), (["Stock=0123"], ["0123"]), (["Stock=1.10"], ["1.10"])],
)
def test_names_that_look_like_one_number_stay_apart(where, stocks):
    rows = [HEADERS, *([name, "2001", "10", "20"] for name in ("0123", "123", "1.1", "1.10"))]
    assert column(read(grid_of(rows), where=where)[0], "stock") == stocks


def test_a_long_name_alone_in_its_row_is_no_note():
    rows = [["Stock", "Counts"], ["Upper Mid and Lower Creeks"], ["These were all checked in May"]]
    assert column(read(grid_of(rows), "Stock Info")[0], "stock") == ["Upper Mid and Lower Creeks"]
