"""Inputs named in words: on settings sheets, on Scenarios and Uncertain Inputs, and after --set."""

import pickle
import re
import shutil

import openpyxl
import pytest

from skeena_xl import InputError, load, shipped
from skeena_xl.analyses.compare.checks import read_variants
from skeena_xl.analyses.compare.tables import SCENARIOS
from skeena_xl.analyses.compare.template import TEMPLATE as COMPARE
from skeena_xl.analyses.risk.analysis import RISK
from skeena_xl.analyses.risk.tables.fisheries import HARVEST_RATES
from skeena_xl.analyses.risk.tables.lakes import LAKES
from skeena_xl.analyses.risk.tables.settings import SETTINGS
from skeena_xl.analyses.risk.template import EXAMPLE_PLANS
from skeena_xl.analyses.sensitivity.checks.varied import read_varied
from skeena_xl.analyses.sensitivity.tables import UNCERTAIN_INPUTS
from skeena_xl.catalogue import every_table, every_template
from skeena_xl.engine.supplied_model import base_model
from skeena_xl.importing.dependents import _mentions
from skeena_xl.inputs import overrides, phrases, records
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.kinds import Number, Refusal, Week
from skeena_xl.inputs.locating import locate
from skeena_xl.inputs.phrases import Target
from skeena_xl.templates import input_list
from skeena_xl.templates.building import input_rows
from skeena_xl.templates.input_list import InputList
from skeena_xl.workbook.cells import CellGrid
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.for_reference import BASE_VALUE
from skeena_xl.workbook.formulas import Calculator
from skeena_xl.workbook.names import fold
from tests.helpers import TEMPLATE, append_row, cell, editing, header, parts, put

ODD_NAMES = ["Swan, Upper", "St. Mary", "Lake 2.5", "74", "week 74", "a.rmax", "A; B", "Sw?n*", 'The "Narrows"']
WITH_A_LIST = [each for each in (*every_template(), *EXAMPLE_PLANS) if any(table.names_inputs for table in each.tables)]


def read(table, rows):
    grid, findings = CellGrid(), Findings()
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            grid.put(number, column, float(value) if type(value) is int else value)
    return records.records_of(locate(grid, table.name, table, findings), findings), findings


def variants(scenario, rows):
    sheet, findings = read(SCENARIOS, rows)
    view = scenario.changed([])
    view.tables = {**view.tables, SCENARIOS: sheet}
    return {name: each.scenario for name, each in read_variants(view, findings).items()}, findings


def cells_of(scenario):
    return {
        (table, key, column): value
        for table, sheet in scenario.tables.items()
        for key, row in sheet.rows.items()
        for column, value in row.values.items()
    }


@pytest.mark.parametrize("template", WITH_A_LIST, ids=lambda template: template.name)
def test_each_listed_phrase_names_its_own_cell_and_no_other(template):
    rows = {table: input_rows(template, table) for table in template.tables}
    for table in (each for each in rows if each.name in ("Lakes", "Stock Info")):
        rows[table] = rows[table] + [{table.keys[0].key: name} for name in ODD_NAMES]
    offers = InputList(rows).offers
    assert len({fold(each.words) for each in offers}) == len({each.target for each in offers}) == len(offers) > 100
    assert {(name,) for name in ODD_NAMES} <= {each.target.row for each in offers}
    for offer in offers:
        for typed in (offer.words, offer.words.upper(), offer.target.key):
            found = overrides.resolve(typed, template.tables)
            assert overrides.place_of(found) == overrides.place_of(offer.target), typed


@pytest.mark.parametrize("template", (*every_template(), *EXAMPLE_PLANS), ids=lambda template: template.name)
def test_no_two_inputs_of_a_projection_share_their_words_and_none_is_ever_mistaken(template):
    tables = tuple(dict.fromkeys((*template.tables, *(RISK.reads if LAKES in template.tables else ()))))
    for table in tables:
        row = tuple("74" if isinstance(key.kind, Week | Number) else "Swan" for key in table.keys)
        named = [(phrases.entry_phrase(e, f), (e.name,), f) for e in table.entries for f in e.fields.values()]
        for words, names, field in named or [(phrases.row_phrase(table, f, row), row, f) for f in table.columns]:
            fits = phrases.targets_of(words, tables)
            assert Target(table, names, field.key) in fits, words
            if len(fits) == 1:
                assert overrides.resolve(words, tables) == fits[0]
            else:
                assert template not in WITH_A_LIST, words
                with pytest.raises(Refusal, match="on several sheets"):
                    overrides.resolve(words, tables)


