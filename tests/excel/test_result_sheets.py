"""Filters, Tables, merges, sorting, notes and protection on result sheets: alike on disk and from the ribbon."""

import re
import shutil

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.worksheet.table import Table

from skeena_xl.cli import main
from tests.helpers import RESULT_SHEETS, cell, drop_charts, editing, values


@pytest.fixture(scope="module")
def _used(_small, tmp_path_factory):
    path = shutil.copyfile(_small, tmp_path_factory.mktemp("used") / "plan.xlsx")
    assert main(["run", str(path)]) == 0
    with editing(path, charts=True) as file:
        cell(file["Lakes"], "Atna", "Include").value = "no"
        cell(file["Settings"], "trials", "Value").value = 40
        drop_charts(file)
    return path


@pytest.fixture
def used(_used, tmp_path):
    """Run with 30 trials; the next run has a lake fewer and ten trials more."""
    return shutil.copyfile(_used, tmp_path / "plan.xlsx")


def whole_table(sheet):
    return f"A5:{sheet.cell(sheet.max_row, sheet.max_column).coordinate}"


def show_only(sheet, auto_filter, *lakes):
    auto_filter.add_filter_column(0, lakes)
    for row in sheet.iter_rows(min_row=6):
        sheet.row_dimensions[row[0].row].hidden = row[0].value not in lakes


def both_ways(computer, command, path):
    book = computer.open(path)
    message = computer.press("run", book)
    ended = command("run", path)
    assert book.cells(RESULT_SHEETS) == values(path, RESULT_SHEETS)
    return book, message, ended


@pytest.mark.parametrize("in_a_table", [False, True])
def test_a_filter_is_cleared_and_each_lake_gets_its_own_numbers(computer, command, used, in_a_table):
    with editing(used, charts=True) as file:
        owner = sheet = file["Summary"]
        if in_a_table:
            sheet.add_table(owner := Table(displayName="Lakes", ref=whole_table(sheet)))
            owner._initialise_columns()
            for column, header in zip(owner.tableColumns, sheet[5], strict=True):
                column.name = header.value
        else:
            sheet.auto_filter.ref = whole_table(sheet)
        show_only(sheet, owner.autoFilter if in_a_table else sheet.auto_filter, "Atna", "Bear")
    book, message, ended = both_ways(computer, command, used)
    assert all("Summary: the filter on this sheet was cleared" in text for text in (message, ended.err))
    sheet = openpyxl.load_workbook(used)["Summary"]
    assert not book["Summary"].filtered_rows() and not any(row.hidden for row in sheet.row_dimensions.values())
    buttons = sheet.tables["Lakes"].autoFilter if in_a_table else sheet.auto_filter
    assert not buttons.filterColumn and buttons.ref.endswith("9")


def test_tables_grow_and_shrink_with_the_results(computer, command, used):
    with editing(used, charts=True) as file:
        file["Trials"].add_table(Table(displayName="Trials", ref=whole_table(file["Trials"])))
        file["Summary"].add_table(Table(displayName="Few", ref="A5:C10"))
        file["Summary"].add_table(Table(displayName="Mine", ref="BA40:BA41"))
        file["Summary"]["BA40"] = "My notes"
    book, message, ended = both_ways(computer, command, used)
    assert message.startswith("Done") and (ended.status, ended.err) == (0, "")
    file = openpyxl.load_workbook(used)
    assert [table.ref for table in file["Summary"].tables.values()] == ["A5:C9", "BA40:BA41"]
    for name in ("Trials", "Summary"):
        for table, live in zip(file[name].tables.values(), book[name].tables, strict=True):
            assert live.Range.Address.replace("$", "") == table.ref
            assert table.column_names == [each.value for each in file[name][table.ref][0]]
    headers = [each.value for each in file["Trials"][5] if each.value]
    assert file["Trials"].tables["Trials"].column_names == headers and book["Trials"].tables[0].box[2] == 45


def a_table(ref, **more):
    return lambda sheet: sheet.add_table(Table(displayName="Mine", ref=ref, **more))


