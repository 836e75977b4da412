"""Carries what the user has added to an input sheet through an import, each value with its row, or says why not."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from skeena_xl.importing.contents import NOTES, Contents
from skeena_xl.importing.examples import example_rows, is_example
from skeena_xl.importing.laying_out import InputSheet, UsersContent, unread_field
from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.kinds import Anything, Kind, Refusal, Text, YesNo
from skeena_xl.inputs.locating import Reading, read_table
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import comparable, is_blank, is_remark, text_of
from skeena_xl.inputs.records import Key, key_of
from skeena_xl.inputs.user_columns import column_name, is_user_column
from skeena_xl.problems import InputError
from skeena_xl.results.grouping import grouped
from skeena_xl.workbook.cells import LAST_COLUMN, Area, CellError, Date, Value, column_letters, split_address
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import fold

_MOST_ALIKE = 3
_MOVE_IT = "Move it to a sheet of your own"


@dataclass
class Carried:
    """The rows to write, what else of the user's stays on the sheet, and the report's lines on it."""

    rows: list[dict[str, Any]]  # the data's, with the user's values added
    kept: UsersContent = dataclasses.field(default_factory=UsersContent)
    told: list[str] = dataclasses.field(default_factory=list)


@dataclass(frozen=True)
class _OldRow:
    """A row of data on the sheet, before the import."""

    key: Key
    cells: Mapping[str, Cell]
    example: Mapping[str, Any]  # the example's row of that key, by folded header or key
    is_example: bool


def carried_over(book: Workbook, sheet: InputSheet, contents: Contents, findings: Findings) -> Carried:
    """Returns the new rows with the user's own values in them. Raises `InputError` if any would be lost."""
    if not sheet.headers:
        return Carried(contents.rows)
    found = Findings()
    reading = read_table(sheet.grid, sheet.name, sheet.table, Findings())
    formulas = sorted(place for place in book.read_results(sheet.name).formulas if sheet.body.holds(*place))
    if reading is None or reading.shape:
        carried = Carried(contents.rows)
        _refuse_own_columns(sheet, reading, found)
    else:
        with_formulas = {column for _, column in formulas}
        carried = _Carrier(sheet, reading, contents, with_formulas, found).carry(book)
    for row, column in formulas:
        if column not in carried.kept.untouched:
            message = f"this formula cannot follow its row through the import. {_MOVE_IT}, or paste its value."
            found.refuse(sheet.cell(row, column), message, "formula-would-be-lost")
    if found.problems:
        raise InputError(grouped(found.problems, _MOST_ALIKE))
    findings.warnings += grouped(found.warnings, _MOST_ALIKE)
    return carried


def _refuse_own_columns(sheet: InputSheet, reading: Reading | None, findings: Findings) -> None:
    """A table in another layout, or one that cannot be read, has no rows that the new ones could be matched to."""
    own = [column for column in sheet.headers if sheet.key_at(column) in (None, NOTES.key, "use")]
    if reading:  # the years or ages of another layout have no key either, but are data
        matched = reading.matched
        not_data = [*matched.unread, *matched.remarks]
        not_data += [column for column in reading.as_typed if is_remark(column.name)]
        if "use" in matched.columns:
            not_data.append(matched.columns["use"])
        places = {column.place for column in not_data}
        own = [column for column in own if column in places]
    for column in own:
        if sheet.filled_rows(column):
            what = "this column is yours, and cannot be matched to the new rows."
            _refuse_loss(sheet.cell(sheet.top, column), what, findings)


def _refuse_loss(cell: Cell, what: str, findings: Findings) -> None:
    findings.refuse(cell, f"{what} {_MOVE_IT}, or clear it.", "value-would-be-lost")


