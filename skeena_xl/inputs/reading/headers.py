"""Finds the row of headers, and says which column is which input. If two could serve, it asks."""

import dataclasses
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from skeena_xl.inputs.declaration import IN_ANOTHER_UNIT, OWN_SPELLING, USUAL_SPELLING, Field, Table
from skeena_xl.inputs.findings import Cell, Findings, subkind
from skeena_xl.inputs.numbers import is_number
from skeena_xl.inputs.reading import shapes
from skeena_xl.inputs.reading.columns import (
    TypedColumn,
    fullest_first,
    is_remark,
    listed_headers,
    text_of,
    with_fullness,
)
from skeena_xl.inputs.reading.options import IGNORE, NO_OPTIONS, UNKNOWN_COLUMN, ImportOptions, option_kind
from skeena_xl.inputs.user_columns import user_column
from skeena_xl.problems import nearest
from skeena_xl.workbook.cells import CellGrid
from skeena_xl.workbook.names import fold
from skeena_xl.workbook.raised import without_marks

_MOST_SEARCHED = 500  # filled rows, from the top
_CHOSEN = OWN_SPELLING - 1  # the rank of a column that --map or a reshaping has named
_FAR_FULLER = 4  # times as many values
_MOST_OFFERED = 6
_HINTS = {  # words that make an unknown header likely to be an input that is lacking
    "Spawners": re.compile(r"spa?wn|esc|count|estim|abund|nit", re.IGNORECASE),
    "Count": re.compile(r"spa?wn|esc|count|estim|abund|nit", re.IGNORECASE),
    "Recruits": re.compile(r"rec|return|prod", re.IGNORECASE),
}
_NOT_TO_BE_USED = "rival-header"  # the kind of a refusal that ends by asking which column is not to be used


class Claim(NamedTuple):
    """The input that a header names, and how directly: see `Field.claim_on`."""

    field: Field
    rank: int


@dataclass
class Matched:
    """What each column of a table has been taken for."""

    columns: dict[str, TypedColumn] = dataclasses.field(default_factory=dict)  # those that are read, by key
    family: list[Field] = dataclasses.field(default_factory=list)  # of those, the ones known by a pattern
    unread: list[TypedColumn] = dataclasses.field(default_factory=list)
    remarks: list[TypedColumn] = dataclasses.field(default_factory=list)


def header_row(grid: CellGrid, table: Table, options: ImportOptions = NO_OPTIONS) -> int | None:
    """Returns the first row with the most of the table's headers, if it has enough to be the table."""
    best_row = None
    most = 0
    for row, values in itertools.islice(grid.rows.items(), _MOST_SEARCHED):
        if len(table.fields) == 1 and len(values) == 1 and (not table.may_be_empty or row < max(grid.rows)):
            continue  # one word alone is a title, unless it heads a table that is still empty
        count = count_recognised(grid, row, table, options)
        if count > most:
            best_row = row
            most = count
        if most >= len(table.fields) and not table.shapes:
            break
    return best_row if most >= min(2, len(table.fields)) else None


def count_recognised(grid: CellGrid, row: int, table: Table, options: ImportOptions = NO_OPTIONS) -> int:
    """Returns how many of the table's inputs a row names.

    A row of small numbers is data, though each could be an age.
    """
    texts = [without_marks(text_of(value)) for value in grid.rows[row].values()]
    names = [options.renamed(text) or text for text in texts] if options.renames else texts
    words = [name for name in names if not name.replace(".", "", 1).isdigit()]
    named = [field for field in table.fields if any(map(field.answers_to, words))]
    for_a_shape = shapes.recognised(table, names, anchored=bool(named))
    if not named:
        return for_a_shape
    rest = [name for name in names if not any(field.answers_to(name) for field in named)]
    return len(named) + for_a_shape + sum(claim(table, name) is not None for name in rest)


def headers_needed(grid: CellGrid, table: Table) -> str:
    """Returns sentences that say which headers the table needs, and which the sheet seems to have."""
    wanted = [field.header for field in table.fields if field.required]
    for keys in table.needs_one_of:
        wanted.append(next(field.header for field in table.fields if field.key.startswith(keys)))
    needs = f"It needs a row of headers: {', '.join(wanted)}."
    top_rows = itertools.islice(grid.rows.values(), 50)
    texts = ([value for value in row.values() if isinstance(value, str)] for row in top_rows)
    likely_headers: list[str] = max(texts, key=len, default=[])
    found = ", ".join(map(text_of, likely_headers))[:300]
    return f"{needs} It has: {found}." if found else needs


