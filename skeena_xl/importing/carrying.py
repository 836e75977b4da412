"""What the user has added to an input sheet follows its row through an import. What cannot is named."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from skeena_xl.importing.contents import NOTES, Contents
from skeena_xl.importing.examples import example_rows, is_example
from skeena_xl.importing.laying_out import InputSheet, UsersContent
from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.kinds import Anything, Refusal, Text, YesNo
from skeena_xl.inputs.locating import Reading, read_table
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import is_blank, is_remark, text_of
from skeena_xl.inputs.reading.rows import comparable
from skeena_xl.inputs.records import Key, key_of
from skeena_xl.problems import InputError
from skeena_xl.results.grouping import grouped
from skeena_xl.workbook.cells import LAST_COLUMN, Area, CellError, Date, Value, address, column_letters, split_address
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import fold

_MOST_ALIKE = 3
_FORMULA = "this formula cannot follow its row through the import. Move it to a sheet of your own, or paste its value."
_GONE = "this cell is yours, and its row is not in the new data. Move it to a sheet of your own, or clear it."
_UNTIED = "this column is yours, and cannot be matched to the new rows. Move it to a sheet of your own, or clear it."


@dataclass(frozen=True)
class OldRow:
    key: Key
    cells: Mapping[str, Cell]
    example: Mapping[str, Any]  # the example's row of that key, by folded header or key
    is_example: bool


@dataclass
class Carried:
    rows: list[dict[str, Any]]  # the data's, with the user's values added
    kept: UsersContent = field(default_factory=UsersContent)
    told: list[str] = field(default_factory=list)


def carried_over(book: Workbook, sheet: InputSheet, contents: Contents, findings: Findings) -> Carried:
    """Raises `InputError` if something of the user's would be lost."""
    if not sheet.headers:
        return Carried(contents.rows)
    found, reading = Findings(), read_table(sheet.grid, sheet.name, sheet.table, Findings())
    formulas = {cell for cell in book.read_results(sheet.name).formulas if sheet.body.holds(*cell)}
    if reading is None or reading.shape:
        carried = Carried(contents.rows)
        _refuse_untied(sheet, reading, found)
    else:
        carrier = _Carrier(sheet, reading, contents, found)
        carried = carrier.carry(book, formulas)
    for row, column in sorted(cell for cell in formulas if cell[1] not in carried.kept.untouched):
        found.refuse(Cell(None, sheet.name, address(row, column)), _FORMULA)
    if found.problems:
        raise InputError(grouped(found.problems, _MOST_ALIKE))
    findings.warnings += grouped(found.warnings, _MOST_ALIKE)
    return carried


def _refuse_untied(sheet: InputSheet, reading: Reading | None, findings: Findings) -> None:
    """A table in another layout, or one that cannot be read, has no rows that the new ones could be matched to."""
    own = [column for column in sheet.headers if sheet.key_at(column) in (None, NOTES.key, "use")]
    if reading:
        matched = reading.matched
        columns = [*matched.unread, *matched.remarks, *filter(None, [matched.columns.get("use")])]
        columns += [each for each in reading.as_typed if is_remark(each.name)]
        own = [column for column in own if any(split_address(each.header.address)[1] == column for each in columns)]
    for column in own:
        if any(row > sheet.top and column in values for row, values in sheet.grid.rows.items()):
            findings.refuse(Cell(None, sheet.name, address(sheet.top, column)), _UNTIED)


