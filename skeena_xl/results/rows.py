"""Result tables read back as plain rows, with the values that their cells hold."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from skeena_xl.results.tables import ChartSheet, ResultTable
from skeena_xl.workbook.chart import Chart

Sheets = Sequence[ResultTable | ChartSheet]
Row = dict[str, Any]  # by column key

_LONGEST_TEXT = 32_000  # a cell holds no more


def cell_values(values: Any) -> list[Any]:
    """Returns a column's values as plain Python ones. What is undefined or infinite is left blank."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "iuf" and np.isfinite(values).all():
        return list(values.tolist())
    return [_cell_value(value) for value in values]


def cell_rows(table: ResultTable) -> list[Row]:
    """Returns a table's rows, with the values that their cells hold."""
    keys = [column.key for column in table.columns]
    rows = zip(*(cell_values(column.values) for column in table.columns), strict=True)
    return [dict(zip(keys, row, strict=True)) for row in rows]


def rows_of(sheets: Sheets, name: str = "", having: str | None = None) -> list[Row]:
    """Returns the rows of the table named, or else of the first; only those with a value under `having`, if given."""
    table = next(sheet for sheet in sheets if isinstance(sheet, ResultTable) and name in ("", sheet.name))
    return [row for row in cell_rows(table) if having is None or row[having] is not None]


def charts_of(sheets: Sheets) -> list[Chart]:
    """Returns every chart on the chart sheets, in order."""
    return [chart for sheet in sheets if isinstance(sheet, ChartSheet) for chart in sheet.charts]


def _cell_value(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value[:_LONGEST_TEXT] or None
    return None if isinstance(value, float) and not math.isfinite(value) else value