@pytest.mark.parametrize(
    ("sheet", "ref", "furnish", "words"),
    [
        ("Summary", "A5:C11", a_table("A5:C11", totalsRowCount=1), "cannot follow"),
        ("Summary", "A7:A12", a_table("A7:A12"), "cannot follow"),
        ("Trials", "B38:C39", lambda sheet: sheet.merge_cells("B38:C39"), "merged"),
        ("Summary", "B10:B11", lambda sheet: sheet.merge_cells("B10:B11"), "merged"),
        ("Summary", "A2:A3", lambda sheet: sheet.merge_cells("A2:A3"), "merged"),
    ],
)
def test_what_cannot_follow_is_named_before_anything_is_written(computer, command, used, sheet, ref, furnish, words):
    with editing(used, charts=True) as file:
        furnish(file[sheet])
    before = used.read_bytes()
    book, message, ended = both_ways(computer, command, used)
    assert all(f"{sheet}!{ref}: " in text and words in text for text in (message, ended.err))
    assert ended.status == 2 and used.read_bytes() == before and book.active.Name == sheet


def test_a_title_may_be_merged_across(computer, command, used):
    with editing(used, charts=True) as file:
        file["Summary"].merge_cells("A1:F1")
        file["Summary"].merge_cells("A2:F2")
    assert both_ways(computer, command, used)[1].startswith("Done")


def test_a_cell_formatted_as_text_still_gets_a_number(computer, command, used):
    with editing(used, charts=True) as file:
        file["Summary"]["C6"].number_format = "@"
    assert both_ways(computer, command, used)[1].startswith("Done")


def as_first_released(file):
    """It kept no ledger of the texts that it wrote."""
    file["Skeena Last Inputs"]["A3"] = None


@pytest.mark.parametrize("has_ledger", [True, False])
def test_notes_among_results_are_named_though_other_cells_were_cleared(computer, command, used, has_ledger):
    notes = {
        "Catch and Value": {"J30": "beneath the totals", "H7": 12, "M20": 3.5, "I25": "alone", "D9": "over a number"},
        "Charts": {"A30": 4, "E12": "among a chart's numbers"},
        "Trials": {"A4": "under the heading", "C9": "in a full row"},
        "Summary": {"A7": "Atna: ask Kim"} if has_ledger else {},
    }
    with editing(used, charts=True) as file:
        if not has_ledger:
            as_first_released(file)
        for sheet, typed in notes.items():
            for row in range(10, 20):
                file[sheet].cell(row, 5).value = None
            for at, note in typed.items():
                file[sheet][at] = note
    before = used.read_bytes()
    message, ended = both_ways(computer, command, used)[1:]
    wanted = {f"{sheet}!{at}" for sheet, typed in notes.items() for at in typed}
    assert {line.partition(":")[0].strip() for line in ended.err.splitlines()[1:]} == wanted
    assert "Catch and Value!H7: " in message and ended.status == 2 and used.read_bytes() == before


def sort_backwards(sheet):
    rows = list(sheet.iter_rows(min_row=6))
    for row, moved in zip(rows, [[each.value for each in row] for row in reversed(rows)], strict=True):
        for each, value in zip(row, moved, strict=True):
            each.value = value


@pytest.mark.parametrize("has_ledger", [True, False])
def test_results_that_were_sorted_cleared_or_typed_over_are_replaced(computer, command, used, has_ledger):
    untouched = shutil.copyfile(used, used.with_name("untouched.xlsx"))
    with editing(used, charts=True) as file:
        if not has_ledger:
            as_first_released(file)
        for sheet in ("Summary", "Catch and Value"):
            sort_backwards(file[sheet])
        file["Summary"]["C6"], file["Trials"]["B7"], file["Production"]["A6"] = 0.5, "12", 7
        file["Trials"]["C5"] = file["Trajectories"]["A9"] = file["Charts"]["E6"] = None
    message, ended = both_ways(computer, command, used)[1:]
    assert message.startswith("Done") and (ended.status, ended.err) == (0, "")
    assert command("run", untouched).status == 0 and values(used, RESULT_SHEETS) == values(untouched, RESULT_SHEETS)


