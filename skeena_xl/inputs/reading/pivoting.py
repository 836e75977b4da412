"""What the reshapings share."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.kinds import Kind, Refusal, shown
from skeena_xl.inputs.numbers import is_gap
from skeena_xl.inputs.reading.columns import IGNORE, TypedColumn, is_blank, text_of
from skeena_xl.inputs.reading.rows import is_total
from skeena_xl.workbook.cells import Value, split_address
from skeena_xl.workbook.names import loosely

LISTED_TWICE = "is listed twice"


def among(name: str, known: Iterable[str]) -> bool:
    return loosely(name) in map(loosely, known)


def find(columns: Iterable[TypedColumn], known: Sequence[str], what: str) -> TypedColumn | None:
    """The one column with any of these headers. If two could serve, it asks."""
    return one_of([column for column in columns if among(column.name, known)], what)


def one_of(columns: Sequence[TypedColumn], what: str) -> TypedColumn | None:
    found = [each for each in columns if each.name != IGNORE]
    found = [each for each in found if each.chosen] or [each for each in found if each.has_data()] or found[:1]
    if len(found) > 1:
        first, second = found[0].typed, found[1].typed
        remedy = f'Remove the other, or import with --map "{first}={what}".'
        raise refusal(found[1].header, f'"{first}" and "{second}" could both be {what}. {remedy}')
    return found[0] if found else None


def read(column: TypedColumn, index: int, kind: Kind) -> Any:
    value = column.values[index]
    try:
        return kind.read(value)
    except Refusal as reason:
        what = "blank" if is_blank(value) else shown(value)
        raise refusal(column.cell(index), f"{column.typed} is {what}, {reason}") from None


def data_rows(columns: Sequence[TypedColumn], needed: Sequence[TypedColumn], findings: Findings) -> list[int]:
    """The rows that are neither blank, nor a total, nor a lone note."""
    indexes = []
    for index in range(len(columns[0].values)):
        filled = [each for each in columns if not is_blank(each.values[index]) and not is_gap(each.values[index])]
        total = next((each for each in needed if is_total(each.values[index])), None)
        if total or (len(filled) == 1 and not text_of(filled[0].values[index])[0].isdigit()):
            cell = (total or filled[0]).cell(index)
            findings.warn(cell, f"{shown(cell.value)} is taken as a total or a note, and its row is left out.")
        elif filled:
            indexes.append(index)
    return indexes


def gathered(header: Cell, name: str, cells: Sequence[Cell]) -> TypedColumn:
    """A new column, of cells from anywhere."""
    places = [split_address(cell.address) for cell in cells]
    values: list[Value] = [cell.value for cell in cells]
    return TypedColumn(header, name, values, [row for row, _ in places], [column for _, column in places], chosen=True)


def spread(
    entries: Iterable[tuple[Hashable, str, Cell]], anchors: Mapping[Any, Cell], header: Cell, label: str = ""
) -> list[TypedColumn]:
    """A column for each name, from (row's key, column's name, cell). `anchors` has a cell for each row, in order."""
    cells: dict[str, dict[Hashable, Cell]] = {}
    for key, name, cell in entries:
        if first := cells.setdefault(name, {}).get(key):
            row = ", ".join(str(part) for part in (key if isinstance(key, tuple) else [key]) if part)
            raise refusal(cell, f"{name} of {label}{row} {LISTED_TWICE}; it is also in {first.address}. Keep one.")
        cells[name][key] = cell
    return [
        gathered(header, name, [found.get(key) or replace(anchor, value=None) for key, anchor in anchors.items()])
        for name, found in cells.items()
    ]