class _Carrier:
    """Matches the sheet's old rows to the new ones by key, and carries the user's values across, column by column."""

    def __init__(
        self, sheet: InputSheet, reading: Reading, contents: Contents, with_formulas: set[int], findings: Findings
    ) -> None:
        self.sheet = sheet
        self.table = sheet.table
        self.findings = findings
        self.with_formulas = with_formulas  # columns
        self.keys_read = {column: key for key, column in reading.located.columns.items()}
        self.old_rows = _old_rows(reading)
        self.new_fields = contents.fields
        self.new_rows = [dict(row) for row in contents.rows]
        self.new_indexes = {self._key_of(row): index for index, row in enumerate(self.new_rows)}
        self.kept = UsersContent()
        self.followed: list[str] = []  # the headers of columns whose values have followed their rows
        self.emptied: list[str] = []

    def carry(self, book: Workbook) -> Carried:
        """Carries every column and footnote, and reports what cannot be carried."""
        in_the_data = {fold(field.key): field for field in self.new_fields}
        for column, header in self.sheet.headers.items():
            key = self.keys_read.get(column)
            if self.table.only_shows(header):
                self._keep_shown_column(column, header)
            elif key is None:
                self._carry_own_column(column, header)
            elif fold(key) not in in_the_data:
                self._carry_input_column(column, header, key)
            elif isinstance(in_the_data[fold(key)].kind, YesNo):
                self._carry_noes(column, header, key)
        self._carry_footnotes()
        self._warn_of_neighbours(book)
        return Carried(self.new_rows, self.kept, self._told())

    def _told(self) -> list[str]:
        told = []
        if self.followed:
            told.append(f"Kept from the sheet, each with its row: {', '.join(self.followed)}.")
        if self.kept.footnotes:
            told.append("Your notes among or below the rows are now beneath the table.")
        if self.emptied:
            told.append(f"Emptied, since the data take their place: {', '.join(self.emptied)}.")
        return told

    def _key_of(self, new_row: Mapping[str, Any]) -> Key:
        return tuple(map(_key_part, key_of(new_row[field.key] for field in self.table.keys)))

    def _new_row(self, row: int) -> dict[str, Any] | None:
        """Returns the new row with the same key as this row of the sheet, if there is one."""
        index = self.new_indexes.get(self.old_rows[row].key)
        return None if index is None else self.new_rows[index]

    def _stays_put(self, row: int) -> bool:
        return self.new_indexes.get(self.old_rows[row].key) == row - self.sheet.top - 1

    def _users_values(self, column: int, name: str) -> dict[int, Value]:
        """Returns a column's values by row, but for the example's. An older example may word its notes differently."""
        values = {}
        for row, old in self.old_rows.items():
            value = self.sheet.grid.get(row, column)
            if is_blank(value):
                continue
            shipped = old.example.get(fold(name))
            is_examples_note = old.is_example and is_remark(name)
            if shipped is None or (comparable(value) != comparable(shipped) and not is_examples_note):
                values[row] = value
        return values

    def _follow(self, values: Mapping[int, Value], column: int, field: Field) -> None:
        """Puts each value in its new row, if it has one, under `field`."""
        any_followed = False
        for row, value in values.items():
            if new := self._new_row(row):
                new[field.key] = _joined(new.get(field.key), value)
                any_followed = True
        if any_followed:
            self.followed.append(field.header or f"column {column_letters(column)}")
            self.kept.places[column] = field

    def _keep_shown_column(self, column: int, header: str) -> None:
        """Settings get their labels. A base value's formula serves whichever input comes to stand beside it."""
        field = unread_field(column, header, Text())
        self.kept.places[column] = field
        if column in self.with_formulas:
            self.kept.untouched.add(column)
        if self.table.holds_settings:
            for new in self.new_rows:
                if entry := self.table.entry_called(new["setting"]):
                    new[field.key] = entry.in_words

    def _carry_own_column(self, column: int, header: str) -> None:
        """Carries a column that is no input. The user's notes are joined to any that the data have."""
        values = self._users_values(column, header)
        for row in values:
            if self._new_row(row) is None:
                self._refuse_gone(row, column)
        is_first_notes = self.sheet.key_at(column) == NOTES.key and NOTES not in self.kept.places.values()
        if is_first_notes and NOTES in self.new_fields:
            self._follow(values, column, NOTES)
            return
        field = unread_field(column, header, Anything())
        self._follow(values, column, field)
        if not values and column not in self.with_formulas:
            return
        if all(row in values and self._stays_put(row) for row in self.sheet.filled_rows(column)):
            self.kept.places[column] = field
            self.kept.untouched.add(column)  # so that its formulas and formats stay too

    def _refuse_gone(self, row: int, column: int) -> None:
        what = "this cell is yours, and its row is not in the new data."
        _refuse_loss(self.sheet.cell(row, column), what, self.findings)

    def _carry_input_column(self, column: int, header: str, key: str) -> None:
        """Carries an input that the data lack, unless they have another in its place."""
        values = self._users_values(column, column_name(key))
        if not values or any(field.key == key for field in self.table.keys):
            return
        declared = next((field for field in self.table.columns if field.key == key), None)
        if _is_superseded(self.table, key, self.new_fields):
            self.emptied.append(header)
        elif declared is None:
            self._carry_series(values, column, header, key)
        elif declared.observed:
            self._follow(values, column, declared)
        else:  # such as a spread and its distribution, which hold only together
            self._follow(self._values_in_edited_rows(column), column, declared)

    def _values_in_edited_rows(self, column: int) -> dict[int, Value]:
        values = {row: self.sheet.grid.get(row, column) for row, old in self.old_rows.items() if not old.is_example}
        return {row: value for row, value in values.items() if value is not None}

    def _carry_series(self, values: Mapping[int, Value], column: int, header: str, key: str) -> None:
        """Carries a series of the user's own, which keeps even the years that the data lack."""
        for row in values:
            old = self.old_rows[row]
            if old.key not in self.new_indexes:
                names = {field.key: field.kind.read(old.cells[field.key].value) for field in self.table.keys}
                self.new_indexes[old.key] = len(self.new_rows)
                self.new_rows.append(names)
        self._follow(values, column, Field(key, header, Anything(), blank=None))
        message = f'"{header}" is not in the data, so it is kept. If they have it by another name, delete this one.'
        self.findings.warn(self.sheet.cell(self.sheet.top, column), message, "series-kept")

    def _carry_noes(self, column: int, header: str, key: str) -> None:
        """Keeps each no of the user's where the data are blank, and warns where they say yes."""
        for row, value in self._users_values(column, key).items():
            new = self._new_row(row)
            if new is None or _read_or_none(YesNo(), value) is not False or new[key] == "no":
                continue
            if new[key] is None:
                new[key] = "no"
                if header not in self.followed:
                    self.followed.append(header)
            else:
                name = ", ".join(str(new[field.key]) for field in self.table.keys)
                message = f"{name} had {header} = no here, but the data say yes, so it is now used."
                self.findings.warn(self.sheet.cell(row, column), message, "no-overruled")

    def _carry_footnotes(self) -> None:
        """Of the rows that are no data, totals and headings go with the old data, and notes go beneath the new."""
        header_cells = {column: self.sheet.grid.get(self.sheet.top, column) for column in self.sheet.headers}
        last_row = self.sheet.top + len(self.new_rows) + 1
        for row, values in self._rows_without_data().items():
            under_inputs = [value for column, value in values.items() if column in self.keys_read]
            own_columns = values.keys() - self.keys_read.keys()
            if len(under_inputs) <= 1 and all(isinstance(value, str) for value in under_inputs):
                last_row = max(last_row + 1, row)
                self.kept.footnotes[last_row] = {column: _writable(value) for column, value in values.items()}
            elif own_columns and values != header_cells:
                self._refuse_gone(row, min(own_columns))
            else:
                message = "this row was not read as data, and has gone with the old rows."
                self.findings.warn(self.sheet.cell(row, min(values)), message, "row-gone")

    def _rows_without_data(self) -> dict[int, dict[int, Value]]:
        """Returns the values in each row of the table that is neither data, nor blank, nor a heading."""
        headings = {part for old in self.old_rows.values() for part in old.key}
        headings |= {fold(entry.heading) for entry in self.table.entries}
        columns = {column for column, header in self.sheet.headers.items() if not self.table.only_shows(header)}
        rows = {}
        for row, cells in self.sheet.grid.rows.items():
            if row <= self.sheet.top or row in self.old_rows:
                continue
            values = {column: value for column, value in cells.items() if column in columns}
            is_heading = len(values) == 1 and _key_part(next(iter(values.values()))) in headings
            if values and not is_heading:
                rows[row] = values
        return rows

    def _warn_of_neighbours(self, book: Workbook) -> None:
        """Warns of comments, and of cells outside the table, in rows that move: they are not moved too."""
        moved = {row for row in self.old_rows if not self._stays_put(row)}
        if not moved:
            return
        sheet = self.sheet
        beside = [(row, column) for row in moved for column in sheet.grid.rows[row] if column not in sheet.headers]
        comments = book.comments(sheet.name, Area(min(moved), 1, max(moved), LAST_COLUMN))
        for row, column in sorted({*beside, *comments}):
            if row in moved:
                message = "your note stays here, but the row that it was in has moved or gone."
                self.findings.warn(sheet.cell(row, column), message, "note-left-behind")


