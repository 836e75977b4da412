"""Ordinary tables that could be read wrongly without a word, and harmless ones that must not be refused."""

import datetime

import numpy as np
import pytest

from skeena_xl import InputError, load, simulate
from skeena_xl.analyses.forecast.tables import DATA, MODELS
from skeena_xl.analyses.reconstruction.tables import STREAM_COUNTS
from skeena_xl.analyses.risk.tables.lakes import LAKES
from skeena_xl.analyses.risk.tables.plan import TIMING_CURVES
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import locate
from skeena_xl.workbook.cells import CellGrid, Date
from tests.importing.conftest import BROODS, book_of
from tests.importing.test_layouts import OURS, PLAIN, aged, broods_in, long, with_column

OUR_AGES = aged("Age 3", "Age 4", "Age 5")
STREAMS = ["Area", "Stream", "Year", "Count"]


@pytest.fixture
def pasted(tmp_path):
    return lambda **sheets: load(book_of(tmp_path / "pasted.xlsx", **sheets))


def warned(scenario):
    return " ".join(each.message for each in scenario.warnings)


def read(rows, table):
    """The cells' values, the problems and the warnings."""
    grid, findings = CellGrid({at: dict(enumerate(row, 1)) for at, row in enumerate(rows, 1)}), Findings()
    located = locate(grid, table.name, table, findings)
    cells = [{key: cell.value for key, cell in row.items()} for row in located.rows] if located else []
    return cells, str(findings.problems), str(findings.warnings)


def with_ages(*values):
    return [[*OURS[:3], "Age4", "Age5"], *([*row[:3], *values] for row in PLAIN)]


def runs(header, catch):
    return [["Year", "Escapement", header, "Return"], *([y, s, catch(s, s + r), s + r] for y, s, r in BROODS)]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (aged("Jacks (age 3)", "Age 4", "Age 5"), "one of the ages"),
        (aged("Age 3", "Age 4", "Older"), "one of the ages"),
        (aged("Petits", "Moyens", "Age 5"), '"Petits" is not read'),
        (aged("Age21", "Age22", "Age32"), "European age 2.1 or the Gilbert-Rich"),
        (with_ages(40, 60), "percentages"),
        (with_ages(0.33, 0.66), "shares"),
        (with_column("Exclude", [None, "flood"]), "which rows to use"),
        (with_column("Status", ["good", "Excluded: flood"]), "which rows to use"),
        (runs("Catch", lambda spawners, run: run - spawners), "outlook template"),
        (runs("ER", lambda spawners, run: round(1 - spawners / run, 2)), "outlook template"),
        (with_column("R2", [0.5], aged("Rec_Age3", "Rec_Age4", "Rec_Age5")), "may or may not be Age 2"),
    ],
)
def test_a_doubtful_brood_table_is_refused(rows, words, bring, bare, pasted):
    ended = bring(rows, bare)
    assert ended.status == 2 and words in ended.err
    with pytest.raises(InputError, match=words):
        pasted(Broods=rows)


@pytest.mark.parametrize("headers", [("A11", "A12", "A22"), ("R02", "R21", "R13"), ("age32", "age42", "age53")])
def test_the_set_of_headers_settles_the_notation(headers, bring, bare, pasted):
    assert bring(aged(*headers), bare).status == 0 and broods_in(bare) == BROODS


@pytest.mark.parametrize(
    ("header", "values", "rows"),
    [
        ("R2", [5000], with_column("Use", ["yes"], OUR_AGES)),
        ("Recruits2", [5000], with_column("Use", ["yes"], OUR_AGES)),
        ("R2", [0.5], None),
        ("Smolts", [5000], OUR_AGES),
        ("Exclude", [None, "x"], with_column("Use", ["yes"])),
        ("Survey complete", ["yes", None], None),
        ("Removed", [12, 40], None),
        ("Yield", [r - s for _, s, r in BROODS], None),
    ],
)
def test_a_harmless_column_is_only_a_warning(header, values, rows, tmp_path):
    book = book_of(tmp_path / "book.xlsx", Broods=with_column(header, values, rows))
    assert broods_in(book) == BROODS and f'"{header}" is not read' in warned(load(book))


