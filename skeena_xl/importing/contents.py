"""The checked rows of the data, as they will stand on the input sheet."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from skeena_xl.inputs import records
from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.kinds import Anything, Text
from skeena_xl.inputs.locating import Located, Reading
from skeena_xl.inputs.numbers import is_gap, is_survey_code
from skeena_xl.inputs.reading.columns import ImportOptions, is_blank, text_of
from skeena_xl.inputs.reading.pivoting import LISTED_TWICE
from skeena_xl.inputs.reading.rows import comparable
from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import split_address
from skeena_xl.workbook.names import fold, loosely

NOTES = Field("Notes", "Notes", Text(), blank=None)
_MOST_VERSIONS = 12
# The Pacific Salmon Foundation's ids, for the conservation units that are named after one of the report's lakes.
_LAKES_BY_UNIT = {
    **{171: "Alastair", 175: "Johnston", 176: "Kitsumkalum", 177: "Lakelse", 178: "McDonell", 180: "Babine"},
    **{181: "Bulkley", 183: "Kitwanga", 185: "Morice", 187: "Stephens", 188: "Swan", 189: "Morrison", 190: "Asitka"},
    **{191: "Azuklotz", 192: "Bear", 193: "Damshilgwit", 194: "Johanson", 195: "Kluatantan", 196: "Kluayaz"},
    **{197: "Motase", 198: "Sicintine", 199: "Slamgeesh", 200: "Spawning", 201: "Sustut"},
}


@dataclass(frozen=True)
class Contents:
    table: Table
    fields: list[Field]
    rows: list[dict[str, Any]]  # by the fields' keys
    origins: list[Mapping[str, Cell]]  # where in the data each value stood


def contents_of(reading: Reading, choices: ImportOptions, findings: Findings) -> Contents:
    """Raises `InputError` with every value that cannot be used."""
    located = _renamed(reading, choices, findings)
    table = located.table
    checked = records.records_of(located, findings)
    if any(LISTED_TWICE in problem.message for problem in findings.problems):
        findings.problems.append(Problem(_how_to_keep_one(reading)))
    if not located.rows and not findings.problems:
        findings.refuse(located.corner, "there are no rows beneath these headers. Choose the file that holds the data.")
    findings.stop_on_problems()
    fields = [each for each in table.fields if each.key in located.rows[0]] + list(located.family)
    if located.counts_females:  # the header is all that tells the run so
        fields = [replace(each, label="EFS") if each.key == "spawners" else each for each in fields]
        header = reading.matched.columns["spawners"].header
        findings.warn(header, f'"{text_of(header.value)}" counts females alone, so its column is headed EFS.')
    if table.others:
        fields += [replace(table.others, key=key, label=key[1:]) for key in checked.others]
    by_cells = {id(record.cells): record for record in checked}
    kept = [by_cells[id(cells)] for cells in located.rows if id(cells) in by_cells]
    rows = [
        {each.key: _to_write(each, record.cells[each.key], record.get(each.key)) for each in fields} for record in kept
    ]
    if (remarks := _remarks(reading)) and not table.entries:
        fields.append(NOTES)
        for row, record in zip(rows, kept, strict=True):
            row[NOTES.key] = remarks.get(split_address(record.cell(table.keys[-1].key).address)[0])
    return Contents(table, fields, rows, [record.cells for record in kept])


def _to_write(field: Field, cell: Cell, value: Any) -> Any:
    """A survey's code is kept, since it says more than that the count is missing."""
    typed = cell.value
    if is_blank(typed) or (is_gap(typed) and not isinstance(field.kind, Text)):
        return typed if field.observed and is_survey_code(typed) else None
    if isinstance(field.kind, Anything) and isinstance(typed, str) and typed[:1] == "0" and typed[1:2].isdigit():
        return typed  # a code such as 007
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str | int | float) else str(value) if value is not None else text_of(typed)


def _remarks(reading: Reading) -> dict[int, str]:
    remarks: dict[int, str] = {}
    for column in reading.matched.remarks if reading.shape is None else ():
        for row, value in zip(column.rows, column.values, strict=True):
            if not is_blank(value) and not is_gap(value):
                remarks[row] = f"{remarks.get(row, '')} {text_of(value)}".strip()[:32_000]
    return remarks


def _renamed(reading: Reading, choices: ImportOptions, findings: Findings) -> Located:
    """--map also renames a stock or a lake."""
    located, headers = reading.located, {fold(column.typed) for column in reading.as_typed}
    given = {fold(theirs): ours for theirs, ours in choices.renames.items() if fold(theirs) not in headers}
    rows, used = [dict(cells) for cells in located.rows], set()
    for key in (each.key for each in located.table.keys if isinstance(each.kind, Text)):
        column = reading.matched.columns.get(key)
        by_unit = key == "lake" and column is not None and loosely(column.typed) == "cuid"
        names = {str(unit): lake for unit, lake in _LAKES_BY_UNIT.items() if by_unit} | given
        for cells in rows if names else ():
            if (theirs := fold(text_of(cells[key].value))) in names:
                if theirs not in used:
                    findings.note(cells[key], f'"{text_of(cells[key].value)}" is read as {names[theirs]}.')
                used.add(theirs)
                cells[key] = replace(cells[key], value=names[theirs])
    if unused := [theirs for theirs in choices.renames if fold(theirs) in given.keys() - used]:
        known = ", ".join(column.typed for column in reading.as_typed if column.typed)[:300]
        raise InputError(
            f'--map names "{unused[0]}", which is neither a header nor a name in the data. It has: {known}.'
        )
    return replace(located, rows=tuple(rows))


def _how_to_keep_one(reading: Reading) -> str:
    ways = " or ".join(_ways_to_keep_one(reading)) or '--where "COLUMN=VALUE"'
    first = reading.matched.columns.get(reading.located.table.keys[0].key)
    leaving = (
        f' To leave a name out, use --where "{first.typed}!=NAME".'
        if first and len(reading.located.table.keys) > 1
        else ""
    )
    return f"If the file stacks several versions or stocks, keep one with {ways}.{leaving}"


def _ways_to_keep_one(reading: Reading) -> Iterator[str]:
    """The values of the first column that tells the twins apart."""
    keys = [column for field in reading.located.table.keys if (column := reading.matched.columns.get(field.key))]
    for column in (each for each in reading.as_typed if each not in keys and reading.shape is None):
        values = list(dict.fromkeys(map(text_of, column.values)))
        if len(values) <= _MOST_VERSIONS or not any(text[:1].isdigit() for text in values):
            rows = [tuple(map(comparable, row)) for row in zip(*(each.values for each in (*keys, column)), strict=True)]
            if len(set(rows)) == len(rows):
                yield from (f'--where "{column.typed}={value}"' for value in values[:4])
                return
