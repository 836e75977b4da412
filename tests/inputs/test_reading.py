"""A workbook as people really keep it gives the clean one's inputs, or a message that names the cause."""

import datetime
import random
from functools import partial

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from skeena_xl import InputError, load
from skeena_xl.analyses.risk.analysis import RISK
from skeena_xl.analyses.risk.checks.building import build_model
from skeena_xl.inputs.kinds import FISH, RATE, Refusal, Week, YesNo
from skeena_xl.inputs.numbers import readings
from skeena_xl.loading import read_scenario
from skeena_xl.workbook.live.book import LiveWorkbook
from skeena_xl.workbook.live.connecting import open_book
from tests.excel.standin.computer import SYSTEMS, Computer
from tests.helpers import TEMPLATE, append_row, cell, editing, header, parts, put, repack, replace_in_part

INPUT_SHEETS = [table.name for table in RISK.tables]


@pytest.fixture(scope="module")
def clean_rows():
    book = openpyxl.load_workbook(TEMPLATE)
    return {
        name: [list(row) for row in book[name].iter_rows(min_row=4, values_only=True) if row[0] is not None]
        for name in INPUT_SHEETS
    }


@pytest.fixture
def inputs(tmp_path, clean_rows):
    """The input sheets alone, which are quick to edit."""
    return save(clean_rows, tmp_path / "inputs.xlsx", above=[["Title"], [], []])


def save(sheets, path, above=()):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in [*above, *rows]:
            sheet.append(row)
    book.save(path)
    return path


def read_in_excel(system, path):
    with pytest.MonkeyPatch.context() as patch:
        computer = Computer(system, patch)
        computer.open(path)
        try:
            return read_scenario(LiveWorkbook(open_book(path)))
        finally:
            assert not computer.violations()


READERS = [load, *(partial(read_in_excel, system) for system in SYSTEMS)]


def read_every_way(path):
    return [read(path) for read in READERS]


def problems_of(path):
    messages = []
    for read in READERS:
        with pytest.raises(InputError) as caught:
            read(path)
        messages.append(str(caught.value))
    assert messages == messages[:1] * len(READERS)
    return messages[0]


def retyped(value, choose):
    if value in ("yes", "no"):
        return choose(["Y", "oui", True, 1, "TRUE"] if value == "yes" else ["N", "non", False, 0, "Faux"])
    if isinstance(value, str):
        return choose([value, value.upper(), f" {value.lower()} ", value.replace(" ", "\u00a0")])
    if isinstance(value, int) and value >= 10_000:
        return choose([value, f"{value:,}".replace(",", choose([" ", "\u00a0", "\u202f"]))])
    if isinstance(value, float) and not 1 <= value < 1000:
        return choose([value, repr(value).replace(".", ",")])
    return choose([value, value if value is None else f" {value!r}"])


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_any_rearrangement_reads_the_same(scenario, clean_rows, tmp_path, seed):
    chance, sheets = random.Random(seed), {}
    for name, (headers, *rows) in clean_rows.items():
        table = [[*headers, "My column"], *chance.sample([[*row, "x"] for row in rows] + [[]] * 3, len(rows) + 3)]
        order = chance.sample(range(len(headers) + 1), len(headers) + 1)
        margin = [None] * chance.randrange(3)
        notes = [["Lake", "notes by the survey crew"], [2024]][: chance.randrange(3)]
        moved = [[*margin, *(retyped(row[at], chance.choice) for at in order if row)] for row in table]
        sheets[retyped(name, chance.choice)] = notes + moved
    for read in read_every_way(save(sheets, tmp_path / "rearranged.xlsx")):
        assert read.fingerprint == scenario.fingerprint
        ours, clean = build_model(read), build_model(scenario)
        assert [lake.key for lake in ours.lakes] == [lake.key for lake in clean.lakes]
        assert (ours.fishing, ours.biology) == (clean.fishing, clean.biology)