def test_every_setting_has_a_label_that_is_no_other_key_or_heading():
    for table in (each for each in every_table() if each.holds_settings):
        for entry in table.entries:
            assert entry.label and not set(entry.label) & set(".,;=")
            assert table.entry_called(entry.label) is entry
            assert not table.is_heading(entry.label) and not table.is_heading(entry.name)


@pytest.mark.parametrize(
    ("words", "key", "value"),
    [
        ("Harvest rate, week 74", "harvest_rates.74", 0.01),
        ("harvest rate,74", "harvest_rates.74.rate", 0.01),
        ("Alaska harvest rate", "fisheries.Alaska", 0.2),
        ("Rmax, Swan", "lakes.Swan.rmax", 3),
        ("Peak week, every lake", "run_timing.*.peak_week", 81),
        ("Number of trials", "trials", 7),
        ("Settings.Number of trials", "trials", 7),
        ("Smolt survival", "smolt_survival", 0.03),
        ("Smolt survival spread", "smolt_survival.spread", 0.01),
        ("Area 3/4/5 rate multiplier", "area_345_multiplier", 0.5),
        ("Alaska harvest rate, from year 5", "yearly_rates.5.alaska", 0.3),
        ("Smolt survival, Swan", "lake_biology.Swan.survival", 0.03),
    ],
)
def test_words_do_what_the_key_does(scenario, words, key, value):
    by_words, by_key = scenario.with_overrides({words: value}), scenario.with_overrides({key: value})
    assert cells_of(by_words) == cells_of(by_key) != cells_of(scenario)
    with pytest.raises(InputError, match="is the same input as"):
        scenario.with_overrides({key: value, words: value})


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Harvest rat, week 74", "Harvest rate, week 74"),
        ("harvest rate week 74", "Harvest rate, week 74"),
        ("Alaska rate", "Alaska harvest rate"),
        ("Rmx, Swan", "Rmax, Swan"),
        ("Rmax Swan", "Rmax, Swan"),
        ("Rmax, Swann", "Swan"),
        ("Peak week, every lakes", "every lake"),
        ("Number of trails", "Number of trials"),
        ("trails", "trials"),
        ("lake.Swan.rmax", "lakes"),
    ],
)
def test_a_slip_gets_a_suggestion_in_the_form_that_was_typed(scenario, typed, meant):
    with pytest.raises(InputError, match=f'Did you mean "{meant}"'):
        scenario.with_overrides({typed: 1})


def test_words_may_replace_an_earlier_key_but_not_come_with_it(scenario, workbook, command):
    later = scenario.with_overrides({"trials": 5}).with_overrides({"Number of trials": 6})
    assert pickle.loads(pickle.dumps(later))[SETTINGS]["trials"] == 6
    ended = command("run", workbook, "--set", "Harvest rate, week 74=0", "--set", "harvest_rates.74=0.1")
    assert ended.status == 2 and 'is the same input as "Harvest rate, week 74"' in ended.err


def test_a_settings_sheet_may_be_sorted_and_have_labels_for_keys(scenario):
    sheet = DiskWorkbook.open(TEMPLATE).read("Settings")
    top, *rows = ([values.get(column) for column in range(1, 9)] for row, values in sheet.rows.items() if row > 3)
    assert top[:3] == ["Setting", "In words", "Value"] and [row[0] for row in rows[:2]] == ["The run", "trials"]
    for body in (sorted(rows, key=lambda row: row[0]), [[row[1] or row[0], *row[1:]] for row in rows]):
        settings, findings = read(SETTINGS, [top, *body])
        assert findings == Findings()
        assert [(row.name, row.values) for row in settings] == [(row.name, row.values) for row in scenario[SETTINGS]]
    [twice] = read(SETTINGS, [top, *rows, ["Number of trials", None, 5]])[1].problems
    assert "trials is listed twice" in twice.message
    [slip] = read(SETTINGS, [top, *rows, ["Random sead", None, 5]])[1].problems
    assert 'Did you mean "Random seed"' in slip.message


