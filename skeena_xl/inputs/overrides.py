"""Changes to inputs that are named in words or by key, such as trials or lakes.<lake>.smax, not typed in cells."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from skeena_xl.inputs import phrases
from skeena_xl.inputs.declaration import Table, snake_case
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.kinds import Refusal, Text
from skeena_xl.inputs.locating import Located
from skeena_xl.inputs.phrases import EVERY_ROW, Target
from skeena_xl.inputs.records import Key, key_of
from skeena_xl.problems import InputError, suggestion
from skeena_xl.workbook.names import fold, loosely, tidy

Place = tuple[Table, Key | None, str]  # one cell of the inputs: its table, row and column


@dataclass(frozen=True)
class Override:
    key: str
    cell: Cell  # the new value, and where to point if it is wrong


def from_mapping(values: Mapping[str, Any]) -> list[Override]:
    return [
        Override(key, Cell(value.item() if hasattr(value, "item") else value, f"--set {key}", ""))
        for key, value in values.items()
    ]


def from_assignments(assignments: Sequence[str]) -> dict[str, str]:
    """KEY=VALUE pairs, as typed after --set."""
    malformed = [text for text in assignments if "=" not in text]
    if malformed:
        raise InputError(f'--set {malformed[0]} has no "=". Write it as KEY=VALUE, such as trials=500.')
    return {key.strip(): value for key, _, value in (text.rpartition("=") for text in assignments)}


@lru_cache(maxsize=1024)  # every run of a sensitivity analysis sets the same keys
def resolve(key: str, tables: tuple[Table, ...]) -> Target:
    """Reads an input's key, or its words."""
    if not _is_phrase(key, tables):
        return _resolve_key(key, tables)
    first, *others = phrases.targets_of(key, tables)
    if others:
        raise Refusal(
            f"is on several sheets. Name one by its key: {' or '.join(_in_full(t) for t in (first, *others))}."
        )
    return first


def is_in_words(key: str, tables: tuple[Table, ...]) -> bool:
    """As a phrase, or with a setting's label in place of its key."""
    labels = {entry.label.casefold() for table in tables for entry in table.entries if " " in entry.label}
    return _is_phrase(key, tables) or any(tidy(part).casefold() in labels for part in key.split("."))


def _is_phrase(key: str, tables: tuple[Table, ...]) -> bool:
    """Words that spell a key are that key, which means what it always has."""
    start = key.partition(".")[0]
    if any(table.holds_settings and fold(start) in table.entries_by_name for table in tables):
        return False
    return bool(phrases.targets_of(key, tables))


def _in_full(target: Target) -> str:
    return ".".join([snake_case(target.table.name), *target.row, target.column])


def _resolve_key(key: str, tables: tuple[Table, ...]) -> Target:
    """Reads <setting>[.<column>] or <sheet>.<row>[.<column>]. The first column is the default."""
    parts = [part.strip() for part in key.split(".")]
    holders = [table for table in tables if table.holds_settings and table.entry_called(parts[0])]
    if len(holders) > 1:
        raise Refusal(f"is on several sheets. Name one, as in {snake_case(holders[0].name)}.{key}.")
    table = holders[0] if holders else next((t for t in tables if loosely(t.name) == loosely(parts[0])), None)
    if table is None:
        examples = 'Inputs look like "Harvest rate, week 73", or as keys, trials or harvest_rates.73.'
        raise Refusal(f"is not an input.{_hint(key, tables)} {examples}")
    rest, count = parts if holders else parts[1:], len(table.keys)
    if rest and (entry := table.entry_called(rest[0])) and table.holds_settings:
        rest = [entry.name, *rest[1:]]
    if len(rest) < count:
        raise Refusal(f"names no row. Write {snake_case(table.name)}.<row>.<column>.")
    if len(rest) == count and table.columns:
        return Target(table, tuple(rest), table.columns[0].key)
    column = next((field.key for field in table.columns if fold(rest[-1]) in field.spellings), None)
    if column is None and table.others is None:
        known = [field.key for field in table.columns]
        raise Refusal(f'has no column "{rest[-1]}".{suggestion(rest[-1], known) or " Use " + ", ".join(known)}')
    surplus = len(rest) - count  # a name may hold full stops of its own
    return Target(table, (".".join(rest[:surplus]), *rest[surplus:-1]), column or f":{rest[-1]}")


def _hint(key: str, tables: tuple[Table, ...]) -> str:
    """In words, unless it was typed like a key."""
    keys = [entry.name for each in tables if each.holds_settings for entry in each.entries]
    start = key.partition(".")[0].strip()
    as_key = suggestion(start, keys + [snake_case(each.name) for each in tables])
    likely, typed = list(phrases.likely_phrases(key, tables)), _words_of(key)
    with_every_word = [each for each in likely if typed <= _words_of(each)]  # "Alaska rate" is no price
    in_words = suggestion(key, with_every_word) or suggestion(key, likely)
    is_like_key = "," not in start and (start != key.strip() or "_" in start or (start.islower() and " " not in start))
    return as_key or in_words if is_like_key else in_words or as_key


