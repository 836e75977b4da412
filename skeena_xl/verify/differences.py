"""The differences between two scenarios, and between their results, in words."""

from collections.abc import Iterator
from typing import Any

from skeena_xl.engine.analysis import Scenario
from skeena_xl.engine.results import Results
from skeena_xl.engine.run_info import RECORDS
from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.records import Record, Records
from skeena_xl.results.rows import cell_rows
from skeena_xl.results.tables import ANY_SIZE, COUNT, SHARE, ResultTable
from skeena_xl.workbook.names import fold

_SELF_EVIDENT = ("value", "rate")  # columns that need no naming beside their sheet and row


def input_differences(first: Scenario, second: Scenario) -> Iterator[str]:
    for table in {**first.tables, **second.tables}:
        if table in first.tables and table in second.tables:
            yield from _table_differences(first[table], second[table])
        elif (first if table in first.tables else second).located[table].columns:
            yield f"{table.name}: sheet {'removed' if table in first.tables else 'added'}"


def _table_differences(first: Records, second: Records) -> Iterator[str]:
    table = first.table
    for key in sorted({*first.rows, *second.rows}):
        old, new = first.rows.get(key), second.rows.get(key)
        if old and new:
            yield from _row_differences(table, old, new)
        elif row := old or new:
            values = [(column, row[column.key]) for column in table.columns if column.required]
            told = ", ".join(f"{column.header} {_written(value, _format(column))}" for column, value in values)
            yield f"{table.name}, {row.name}: {'removed' if old else 'added'}" + f" ({told})" * bool(told)


def _row_differences(table: Table, old: Record, new: Record) -> Iterator[str]:
    entry = table.entries_by_name.get(fold(old.name))
    fields = entry.fields if entry else {field.key: field for field in table.columns}
    named_by_user = {fold(key): key for key in (*new.values, *old.values) if key.startswith(":")}
    before, after = ({fold(key): value for key, value in row.values.items()} for row in (old, new))
    for key in (*fields, *named_by_user.values()):
        pair = before.get(fold(key)), after.get(fold(key))
        if len({fold(value) if isinstance(value, str) else value for value in pair}) > 1:
            field = fields.get(key)
            column = "" if key in _SELF_EVIDENT else f", {field.header if field else key[1:]}"
            yield f"{table.name}, {old.name}{column}: {_change(*pair, _format(field or table.others))}"


def result_differences(first: Results, second: Results) -> Iterator[str]:
    """The key figures of each result table, for the rows where they differ as shown."""
    later = {sheet.name: sheet for sheet in second.sheets if isinstance(sheet, ResultTable)}
    for old in first.sheets:
        if isinstance(old, ResultTable) and old.name in later and old.name not in RECORDS:
            if old.key_figures:
                yield from _figure_differences(old, later[old.name])
            elif not old.frame.equals(later[old.name].frame):
                yield f"{old.name}: differs"


def _figure_differences(old: ResultTable, new: ResultTable) -> Iterator[str]:
    before, after, unseen = _rows(old), _rows(new), True
    for name in {**before, **after}:
        if name not in before or name not in after:
            changes = ["removed" if name in before else "added"]
        else:
            changes = [
                f"{column.label} {_change(*pair, column.number_format)}"
                for column in old.columns
                if column.key in old.key_figures
                for pair in [(before[name][column.key], after[name].get(column.key))]
                if len({_written(value, column.number_format) for value in pair}) > 1
            ]
        if changes:
            unseen = False
            yield f"{old.name}, {name}: {'; '.join(changes)}"
    if unseen and before != after:
        yield f"{old.name}: differs, but not in its key figures"


def _rows(table: ResultTable) -> dict[str, dict[str, Any]]:
    names = [column.key for column in table.columns[: table.frozen_columns]]
    return {", ".join(str(row[key]) for key in names): row for row in cell_rows(table)}


def _format(field: Field | None) -> str:
    return getattr(field.kind, "number_format", "General") if field else "General"


def _change(old: Any, new: Any, number_format: str) -> str:
    if _written(old, number_format) == _written(new, number_format):  # too small a change for the format to show
        number_format = "General"
    return f"{_written(old, number_format)} -> {_written(new, number_format)}"


def _written(value: Any, number_format: str) -> str:
    """About as Excel would show it."""
    if value is None or isinstance(value, bool):
        return {None: "blank", True: "yes", False: "no"}[value]
    if isinstance(value, str) or number_format in ("General", "@"):
        return value if isinstance(value, str) else f"{value:.15g}"
    if number_format == ANY_SIZE:
        number_format = COUNT if value >= 10 else SHARE
    decimals = len(number_format.split(";")[0].partition(".")[2].partition("E")[0].rstrip("%"))
    kind = "%" if "%" in number_format else "e" if "E" in number_format else "f"
    return f"{'$' * ('$' in number_format)}{value:{',' * (',' in number_format)}.{decimals}{kind}}"
