"""Inputs named in words, such as "Alaska harvest rate" or "Rmax, Swan". The words come from the declarations.

A setting or a fishery has a whole phrase. Any other input is its column's words, a comma, and its row.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from skeena_xl.inputs.declaration import Entry, Field, Table, snake_case
from skeena_xl.inputs.kinds import Number, Week
from skeena_xl.model.weeks import STAT_WEEKS
from skeena_xl.problems import nearest
from skeena_xl.workbook.names import fold, tidy

EVERY_ROW = "*"


@dataclass(frozen=True)
class Target:
    table: Table
    row: tuple[str, ...]
    column: str

    @property
    def key(self) -> str:
        """The shortest, but for a row whose name could be taken for a row and a column."""
        parts = [*self.row] if self.table.holds_settings else [snake_case(self.table.name), *self.row]
        is_first = bool(self.table.columns) and self.column == self.table.columns[0].key
        is_named = not self.table.entries and not isinstance(self.table.keys[0].kind, Week)
        return ".".join(parts if is_first and not is_named else [*parts, self.column.removeprefix(":")])


def entry_phrase(entry: Entry, field: Field) -> str:
    return entry.in_words if field.key == "value" else f"{entry.in_words} {field.in_words.lower()}"


def row_phrase(table: Table, field: Field, row: Sequence[str]) -> str:
    if tuple(row) == (EVERY_ROW,):
        return f"{field.in_words}, {every_row(table)}"
    names = (f"{_lead(key)} {name}".strip() for key, name in zip(table.keys, row, strict=True))
    return ", ".join([field.in_words, *names])


def every_row(table: Table) -> str:
    return f"every {table.keys[0].key.replace('_', ' ')}"


def targets_of(phrase: str, tables: tuple[Table, ...]) -> list[Target]:
    """None, if these are not words that we know; several, if they fit more than one sheet."""
    if whole := _whole_phrases(tables).get(fold(phrase)):
        return whole
    words, _, rest = tidy(phrase).partition(",")  # a row's name may hold commas of its own
    rows = ((table, field, _row(table, rest.strip())) for table, field in _columns(tables).get(fold(words), ()))
    return [Target(table, row, field.key) for table, field, row in rows if row]


def likely_phrases(mistyped: str, tables: tuple[Table, ...]) -> Iterator[str]:
    """What it could have been meant for. Whatever seems to be the name of a row is kept as it was typed."""
    typed = tidy(mistyped)
    for table in tables:
        yield from (entry_phrase(entry, field) for entry in table.entries for field in entry.fields.values())
        for field in () if table.entries else table.columns:
            rest = typed.partition(",")[2].strip() or " ".join(typed.split()[len(field.in_words.split()) :])
            if len(table.keys) == 1:
                yield row_phrase(table, field, [EVERY_ROW])
            if len(table.keys) == 1 and isinstance(table.keys[0].kind, Week):
                yield from (row_phrase(table, field, [str(week)]) for week in STAT_WEEKS)
            elif rest and _is_near(typed, field):
                yield f"{field.in_words}, {rest}"


def _is_near(typed: str, field: Field) -> bool:
    """Else a long name for the row would make any column's words seem close."""
    start = typed.partition(",")[0] if "," in typed else " ".join(typed.split()[: len(field.in_words.split())])
    return nearest(start, [field.in_words]) is not None


def _lead(key: Field) -> str:
    """The word that goes before a row that is only a number."""
    if isinstance(key.kind, Week):
        return "week"
    return key.label.lower() if isinstance(key.kind, Number) else ""


def _row(table: Table, text: str) -> tuple[str, ...] | None:
    if len(table.keys) == 1 and fold(text) == fold(every_row(table)):
        return (EVERY_ROW,)
    names = [name.strip() for name in text.rsplit(",", len(table.keys) - 1)]
    if len(names) < len(table.keys) or not all(names):
        return None
    pairs = zip(table.keys, names, strict=True)
    return tuple(re.sub(rf"(?i)^{re.escape(_lead(key))}\s*", "", name) for key, name in pairs)


@lru_cache(maxsize=16)
def _whole_phrases(tables: tuple[Table, ...]) -> dict[str, list[Target]]:
    found: dict[str, list[Target]] = {}
    for table in tables:
        for entry in table.entries:
            for field in entry.fields.values():
                found.setdefault(fold(entry_phrase(entry, field)), []).append(Target(table, (entry.name,), field.key))
    return found


@lru_cache(maxsize=16)
def _columns(tables: tuple[Table, ...]) -> dict[str, list[tuple[Table, Field]]]:
    found: dict[str, list[tuple[Table, Field]]] = {}
    for table in (each for each in tables if not each.entries):
        for field in table.columns:
            found.setdefault(fold(field.in_words), []).append((table, field))
    return found
