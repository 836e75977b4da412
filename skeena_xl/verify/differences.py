"""The differences between two scenarios, and between their results, in words."""

from collections.abc import Iterator
from typing import Any

from skeena_xl.engine.analysis import Scenario
from skeena_xl.engine.results import Results
from skeena_xl.engine.run_info import RECORDS
from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.records import Record, Records
from skeena_xl.inputs.user_columns import column_name, is_user_column
from skeena_xl.results.rows import cell_rows
from skeena_xl.results.tables import ANY_SIZE, COUNT, SHARE, ResultTable
from skeena_xl.workbook.names import fold

_SELF_EVIDENT = ("value", "rate")  # columns that need no naming beside their sheet and row
_GENERAL = "General"  # Excel's format for a number shown in full
Row = dict[str, Any]


def input_differences(first: Scenario, second: Scenario) -> Iterator[str]:
    """Yields a line for each sheet, row or cell of input that the second scenario adds, removes or changes."""
    for table in {**first.tables, **second.tables}:
        if table not in second.tables:
            if first.located[table].columns:
                yield f"{table.name}: sheet removed"
        elif table not in first.tables:
            if second.located[table].columns:
                yield f"{table.name}: sheet added"
        else:
            yield from _table_differences(first[table], second[table])


def result_differences(first: Results, second: Results) -> Iterator[str]:
    """Yields the key figures of each result table, for the rows where they differ as shown."""
    later = {sheet.name: sheet for sheet in second.sheets if isinstance(sheet, ResultTable)}
    for old in first.sheets:
        if not isinstance(old, ResultTable) or old.name not in later or old.name in RECORDS:
            continue
        if old.key_figures:
            yield from _figure_differences(old, later[old.name])
        elif not old.frame.equals(later[old.name].frame):
            yield f"{old.name}: differs"


def _table_differences(first: Records, second: Records) -> Iterator[str]:
    table = first.table
    for key in sorted({*first.rows, *second.rows}):
        if key not in second.rows:
            yield _whole_row(table, first.rows[key], "removed")
        elif key not in first.rows:
            yield _whole_row(table, second.rows[key], "added")
        else:
            yield from _row_differences(table, first.rows[key], second.rows[key])


def _whole_row(table: Table, row: Record, what_happened: str) -> str:
    required = [column for column in table.columns if column.required]
    values = ", ".join(f"{column.header} {_written(row[column.key], _format(column))}" for column in required)
    line = f"{table.name}, {row.name}: {what_happened}"
    return f"{line} ({values})" if values else line


def _row_differences(table: Table, old: Record, new: Record) -> Iterator[str]:
    entry = table.entries_by_name.get(fold(old.name))
    fields = entry.fields if entry else {field.key: field for field in table.columns}
    named_by_user = {fold(key): key for key in (*new.values, *old.values) if is_user_column(key)}
    old_values = {fold(key): value for key, value in old.values.items()}
    new_values = {fold(key): value for key, value in new.values.items()}
    for key in (*fields, *named_by_user.values()):
        before = old_values.get(fold(key))
        after = new_values.get(fold(key))
        if _meaning(before) == _meaning(after):
            continue
        field = fields.get(key)
        place = f"{table.name}, {old.name}"
        if key not in _SELF_EVIDENT:
            header = field.header if field else column_name(key)
            place += f", {header}"
        yield f"{place}: {_change(before, after, _format(field or table.others))}"


def _meaning(value: Any) -> Any:
    return fold(value) if isinstance(value, str) else value


def _figure_differences(old: ResultTable, new: ResultTable) -> list[str]:
    before = _rows_by_name(old)
    after = _rows_by_name(new)
    lines = []
    for name in {**before, **after}:
        if name not in after:
            change = "removed"
        elif name not in before:
            change = "added"
        else:
            change = "; ".join(_changed_figures(old, before[name], after[name]))
        if change:
            lines.append(f"{old.name}, {name}: {change}")
    if not lines and before != after:
        lines.append(f"{old.name}: differs, but not in its key figures")
    return lines


def _changed_figures(table: ResultTable, old: Row, new: Row) -> Iterator[str]:
    for column in table.columns:
        if column.key not in table.key_figures:
            continue
        before = _written(old[column.key], column.number_format)
        after = _written(new.get(column.key), column.number_format)
        if before != after:
            yield f"{column.label} {before} -> {after}"


def _rows_by_name(table: ResultTable) -> dict[str, Row]:
    """A row's name is what its frozen columns hold."""
    keys = [column.key for column in table.columns[: table.frozen_columns]]
    return {", ".join(str(row[key]) for key in keys): row for row in cell_rows(table)}


def _format(field: Field | None) -> str:
    return getattr(field.kind, "number_format", _GENERAL) if field else _GENERAL


def _change(old: Any, new: Any, number_format: str) -> str:
    if _written(old, number_format) == _written(new, number_format):  # too small a change for the format to show
        number_format = _GENERAL
    return f"{_written(old, number_format)} -> {_written(new, number_format)}"


def _written(value: Any, number_format: str) -> str:
    """Returns a value about as Excel would show it."""
    if value is None:
        return "blank"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if number_format in (_GENERAL, "@"):
        return f"{value:.15g}"
    if number_format == ANY_SIZE:
        number_format = COUNT if value >= 10 else SHARE
    currency = "$" if "$" in number_format else ""
    return currency + format(value, _python_format(number_format))


def _python_format(number_format: str) -> str:
    """Returns the specification that is nearest to one of Excel's formats: ",.2f" for "#,##0.00"."""
    for_positives = number_format.split(";")[0]
    _, _, after_point = for_positives.partition(".")
    digits, _, _ = after_point.partition("E")
    decimals = len(digits.rstrip("%"))
    thousands = "," if "," in number_format else ""
    if "%" in number_format:
        notation = "%"
    elif "E" in number_format:
        notation = "e"
    else:
        notation = "f"
    return f"{thousands}.{decimals}{notation}"
