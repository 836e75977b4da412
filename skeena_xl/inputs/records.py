"""Turns a table's cells into checked values."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from skeena_xl.inputs.declaration import Entry, Field, Table
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.kinds import Kind, Refusal, Text, Week, shown
from skeena_xl.inputs.locating import Located
from skeena_xl.inputs.numbers import PRESENT_WORDS, is_gap, is_missing_code, is_survey_code
from skeena_xl.inputs.reading.columns import is_blank
from skeena_xl.problems import suggestion
from skeena_xl.workbook.cells import CellError, Date
from skeena_xl.workbook.names import fold

Key = tuple[Any, ...]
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
        return self.values.get(column)

    def cell(self, column: str) -> Cell:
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
        return self.rows.get(key_of(names))

    def row(self, *names: Any) -> Record:
        return self.rows[key_of(names)]

    def __getitem__(self, setting: str) -> Any:
        """A setting's value; None if it was refused."""
        return self.row(setting).get("value")


@dataclass(frozen=True)
class Checked:
    """A table's cells, the records that they give, and what was found in them."""

    located: Located
    records: Records
    found: Findings


def key_of(names: Any) -> Key:
    return tuple(fold(name) if isinstance(name, str) else name for name in names)


def row_name(table: Table, names: list[Any]) -> str:
    return ", ".join(
        f"week {name}" if isinstance(field.kind, Week) else str(name)
        for field, name in zip(table.keys, names, strict=True)
    )


def check(located: Located, earlier: Checked | None = None) -> Checked:
    """Checks a table's cells. `earlier` is the same table before some overrides, whose work is used again."""
    found = Findings()
    revised = _revised(earlier, located) if earlier else None
    return Checked(located, _check(located, found) if revised is None else revised, found)


def records_of(located: Located, findings: Findings) -> Records:
    """Checks a table that is in no scenario, and adds to `findings`."""
    checked = check(located)
    findings.extend(checked.found)
    return checked.records


def _revised(before: Checked, located: Located) -> Records | None:
    """Reads only the cells that differ. None unless that is sure to agree with `_check`, and to find nothing."""
    earlier = before.located
    records = before.records
    table = located.table
    found = Findings()
    if before.found != found or len(earlier.rows) != len(located.rows):
        return None
    fields, rows = _fields_of(located), dict(records.rows)
    changed = {id(old): new for old, new in zip(earlier.rows, located.rows, strict=True) if old is not new}
    for key, record in records.rows.items():
        if cells := changed.get(id(record.cells)):
            known = table.entries_by_name[key[0]].fields if table.entries else fields
            columns = [column for column, cell in cells.items() if cell is not record.cells.get(column)]
            if any(column not in known or is_missing_code(cells[column].value) for column in columns):
                return None
            values = _read_fields({column: known[column] for column in columns}, cells, record.name, found)
            rows[key] = Record(record.name, record.values | values, cells)
            if table.in_use and table.in_use(rows[key].values) != table.in_use(record.values):
                return None
            if any(column.endswith(("distribution", "spread")) for column in columns):
                _check_variation(rows[key], found)
    return replace(records, rows=rows) if found == Findings() else None


def _check(located: Located, findings: Findings) -> Records:
    table = located.table
    rows: dict[Key, Record] = {}
    keys, fields = {field.key: field for field in table.keys}, _fields_of(located)
    for cells in located.rows:
        names = _read_fields(keys, cells, "", findings)
        if len(names) < len(table.keys):
            continue
        if table.holds_settings and (entry := table.entry_called(names["setting"])):
            names["setting"] = entry.name
        key, name, cell = (
            key_of(names.values()),
            row_name(table, [*names.values()]),
            cells[table.keys[-1].key],
        )
        if not table.entries:
            record = Record(name, names | _read_row(table, fields, cells, name, findings), cells)
            rows[key] = _one_of_two(table, rows[key], record, findings) if key in rows else record
        elif key in rows:
            _one_of_two(table, rows[key], Record(name, {}, cells), findings)
        elif entry := table.entries_by_name.get(key[0]):
            rows[key] = _read_entry(table, entry, cells, findings)
        else:
            hint = suggestion(name, [text for entry in table.entries for text in (entry.name, entry.in_words)])
            noun = table.keys[0].label.lower()
            findings.refuse(cell, f'"{name}" is not a known {noun}.{hint or " Correct or delete the row."}')
    for folded, entry in table.entries_by_name.items():
        if (folded,) not in rows:
            rows[folded,] = _absent_entry(located, entry, findings)
    if not rows and not table.may_be_empty and not findings.problems:
        findings.refuse(located.corner, "the table has no rows. Add at least one beneath the headers.")
    if any(key.endswith("distribution") for key in fields):
        for record in rows.values():
            _check_variation(record, findings)
    others = tuple(column for column in located.columns if column.startswith(":"))
    return Records(table, located.corner, dict(sorted(rows.items())), others)


def _one_of_two(table: Table, first: Record, second: Record, findings: Findings) -> Record:
    """Of two rows for one thing, a use flag may say which is meant."""
    key = table.keys[-1].key
    kept, other = (second, first) if first.get("use") is False and second.get("use") is not False else (first, second)
    twice = f"{other.name} is listed twice; it is also in {kept.cell(key).address}."
    if other.get("use") is False:
        findings.warn(other.cell(key), f"{twice} This row is not for use, so it is left out.")
    else:
        findings.refuse(other.cell(key), f"{twice} {KEEP_ONE}")
    return kept


