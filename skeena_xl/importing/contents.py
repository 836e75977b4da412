"""The checked rows of the data, as they will stand on the input sheet."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Cell, Findings, subkind
from skeena_xl.inputs.kinds import Anything, Text
from skeena_xl.inputs.locating import Located, Reading
from skeena_xl.inputs.numbers import is_gap, is_survey_code
from skeena_xl.inputs.reading.columns import comparable, is_blank, is_filled, listed_headers, text_of
from skeena_xl.inputs.reading.options import ImportOptions, option_kind
from skeena_xl.inputs.records import Record, Records, records_of
from skeena_xl.inputs.user_columns import column_name
from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import split_address
from skeena_xl.workbook.names import fold, loosely

NOTES = Field("Notes", "Notes", Text(), blank=None)
_LONGEST_NOTE = 32_000  # characters, near the most that a cell holds
# The Pacific Salmon Foundation's ids, for the conservation units that are named after one of the report's lakes.
_LAKES_BY_UNIT = {
    "171": "Alastair", "175": "Johnston", "176": "Kitsumkalum", "177": "Lakelse", "178": "McDonell", "180": "Babine",
    "181": "Bulkley", "183": "Kitwanga", "185": "Morice", "187": "Stephens", "188": "Swan", "189": "Morrison",
    "190": "Asitka", "191": "Azuklotz", "192": "Bear", "193": "Damshilgwit", "194": "Johanson", "195": "Kluatantan",
    "196": "Kluayaz", "197": "Motase", "198": "Sicintine", "199": "Slamgeesh", "200": "Spawning", "201": "Sustut",
}  # fmt: skip


@dataclass(frozen=True)
class Contents:
    """The columns and rows that the data give to a table."""

    table: Table
    fields: list[Field]
    rows: list[dict[str, Any]]  # by the fields' keys
    origins: list[Mapping[str, Cell]]  # where in the data each value stood


def contents_of(reading: Reading, options: ImportOptions, findings: Findings) -> Contents:
    """Returns the data's rows in their own order, or raises `InputError` with every value that cannot be used."""
    located = _renamed(reading, options, findings)
    table = located.table
    checked = _checked(located, findings)
    fields = _fields(reading, checked, findings)
    by_cells = {id(record.cells): record for record in checked}
    records = [by_cells[id(cells)] for cells in located.rows if id(cells) in by_cells]
    rows = [{field.key: _to_write(field, record) for field in fields} for record in records]
    remarks = _remarks(reading)
    if remarks and not table.entries:
        fields.append(NOTES)
        for row, record in zip(rows, records, strict=True):
            row_in_data, _ = split_address(record.cell(table.keys[-1].key).address)
            row[NOTES.key] = remarks.get(row_in_data)
    return Contents(table, fields, rows, [record.cells for record in records])


def _renamed(reading: Reading, options: ImportOptions, findings: Findings) -> Located:
    """Renames each stock or lake that --map names, and each lake that is given by its conservation unit's id."""
    headers = {fold(column.typed) for column in reading.as_typed}
    mapped = {fold(theirs): ours for theirs, ours in options.renames.items() if fold(theirs) not in headers}
    rows = [dict(cells) for cells in reading.located.rows]
    used = set(reading.codes)
    for field in reading.located.table.keys:
        column = reading.matched.columns.get(field.key)
        is_unit_id = field.key == "lake" and column is not None and loosely(column.typed) == "cuid"
        names = (_LAKES_BY_UNIT | mapped) if is_unit_id else mapped
        if names and isinstance(field.kind, Text):
            _rename_in(rows, field.key, names, used, findings)
    for theirs in options.renames:
        if fold(theirs) in mapped and fold(theirs) not in used:
            known = listed_headers(reading.as_typed)
            message = f'--map names "{theirs}", which is neither a header nor a name in the data. It has: {known}.'
            raise InputError(Problem(message, kind=option_kind("map-unknown-name")))
    return replace(reading.located, rows=tuple(rows))


def _rename_in(
    rows: list[dict[str, Cell]], key: str, names: Mapping[str, str], used: set[str], findings: Findings
) -> None:
    """Renames within one column. Each name is noted once, and added to `used`."""
    for cells in rows:
        theirs = text_of(cells[key].value)
        ours = names.get(fold(theirs))
        if ours is None:
            continue
        if fold(theirs) not in used:
            used.add(fold(theirs))
            findings.note(cells[key], f'"{theirs}" is read as {ours}.', subkind("name-read-as", f"{theirs} {ours}"))
        cells[key] = replace(cells[key], value=ours)


def _checked(located: Located, findings: Findings) -> Records:
    checked = records_of(located, findings)
    if not located.rows and not findings.problems:
        message = "there are no rows beneath these headers. Choose the file that holds the data."
        findings.refuse(located.corner, message, "no-data")
    findings.stop_on_problems()
    return checked


def _fields(reading: Reading, checked: Records, findings: Findings) -> list[Field]:
    """Returns the columns that the data have, each with the header that it will get."""
    located = reading.located
    table = located.table
    fields = [field for field in table.fields if field.key in located.rows[0]] + list(located.family)
    if located.counts_females:  # the header is all that tells the run so
        fields = [replace(field, label="EFS") if field.key == "spawners" else field for field in fields]
        spawners = reading.matched.columns["spawners"]
        message = f'"{spawners.typed}" counts females alone, so its column is headed EFS.'
        findings.warn(spawners.header, message, "headed-efs")
    fields = [_saying_fish(field, located) for field in fields]
    if table.others:
        fields += [replace(table.others, key=key, label=column_name(key)) for key in checked.others]
    return fields


def _saying_fish(field: Field, located: Located) -> Field:
    """Heads a column as fish if its unit is settled but fractions remain, which would raise the doubt anew."""
    if field.key not in located.scales:
        return field
    values = (comparable(cells[field.key].value) for cells in located.rows)
    return replace(field, unit="fish") if any(isinstance(value, float) and value % 1 for value in values) else field


def _to_write(field: Field, record: Record) -> Any:
    """Returns what goes in one cell. A survey's code is kept, since it says more than that the count is missing."""
    typed = record.cells[field.key].value
    if is_blank(typed) or (is_gap(typed) and not isinstance(field.kind, Text)):
        return typed if field.observed and is_survey_code(typed) else None
    if isinstance(field.kind, Anything) and isinstance(typed, str) and typed[:1] == "0" and typed[1:2].isdigit():
        return typed  # a code such as 007
    value = record.get(field.key)
    if value is None:
        return text_of(typed)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str | int | float) else str(value)


def _remarks(reading: Reading) -> dict[int, str]:
    """Returns the remarks in each row of the data, joined. A reshaped table has no rows for them to go in."""
    if reading.shape:
        return {}
    remarks: dict[int, str] = {}
    for column in reading.matched.remarks:
        for row, value in zip(column.rows, column.values, strict=True):
            if is_filled(value):
                remarks[row] = f"{remarks.get(row, '')} {text_of(value)}".strip()[:_LONGEST_NOTE]
    return remarks
