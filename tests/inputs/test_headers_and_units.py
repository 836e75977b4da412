"""Units, headers in two rows, age notations and stocks across give the same fish, imported or pasted."""

import pytest

from skeena_xl.analyses.forecast.tables import DATA
from skeena_xl.analyses.outlook.tables import STOCK_DATA
from skeena_xl.analyses.reconstruction.tables import STREAM_COUNTS
from skeena_xl.analyses.stock_recruit.tables import BROODS
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import read_table
from skeena_xl.inputs.reading.options import NO_OPTIONS, ImportOptions
from skeena_xl.inputs.records import records_of
from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import CellGrid


@pytest.fixture(params=[NO_OPTIONS, ImportOptions(importing=True)], ids=["pasted", "imported"])
def read(request):
    """Reads rows that are parted by | and cells that are parted by commas, and returns each row's values."""

    def rows_of(text, table=BROODS):
        grid = CellGrid()
        for row, line in enumerate(text.split("|"), 1):
            for column, value in enumerate(line.split(","), 1):
                grid.put(row, column, value)
        findings = Findings()
        reading = read_table(grid, "Data", table, findings, request.param)
        records = records_of(reading.located, findings) if reading else []
        findings.stop_on_problems()
        return [{key: value for key, value in row.values.items() if value is not None} for row in records]

    return rows_of


THOUSANDS = [
    "(000s)",
    "x1000",
    "('000)",
    "'000",
    "(k)",
    "en milliers",
    "(thousands of fish)",
    "[1 000s]",
    "(10^3)",
    "K",
]


@pytest.mark.parametrize(
    ("unit", "fish"), [*((unit, 1100) for unit in THOUSANDS), ("(millions)", 1.1e6), ("(M)", 1.1e6)]
)
def test_a_unit_in_a_header_or_beneath_it_scales_that_column_alone(read, unit, fish):
    for headers in (f"Stock,Year,Spawners {unit},Recruits", f"Stock,Year,Spawners,Recruits|,,{unit},(fish)"):
        first, second = read(f"{headers}|Alder,2001,1.1,70|Alder,2002,-99,80")
        assert (first["spawners"], first["recruits"], second.get("spawners")) == (fish, 70, None)


@pytest.mark.parametrize(
    ("above", "beneath", "expected"),
    [
        ("Alder sockeye (thousands of fish)|", "", (12_000, 30_000)),
        ("", "|Note: all figures are in thousands", (12_000, 30_000)),
        ("Spawners in thousands; catch in millions|", "", (12_000, 30e6)),
        ("Thousand Islands sockeye: over 2 million fish to the nearest thousand|", "", (12, 30)),
    ],
)
def test_a_title_or_footnote_scales_the_fish_but_not_the_shares(read, above, beneath, expected):
    [row] = read(f"{above}Stock,Year,Spawners,Catch,Age 4,Age 5|Alder,2001,12,30,0.4,0.6{beneath}", STOCK_DATA)
    assert (row["spawners"], row["catch"], row["age_4"]) == (*expected, 0.4)


@pytest.mark.parametrize(
    "text",
    [
        "Stock,Year,Spawners,Catch (kg)|Alder,2001,12,30",
        "Stock,Year,Spawners,Catch|,,fish,tonnes|Alder,2001,12,30",
        "Catch in thousands|Stock,Year,Spawners,Catch|Alder,2001,12,30",
        "In thousands|Stock,Year,Spawners,Catch|Alder,2001,120000,300000",
        "Stock,Year,Spawners,R2_1,R2_2,R3_2|Alder,2001,12,30,40,50",
        "Year,Wild spawners,Hatchery spawners|2001,12,30",
        "Year,Esc_adj,Harv|2001,12,30",
        "Year,Age 4,Age 5|2001,12,30",
        "Commercial catch|Year,Alder,Birch|2001,12,30",
        "Stock,Year,Spawners (M)|Alder,2001,1200",
    ],
)
def test_what_is_not_fish_or_is_open_is_refused(read, text):
    with pytest.raises(InputError):
        read(text, STOCK_DATA)