def read_as(kind: Kind, row: Record, column: str) -> Any:
    """The value in a column that the user named, now that its use is known; None for a gap."""
    if row[column] is None:
        return None
    cell = row.cells[column]
    try:
        return kind.read(cell.value)
    except Refusal as reason:
        message = f"{column[1:]} for {row.name} is {shown(cell.value)}, {reason}"
        raise refusal(cell, message) from None


def _fields_of(located: Located) -> dict[str, Field]:
    table = located.table
    fields = {field.key: field for field in (*table.columns, *located.family)}
    if table.others:
        fields |= {key: replace(table.others, label=key[1:]) for key in located.columns if key[0] == ":"}
    return fields | {key: replace(fields[key], blank=None) for key in table.needed_unless}


def _read_row(
    table: Table, fields: dict[str, Field], cells: dict[str, Cell], name: str, findings: Findings
) -> dict[str, Any]:
    if table.in_use and not table.in_use(_read_fields(fields, cells, name, Findings())):
        cells = {k: replace(c, value=None) if is_missing_code(c.value) else c for k, c in cells.items()}
        fields = {key: replace(field, blank=None) if field.required else field for key, field in fields.items()}
    return _read_fields(fields, cells, name, findings)


def _read_entry(table: Table, entry: Entry, cells: dict[str, Cell], findings: Findings) -> Record:
    for field in table.columns:
        cell = cells.get(field.key)
        if cell and field.key not in entry.fields and not is_blank(cell.value) and cell.value not in ("none", 0):
            findings.refuse(cell, f"{entry.name} takes no {field.label.lower()}. Clear {shown(cell.value)}.")
    present = {key: field for key, field in entry.fields.items() if key in cells}
    absent = {key: value for key, value in _shipped(entry).items() if key not in cells}
    return Record(entry.name, absent | _read_fields(present, cells, entry.name, findings), cells)


def _absent_entry(located: Located, entry: Entry, findings: Findings) -> Record:
    if not located.table.holds_settings and not entry.optional:
        findings.refuse(located.corner, f'there is no row for "{entry.name}". Add it; a rate of 0 closes it.')
    elif not entry.optional and located.columns:
        value = shown(entry.shipped["value"])
        findings.warn(located.corner, f"there is no row for {entry.name}, so its default, {value}, is used.")
    return Record(entry.name, _shipped(entry), {"": located.corner})


def _shipped(entry: Entry) -> dict[str, Any]:
    return {key: entry.shipped.get(key, field.blank) for key, field in entry.fields.items()}


def _read_fields(
    fields: Mapping[str, Field], cells: Mapping[str, Cell], row: str, findings: Findings
) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, field in fields.items():
        if field.observed and (key not in cells or cells[key].value is None):
            values[key] = None
            continue
        cell = cells.get(key) or replace(next(iter(cells.values())), value=None)
        subject = row if key == "value" else f"{field.label} for {row}" if row else field.label
        try:
            values[key] = _read(field, cell, subject, findings)
        except Refusal as reason:
            findings.refuse(cell, f"{subject} is {'blank' if is_blank(cell.value) else shown(cell.value)}, {reason}")
    return values


def _read(field: Field, cell: Cell, subject: str, findings: Findings) -> Any:
    value = cell.value
    if is_blank(value):
        if field.required and not field.observed:
            raise Refusal(f"but is needed. Type {field.kind.describe()}.")
        return None if field.observed else field.blank
    if field.observed and is_gap(value) and not isinstance(field.kind, Text):
        meaning = "means present but not counted, so it is" if is_survey_code(value, PRESENT_WORDS) else "is"
        findings.note(cell, f"{subject} is {shown(value)}, which {meaning} taken as missing.")
        return None
    if isinstance(value, CellError):
        raise Refusal(f"an error. Mend the formula, or type {field.kind.describe()}.")
    if is_missing_code(value) and not isinstance(field.kind, Text):
        raise Refusal(f"a code for a missing value. Type {field.kind.describe()}.")
    result = field.kind.read(value)
    if isinstance(value, Date) and isinstance(field.kind, Week):
        findings.warn(cell, f"{subject} is the date {value}, which is read as week {result}.")
    return result


def _check_variation(record: Record, findings: Findings) -> None:
    """A spread with no distribution, or the reverse, is half of something that the user meant."""
    for key, distribution in record.values.items():
        spread = key.removesuffix("distribution") + "spread"
        if not key.endswith("distribution") or spread not in record.values:
            continue
        if distribution != "none" and record[spread] is None:
            message = f"{record.name} has a {distribution} distribution but no spread. Type one, or choose none."
            findings.refuse(record.cell(spread if spread in record.cells else key), message)
        elif record[spread] and distribution == "none" and is_blank(record.cells.get(key, _NO_CELL).value):
            message = f"{record.name} has a spread of {shown(record[spread])} but no distribution. Choose one."
            findings.refuse(record.cell(key if key in record.cells else spread), message)


_NO_CELL = Cell(None, "", "")
