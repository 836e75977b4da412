"""Reports the rows and columns that are not read, and refuses those that could matter, so none is dropped unseen."""

import re

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings, subkind
from skeena_xl.inputs.numbers import is_number
from skeena_xl.inputs.reading import flags
from skeena_xl.inputs.reading.columns import TypedColumn, is_among, text_of
from skeena_xl.inputs.reading.headers import Matched, claim
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions, option_kind
from skeena_xl.inputs.reading.vocabulary import STOCK_ID
from skeena_xl.workbook.cells import CellGrid, address
from skeena_xl.workbook.names import loosely

_WEEK_LIKE = re.compile(r"((stat)?(week|wk|w|sw))?\d\d")


def report_columns(matched: Matched, table: Table, options: ImportOptions, findings: Findings) -> None:
    """Warns of each column that has data and is not read, or refuses it if it could change the results."""
    for column in matched.unread:
        if column.has_data():
            _warn_of_namesakes(column, matched, table, findings)
            _report_column(column, matched, table, options, findings)


def report_rows_above(grid: CellGrid, sheet: str, top: int, findings: Findings) -> None:
    """Warns of each row of numbers above the headers. Titles are expected there."""
    for row, values in grid.rows.items():
        if row >= top:
            break
        if sum(map(is_number, values.values())) >= 2:
            cell = Cell(None, sheet, address(row, min(values)))
            message = f"this row is above the headers, which are in row {top}, so it is not read."
            findings.warn(cell, message, "row-above-headers")


def _report_column(
    column: TypedColumn, matched: Matched, table: Table, options: ImportOptions, findings: Findings
) -> None:
    if not column.typed:
        first = next(column.cell(index) for index, value in enumerate(column.values) if value is not None)
        findings.warn(first, "this cell's column has no header, so it is not read.", "no-header")
        return
    if options.importing:
        way_out = f'--map "{column.typed}={IGNORE}"'
        kind = option_kind(subkind("column-not-read", column.typed))
    else:
        way_out = 'put "Note" before its header'
        kind = "column-not-read"
    not_read = f'the column "{column.typed}" is not read'
    if_for_people = f"If it is only for people, {way_out}."

    outranked = claim(table, column.name)  # it names an input, for which another column is read
    why = None if outranked else _why_it_matters(column, matched, table, options)
    if why:
        to_fill_in = [f"--map {column.typed}=HEADER_OR_IGNORE"] if options.importing else []
        findings.refuse(column.header, f"{not_read}, but {why}; or else {way_out}.", kind, to_fill_in)
    elif not outranked and (flags.surely_a_flag(column) or flags.perhaps_a_flag(column)):
        findings.warn(column.header, f"{not_read}, so it leaves no row out. {if_for_people}", kind)
    elif not options.importing:  # an import lists every column
        instead = f' "{matched.columns[outranked.field.key].typed}" is read in its place.' if outranked else ""
        findings.warn(column.header, f"{not_read}.{instead} {if_for_people}", kind)


def _warn_of_namesakes(column: TypedColumn, matched: Matched, table: Table, findings: Findings) -> None:
    """Warns where an id or a species changes within one name, which shows two stocks being taken for one."""
    keys = [field.key for field in table.keys if field.carried and field.key in matched.columns]
    if not keys or not is_among(column.name, (*STOCK_ID, "Species", "Species name")):
        return
    names = map(text_of, matched.columns[keys[-1]].values)
    first_values: dict[str, str] = {}
    warned_of = set()
    for index, (name, value) in enumerate(zip(names, map(text_of, column.values), strict=True)):
        if not value or name in warned_of:
            continue
        first = first_values.setdefault(name, value)
        if value != first:
            message = f'"{name}" has two values of {column.typed}, {first} and {value}, but is read as one.'
            findings.warn(column.cell(index), message, subkind("namesakes", value))
            warned_of.add(name)


def _why_it_matters(column: TypedColumn, matched: Matched, table: Table, options: ImportOptions) -> str | None:
    """Returns why leaving the column out could change the results, and what to do; None if it could not."""
    for headers, why in table.asks.items():
        if is_among(column.name, headers):
            return why
    fields = {field.key: field for field in table.fields}
    flag = fields.get("use") or fields.get("include")
    has_own_flag = flag is not None and flag.key in matched.columns  # such a table is taken at its word
    if not has_own_flag and (flags.surely_a_flag(column) or (options.importing and flags.perhaps_a_flag(column))):
        remedy = f"Give it as {flag.label}, with no or 0 to leave a row out" if flag else "Keep only the rows to use"
        return f"it seems to say which rows to use. {remedy}"
    if "week_73" in fields and _WEEK_LIKE.fullmatch(loosely(column.name)) and all(map(is_number, column.filled())):
        return "it seems to be a week. Head it with one from Week 54 to Week 94"
    return None
