import shutil

import pytest

from skeena_xl import load, ribbon, simulate, stopping
from tests.decision.test_search import SEARCH
from tests.excel import fake_excel
from tests.excel.fake_excel import cells_of, open_in_excel
from tests.helpers import cell, editing, values

SHEETS = ["Best Plan", "Frontier", "Scaled Plans"]


@pytest.fixture(autouse=True)
def own_stop_flag(monkeypatch, tmp_path):
    monkeypatch.setattr(stopping, "_flag", lambda: tmp_path / "stop")


@pytest.fixture
def search(tmp_path):
    path = shutil.copyfile(SEARCH, tmp_path / "search.xlsx")
    with editing(path) as book:
        for name, value in {"search_trials": 100, "report_trials": 100, "frontier_points": 2}.items():
            cell(book["Search Settings"], name, "Value").value = value
        cell(book["Settings"], "trials", "Value").value = 20
    return path


def test_find_best_plan_writes_what_the_headless_run_writes_and_save_plan_keeps_one(press, command, search):
    book = open_in_excel(search)
    assert "The best plan gives" in press("search", book)
    command("run", search)
    assert cells_of(book, SHEETS).keys() == values(search, SHEETS).keys()
    assert cells_of(book, SHEETS) == pytest.approx(values(search, SHEETS))
    assert "Select a cell" in press("saveplan", book)
    book.app.impl._start_with(selection=book.sheets["Frontier"].range((7, 4)).impl)
    assert "search plan 2.xlsx" in press("saveplan", book) and "plan 2 (2).xlsx" in press("saveplan", book)
    risk = simulate(load(search.with_name("search plan 2.xlsx"))).summary.p_quasi_extinct_15y.max()
    assert risk == pytest.approx(book.sheets["Frontier"].range((7, 3)).value)


def test_find_best_plan_without_limits_says_how_to_get_them(press, small):
    assert "New Workbook" in press("search", open_in_excel(small))


def test_stop_leaves_the_workbook_and_excel_as_they_were(press, search, monkeypatch):
    def stop_when_shown(app, text):
        app._statuses.append(text)
        if "To cancel" in str(text):
            ribbon.main(["stop", "0000"])

    monkeypatch.setattr(fake_excel.App, "status_bar", fake_excel.App.status_bar.setter(stop_when_shown))
    book = open_in_excel(search)
    before = cells_of(book, book.sheet_names)
    assert press("search", book).startswith("Cancelled")
    assert cells_of(book, book.sheet_names) == before
    assert (book.app.status_bar, book.app.calculation, book.app.screen_updating) == (False, "automatic", True)
