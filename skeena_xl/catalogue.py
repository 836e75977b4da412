"""Finds analyses, tables and templates by name, and loads only the folders of `analyses` that are asked for."""

import copyreg
import importlib
from collections import Counter
from collections.abc import Iterable
from typing import Any

from skeena_xl.analyses import FOLDERS
from skeena_xl.engine.analysis import Analysis
from skeena_xl.engine.template import Template
from skeena_xl.inputs.declaration import Table
from skeena_xl.workbook.names import fold

_SHEETS = {name: {fold(sheet) for sheet in folder.SHEETS} for name, folder in FOLDERS.items()}
_READERS = Counter(sheet for sheets in _SHEETS.values() for sheet in sheets)  # how many folders read each sheet


def analyses_of(*folders: str) -> list[Analysis[Any]]:
    """Loads these folders, and returns their analyses."""
    modules = [importlib.import_module(f"skeena_xl.analyses.{folder}.analysis") for folder in folders]
    return [analysis for module in modules for analysis in module.ANALYSES]


def analyses_for(sheet_names: Iterable[str]) -> list[Analysis[Any]]:
    """Returns the analyses that a workbook with these sheets may hold.

    A sheet that several templates have, as Harvest Rates is, calls for none of them.
    """
    telling = {fold(name) for name in sheet_names if _READERS[fold(name)] == 1}
    return analyses_of(*(folder for folder, sheets in _SHEETS.items() if sheets & telling))


def every_analysis() -> list[Analysis[Any]]:
    """Loads and returns all the analyses, in the order in which they run."""
    return analyses_of(*FOLDERS)


def every_table() -> list[Table]:
    """Loads and returns all the input tables."""
    return list(dict.fromkeys(table for analysis in every_analysis() for table in analysis.reads))


def every_template() -> list[Template]:
    """Loads and returns the templates that New Workbook offers."""
    return [importlib.import_module(f"skeena_xl.analyses.{folder}.template").TEMPLATE for folder in FOLDERS]


def in_running_order(analyses: Iterable[Analysis[Any]]) -> list[Analysis[Any]]:
    """Returns these analyses, once each, in the order in which they run."""
    wanted = set(analyses)
    folders = {_folder_of(analysis) for analysis in wanted}
    ordered = analyses_of(*(folder for folder in FOLDERS if folder in folders))
    return [analysis for analysis in ordered if analysis in wanted]


def table_called(sheet_name: str) -> Table | None:
    """Returns the input table that a sheet of this name would hold, if any."""
    name = fold(sheet_name)
    for folder, sheets in _SHEETS.items():
        if name in sheets:
            return next(table for each in analyses_of(folder) for table in each.reads if fold(table.name) == name)
    return None


def _folder_of(analysis: Analysis[Any]) -> str:
    """Its first table is one that no other folder reads."""
    return next(folder for folder, sheets in _SHEETS.items() if fold(analysis.tables[0].name) in sheets)


def _analysis_called(folder: str, name: str) -> Analysis[Any]:
    return next(analysis for analysis in analyses_of(folder) if analysis.name == name)


# Tables and analyses are known by their identity, so they are pickled as their names.
copyreg.pickle(Table, lambda table: (table_called, (table.name,)))  # type: ignore[arg-type,return-value]
copyreg.pickle(Analysis, lambda analysis: (_analysis_called, (_folder_of(analysis), analysis.name)))
