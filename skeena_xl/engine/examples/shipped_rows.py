"""The rows that the templates come with."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from skeena_xl import shipped
from skeena_xl.inputs.declaration import Table, snake_case
from skeena_xl.inputs.findings import Cell
from skeena_xl.inputs.reading.columns import comparable, is_blank
from skeena_xl.inputs.user_columns import column_name

Row = dict[str, Any]  # by the column's key, or by its header if the user may name it
Meaning = frozenset[tuple[str, Any]]

_REMARKS = ("Notes", "Dates")


def rows_in(folder: str, table: Table) -> list[Row] | None:
    """Returns the rows that one folder of inputs has for a table; None if it has no file for it."""
    path = f"inputs/{folder}/{snake_case(table.name)}.csv"
    if not (shipped.folder() / path).exists():
        return None
    return [{key: _typed(text) for key, text in row.items()} for row in shipped.read_csv(path)]


@cache
def versions_of(table: Table) -> list[list[Row]]:
    """Returns each set of rows that a template has for a table."""
    if table.entries:
        return [[{table.keys[0].key: entry.name, **entry.shipped} for entry in table.entries]]
    folders = sorted(folder.name for folder in (shipped.folder() / "inputs").iterdir())
    return [rows for folder in folders if (rows := rows_in(folder, table))]


def meaning_of_row(row: Mapping[str, Any]) -> Meaning:
    """Returns what a shipped row says, without its blanks and remarks."""
    said = {key: value for key, value in row.items() if value not in ("", None) and key not in _REMARKS}
    return frozenset((key, comparable(value)) for key, value in said.items())


def meaning_of_cells(cells: Mapping[str, Cell]) -> Meaning:
    """Returns what a row of a sheet says, in the form of `meaning_of_row`."""
    typed = {column_name(key): cell.value for key, cell in cells.items() if not is_blank(cell.value)}
    return frozenset((key, comparable(value)) for key, value in typed.items())


def _typed(text: str) -> str | float:
    """Returns a CSV field as a number if it is one. Codes such as N/I stay as they were published."""
    try:
        return float(text)
    except ValueError:
        return text
