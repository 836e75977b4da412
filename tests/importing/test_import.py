"""The import command, from the templates."""

import datetime

import openpyxl

from skeena_xl import load, simulate
from skeena_xl.analyses.forecast.tables import DATA
from skeena_xl.analyses.risk.tables.fisheries import weekly_rates
from skeena_xl.analyses.risk.tables.plan import TIMING_CURVES
from tests.helpers import append_row, editing, parts, values
from tests.importing.conftest import AGES, BROODS, book_of, by_age
from tests.importing.test_layouts import LAYOUTS, OURS, PLAIN, broods_in, with_column


def test_a_plain_import_is_enough_to_run_and_says_how_each_column_was_read(new, bring, command):
    book = new("stock-recruit")
    command("run", book)
    ended = bring(with_column("Region", ["North"], LAYOUTS["usual headers"]), book)
    assert all(words in ended.out for words in ("into Broods: 12 rows", "Sp -> Spawners", "Not read: Region"))
    assert values(book, ["Start"])["Start", "A5"].startswith("OUT OF DATE")
    assert command("run", book).status == command("verify", book).status == 0
    assert values(book, ["Start"])["Start", "A5"].startswith("=IF(")
    assert list(simulate(load(book)).ricker_fits.stock) == ["Creek"]


def test_the_users_own_rows_elsewhere_are_kept_and_named(new, bring):
    book = new("stock-recruit")
    with editing(book) as file:
        append_row(file["Stocks"], {"Stock": "Mine", "Recruits are": "juveniles"})
        file["Broods"]["Z9"] = "my sum"
    ended = bring([OURS, *PLAIN], book)
    assert ended.status == 0 and 'Mend before you run: Stocks!A7: "Mine" has no rows' in ended.err
    assert {"Mine", "my sum"} <= set(values(book).values())


def test_only_the_sheets_concerned_change(new, bring):
    before = parts(book := new("reconstruction"))
    assert bring([["Stream", "Year", "Count"], *(["Creek", y, s] for y, s, _ in BROODS)], book).status == 0
    assert sum(name.startswith("xl/worksheets/") and before[name] != part for name, part in parts(book).items()) == 1


def test_versions_are_told_apart_by_where(bring, bare):
    doubled = [[name, year, spawners * 2, recruits] for name, year, spawners, recruits in PLAIN]
    rows = with_column("Label", ["Main"] * 12 + ["Infill"] * 12, [OURS, *PLAIN, *doubled])
    assert '--where "Label=Main" or --where "Label=Infill"' in bring(rows, bare).err
    assert "It holds: Main, Infill" in bring(rows, bare, "--where", "Label=Mian").err
    assert 'Did you mean "Label"' in bring(rows, bare, "--where", "Lable=Main").err
    for option in ("label=main", "Label!=Infill"):
        assert bring(rows, bare, "--where", option).status == 0 and broods_in(bare) == BROODS


def test_map_names_a_column_settles_a_tie_and_renames_a_stock(bring, bare):
    rows = with_column("Esc", [5], [["Stock", "Jahr", "Spawners", "Rec"], *PLAIN])
    assert "--map" in bring(rows, bare).err
    assert "could both be Spawners" in bring(rows, bare, "--map", "Jahr=Brood year").err
    assert "neither a header nor a name" in bring([OURS, *PLAIN], bare, "--map", "Zahl=Spawners").err
    assert "not a column of Broods" in bring(rows, bare, "--map", "Jahr=Brood year", "--map", "Esc=Fish").err
    for choice in ("Spawners=Spawners", "Esc=ignore"):
        assert bring(rows, bare, "--map", "Jahr=Brood year", "--map", choice, "--map", "Creek=Big Creek").status == 0
        assert broods_in(bare) == BROODS and values(bare)["Broods", "A2"] == "Big Creek"


