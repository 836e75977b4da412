"""The Python side of the ribbon, through the real xlwings Book API."""

import ast
from pathlib import Path

import pytest
import xlwings

from skeena_xl import live_run
from skeena_xl.cli import open_books
from skeena_xl.sheets.analysis import Context
from skeena_xl.sheets.overrides import from_mapping
from tests.excel import fake_excel
from tests.excel.fake_excel import cells_of, open_in_excel
from tests.helpers import RESULT_SHEETS, cell, editing, put, values


def test_the_button_writes_what_the_headless_run_writes(command, press, small):
    book = open_in_excel(small)
    cell(book.impl._file["Harvest Rates"], 73, "Area 3/4/5").value = 0.25  # typed, but not saved
    message = press("run", book)
    put(small, "Harvest Rates", 73, "Area 3/4/5", 0.25)
    command("run", small)
    assert message.startswith("Done") and "note" not in message
    assert cells_of(book, RESULT_SHEETS) == values(small, RESULT_SHEETS)
    statuses = book.app.impl._statuses
    assert any("30 of 30 trials" in str(status) for status in statuses) and statuses[-1] is False


def test_cells_move_in_bulk_and_the_template_keeps_its_charts(press, workbook):
    book = open_in_excel(workbook)
    before = list(book.sheets["Charts"].impl._charts)
    press("run", book)
    assert book.sheets["Charts"].impl._charts == before and len(before) == 30
    assert len(cells_of(book, RESULT_SHEETS)) > 80_000
    assert book.app.impl._calls < 1500


def test_a_smaller_run_leaves_nothing_stale_and_redraws_charts(command, workbook):
    book, smaller = open_in_excel(workbook), {"trials": "5", "years": "20", "lakes.Atna.include": "no"}
    live_run.run_open_book(book, Context(), from_mapping({"trials": 30}))
    results = live_run.run_open_book(book, Context(), from_mapping(smaller))
    command("run", workbook, *(f"--set={key}={value}" for key, value in smaller.items()))
    assert cells_of(book, RESULT_SHEETS) == values(workbook, RESULT_SHEETS)
    names = [chart.name for chart in book.sheets["Charts"].charts]
    assert not results.warnings
    assert sorted(names) == sorted(chart.name for chart in open_in_excel(workbook).sheets["Charts"].charts)


def test_missing_result_sheets_are_made_again(command, press, small):
    with editing(small) as file:
        for name in RESULT_SHEETS:
            del file[name]
    book = open_in_excel(small)
    press("run", book)
    command("run", small)
    assert cells_of(book, RESULT_SHEETS) == values(small, RESULT_SHEETS)
    assert len(book.sheets["Charts"].charts) == 30 and book.sheets.active.name == "Start"
    assert book.impl._file["Summary"]["C6"].number_format == "#,##0"


def test_formats_follow_the_language_of_french_excel(press, small):
    book = open_in_excel(small)
    book.app.impl._general = "Standard"
    press("run", book)
    assert book.impl._file["Summary"]["F6"].number_format == "0,000"


@pytest.mark.parametrize("action", ["run", "check"])
@pytest.mark.parametrize("bad", [55, "#N/A", "#SPILL!"])
def test_problems_are_listed_and_the_first_is_selected(press, small, action, bad):
    first = put(small, "Lakes", "Bear", "In-river FSC exposure", bad)
    second = put(small, "Harvest Rates", 73, "Area 3/4/5", "lots")
    book = open_in_excel(small)
    before = cells_of(book, RESULT_SHEETS)
    message = press(action, book)
    assert first in message and second in message and "Traceback" not in message
    assert book.impl._selected == first
    assert cells_of(book, RESULT_SHEETS) == before


