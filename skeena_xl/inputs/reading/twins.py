"""Where two rows are for one thing, finds the column that tells them apart, and says what to do about it."""

import re
from collections import Counter
from collections.abc import Sequence

from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.numbers import is_number
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import TypedColumn, comparable, is_among, is_filled, is_remark, text_of
from skeena_xl.inputs.reading.headers import claim
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions, option_kind
from skeena_xl.problems import Problem
from skeena_xl.workbook.names import loosely

_KIND = "rows-told-apart"
_MOST_VERSIONS = 12  # a column of numbers with more values than this holds counts
_MOST_NAMED = 4
_VERSION = re.compile(r"species|espece|version|label|method|source|scenario|model|type|status|quality|dataset|variant")
_PART = re.compile(r"sex|origin|gear|fishery|sector|month|week|date|reach|section|stage|mark|component")
_NAME = re.compile(r"name|nom|stock|pop|river|stream|creek|lake|system|site|water|cu|unit")

_Rows = list[tuple[str | float, ...]]


def advice(typed: Sequence[TypedColumn], table: Table, options: ImportOptions) -> Problem | None:
    """Returns what to do about rows that repeat; None if none does. `typed` are the columns before any reshaping."""
    columns = [column for column in typed if column.typed and column.has_data()]
    keys = [column for column in columns if _is_key(column, columns, table)]
    rows: _Rows = list(zip(*(map(comparable, key.values) for key in keys), strict=True))
    counts = Counter(rows)
    twins = [index for index, row in enumerate(rows) if counts[row] > 1 and any(part != "" for part in row)]
    if not twins:
        return None
    others = [column for column in columns if column not in keys and _could_label(column, table)]
    telling = _telling_apart(others, rows, twins)
    if not telling:
        return _none_tells(keys, table, options)
    column = telling[0]
    values = list(dict.fromkeys(text_of(column.values[index]) for index in twins))
    listed = ", ".join(value or "blank" for value in values[:_MOST_NAMED]) + (", ..." * (len(values) > _MOST_NAMED))
    opening = f'the rows that repeat are told apart by "{column.typed}" ({listed}).'
    remedy, ways = _remedy(column, values, keys, table, options)
    kind = option_kind(_KIND) if options.importing else _KIND
    return Problem(f"{opening} {remedy}", column.header.sheet, column.header.address, kind, ways)


def _is_key(column: TypedColumn, columns: Sequence[TypedColumn], table: Table) -> bool:
    if column.is_ignored:
        return False
    if table.shapes and is_among(column.name, (*vocabulary.AGE, *vocabulary.YEAR, *vocabulary.BROOD_YEAR)):
        return True
    for key in table.keys:
        if (rank := key.claim_on(column.name)) is not None:
            return all((key.claim_on(other.name) or 0) >= rank for other in columns if key.answers_to(other.name))
    texts = {text_of(value) for value in column.values[:_MOST_VERSIONS] if not is_number(value)}
    return bool(table.shapes) and any(field.answers_to(text) for field in table.columns for text in texts if text[1:])


def _could_label(column: TypedColumn, table: Table) -> bool:
    found = claim(table, column.name)
    if (found and found.field.observed) or vocabulary.year_in(column.name) or is_among(column.name, vocabulary.AMOUNTS):
        return False
    values = set(column.filled())
    if not all(map(is_number, values)) or is_among(column.name, vocabulary.STOCK_ID):
        return True
    return len(values) <= _MOST_VERSIONS and (2 * len(values) <= len(column.values) or _are_ages(column))


def _are_ages(column: TypedColumn) -> bool:
    return all(re.fullmatch(r"\d[._]\d", text_of(value)) for value in column.values if is_filled(value))


def _telling_apart(columns: Sequence[TypedColumn], rows: _Rows, twins: list[int]) -> list[TypedColumn]:
    """Returns the columns that part the most twins, with names before numbers and remarks."""
    before = len({rows[index] for index in twins})
    after = {column: len({(rows[index], comparable(column.values[index])) for index in twins}) for column in columns}
    most = max(after.values(), default=0)
    best = [column for column, count in after.items() if count == most and count > before]
    return sorted(best, key=lambda column: (is_remark(column.name), all(map(is_number, column.filled()))))


def _remedy(
    column: TypedColumn, values: list[str], keys: Sequence[TypedColumn], table: Table, options: ImportOptions
) -> tuple[str, tuple[str, ...]]:
    """Returns what to do in words, and the options that do it."""
    header = loosely(column.typed)
    ages = next((key for key in keys if is_among(key.name, vocabulary.AGE)), None)
    if ages and _are_ages(column):
        if not options.importing:
            return f'To keep every age class, head it Age, and put "Note" before "{ages.typed}".', ()
        mappings = (f"{column.typed}=Age", f"{ages.typed}={IGNORE}")
        words = f'To keep every age class, add --map "{mappings[0]}" --map "{mappings[1]}".'
        return words, tuple(f"--map {mapping}" for mapping in mappings)

    name = _name_to_give(column, keys, table)
    each = " or ".join(f'--where "{column.typed}={value}"' for value in values[:_MOST_NAMED] if value)
    if _PART.search(header) and not _NAME.search(header):
        alone = f" To take one part alone, and lose the other fish, add {each}." if options.importing else ""
        return f"If they are parts of one count, add them up into one row.{alone}", ()
    if name and not _VERSION.search(header):
        if not options.importing:
            return f"If it names the {name.label.lower()}, head it {name.label}.", ()
        mapping = f"{column.typed}={name.label}"
        words = f'If it names the {name.label.lower()}, add --map "{mapping}". To take only one, add {each}.'
        return words, (f"--map {mapping}",)
    parts = "If they are parts of one count, add them up into one row."
    if not options.importing:
        return f"Give each a name or a workbook of its own. {parts}", ()
    first = next(value for value in values if value)
    return f"Import one at a time, with {each}. {parts}", (f"--where {column.typed}={first}",)


def _name_to_give(column: TypedColumn, keys: Sequence[TypedColumn], table: Table) -> Field | None:
    """Returns the key of names that the column could be: one that it answers to, or one that has no column."""
    names = [field for field in reversed(table.keys) if field.carried]
    lacking = [field for field in names if not any(field.answers_to(key.name) for key in keys)]
    return next(iter([field for field in names if field.answers_to(column.name)] or lacking), None)


def _none_tells(keys: Sequence[TypedColumn], table: Table, options: ImportOptions) -> Problem:
    message = "no column tells apart the rows that repeat. If they are of different stocks, name each."
    header = keys[0].header
    if options.importing and len(table.keys) > 1 and table.keys[0].answers_to(keys[0].name):
        message += f' To leave a name out, use --where "{keys[0].typed}!=NAME".'
        return Problem(message, header.sheet, header.address, option_kind(_KIND))
    return Problem(message, header.sheet, header.address, _KIND)
