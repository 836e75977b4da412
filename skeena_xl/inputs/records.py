"""Turns a table's cells into checked values."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from skeena_xl.inputs.declaration import Entry, Field, Table
from skeena_xl.inputs.findings import Cell, Findings, refusal, subkind
from skeena_xl.inputs.kinds import Kind, Number, Refusal, Text, Week, asking_for, shown
from skeena_xl.inputs.locating import Located
from skeena_xl.inputs.numbers import PRESENT_WORDS, is_gap, is_missing_code, is_survey_code
from skeena_xl.inputs.reading.codes import refuse_unknown_code
from skeena_xl.inputs.reading.columns import is_blank, shown_or_blank
from skeena_xl.inputs.reading.pivoting import ADD_OR_DELETE
from skeena_xl.inputs.user_columns import column_name, is_user_column
from skeena_xl.problems import suggestion
from skeena_xl.workbook.cells import CellError, Date
from skeena_xl.workbook.names import fold

Key = tuple[Any, ...]  # a row's values in its table's key columns, with names folded

LISTED_TWICE = "listed-twice"  # the kind of a refusal of two rows for one thing
KEEP_ONE = "Keep one of the two rows."


@dataclass(frozen=True)
class Record:
    """One row. A value that was refused is absent, so later checks pass over it."""

    name: str
    values: dict[str, Any]
    cells: Mapping[str, Cell]

    def __getitem__(self, column: str) -> Any:
        return self.values[column]

    def get(self, column: str) -> Any:
        """Returns a column's value; None if it is absent or was refused."""
        return self.values.get(column)

    def cell(self, column: str) -> Cell:
        """Returns the cell that a message about a column points to: its own, or else the row's first."""
        return self.cells.get(column) or next(iter(self.cells.values()))


@dataclass(frozen=True)
class Records:
    """A table's rows, sorted by key, so that the order on the sheet never changes a result."""

    table: Table
    corner: Cell
    rows: dict[Key, Record]
    others: tuple[str, ...] = ()  # keys of the columns that the user named

    def __iter__(self) -> Iterator[Record]:
        return iter(self.rows.values())

    def __len__(self) -> int:
        return len(self.rows)

    def find(self, *names: Any) -> Record | None:
        """Returns the row with these values in its key columns, if there is one."""
        return self.rows.get(key_of(names))

    def row(self, *names: Any) -> Record:
        """Returns the row with these values in its key columns, which must be there."""
        return self.rows[key_of(names)]

    def __getitem__(self, setting: str) -> Any:
        """Returns a setting's value; None if it was refused."""
        return self.row(setting).get("value")


@dataclass(frozen=True)
class Checked:
    """A table's cells, the records that they give, and what was found in them."""

    located: Located
    records: Records
    found: Findings


def key_of(names: Iterable[Any]) -> Key:
    """Returns the key of the row that has these values in its key columns."""
    return tuple(fold(name) if isinstance(name, str) else name for name in names)


def check(located: Located, earlier: Checked | None = None) -> Checked:
    """Checks a table's cells. `earlier` is the same table before some overrides, whose work is used again."""
    found = Findings()
    records = _revised(earlier, located) if earlier else None
    if records is None:
        records = _read_table(located, found)
    return Checked(located, records, found)


def records_of(located: Located, findings: Findings) -> Records:
    """Checks a table that is in no scenario, and adds to `findings`."""
    checked = check(located)
    findings.extend(checked.found)
    return checked.records


def read_as(kind: Kind, row: Record, column: str) -> Any:
    """Returns the value in a column that the user named, now that its use is known; None for a gap."""
    if row[column] is None:
        return None
    cell = row.cells[column]
    try:
        if isinstance(kind, Number):
            refuse_unknown_code(kind, cell.value)
        return kind.read(cell.value)
    except Refusal as reason:
        message = f"{column_name(column)} for {row.name} is {shown(cell.value)}, {reason}"
        raise refusal(cell, message, reason.kind) from None


def _revised(earlier: Checked, located: Located) -> Records | None:
    """Reads only the cells that differ. None unless that is sure to agree with `_read_table`, and to find nothing."""
    table = located.table
    nothing = Findings()
    if earlier.found != nothing or len(earlier.located.rows) != len(located.rows):
        return None
    found = Findings()
    table_fields = _fields_of(located)
    rows = dict(earlier.records.rows)
    changed = {id(old): new for old, new in zip(earlier.located.rows, located.rows, strict=True) if old is not new}
    for key, record in earlier.records.rows.items():
        cells = changed.get(id(record.cells))
        if not cells:
            continue
        fields = table.entries_by_name[key[0]].fields if table.entries else table_fields
        columns = [column for column, cell in cells.items() if cell is not record.cells.get(column)]
        if any(column not in fields or is_missing_code(cells[column].value) for column in columns):
            return None
        values = _read_fields({column: fields[column] for column in columns}, cells, record.name, found)
        rows[key] = Record(record.name, record.values | values, cells)
        if table.in_use and table.in_use(rows[key].values) != table.in_use(record.values):
            return None
        if any(column.endswith(("distribution", "spread")) for column in columns):
            _check_variation(rows[key], found)
    return replace(earlier.records, rows=rows) if found == nothing else None


