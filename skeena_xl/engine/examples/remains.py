"""How much of one input table is still the template's example, and whether it holds data of the user's own.

It goes by the figures alone, so it is the same whether they were imported, pasted or typed.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from skeena_xl.engine.examples.shipped_rows import Row, meaning_of_cells, meaning_of_row, versions_of
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.kinds import Day, Text
from skeena_xl.inputs.reading.columns import comparable
from skeena_xl.inputs.records import Key, Record, Records, key_of
from skeena_xl.inputs.user_columns import column_name
from skeena_xl.results.wording import first_few
from skeena_xl.workbook.names import fold

_NEARLY_ALL = 0.75  # of its figures, with which a row or a column is still the example's
_LEAST_FILLED = 0.6  # of a row's figures; a row with fewer is judged as if it had that many
_SHORTEST_COLUMN = 5  # figures; fewer may agree by chance
_FEW_EDITS = 10  # figures
_EDITED_SHARE = 0.25  # of a small table's figures, past which they are not edits
_REPLACED_SHARE = 0.5  # the same for a model's parameters, which are there to be edited

_Figures = dict[str, float]  # of one row, by column


@dataclass(frozen=True)
class Remains:
    """What is left of the example in a table."""

    sheet: str
    part: str = ""  # in words, if the rest of the table is the user's
    names: tuple[str, ...] = ()  # the stocks, lakes or series that are the example's

    def __str__(self) -> str:
        return f"{self.sheet} ({self.part})" if self.part else self.sheet


class Comparison:
    """A table of data beside the example's."""

    def __init__(self, records: Records) -> None:
        self._records = records
        self._example = {_key(records.table, row): row for rows in versions_of(records.table) for row in rows}
        self._kept_rows: list[Record] = []
        self._kept: Counter[str] = Counter()  # figures, by column
        for key, row in self._example.items():
            self._compare(_figures(records.table, row), records.rows.get(key))

    def has_own_data(self, holds_parameters: bool) -> bool:
        """Whether the user has done more than edit the example."""
        if not self._records:
            return False
        if not self._example:  # a sheet that only adds to the others
            return self._present.total() > _FEW_EDITS
        if not self._kept:
            return True
        figures = self._present.total()
        own = figures - self._kept.total()
        if holds_parameters:
            return own > _REPLACED_SHARE * figures
        return own > min(_FEW_EDITS, _EDITED_SHARE * figures) or self._has_new_name()

    def remains(self) -> Remains | None:
        """Returns the rows, or else the columns, that are still the example's; None if there are none."""
        sheet = self._records.corner.sheet
        columns = self._kept_columns()
        if not self._kept_rows and not columns:
            return None
        if not self.has_own_data(holds_parameters=False):
            return Remains(sheet)
        names = columns or self._kept_names()
        part = first_few(names) if names else f"{len(self._kept_rows):,} of its {len(self._records):,} rows"
        return Remains(sheet, part, tuple(names))

    @cached_property
    def _present(self) -> Counter[str]:
        """How many figures each column has now."""
        return Counter(column for record in self._records for column in _figures_in(self._records.table, record))

    def _compare(self, shipped: _Figures, record: Record | None) -> None:
        if record is None:
            return
        figures = _figures_in(self._records.table, record)
        kept = [column for column, value in shipped.items() if figures.get(column) == value]
        self._kept.update(kept)
        # Emptying some of a row's cells does not make the others the user's.
        filled = max(len(shipped.keys() & figures.keys()), len(shipped) * _LEAST_FILLED)
        if kept and len(kept) >= _NEARLY_ALL * filled:
            self._kept_rows.append(record)

    def _kept_columns(self) -> list[str]:
        """Where the rows are years, data that are pasted over some columns leave the example in the others."""
        if _name_column(self._records.table):
            return []
        labels = {field.key: field.label for field in self._records.table.columns}
        return [
            labels.get(column, column)
            for column, count in self._kept.items()
            if count >= max(_SHORTEST_COLUMN, _NEARLY_ALL * self._present[column])
        ]

    def _kept_names(self) -> list[str]:
        """Returns the example's names, unless one of them also has rows of the user's, and so would mislead."""
        column = _name_column(self._records.table)
        if column is None:
            return []
        kept = Counter(record[column] for record in self._kept_rows)
        rows = Counter(record[column] for record in self._records if _figures_in(self._records.table, record))
        is_clear = all(count >= _NEARLY_ALL * rows[name] for name, count in kept.items())
        return list(kept) if is_clear else []

    def _has_new_name(self) -> bool:
        """Whether it has a stock, lake or series that the example lacks."""
        columns = {fold(column) for row in self._example.values() for column in row}
        if any(fold(column_name(key)) not in columns for key in self._records.others):
            return True
        if _name_column(self._records.table) is None:
            return False
        names = {key[0] for key in self._example}
        return any(key[0] not in names for key in self._records.rows)


def unchanged_choices(records: Records) -> Remains | None:
    """Returns a table of plans, limits or models if it is the example's. Any edit to a row makes it the user's."""
    table = records.table
    if table.holds_settings:  # these are defaults, and not an example
        return None
    for rows in versions_of(table):
        meanings = set(map(meaning_of_row, rows))
        is_unchanged = all(meaning_of_cells(record.cells) in meanings for record in records)
        if is_unchanged and any(_figures_in(table, record) for record in records):
            return Remains(records.corner.sheet)
    return None


def _name_column(table: Table) -> str | None:
    first = table.keys[0]
    return first.key if isinstance(first.kind, Text) else None


def _key(table: Table, row: Row) -> Key:
    """A shipped date is text, and must be read to match the sheet's."""
    return key_of(
        field.kind.read(row[field.key]) if isinstance(field.kind, Day) else row.get(field.key) for field in table.keys
    )


def _figures(table: Table, row: dict[str, Any]) -> _Figures:
    """Returns a row's numbers, but for its keys, and for zeros, which any two tables may share."""
    keys = {field.key for field in table.keys}
    return {column: value for column, value in row.items() if isinstance(value, float) and value and column not in keys}


def _figures_in(table: Table, record: Record) -> _Figures:
    cells = record.cells.items()
    return _figures(table, {column_name(key): comparable(cell.value) for key, cell in cells if cell.value is not None})