@pytest.mark.parametrize("mode", ["automatic", "manual", "semiautomatic"])
def test_excel_is_restored_after_a_failure(press, small, monkeypatch, tmp_path, mode):
    book, during = open_in_excel(small), []
    book.app.calculation = mode

    def fail(self):
        during.append((book.app.calculation, book.app.screen_updating))
        raise OSError("Call was rejected by callee")

    monkeypatch.setattr(fake_excel.Range, "clear_contents", fail)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert "may be incomplete" in press("run", book)
    assert during == [("manual", False)]
    assert (book.app.calculation, book.app.screen_updating, book.app.status_bar) == (mode, True, False)


def test_a_refused_chart_costs_no_number(press, small, monkeypatch):
    monkeypatch.delattr(fake_excel.Chart, "set_x_axis_values")
    book = open_in_excel(small)
    assert "Excel refused drawing" in press("run", book)
    assert book.sheets["Trials"].range("A35").value == 30
    assert all(chart.name.startswith("Skeena") for chart in book.sheets["Charts"].charts)


def test_a_protected_result_sheet_is_named_before_anything_is_written(press, small):
    with editing(small) as file:
        file["Trials"].protection.sheet = True
    book = open_in_excel(small)
    assert "Trials: this sheet is protected" in press("run", book)
    assert book.sheets["Summary"].range("A6").value is None


def test_self_test(press, workbook, monkeypatch):
    monkeypatch.setattr("skeena_xl.addin.self_test.examine", list)
    assert press("selftest", open_in_excel(workbook)) == "All 2 checks passed."
    monkeypatch.setattr("skeena_xl.workbook.live.to_excel", lambda value: 0)
    assert "Do not rely on the button" in press("selftest", open_in_excel(workbook))


def test_run_live_drives_the_open_workbook(command, small, monkeypatch):
    book, before = open_in_excel(small), small.read_bytes()
    monkeypatch.setattr(open_books, "_open_books", lambda: ([book], book))
    assert command("run", "--live").status == command("run", "--live", small).status == 0
    assert book.sheets["Summary"].range("A6").value == "Alastair" and small.read_bytes() == before
    assert "not open in Excel" in command("run", "--live", "other.xlsx").err


def test_run_live_without_excel_says_so(command, monkeypatch):
    monkeypatch.setattr(xlwings.engines, "active", None)
    ended = command("run", "--live")
    assert ended.status == 2 and "needs Excel" in ended.err


def members(file):
    """What each class of an xlwings engine offers: (class, member, whether it can be assigned)."""
    tree = ast.parse((Path(xlwings.__file__).parent / file).read_text("utf-8"))
    found = set()
    for owner in (node for node in tree.body if isinstance(node, ast.ClassDef)):
        for node in ast.walk(owner):
            if isinstance(node, ast.FunctionDef):
                found.add((owner.name, node.name, any("setter" in ast.unparse(d) for d in node.decorator_list)))
            elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                found.add((owner.name, node.attr, False))
        found |= {(owner.name, ast.unparse(n.targets[0]), False) for n in owner.body if isinstance(n, ast.Assign)}
    return found


@pytest.mark.parametrize("engine", ["_xlwindows.py", "_xlmac.py"])
def test_each_call_exists_in_the_windows_and_mac_engines(press, small, engine):
    press("run", open_in_excel(small))
    with editing(small) as file:
        del file["Summary"], file["Charts"]
    press("run", open_in_excel(small))
    shared = members("base_classes.py") & {each for each in fake_excel.USED if each[1].startswith("max_cells")}
    shared |= {("Range", "options", True), ("Names", "snapshot", False)}  # xlwings' own plumbing
    assert len(fake_excel.USED) > 60
    assert fake_excel.USED - members(engine) - shared == set()


def test_the_few_direct_mac_calls_are_in_excels_dictionary():
    terms = (Path(xlwings.__file__).parent / "mac_dict.py").read_text("utf-8")
    for term in ("protect_contents", "active_window", "freeze_panes", "scale_type", "scale_logarithmic"):
        assert f'"{term}"' in terms