def test_a_note_never_comes_to_stand_by_another_lake(computer, command, used):
    with editing(used, charts=True) as file:
        summary = file["Summary"]
        totals = file["Catch and Value"]
        sort_backwards(summary)
        summary["BA6"], summary["B7"].comment, summary["BA9"] = "about Swan", Comment("about Bear", "me"), "=B9*2"
        totals["O6"], totals["O12"] = "about Alastair, which stays", "about Atna, which goes"
    message, ended = both_ways(computer, command, used)[1:]
    wanted = {"Summary!BA6", "Summary!B7", "Catch and Value!O12"}
    assert {line.partition(":")[0].strip() for line in ended.err.splitlines()[1:]} == wanted
    assert all(at in message for at in wanted) and 'row of "Swan", where the run would put "Alastair"' in message


def test_a_cell_that_stands_apart_gets_a_warning_when_its_row_changes(computer, command, used):
    with editing(used, charts=True) as file:
        file["Summary"]["BA6"], file["Summary"]["BA7"] = "by Alastair", "by Atna"
    book, message, ended = both_ways(computer, command, used)
    assert all('Summary!BA7: your note was in the row of "Atna"' in text for text in (message, ended.err))
    assert ended.status == 0 and "BA6" not in ended.err and "Warnings: 1" in book["Trials"]["A3"]


def test_protection_is_named_before_anything_is_written(computer, used):
    with editing(used, charts=True) as file:
        del file["Production"]
    book = computer.open(used)
    book["Trials"].ProtectContents = book["Charts"].ProtectDrawingObjects = book.protected = True
    book["Lakes"].ProtectContents = True
    before = book.cells()
    message = computer.press("run", book)
    assert "Trials: this sheet is protected" in message and "Charts: this sheet is protected" in message
    assert "Production cannot be added" in message and "Lakes" not in message and book.cells() == before


def test_deleted_heading_rows_are_named_so_that_no_old_number_stays_above_the_new(computer, command, used):
    with editing(used, charts=True) as file:
        file["Summary"].delete_rows(2, 3)
    _, message, ended = both_ways(computer, command, used)
    assert all("Summary!A2: rows above these headers have been deleted" in text for text in (message, ended.err))


def test_a_formula_that_names_a_column_which_moves_is_named(computer, command, used):
    with editing(used, charts=True) as file:
        file["Trials"].add_table(Table(displayName="T", ref=whole_table(file["Trials"])))
        file.create_sheet("Mine").append(["=AVERAGE(T[Trial])", "=AVERAGE(t[[Babine spawners, year 15]])"])
    _, message, ended = both_ways(computer, command, used)
    assert all("Mine!B1: this formula names" in text and "A1" not in text for text in (message, ended.err))


def test_filter_buttons_never_stop_short_of_new_columns(computer, command, used):
    command("run", used)
    with editing(used, charts=True) as file:
        cell(file["Lakes"], "Atna", "Include").value = "yes"
        file[
            "Trials"
        ].auto_filter.ref = f"A5:{next(each for each in file['Trials'][5][::-1] if each.value).column_letter}45"
    book = both_ways(computer, command, used)[0]
    sheet = openpyxl.load_workbook(used)["Trials"]
    assert sheet.auto_filter.ref == whole_table(sheet) and not book["Trials"].AutoFilterMode


def test_start_says_when_it_could_not_be_brought_up_to_date(computer, command, used):
    with editing(used, charts=True) as file:
        file["Start"].merge_cells("A6:B7")
    _, message, ended = both_ways(computer, command, used)
    assert all("Start!A6:B7" in text and "earlier run" in text for text in (message, ended.err))


def test_charts_are_redrawn_once_a_column_is_put_in_among_their_numbers(computer, used):
    book = computer.open(used)
    computer.press("run", book)
    sheet = book["Charts"]
    before = list(book["Charts"].charts)
    sheet.values = {(row, column + (column > 2)): value for (row, column), value in sheet.values.items()}
    sheet.touch((1, 1, 1, right := max(column for _, column in sheet.values)))
    claim = next(name for name in sheet.names if name.short.startswith("Skeena"))
    claim.reference = re.sub(r":\$[A-Z]+", f":${openpyxl.utils.get_column_letter(right)}", claim.reference)
    assert computer.press("run", book).startswith("Done")
    assert len(sheet.charts) == len(before) and not set(sheet.charts) & set(before)