def _words_of(text: str) -> set[str]:
    return set(text.casefold().replace(",", " ").split())


def apply(located: Mapping[Table, Located], overrides: Sequence[Override], findings: Findings) -> dict[Table, Located]:
    """A table that no override touches is returned as it is."""
    tables, edited = tuple(located), dict[Table, _Edited]()
    for override in overrides:
        try:
            target = _as_its_row_is_spelt(resolve(override.key, tables), located)
            if target.table not in edited:
                edited[target.table] = _Edited(located[target.table])
            edited[target.table].set(target, override.cell)
        except Refusal as reason:
            findings.refuse(override.cell, f'"{override.key}" {reason}')
    return {**located, **{table: replace(each.located, rows=tuple(each.rows)) for table, each in edited.items()}}


def _as_its_row_is_spelt(target: Target, located: Mapping[Table, Located]) -> Target:
    """A row of Scenarios may be named by its input's key, though the sheet has that input in words."""
    if target.table.keys[0].key != "input":
        return target

    def place(name: str) -> Place | None:
        with contextlib.suppress(Refusal):
            return place_of(resolve(name, tuple(located)))
        return None

    names, wanted = [str(cells["input"].value) for cells in located[target.table].rows], place(target.row[0])
    if wanted is None or fold(target.row[0]) in map(fold, names):
        return target
    return next((replace(target, row=(name,)) for name in names if place(name) == wanted), target)


def refuse_repeats(overrides: Sequence[Override], tables: tuple[Table, ...]) -> None:
    """Of those that are given together. Two keys for one input are let through, as they always were."""
    given: dict[Place, str] = {}
    for override in overrides:
        with contextlib.suppress(Refusal):  # `apply` tells of it
            first = given.setdefault(place_of(resolve(override.key, tables)), override.key)
            if first != override.key and (is_in_words(first, tables) or is_in_words(override.key, tables)):
                raise refusal(override.cell, f'"{override.key}" is the same input as "{first}". Give it once.')


def row_key(target: Target) -> Key | None:
    """As `Records` has it; None if no row could be called that."""
    return _key(target.table, target.row)


def place_of(target: Target) -> Place:
    """The same for every spelling of one input."""
    row = None if target.row == (EVERY_ROW,) else row_key(target)
    return target.table, row or (target.row,), fold(target.column)


class _Edited:
    def __init__(self, located: Located) -> None:
        self.located, self.rows = located, list(located.rows)
        self._keys = [self._key_of(cells) for cells in self.rows]

    def set(self, target: Target, cell: Cell) -> None:
        column, columns = target.column, self.located.columns
        if column not in columns:
            column = next((known for known in columns if fold(known) == fold(column)), column)
        if column.startswith(":") and column not in columns:
            raise Refusal(f'has no column "{column[1:]}" on {target.table.name}.')
        wanted, every = row_key(target), target.row == (EVERY_ROW,)
        chosen = [index for index, key in enumerate(self._keys) if every or key == wanted]
        if not chosen:
            self.rows.append(_new_row(self.located, target, cell))
            self._keys.append(self._key_of(self.rows[-1]))
            chosen = [-1]
        for index in chosen:
            self.rows[index] = {**self.rows[index], column: cell}

    def _key_of(self, cells: Mapping[str, Cell]) -> Key | None:
        table = self.located.table
        return _key(table, [cells[field.key].value for field in table.keys])


def _new_row(located: Located, target: Target, cell: Cell) -> dict[str, Cell]:
    """A setting, week or year that the sheet lacks can be added; a new name is taken for a slip."""
    table = located.table
    names = {field.key: replace(cell, value=name) for field, name in zip(table.keys, target.row, strict=True)}
    if entry := table.entries_by_name.get(fold(target.row[0])):
        return names | {key: replace(cell, value=value) for key, value in entry.shipped.items()}
    if isinstance(table.keys[-1].kind, Text) and not table.may_be_empty:
        known = [str(cells[table.keys[-1].key].value) for cells in located.rows]
        if not table.entries and len(table.keys) == 1:
            known.append(phrases.every_row(table))
        raise Refusal(f"names no row of {table.name}.{suggestion(target.row[-1], known)}")
    return names


def _key(table: Table, values: Sequence[Any]) -> Key | None:
    if isinstance(values[0], str) and (entry := table.entry_called(values[0])):
        return key_of([entry.name])
    with contextlib.suppress(Refusal):
        return key_of(field.kind.read(value) for field, value in zip(table.keys, values, strict=True))
    return None
