"""Changes to inputs that are named in words or by key, such as trials or lakes.<lake>.smax, not typed in cells."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from skeena_xl.inputs import phrases
from skeena_xl.inputs.declaration import Table, snake_case
from skeena_xl.inputs.findings import Cell, Findings, refusal, subkind
from skeena_xl.inputs.kinds import Refusal, Text
from skeena_xl.inputs.locating import Located
from skeena_xl.inputs.phrases import EVERY_ROW, Target
from skeena_xl.inputs.records import Key, key_of
from skeena_xl.inputs.user_columns import column_name, is_user_column, user_column
from skeena_xl.problems import InputError, suggestion
from skeena_xl.workbook.names import fold, loosely, tidy

SET_FLAG = "--set"  # with its key, it stands for the sheet that an override is on
Place = tuple[Table, Key | None, str]  # one cell of the inputs: its table, row and column


@dataclass(frozen=True)
class Override:
    """A new value for the input that `key` names, in words or by key."""

    key: str
    cell: Cell  # the new value, and where to point if it is wrong


def from_mapping(values: Mapping[str, Any]) -> list[Override]:
    """Returns an override for each key and value that was given to --set, or from Python."""
    overrides = []
    for key, value in values.items():
        plain = value.item() if hasattr(value, "item") else value  # it may be a NumPy scalar
        overrides.append(Override(key, Cell(plain, f"{SET_FLAG} {key}", "")))
    return overrides


def from_assignments(assignments: Sequence[str]) -> dict[str, str]:
    """Reads KEY=VALUE pairs, as typed after --set."""
    values = {}
    for assignment in assignments:
        key, sign, value = assignment.rpartition("=")
        if not sign:
            raise InputError(f'--set {assignment} has no "=". Write it as KEY=VALUE, such as trials=500.')
        values[key.strip()] = value
    return values


def apply(located: Mapping[Table, Located], overrides: Sequence[Override], findings: Findings) -> dict[Table, Located]:
    """Returns the tables with the overrides in their cells. One that no override touches is returned as it is."""
    tables = tuple(located)
    editors: dict[Table, _Editor] = {}
    for override in overrides:
        try:
            target = _as_its_row_is_spelt(resolve(override.key, tables), located)
            if target.table not in editors:
                editors[target.table] = _Editor(located[target.table])
            editors[target.table].set(target, override.cell)
        except Refusal as reason:
            findings.refuse(override.cell, f'"{override.key}" {reason}', reason.kind)
    return {**located, **{table: editor.edited() for table, editor in editors.items()}}


def refuse_repeats(overrides: Sequence[Override], tables: tuple[Table, ...]) -> None:
    """Raises `InputError` if overrides that are given together name one input twice, at least once in words.

    Two keys for one input are let through, since users' scripts may rely on the later one winning.
    """
    given: dict[Place, str] = {}
    for override in overrides:
        with contextlib.suppress(Refusal):  # `apply` tells of it
            first = given.setdefault(place_of(resolve(override.key, tables)), override.key)
            if first != override.key and (is_in_words(first, tables) or is_in_words(override.key, tables)):
                message = f'"{override.key}" is the same input as "{first}". Give it once.'
                raise refusal(override.cell, message, "input-given-twice")


@lru_cache(maxsize=1024)  # every run of a sensitivity analysis sets the same keys
def resolve(key: str, tables: tuple[Table, ...]) -> Target:
    """Returns the input that a key or its words name, or raises `Refusal`."""
    if not _is_phrase(key, tables):
        return _resolve_key(key, tables)
    targets = phrases.targets_of(key, tables)
    if len(targets) > 1:
        keys = " or ".join(map(_full_key, targets))
        raise Refusal(f"is on several sheets. Name one by its key: {keys}.", subkind("on-several-sheets", keys))
    return targets[0]


def is_in_words(key: str, tables: tuple[Table, ...]) -> bool:
    """Whether an input is named by a phrase, or with a setting's label in place of its key."""
    labels = {entry.label.casefold() for table in tables for entry in table.entries if " " in entry.label}
    return _is_phrase(key, tables) or any(tidy(part).casefold() in labels for part in key.split("."))


def row_key(target: Target) -> Key | None:
    """Returns the key of the target's row, as `Records` has it; None if no row could be called that."""
    return _row_key(target.table, target.row)


def place_of(target: Target) -> Place:
    """Returns a value that is the same for every spelling of one input."""
    row = None if target.row == (EVERY_ROW,) else row_key(target)
    return target.table, row or (target.row,), fold(target.column)


def _row_key(table: Table, names: Sequence[Any]) -> Key | None:
    if isinstance(names[0], str) and (entry := table.entry_called(names[0])):
        return key_of([entry.name])
    try:
        return key_of(field.kind.read(name) for field, name in zip(table.keys, names, strict=True))
    except Refusal:
        return None


def _is_phrase(key: str, tables: tuple[Table, ...]) -> bool:
    """Whether these are an input's words. Words that also spell a setting's key are taken as that key."""
    start = key.partition(".")[0]
    if any(table.holds_settings and fold(start) in table.entries_by_name for table in tables):
        return False
    return bool(phrases.targets_of(key, tables))


def _full_key(target: Target) -> str:
    return ".".join([snake_case(target.table.name), *target.row, target.column])


def _resolve_key(key: str, tables: tuple[Table, ...]) -> Target:
    """Reads <setting>[.<column>] or <sheet>.<row>[.<column>]. The first column is the default."""
    table, parts = _split_off_table(key, tables)
    if parts and table.holds_settings and (entry := table.entry_called(parts[0])):
        parts = [entry.name, *parts[1:]]
    surplus = len(parts) - len(table.keys)
    if surplus < 0:
        reason = f"names no row. Write {snake_case(table.name)}.<row>.<column>."
        raise Refusal(reason, subkind("no-row-named", key))
    if surplus == 0 and table.columns:
        return Target(table, tuple(parts), table.columns[0].key)
    first_name = ".".join(parts[:surplus])  # a name may hold full stops of its own
    return Target(table, (first_name, *parts[surplus:-1]), _column_key(table, parts[-1]))


