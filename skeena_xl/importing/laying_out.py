"""Puts rows on an input sheet. Its columns keep their places, so that its lists, checks and users' formulas hold."""

import dataclasses
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from skeena_xl.importing.contents import NOTES
from skeena_xl.inputs.declaration import OWN_SPELLING, Field, Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.kinds import Kind, Text
from skeena_xl.inputs.reading import shapes
from skeena_xl.inputs.reading.columns import columns_of, is_remark, text_of
from skeena_xl.inputs.reading.headers import claim, header_row
from skeena_xl.inputs.reading.options import NO_OPTIONS
from skeena_xl.problems import InputError, Problem
from skeena_xl.results import layout, palette
from skeena_xl.workbook.cells import Area, CellGrid, address
from skeena_xl.workbook.edits import Edit
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import fold, matching
from skeena_xl.workbook.page import Block, Style
from skeena_xl.workbook.raised import without_marks

_NEW_HEADER_ROW = 4
_WIDEST = 60
_UNREAD_MARK = "@"

_Rows = Sequence[Mapping[str, Any]]  # each by its fields' keys


@dataclass(frozen=True)
class InputSheet:
    """A table where it stands. It reaches from its first header to its last, and on through any that adjoin."""

    name: str
    table: Table
    grid: CellGrid
    top: int  # the row of headers
    headers: dict[int, str]  # by column; empty if the sheet has no table yet

    @property
    def body(self) -> Area:
        """The cells beneath the headers, down to the last that is filled, and one row at least."""
        left = min(self.headers, default=1)
        right = max(self.headers, default=1)
        filled = [row for row, values in self.grid.rows.items() if any(left <= column <= right for column in values)]
        return Area(self.top + 1, left, max([self.top + 1, *filled]), right)

    def cell(self, row: int, column: int) -> Cell:
        """Returns one of the sheet's cells."""
        return Cell(self.grid.get(row, column), self.name, address(row, column))

    def key_at(self, column: int) -> str | None:
        """Returns the key of the input that a column's header names, or that of NOTES, or None."""
        header = self.headers[column]
        if found := claim(self.table, header):
            return found.field.key
        return NOTES.key if fold(header) in ("notes", "note") else None

    def filled_rows(self, column: int) -> list[int]:
        """Returns the rows beneath the headers that have anything in a column."""
        return [row for row, values in self.grid.rows.items() if row > self.top and column in values]


@dataclass
class UsersContent:
    """What the user has on the sheet, and will still have."""

    places: dict[int, Field] = dataclasses.field(default_factory=dict)  # by column; the rows hold their values
    untouched: set[int] = dataclasses.field(default_factory=set)  # those of the columns in which nothing moves
    footnotes: dict[int, dict[int, Any]] = dataclasses.field(default_factory=dict)  # by their new row, and column


def unread_field(column: int, header: str, kind: Kind) -> Field:
    """Returns a field for a column of the sheet that is no input. Its key is marked, so that no input's is the same."""
    return Field(f"{_UNREAD_MARK}{column}", header, kind, blank=None)


def input_sheet(book: Workbook, table: Table) -> InputSheet:
    """Returns where a table stands in the workbook, or will stand. Refuses a sheet that holds something else."""
    name = next(iter(matching(table.name, book.sheet_names())), table.name)
    grid = book.read(name) if name in book.sheet_names() else CellGrid()
    top = header_row(grid, table)
    if top is None:
        if any(row >= _NEW_HEADER_ROW for row in grid.rows):
            remedy = "Rename or empty it, and import again."
            raise InputError(Problem(f"this sheet holds something other than the {table.name} table. {remedy}", name))
        return InputSheet(name, table, grid, _NEW_HEADER_ROW, {})
    texts = {column: without_marks(text_of(value)) for column, value in grid.rows[top].items()}
    known = [column for column, text in texts.items() if table.others or claim(table, text)] or list(texts)
    left = min(known)
    right = max(known)
    while left - 1 in texts:
        left -= 1
    while right + 1 in texts:
        right += 1
    return InputSheet(name, table, grid, top, {column: texts.get(column, "") for column in range(left, right + 1)})


