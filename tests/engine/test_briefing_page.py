"""The Briefing as a sheet: its place, its links, its print, and what a second run does to it."""

import shutil
import subprocess
from dataclasses import replace

import openpyxl
import pytest
import xlsxwriter

from skeena_xl.engine import freshness
from skeena_xl.engine.answer import Briefing
from skeena_xl.engine.briefing.page import briefing_page
from skeena_xl.results import plots
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.placement import place
from tests.helpers import chart_count, editing, parts

CHART = plots.by_name("Fish", ("Lake", "Fish"), [{"lake": "Swan", "fish": 3}], "lake", {"fish": "Fish"})
SMALL = Briefing("Why?", ["Because."], [], [], "New.", [("Inputs", "what went in")])


def words(mark, length):
    return ("WWW Mamquam 1,234,567 " * 30)[: length - 8].strip() + f" END{mark}"


LARGEST = Briefing(
    words("Q", 200),
    [words(f"S{number}", 600 if number == 0 else 128) for number in range(8)],
    [CHART] * 3,
    [words(f"W{number}", 260) for number in range(5)],
    words("A", 300),
    [("Inputs", f"END{number}") for number in range(6)],
)


@pytest.fixture
def path(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "old.xlsx") as book:
        book.add_worksheet("Start").select()
        inputs = book.add_worksheet("Inputs")
        inputs.activate()
        inputs.print_area("A1:B2")
        book.define_name("Inputs!mine", "=Inputs!$A$1")
    return tmp_path / "old.xlsx"


def write(path, briefing):
    book = DiskWorkbook.open(path)
    book.write(place(book, [briefing_page(briefing, "When."), freshness.empty_page()]))
    book.save(path)


def test_it_goes_after_start_and_is_the_one_tab_selected(path):
    write(path, SMALL)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[:3] == ["Start", "Briefing", "Inputs"] and book.active.title == "Briefing"
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["Briefing"]
    assert list(book["Inputs"].defined_names) == ["mine"] and book["Inputs"].print_area == "'Inputs'!$A$1:$B$2"
    assert b"TitlesOfParts" not in parts(path)["docProps/app.xml"]


def test_a_sheet_of_the_users_with_its_name_is_left_alone(path):
    with editing(path, charts=True) as book:
        book.create_sheet("Briefing")["A1"] = "mine"
    write(path, SMALL)
    book = openpyxl.load_workbook(path)
    assert book["Briefing"]["A1"].value == "mine" and book.active.title == book.sheetnames[1] == "Briefing (Skeena)"


@pytest.mark.parametrize("charts", range(3))
def test_a_shorter_one_leaves_nothing_of_the_last(path, charts):
    write(path, LARGEST)
    with editing(path, charts=True):  # which takes the charts' names away
        pass
    write(path, replace(SMALL, charts=[CHART] * charts))
    sheet = openpyxl.load_workbook(path)["Briefing"]
    assert chart_count(path) == charts and not any("END" in str(cell.value) for cell in sheet["A"])
    links = [(cell.value, cell.hyperlink.location) for cell in sheet["A"] if cell.hyperlink]
    assert links == [("Inputs: what went in", "'Inputs'!A1")]
    gaps = [sheet.row_dimensions[cell.row].height for cell in sheet["A"][:31] if cell.value is None]
    assert sum(height > 6 for height in gaps) == min(charts, 1)


def test_the_largest_prints_whole_on_one_page(path, libreoffice):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    write(path, LARGEST)
    text = subprocess.run(["pdftotext", libreoffice(path, "pdf"), "-"], capture_output=True, text=True).stdout
    [page] = [each for each in text.split("\f") if "END" in each]
    assert page.count("END") == 1 + 8 + 5 + 1 + 6