def _split_off_table(key: str, tables: tuple[Table, ...]) -> tuple[Table, list[str]]:
    """Returns the table that a key is on, and the parts of the key that name the row and the column."""
    parts = [part.strip() for part in key.split(".")]
    with_setting = [table for table in tables if table.holds_settings and table.entry_called(parts[0])]
    if len(with_setting) > 1:
        reason = f"is on several sheets. Name one, as in {snake_case(with_setting[0].name)}.{key}."
        raise Refusal(reason, subkind("on-several-sheets", key))
    if with_setting:
        return with_setting[0], parts
    for table in tables:
        if loosely(table.name) == loosely(parts[0]):
            return table, parts[1:]
    examples = 'Inputs look like "Harvest rate, week 73", or as keys, trials or harvest_rates.73.'
    raise Refusal(f"is not an input.{_hint(key, tables)} {examples}", "not-an-input")


def _column_key(table: Table, name: str) -> str:
    for field in table.settable:
        if fold(name) in field.spellings:
            return field.key
    if table.others:
        return user_column(name)
    known = [field.key for field in table.settable]
    remedy = suggestion(name, known) or f" Use {', '.join(known)}"
    raise Refusal(f'has no column "{name}".{remedy}', subkind("unknown-column", remedy))


def _hint(key: str, tables: tuple[Table, ...]) -> str:
    """Suggests the input that was meant: in words, unless it was typed like a key."""
    start = key.partition(".")[0].strip()
    settings = [entry.name for table in tables if table.holds_settings for entry in table.entries]
    as_key = suggestion(start, settings + [snake_case(table.name) for table in tables])

    likely = list(phrases.likely_phrases(key, tables))
    typed_words = _words_of(key)
    with_every_word = [phrase for phrase in likely if typed_words <= _words_of(phrase)]  # "Alaska rate" is no price
    in_words = suggestion(key, with_every_word) or suggestion(key, likely)

    has_parts = start != key.strip()
    is_one_small_word = start.islower() and " " not in start
    if "," not in start and (has_parts or "_" in start or is_one_small_word):
        return as_key or in_words
    return in_words or as_key


def _words_of(text: str) -> set[str]:
    return set(text.casefold().replace(",", " ").split())


def _as_its_row_is_spelt(target: Target, located: Mapping[Table, Located]) -> Target:
    """A row of Scenarios may be named by its input's key, though the sheet has that input in words."""
    if target.table.keys[0].key != "input":
        return target

    def place(name: str) -> Place | None:
        try:
            return place_of(resolve(name, tuple(located)))
        except Refusal:
            return None

    names = [str(cells["input"].value) for cells in located[target.table].rows]
    wanted = place(target.row[0])
    if wanted is None or fold(target.row[0]) in map(fold, names):
        return target
    return next((replace(target, row=(name,)) for name in names if place(name) == wanted), target)


class _Editor:
    """Puts new cells in a copy of one table. A row that it leaves alone stays the same object, which saves a check."""

    def __init__(self, located: Located) -> None:
        self._located = located
        self._rows = list(located.rows)
        self._keys = [self._key_of(cells) for cells in self._rows]

    def set(self, target: Target, cell: Cell) -> None:
        """Puts the cell in the target's column, in its row or in every row. It adds a row that is not there."""
        column = self._column_as_spelt(target.column)
        wanted = row_key(target)
        is_every_row = target.row == (EVERY_ROW,)
        indexes = [index for index, key in enumerate(self._keys) if is_every_row or key == wanted]
        if not indexes:
            indexes = [len(self._rows)]
            self._rows.append(self._new_row(target, cell))
            self._keys.append(self._key_of(self._rows[-1]))
        for index in indexes:
            self._rows[index] = {**self._rows[index], column: cell}

    def edited(self) -> Located:
        """Returns the table as it now stands."""
        return replace(self._located, rows=tuple(self._rows))

    def _column_as_spelt(self, column: str) -> str:
        if column in self._located.columns:
            return column
        for known in self._located.columns:
            if fold(known) == fold(column):
                return known
        if is_user_column(column):
            reason = f'has no column "{column_name(column)}" on {self._located.table.name}.'
            raise Refusal(reason, subkind("unknown-column", column))
        return column

    def _key_of(self, cells: Mapping[str, Cell]) -> Key | None:
        table = self._located.table
        return _row_key(table, [cells[field.key].value for field in table.keys])

    def _new_row(self, target: Target, cell: Cell) -> dict[str, Cell]:
        """A setting, week or year that the sheet lacks can be added; a new name is taken for a slip."""
        table = self._located.table
        names = {field.key: replace(cell, value=name) for field, name in zip(table.keys, target.row, strict=True)}
        if entry := table.entries_by_name.get(fold(target.row[0])):
            return names | {key: replace(cell, value=value) for key, value in entry.shipped.items()}
        if target.column in names:
            raise Refusal(f"names no row of {table.name} to move. Name it as it is on that sheet.", "no-row-to-move")
        if isinstance(table.keys[-1].kind, Text) and not table.may_be_empty:
            known = [str(cells[table.keys[-1].key].value) for cells in self._located.rows]
            if not table.entries and len(table.keys) == 1:
                known.append(phrases.every_row(table))
            hint = suggestion(target.row[-1], known)
            raise Refusal(f"names no row of {table.name}.{hint}", subkind("unknown-row", table.name + hint))
        return names
