"""Files of data in other formats and encodings."""

import datetime
import zipfile
from pathlib import Path

import pytest

from skeena_xl.analyses.outlook.tables import STOCK_INFO
from skeena_xl.importing.dependents import located_in
from skeena_xl.importing.request import Request
from skeena_xl.importing.sources import open_data
from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import Area, CellError, Date
from skeena_xl.workbook.disk import DiskWorkbook

SMALL_XLS = Path(__file__).with_name("small.xls")  # made up, and saved by LibreOffice with the cells of SEEN
TYEE = Path(__file__).parents[3] / "shared/public/in-season/tyee_daily_indices.xls"
DAY = datetime.date(2020, 7, 3)
SEEN = {
    2: {2: "007", 3: 0.25, 4: Date(DAY), 5: Date(DAY, shows_year=False)},
    3: {2: "no", 3: CellError("#DIV/0!"), 4: "480¹"},
}
NAMESPACES = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{prefix.replace("number", "datastyle")}:1.0"'
    for prefix in ("office", "table", "text", "style", "number")
)
STYLES = """<number:date-style style:name="N1"><number:day/><number:month/></number:date-style>
<style:style style:name="short" style:data-style-name="N1"/>
<style:style style:name="up"><style:text-properties style:text-position="super 58%"/></style:style>"""


def cell(text="", kind="string", more=""):
    return f'<table:table-cell office:value-type="{kind}" {more}><text:p>{text}</text:p></table:table-cell>'


def row(*cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'


def ods(path, *rows, manifest="<manifest/>"):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", manifest)
        archive.writestr(
            "content.xml",
            f"<office:document-content {NAMESPACES}><office:automatic-styles>{STYLES}</office:automatic-styles>"
            f'<office:body><office:spreadsheet><table:table table:name="Data">{"".join(rows)}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def opened(tmp_path, data):
    (tmp_path / "data.xls").write_bytes(data)
    return open_data(Request(tmp_path / "data.xls"))


def test_xls_and_ods_give_what_a_person_sees(tmp_path):
    blank = "<table:table-cell/>"
    date = 'office:date-value="2020-07-03"'
    made = ods(
        tmp_path / "data.ods",
        row(blank),
        row(
            blank,
            cell("007"),
            cell("25%", "percentage", 'office:value="0.25"'),
            cell("", "date", date),
            cell("", "date", f'{date} table:style-name="short"'),
        ),
        row(
            blank,
            cell("no", more='table:number-rows-spanned="2"'),
            cell("#DIV/0!", more='table:formula="of:=1/0"'),
            cell('480<text:span text:style-name="up">1</text:span>'),
        ),
        row(blank, times=1_000_000),
    )
    for path in (made, SMALL_XLS):
        grid = open_data(Request(path)).sheets["Data"]()
        assert grid.rows == SEEN
        assert grid.merges == [Area.of("B3:B4")]


@pytest.mark.parametrize(
    ("rows", "manifest", "message"),
    [
        ([row(cell("x", more='table:number-columns-repeated="9000"'), times=9000)], "<a/>", "filled cells"),
        ([row(times=900_000), row('<table:table-cell table:number-columns-repeated="999"/>', cell("x"))], "", "spread"),
        ([row(cell("x" * 30_000), times=90_000)], "<a/>", "unpacks to more"),
        ([row(cell("x", "float", 'office:value="x"'))], "<a/>", "damaged"),
        (["<table:table-row>"], "<a/>", "damaged"),
        ([], "<encryption-data/>", "password-protected"),
    ],
)
def test_a_huge_damaged_or_locked_ods_is_refused(tmp_path, rows, manifest, message):
    with pytest.raises(InputError, match=message):
        open_data(Request(ods(tmp_path / "data.ods", *rows, manifest=manifest)))


def test_other_things_named_xls(tmp_path):
    assert opened(tmp_path, b"Year\tCount\n2001\t5\n").sheets[""]().rows[2] == {1: "2001", 2: "5"}
    with pytest.raises(InputError, match="web page"):
        opened(tmp_path, b"<html><table><tr><td>1,2</td></tr></table></html>")
    with pytest.raises(InputError, match="damaged"):
        opened(tmp_path, SMALL_XLS.read_bytes()[:2000])


@pytest.mark.skipif(not TYEE.exists(), reason="the public data are not beside this checkout")
def test_the_tyee_workbook_is_read():
    grid = open_data(Request(TYEE)).sheets["LARGE SOCKEYE"]()
    assert (grid.get(5, 6), grid.get(9, 6)) == (1957, pytest.approx(1.69014, abs=1e-5))


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize("name", ["Lac Bérubé", "Rivière à Noël", "Île Côté", "Peña"])
def test_accents_survive_each_code_page(tmp_path, encoding, name):
    data = opened(tmp_path, f"Stock,Year\r\n{name},2001\r\n".encode(encoding))
    assert data.sheets[""]().get(2, 1) == name
    assert bool(data.warnings) == (encoding != "cp1252")


@pytest.mark.parametrize("rest", ["", "\n", "\nB,2002,7\n", '\nB,2002,7,"fine"\n', '\nB,2002,7,x"\nC,2003,8\n'])
def test_an_unclosed_quote_is_refused_with_its_line(tmp_path, rest):
    with pytest.raises(InputError, match="on line 4"):
        opened(tmp_path, f'Stock,Year,Count,Notes\nA,2000,5,"two\nlines"\nA,2001,6,"fence out{rest}'.encode())


@pytest.mark.parametrize("separator", [",", ";"])
def test_names_are_not_numbers_nor_signs_of_the_decimal_mark(tmp_path, separator):
    text = 'Area|Stream|Year|Count\n"3,4"|1.250|2001|"1,200"\n"1,234"|Birch|2001|"1,200,000"\n'.replace("|", separator)
    rows = opened(tmp_path, text.encode()).sheets[""]().rows
    assert (rows[2][2], rows[2][4], rows[3][1]) == ("1.250", "1200", "1,234")


def test_every_series_gets_a_model(bring, new):
    names = [f"Creek {letter}" for letter in "ABCDEFGHIJKLMNOPQRSTU"]
    rows = [[year, *(100 + year % 7 * (3 + at) ** 2 for at in range(21))] for year in range(2005, 2020)]
    assert "Creek U 5-year mean" in bring([["Year", *names], *rows], new("forecast")).out


def test_a_wordy_stock_keeps_its_row_on_stock_info(bring, new):
    name = "Source creek: upper and lower reaches"
    book = new("outlook")
    bring([["Stock", "Year", "Spawners"], *([name, year, 2000 + year % 7 * 90] for year in range(2001, 2013))], book)
    assert [cells["stock"].value for cells in located_in(DiskWorkbook.open(book), STOCK_INFO).rows] == [name]
