"""An .xls or .ods file as grids of cells. calamine gives the values, and a survey of the file gives the rest."""

import datetime
import math
import pickle
import struct
import subprocess
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import CellError, CellGrid, Date, Value
from skeena_xl.workbook.disk import SIGNS_OF_DAMAGE
from skeena_xl.workbook.interface import check_input_size
from skeena_xl.workbook.opening import COMPOUND_FILE, damaged, read_spreadsheet
from skeena_xl.workbook.other_formats import ods, values, xls
from skeena_xl.workbook.other_formats.survey import Survey, check_span, password_protected

_MOST_SECONDS = 120
_DAY = datetime.timedelta(days=1)
_SAVE_AS = "Save it as CSV or as an Excel Workbook (.xlsx), and import that."

_Sheet = tuple[str, tuple[int, int], list[list[Any]]]  # as `values` gives it


def read_sheets(path: Path) -> dict[str, Callable[[], CellGrid]]:
    """Returns a function that gives the cells of each sheet. Raises `InputError` if the file cannot be read."""
    data = read_spreadsheet(path)
    label = path.name
    try:
        surveys = xls.survey(data, label) if data.startswith(COMPOUND_FILE) else ods.survey(data, label)
    except InputError:
        raise
    except (*SIGNS_OF_DAMAGE, struct.error) as error:
        raise damaged(label) from error
    check_span(label, sum(survey.spanned for survey in surveys))
    sheets = _values(data, label)
    if not sheets or len(sheets) != len(surveys):
        raise damaged(label)
    return {sheet[0]: cache(partial(_grid, sheet, survey)) for sheet, survey in zip(sheets, surveys, strict=True)}


def _values(data: bytes, label: str) -> Sequence[_Sheet]:
    try:
        done = subprocess.run(
            [sys.executable, "-P", values.__file__],
            input=data,
            capture_output=True,
            timeout=_MOST_SECONDS,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired as error:
        raise InputError(f"{label} could not be read in {_MOST_SECONDS} seconds. {_SAVE_AS}") from error
    except OSError as error:
        raise InputError(f"{label} needs a second Python to read it, which may not start here. {_SAVE_AS}") from error
    if done.returncode == values.NEEDS_PASSWORD:
        raise password_protected(label)
    if done.returncode == values.NOT_INSTALLED:
        raise InputError(f"{label} needs the package python-calamine, which is not installed. {_SAVE_AS}")
    if done.returncode:
        raise damaged(label)
    return list(pickle.loads(done.stdout))


def _grid(sheet: _Sheet, survey: Survey) -> CellGrid:
    _, (above, beside), rows = sheet
    grid = CellGrid(merges=survey.merges)
    for row, found in enumerate(rows, above + 1):
        for column, value in enumerate(found, beside + 1):
            if value != "":
                grid.put(row, column, _value(value, (row, column) not in survey.yearless))
    for (row, column), value in survey.exact.items():
        grid.put(row, column, value)
    check_input_size(survey.label, survey.filled, len(grid.rows))
    grid.rows = {row: dict(sorted(cells.items())) for row, cells in sorted(grid.rows.items())}
    return grid


def _value(value: Any, shows_year: bool) -> Value:
    """Returns a value as an .xlsx file would give it, in which a time is a share of a day."""
    if isinstance(value, str | bool):
        return value
    if isinstance(value, datetime.date):
        return Date(datetime.date(value.year, value.month, value.day), shows_year)
    if isinstance(value, datetime.time):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, datetime.timedelta):
        return value / _DAY
    return float(value) if math.isfinite(value) else CellError("#NUM!")
