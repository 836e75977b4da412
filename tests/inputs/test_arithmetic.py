"""A reading is tested on its numbers: which columns are ages, whose they are, and what is a total."""

import numpy as np
import pytest

from skeena_xl.analyses.forecast.tables import DATA
from skeena_xl.analyses.outlook.tables import STOCK_DATA
from skeena_xl.analyses.reconstruction.tables import STREAM_COUNTS
from skeena_xl.analyses.stock_recruit.tables import BROODS
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import read_table
from skeena_xl.inputs.reading.options import NO_OPTIONS, ImportOptions
from skeena_xl.workbook.cells import CellGrid

IMPORTING = ImportOptions(importing=True)
either_way = pytest.mark.parametrize("options", [NO_OPTIONS, IMPORTING], ids=["pasted", "imported"])

# One river. BY_BROOD and BY_RETURN hold the same fish, at ages 3, 4 and 5.
YEARS = np.arange(2000, 2020)
_RANDOM = np.random.default_rng(3)
_FISH = np.rint(_RANDOM.lognormal(10, 0.6, 25) * _RANDOM.dirichlet([4, 20, 16], 25).T)
BY_BROOD = _FISH[:, 5:]
BY_RETURN = np.array([_FISH[age - 3, 5 - age : 25 - age] for age in (3, 4, 5)])
RECRUITS = BY_BROOD.sum(axis=0)
RUN = BY_RETURN.sum(axis=0)
CATCH = np.rint(RUN * _RANDOM.uniform(0.2, 0.6, 20))
SPAWNERS = RUN - CATCH
RIVER = {"Stock": ["Alder"] * 20, "Year": YEARS, "Spawners": SPAWNERS}


def read(table, columns, options=NO_OPTIONS):
    """Returns the values by key, and the findings."""
    rows = [list(columns), *zip(*(np.asarray(values).tolist() for values in columns.values()), strict=True)]
    filled = ({place: value for place, value in enumerate(row, 1) if value == value} for row in rows)
    findings = Findings()
    located = read_table(CellGrid(dict(enumerate(filled, 1))), table.name, table, findings, options).located
    return {key: [row[key].value for row in located.rows] for key in located.rows[0]}, findings


def aged(pattern, fish):
    return {pattern.format(age): counts for age, counts in zip((3, 4, 5), fish, strict=True)}


def kinds(problems):
    return {problem.kind.removeprefix("option-").partition(":")[0] for problem in problems}


def stacked(counts, key="Stock"):
    years = len(next(iter(counts.values())))
    return {
        key: np.repeat(list(counts), years),
        "Year": np.tile(np.arange(2000, 2000 + years), len(counts)),
        "Spawners": np.concatenate(list(counts.values())),
    }


@either_way
@pytest.mark.parametrize("table", [BROODS, STOCK_DATA])
@pytest.mark.parametrize("pattern", ["Fish aged {} back", "{}yo adults"])
def test_columns_that_add_up_to_the_recruits_are_their_ages(table, pattern, options):
    rounded = {"Recruits": RECRUITS.round(-2)}
    values, findings = read(table, RIVER | rounded | aged(pattern, BY_BROOD), options)
    assert not findings.problems
    assert [values[f"age_{age}"] for age in (3, 4, 5)] == BY_BROOD.tolist()


@either_way
@pytest.mark.parametrize("table", [BROODS, STOCK_DATA])
@pytest.mark.parametrize(
    "columns",
    [
        {"Recruits": RECRUITS} | dict(zip(("Small", "Middling", "Large"), BY_BROOD, strict=True)),
        {"Recruits": RECRUITS} | aged("Ocean age {}", BY_BROOD),
        {"Tiddlers": BY_BROOD[0], "Recruits": RECRUITS, "Age 4": BY_BROOD[1], "Age 5": BY_BROOD[2]},
        {"Age 3": BY_BROOD[0], "Middling": BY_BROOD[1], "Age 5": BY_BROOD[2]},
    ],
)
def test_an_age_whose_header_does_not_give_it_is_refused(table, columns, options):
    assert "missing-age" in kinds(read(table, RIVER | columns, options)[1].problems)


@either_way
def test_a_total_and_rates_beside_the_ages_are_no_ages(options):
    rates = aged("Survival {}", BY_BROOD / 1e6)
    values, findings = read(BROODS, RIVER | aged("Age {}", BY_BROOD) | {"Somme": RECRUITS} | rates, options)
    assert not findings.problems and "Somme" not in str(findings.warnings)
    assert values["age_4"] == BY_BROOD[1].tolist()


@either_way
@pytest.mark.parametrize("pattern", ["Age {}", "Rec_Age{}", "Fish aged {} back"])
def test_ages_that_add_up_to_later_runs_are_by_brood(pattern, options):
    fish = BY_BROOD.copy()
    fish[2, -1] = np.nan
    values, findings = read(STOCK_DATA, RIVER | {"Catch": CATCH} | aged(pattern, fish), options)
    assert not findings.problems
    assert values["recruits"] == [*RECRUITS[:-1], None]


@either_way
@pytest.mark.parametrize("fish", [BY_RETURN, BY_RETURN / RUN, np.rint(300 * BY_RETURN / RUN)])
def test_ages_of_the_run_stay_so(fish, options):
    values, findings = read(STOCK_DATA, RIVER | {"Catch": CATCH} | aged("Age {}", fish), options)
    assert not findings.problems and not findings.warnings and "recruits" not in values