def _old_rows(reading: Reading) -> dict[int, _OldRow]:
    """Returns the sheet's rows of data, by their number. One whose key cannot be read is no data."""
    table = reading.located.table
    examples = _examples_by_key(table)
    rows = {}
    for cells in reading.located.rows:
        key = _typed_key(table, [cells[field.key].value for field in table.keys])
        if None in key:
            continue
        example = examples.get(key, {})
        without_own_series = {
            column: cell
            for column, cell in cells.items()
            if not is_user_column(column) or fold(column_name(column)) in example
        }
        row, _ = split_address(cells[table.keys[-1].key].address)
        rows[row] = _OldRow(key, cells, example, bool(example) and is_example(table, without_own_series))
    return rows


def _examples_by_key(table: Table) -> dict[Key, dict[str, Any]]:
    examples = {}
    for row in example_rows(table):
        key = _typed_key(table, [row.get(field.key) for field in table.keys])
        examples[key] = {fold(name): value for name, value in row.items() if value not in ("", None)}
    return examples


def _typed_key(table: Table, typed: list[Value]) -> Key:
    """Returns the key of a row with these cells in its key columns, with None for any that cannot be read."""
    return tuple(_key_part(_read_or_none(field.kind, value)) for field, value in zip(table.keys, typed, strict=True))


