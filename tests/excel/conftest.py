import sys

import pytest
import xlwings

from skeena_xl import ribbon
from skeena_xl.addin.building import build
from skeena_xl.addin.generated_vba import Settings
from skeena_xl.version import __version__
from tests.excel.fake_excel import Engine
from tests.helpers import put

INTERPRETER = "C:\\Users\\Hélène O'Brien & fils\\Łódź env\\Scripts\\python.exe"


@pytest.fixture(autouse=True)
def fake_engine(monkeypatch):
    """Keeps tests away from any real Excel on the computer."""
    monkeypatch.setattr(xlwings.engines, "active", xlwings.Engine(impl=Engine()))


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "skeena.xlam"
    build(path, Settings(__version__, INTERPRETER, "C:\\Modèles"))
    return path


@pytest.fixture
def small(workbook):
    put(workbook, "Settings", "trials", "Value", 30)
    put(workbook, "Settings", "years", "Value", 25)
    return workbook


@pytest.fixture
def press(monkeypatch):
    """Presses a ribbon button with a workbook open, and returns the message shown."""
    monkeypatch.setattr(sys, "argv", ["ribbon"])

    def pressed(action, book):
        book.set_mock_caller()
        try:
            assert ribbon.main([action, book.name.encode("utf-16-be").hex(), "1"]) == 0
        finally:
            del xlwings.Book._mock_caller
        return book.app.impl._alerts[-1]

    return pressed
