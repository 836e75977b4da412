"""CSV as people save it."""

import codecs
import random

import pytest

from skeena_xl import InputError
from skeena_xl.importing import Request, plan_import
from skeena_xl.inputs.kinds import FISH
from skeena_xl.workbook.delimited import read_delimited
from skeena_xl.workbook.disk import DiskWorkbook
from tests.importing.conftest import as_csv
from tests.importing.test_layouts import LAYOUTS

TEXT = "Stock,Year,Spawners\r\nRivière Noël,1990,115545\r\n"


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        codecs.BOM_UTF16_LE + TEXT.replace(",", "\t").encode("utf-16-le"),
        ("sep=;\r\n" + TEXT.replace(",", ";")).encode(),
        ("Counts, as of May;;\n\n" + TEXT.replace(",", ";")).encode(),
        TEXT.replace("\r\n", "\r").encode(),
        TEXT.replace("115545", '"115,545"').encode(),
        TEXT.replace(",", ";").replace("115545", "115\u00a0545,0").encode("cp1252"),
        TEXT.replace(",", ", ").encode(),
    ],
)
def test_each_way_of_saving_gives_the_same_cells(data):
    *_, header, row = read_delimited(data, "data.csv").grid.rows.values()
    assert list(header.values()) == ["Stock", "Year", "Spawners"]
    assert (row[1], FISH.read(row[3])) == ("Rivière Noël", 115_545)


@pytest.mark.parametrize(
    ("text", "decimal", "number"),
    [
        ("a;b\n115,545;0,5", None, 115.545),
        ("a;b\n115,545;0,5\n7.5;1", None, 115_545),
        ("a;b\n115,545;1.2\n7,5;1.2", None, 115.545),
        ("a\tb\n1.942\t1\n1.200.000\t1", None, 1942),
        ("a;b\n1,942;0.1\n1;0.2\n1;0.3\n1;0.4\n1;0.5", None, 1942),
        ("a\tb\n115,545\t1,200,000", None, 115_545),
        ("a;b\n115,545;7", "point", 115_545),
        ("a;b\n115.545;7", "comma", 115_545),
        ("a,b\n115.545,7", None, 115.545),
    ],
)
def test_the_rest_of_the_file_settles_a_doubtful_number(text, decimal, number):
    assert FISH.read(read_delimited(text.encode(), "data.csv", decimal).grid.get(2, 1)) == number


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"a;b\n115,545;7", "data.csv!A2.*--decimal"),
        (b"a;b\n115.545;7", "--decimal"),
        (b"a;Version\n1,942;1.2\n2,001;1.2", "--decimal"),
        (b"Stock;Year;1.2;1.3\nK;1990;1,942;7", "--decimal"),
        (b"a\tb\n1.942\t7", "--decimal"),
        (b"Counts, by me, of May, draft, 2\na,b,c\nx,1990,5\nx,1991,115,545\nx,1992,5", "D4: this row has 4 values"),
        (b"a;b\n115.545;0,5", "--decimal"),
        (b"a,b,c\nx,1990,115,545", "data.csv!D2: this row has 4 values"),
        (b'a,b,c\n"x,1990,5\ny,1991,6\nz,1992,7', "swallows the rows"),
        (b"\r\n\r\n", "is empty"),
        (bytes(range(256)), "neither a workbook nor text"),
    ],
)
def test_what_could_be_misread_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        read_delimited(data, "data.csv")


@pytest.mark.parametrize("title", ["Broods, 1995-2014, by J. Smith, DFO, draft", "a,b,c,d,e,f,g,h", "Source:,DFO"])
@pytest.mark.parametrize("header", ["Year,Spawners,Recruits", "1990,1991,1992"])
def test_a_title_with_commas_is_not_the_header(title, header):
    assert not read_delimited(f"{title}\n\n{header}\n1990,5,6\n1991,7,8".encode(), "data.csv").warnings


def mutated(data, chance):
    pieces = [b",", b";", b'"', b"\n", b"\t", b"\0", b"\xff", b"NA", b"-", b"1e999", b"1990", b"Total", b"Age", b"Year"]
    for _ in range(chance.randint(1, 4)):
        at, length = chance.randrange(len(data) + 1), chance.choice([0, 1, 1, 3, 12, 400])
        data = data[:at] + chance.choice([b"", *pieces, data[max(at - 40, 0) : at]]) + data[at + length :]
    return data


def test_no_mutation_of_a_file_gives_a_traceback(bare, tmp_path, monkeypatch):
    monkeypatch.setattr("skeena_xl.importing.planning._check", lambda *_: (None, []))  # the fits are slow
    chance, path, book, outcomes = random.Random(11), tmp_path / "data.csv", DiskWorkbook.open(bare), set()
    for rows in [*LAYOUTS.values()] * 20:
        path.write_bytes(mutated(as_csv(rows).encode(), chance))
        try:
            outcomes.add(plan_import(book, Request(path)).sheet)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"Broods", "refused"}


def test_files_joined_from_two_encodings_keep_one_name():
    grid = read_delimited(TEXT.encode() + "Rivière Noël,1991,5\r\n".encode("cp1252"), "data.csv").grid
    assert grid.get(2, 1) == grid.get(3, 1) == "Rivière Noël"