def _key_part(value: Any) -> Any:
    """Returns a number or None as it is, and anything else, such as a date, as folded text."""
    return value if value is None or isinstance(value, int | float) else fold(str(value))


def _read_or_none(kind: Kind, value: Value) -> Any:
    try:
        return None if is_blank(value) else kind.read(value)
    except Refusal:
        return None


def _is_superseded(table: Table, key: str, new_fields: Iterable[Field]) -> bool:
    """Whether the new columns take an old one's place.

    Ages, weeks and totals hold only as a set: an old one among new ones would be added to them, or overrule them.
    """
    if is_user_column(key):
        name = column_name(key)
        is_age_or_total = bool(vocabulary.age_in(name)) or fold(name) in ("total", "jacks")
        return is_age_or_total and any(vocabulary.age_in(field.label) for field in new_fields)
    if key in table.alternatives:
        return any(field.key in table.alternatives for field in new_fields)
    return key.startswith(("age_", "jacks", "week_")) or any(key.startswith(keys) for keys in table.needs_one_of)


def _joined(new: Any, old: Value) -> Any:
    """Returns the data's own note and then the user's. After an earlier import, the user's holds both already."""
    if new is None or str(new) in text_of(old):
        return _writable(old)
    return new if text_of(old) in str(new) else f"{new} {text_of(old)}"


def _writable(value: Value) -> Any:
    return str(value) if isinstance(value, Date | CellError) else value
