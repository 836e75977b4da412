"""A stand-in for Excel on each system, and small workbooks to open in it."""

import shutil
import tempfile

import pytest

from skeena_xl import shipped
from skeena_xl.workbook.live import patience
from tests.excel.standin.computer import SYSTEMS, Computer
from tests.helpers import cell, drop_charts, editing

LAKES = ("Alastair", "Atna", "Babine", "Bear", "Swan")
SMALL = {
    "Settings": {"trials": 30, "years": 25},
    "Outlook Settings": {"trials": 30, "hindcast_origins": 1985},
    "Search Settings": {"search_trials": 100, "report_trials": 100, "frontier_points": 2},
    "Sensitivity Settings": {"global_samples": 16, "sensitivity_trials": 20},
}


@pytest.fixture(params=SYSTEMS)
def computer(request, monkeypatch, tmp_path):
    """Each test runs on both systems, and fails if it made a call that Excel would not understand."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(patience, "_SECONDS_BETWEEN_TRIES", 0)
    made = Computer(request.param, monkeypatch)
    yield made
    assert not made.violations()


on_windows = pytest.mark.parametrize("computer", ["windows"], indirect=True)
on_a_mac = pytest.mark.parametrize("computer", ["mac"], indirect=True)


def shrunk(template, folder):
    """A template with few trials. openpyxl saves it, so its charts have lost their names."""
    path = shutil.copyfile(shipped.template_path(template), folder / f"{template}.xlsx")
    with editing(path, charts=True) as book:
        for sheet in SMALL.keys() & book.sheetnames:
            for name, value in SMALL[sheet].items():
                cell(book[sheet], name, "Value").value = value
        if "Uncertain Inputs" in book.sheetnames:
            book["Uncertain Inputs"].delete_rows(7, 20)
    return path


@pytest.fixture(scope="session")
def _small(tmp_path_factory):
    """Five lakes, no Functions sheet and no charts yet: openpyxl takes seconds over each of those."""
    path = shrunk("skeena", tmp_path_factory.mktemp("small"))
    with editing(path, charts=True) as book:
        del book["Functions"]
        drop_charts(book)
        for name in ("Lakes", "Run Timing"):
            for row in reversed(list(book[name].iter_rows(min_row=5))):
                if row[0].value not in LAKES:
                    book[name].delete_rows(row[0].row)
    return path


@pytest.fixture
def small(_small, tmp_path):
    return shutil.copyfile(_small, tmp_path / "plan.xlsx")
