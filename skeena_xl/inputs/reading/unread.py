"""Nothing that the user gave is dropped unseen. What is not read is reported, or refused if it could matter."""

import re

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.numbers import is_number
from skeena_xl.inputs.reading import brood_columns, flags
from skeena_xl.inputs.reading.columns import IGNORE, ImportOptions, TypedColumn, text_of
from skeena_xl.inputs.reading.headers import Matched, claim
from skeena_xl.inputs.reading.pivoting import among
from skeena_xl.inputs.reading.vocabulary import STOCK_ID
from skeena_xl.workbook.cells import CellGrid, address
from skeena_xl.workbook.names import loosely

_WEEK_LIKE = re.compile(r"((stat)?(week|wk|w|sw))?\d\d")


def report_columns(matched: Matched, table: Table, choices: ImportOptions, findings: Findings, reshaped: bool) -> None:
    ages = []
    if brood_columns.is_brood_table(table):
        ages = brood_columns.missed_ages(matched, choices, reshaped)
        brood_columns.report_runs_by_year(matched, choices, findings)
    for column in (each for each in matched.unread if each.has_data()):
        _warn_of_namesakes(column, matched, table, findings)
        way_out = f'--map "{column.typed}={IGNORE}"' if choices.importing else 'put "Note" before its header'
        if not column.typed:
            first = next(column.cell(index) for index, value in enumerate(column.values) if value is not None)
            findings.warn(first, "this cell's column has no header, so it is not read.")
        elif why := _why_it_matters(column, matched, table, choices, column in ages):
            findings.refuse(column.header, f'the column "{column.typed}" is not read, but {why}; or else {way_out}.')
        elif not claim(table, column.name) and (flags.surely_a_flag(column) or flags.perhaps_a_flag(column)):
            message = f'the column "{column.typed}" is not read, so it leaves no row out.'
            findings.warn(column.header, f"{message} If it is only for people, {way_out}.")
        elif not choices.importing:  # an import lists every column
            rival = claim(table, column.name)
            beside = f' "{matched.columns[rival[0].key].typed}" is read in its place.' if rival else ""
            message = f'the column "{column.typed}" is not read.{beside}'
            findings.warn(column.header, f'{message} If it is only for people, put "Note" before its header.')


def report_rows_above(grid: CellGrid, sheet: str, top: int, findings: Findings) -> None:
    """Titles are expected there, but not a row of numbers."""
    for row, values in grid.rows.items():
        if row >= top:
            break
        if sum(map(is_number, values.values())) >= 2:
            cell = Cell(None, sheet, address(row, min(values)))
            findings.warn(cell, f"this row is above the headers, which are in row {top}, so it is not read.")


def _warn_of_namesakes(column: TypedColumn, matched: Matched, table: Table, findings: Findings) -> None:
    """An id or a species that changes within one name shows two stocks being taken for one."""
    key = next((each for each in reversed(table.keys) if each.carried and each.key in matched.columns), None)
    if key is None or not among(column.name, (*STOCK_ID, "Species", "Species name")):
        return
    names = matched.columns[key.key]
    first: dict[str, str] = {}
    for index, (name, value) in enumerate(zip(map(text_of, names.values), map(text_of, column.values), strict=True)):
        if value and first.setdefault(name, value) not in (value, ""):
            message = f'"{name}" has two values of {column.typed}, {first[name]} and {value}, but is read as one.'
            findings.warn(column.cell(index), message)
            first[name] = ""


def _why_it_matters(
    column: TypedColumn, matched: Matched, table: Table, choices: ImportOptions, is_age: bool
) -> str | None:
    """A table that has its own flag is taken at its word."""
    keys = {each.key: each for each in table.fields}
    if claim(table, column.name):
        return None
    if why := next((why for headers, why in table.asks.items() if among(column.name, headers)), None):
        return why
    flag = keys.get("use") or keys.get("include")
    has_its_own = flag is not None and flag.key in matched.columns
    if not has_its_own and (flags.surely_a_flag(column) or (choices.importing and flags.perhaps_a_flag(column))):
        remedy = f"Give it as {flag.label}, with no or 0 to leave a row out" if flag else "Keep only the rows to use"
        return f"it seems to say which rows to use. {remedy}"
    if "week_73" in keys and _WEEK_LIKE.fullmatch(loosely(column.name)) and all(map(is_number, column.filled())):
        return "it seems to be a week. Head it with one from Week 54 to Week 94"
    if is_age:
        return "it seems to be one of the ages that are added up. Give it as its age, such as Age 4, or as Recruits"
    return None