class _Carrier:
    def __init__(self, sheet: InputSheet, reading: Reading, contents: Contents, findings: Findings) -> None:
        self.sheet, self.table, self.findings = sheet, sheet.table, findings
        self.fields, self.rows = list(contents.fields), [dict(row) for row in contents.rows]
        self.kept = UsersContent()
        self.read = {column: key for key, column in reading.located.columns.items()}
        self.old = _old_rows(reading)
        keys = [key_of(row[each.key] for each in self.table.keys) for row in self.rows]
        self.index = {tuple(map(_plain, key)): index for index, key in enumerate(keys)}
        self.followed: list[str] = []
        self.emptied: list[str] = []

    def carry(self, book: Workbook, formulas: set[tuple[int, int]]) -> Carried:
        with_formulas = {column for _, column in formulas}
        given = {fold(each.key): each for each in self.fields}
        for column, header in self.sheet.headers.items():
            key = self.read.get(column)
            if self.table.only_shows(header):
                self._shown_column(column, header, column in with_formulas)
            elif key is None:
                self._own_column(column, header, column in with_formulas)
            elif fold(key) not in given:
                self._input_column(column, header, key)
            elif isinstance(given[fold(key)].kind, YesNo):
                self._warn_of_overruled(column, header, key)
        self._footnotes()
        self._warn_of_neighbours(book)
        told = [f"Kept from the sheet, each with its row: {', '.join(self.followed)}."] if self.followed else []
        if self.kept.footnotes:
            told.append("Your notes among or below the rows are now beneath the table.")
        if self.emptied:
            told.append(f"Emptied, since the data take their place: {', '.join(self.emptied)}.")
        return Carried(self.rows, self.kept, told)

    def _cell(self, row: int, column: int) -> Cell:
        return Cell(self.sheet.grid.get(row, column), self.sheet.name, address(row, column))

    def _stays(self, row: int) -> bool:
        return self.index.get(self.old[row].key) == row - self.sheet.top - 1

    def _users(self, column: int, name: str) -> dict[int, Value]:
        """The column's values by row, but for the example's. An older example may word its notes differently."""
        values = {row: value for row in self.old if not is_blank(value := self.sheet.grid.get(row, column))}
        return {
            row: value
            for row, value in values.items()
            if (shipped := self.old[row].example.get(fold(name))) is None
            or not (comparable(value) == comparable(shipped) or (self.old[row].is_example and is_remark(name)))
        }

    def _follow(self, values: Mapping[int, Value], column: int, into: Field) -> None:
        staying = {row: value for row, value in values.items() if self.old[row].key in self.index}
        for row, value in staying.items():
            new = self.rows[self.index[self.old[row].key]]
            new[into.key] = _joined(new.get(into.key), value)
        if staying:
            self.followed.append(into.header or f"column {column_letters(column)}")
            self.kept.places[column] = into

    def _shown_column(self, column: int, header: str, has_formulas: bool) -> None:
        """Settings get their labels. A base value's formula serves whichever input comes to stand beside it."""
        self.kept.places[column] = into = Field(f"@{column}", header, Text(), blank=None)
        if has_formulas:
            self.kept.untouched.add(column)
        for row in self.rows if self.table.holds_settings else ():
            if entry := self.table.entry_called(row["setting"]):
                row[into.key] = entry.in_words

    def _own_column(self, column: int, header: str, has_formulas: bool) -> None:
        values = self._users(column, header)
        for row in (row for row in values if self.old[row].key not in self.index):
            self.findings.refuse(self._cell(row, column), _GONE)
        is_notes = self.sheet.key_at(column) == NOTES.key and NOTES not in self.kept.places.values()
        into = NOTES if is_notes and NOTES in self.fields else Field(f"@{column}", header, Anything(), blank=None)
        self._follow(values, column, into)
        if into is NOTES or not (values or has_formulas):
            return
        filled = [row for row, cells in self.sheet.grid.rows.items() if row > self.sheet.top and column in cells]
        if all(row in values and self._stays(row) for row in filled):  # so its formulas and formats can stay too
            self.kept.places[column] = into
            self.kept.untouched.add(column)

    def _input_column(self, column: int, header: str, key: str) -> None:
        values = self._users(column, key.removeprefix(":"))
        declared = next((each for each in self.table.columns if each.key == key), None)
        if not values or any(each.key == key for each in self.table.keys):
            return
        if _is_superseded(self.table, key, self.fields):
            self.emptied.append(header)
        elif declared:
            if not declared.observed:  # such as a spread and its distribution, which hold only together
                edited = (row for row, old in self.old.items() if not old.is_example)
                values = {row: value for row in edited if (value := self.sheet.grid.get(row, column)) is not None}
            self._follow(values, column, declared)
        else:
            self._series(values, column, header, key)

    def _series(self, values: Mapping[int, Value], column: int, header: str, key: str) -> None:
        """A series of the user's own keeps even the years that the data lack."""
        for old in (self.old[row] for row in values if self.old[row].key not in self.index):
            self.index[old.key] = len(self.rows)
            self.rows.append({each.key: each.kind.read(old.cells[each.key].value) for each in self.table.keys})
        self._follow(values, column, Field(key, header, Anything(), blank=None))
        message = f'"{header}" is not in the data, so it is kept. If they have it by another name, delete this one.'
        self.findings.warn(self._cell(self.sheet.top, column), message)

    def _warn_of_overruled(self, column: int, header: str, key: str) -> None:
        for row, value in self._users(column, key).items():
            new = self.rows[self.index[self.old[row].key]] if self.old[row].key in self.index else None
            if new is None or _read(YesNo(), value) is not False or new[key] == "no":
                continue
            if new[key] is None:
                new[key] = "no"
                self.followed += [] if header in self.followed else [header]
            else:
                name = ", ".join(str(new[each.key]) for each in self.table.keys)
                message = f"{name} had {header} = no here, but the data say yes, so it is now used."
                self.findings.warn(self._cell(row, column), message)

    def _footnotes(self) -> None:
        """Of the rows that are no data, totals and headings belong to the old data, and the rest to the user."""
        names = {part for old in self.old.values() for part in old.key}
        names |= {fold(entry.heading) for entry in self.table.entries}
        shown = {column for column, header in self.sheet.headers.items() if self.table.only_shows(header)}
        last = self.sheet.top + len(self.rows) + 1
        for row, cells in self.sheet.grid.rows.items():
            if row <= self.sheet.top or row in self.old:
                continue
            values = {column: value for column, value in cells.items() if column in self.sheet.headers.keys() - shown}
            read = [value for column, value in values.items() if column in self.read]
            if not values or (len(values) == 1 and _plain(next(iter(values.values()))) in names):
                continue
            if len(read) <= 1 and all(isinstance(value, str) for value in read):
                last = max(last + 1, row)
                self.kept.footnotes[last] = {column: _written(value) for column, value in values.items()}
            elif any(column not in self.read for column in values) and values != self._header_cells():
                self.findings.refuse(self._cell(row, min(values.keys() - self.read.keys())), _GONE)
            else:
                message = "this row was not read as data, and has gone with the old rows."
                self.findings.warn(self._cell(row, min(values)), message)

    def _header_cells(self) -> dict[int, Value]:
        return {column: self.sheet.grid.get(self.sheet.top, column) for column in self.sheet.headers}

    def _warn_of_neighbours(self, book: Workbook) -> None:
        """Comments, and cells outside the table, are not moved."""
        if not (moved := {row for row in self.old if not self._stays(row)}):
            return
        beside = [(row, each) for row in moved for each in self.sheet.grid.rows[row] if each not in self.sheet.headers]
        for row, column in sorted(
            {*beside, *book.comments(self.sheet.name, Area(min(moved), 1, max(moved), LAST_COLUMN))}
        ):
            if row in moved:
                message = "your note stays here, but the row that it was in has moved or gone."
                self.findings.warn(self._cell(row, column), message)


