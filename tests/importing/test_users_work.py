"""The yearly import of newer data, onto a sheet that the user has worked on."""

import openpyxl
import pytest

from skeena_xl import load
from skeena_xl.analyses.forecast.tables import DATA
from tests.helpers import editing
from tests.importing.conftest import BROODS, book_of
from tests.importing.test_layouts import LAYOUTS, OURS, PLAIN, aged, broods_in, with_column

EARLIER = ["Creek", 1989, 50_000, 120_000]


@pytest.fixture
def worked_on(tmp_path):
    rows = [[*OURS, "Use", "Notes", "Observer"], *map(list, PLAIN[:10]), [], ["Notes: from J. Smith"]]
    rows[3] += ["no", "flood", "Jane"]
    return book_of(tmp_path / "book.xlsx", Broods=rows)


def rows_of(path):
    return list(openpyxl.load_workbook(path)["Broods"].values)


def test_flags_notes_and_own_columns_follow_their_rows(worked_on, bring):
    for _ in range(2):
        ended = bring([OURS, EARLIER, *PLAIN], worked_on)
        assert "each with its row: Use, Notes, Observer" in ended.out
        rows = rows_of(worked_on)
        assert rows[0][4:] == ("Use", "Notes", "Observer") and rows[4] == (*PLAIN[2], "no", "flood", "Jane")
        assert rows[3][4:] == (None, None, None) and rows[-1][0] == "Notes: from J. Smith"
        assert broods_in(worked_on) == [tuple(EARLIER[1:]), *BROODS[:2], *BROODS[3:]]


def test_the_datas_notes_join_the_users_and_their_flag_overrules_aloud(worked_on, bring):
    rows = with_column("UseFlag", [1], with_column("Comments", ["aerial"]))
    assert "Creek, 1992 had Use = no" in bring(rows, worked_on).err
    assert bring(rows, worked_on).status == 0 and rows_of(worked_on)[3][4:] == ("yes", "aerial flood", "Jane")


def test_a_note_on_a_row_that_is_gone_stops_the_import(worked_on, bring):
    before, ended = worked_on.read_bytes(), bring([OURS, *PLAIN[3:]], worked_on)
    assert ended.status == 2 and "Broods!F4" in ended.err and "Broods!G4" in ended.err
    assert worked_on.read_bytes() == before


def test_a_formula_stays_if_its_row_does_and_otherwise_stops_the_import(worked_on, bring):
    with editing(worked_on) as file:
        file["Broods"]["G2"] = "=D2/C2"
    assert bring([OURS, *PLAIN], worked_on).status == 0 and rows_of(worked_on)[1][6] == "=D2/C2"
    assert "Broods!G2: this formula" in bring([OURS, EARLIER, *PLAIN], worked_on).err
    with editing(worked_on) as file:
        file["Broods"]["D3"] = "=C3*2"
    assert "Broods!D3: this formula" in bring([OURS, *PLAIN], worked_on).err


def test_a_note_beside_the_table_is_named_when_its_row_moves(worked_on, bring):
    with editing(worked_on) as file:
        file["Broods"]["K5"] = "ask Jane"
    assert "K5" not in bring([OURS, *PLAIN], worked_on).err
    assert "Broods!K5: your note stays" in bring([OURS, EARLIER, *PLAIN], worked_on).err


def test_an_old_total_never_overrules_new_ages(bring, tmp_path):
    book = book_of(tmp_path / "book.xlsx", Broods=[OURS, *([*row[:3], 5] for row in PLAIN)])
    assert "take their place: Recruits" in bring(aged("r3", "r4", "r5"), book).out and broods_in(book) == BROODS


def test_notes_on_a_table_in_another_layout_stop_the_import(bring, tmp_path):
    book = book_of(tmp_path / "book.xlsx", Broods=with_column("Notes", ["flood"], LAYOUTS["a row for each age"]))
    assert "Broods!F1: this column is yours" in bring([OURS, *PLAIN], book).err


def test_the_users_series_is_kept_whole_and_the_examples_go(new, bring):
    with editing(book := new("forecast")) as file:
        sheet = file["Forecast Data"]
        column, years = sheet.max_column + 1, {cell.value: cell.row for cell in sheet["A"]}
        for row, value in ((4, "SST"), (years[1960], 9.5), (years[1991], 11.5)):
            sheet.cell(row, column, value)
    assert bring([["Year", "Run"], *([y, r] for y, _, r in BROODS)], book).status == 0
    data = load(book)[DATA]
    assert set(data.others) == {":Run", ":SST"} and len(data) == 13
    assert (data.row(1960)[":SST"], data.row(1991)[":SST"]) == (9.5, 11.5)