def replacing_rows(
    book: Workbook, sheet: InputSheet, fields: Sequence[Field], rows: _Rows, users: UsersContent
) -> tuple[Edit, dict[int, Field]]:
    """Returns the edit that puts `rows` in place of all the sheet's own, and which field each column gets."""
    old_headers = {} if _is_reshaped(sheet) else sheet.headers
    staying = {column: header for column, header in old_headers.items() if _stays(sheet, column)}
    homes = [*staying, *(column for column in old_headers if column not in staying)]
    spare = [column for column in sheet.headers if column not in staying]
    placed = _places(sheet, fields, homes, spare, taken=users.places)

    columns = [*placed, *sheet.headers]
    headers = {column: staying.get(column) for column in range(min(columns), max(columns) + 1)}
    headers |= {column: field.header for column, field in placed.items()}
    body = _body_block(sheet.top + 1, {column: placed.get(column) for column in headers}, rows)
    blocks = [_header_block(sheet.top, headers), body]
    if not sheet.grid.rows:
        blocks += [Block(1, 1, [[sheet.table.name]], [layout.TITLE]), Block(2, 1, [[sheet.table.about]], [layout.NOTE])]
    edit = Edit(sheet.name, [sheet.body] if sheet.headers else [], blocks, _widths(placed, rows))
    edit = _clear_of_the_users_work(book, sheet, edit, body.area, headers)
    edit = _sparing(edit, sheet.top, users.untouched)
    footnotes = [
        Block(row, column, [[value]], [Style()])
        for row, values in users.footnotes.items()
        for column, value in values.items()
    ]
    return replace(edit, blocks=[*edit.blocks, *footnotes]), placed


def changing_rows(book: Workbook, sheet: InputSheet, removed: Sequence[int], added: _Rows) -> Edit:
    """Returns the edit that empties some rows and adds others. The rest stay put, and the new ones go beneath them."""
    old_body = sheet.body
    emptied = [replace(old_body, top=row, bottom=row) for row in removed]
    if not added:
        return Edit(sheet.name, emptied)
    fields = [field for field in (*sheet.table.fields, NOTES) if any(row.get(field.key) is not None for row in added)]
    staying = [
        row
        for row, values in sheet.grid.rows.items()
        if row not in removed and any(old_body.holds(row, column) for column in values)
    ]
    if not staying and not sheet.headers:
        edit, _ = replacing_rows(book, sheet, fields, added, UsersContent())
        return edit

    homes = sorted(sheet.headers, key=lambda column: not _stays(sheet, column))
    placed = _places(sheet, fields, homes, spare=[], taken={})
    new_headers = {column: field.header for column, field in placed.items()}
    headers = {column: header or None for column, header in sorted((new_headers | sheet.headers).items())}
    body = _body_block(max(staying, default=sheet.top) + 1, {column: placed.get(column) for column in headers}, added)
    edit = Edit(sheet.name, emptied, [_header_block(sheet.top, headers), body], _widths(placed, added))
    return _clear_of_the_users_work(book, sheet, edit, body.area, headers)


def _is_reshaped(sheet: InputSheet) -> bool:
    """Whether the sheet holds a table that was pasted in another layout, whose headers cannot stay."""
    if not sheet.headers or not sheet.table.shapes:
        return False
    columns = list(columns_of(sheet.grid, sheet.name, sheet.top, NO_OPTIONS).values())
    try:
        _, shape = shapes.reshape(columns, sheet.table, Findings())
    except InputError:
        return True
    return shape is not None


def _stays(sheet: InputSheet, column: int) -> bool:
    """Whether a column is one of our own, or for people, and so stays even if the data have nothing for it."""
    header = sheet.headers[column]
    is_for_people = is_remark(header) or sheet.table.only_shows(header)
    return is_for_people or any(field.claim_on(header) == OWN_SPELLING for field in sheet.table.fields)


def _places(
    sheet: InputSheet, fields: Sequence[Field], homes: Sequence[int], spare: Sequence[int], taken: Mapping[int, Field]
) -> dict[int, Field]:
    """Returns the field for each column, beginning with those already `taken`.

    A field goes in the first of `homes` whose header names it; or else in a `spare` column; or else on the right.
    """
    home_of: dict[str | None, int] = {field.key: column for column, field in taken.items()}
    for column in homes:
        if column not in taken:
            home_of.setdefault(sheet.key_at(column), column)
    placed = {**taken, **{home_of[field.key]: field for field in fields if field.key in home_of}}
    free = [column for column in spare if column not in placed]
    for field in fields:
        if field.key not in home_of:
            column = free.pop(0) if free else max([*sheet.headers, *placed], default=0) + 1
            placed[column] = field
    return dict(sorted(placed.items()))


