"""Which rows are data, and whose: names given once, --where, totals and notes."""

import re
from collections.abc import Sequence
from dataclasses import replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.kinds import Text, shown
from skeena_xl.inputs.numbers import is_gap, readings
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import ImportOptions, TypedColumn, is_blank, text_of
from skeena_xl.problems import suggestion
from skeena_xl.workbook.cells import Value
from skeena_xl.workbook.names import fold, loosely, tidy

_NOTE = re.compile(r"^(notes?\b|sources?\b|[#*])|(\S+ ){4}|:", re.IGNORECASE)
_TOTAL = re.compile(r"((grand|sub) ?-?)?totals?\b.*|sum|mean|average|avg\.?|[\d -]+(total|mean|average|avg\.?)", re.I)
_MOST_SHOWN = 8


def without_repeated_headers(columns: Sequence[TypedColumn], findings: Findings) -> list[TypedColumn]:
    """As where files have been joined end to end."""
    headed = [column for column in columns if column.typed]
    first = headed[0]
    again = [
        index
        for index, value in enumerate(first.values)
        if value == first.header.value and len(headed) > 1
        if all(column.values[index] == column.header.value for column in headed)
    ]
    for index in again:
        findings.note(first.cell(index), "this row repeats the headers, so it is left out.")
    return _without(columns, set(again))


def with_names_carried(columns: Sequence[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn]:
    """A blank name takes the one above it. A name alone in its row heads the rows beneath."""
    carried = [each for each in table.keys if each.carried]
    by_stock = {loosely(name) for name in vocabulary.STOCK if table.shapes}
    result, headings = list(columns), set()
    for position, column in enumerate(columns):
        if loosely(column.name) not in by_stock and all(each.claim_on(column.name) is None for each in carried):
            continue
        values, others, last, noted = list(column.values), [each for each in columns if each is not column], None, None
        na_is_blank = _na_is_blank(column, findings)
        for index in range(len(values)):
            if not is_blank(values[index]) and not (na_is_blank and values[index] == "NA" and last is not None):
                last = index
            elif last is not None and sum(not is_blank(each.values[index]) for each in others) > 1:
                values[index] = values[last]
                if all(is_blank(each.values[last]) for each in others):
                    headings.add(last)
                if noted != last:
                    noted = last
                    findings.note(column.cell(last), f"{shown(values[last])} also names the unnamed rows beneath it.")
        result[position] = replace(column, values=values)
    return _without(result, headings)


def _na_is_blank(column: TypedColumn, findings: Findings) -> bool:
    """R writes NA for the blanks beneath a name that is given once. Where every row has its name, NA is one too."""
    values = column.values
    if "NA" not in values:
        return False
    names = [index for index, value in enumerate(values) if value != "NA" and not is_blank(value)]
    if 2 * len(names) <= len(values) and not any(index and values[index] == values[index - 1] for index in names):
        return True
    findings.warn(column.cell(values.index("NA")), '"NA" is taken as a name. If it is missing, type the name.')
    return False


def where(columns: Sequence[TypedColumn], choices: ImportOptions, findings: Findings) -> list[TypedColumn]:
    """Several values for one column mean any of them; conditions on different columns must all hold."""
    result = list(columns)
    for header in dict.fromkeys(fold(header) for header, _, _ in choices.where):
        given = [each for each in choices.where if fold(each[0]) == header]
        column = next((each for each in result if header in (fold(each.typed), fold(each.name))), None)
        if column is None:
            known = [each.typed for each in columns if each.typed]
            hint = suggestion(given[0][0], known) or f" It has: {', '.join(known)[:300]}."
            findings.refuse(columns[0].header, f'--where names "{given[0][0]}", which is not a column.{hint}')
            continue
        found = [comparable(value) for value in column.values]
        for _, _, value in given:
            if comparable(value) not in found:
                findings.refuse(column.header, f'no row has {column.typed} = "{value}". {_values_in(column)}')
        wanted, unwanted = ({comparable(value) for _, equal, value in given if equal is each} for each in (True, False))
        result = _without(
            result, {i for i, each in enumerate(found) if each in unwanted or (wanted and each not in wanted)}
        )
    return result


def comparable(value: Value) -> str | float:
    numbers = readings(value) if isinstance(value, str) else []
    return value if isinstance(value, float) else numbers[0] if len(numbers) == 1 else fold(text_of(value))


def _values_in(column: TypedColumn) -> str:
    values = list(dict.fromkeys(map(text_of, column.filled())))
    return f"It holds: {', '.join(values[:_MOST_SHOWN])}{', ...' if len(values) > _MOST_SHOWN else '.'}"


def _without(columns: Sequence[TypedColumn], indexes: set[int]) -> list[TypedColumn]:
    if not indexes:
        return list(columns)
    kept = [index for index in range(len(columns[0].values)) if index not in indexes]
    return [column.picked(kept) for column in columns]


def is_total(value: Value) -> bool:
    return isinstance(value, str) and bool(_TOTAL.fullmatch(tidy(value)))


def is_data(cells: dict[str, Cell], table: Table, findings: Findings) -> bool:
    filled = [cell for cell in cells.values() if not is_blank(cell.value)]
    if not filled or (table.holds_observations and all(is_gap(cell.value) for cell in filled)):
        return False
    for name in (cells[key.key] for key in table.keys if key.key in cells):
        if table.may_have_totals and is_total(name.value):
            findings.warn(name, f"the {shown(name.value)} row is left out.")
            return False
    first = filled[0]
    if len(filled) == 1 and isinstance(first.value, str):
        if table.is_heading(first.value):
            return False
        names = isinstance(table.keys[0].kind, Text) and table.keys[0].key in cells
        if _NOTE.search(tidy(first.value)) or not (names or re.search(r"\d", first.value)):
            findings.warn(first, f"{shown(first.value)} is taken as a note, and its row is left out.")
            return False
    return True
