"""Whatever stops a write, two runs never stand together as one."""

import pytest

from skeena_xl import ribbon
from skeena_xl.workbook.live.writing import INCOMPLETE
from tests.excel.standin.library import Refused
from tests.excel.standin.user import type_in, when_told
from tests.helpers import RESULT_SHEETS

CHANGES = ("=", "ClearContents", "Delete", "Add", "set ", "clear_contents", "delete", "make")


@pytest.fixture
def book(computer, small):
    """It has been run, and then changed so that no number, title or chart stays."""
    book = computer.open(small)
    assert computer.press("run", book).startswith("Done")
    for change in [
        ("Settings", "seed", "Value", 7),
        ("Settings", "years", "Value", 20),
        ("Lakes", "Alastair", "Include", "no"),
    ]:
        type_in(book, *change)
    return book


def picture(book):
    """Each result sheet's stamp, its cells beneath the heading, and its charts."""
    sheets = {}
    for sheet in map(book.__getitem__, RESULT_SHEETS):
        body = {at: value for at, value in sheet.values.items() if at[0] > 4}
        sheets[sheet.Name] = (sheet["A2"], sheet["A3"]), body, {chart.Name for chart in sheet.charts}
    return sheets


def test_were_python_killed_at_any_call_the_workbook_would_not_mislead(computer, book):
    old = picture(book)
    moments = []

    def look(name):
        if any(word in name for word in CHANGES):
            moments.append((picture(book), book["Start"]["A5"]))

    computer.excel.before_call = look
    assert computer.press("run", book).startswith("Done")
    new = picture(book)
    assert len(moments) > 200 and all(old[name][:2] != new[name][:2] for name in RESULT_SHEETS)
    for sheets, status in moments:
        runs = set()
        for name, (stamp, body, charts) in sheets.items():
            if body:
                is_old = body == old[name][1]
                assert is_old or (body.items() <= new[name][1].items())
                runs.add("old" if is_old else "new")
                assert is_old or not charts & (old[name][2] - new[name][2])
            whole = any(stamp[0] == run[name][0][0] and sheets[name][1:] == run[name][1:] for run in (old, new))
            assert whole or stamp[0] == INCOMPLETE
        assert len(runs) <= 1
        assert status == INCOMPLETE or sheets in (old, new)


@pytest.mark.parametrize("share", [0.1, 0.4, 0.8])
@pytest.mark.parametrize("cause", ["escape", "refusal"])
def test_a_stopped_write_says_so_restores_excel_and_is_mended_by_the_next_run(computer, book, small, cause, share):
    excel = computer.excel
    calls = []
    excel.Calculation = 2  # automatic except for data tables
    settings = excel.settings()
    sheets = [sheet.Name for sheet in book.sheets]

    def stop(name):
        if book["Summary"]["A2"] == INCOMPLETE:
            calls.append(name)
        if len(calls) == int(400 * share):
            assert not excel.ScreenUpdating and not excel.EnableEvents and excel.Calculation == -4135
            ribbon.main(["stop", "0000"]) if cause == "escape" else setattr(book["Start"], "ProtectContents", True)

    excel.before_call = stop
    message = computer.press("run", book)
    assert "marked INCOMPLETE" in message and ("cancelled" in message) == (cause == "escape")
    assert book["Start"]["A5"] == book["Skeena Last Inputs"]["A2"] == INCOMPLETE and excel.settings() == settings
    excel.before_call, book["Start"].ProtectContents = lambda name: None, False
    assert "note" not in computer.press("run", book)
    assert [sheet.Name for sheet in book.sheets] == sheets and INCOMPLETE not in book.cells().values()
    assert book["Summary"]["A6"] == "Atna" and len(book["Charts"].charts) == 10


def test_a_filter_set_while_the_results_are_written_is_caught_by_reading_back(computer, book):
    def filter_once_marked(name):
        if book["Trials"]["A2"] == INCOMPLETE:
            book["Trials"].filter.hiding = {1: {7, 9}}

    computer.excel.before_call = filter_once_marked
    message = computer.press("run", book)
    assert "Trials!" in message and "marked INCOMPLETE" in message and book["Trials"]["A2"] == INCOMPLETE


def test_precision_as_displayed_is_caught_by_reading_back(computer, book):
    book.precision_as_displayed = True
    assert "precision as displayed" in computer.press("run", book)


def test_an_old_chart_that_cannot_be_removed_never_shows_new_numbers(computer, book, monkeypatch):
    def refuse(chart):
        raise Refused("no")

    monkeypatch.setattr(type(book["Charts"].charts[0]), "Delete", refuse)
    before = picture(book)["Charts"]
    assert "marked INCOMPLETE" in computer.press("run", book)
    assert picture(book)["Charts"][1:] == before[1:]


def test_run_live_reports_a_stopped_write_with_no_traceback(computer, command, book):
    when_told(computer.excel, "writing the results", lambda: setattr(book, "precision_as_displayed", True))
    ended = command("run", "--live")
    assert ended.status == 2 and "marked INCOMPLETE" in ended.err and "unchanged" not in ended.err
