"""A unit is applied only where it is plainly meant, and where the columns then agree."""

import pytest

from skeena_xl.analyses.forecast.tables import DATA
from skeena_xl.analyses.outlook.tables import STOCK_DATA
from skeena_xl.analyses.stock_recruit.tables import BROODS
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import read_table
from skeena_xl.workbook.cells import CellGrid


def read(title="", headers="Spawners,Recruits", first=(24, 97), table=BROODS, sheet="Data", footnote=None):
    """Returns the first year's two numbers as read, the kinds of the problems, and the kinds of the warnings."""
    grid = CellGrid()
    years = [["Alder", 2001 + year, *(number + year for number in first)] for year in range(4)]
    for row, values in enumerate([[title or None], ["Stock", "Year", *headers.split(",")], *years, [footnote]], 1):
        for column, value in enumerate(values[table is DATA and row > 1 :], 1):
            if value is not None:
                grid.put(row, column, str(value))
    findings = Findings()
    cells = read_table(grid, sheet, table, findings).located.rows[0]
    problems, warnings = ({one.kind.split(":")[0] for one in found} for found in (findings.problems, findings.warnings))
    return [float(cell.value) for cell in list(cells.values())[-2:]], problems, warnings


@pytest.mark.parametrize(
    "title",
    [
        "Sockeye; smolts in thousands",
        "Smolts, in thousands",
        "Fry in millions",
        "Counts are actual fish, not in thousands",
        "Note: in 2003 fish died in thousands below the weir.",
    ],
)
def test_a_unit_said_of_something_else_is_asked_about(title):
    assert read(title)[:2] == ([24, 97], {"unit-in-doubt"})


@pytest.mark.parametrize(
    "where",
    [{"title": "Unit: 1,000 fish"}, {"title": "Multiply by 1000 for fish"}, {"sheet": "Thousands of fish"}],
)
def test_a_unit_of_the_whole_table_is_applied_with_a_warning(where):
    values, problems, warnings = read(**where)
    assert values == [24_000, 97_000] and not problems and "scaled" in warnings


def test_small_fractions_bear_out_a_title():
    assert read("Northern production (000s)", first=(2.4, 9.7))[:2] == ([2400, 9700], set())


@pytest.mark.parametrize("title", ["Run in thousands", "In thousands"])
def test_a_series_that_may_not_be_fish_is_asked_about(title):
    assert read(title, "Adults,Snowpack", table=DATA)[:2] == ([24_000, 97], {"unit-in-doubt"})


@pytest.mark.parametrize(
    ("headers", "first", "table", "problems"),
    [
        ("Spawners,Recruits (thousands)", (24, 97), BROODS, {"units-differ"}),
        ("Spawners (thousands),Recruits", (24, 97), BROODS, {"units-differ"}),
        ("Spawners (000s),Catch", (24, 73), STOCK_DATA, {"units-differ"}),
        ("Spawners,Recruits", (24_000, 97), BROODS, set()),  # as the template's tonnes of smolts are
        ("Spawners,Run", (24, 97_000), STOCK_DATA, {"units-differ"}),
        ("Spawners (thousands),Recruits (thousands)", (6000, 19_000), BROODS, {"unit-in-doubt"}),
        ("Spawners (millions),Recruits (millions)", (240, 970), BROODS, {"unit-in-doubt"}),
        ("Spawners (thousands),Recruits", (24, 97_000), BROODS, set()),
        ("Spawners,Recruits", (24, 97_000), BROODS, set()),
        ("Spawners,Catch", (24_000, 7), STOCK_DATA, set()),
        ("Spawners (000s),Catch (fish)", (24, 7), STOCK_DATA, set()),
    ],
)
def test_columns_must_be_in_scale(headers, first, table, problems):
    assert read("", headers, first, table)[1] == problems


def test_a_footnote_beneath_the_stocks_is_not_the_name_of_one():
    assert read(footnote="In 2003 fish died in thousands.")[:2] == ([24, 97], {"unit-in-doubt"})