@pytest.mark.parametrize(
    ("sheet", "row", "column", "typed"),
    [
        ("Lakes", "Alastair", "Smax", "33 000"),
        ("Lakes", "Babine", "Smax", "2,200,000"),
        ("Settings", "smolt_weight_slope", "Value", "0,385"),
        ("Fisheries", "Alaska", "Rate", "10%"),
        ("Fisheries", "Alaska", "Price ($/lb)", "$1.50"),
        ("Harvest Rates", 73, "Stat week", "7-3"),
        ("Harvest Rates", 73, "Stat week", datetime.date(2002, 7, 18)),
        ("Harvest Rates", 75, "Stat week", datetime.datetime(2026, 8, 1)),
        ("Run Timing", "Atna", "Peak week", "2002-07-04"),
        ("Lakes", "Maxan", "Smax", "N/I"),
    ],
)
def test_other_ways_to_type_a_value(scenario, inputs, sheet, row, column, typed):
    put(inputs, sheet, row, column, typed)
    assert [each.fingerprint for each in read_every_way(inputs)] == [scenario.fingerprint] * 3


def test_hidden_columns_totals_notes_and_a_stray_cell(scenario, inputs):
    with editing(inputs) as book:
        lakes = book["Lakes"]
        lakes.column_dimensions["D"].hidden = lakes.row_dimensions[7].hidden = True
        append_row(lakes, {"Lake": "Total", "Smax": 2_700_000})
        append_row(lakes, {"Lake": "Note: checked against the 2003 memo"})
        lakes["C1048576"].number_format = "0.00"
    for read in read_every_way(inputs):
        assert read.fingerprint == scenario.fingerprint and len(read.warnings) == 2


@pytest.mark.parametrize(
    ("sheet", "row", "column", "typed", "words"),
    [
        ("Lakes", "Swan", "Smax", "1,500", "could mean 1.5 or 1500"),
        ("Harvest Rates", 73, "Area 3/4/5", 55, "For 55%, type 0.55"),
        ("Harvest Rates", 73, "Area 3/4/5", "#N/A", "#N/A, an error"),
        ("Lakes", "Swan", "PRP override (spawners)", "#REF!", "#REF!, an error"),
        ("Lakes", "Swan", "Rmax (t)", None, "is blank"),
        ("Lakes", "Swan", "Include", " ", "is blank"),
        ("Lakes", "Swan", "Lake", "sustut ", "listed twice"),
        ("Harvest Rates", 74, "Stat week", "7-3", "listed twice"),
        ("Run Timing", "Swan", "Lake", "Swann", 'Is it "Swann"'),
        ("Settings", "trials", "Setting", "trails", 'Did you mean "trials"'),
        ("Settings", "age_4", "Value", 0.5, "sum to 1.068"),
        ("Lakes", "Swan", "Starting recruits", -989898, "missing value"),
        ("Lakes", "Swan", "Starting recruits", "N/I", "missing value"),
        ("Lakes", "Swan", "PRP override (spawners)", "UNK", "missing value"),
        ("Lakes", "Swan", "Smax", datetime.date(2020, 1, 2), "a date"),
        ("Lakes", "Swan", "Smax", "2400²", "must be a number"),
        ("Lakes", "Swan", "Smax spread (share of Smax)", None, "no spread"),
        ("Harvest Rates", 73, "Distribution", "normall", 'Did you mean "normal"'),
        ("Lakes", "Babine", "Channel need (spawners)", None, "Type the need"),
    ],
)
def test_what_is_wrong_is_refused_with_its_cell(inputs, sheet, row, column, typed, words):
    place = put(inputs, sheet, row, column, typed)
    message = problems_of(inputs)
    assert place in message and words in message


def test_a_week_that_excel_turned_into_a_date_is_refused(inputs):
    with editing(inputs) as book:
        peak = cell(book["Run Timing"], "Swan", "Peak week")
        peak.value, peak.number_format = datetime.datetime(2026, 7, 2), "d-mmm"
    assert "may have made of a typed 7-2" in problems_of(inputs)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Area (ha)", "Area (km2)", 'Did you mean "Area (ha)"'),
        ("Enhanced share", "Enhansed share", 'Did you mean "Enhanced share"'),
        ("Notes", "SMAX", "is also in D4"),
    ],
)
def test_a_doubtful_header_is_refused(inputs, old, new, words):
    with editing(inputs) as book:
        header(book["Lakes"], old).value = new
    assert words in problems_of(inputs)


def test_a_missing_sheet_is_named_beside_other_problems(inputs):
    place = put(inputs, "Lakes", "Swan", "Smax", "lots")
    with editing(inputs) as book:
        book["Run Timing"].title = "Run Timings"
    assert place in problems_of(inputs) and 'If it is "Run Timings"' in problems_of(inputs)