def _old_rows(reading: Reading) -> dict[int, OldRow]:
    """By their row on the sheet. One whose key cannot be read is no data."""
    table, rows = reading.located.table, {}
    examples = {
        tuple(_plain(_read(each.kind, row.get(each.key))) for each in table.keys): {
            fold(name): value for name, value in row.items() if value not in ("", None)
        }
        for row in example_rows(table)
    }
    for cells in reading.located.rows:
        key = tuple(_plain(_read(each.kind, cells[each.key].value)) for each in table.keys)
        if None not in key:
            example = examples.get(key, {})
            shared = {name: cell for name, cell in cells.items() if name[0] != ":" or fold(name[1:]) in example}
            row = split_address(cells[table.keys[-1].key].address)[0]
            rows[row] = OldRow(key, cells, example, bool(example) and is_example(table, shared))
    return rows


def _is_superseded(table: Table, key: str, fields: Iterable[Field]) -> bool:
    """Ages, weeks and totals hold only as a set: an old one among new ones would be added to them, or overrule them."""
    if key.startswith(":"):
        is_part = vocabulary.age_in(key[1:]) or fold(key[1:]) in ("total", "jacks")
        return bool(is_part) and any(vocabulary.age_in(each.label) for each in fields)
    if key in table.alternatives:
        return any(each.key in table.alternatives for each in fields)
    return key.startswith(("age_", "jacks", "week_")) or any(key.startswith(keys) for keys in table.needs_one_of)


def _read(kind: Any, value: Value) -> Any:
    try:
        return None if is_blank(value) else kind.read(value)
    except Refusal:
        return None


def _plain(part: Any) -> Any:
    return fold(str(part)) if part is not None and not isinstance(part, int | float) else part


def _joined(new: Any, old: Value) -> Any:
    """The data's own note comes first. After an earlier import, the old note holds it already."""
    if new is None or str(new) in text_of(old):
        return _written(old)
    return new if text_of(old) in str(new) else f"{new} {text_of(old)}"


def _written(value: Value) -> Any:
    return str(value) if isinstance(value, Date | CellError) else value
