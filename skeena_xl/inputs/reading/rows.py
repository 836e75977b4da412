"""Which rows are data, and whose: names given once, --where, totals and notes."""

import re
from collections.abc import Sequence
from dataclasses import replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings, subkind
from skeena_xl.inputs.kinds import Text, shown
from skeena_xl.inputs.numbers import is_gap
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import TypedColumn, comparable, is_among, is_blank, listed_headers, text_of
from skeena_xl.inputs.reading.options import Condition, ImportOptions, option_kind
from skeena_xl.problems import suggestion
from skeena_xl.workbook.cells import Value
from skeena_xl.workbook.names import fold, tidy
from skeena_xl.workbook.raised import starts_with_mark

ROW_LEFT_OUT = "row-left-out"  # the kind of the warning for a row that is taken as a note

_NOTE = re.compile(r"^(notes?\b|sources?\b|[#*])|(\S+ ){4}|:", re.IGNORECASE)
_TOTAL = re.compile(r"((grand|sub) ?-?)?totals?\b.*|sum|mean|average|avg\.?|[\d -]+(total|mean|average|avg\.?)", re.I)
_ZERO_DECIMALS = re.compile(r"(?<=\d)\.0$")
_LABELLED_NOTE = re.compile(r"^((notes?|sources?)\b ?(\d|:|-|$)|\*|# )|[.!?]$", re.IGNORECASE)
_WITHIN_NAMES = re.compile("and|of|the|at|to|above|below|near|(?:ex|in)cluding|plus|et|des?|du|l[ae]|aux?")
_MOST_SHOWN = 8


def without_repeated_headers(columns: Sequence[TypedColumn], findings: Findings) -> list[TypedColumn]:
    """Leaves out each row that repeats the headers, as where files have been joined end to end."""
    headed = [column for column in columns if column.typed]
    if len(headed) == 1:
        return list(columns)
    first = headed[0]
    suspects = [index for index, value in enumerate(first.values) if value == first.header.value]
    repeats = [index for index in suspects if all(column.values[index] == column.header.value for column in headed)]
    for index in repeats:
        findings.note(first.cell(index), "this row repeats the headers, so it is left out.", "headers-repeated")
    return _without(columns, set(repeats))