@pytest.mark.parametrize("saved", [b"", b"0", b"24000"], ids=["no value", "XlsxWriter's zero", "its value"])
def test_inputs_that_are_formulas(scenario, inputs, saved):
    with editing(inputs) as book:
        book["Sheet"]["A1"], book["Sheet"]["A2"] = 12, "=A1*1000"
        cell(book["Lakes"], "Swan", "Smax").value = "=ROUND(Sheet!A2*2,0)"
        cell(book["Lakes"], "Swan", "Include").value = '=IF(Sheet!A1>1,"yes","no")'
    replace_in_part(inputs, "xl/worksheets/sheet3.xml", b"*2,0)</f><v></v>", b"*2,0)</f><v>%s</v>" % saved)
    assert load(inputs).fingerprint == scenario.fingerprint


def test_a_formula_that_cannot_be_calculated_is_not_a_blank(inputs):
    place = put(inputs, "Lakes", "Swan", "PRP override (spawners)", "=MYMACRO(3)")
    with pytest.raises(InputError, match=f"{place}.*open the workbook in Excel"):
        load(inputs)


def test_a_file_saved_by_libreoffice(scenario, workbook, libreoffice):
    put(workbook, "Lakes", "Swan", "Smax", "=24*1000")
    assert [each.fingerprint for each in read_every_way(libreoffice(workbook, "xlsx"))] == [scenario.fingerprint] * 3


COMPOUND = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (COMPOUND + "Workbook".encode("utf-16-le"), "Excel 97-2003"),
        (COMPOUND + "EncryptedPackage".encode("utf-16-le"), "password-protected"),
        (TEMPLATE.read_bytes()[:9000], "damaged"),
        (b"Lake,Smax\n", "not an Excel workbook"),
        (b"", "empty"),
    ],
    ids=["xls", "password", "cut short", "csv", "empty"],
)
def test_a_file_that_is_not_a_workbook_says_what_it_is(command, workbook, content, words):
    workbook.write_bytes(content)
    ended = command("run", workbook)
    assert ended.status == 2 and words in ended.err and workbook.read_bytes() == content


@settings(max_examples=60)
@given(st.integers(0, 10**6))
def test_damage_anywhere_is_reported_or_harmless(scenario, tmp_path, seed):
    chance, data = random.Random(seed), bytearray(TEMPLATE.read_bytes())
    at = chance.randrange(len(data))
    data[at : at + 4] = chance.randbytes(4)
    (tmp_path / "hit.xlsx").write_bytes(data)
    try:
        assert load(tmp_path / "hit.xlsx").fingerprint == scenario.fingerprint
    except InputError as error:
        assert "hit.xlsx" in str(error)


def test_a_workbook_whose_sheet_is_broken(workbook):
    repack(workbook, {**parts(workbook), "xl/worksheets/sheet3.xml": b"<worksheet"})
    with pytest.raises(InputError, match="damaged"):
        load(workbook)


@given(st.integers(0, 10**11), st.sampled_from([" ", "\u00a0", ","]))
def test_grouped_digits_read_as_the_number_or_are_refused(number, separator):
    text = f"{number:,}".replace(",", separator)
    if text.count(",") == 1:
        with pytest.raises(Refusal, match="could mean"):
            FISH.read(text)
    else:
        assert FISH.read(text) == number


@given(st.text(max_size=8) | st.floats() | st.booleans())
def test_no_value_crashes_a_reader(value):
    for kind, valid in (
        (RATE, lambda v: 0 <= v <= 1),
        (Week(), lambda v: 54 <= v <= 94),
        (YesNo(), lambda v: v in (0, 1)),
    ):
        try:
            assert valid(kind.read(value))
        except Refusal as refusal:
            assert str(refusal).endswith((".", "?"))


def test_readings():
    typed = ["1,234.5", "1.234,5", "0,550", "55 %", "\u22120.5", "1 23", "1,2,3", "nan", "1_000"]
    assert list(map(readings, typed)) == [[1234.5], [1234.5], [0.55], [0.55], [-0.5], [], [], [], []]


def test_what_rounding_leaves_of_a_sum_is_still_a_rate():
    assert (RATE.read(1 - 0.9 - 0.1), RATE.read(1 + 2e-16)) == (0, 1)
