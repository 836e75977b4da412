"""A run imports only what it uses, since imports take longer than the simulation."""

import shutil
import subprocess
import sys

import pytest

from skeena_xl import shipped
from tests.helpers import QUICK_FLAGS

RUN_AND_LIST_MODULES = "import sys; from skeena_xl.cli import main; main(sys.argv[1:]); print(*sys.modules)"


def modules_loaded_by_run(template, folder, *flags):
    path = shutil.copyfile(shipped.template_path(template), folder / "book.xlsx")
    output = subprocess.check_output([sys.executable, "-c", RUN_AND_LIST_MODULES, "run", path, *flags], text=True)
    assert "Results are in" in output
    return set(output.splitlines()[-1].split())


def folders_loaded(modules):
    """The folders of `analyses` of which more than the `__init__` was loaded."""
    paths = [module.split(".") for module in modules if module.startswith("skeena_xl.analyses.")]
    return {path[2] for path in paths if len(path) > 3}


@pytest.fixture(scope="module")
def risk_modules(tmp_path_factory):
    return modules_loaded_by_run("skeena", tmp_path_factory.mktemp("risk"), *QUICK_FLAGS)


def test_a_run_imports_nothing_heavy(risk_modules):
    assert not {"scipy", "xlwings", "matplotlib", "openpyxl", "pandas"} & risk_modules


def test_a_run_imports_nothing_for_flags_that_it_was_not_given(risk_modules):
    for_flags = {"skeena_xl.live_run", "skeena_xl.workbook.live", "skeena_xl.export", "skeena_xl.decision.cluster"}
    assert not for_flags & risk_modules


def test_the_risk_model_loads_no_other_analysis(risk_modules):
    shared = {"skeena_xl.analyses.common", "skeena_xl.analyses.common.harvest_rule"}
    assert folders_loaded(risk_modules - shared) == {"risk"}


def test_a_forecast_does_not_load_the_risk_model(tmp_path):
    modules = modules_loaded_by_run("forecast", tmp_path)
    assert "skeena_xl.analyses.risk.analysis" not in modules
    assert folders_loaded(modules) - {"common"} == {"forecast"}
