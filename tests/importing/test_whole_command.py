"""--scale, and the whole command that a refusal ends with."""

import shlex
from pathlib import Path

import openpyxl
import pytest

from skeena_xl.importing import Request
from tests.importing.conftest import book_of

HEADERS = "Stock,Brood year,Spawners,Recruits\n"


def for_six_broods(data):
    """Repeats the rows of 2001 for five more broods, with other spawners, since a fit needs as many."""
    headers, rows = data.split("\n", 1)
    later = [
        rows.replace("2001", f"200{year}").replace(",1", f",{year}").replace(f",{year}.3", ",1.3")
        for year in range(2, 7)
    ]
    return "".join([headers, "\n", rows, *later])


def rows_in(book):
    rows = openpyxl.load_workbook(book)["Broods"].iter_rows(min_row=2, values_only=True)
    return [[value for value in row if value is not None] for row in rows if 2001 in row]


@pytest.mark.parametrize(
    ("headers", "options", "fish"),
    [
        (HEADERS, ["--scale", "thousands"], [1500, 4000]),
        (HEADERS, ["--scale", "1,000", "--scale", "Recruits=1e6"], [1500, 4e6]),
        (HEADERS, ["--scale", "1"], [1.5, 4]),
        ("Stock,Brood year,Parents (000s),Recruits (k)\n", ["--map", "Parents (000s)=Spawners"], [1500, 4000]),
        ("Stock,Brood year,Spawners (000s),Recruits\n", ["--scale", "1000"], [1500, 4000]),
    ],
)
def test_fish_are_scaled_once(bring, bare, headers, options, fish):
    assert bring(for_six_broods(headers + "Alder,2001,1.5,4\n"), bare, *options).status == 0
    assert rows_in(bare) == [["Alder", 2001, *fish]]


def test_a_title_that_would_scale_them_again_is_refused(bring, tmp_path):
    book = book_of(tmp_path / "old.xlsx", Broods=[["In thousands"], HEADERS.strip().split(","), ["Old", 1950, 1, 2]])
    ended = bring(HEADERS + "Alder,2001,1500,4000\n", book)
    assert ended.status == 2 and "Delete those words" in ended.err


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (
            "Common name,Brood year,Esc,MAX_ESTIMATE,Recruits\nAlder,2001,,10,20\nBirch,2001,29,130,40\n",
            [["Alder", 2001, 10, 20], ["Birch", 2001, 130, 40]],
        ),
        (
            "Stock,Brood year,Age,Euro,Spawners,Count\nAlder,2001,5,1.3,100,200\nAlder,2001,5,2.2,100,30\n",
            [["Alder", 2001, 100, 200, 30]],
        ),
    ],
)
def test_the_command_that_a_refusal_ends_with_goes_in(bring, command, bare, data, expected):
    ended = bring(for_six_broods(data), bare, "--sheet", "Broods")
    _, *typed = shlex.split(ended.err.splitlines()[-1])
    assert ended.status == 2 and "--sheet" in typed
    assert command(*typed).status == 0
    assert rows_in(bare) == expected


def test_options_are_quoted_for_cmd_and_read_back_from_the_ribbon():
    request = Request(Path("my data.csv"), map=["Catch & release=ignore"], scale=["Catch=1000"])
    options = '--map "Catch & release=ignore" --scale "Catch=1000"'
    assert request.command(Path("b.xlsx")) == f'skeena-xl import "my data.csv" b.xlsx {options}'
    assert Request.typed(request.path, options).options() == request.options()
