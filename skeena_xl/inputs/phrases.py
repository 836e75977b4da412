"""Inputs named in words, such as "Alaska harvest rate" or "Rmax, Swan". The words come from the declarations.

A setting or a fishery has a whole phrase. Any other input is its column's words, a comma, and its row.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from skeena_xl.inputs.declaration import Entry, Field, Table, snake_case
from skeena_xl.inputs.kinds import Number, Week
from skeena_xl.inputs.user_columns import column_name
from skeena_xl.model.weeks import STAT_WEEKS
from skeena_xl.problems import nearest
from skeena_xl.workbook.names import fold, tidy

EVERY_ROW = "*"


@dataclass(frozen=True)
class Target:
    """The input that a key or a phrase names: its table, its row's names as typed, and its column's key."""

    table: Table
    row: tuple[str, ...]
    column: str

    @property
    def key(self) -> str:
        """Its shortest key. A row that the user names keeps its column, since the name may hold a full stop."""
        parts = [*self.row] if self.table.holds_settings else [snake_case(self.table.name), *self.row]
        is_first_column = bool(self.table.columns) and self.column == self.table.columns[0].key
        user_names_rows = not self.table.entries and not isinstance(self.table.keys[0].kind, Week)
        if user_names_rows or not is_first_column:
            parts.append(column_name(self.column))
        return ".".join(parts)


def entry_phrase(entry: Entry, field: Field) -> str:
    """Returns the words for one column of a fixed row, such as "Alaska harvest rate"."""
    return entry.in_words if field.key == "value" else f"{entry.in_words} {field.in_words.lower()}"


def row_phrase(table: Table, field: Field, row: Sequence[str]) -> str:
    """Returns the words for one column of a row of the user's own, such as "Rmax, Swan"."""
    if tuple(row) == (EVERY_ROW,):
        return f"{field.in_words}, {every_row(table)}"
    names = (f"{_word_before(key)} {name}".strip() for key, name in zip(table.keys, row, strict=True))
    return ", ".join([field.in_words, *names])


def every_row(table: Table) -> str:
    """Returns the words for all of a table's rows, such as "every lake"."""
    return f"every {table.keys[0].key.replace('_', ' ')}"


def targets_of(phrase: str, tables: tuple[Table, ...]) -> list[Target]:
    """Returns the inputs that the words name: none if they are not known, and several if they fit several sheets."""
    if whole := _targets_by_phrase(tables).get(fold(phrase)):
        return whole
    column_words, _, row_words = tidy(phrase).partition(",")  # a row's name may hold commas of its own
    targets = []
    for table, field in _columns_by_words(tables).get(fold(column_words), ()):
        if row := _row_named(table, row_words.strip()):
            targets.append(Target(table, row, field.key))
    return targets


def likely_phrases(mistyped: str, tables: tuple[Table, ...]) -> Iterator[str]:
    """Yields what mistyped words could have been meant for. What seems to be a row's name is kept as it was typed."""
    for table in tables:
        if table.entries:
            yield from (entry_phrase(entry, field) for entry in table.entries for field in entry.fields.values())
        else:
            for field in table.settable:
                yield from _likely_row_phrases(tidy(mistyped), table, field)


def _likely_row_phrases(typed: str, table: Table, field: Field) -> Iterator[str]:
    if len(table.keys) == 1:
        yield row_phrase(table, field, [EVERY_ROW])
        if isinstance(table.keys[0].kind, Week):
            yield from (row_phrase(table, field, [str(week)]) for week in STAT_WEEKS)
            return
    before_comma, comma, after_comma = typed.partition(",")
    words = typed.split()
    count = len(field.in_words.split())
    column_words = before_comma if comma else " ".join(words[:count])
    row_words = after_comma.strip() or " ".join(words[count:])
    # The column's words are compared alone, or a long name for the row would make any column seem close.
    if row_words and nearest(column_words, [field.in_words]) is not None:
        yield f"{field.in_words}, {row_words}"


def _word_before(key: Field) -> str:
    """Returns the word that goes before a row that is only a number, such as "week"."""
    if isinstance(key.kind, Week):
        return "week"
    return key.label.lower() if isinstance(key.kind, Number) else ""


def _row_named(table: Table, text: str) -> tuple[str, ...] | None:
    """Returns a name for each of the table's keys; None if the text has too few."""
    if len(table.keys) == 1 and fold(text) == fold(every_row(table)):
        return (EVERY_ROW,)
    names = [name.strip() for name in text.rsplit(",", len(table.keys) - 1)]
    if len(names) < len(table.keys) or not all(names):
        return None
    pairs = zip(table.keys, names, strict=True)
    return tuple(re.sub(rf"(?i)^{re.escape(_word_before(key))}\s*", "", name) for key, name in pairs)


@lru_cache(maxsize=16)
def _targets_by_phrase(tables: tuple[Table, ...]) -> dict[str, list[Target]]:
    found: dict[str, list[Target]] = {}
    for table in tables:
        for entry in table.entries:
            for field in entry.fields.values():
                phrase = fold(entry_phrase(entry, field))
                found.setdefault(phrase, []).append(Target(table, (entry.name,), field.key))
    return found


@lru_cache(maxsize=16)
def _columns_by_words(tables: tuple[Table, ...]) -> dict[str, list[tuple[Table, Field]]]:
    found: dict[str, list[tuple[Table, Field]]] = {}
    for table in tables:
        if not table.entries:
            for field in table.settable:
                found.setdefault(fold(field.in_words), []).append((table, field))
    return found
