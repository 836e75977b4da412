"""Finds the row of headers, and says which column is which input. If two could serve, it asks."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field

from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.reading import shapes
from skeena_xl.inputs.reading.columns import IGNORE, ImportOptions, TypedColumn, text_of
from skeena_xl.inputs.reading.columns import is_remark as is_remark
from skeena_xl.problems import nearest
from skeena_xl.workbook.cells import CellGrid
from skeena_xl.workbook.names import fold

_MOST_SEARCHED = 500  # filled rows, from the top


@dataclass
class Matched:
    columns: dict[str, TypedColumn] = field(default_factory=dict)  # by key; the user's own, by ":" and their header
    family: list[Field] = field(default_factory=list)
    unread: list[TypedColumn] = field(default_factory=list)
    remarks: list[TypedColumn] = field(default_factory=list)


def header_row(grid: CellGrid, table: Table, choices: ImportOptions | None = None) -> int | None:
    """The first row with the most of the table's headers, if it has enough to be the table."""
    best, most = None, 0
    for row, values in itertools.islice(grid.rows.items(), _MOST_SEARCHED):
        if len(table.fields) == 1 and len(values) == 1 and (not table.may_be_empty or row < max(grid.rows)):
            continue  # one word alone is a title, unless it heads a table that is still empty
        count = recognised(grid, row, table, choices)
        if count > most:
            best, most = row, count
        if most >= len(table.fields) and not table.shapes:
            break
    return best if most >= min(2, len(table.fields)) else None


def recognised(grid: CellGrid, row: int, table: Table, choices: ImportOptions | None = None) -> int:
    """How many of the table's inputs a row names. A row of small numbers is data, though each could be an age."""
    texts = [text_of(value) for value in grid.rows[row].values()]
    names = [(choices and choices.renamed(text)) or text for text in texts]
    words = [name for name in names if not name.replace(".", "", 1).isdigit()]
    named = [each for each in table.fields if any(each.claim_on(word) is not None for word in words)]
    extra = shapes.recognised(table, names, anchored=bool(named))
    if not named:
        return extra
    rest = [name for name in names if all(each.claim_on(name) is None for each in named)]
    return len(named) + extra + sum(claim(table, name) is not None for name in rest)


def claim(table: Table, header: str) -> tuple[Field, int] | None:
    """The input that a header names, and how directly."""
    claims = [(each, rank) for each in table.fields if (rank := each.claim_on(header)) is not None]
    if claims:
        return min(claims, key=lambda pair: pair[1])
    member = table.family(header) if table.family else None
    return (member, 1) if member else None


def match(columns: Sequence[TypedColumn], table: Table, choices: ImportOptions, findings: Findings) -> Matched:
    matched, fields = Matched(), {}
    rivals: dict[str, list[tuple[int, TypedColumn]]] = {}
    for column in columns:
        if table.holds_settings and table.only_shows(column.name):
            _refuse_values_among_labels(column, findings)
        if (column.chosen and column.name == IGNORE) or table.only_shows(column.name):
            continue
        if found := claim(table, column.name):
            fields[found[0].key] = found[0]
            rivals.setdefault(found[0].key, []).append((found[1], column))
        elif is_remark(column.name):
            matched.remarks.append(column)
        elif column.chosen and not table.others:
            known = ", ".join(each.label for each in table.fields)
            findings.refuse(column.header, f'"{column.name}" is not a column of {table.name}. Use one of: {known}.')
        else:
            matched.unread.append(column)
    for key, claims in rivals.items():
        matched.columns[key] = _settle(fields[key], claims, choices, findings)
        matched.unread += [column for _, column in claims if column is not matched.columns[key]]
    matched.family = [each for each in fields.values() if each not in table.fields]
    _check_absent(matched, columns, table, choices, findings)
    if table.others:
        _name_others(matched, findings)
    return matched


def _settle(
    wanted: Field, claims: list[tuple[int, TypedColumn]], choices: ImportOptions, findings: Findings
) -> TypedColumn:
    """On a sheet, our own header beats any other, as it did before there were others. An import has no such past."""
    ranked = [(-1 if column.chosen else max(rank, choices.importing), column) for rank, column in claims]
    best = min(rank for rank, _ in ranked)
    tied = [column for rank, column in ranked if rank == best]
    filled = [column for column in tied if column.has_data()] if best > 0 else tied
    first, *others = filled or tied[:1]
    for other in others:
        if fold(other.typed) == fold(first.typed):
            message = f'the header "{other.typed}" is also in {first.header.address}.'
            findings.refuse(other.header, f"{message} Rename the one that is not to be used.")
        elif best <= 0 or other.values != first.values:
            remedy = f'Choose, as in --map "{first.typed}={wanted.label}".'
            if not choices.importing:
                remedy = 'Put "Note" before the header of the one that is not to be used.'
            findings.refuse(other.header, f'"{first.typed}" and "{other.typed}" could both be {wanted.label}. {remedy}')
    return first


def _check_absent(
    matched: Matched, columns: Sequence[TypedColumn], table: Table, choices: ImportOptions, findings: Findings
) -> None:
    corner = next(column for column in columns if column.typed).header
    unknown = {column.name: column for column in matched.unread if column.name and not claim(table, column.name)}
    headed = ", ".join(column.typed for column in columns if column.typed)[:300]

    def lacks(wanted: str, example: str) -> None:
        remedy = f'Name its column with --map "THEIRS={example}".' if choices.importing else "Add that column."
        findings.refuse(corner, f"this row of headers has no {wanted}. {remedy} It has: {headed}.")

    for each in (each for each in table.fields if each.key not in matched.columns):
        needed = each.required and not each.carried
        if misspelt := nearest(each.header, unknown, cutoff=0.6 if needed and not choices.importing else 0.8):
            message = f'the header "{misspelt}" is not known. Did you mean "{each.header}"?'
            if choices.importing:
                message += f' Say so with --map "{misspelt}={each.label}", or else --map "{misspelt}={IGNORE}".'
            findings.refuse(unknown[misspelt].header, message)
        elif needed:
            lacks(f'"{each.header}"', each.label)
        elif not (each.observed or each.added or each.carried):
            findings.warn(corner, f'there is no "{each.header}" column, so its default is used.')
    for keys in table.needs_one_of:
        if not any(key.startswith(keys) for key in matched.columns):
            labels = [each.label for each in table.fields if each.key.startswith(keys)]
            lacks(" or ".join(f'"{label}"' for label in labels[:2]), labels[0])


def _name_others(matched: Matched, findings: Findings) -> None:
    for column in [each for each in matched.unread if each.name]:
        matched.unread.remove(column)
        if twin := next(
            (other for key, other in matched.columns.items() if fold(key) == fold(f":{column.name}")), None
        ):
            message = f'the header "{column.name}" is also in {twin.header.address}.'
            findings.refuse(column.header, f"{message} Rename the one that is not to be used.")
        else:
            matched.columns[f":{column.name}"] = column


def _refuse_values_among_labels(column: TypedColumn, findings: Findings) -> None:
    """Older workbooks have Value in this place, so a habit or a script may put a value here."""
    for index, value in enumerate(column.values):
        if isinstance(value, int | float) or (isinstance(value, str) and fold(value) in ("yes", "no")):
            findings.refuse(
                column.cell(index), f'"{text_of(value)}" is among the labels, where it is not read. Put it under Value.'
            )
