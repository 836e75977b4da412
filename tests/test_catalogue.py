"""Each folder of `analyses` names its sheets and template without loading them, so those names must be true."""

import importlib
import pickle
import pkgutil

import pytest

from skeena_xl import analyses, catalogue
from skeena_xl.analyses import FOLDERS
from skeena_xl.model import measures
from skeena_xl.model.measure_kinds import Measure

FILE_NAMES = {"tables", "checks", "sheets", "briefing", "analysis", "template"}


def modules_in(package):
    return {module.name for module in pkgutil.iter_modules(package.__path__)}


def test_every_folder_is_listed():
    assert modules_in(analyses) - {"common"} == set(FOLDERS)


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_names_the_sheets_that_its_analyses_declare(folder):
    tables = {table for analysis in catalogue.analyses_of(folder) for table in analysis.tables + analysis.optional}
    assert sorted(FOLDERS[folder].SHEETS) == sorted(table.name for table in tables)


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_names_its_template(folder):
    template = importlib.import_module(f"skeena_xl.analyses.{folder}.template").TEMPLATE
    assert template.name == FOLDERS[folder].TEMPLATE_NAME


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_folder_has_the_same_file_names(folder):
    assert not FILE_NAMES - modules_in(FOLDERS[folder])


def measures_in(value):
    """Those that a name in measures.py stands for, alone or in a tuple or a dict."""
    if isinstance(value, Measure):
        return [value]
    if isinstance(value, dict):
        value = tuple(value.values())
    if isinstance(value, tuple):
        return [item for item in value if isinstance(item, Measure)]
    return []


def test_every_measure_survives_a_pickle():
    defined = {measure for value in vars(measures).values() for measure in measures_in(value)}
    assert defined >= {*measures.OF_A_LAKE, *measures.OF_ALL_LAKES}
    for measure in defined:
        assert pickle.loads(pickle.dumps(measure)) is measure