def with_names_carried(columns: Sequence[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn]:
    """Gives each blank name the one above it. A name alone in its row heads the rows beneath, and its row goes."""
    carried = []
    headings: set[int] = set()
    for column in columns:
        if _holds_carried_names(column, table):
            others = [other for other in columns if other is not column]
            names, its_headings = _carried_down(column, others, findings)
            carried.append(replace(column, values=names))
            headings |= its_headings
        else:
            carried.append(column)
    return _without(carried, headings)


def where(columns: Sequence[TypedColumn], options: ImportOptions, findings: Findings) -> list[TypedColumn]:
    """Keeps the rows that --where asks for.

    Several values for one column mean any of them; conditions on different columns must all hold.
    """
    by_header: dict[str, list[Condition]] = {}
    for condition in options.where:
        by_header.setdefault(fold(condition.header), []).append(condition)
    kept = list(columns)
    for header, conditions in by_header.items():
        column = next((column for column in kept if header in (fold(column.typed), fold(column.name))), None)
        if column is None:
            _refuse_unknown_column(conditions[0].header, columns, findings)
        else:
            kept = _without(kept, _rows_failing(column, conditions, findings))
    return kept


def is_total(value: Value) -> bool:
    """Whether a cell says that its row is a total or a mean."""
    return isinstance(value, str) and bool(_TOTAL.fullmatch(tidy(value)))


def is_data(cells: dict[str, Cell], table: Table, findings: Findings) -> bool:
    """Whether a row is data, and not a blank, a heading, a total or a note. It warns of the last two."""
    filled = [cell for cell in cells.values() if not is_blank(cell.value)]
    if not filled or (table.holds_observations and all(is_gap(cell.value) for cell in filled)):
        return False
    for key in table.keys:
        name = cells.get(key.key)
        if name and table.may_have_totals and is_total(name.value):
            label = shown(name.value)
            findings.warn(name, f"the {label} row is left out.", subkind("total-left-out", label))
            return False
    first = filled[0]
    if len(filled) > 1 or not isinstance(first.value, str):
        return True
    if table.is_heading(first.value):
        return False
    could_be_name = isinstance(table.keys[0].kind, Text) and table.keys[0].key in cells
    could_be_key = could_be_name or re.search(r"\d", first.value)
    if not could_be_key or (looks_like_note(first.value) and not _is_whole_row(first.value, table)):
        findings.warn(first, f"{shown(first.value)} is taken as a note, and its row is left out.", ROW_LEFT_OUT)
        return False
    return True


def looks_like_note(text: str) -> bool:
    """Whether text that is alone in its row reads as a note or a footnote."""
    return bool(_NOTE.search(tidy(text))) or starts_with_mark(text)


def _is_whole_row(text: str, table: Table) -> bool:
    """Whether the table needs nothing but a name, and the text is capitalised as one, however long it is."""
    if len(table.keys) > 1 or table.entries or any(field.required for field in table.columns):
        return False
    if _LABELLED_NOTE.search(tidy(text)) or starts_with_mark(text) or text.isupper():
        return False
    return all(_WITHIN_NAMES.fullmatch(word) or not word[0].islower() for word in text.split())


def _holds_carried_names(column: TypedColumn, table: Table) -> bool:
    if table.shapes and is_among(column.name, vocabulary.STOCK):
        return True
    return any(key.carried and key.answers_to(column.name) for key in table.keys)


def _carried_down(column: TypedColumn, others: list[TypedColumn], findings: Findings) -> tuple[list[Value], set[int]]:
    """Returns a column's names with its blanks filled in, and the rows that hold only a name for those beneath."""
    na_is_blank = _na_is_blank(column, findings)
    names = list(column.values)
    headings = set()
    last_named = None
    last_noted = None
    for index, name in enumerate(column.values):
        is_unnamed = is_blank(name) or (na_is_blank and name == "NA" and last_named is not None)
        if not is_unnamed:
            last_named = index
        elif last_named is not None and sum(not is_blank(other.values[index]) for other in others) > 1:
            names[index] = names[last_named]
            if last_noted != last_named:
                last_noted = last_named
                message = f"{shown(names[last_named])} also names the unnamed rows beneath it."
                findings.note(column.cell(last_named), message, "name-carried")
                if all(is_blank(other.values[last_named]) for other in others):
                    headings.add(last_named)
    return names, headings


def _na_is_blank(column: TypedColumn, findings: Findings) -> bool:
    """Whether NA is what R writes for the blanks beneath a name. Where every row has its name, NA is one too."""
    values = column.values
    if "NA" not in values:
        return False
    named = [index for index, value in enumerate(values) if value != "NA" and not is_blank(value)]
    repeats_a_name = any(index > 0 and values[index] == values[index - 1] for index in named)
    if 2 * len(named) <= len(values) and not repeats_a_name:
        return True
    message = '"NA" is taken as a name. If it is missing, type the name.'
    findings.warn(column.cell(values.index("NA")), message, "na-as-name")
    return False


def _refuse_unknown_column(header: str, columns: Sequence[TypedColumn], findings: Findings) -> None:
    known = [column.typed for column in columns if column.typed]
    hint = suggestion(header, known) or f" It has: {listed_headers(columns)}."
    kind = option_kind(subkind("where-unknown-column", hint))
    findings.refuse(columns[0].header, f'--where names "{header}", which is not a column.{hint}', kind)


def _rows_failing(column: TypedColumn, conditions: list[Condition], findings: Findings) -> set[int]:
    """Returns the rows that one column's conditions leave out, and refuses a value that no row has."""
    texts = [_spelling(value) for value in column.values]
    wanted: set[str] = set()
    unwanted: set[str] = set()
    for condition in conditions:
        meant = _spellings_meant(condition.value, column, set(texts))
        (wanted if condition.keeps else unwanted).update(meant)
        if not meant:
            message = f'no row has {column.typed} = "{condition.value}". {_what_it_holds(column)}'
            findings.refuse(column.header, message, subkind("where-unknown-value", column.typed))
    return {index for index, text in enumerate(texts) if text in unwanted or (wanted and text not in wanted)}


def _spelling(value: Value) -> str:
    """Returns a value as --where compares it: 0123 is not 123, nor 1.10 1.1, but 2001.0 is 2001."""
    return _ZERO_DECIMALS.sub("", fold(text_of(value)))


def _spellings_meant(typed: str, column: TypedColumn, spellings: set[str]) -> set[str]:
    """Returns the column's value that is spelt as typed; or else, unless it holds names, those of the same number."""
    if _spelling(typed) in spellings:
        return {_spelling(typed)}
    if is_among(column.name, (*vocabulary.STOCK, *vocabulary.STOCK_ID, "Stream", "Area")):
        return set()
    return {_spelling(value) for value in column.values if comparable(value) == comparable(typed)}


def _what_it_holds(column: TypedColumn) -> str:
    values = list(dict.fromkeys(map(text_of, column.filled())))
    ending = ", ..." if len(values) > _MOST_SHOWN else "."
    return f"It holds: {', '.join(values[:_MOST_SHOWN])}{ending}"


def _without(columns: Sequence[TypedColumn], indexes: set[int]) -> list[TypedColumn]:
    if not indexes:
        return list(columns)
    kept = [index for index in range(len(columns[0].values)) if index not in indexes]
    return [column.picked(kept) for column in columns]
