"""A stock that is the sum of others, from the file or the sheet to the checked workbook."""

import openpyxl

from skeena_xl import load
from skeena_xl.analyses.outlook.tables import STOCK_DATA
from tests.importing.conftest import BROODS

ROWS = [["Stock", "Year", "Spawners"]]
for year, alder, birch in BROODS:
    ROWS += [["Alder", year, alder], ["Birch", year, birch], ["Basin", year, alder + birch]]


def stocks_in(book):
    return {row["stock"] for row in load(book)[STOCK_DATA]}


def test_a_total_is_left_out_until_the_user_overrules_it(bring, new):
    book = new("outlook")
    assert "is the sum of Alder and Birch" in bring(ROWS, book).err
    assert stocks_in(book) == {"Alder", "Birch"}

    assert bring(ROWS, book, "--map", "Basin=Basin (not a total)").status == 0
    assert stocks_in(book) == {"Alder", "Birch", "Basin (not a total)"}

    edited = openpyxl.load_workbook(book)
    for sheet in ("Stock Data", "Stock Info"):
        for cell in edited[sheet]["A"]:
            if cell.value == "Basin (not a total)":
                cell.value = "Basin"
    edited.save(book)
    assert stocks_in(book) == {"Alder", "Birch"}
