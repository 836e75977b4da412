"""The worksheet functions, called from Python and through xlwings."""

import datetime
import math
import os
import subprocess
import sys
from decimal import Decimal

import numpy as np
import openpyxl
import pytest

import udfs
from tests.helpers import QUICK_FLAGS, RESULT_SHEETS, TEMPLATE, editing, published, values
from udfs import FUNCTIONS, FunctionError, environment

HALVING = [1000 * 0.5 ** (year / 12) for year in range(13)]


def error_of(function, *arguments):
    with pytest.raises(FunctionError) as caught:
        function(*arguments)
    return caught.value.code


def test_every_function_is_importable_under_its_excel_name():
    assert all(getattr(udfs, name) is function.call for name, function in FUNCTIONS.items())


@pytest.mark.parametrize("ln_alpha", [-0.5, 0])
def test_a_stock_that_cannot_replace_itself_has_no_benchmarks(ln_alpha):
    assert error_of(udfs.SKEENA_SMSY, ln_alpha, 0.0005) == error_of(udfs.SKEENA_SGEN, ln_alpha, 0.0005) == "#NUM!"
    assert error_of(udfs.SKEENA_UMSY, ln_alpha) == "#NUM!"


@pytest.mark.parametrize("beta", [1e-7, 5e-4, 1, 500])
@pytest.mark.parametrize("ln_alpha", [0.01, 1.5, 4])
def test_sgen_keeps_its_accuracy_in_any_unit(ln_alpha, beta):
    sgen = udfs.SKEENA_SGEN(ln_alpha, beta)
    smsy = udfs.SKEENA_SMSY(ln_alpha, beta)
    assert udfs.SKEENA_RICKER_RECRUITS(sgen, ln_alpha, beta) == pytest.approx(smsy, rel=1e-12, abs=0)
    assert (1 - beta * smsy) * math.exp(ln_alpha - beta * smsy) == pytest.approx(1, rel=1e-12)


@pytest.mark.parametrize("smoothing", [(), (1,), (3,), (5,)])
@pytest.mark.parametrize("missing", [(), (4, 5, 6, 7), (1, 3, 8, 11)])
@pytest.mark.parametrize("gap", [None, "", "N/I", -989898])
def test_a_halving_is_minus_50_percent_whatever_is_missing(smoothing, missing, gap):
    series = [gap if year in missing else count for year, count in enumerate(HALVING)]
    change = udfs.SKEENA_DECLINE([[count] for count in series], *smoothing)
    assert change == pytest.approx(-0.5, abs=1e-10)
    assert udfs.SKEENA_DECLINE([[None, None, *series, None]], *smoothing) == change
    assert udfs.SKEENA_IUCN(change) == "EN"


def test_decline_without_gaps_is_the_reports_regression():
    counts = np.random.default_rng(1).lognormal(7, 0.6, 15)
    slope = np.polyfit(np.arange(11), np.log(np.convolve(counts, np.ones(5) / 5, "valid")), 1)[0]
    assert udfs.SKEENA_DECLINE(counts) == pytest.approx(math.expm1(14 * slope))


def test_a_zero_is_a_count_but_has_no_logarithm():
    with_zero, with_gap = ([*HALVING[:10], count, *HALVING[11:]] for count in (0, None))
    assert udfs.SKEENA_DECLINE(with_zero) < udfs.SKEENA_DECLINE(with_gap)
    assert error_of(udfs.SKEENA_DECLINE, with_zero, 1) == error_of(udfs.SKEENA_DECLINE, [5, None, 4], 1) == "#NUM!"


@pytest.mark.parametrize("beta", ["0,0005", " 5e-4 ", [[0.0005]], Decimal("0.0005"), np.float64(0.0005)])
def test_numbers_come_in_many_forms(beta):
    assert udfs.SKEENA_SMSY("1.5", beta) == udfs.SKEENA_SMSY(1.5, 0.0005)


@pytest.mark.parametrize(
    "bad", [None, "", "lots", "#N/A", -2146826243, True, "1,500", [[1, 2]], math.nan, datetime.datetime(2020, 7, 3)]
)
def test_a_bad_argument_is_an_error(bad):
    assert error_of(udfs.SKEENA_SMSY, 1.5, bad) == "#VALUE!"


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_no_argument_lets_nonsense_through(function):
    for position in range(len(function.example)):
        for bad in ("#DIV/0!", math.inf):
            arguments = [*function.example[:position], bad, *function.example[position + 1 :]]
            assert error_of(function.call, *arguments) in ("#VALUE!", "#NUM!")


def test_timing_spills_the_way_its_weeks_lie():
    row = udfs.SKEENA_RUN_TIMING([[64, "7-1", None, 72]], 71, 1.5)[0]
    assert row[0] == pytest.approx(row[3]) and row[1] == pytest.approx(1 / (1.5 * math.sqrt(2 * math.pi)))
    assert udfs.SKEENA_RUN_TIMING([[64], [71], [""], [72]], 71, 1.5) == [[share] for share in row]


