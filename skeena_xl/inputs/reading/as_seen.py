"""A table's cells as a person reads them: merged cells filled, footnote marks set aside, and codes as mapped."""

import bisect
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Cell, Findings, subkind
from skeena_xl.inputs.kinds import FISH, Anything, Number, shown
from skeena_xl.inputs.numbers import is_missing_code, is_number
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import comparable, is_among, is_remark, text_of
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions
from skeena_xl.workbook.cells import Area, CellGrid, Value, address
from skeena_xl.workbook.interface import check_input_size
from skeena_xl.workbook.names import fold
from skeena_xl.workbook.raised import without_marks

_LOWERED_AGE = re.compile(r"(?<!\d)(\d)([₁-₉])$")
_LABELS = (
    *(*vocabulary.STOCK, *vocabulary.STOCK_ID, *vocabulary.YEAR, *vocabulary.BROOD_YEAR, *vocabulary.USE),
    *(*vocabulary.AGE, *vocabulary.DATE, *vocabulary.DAY_OF_YEAR, "Year", "Month", "Use", "Forecasting_Year", IGNORE),
)


@dataclass
class Seen:
    """The cells of a table whose headers are in row `top`. The grid that it starts from is never changed."""

    grid: CellGrid
    sheet: str
    top: int
    table: Table
    options: ImportOptions
    repeated: dict[str, tuple[Area, int]] = field(default_factory=dict)  # each copy of a number: its merge and column
    codes: set[str] = field(default_factory=set)  # those that --map has replaced, folded

    def header(self, column: int) -> str:
        """Returns a column's header, or what it has been mapped to."""
        typed = text_of(self.grid.get(self.top, column))
        return self.options.renamed(typed) or typed

    def put(self, row: int, column: int, value: Value) -> None:
        """Changes one cell. Its row is copied, since the original grid shares it."""
        values = {**self.grid.rows[row], column: value}
        self.grid.rows[row] = {place: values[place] for place in sorted(values) if values[place] is not None}

    def cell(self, row: int, column: int) -> Cell:
        """Returns one cell, with its place."""
        return Cell(self.grid.get(row, column), self.sheet, address(row, column))

    def labels_rows(self, column: int) -> bool:
        """Whether a column says which row is which, and so holds no counts."""
        header = self.header(column)
        return is_remark(header) or is_among(header, _LABELS) or any(key.answers_to(header) for key in self.table.keys)


def as_seen(grid: CellGrid, sheet: str, top: int, table: Table, options: ImportOptions, findings: Findings) -> Seen:
    """Returns the cells from row `top` down as a person reads them, and tells `findings` of each change."""
    seen = Seen(replace(grid, rows=dict(grid.rows)), sheet, top, table, options)
    _set_marks_aside(seen, findings)
    _fill_merges(seen, findings)
    _replace_codes(seen, findings)
    return seen


def refuse_merged_counts(
    seen: Seen, rows: Sequence[Mapping[str, Cell]], family: Sequence[Field], reshaped: bool, findings: Findings
) -> None:
    """Refuses each count that is merged over several cells, since it may be of each or of all together."""
    if not seen.repeated:
        return
    table = seen.table
    fields = {each.key: each for each in (*table.fields, *family)}
    read_as = {
        cell.address: fields.get(key, table.others)
        for cells in rows
        for key, cell in cells.items()
        if cell.address in seen.repeated and key not in (each.key for each in table.keys)
    }
    refused: dict[Area, Value] = {}
    for place, (merge, column) in seen.repeated.items():
        if place in read_as:
            is_count = _holds_counts(read_as[place], table)
        else:  # a reshaping may have added it to others; but it takes a brood's spawners once, however many its rows
            is_count = reshaped and not is_among(seen.header(column), vocabulary.SPAWNERS)
        if is_count and not seen.labels_rows(column):
            refused[merge] = seen.grid.get(merge.top, merge.left)
    for merge, value in refused.items():
        message = (
            f"{shown(value)} is merged over {merge}, so it could be the count of each cell or of all together. "
            "Unmerge them, and give each its own count, or leave it blank."
        )
        findings.refuse(seen.cell(merge.top, merge.left), message, "merged-count")


def _holds_counts(column: Field | None, table: Table) -> bool:
    kind = column.kind if column else None
    if isinstance(kind, Number):
        return not kind.share and (table.holds_observations or kind.number_format == FISH.number_format)
    return isinstance(kind, Anything) and table.holds_observations