def claim(table: Table, header: str) -> Claim | None:
    """Returns the input that a header names most directly, if it names any."""
    best = None
    for field in table.fields:
        rank = field.claim_on(header)
        if rank is not None and (best is None or rank < best.rank):
            best = Claim(field, rank)
    if best is None and table.family and (member := table.family(header)):
        return Claim(member, USUAL_SPELLING)
    return best


def match(columns: Sequence[TypedColumn], table: Table, options: ImportOptions, findings: Findings) -> Matched:
    """Says which column is which input, and reports any input that has two columns or none."""
    matched = Matched()
    fields: dict[str, Field] = {}
    rivals: dict[str, dict[TypedColumn, int]] = {}  # for each key, the columns that name it, with their ranks
    for column in columns:
        if table.holds_settings and table.only_shows(column.name):
            _refuse_values_among_labels(column, findings)
        if column.is_ignored or table.only_shows(column.name):
            continue
        if found := claim(table, column.name):
            fields[found.field.key] = found.field
            rivals.setdefault(found.field.key, {})[column] = _rank(column, found, options)
        elif is_remark(column.name):
            matched.remarks.append(column)
        elif column.chosen and not table.others:
            known = ", ".join(field.label for field in table.fields)
            message = f'"{column.name}" is not a column of {table.name}. Use one of: {known}.'
            findings.refuse(column.header, message, "not-a-column")
        else:
            matched.unread.append(column)

    for key, ranks in rivals.items():
        matched.columns[key] = _best_rival(fields[key], ranks, options, findings)
        matched.unread += [column for column in ranks if column is not matched.columns[key]]
    matched.family = [field for field in fields.values() if field not in table.fields]
    _report_absent(matched, columns, table, options, findings)
    if table.others:
        _take_user_columns(matched, findings)
    return matched


def _rank(column: TypedColumn, found: Claim, options: ImportOptions) -> int:
    """On a sheet, our own header beats any other. In someone else's file, it is no likelier than a usual one."""
    if column.chosen:
        return _CHOSEN
    return max(found.rank, USUAL_SPELLING) if options.importing else found.rank


def _best_rival(
    wanted: Field, ranks: dict[TypedColumn, int], options: ImportOptions, findings: Findings
) -> TypedColumn:
    """Returns the column that names an input most directly, and refuses any other that is as good."""
    best_rank = min(ranks.values())
    is_explicit = best_rank <= OWN_SPELLING
    tied = [column for column, rank in ranks.items() if rank == best_rank]
    if not is_explicit:
        tied = [column for column in tied if column.has_data()] or tied[:1]
    first, *others = tied if is_explicit else fullest_first(tied)
    differing = []
    for other in others:
        if fold(other.typed) == fold(first.typed):
            _refuse_twin(other.header, other.typed, first, findings)
        elif is_explicit or other.values != first.values:
            differing.append(other)
    if differing:
        _refuse_rivals(wanted, [first, *differing], options, findings)
    elif len(ranks) > len(tied) and wanted.counts_fish and best_rank != _CHOSEN:
        outranked = [column for column, rank in ranks.items() if best_rank < rank < IN_ANOTHER_UNIT]
        _report_fuller(wanted, first, outranked, is_explicit, options, findings)
    return first


def _report_fuller(
    wanted: Field,
    best: TypedColumn,
    outranked: list[TypedColumn],
    is_ours: bool,
    options: ImportOptions,
    findings: Findings,
) -> None:
    """Reports a column that has the better header, but few values beside one of its rivals."""
    fuller = [column for column in outranked if len(column.filled()) > _FAR_FULLER * len(best.filled())]
    if fuller and is_ours:
        message = f"{with_fullness(best)} is read as {wanted.label}, though {with_fullness(fuller[0])} is far fuller."
        findings.warn(best.header, f"{message} To read that one, swap their headers.", "fuller-column")
    elif fuller:
        _refuse_rivals(wanted, [best, *fuller], options, findings)


def _refuse_rivals(wanted: Field, rivals: list[TypedColumn], options: ImportOptions, findings: Findings) -> None:
    fullest, *others = fullest_first(rivals)
    listed = " and ".join(map(with_fullness, (fullest, *others)))
    message = f"{listed} could {'both' if len(others) == 1 else 'each'} be {wanted.label}."
    if not options.importing:
        remedy = 'Put "Note" before the header of the one that is not to be used.'
        findings.refuse(rivals[1].header, f"{message} {remedy}", _NOT_TO_BE_USED)
        return
    mapping = f"{fullest.typed}={wanted.label}"
    kind = option_kind(subkind("rival-columns", mapping))
    ways = [] if fullest.chosen else [f"--map {mapping}"]
    findings.refuse(rivals[1].header, f'{message} Choose, as in --map "{mapping}".', kind, ways)