def _read_table(located: Located, findings: Findings) -> Records:
    table = located.table
    fields = _fields_of(located)
    rows = _read_fixed_rows(located, findings) if table.entries else _read_users_rows(located, fields, findings)
    if not rows and not table.may_be_empty and not findings.problems:
        findings.refuse(located.corner, "the table has no rows. Add at least one beneath the headers.", "no-rows")
    if any(key.endswith("distribution") for key in fields):
        for record in rows.values():
            _check_variation(record, findings)
    others = tuple(filter(is_user_column, located.columns))
    return Records(table, located.corner, dict(sorted(rows.items())), others)


def _fields_of(located: Located) -> dict[str, Field]:
    """Returns how to read each column but the keys."""
    table = located.table
    fields = {field.key: field for field in (*table.columns, *located.family)}
    if table.others:
        for key in filter(is_user_column, located.columns):
            fields[key] = replace(table.others, label=column_name(key))
    return fields | {key: replace(fields[key], blank=None) for key in table.needed_unless}


def _named_rows(located: Located, findings: Findings) -> Iterator[tuple[dict[str, Any], dict[str, Cell]]]:
    """Yields the values in each row's key columns, and its cells. A row whose keys are refused is passed over."""
    keys = {field.key: field for field in located.table.keys}
    for cells in located.rows:
        names = _read_fields(keys, cells, "", findings)
        if len(names) == len(keys):
            yield names, cells


def _row_name(table: Table, names: Iterable[Any]) -> str:
    return ", ".join(_key_in_words(field, name) for field, name in zip(table.keys, names, strict=True))


def _key_in_words(field: Field, name: Any) -> str:
    if isinstance(field.kind, Week):
        return f"week {name}"
    return shown(name) if isinstance(name, float) else str(name)


def _read_users_rows(located: Located, fields: dict[str, Field], findings: Findings) -> dict[Key, Record]:
    """Reads a table whose rows are the user's own, such as lakes or years."""
    table = located.table
    rows: dict[Key, Record] = {}
    for names, cells in _named_rows(located, findings):
        key = key_of(names.values())
        name = _row_name(table, names.values())
        record = Record(name, names | _read_row(table, fields, cells, name, findings), cells)
        rows[key] = _one_of_two(table, rows[key], record, findings) if key in rows else record
    if located.twins and any(problem.kind == LISTED_TWICE for problem in findings.problems):
        findings.problems.append(located.twins)
    return rows


def _read_row(
    table: Table, fields: dict[str, Field], cells: dict[str, Cell], name: str, findings: Findings
) -> dict[str, Any]:
    """Reads one of the user's rows. If it is not in use, it may have blanks and codes for missing values."""
    if table.in_use and not table.in_use(_read_fields(fields, cells, name, Findings())):
        cells = {key: replace(cell, value=None) if is_missing_code(cell.value) else cell for key, cell in cells.items()}
        fields = {key: replace(field, blank=None) if field.required else field for key, field in fields.items()}
    return _read_fields(fields, cells, name, findings)


def _one_of_two(table: Table, first: Record, second: Record, findings: Findings) -> Record:
    """Reports two rows for one thing, and returns the one to keep. A use flag may say which is meant."""
    if first.get("use") is False and second.get("use") is not False:
        return _one_of_two(table, second, first, findings)
    key = table.keys[-1].key
    twice = f"{second.name} is listed twice; it is also in {first.cell(key).address}."
    if second.get("use") is False:
        findings.warn(second.cell(key), f"{twice} This row is not for use, so it is left out.", "unused-twin")
    else:
        findings.refuse(
            second.cell(key), f"{twice} {ADD_OR_DELETE if table.holds_observations else KEEP_ONE}", LISTED_TWICE
        )
    return first


def _read_fixed_rows(located: Located, findings: Findings) -> dict[Key, Record]:
    """Reads a table whose rows are declared, such as settings. One that the sheet lacks has its shipped values."""
    table = located.table
    rows: dict[Key, Record] = {}
    for names, cells in _named_rows(located, findings):
        if table.holds_settings and (setting := table.entry_called(names["setting"])):
            names["setting"] = setting.name
        key = key_of(names.values())
        name = _row_name(table, names.values())
        if key in rows:
            _one_of_two(table, rows[key], Record(name, {}, cells), findings)
        elif entry := table.entries_by_name.get(key[0]):
            rows[key] = _read_entry(table, entry, cells, findings)
        else:
            _refuse_unknown_entry(table, name, cells[table.keys[-1].key], findings)
    for folded_name, entry in table.entries_by_name.items():
        key = (folded_name,)
        if key not in rows:
            rows[key] = _absent_entry(located, entry, findings)
    return rows