def test_imported_text_stays_text(bring, bare):
    names = ["=1+1", "007", "1-2", "+Creek", "TRUE"]
    rows = [[name, *brood, "@note"] for name in names for brood in BROODS]
    assert bring([[*OURS, "Comments"], *rows], bare).status == 0
    sheet = openpyxl.load_workbook(bare)["Broods"]
    assert {(cell.value, cell.data_type) for cell in sheet["A"][1:]} == {(name, "s") for name in names}
    assert (sheet["E1"].value, sheet["E2"].value) == ("Notes", "@note")


def test_a_workbook_of_data_with_several_sheets(command, bare, tmp_path):
    data = book_of(
        tmp_path / "data.xlsx", Readme=[["About these data"]], North=[OURS, *PLAIN], South=[OURS, *PLAIN[:8]]
    )
    assert "--sheet: North, South" in command("import", data, bare).err
    assert "other sheets were not read: Readme, North" in command("import", data, bare, "--sheet", "south").out
    assert broods_in(bare) == BROODS[:8]


def test_data_for_another_template_are_sent_there(bring, new):
    assert "from the stock-recruit template" in bring([OURS, *PLAIN], new("capacity")).err


def test_a_table_and_a_filter_on_the_input_sheet_follow(bring, bare):
    with editing(bare) as file:
        file["Broods"].add_table(openpyxl.worksheet.table.Table(displayName="Mine", ref="A1:D2"))
    assert bring(LAYOUTS["a use flag"], bare).status == 0
    table = openpyxl.load_workbook(bare)["Broods"].tables["Mine"]
    assert (table.ref, table.column_names) == ("A1:E14", [*OURS, "Use"])


def test_a_forecastr_file_gives_its_series_and_a_set_of_models(bring, new):
    header = "Stock_Name,Stock_Abundance,Forecasting_Year,Run_Year,Brood_Year,Age_Class,Average_Escapement"
    rows = [
        [None, None, "NA", y + a, y, a, n, 2 * n] for y, _, r in BROODS for a, n in zip(AGES, by_age(r), strict=True)
    ]
    rows = [row for row in rows if row[3] < 2005]
    rows[0][:3] = "Creek", "Terminal Run", 2005
    book = new("forecast")
    assert bring([[*header.split(","), "Average_Terminal_Run"], *rows], book).status == 0
    scenario = load(book)
    assert scenario[DATA].row(1994)[":Total"] is None  # no five-year-olds are on record
    assert scenario[DATA].row(2000)[":Total"] == sum(row[-1] for row in rows if row[3] == 2000)
    forecasts = simulate(scenario).forecasts
    assert set(forecasts.model) == {"Total 3-year mean", "Total 5-year mean", "Total sibling", "Total age by age"}
    assert set(forecasts.year) == {2005}


def test_daily_counts_become_weekly_shares_with_each_year_alike(bring, workbook):
    days = [(datetime.date(2020, 7, 7), 30), (datetime.date(2020, 7, 8), 10), (datetime.date(2021, 7, 15), 5000)]
    assert bring([["Lake", "Date", "Count"], *(["Swan", *day] for day in days)], workbook).status == 0
    shares = weekly_rates(load(workbook)[TIMING_CURVES].row("Swan"))
    assert {week: share for week, share in shares.items() if share} == {71: 0.375, 72: 0.125, 73: 0.5}
    assert bring([["Lake", "DOY", "Share"], ["Swan", 182, 1], ["Swan", 189, 3]], workbook).status == 0
    assert load(workbook)[TIMING_CURVES].row("Swan")["week_72"] == 0.75
    assert (
        "seem cumulative" in bring([["Lake", "DOY", "Share"], *(["Swan", 180 + n, n] for n in range(9))], workbook).err
    )
    assert '"Swann" is not on Lakes' in bring([["Lake", "DOY", "Share"], ["Swann", 182, 1]], workbook).err


def test_a_new_lake_takes_a_stated_timing(bring, new, command):
    book = new("skeena")
    header = ["Lake", "Include", "Area", "Smax", "Rmax", "Starting recruits"]
    ended = bring([header, ["Swan", 1, 1750, 21432, 1.9, 20000], ["Newfound", 1, 500, 9000, 1, 5000]], book)
    assert ended.status == 0 and "Newfound had no timing" in ended.out and command("check", book).status == 0
