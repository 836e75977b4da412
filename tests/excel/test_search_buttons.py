"""The ribbon's buttons for a search."""

from pathlib import Path

import pytest

from skeena_xl import load, ribbon, simulate
from tests.excel.conftest import shrunk
from tests.excel.standin.user import when_told


def test_find_best_plan_and_save_plan_on_disk_and_on_onedrive(computer, tmp_path, monkeypatch):
    book = computer.open(shrunk("search", tmp_path))
    assert "The best plan gives" in computer.press("search", book)
    assert "Select a cell" in computer.press("saveplan", book)

    def save_plan():
        computer.excel.active, book.active, book["Frontier"].selected = book, book["Frontier"], (7, 4, 7, 4)
        return computer.press("saveplan", book)

    assert "search plan 2.xlsx" in save_plan() and "plan 2 (2).xlsx" in save_plan()
    assert computer.excel.active.Name == "search plan 2 (2).xlsx"
    risk = simulate(load(tmp_path / "search plan 2.xlsx")).summary.p_quasi_extinct_15y.max()
    assert risk == pytest.approx(book["Frontier"]["C7"])
    (home := tmp_path / "home").mkdir()
    monkeypatch.setattr(Path, "home", lambda: home)
    book.location = "https://example.sharepoint.com/sites/Stock/Shared Documents/online.xlsx"
    assert str(home / "online plan 2.xlsx") in save_plan()


def test_find_best_plan_without_limits_says_how_to_get_them(computer, small):
    assert "New Workbook" in computer.press("search", computer.open(small))


def test_stop_leaves_the_workbook_and_excel_as_they_were(computer, tmp_path):
    book = computer.open(shrunk("search", tmp_path))
    before = book.cells()
    settings = computer.excel.settings()
    when_told(computer.excel, "reading the inputs", lambda: ribbon.main(["stop", "0000"]))
    assert computer.press("search", book).startswith("Cancelled")
    assert (book.cells(), computer.excel.settings()) == (before, settings)