@pytest.mark.parametrize("header", ["Used by FSC", "Survey complete", "Greenhouse"])
def test_a_yes_or_no_column_on_lakes_is_only_a_warning(header):
    headers = [each.header for each in LAKES.fields]
    _, problems, warnings = read([[*headers, header], ["Swan", *[1] * (len(headers) - 1), "no"], ["Bear"]], LAKES)
    assert problems == "[]" and header in warnings


@pytest.mark.parametrize("headers", [["Lake", "Females", "Eggs"], ["Lake", "Year", "Eggs"]])
def test_the_users_own_sheet_may_bear_an_inputs_name(headers, pasted):
    sheets = {"Annual_Counts": [["Year", "Spawners"], [1990, 5]], "Broods": [headers, ["a", 1, 2], ["b", 3, 4]]}
    assert "this sheet is not read" in warned(pasted(**sheets))
    with pytest.raises(InputError, match="Broods"):
        pasted(**sheets, Start=[["The sheets"], ["Broods", "One row for each stock"]])


def test_effective_females_are_a_caution_until_their_share_is_given(bring, bare, pasted):
    rows = [["Stock", "Byr", "total_broodyr_EFS", "Rec"], *PLAIN]
    assert "females alone" in bring(rows, bare).err
    for scenario in (load(bare), pasted(Broods=rows)):
        assert "Female share" in warned(scenario) and "Female share" in simulate(scenario).ricker_fits.caution[0]
    assert "Female share on" not in warned(pasted(Broods=rows, Stocks=[["Stock", "Female share"], ["Creek", 0.5]]))
    assert bring([OURS, *PLAIN], bare).status == 0 and "Female share" not in warned(load(bare))


def test_an_absent_row_is_zero_once_its_age_is_due(bring, bare):
    rows = long("Brood year", "Age", "Count") + [["Creek", y, 6, 10, s] for y, s, _ in BROODS[:4]]
    assert "taken as zero" in bring(rows, bare).out
    assert broods_in(bare) == [(y, s, r + 10 * (y < 1994)) for y, s, r in BROODS]  # too few are to come to matter


def test_a_year_with_no_rows_is_no_zero_and_broods_lost_in_mid_series_are_a_caution(pasted):
    header, *rows = long("Run year", "Age", "Count")
    fit = simulate(scenario := pasted(Broods=[header, *(row for row in rows if row[1] != 1999)])).ricker_fits
    assert fit.broods[0] == 9 and "1994, 1995, 1996 have blank ages" in fit.caution[0]
    assert "have blank ages" in warned(scenario)


def stream(name, counts):
    return [["4", name, 2000 + at, count] for at, count in enumerate(counts)]


@pytest.mark.parametrize("code", ["N/O", "None Observed"])
def test_none_observed_follows_the_setting(code, pasted):
    counts, settings = stream("Alder", [1000] * 15 + [code] * 5), [["Setting", "Value"], ["n_o_means", "zero"]]
    assert simulate(pasted(Stream_Counts=[STREAMS, *counts], Method_Settings=settings)).decline_rates.change[0] == -1


@pytest.mark.parametrize("name", ["Area 4 Total", "All streams", "Skeena subtotal"])
def test_a_subtotal_is_no_stream(name, pasted):
    rows = [STREAMS, *stream("Alder", range(100, 112)), *stream("Allard Creek", range(900, 300, -50))]
    total = stream(name, range(1000, 412, -49))
    scenario = pasted(Stream_Counts=rows + total)
    assert simulate(scenario).escapement_index.equals(simulate(pasted(Stream_Counts=rows)).escapement_index)
    assert name in warned(scenario) and len(simulate(pasted(Stream_Counts=[STREAMS, *total])).escapement_index) == 12
    unnamed = pasted(Stream_Counts=rows + stream("Skeena", range(1000, 412, -49)))
    assert "sum of Alder and Allard Creek" in warned(unnamed)
    assert simulate(unnamed).escapement_index.equals(simulate(scenario).escapement_index)


def test_na_is_a_name_where_every_row_has_one():
    named, once = ["Alder", "Alder", "NA", "NA"], ["Alder", "NA", "NA", "NA"]
    for names, expected in ((named, named), (once, ["Alder"] * 4)):
        cells, _, _ = read([STREAMS, *(["4", name, 2000.0 + at, 5.0] for at, name in enumerate(names))], STREAM_COUNTS)
        assert [row["stream"] for row in cells] == expected


