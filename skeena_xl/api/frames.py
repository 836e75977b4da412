"""Input tables as DataFrames, and back through the one reader."""

from __future__ import annotations

import datetime
from typing import TYPE_CHECKING, Any

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import Located, locate
from skeena_xl.inputs.numbers import is_n_o
from skeena_xl.inputs.reading.columns import is_blank
from skeena_xl.inputs.records import Record, Records
from skeena_xl.inputs.user_columns import column_name
from skeena_xl.workbook.cells import CellGrid, Date

if TYPE_CHECKING:
    import pandas as pd


def frame_of(records: Records, located: Located) -> pd.DataFrame:
    """Returns a table as a DataFrame. Columns are named as in --set, and rows are in the order of their keys."""
    import pandas as pd  # slow to import

    declared = [field.key for field in (*records.table.fields, *located.family)]
    keys = dict.fromkeys([*declared, *records.others])
    columns = {column_name(key): [_frame_value(records.table, row, key) for row in records] for key in keys}
    if located.counts_females:  # only the header says so
        columns = {"EFS" if key == "spawners" else key: values for key, values in columns.items()}
    return pd.DataFrame(columns)


def _frame_value(table: Table, row: Record, key: str) -> Any:
    """Returns a row's checked value, or the code that was typed where that means more than a blank does."""
    if table.entries and key == table.keys[0].key:
        return row.name
    value = row.get(key)
    typed = row.cells[key].value if key in row.cells else None
    if value is None and not is_blank(typed) and (is_n_o(typed) or key.startswith("week_")):
        return typed
    return value


def located_in(frame: pd.DataFrame, table: Table, findings: Findings) -> Located | None:
    """Reads a DataFrame as if it were the table's sheet, with the headers in row 1, and so names cells in messages."""
    named = frame.reset_index() if any(frame.index.names) else frame
    grid = CellGrid()
    for row, values in enumerate([named.columns, *named.astype(object).itertuples(index=False)], 1):
        for column, value in enumerate(values, 1):
            cell = _cell_value(value)
            if cell is not None:
                grid.put(row, column, cell)
    return locate(grid, table.name, table, findings)


def _cell_value(value: Any) -> Any:
    """Returns a value of pandas or NumPy as a cell would hold it."""
    import numpy as np
    import pandas as pd

    value = value.item() if isinstance(value, np.generic) else value
    if pd.isna(value) is True:
        return None
    if isinstance(value, datetime.date):
        return Date(datetime.date(value.year, value.month, value.day))
    if isinstance(value, bool):
        return value
    return float(value) if isinstance(value, int | float) else str(value)