def _set_marks_aside(seen: Seen, findings: Findings) -> None:
    """Takes the footnote marks off headers, names and numbers. Remarks, and the footnotes themselves, stay whole."""
    unusual = [
        (row, column, value)
        for row, values in seen.grid.rows.items()
        for column, value in values.items()
        if isinstance(value, str) and not value.isascii() and row >= seen.top
    ]
    for row, column, text in unusual:
        plain = without_marks(text)
        if row == seen.top and _LOWERED_AGE.search(plain):
            seen.put(row, column, _LOWERED_AGE.sub(lambda age: f"{age[1]}_{fold(age[2])}", plain))
        elif plain != text and (row == seen.top or not _stays_whole(seen, row, column, text)):
            message = f"{shown(text)} is read as {shown(plain)}: what is raised is taken as a footnote mark."
            findings.warn(seen.cell(row, column), message, "footnote-mark")
            seen.put(row, column, plain)


def _stays_whole(seen: Seen, row: int, column: int, text: str) -> bool:
    if is_number(without_marks(text)) and not seen.table.holds_observations:
        return True  # and so is refused: among a model's parameters, it is as likely to be a power
    is_footnote = len(seen.grid.rows[row]) == 1 and not text.startswith(without_marks(text)[0])
    return is_footnote or is_remark(seen.header(column))


def _fill_merges(seen: Seen, findings: Findings) -> None:
    """Gives a merged value to each cell that it covers, but for rows and columns that hold nothing else."""
    merges = [merge for merge in seen.grid.merges if merge.bottom >= seen.top]
    if not merges:
        return
    rows = sorted(row for row in seen.grid.rows if row >= seen.top)
    columns = sorted(set().union(*(seen.grid.rows[row] for row in rows)))
    covered: dict[Area, list[tuple[int, int]]] = {}
    count = 0
    for merge in merges:
        its_rows = _between(rows, merge.top, merge.bottom)
        its_columns = _between(columns, merge.left, merge.right)
        count += len(its_rows) * len(its_columns)
        check_input_size(seen.sheet, count, 0)
        first = (merge.top, merge.left)
        covered[merge] = [(row, column) for row in its_rows for column in its_columns if (row, column) != first]
        for row, column in covered[merge]:
            if column in seen.grid.rows[row]:  # a value that the merge hides
                seen.put(row, column, None)
    own_columns = {row: list(seen.grid.rows[row]) for row in rows}
    for merge, cells in covered.items():
        value = seen.grid.get(merge.top, merge.left)
        wanted = [
            (row, column)
            for row, column in cells
            if any(not merge.left <= other <= merge.right for other in own_columns[row])
            and (row == seen.top or merge.top > seen.top)  # a header is no value of the rows beneath it
        ]
        if value is not None and wanted:
            _fill(seen, merge, wanted, value, findings)
    seen.grid.rows = {row: values for row, values in seen.grid.rows.items() if values}


def _fill(seen: Seen, merge: Area, cells: list[tuple[int, int]], value: Value, findings: Findings) -> None:
    could_be_count = merge.top > seen.top and is_number(value) and comparable(value) != 0
    for row, column in cells:
        seen.put(row, column, value)
        if could_be_count:
            seen.repeated[address(row, column)] = (merge, column)
    message = f"{shown(value)} is merged over {merge}, so it stands for each of those cells."
    findings.note(seen.cell(merge.top, merge.left), message, "merged-cells-filled")


def _between(numbers: list[int], first: int, last: int) -> list[int]:
    return numbers[bisect.bisect_left(numbers, first) : bisect.bisect_right(numbers, last)]


def _replace_codes(seen: Seen, findings: Findings) -> None:
    """Replaces each code among the counts that --map gives a number, a gap or a code of ours."""
    headers = {fold(text_of(value)) for value in seen.grid.rows[seen.top].values()}
    meanings = {
        fold(theirs): "NA" if ours == IGNORE else ours
        for theirs, ours in seen.options.renames.items()
        if fold(theirs) not in headers and (ours == IGNORE or is_missing_code(ours) or is_number(ours))
    }
    if not meanings:
        return
    body = [(row, column, value) for row, column, value in seen.grid.cells() if row > seen.top]
    counted = {column for _, column, value in body if is_number(value)}
    counted |= {column for column in seen.grid.rows[seen.top] if vocabulary.year_in(seen.header(column))}
    counted = {column for column in counted if not seen.labels_rows(column)}
    for row, column, value in body:
        code = fold(text_of(value))
        if column in counted and code in meanings:
            if code not in seen.codes:
                message = f"{shown(value)} is read as {meanings[code]}."
                findings.note(seen.cell(row, column), message, subkind("code-read-as", code))
            seen.codes.add(code)
            seen.put(row, column, meanings[code])