def _header_block(top: int, headers: Mapping[int, str | None]) -> Block:
    return Block(top, min(headers), [[header] for header in headers.values()], [layout.HEADER] * len(headers))


def _body_block(top: int, fields: Mapping[int, Field | None], rows: _Rows) -> Block:
    columns = [[row.get(field.key) if field else None for row in rows] for field in fields.values()]
    styles = [_style(field, values) for field, values in zip(fields.values(), columns, strict=True)]
    return Block(top, min(fields), columns, styles)


def _style(field: Field | None, values: Sequence[Any]) -> Style:
    kind = field.kind if field else None
    number_format = getattr(kind, "number_format", "General")
    sizes = [abs(value) for value in values if isinstance(value, int | float) and value]
    if number_format in ("General", "#,##0") and sizes:  # a share or a survival must not show as 0
        number_format = "#,##0" if min(sizes) >= 1 and max(sizes) >= 1000 else "General"
    align = "left" if isinstance(kind, Text) else "right"
    return Style(number_format, colour=palette.INPUT_TEXT, fill=palette.INPUT_FILL, align=align)


def _widths(placed: Mapping[int, Field], rows: _Rows) -> dict[int, float]:
    """Returns a width for each column, but for those that are no input, which keep the user's."""
    return {column: _width(field, rows) for column, field in placed.items() if not field.key.startswith(_UNREAD_MARK)}


def _width(field: Field, rows: _Rows) -> float:
    values = (row.get(field.key) for row in rows)
    texts = (value if isinstance(value, str) else f"{value or 0:,.0f}" for value in values)
    longest = max(map(len, texts), default=0)
    return min(max(longest, len(field.header), 8) + 3, _WIDEST)


def _sparing(edit: Edit, top: int, columns: set[int]) -> Edit:
    """Returns the same edit, but for what is beneath these columns' headers."""

    def spans(area: Area) -> list[tuple[int, int]]:
        spared = sorted(columns) if area.top > top else []
        cuts = [area.left - 1, *spared, area.right + 1]
        return [(left + 1, right - 1) for left, right in itertools.pairwise(cuts) if right - left > 1]

    def part(block: Block, left: int, right: int) -> Block:
        chosen = slice(left - block.left, right - block.left + 1)
        return Block(block.top, left, block.columns[chosen], block.styles[chosen])

    return replace(
        edit,
        emptied=[replace(area, left=left, right=right) for area in edit.emptied for left, right in spans(area)],
        blocks=[part(block, left, right) for block in edit.blocks for left, right in spans(block.area)],
    )


def _clear_of_the_users_work(
    book: Workbook, sheet: InputSheet, edit: Edit, new_rows: Area, headers: Mapping[int, str | None]
) -> Edit:
    """Returns the edit with the user's Excel Table following the rows. Refuses to write over their cells or merges."""
    whole = replace(new_rows, top=sheet.top)
    for row, column, _ in sheet.grid.cells():
        if whole.holds(row, column) and column not in sheet.headers:
            message = "this cell is yours, and a new column would overwrite it. Move it."
            raise InputError(Problem(message, sheet.name, address(row, column)))
    if sheet.name not in book.sheet_names():
        return edit
    old_and_new = replace(whole, bottom=max(new_rows.bottom, sheet.body.bottom))
    for merge in book.merges(sheet.name, old_and_new):
        message = "these cells are merged, so rows cannot go in them. Unmerge them."
        raise InputError(Problem(message, sheet.name, str(merge)))
    tables = [table for table in book.tables(sheet.name) if table.area.overlap(old_and_new)]
    for table in tables:
        if len(tables) > 1 or table.has_totals or table.area.top != sheet.top or not all(headers.values()):
            message = f"the Table {table.name} cannot follow the new rows. Use Table Design > Convert to Range."
            raise InputError(Problem(message, sheet.name, str(table.area)))
    return replace(edit, tables={table.name: whole for table in tables})