def test_shares_of_a_brood_become_its_fish():
    columns = RIVER | {"Catch": CATCH, "Recruits": RECRUITS} | aged("Age {}", BY_BROOD / RECRUITS)
    assert read(STOCK_DATA, columns)[0]["age_4"] == pytest.approx(BY_BROOD[1])


def test_ages_that_nothing_settles_are_asked_about():
    columns = RIVER | aged("Age {}", BY_BROOD)
    assert kinds(read(STOCK_DATA, columns, IMPORTING)[1].problems) == {"ages-of-run-or-brood"}
    for start, recruits in (("Rec", RECRUITS.tolist()), ("Run", None)):
        answer = ImportOptions({f"Age {age}": f"{start} age {age}" for age in (3, 4, 5)}, importing=True)
        values, findings = read(STOCK_DATA, columns, answer)
        assert not findings.problems and values.get("recruits") == recruits


@either_way
@pytest.mark.parametrize(
    ("table", "columns", "kind"),
    [
        (STOCK_DATA, {"Catch": CATCH, "Recruits": RUN}, "runs-for-recruits"),
        (BROODS, {"Taken": CATCH, "Return": RUN}, "runs-for-recruits"),
        (BROODS, {"Run": RUN} | aged("Age {}", BY_RETURN), "runs-for-recruits"),
        (STOCK_DATA, {"Catch": CATCH, "Run": RECRUITS}, "recruits-for-runs"),
    ],
)
def test_a_run_is_not_taken_for_recruits_nor_the_reverse(table, columns, kind, options):
    assert kinds(read(table, RIVER | columns, options)[1].problems) == {kind}


@either_way
@pytest.mark.parametrize(("table", "key"), [(STOCK_DATA, "Stock"), (STREAM_COUNTS, "Stream")])
@pytest.mark.parametrize("count", [4, 18])
def test_sums_of_others_are_left_out_whatever_their_names(table, key, count, options):
    counts = np.rint(np.random.default_rng(count).lognormal(8, 0.7, (count, 20)))
    counts[0, 3] = np.nan
    real = {f"Creek {number}": series for number, series in enumerate(counts)}
    totals = {"Upper": np.nansum(counts[::2], axis=0).round(-1), "Basin": np.nansum(counts, axis=0)}
    values, findings = read(table, stacked(totals | real, key), options)
    assert set(values[key.lower()]) == set(real)
    assert "total-of-others" in kinds(findings.warnings)


def test_a_total_stays_where_the_user_says_so_or_nothing_is_added_up():
    parts = {"Alder": SPAWNERS, "Birch": CATCH}
    assert len(set(read(STOCK_DATA, stacked(parts | {"Cedar (not a total)": RUN}))[0]["stock"])) == 3
    values, findings = read(BROODS, stacked(parts | {"Cedar": RUN}) | {"Recruits": np.tile(RECRUITS, 3)})
    assert len(set(values["stock"])) == 3 and "is-a-total" in kinds(findings.notes)
    values, findings = read(DATA, {"Year": YEARS} | parts | {"Cedar": RUN}, IMPORTING)
    assert values[":Cedar"] == RUN.tolist() and "is-a-total" in kinds(findings.notes)


@pytest.mark.parametrize("years", [3, 5, 30])
def test_round_counts_zeros_and_twins_make_no_total_by_chance(years):
    random = np.random.default_rng(years)
    for _ in range(10):
        counts = random.choice([0, 0, 25, 50, 100, 200, 300, 500, 1000, np.nan], (9, years))
        streams = {f"Creek {number}": series for number, series in enumerate([*counts, counts[0], np.zeros(years)])}
        assert "total-of-others" not in kinds(read(STREAM_COUNTS, stacked(streams, "Stream"))[1].warnings)


@either_way
@pytest.mark.parametrize("table", [BROODS, STOCK_DATA, STREAM_COUNTS, DATA])
@pytest.mark.parametrize("unit", [1e3, 1e6])
def test_small_fractions_need_a_unit(table, unit, options):
    columns = {"Stock": RIVER["Stock"], "Year": YEARS, "Recruits": RECRUITS / unit}
    assert kinds(read(table, columns | {"Spawners": SPAWNERS / unit}, options)[1].problems) == {"fractions-of-fish"}
    key = table.arithmetic.fish[0] if table.arithmetic.fish else ":Spawners"
    values, findings = read(table, columns | {"Spawners": SPAWNERS / unit}, ImportOptions(importing=True, scale=unit))
    assert not findings.problems and values[key] == pytest.approx(SPAWNERS)


@pytest.mark.parametrize(("header", "unit"), [("Spawners (thousands)", 1000), ("Spawners (fish)", 1)])
def test_a_pasted_header_gives_the_unit(header, unit):
    values, findings = read(STOCK_DATA, {"Year": YEARS, header: SPAWNERS / 1000})
    assert not findings.problems and values["spawners"] == pytest.approx(SPAWNERS / 1000 * unit)


def test_estimates_with_decimals_are_fish_but_one_column_in_thousands_is_not():
    assert not read(STOCK_DATA, RIVER | {"Spawners": SPAWNERS + 0.6, "Catch": CATCH / 300})[1].problems
    assert kinds(read(STOCK_DATA, RIVER | {"Run": RUN / 1000})[1].problems) == {"fractions-of-fish"}