def _read_entry(table: Table, entry: Entry, cells: dict[str, Cell], findings: Findings) -> Record:
    for field in table.columns:
        cell = cells.get(field.key)
        if cell and field.key not in entry.fields and not is_blank(cell.value) and cell.value not in ("none", 0):
            message = f"{entry.name} takes no {field.label.lower()}. Clear {shown(cell.value)}."
            findings.refuse(cell, message, subkind("column-not-taken", field.key))
    present = {key: field for key, field in entry.fields.items() if key in cells}
    absent = {key: value for key, value in _shipped(entry).items() if key not in cells}
    return Record(entry.name, absent | _read_fields(present, cells, entry.name, findings), cells)


def _refuse_unknown_entry(table: Table, name: str, cell: Cell, findings: Findings) -> None:
    known = [text for entry in table.entries for text in (entry.name, entry.in_words)]
    remedy = suggestion(name, known) or " Correct or delete the row."
    noun = table.keys[0].label.lower()
    findings.refuse(cell, f'"{name}" is not a known {noun}.{remedy}', subkind("unknown-row", remedy))


def _absent_entry(located: Located, entry: Entry, findings: Findings) -> Record:
    if not entry.optional and not located.table.holds_settings:
        message = f'there is no row for "{entry.name}". Add it; a rate of 0 closes it.'
        findings.refuse(located.corner, message, "row-lacking")
    elif not entry.optional and located.columns:
        default = shown(entry.shipped["value"])
        message = f"there is no row for {entry.name}, so its default, {default}, is used."
        findings.warn(located.corner, message, subkind("setting-defaulted", default))
    return Record(entry.name, _shipped(entry), {"": located.corner})


def _shipped(entry: Entry) -> dict[str, Any]:
    return {key: entry.shipped.get(key, field.blank) for key, field in entry.fields.items()}


def _read_fields(
    fields: Mapping[str, Field], cells: Mapping[str, Cell], row_name: str, findings: Findings
) -> dict[str, Any]:
    """Returns a row's value for each field, but for those that it refuses."""
    values: dict[str, Any] = {}
    for key, field in fields.items():
        if field.observed and (key not in cells or cells[key].value is None):
            values[key] = None
            continue
        cell = cells.get(key) or replace(next(iter(cells.values())), value=None)
        subject = _subject(key, field, row_name)
        try:
            values[key] = _read_cell(field, cell, subject, findings)
        except Refusal as reason:
            findings.refuse(cell, f"{subject} is {shown_or_blank(cell.value)}, {reason}", reason.kind, reason.options)
    return values


def _subject(key: str, field: Field, row_name: str) -> str:
    """Returns what a message calls a cell. A key's own cell has no row's name yet."""
    if key == "value":
        return row_name
    return f"{field.label} for {row_name}" if row_name else field.label


def _read_cell(field: Field, cell: Cell, subject: str, findings: Findings) -> Any:
    """Returns a cell's value, or raises `Refusal`."""
    typed = cell.value
    if is_blank(typed):
        if field.observed:
            return None
        if field.required:
            raise asking_for(field.kind, "but is needed. Type", "needed")
        return field.blank
    if field.observed and is_gap(typed) and not isinstance(field.kind, Text):
        _note_gap(cell, subject, findings)
        return None
    if isinstance(typed, CellError):
        raise asking_for(field.kind, "an error. Mend the formula, or type", "formula-error")
    if is_missing_code(typed) and not isinstance(field.kind, Text):
        raise asking_for(field.kind, "a code for a missing value. Type", "missing-code")
    if field.observed and isinstance(field.kind, Number):
        refuse_unknown_code(field.kind, typed)
    value = field.kind.read(typed)
    if isinstance(typed, Date) and isinstance(field.kind, Week):
        findings.warn(cell, f"{subject} is the date {typed}, which is read as week {value}.", "date-read-as-week")
    return value


def _note_gap(cell: Cell, subject: str, findings: Findings) -> None:
    code = shown(cell.value)
    if is_survey_code(cell.value, PRESENT_WORDS):
        message = f"{subject} is {code}, which means present but not counted, so it is taken as missing."
        findings.note(cell, message, "present-not-counted")
    else:
        findings.note(cell, f"{subject} is {code}, which is taken as missing.", subkind("taken-as-missing", code))


def _check_variation(record: Record, findings: Findings) -> None:
    """Refuses a spread with no distribution, or the reverse: either is half of something that the user meant."""
    for key, distribution in record.values.items():
        spread_key = key.removesuffix("distribution") + "spread"
        if not key.endswith("distribution") or spread_key not in record.values:
            continue
        spread = record[spread_key]
        if distribution != "none" and spread is None:
            message = f"{record.name} has a {distribution} distribution but no spread. Type one, or choose none."
            findings.refuse(record.cell(spread_key if spread_key in record.cells else key), message, "no-spread")
        elif spread and distribution == "none" and (key not in record.cells or is_blank(record.cells[key].value)):
            message = f"{record.name} has a spread of {shown(spread)} but no distribution. Choose one."
            findings.refuse(record.cell(key if key in record.cells else spread_key), message, "no-distribution")
