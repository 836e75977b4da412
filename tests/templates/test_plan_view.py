"""The plan view's formulas, recalculated by LibreOffice, against runs of the same workbooks."""

import datetime
import re
from dataclasses import dataclass, replace

import openpyxl
import pytest

from skeena_xl import load, shipped, simulate
from skeena_xl.analyses.risk.tables.biology import BIOLOGY_SETTINGS, LAKE_BIOLOGY
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS
from skeena_xl.analyses.risk.template import TEMPLATE as SKEENA
from skeena_xl.templates.building import build, input_rows
from skeena_xl.workbook.formulas import Calculator
from skeena_xl.workbook.own_sheets import PLAN_VIEW, WORKINGS
from tests.helpers import TEMPLATE, append_row, editing, header, parts

INPUTS = [table.name for table in SKEENA.tables]
NO_SURPLUS = {"fisheries.Terminal ESSR.rate": 0, "fisheries.Channel ESSR.rate": 0}
STEADY = {"deterministic": True, "trials": 1, "years": 15, "extirpation_threshold": 0}
OUTLOOK = shipped.template_path("outlook")


@dataclass
class View:
    """What the saved values show."""

    line: str
    messages: str
    lakes: dict  # name -> (Area 3/4/5, exploitation, Umsy, excess, verdict)
    drawn: dict  # column of the working sheet -> values
    errors: list

    @classmethod
    def of(cls, path):
        book = openpyxl.load_workbook(path, data_only=True, read_only=True)
        workings, table = (
            [[each.strip() or None if isinstance(each, str) else each for each in row] for row in book[name].values]
            if name in book
            else []
            for name in (WORKINGS, PLAN_VIEW)
        )
        book.close()
        singles = {row[0]: row[1] for row in workings if row}
        drawn = {
            name: [row[place] if place < len(row) else None for row in workings[1:]]
            for place, name in enumerate(workings[0])
        }
        lakes = {row[0]: tuple(row[1:6]) for row in table[5:] if row[0]}
        errors = [each for row in workings + table for each in row if str(each).startswith(("#", "Err:"))]
        return cls(singles["Line"], singles["Messages"] or "", lakes, drawn, errors)

    def column(self, place):
        return {name: row[place] for name, row in self.lakes.items() if row[place] is not None}

    @property
    def exploitation(self):
        return self.column(1)

    @property
    def umsy(self):
        return self.column(2)


def find(sheet, name, column):
    top = header(sheet, column)
    row = next(row for row in sheet.iter_rows(min_row=top.row + 1) if any(each.value == name for each in row[:2]))
    return sheet.cell(row[0].row, top.column)


def type_in(book, sheet, column, values):
    for name, value in values.items():
        find(book[sheet], name, column).value = value


def add_sheet(book, name, *rows):
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)


def reverse_rows(sheet, first_header):
    rows = list(sheet.iter_rows(min_row=header(sheet, first_header).row + 1))
    for row, values in zip(rows, reversed([[each.value for each in row] for row in rows]), strict=True):
        for each, value in zip(row, values, strict=True):
            each.value = value


def add_lake(book, name):
    sizes = {"Area (ha)": 300, "Smax": 9000, "Rmax (t)": 1.5, "Starting recruits": 4000}
    append_row(book["Lakes"], {"Lake": name, "Include": "Y", **sizes})
    append_row(book["Run Timing"], {"Lake": name.upper(), "Peak week": 81, "SD (weeks)": 2})


def other_inputs(book):
    type_in(book, "Harvest Rates", "Area 3/4/5", {64: 0.4, 73: 0, 74: 1, 91: 0.3})
    rates = {"Alaska": 0.03, "In-river FSC": 0.11, "In-river ESSR": 0.2, "Recreational": 0.04}
    type_in(book, "Fisheries", "Rate", rates)
    type_in(book, "Lakes", "In-river ESSR exposure", {"Swan": 0.3, "Bear": None, "Babine": 0})
    type_in(book, "Lakes", "Terminal FSC rate", {"Morice": 0.15, "Bear": None})
    type_in(book, "Lakes", "Rmax (t)", {"Atna": 0.01, "Club": 90, "Swan": 0.9})  # ln(alpha) below 0 and above 3
    type_in(book, "Run Timing", "Peak week", {"Swan": 64.5, "Bear": 75.25, "Atna": 54, "Club": 94.9, "Morice": "7-2"})
    type_in(book, "Run Timing", "SD (weeks)", {"Swan": 0.1, "Bear": 0.6, "Atna": 8, "Babine": 1.24})
    settings = {"timing_offset": 0.8, "smolt_survival": 0.03, "smolt_weight_factor": 1.2, "smolt_weight_max": 4.5}
    type_in(book, "Settings", "Value", settings | {"age_4": 0.3, "age_5": 0.6, "age_6": 0.1, "smolt_weight_min": 4})
    add_sheet(book, "plan_settings", ["setting", "VALUE"], ["Area 345 multiplier", 0.7], ["abundance_rule", False])
    book["plan_settings"].append(["use_harvest_rule", "No"])
    add_sheet(book, "Harvest Rule", ["Run", "Rate"], [1e6, 0], [2e6, 0.2])
    add_sheet(book, "Yearly Rates", ["From year", "Alaska"])
    add_sheet(book, "Changes", ["Name", "Amount", "Kind", "From year"], ["Poor seas", 0.9, "productivity", 3])