@pytest.mark.parametrize("last", [("Est 2018", "Prelim 2019"), ("2018*", "2019 (prelim)")])
def test_marked_years_are_read_and_other_headers_with_a_year_are_refused(last):
    rows = [["Area", "Stream", 2016.0, 2017.0, *last], ["4", "Alder", 9.0, 8.0, 7.0, 6.0]]
    cells, _, warnings = read(rows, STREAM_COUNTS)
    assert [row["year"] for row in cells] == [2016, 2017, 2018, 2019] and last[1] in warnings
    for header in ("2020 forecast", "Mean 2016-2019"):
        assert f'"{header}" stands among the years' in read(with_column(header, [5.0], rows), STREAM_COUNTS)[1]


def annual(*headers):
    return [["Year", "Spawners", "FSC catch", *headers], *([year, 1000, 100, 200, 300] for year in (1990, 1991))]


def test_catches_that_would_count_twice_are_refused(pasted):
    with pytest.raises(InputError, match="count twice"):
        pasted(Annual_Counts=annual("Sport catch", "Total catch"))
    with pytest.raises(InputError, match="Marine exploitation"):
        pasted(Annual_Counts=annual("Sport catch", "Marine catch"))
    runs = simulate(pasted(Annual_Counts=annual("Non-tidal sport catch", "In-river Area 4 catch"))).annual_runs
    assert runs.in_river_stock[0] == 1600


def test_the_import_says_which_catch_will_not_be_used(bring, tmp_path):
    book = book_of(tmp_path / "book.xlsx", Annual_Counts=[["Year", "Spawners"], [1990, 5]])
    assert "Sport harvest -> copied, but NOT USED" in bring(annual("Sport harvest", "Test catch"), book).out


@pytest.mark.parametrize(("first", "parts"), [("Jacks", {"jacks", "age 4", "age 5"}), ("Others", set())])
def test_a_sibling_models_parts_add_up_to_the_total(first, parts, bring, new):
    rows = [[y, s, r, r // 2 + s, 2 * s + r + r // 2] for y, s, r in BROODS]
    assert bring([["Year", first, "Age 4", "Age 5", "Total"], *rows], book := new("forecast")).status == 0
    assert {row["part"] for row in load(book)[MODELS]} == {"all", *parts}


def test_an_absent_age_is_zero_in_a_forecasts_total():
    rows = [[2000.0 + at, age, 10.0] for at in range(5) for age in (3.0, 4.0) if (at, age) != (2, 3.0)]
    assert [row[":Total"] for row in read([["Run year", "Age", "Count"], *rows], DATA)[0]] == [20, 20, 10, 20, 20]


DAYS = [datetime.date(2020, 6, 25) + datetime.timedelta(at) for at in range(60)]
DAILY = np.round(1000 * np.exp(-0.5 * ((np.arange(60) - 25) / 9) ** 2))


def timing(days, counts):
    rows = [["Swan", day, float(count)] for day, count in zip(days, counts, strict=False)]
    return read([["Lake", "Date", "Count"], *rows], TIMING_CURVES)


def test_a_corrected_running_total_is_refused_and_a_year_cut_short_is_left_out():
    cumulative = np.cumsum(DAILY) - 200 * (np.arange(60) == 50)
    assert "seem cumulative" in timing(map(str, DAYS), cumulative)[1]
    days = [*map(str, DAYS), *(str(day.replace(year=2021)) for day in DAYS[:12])]
    cells, _, warnings = timing(days, [*DAILY, *DAILY])
    assert cells == timing(days, DAILY)[0] != [] and "that year is left out" in warnings


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y", "%d-%b-%y", "%d.%m.%y", "%m/%d/%y 0:00"])
def test_the_column_settles_the_order_of_its_dates(form):
    assert timing([day.strftime(form) for day in DAYS], DAILY)[0] == timing(map(str, DAYS), DAILY)[0] != []


@pytest.mark.parametrize(
    ("days", "words"),
    [
        (["06/07/2020", "07/07/2020"], "could be 2020-07-06 or 2020-06-07"),
        (["20-Jun-25", "20-Jun-26"], "could be 2025-06-20 or 2020-06-25"),
        (["25/06/2020", "06/26/2020"], "is no date"),
        (["30/06/2020", Date(datetime.date(2020, 1, 7))], "swapped"),
    ],
)
def test_dates_of_doubtful_order_are_asked_about(days, words):
    assert words in timing(days, [1, 2])[1]