def test_an_override_finds_a_setting_that_is_typed_as_its_label():
    grid = CellGrid({1: {1: "Setting", 2: "Value"}, 2: {1: "Number of trials", 2: 5.0}})
    located, findings = {SETTINGS: locate(grid, "Settings", SETTINGS, Findings())}, Findings()
    changed = overrides.apply(located, overrides.from_mapping({"trials": 9}), findings)
    assert records.records_of(changed[SETTINGS], findings)["trials"] == 9 and not findings.problems


def test_words_and_keys_mix_and_every_row_applies_first(scenario):
    rows = [["Input", BASE_VALUE, "Base value"], ["Rmax, Alastair", 99, 7], ["Rmax, every lake", "each its own", 5]]
    rows += [["Harvest rate, week 74", 0.4, 0.2], ["harvest_rates.*", None, 0], ["lakes.Bear.rmax", None, 6]]
    found, findings = variants(scenario, rows)
    assert list(found) == ["Base", "Base value"] and not findings.problems
    lakes, rates = found["Base value"][LAKES], found["Base value"][HARVEST_RATES]
    assert [lakes.row(name)["rmax"] for name in ("Alastair", "Bear", "Swan")] == [7, 6, 5]
    assert [rates.row(week)["rate"] for week in (73, 74)] == [0, 0.2]


@pytest.mark.parametrize(
    ("second", "is_refused"),
    [
        (["Alaska harvest rate", None, 0.3], True),
        (["fisheries.Alaska.rate", 0.3, None], True),
        (["fisheries.Alaska.rate", None, 0.3], False),
    ],
)
def test_one_input_in_two_spellings(scenario, second, is_refused):
    problems = variants(scenario, [["Input", "A", "B"], ["fisheries.Alaska", 0.2], second])[1].problems
    assert ["is the same input as" in each.message for each in problems] == ([True] if is_refused else [])


def test_uncertain_inputs_take_words(scenario):
    def varied(text):
        rows = [["Name", "Input", BASE_VALUE, "Low", "High", "Low and high are"], ["A", text, 1, 0.5, 2, "multipliers"]]
        sheet, findings = read(UNCERTAIN_INPUTS, rows)
        assert findings == Findings()
        return read_varied(base_model(scenario), sheet.row("A"))

    assert varied("Rmax, every lake; Smax, Swan").bases == varied("lakes.*.rmax; lakes.Swan.smax").bases
    with pytest.raises(InputError, match="is the same input as"):
        varied("Rmax, Swan; lakes.Swan.rmax")


def test_an_import_sees_the_lake_that_words_name():
    assert {"st.mary,upper", "swan"} <= _mentions({"input": Cell("Rmax, St. Mary, Upper; Smax, Swan", "", "")})


def test_an_import_leaves_the_labels_and_base_values_working(tmp_path, command):
    path = shutil.copyfile(shipped.template_path("compare"), tmp_path / "plans.xlsx")
    files = {"Scenarios": 'Input,Shut\n"Rmax, Swan",3\n', "Plan Settings": "Setting,Value\nrule_cap,0.5\n"}
    for sheet, text in files.items():
        (tmp_path / "data.csv").write_text(text)
        ended = command("import", tmp_path / "data.csv", path, "--sheet", sheet)
        assert ended.status == 0, ended.err
    book = DiskWorkbook.open(path)
    assert [list(row.values()) for row in book.read("Plan Settings").rows.values()][3:] == [
        ["rule_cap", "Highest rate under the rule", 0.5]
    ]
    assert book.read("Scenarios").get(4, 2) == BASE_VALUE and (5, 2) in book.read("Scenarios").formulas
    assert load(path)[SCENARIOS].others == (":Shut",)