def exact(book):
    type_in(book, "Settings", "Value", {"smsy_method": "Exact"})
    type_in(book, "Lakes", "Rmax (t)", {"Atna": 0.52, "Club": 900})


def rearranged(book):
    rates, lakes, timing = book["Harvest Rates"], book["Lakes"], book["Run Timing"]
    for sheet, first in ((rates, "Stat week"), (lakes, "Lake"), (timing, "Lake")):
        if sheet is not timing:
            reverse_rows(sheet, first)
        sheet.delete_rows(12)
        sheet.insert_rows(13, 2)
    timing.insert_rows(1, 3)
    append_row(timing, {"Lake": "Bulkley", "Peak week": 72, "SD (weeks)": 1})
    append_row(rates, {"Stat week": "6-3", "Area 3/4/5": 0.25})
    append_row(rates, {"Stat week": "62", "Area 3/4/5": 0.1})
    append_row(rates, {"Stat week": "Total", "Area 3/4/5": 3.4})
    append_row(rates, {"Stat week": "Note: from the 2002 plan"})
    append_row(lakes, {"Lake": "Total", "Smax": 3e6})
    add_lake(book, "New *")
    type_in(book, "Lakes", "Include", {"Babine": "no", "Swan": False, "Aldrich": True})
    type_in(book, "Lakes", "Starting recruits", {"Aldrich": 500})
    header(lakes, "Rmax (t)").value = "rmax"
    for sheet in (rates, lakes, book["Settings"]):
        sheet.insert_cols(2)
    book["Settings"].insert_rows(1, 2)


def odd_lakes(book):
    type_in(book, "Lakes", "Smax", {"Swan": "21 000", "Club": None})
    type_in(book, "Lakes", "In-river FSC exposure", {"Bear": "20%"})
    type_in(book, "Lakes", "Include", {"Atna": None})
    type_in(book, "Run Timing", "Peak week", {"Morice": datetime.date(2002, 7, 18), "Asitka": 66, "Sustut": "=1/0"})
    type_in(book, "Run Timing", "Lake", {"Motase": "Motaze"})
    add_sheet(book, "Lake Biology", ["Lake", "Smolt survival"], ["kitwanga", 0.02])


def many_lakes(book):
    for number in range(30):
        add_lake(book, f"Lake {number}")


def every_option(book):
    settings = [["abundance_rule", "yes"], ["en_route_mortality", 0.1]]
    add_sheet(book, "Plan Settings", ["Setting", "Value"], *settings)
    add_sheet(book, "Yearly Rates", ["From year", "Alaska"], [5, 0])
    add_sheet(book, "In-river Rates", ["Fishery", "Week 73"], ["In-river FSC", 0.1])
    add_sheet(book, "Timing Curves", ["Date", "Swan"], ["2002-07-18", 1])


def harvest_rule(book):
    add_sheet(book, "Plan Settings", ["Setting", "Value"], ["use_harvest_rule", None])
    add_sheet(book, "Harvest Rule", ["Run", "Rate"], [1e6, 0], [2e6, 0.2])


def typed(column, value):
    return lambda book: type_in(book, "Harvest Rates", column, {73: value})


def plan_setting(*row):
    return lambda book: add_sheet(book, "Plan Settings", ["Setting", "Value"], row)


def without_lakes(book):
    del book["Lakes"]


def renamed_column(book):
    header(book["Lakes"], "In-river FSC exposure").value = "In river FSC exposure"  # which the reader accepts


