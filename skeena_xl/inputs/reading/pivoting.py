"""What the reshapings share: finding their columns, reading their rows, and building new columns."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.kinds import Kind, Number, Refusal, shown
from skeena_xl.inputs.reading.columns import (
    TypedColumn,
    fullest_first,
    is_among,
    is_filled,
    shown_or_blank,
    text_of,
    with_fullness,
)
from skeena_xl.inputs.reading.options import IGNORE, option_kind
from skeena_xl.inputs.reading.rows import ROW_LEFT_OUT, is_total
from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import Value, split_address

YEAR = Number(1800, 2400, whole=True)
VALUE_LISTED_TWICE = "value-listed-twice"
ADD_OR_DELETE = "If one is a copy, delete it; if both are fish, add them up or tell them apart."

PlacedCell = tuple[Hashable, str, Cell]  # the key of its new row, the name of its new column, and the cell


def find_column(columns: Iterable[TypedColumn], known: Sequence[str], label: str) -> TypedColumn | None:
    """Returns the one column with any of the known headers. If two could serve as `label`, it asks."""
    return one_of([column for column in columns if is_among(column.name, known)], label)


def one_of(columns: Sequence[TypedColumn], label: str) -> TypedColumn | None:
    """Returns the column that was chosen, or else the one with data. If two could serve as `label`, it asks."""
    candidates = [column for column in columns if column.name != IGNORE]
    chosen = [column for column in candidates if column.chosen]
    best = chosen or [column for column in candidates if column.has_data()] or candidates[:1]
    if len(best) > 1:
        first, second = fullest_first(best)[:2]
        message = (
            f"{with_fullness(first)} and {with_fullness(second)} could both be {label}. "
            f'Remove the other, or import with --map "{first.typed}={label}".'
        )
        raise refusal(second.header, message, option_kind("rival-columns"), [f"--map {first.typed}={label}"])
    return best[0] if best else None


def read_value(column: TypedColumn, index: int, kind: Kind) -> Any:
    """Returns one value of a column, read as `kind`, or raises `InputError`."""
    value = column.values[index]
    try:
        return kind.read(value)
    except Refusal as reason:
        message = f"{column.typed} is {shown_or_blank(value)}, {reason}"
        raise refusal(column.cell(index), message, reason.kind) from None


def data_rows(columns: Sequence[TypedColumn], keys: Sequence[TypedColumn], findings: Findings) -> list[int]:
    """Returns the indexes of the rows that are neither blank, nor a lone note, nor called a total in one of `keys`."""
    indexes = []
    for index in range(len(columns[0].values)):
        filled = [column for column in columns if is_filled(column.values[index])]
        total = next((column for column in keys if is_total(column.values[index])), None)
        is_note = len(filled) == 1 and not text_of(filled[0].values[index])[0].isdigit()
        if total or is_note:
            cell = (total or filled[0]).cell(index)
            message = f"{shown(cell.value)} is taken as a total or a note, and its row is left out."
            findings.warn(cell, message, ROW_LEFT_OUT)
        elif filled:
            indexes.append(index)
    return indexes


def gathered(header: Cell, name: str, cells: Sequence[Cell]) -> TypedColumn:
    """Returns a new column, of cells from anywhere."""
    places = [split_address(cell.address) for cell in cells]
    values: list[Value] = [cell.value for cell in cells]
    return TypedColumn(header, name, values, [row for row, _ in places], [column for _, column in places], chosen=True)


def spread(cells: Iterable[PlacedCell], anchors: Mapping[Any, Cell], header: Cell) -> list[TypedColumn]:
    """Returns a new column for each name that the cells have.

    `anchors` has a cell for each new row, in order. A row with nothing for a column gets a blank in that place.
    """
    by_name: dict[str, dict[Hashable, Cell]] = {}
    for key, name, cell in cells:
        by_key = by_name.setdefault(name, {})
        if key in by_key:
            parts = key if isinstance(key, tuple) else [key]
            row = ", ".join(str(part) for part in parts if part)
            raise listed_twice(f"{name} of {row}", cell, by_key[key])
        by_key[key] = cell
    return [
        gathered(header, name, [by_key.get(key) or replace(anchor, value=None) for key, anchor in anchors.items()])
        for name, by_key in by_name.items()
    ]


def listed_twice(subject: str, cell: Cell, earlier: Cell) -> InputError:
    """Returns the error to raise for two cells that would come to one place."""
    return refusal(
        cell, f"{subject} is listed twice; it is also in {earlier.address}. {ADD_OR_DELETE}", VALUE_LISTED_TWICE
    )