def test_exploitation_reproduces_appendix_6():
    rates = published("coxrogers2010", "appendix5_weekly_harvest_rates").set_index("year").loc[1995]
    weeks = [int(name[5:]) for name in rates.index]
    assert udfs.SKEENA_EXPLOITATION(weeks, [list(rates)], 73, 1.5, "14%") == pytest.approx(0.571, abs=0.001)
    assert error_of(udfs.SKEENA_EXPLOITATION, [72, 72], [0.1, 0.2], 73, 1.5) == "#VALUE!"
    assert error_of(udfs.SKEENA_EXPLOITATION, [72, 73], [55, 0.2], 73, 1.5) == "#NUM!"


def test_closed_forms():
    assert udfs.SKEENA_PR_CAPACITY(100, None, "") == [[18700, 4.55, 1_012_000]]
    [[ln_alpha, beta]] = udfs.SKEENA_RICKER_PARAMETERS(2000, 5000)
    assert udfs.SKEENA_RICKER_RECRUITS([[2000, None]], ln_alpha, beta) == [[pytest.approx(5000), ""]]
    assert udfs.SKEENA_DISCOUNTED_VALUE([100, None, 100], 6, 2) == pytest.approx(1200 / 1.05 + 1200 / 1.05**3)


def test_the_one_lake_simulation_is_seeded_and_answers_to_fishing():
    def table(exploitation, seed):
        return dict(udfs.SKEENA_SIMULATE(780, 18000, 1.53, 1200, exploitation, 200.0, None, seed))

    assert table(0.6, 1) == table(0.6, 1) != table(0.6, 2)
    assert table(0.6, 1)["Smsy"] == pytest.approx(6137, rel=0.01)
    assert table(0, 1)["P(quasi-extinct by year 100)"] == 0 < 0.8 < table(0.6, 1)["P(quasi-extinct by year 100)"]


def test_the_functions_sheet_shows_each_one_and_nothing_depends_on_it(command, workbook, tmp_path):
    cells = {at: getattr(value, "text", value) for at, value in values(TEMPLATE).items()}
    uses = {at[0] for at, value in cells.items() if "SKEENA_" in str(value)}
    assert uses == {"Functions"}
    assert all(any(f"=IF($B$3,{name}(" in str(value) for value in cells.values()) for name in FUNCTIONS)
    shown = [c.value for row in openpyxl.load_workbook(TEMPLATE, data_only=True)["Functions"] for c in row]
    assert round(udfs.SKEENA_SMSY(1.5, 0.0005), 2) in shown
    command("run", workbook, *QUICK_FLAGS, "-o", tmp_path / "with.xlsx")
    with editing(workbook, charts=True) as book:
        del book["Functions"]
    command("run", workbook, *QUICK_FLAGS)
    assert values(workbook, RESULT_SHEETS) == values(tmp_path / "with.xlsx", RESULT_SHEETS)


THROUGH_XLWINGS = """
import sys, types, unittest.mock
import xlwings
for name in ("pythoncom", "pywintypes", "win32com", "win32com.client", "xlwings.com_server", "xlwings._xlwindows"):
    sys.modules[name] = unittest.mock.MagicMock()
xlwings._xlwindows = sys.modules["xlwings._xlwindows"]
xlwings._xlwindows.is_range_instance.return_value = False
class Engine:
    name, type = "excel", "desktop"
    prepare_xl_data_element = staticmethod(lambda value, options: value)

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        errors = {-2146826246: "#N/A" if err_to_str else None}
        return [[errors.get(value, value) for value in row] for row in data]
xlwings.engines.add(xlwings.Engine(impl=Engine()))
from xlwings import udfs as theirs
import udfs.server
udfs.server.register(types.SimpleNamespace(func=theirs.xlfunc, arg=theirs.xlarg))
MISSING, NOT_AVAILABLE = -2147352572, -2146826246
print(theirs.call_udf("udfs", "SKEENA_PR_CAPACITY", (100.0, MISSING, MISSING, MISSING)))
print(theirs.call_udf("udfs", "SKEENA_RICKER_RECRUITS", (((0.0,), (None,)), 1.0, 1.0)))
try:
    theirs.call_udf("udfs", "SKEENA_DECLINE", ((9.0, 8.0, NOT_AVAILABLE, 6.0), 1.0))
except udfs.FunctionError as error:
    print(error.code)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it stands in for the Windows modules, which Linux lacks")
def test_calls_through_xlwings_own_dispatcher(request):
    output = subprocess.check_output([sys.executable, "-c", THROUGH_XLWINGS], text=True, cwd=request.config.rootpath)
    assert output.splitlines() == ["[[18700.0, 4.55, 1012000.0]]", "[[0.0], ['']]", "#VALUE!"]


def test_the_server_respells_the_folders_that_the_dll_garbled(monkeypatch):
    monkeypatch.setattr(os, "environ", {"TEMP": "C:\\Lódz", "PATH": "as Excel had it"})
    monkeypatch.setattr(environment, "_at_sign_in", lambda: {"TEMP": "C:\\Łódź", "PATH": "C:\\Windows"})
    environment.restore_environment()
    assert os.environ == {"TEMP": "C:\\Łódź", "PATH": "as Excel had it"}