def _refuse_twin(header: Cell, name: str, first: TypedColumn, findings: Findings) -> None:
    message = f'the header "{name}" is also in {first.header.address}. Rename the one that is not to be used.'
    findings.refuse(header, message, _NOT_TO_BE_USED)


def _report_absent(
    matched: Matched, columns: Sequence[TypedColumn], table: Table, options: ImportOptions, findings: Findings
) -> None:
    """Reports each input that has no column: as misspelt, as lacking, or as taking its default."""
    corner = next(column for column in columns if column.typed).header
    unknown = {column.name: column for column in matched.unread if column.name and not claim(table, column.name)}

    def refuse_lack(wanted: str, example: str) -> None:
        ways: list[str] = []
        if options.importing:
            remedy, ways = _naming_a_column(example, list(unknown.values()))
            kind = option_kind("column-lacking")
        else:
            remedy = "Add that column."
            kind = "column-lacking"
        message = f"this row of headers has no {wanted}. {remedy} It has: {listed_headers(columns)}."
        findings.refuse(corner, message, kind, ways)

    asked_about = set()
    for field in table.fields:
        if field.key in matched.columns:
            continue
        is_needed = field.required and not field.carried
        cutoff = 0.6 if is_needed and not options.importing else 0.8
        if misspelt := nearest(field.header, unknown, cutoff=cutoff):
            if misspelt not in asked_about:
                _refuse_misspelt(unknown[misspelt], field, options, findings)
            asked_about.add(misspelt)
        elif is_needed:
            refuse_lack(f'"{field.header}"', field.label)
        elif not (field.observed or field.added or field.carried):
            findings.warn(corner, f'there is no "{field.header}" column, so its default is used.', "column-defaulted")
    for keys in table.needs_one_of:
        if not any(key.startswith(keys) for key in matched.columns):
            labels = [field.label for field in table.fields if field.key.startswith(keys)]
            refuse_lack(" or ".join(f'"{label}"' for label in labels[:2]), labels[0])


def _naming_a_column(label: str, unknown: list[TypedColumn]) -> tuple[str, list[str]]:
    """Returns how to supply an input that is lacking, and the option that names the likeliest column, if one is."""
    hint = _HINTS.get(label)
    numeric = fullest_first(column for column in unknown if any(map(is_number, column.filled()))) if hint else []
    likely = [column for column in numeric if hint and hint.search(column.typed)]
    mapping = f"{likely[0].typed if likely else UNKNOWN_COLUMN}={label}"
    remedy = f'Name its column with --map "{mapping}".'
    if numeric:
        remedy += f" It could be {' or '.join(map(with_fullness, (likely or numeric)[:_MOST_OFFERED]))}."
    return remedy, [f"--map {mapping}"]


def _refuse_misspelt(column: TypedColumn, field: Field, options: ImportOptions, findings: Findings) -> None:
    # A header with no digit is as near to one age as to another.
    is_some_age = field.key.startswith("age_") and not re.search(r"\d", column.name)
    header = "Age N" if is_some_age else field.header
    label = "Age N" if is_some_age else field.label
    message = f'the header "{column.name}" is not known. Did you mean "{header}"?'
    kind = subkind("misspelt-header", header)
    ways = []
    if options.importing:
        message += f' Say so with --map "{column.typed}={label}", or else --map "{column.typed}={IGNORE}".'
        ways = [f"--map {column.typed}={label}"]
        kind = option_kind(subkind(kind, column.name))
    findings.refuse(column.header, message, kind, ways)


def _take_user_columns(matched: Matched, findings: Findings) -> None:
    """Reads every unread column that has a header as one that the user named."""
    headed = [column for column in matched.unread if column.name]
    matched.unread = [column for column in matched.unread if not column.name]
    for column in headed:
        key = user_column(column.name)
        twin = next((other for other_key, other in matched.columns.items() if fold(other_key) == fold(key)), None)
        if twin:
            _refuse_twin(column.header, column.name, twin, findings)
        else:
            matched.columns[key] = column


def _refuse_values_among_labels(column: TypedColumn, findings: Findings) -> None:
    """Older workbooks have Value in this place, so a habit or a script may put a value here."""
    for index, value in enumerate(column.values):
        if isinstance(value, int | float) or (isinstance(value, str) and fold(value) in ("yes", "no")):
            message = f'"{text_of(value)}" is among the labels, where it is not read. Put it under Value.'
            findings.refuse(column.cell(index), message, "value-among-labels")