def test_base_values_follow_edits_and_are_never_calculated_to_be_read(tmp_path, libreoffice, monkeypatch):
    path = shutil.copyfile(shipped.template_path("compare"), tmp_path / "plans.xlsx")
    shipped_file, as_shipped = DiskWorkbook.open(path), parts(path).values()
    expected = {
        "Harvest rate, week 74": 0.123,
        "Harvest rate, week 94": "no row",
        "harvest_rates.*": "each its own",
        " alaska  harvest rate": 0.1,
        "Number of trials": 77,
        "Rmax, Swan": 4.5,
        "lakes.Swan.rmax": 4.5,
        "Smax, St. Mary, 2": 1001,
        "Smax, Sw?n": 1002,
        "Smax, 101": 1003,
        "In-river FSC exposure, 101": 1,
        "PRP override, 101": "blank",
        "Peak week, 101": "no row",
        "Peak week, Sw?n": 81,
        "Rmax, Atlantis": "not shown",
    }
    with editing(path) as book:
        for name in set(book.sheetnames) - {input_list.NAME, *(table.name for table in COMPARE.tables)}:
            del book[name]  # the charts take LibreOffice ten seconds
        cell(book["Harvest Rates"], 74, "Area 3/4/5").value = 0.123
        cell(book["Settings"], "trials", "Value").value = 77
        cell(book["Settings"], "trials", "Setting").value = "Number of trials"
        cell(book["Lakes"], "Swan", "Rmax (t)").value = 4.5
        for name in ("Settings", "Run Timing"):
            body = [row for row in book[name].iter_rows(min_row=5) if row[0].value]
            for row, values in zip(body, [[each.value for each in row] for row in reversed(body)], strict=True):
                for each, value in zip(row, values, strict=True):
                    each.value = value
        last = max(each.row for each in book["Lakes"]["A"] if each.value)
        for index, name in enumerate(("St. Mary, 2", "Sw?n", 101), 1):
            for column, value in {"Lake": name, "Include": "no", "Smax": 1000 + index}.items():
                book["Lakes"].cell(last + 2 * index, header(book["Lakes"], column).column, value)
        append_row(book["Run Timing"], {"Lake": "Sw?n", "Peak week": 81, "SD (weeks)": 1})
        for typed in expected:
            append_row(book["Scenarios"], {"Input": typed})
        book["Scenarios"].insert_rows(6)
    calculated = openpyxl.load_workbook(libreoffice(path, "xlsx"), data_only=True, read_only=True)
    shown = {row[0]: row[1] for row in calculated["Scenarios"].iter_rows(min_row=5, values_only=True)}
    listed = list(calculated[input_list.NAME].iter_rows(values_only=True))
    assert calculated[input_list.NAME].sheet_state == "hidden"
    calculated.close()
    assert {typed: shown[typed] for typed in expected} == expected

    # All that was not edited is as the shipped file has it saved, and the list ends with the new lakes.
    saved = {row[1]: row.get(3) for row in shipped_file.read_results(input_list.NAME).rows.values() if 1 in row}
    now = {row[0]: row[2] for row in listed if row[0]}
    assert {words for words in saved if now[words] != pytest.approx(saved[words])} == {
        *("Harvest rate, week 74", "Number of trials", "Rmax, Swan")
    }
    assert list(now) == [row[0] for row in listed[: len(now)]] and list(now)[-1] == "Run timing SD, 101"
    assert listed[0][5] == f"'{input_list.NAME}'!A2:A{len(now)}"
    beside = shipped_file.read_results("Scenarios")
    examples = range(5, 5 + len(input_rows(COMPARE, SCENARIOS)))
    assert all(beside.get(row, 2) == saved[beside.get(row, 1)] for row in examples)
    # But for the plan view's hidden workings, which nothing shows.
    blanks = re.findall(
        rb"<c ([^>]*)><f>[^<]*</f><v></v>",
        b"".join(part for part in as_shipped if b"<sheetData" in part and b"this week is listed" not in part),
    )
    assert blanks and all(b't="str"' in each for each in blanks)  # or Protected View would show 0

    monkeypatch.setattr(Calculator, "_value", lambda *cell: pytest.fail(f"calculated {cell[1:]}"))
    assert DiskWorkbook.open(path).read("Scenarios").get(5, 2) is None


def test_a_value_typed_over_a_label_is_refused(workbook):
    place = put(workbook, "Settings", "trials", "In words", 50)
    with pytest.raises(InputError, match=f"{place}.*Put it under Value"):
        load(workbook)
