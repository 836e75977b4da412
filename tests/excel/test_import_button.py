"""The ribbon's Import button."""

import shutil

import pytest

from skeena_xl import shipped
from tests.excel.standin import cells, library
from tests.helpers import values
from tests.importing.conftest import as_csv
from tests.importing.test_layouts import LAYOUTS, with_column


@pytest.fixture
def files(tmp_path):
    (tmp_path / "Rivière.csv").write_text(as_csv(with_column("Label", ["Main"], LAYOUTS["European ages"])), "utf-8")
    return tmp_path / "Rivière.csv", shutil.copyfile(shipped.template_path("stock-recruit"), tmp_path / "book.xlsx")


def action(data, options=""):
    return "import:" + ":".join(str(text).encode("utf-16-be").hex() for text in (data, options))


def test_the_button_imports_as_the_command_does_and_takes_its_options(computer, command, files):
    data, path = files
    book = computer.open(path)
    before = book.cells()
    assert "type it in the second box" in computer.press(action(data, "--where Lable=Main"), book)
    assert "not understood" in computer.press(action(data, "Main"), book) and book.cells() == before
    message = computer.press(action(data, '--where Label=Main --map "Creek=Big Creek"'), book)
    assert "R1.1 -> Age 1.1" in message and book.active.Name == "Broods"
    command("import", data, path, "--map", "Creek=Big Creek")
    assert book.cells() == values(path)
    assert computer.press("run", book).startswith("Done")


def test_an_import_that_excel_refuses_is_undone(computer, files, monkeypatch):
    book = computer.open(files[1])
    clear = cells.Range.ClearContents
    before = book.cells()

    def refuse_on_stocks(self):
        if self.sheet.Name == "Stocks":
            raise library.Refused("no")
        clear(self)

    monkeypatch.setattr(cells.Range, "ClearContents", refuse_on_stocks)
    assert "were put back" in computer.press(action(files[0]), book) and book.cells() == before