def test_a_weight_beside_the_fish_is_passed_over(read):
    assert read("Stock,Year,Spawners,Catch (kg),Catch|Alder,2001,12,75,30", STOCK_DATA)[0]["catch"] == 30


def test_a_title_spares_a_covariate(read):
    assert read("Returns (000s)|Year,Total,SST|2001,12,9.5", DATA) == [{"year": 2001, ":Total": 12_000, ":SST": 9.5}]


@pytest.mark.parametrize(
    "headers",
    [
        "Stock,Brood year,Spawners,Recruits,|,,,4,5",
        ",,,Recruits by age,|Stock,Brood year,Spawners,4,5",
        ",Brood,Total,Age,|Stock,year,spawners,4,5",
        "Stock,Brood year,Spawners,Age_4_Recruits,Age_5_Recruits",
        "Stock,Brood year,Spawners,4-year-olds,5-year-olds",
        "Stock,Brood year,Spawners,Recruits (age 4),Recruits (age 5)",
    ],
)
def test_ages_are_read_however_they_are_headed(read, headers):
    [row] = read(f"{headers}|Alder,2001,100,200,300")
    assert (row["year"], row["spawners"], row["age_4"], row["age_5"]) == (2001, 100, 200, 300)


@pytest.mark.parametrize("ages", ["R1_2,R2_2", "4_2,5_3", "4.2,5.3", "A12,A22", "R1.2,R2_2", "Age 1-2,Age 2-2"])
def test_one_notation_serves_the_whole_row(read, ages):
    [row] = read(f"Stock,Brood year,Spawners,{ages}|Alder,2001,100,200,300")
    assert (row["age_4_1.2"], row["age_5_2.2"]) == (200, 300)


def test_one_notation_serves_a_whole_column_of_ages(read):
    [row] = read("Stock,Brood year,Age,Spawners,Count|Alder,2001,1_2,100,200|Alder,2001,2_2,100,300")
    assert (row["age_4_1.2"], row["age_5_2.2"]) == (200, 300)


def test_a_name_is_no_unit(read):
    rows = read("Year,Million Dollar Creek,Thousand Springs|2001,12,40", STREAM_COUNTS)
    assert [(row["stream"], row["count"]) for row in rows] == [("Million Dollar Creek", 12), ("Thousand Springs", 40)]


def test_a_column_for_each_stream(read):
    rows = read("Year,Alder Creek (000s),Birch Creek,Total|2001,1.2,40,1240|2002,,50,50", STREAM_COUNTS)
    counts = [(row["stream"], row["year"], row["count"]) for row in rows]
    assert counts == [("Alder Creek", 2001, 1200), ("Birch Creek", 2001, 40), ("Birch Creek", 2002, 50)]


@pytest.mark.parametrize(
    "headers",
    [
        "Year,Alder spawners,Alder catch,Birch spawners,Birch catch",
        ",Values,,Values,|Year,Alder spawners,Alder catch,Birch spawners,Birch catch",
        "Year,Esc_Alder,Catch_Alder,Esc_Birch,Catch_Birch",
        ",Alder,,Birch,|Year,Spawners,Catch,Spawners,Catch",
    ],
)
def test_columns_for_each_stock(read, headers):
    rows = read(f"{headers}|2001,10,20,30,40", STOCK_DATA)
    assert [(row["stock"], row["spawners"], row["catch"]) for row in rows] == [("Alder", 10, 20), ("Birch", 30, 40)]


def test_rows_that_repeat_are_told_apart(read):
    with pytest.raises(InputError, match='told apart by "Species"'):
        read("Area,Stream,Species,2001,2002|4,Alder,Sockeye,120,100|4,Alder,Coho,40,50", STREAM_COUNTS)