AGREEING = {"other_inputs": other_inputs, "exact": exact, "rearranged": rearranged}
WITHHELD = {
    "text_rate": (typed("Area 3/4/5", "20%"), r"Harvest Rates, row \d+: type the rate as a plain number"),
    "date_week": (typed("Stat week", datetime.date(2002, 7, 18)), "type the week as a number"),
    "week_twice": (typed("Stat week", 74), "listed twice"),
    "pattern": (plan_setting("past_pattern", 1995), "past_pattern"),
    "multiplier": (plan_setting("area_345_multiplier", 3), "area_345_multiplier"),
    "options": (every_option, "abundance_rule.*Yearly Rates.*In-river Rates.*Timing Curves.*en_route_mortality"),
    "harvest_rule": (harvest_rule, "Beyond this view.*Harvest Rule"),
    "no_lakes": (without_lakes, "no sheet named Lakes"),
    "renamed": (renamed_column, "Lakes needs the header In-river FSC exposure"),
}
EDITS = AGREEING | {name: edit for name, (edit, _) in WITHHELD.items()} | {"odd": odd_lakes, "many": many_lakes}


def build_with_options(path):
    """As Save Plan builds one: with whichever optional sheets are in use."""
    settings = {"area_345_multiplier": 0.5, "curve": "Beverton-Holt"}
    tables = (*SKEENA.tables, PLAN_SETTINGS, BIOLOGY_SETTINGS, LAKE_BIOLOGY)
    template = replace(SKEENA, tables=tables, settings=settings, shows_functions=False, quickly=STEADY)
    rows = {table: input_rows(template, table) for table in tables}
    build(template, path, rows | {LAKE_BIOLOGY: [{"lake": "Swan", "survival": 0.02}]})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Workbooks saved by openpyxl, and so without any saved value."""
    folder = tmp_path_factory.mktemp("plans")
    build_with_options(folder / "built.original")
    for name, source in (("shipped", TEMPLATE), ("outlook", OUTLOOK), ("built", folder / "built.original")):
        with source.open("rb") as file:
            book = openpyxl.load_workbook(file)
        kept = [*INPUTS, PLAN_VIEW, WORKINGS, "Plan Settings", "Biology Settings", "Lake Biology", "Outlook Settings"]
        for sheet in [each for each in book if each.title not in kept]:
            book.remove(sheet)
        book.active, book["Harvest Rates"]._charts = 0, []
        book.save(folder / f"{name}.xlsx")
    for name, edit in EDITS.items():
        book = openpyxl.load_workbook(folder / "shipped.xlsx")
        edit(book)
        book.save(folder / f"{name}.xlsx")
    return folder


@pytest.fixture(scope="module")
def views(folder, libreoffice):
    first, *others = folder.glob("*.xlsx")
    return {path.stem: View.of(path) for path in libreoffice(first, "xlsx", along_with=others).parent.glob("*.xlsx")}


def run_of(path, **overrides):
    results = simulate(load(path, STEADY | overrides))
    summary, production = (frame.set_index("lake") for frame in (results.summary, results.production))
    return summary["median_exploitation"].to_dict(), production["umsy"][summary.index].dropna().to_dict()


@pytest.mark.parametrize("name", ["shipped", *AGREEING])
def test_it_agrees_with_a_deterministic_run(name, folder, views):
    exploitation, umsy = run_of(folder / f"{name}.xlsx", **NO_SURPLUS)
    view = views[name]
    assert view.exploitation == pytest.approx(exploitation, abs=1e-12)
    assert view.umsy == pytest.approx(umsy, abs=1e-12)
    over = {lake for lake in exploitation if exploitation[lake] > umsy.get(lake, 0)}
    assert {lake for lake, row in view.lakes.items() if row[4].startswith("▲")} == over
    assert f"above Umsy: {len(over)} of {len(exploitation)}," in view.line
    worst = max(exploitation, key=lambda lake: exploitation[lake] - umsy.get(lake, 0))
    assert view.drawn["Lake"][0] == f"{worst} ▲"
    assert view.drawn["Within Umsy"][0] + view.drawn["Above Umsy"][0] == pytest.approx(exploitation[worst])


def test_a_surplus_harvest_only_adds_to_what_it_shows(views):
    exploitation, _ = run_of(TEMPLATE)
    added = {lake: exploitation[lake] - shown for lake, shown in views["shipped"].exploitation.items()}
    assert min(added.values()) > -1e-12 and added["Kitwanga"] < 1e-12 and added["Babine"] > 0.01


def test_no_cell_is_ever_an_error(views):
    assert len(views) == len(EDITS) + 3
    assert {name: view.errors for name, view in views.items() if view.errors} == {}


@pytest.mark.parametrize("name", WITHHELD)
def test_it_says_why_it_gives_no_exploitation(name, views):
    view = views[name]
    assert re.search(WITHHELD[name][1], view.messages) and view.messages[:60] in view.line
    assert view.exploitation == {} and not any(view.drawn["Within Umsy"])


def test_only_options_in_use_are_named(views):
    assert views["shipped"].messages == views["rearranged"].messages == ""
    assert views["outlook"].messages.startswith("base_plan (Outlook Settings) scales these rates")
    assert views["other_inputs"].messages.startswith("Changes is in use")
    assert "not Ricker" in views["built"].messages and views["built"].umsy == {}
    assert not any(views["pattern"].drawn["Rate"]) and views["pattern"].umsy == views["shipped"].umsy


def test_a_lake_that_cannot_be_read_has_a_message_and_spoils_no_other(views):
    view, shipped_view = views["odd"], views["shipped"]
    remedies = {"Swan": "Smax", "Club": "Smax", "Bear": "exposures", "Atna": "Include", "Kitwanga": "Lake Biology"}
    remedies |= dict.fromkeys(("Morice", "Asitka", "Sustut", "Motase"), "Run Timing")
    for lake, row in view.lakes.items():
        if lake in remedies:
            assert remedies[lake] in row[4] and row[3] is None
        else:
            assert row == shipped_view.lakes[lake]
    assert f"No figures for {len(remedies)} more" in view.line


def test_it_says_when_there_are_more_lakes_than_it_has_room_for(folder, views):
    exploitation, _ = run_of(folder / "many.xlsx", **NO_SURPLUS)
    shown = views["many"].exploitation
    assert "Only the first 50 rows of Lakes" in views["many"].line and 40 < len(shown) < len(exploitation)
    assert shown == pytest.approx({lake: exploitation[lake] for lake in shown}, abs=1e-12)


@pytest.mark.parametrize("name", ["shipped", "outlook", "built"])
def test_the_saved_values_are_those_of_the_formulas(name, folder, views, tmp_path):
    original = {"shipped": TEMPLATE, "outlook": OUTLOOK, "built": folder / "built.original"}[name]
    (tmp_path / "copy.xlsx").write_bytes(original.read_bytes())
    saved, calculated = View.of(tmp_path / "copy.xlsx"), views[name]
    assert (saved.line, saved.messages, list(saved.lakes)) == (
        calculated.line,
        calculated.messages,
        [*calculated.lakes],
    )
    for lake, row in saved.lakes.items():
        assert row == pytest.approx(calculated.lakes[lake], abs=1e-12)
    curves = ["Earliest run", "Largest run", "Latest run", "Worst against Umsy"]
    bars = ["Lake", "Within Umsy", "Above Umsy", "Room under Umsy"]
    for column in ["Rate"] if name == "outlook" else ["Rate", *curves, *bars]:
        assert saved.drawn[column] == pytest.approx(calculated.drawn[column], abs=1e-12)
    assert any(saved.drawn["Rate"])


def test_a_run_neither_calculates_the_view_nor_warns_of_it(folder, monkeypatch):
    monkeypatch.setattr(Calculator, "_value", lambda *_: pytest.fail("a formula was calculated"))
    assert load(folder / "shipped.xlsx").warnings == load(TEMPLATE).warnings


def test_an_input_formula_is_still_calculated_beside_the_view(workbook):
    with editing(workbook) as book:
        type_in(book, "Harvest Rates", "Area 3/4/5", {73: "=0.1*2"})
    assert load(workbook).fingerprint == load(TEMPLATE, {"harvest_rates.73": 0.2}).fingerprint


def test_an_import_leaves_no_figure_of_the_old_plan_to_be_seen(workbook, command, tmp_path):
    (tmp_path / "rates.csv").write_text("Stat week,Area 3/4/5\n73,0.1\n74,0.2\n")
    assert command("import", tmp_path / "rates.csv", workbook).status == 0
    view = View.of(workbook)
    assert view.lakes == {} and view.line is None and not any(view.drawn["Rate"])
    charts = [xml for xml in parts(workbook).values() if b"chartSpace" in xml and WORKINGS.encode() in xml]
    assert len(charts) == 3 and not any(b"Kitwanga" in xml or b"Umsy: " in xml for xml in charts)
