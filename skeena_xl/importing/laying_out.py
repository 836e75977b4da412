"""Puts rows on an input sheet. Its columns keep their places, so that its lists, checks and users' formulas hold."""

import dataclasses
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from skeena_xl.importing.contents import NOTES
from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.kinds import Text
from skeena_xl.inputs.reading import headers, shapes
from skeena_xl.inputs.reading.columns import ImportOptions, columns_of, text_of
from skeena_xl.inputs.reading.headers import header_row
from skeena_xl.problems import InputError, Problem
from skeena_xl.results import layout, palette
from skeena_xl.workbook.cells import Area, CellGrid, address
from skeena_xl.workbook.edits import Edit
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import fold, matching
from skeena_xl.workbook.page import Block, Style

_NEW_HEADER_ROW = 4
_WIDEST = 60


@dataclass(frozen=True)
class InputSheet:
    """A table where it stands. It reaches from its first header to its last, and on through any that adjoin."""

    name: str
    table: Table
    grid: CellGrid
    top: int
    headers: dict[int, str]

    @property
    def body(self) -> Area:
        left, right = min(self.headers, default=1), max(self.headers, default=1)
        filled = (row for row, values in self.grid.rows.items() if any(left <= each <= right for each in values))
        return Area(self.top + 1, left, max(self.top + 1, *filled, 0), right)

    def key_at(self, column: int) -> str | None:
        header = self.headers[column]
        claim = headers.claim(self.table, header)
        return claim[0].key if claim else NOTES.key if fold(header) in ("notes", "note") else None


@dataclass
class UsersContent:
    """What the user has on the sheet, and will still have."""

    places: dict[int, Field] = dataclasses.field(default_factory=dict)  # by column; the rows hold their values
    untouched: set[int] = dataclasses.field(default_factory=set)  # those of the columns in which nothing moves
    footnotes: dict[int, dict[int, Any]] = dataclasses.field(default_factory=dict)  # by their new row, and column


def input_sheet(book: Workbook, table: Table) -> InputSheet:
    name = next(iter(matching(table.name, book.sheet_names())), table.name)
    grid = book.read(name) if name in book.sheet_names() else CellGrid()
    top = header_row(grid, table)
    if top is None:
        if any(row >= _NEW_HEADER_ROW for row in grid.rows):
            message = (
                f"this sheet holds something other than the {table.name} table. Rename or empty it, and import again."
            )
            raise InputError(Problem(message, name))
        return InputSheet(name, table, grid, _NEW_HEADER_ROW, {})
    texts = {column: text_of(value) for column, value in grid.rows[top].items()}
    known = [column for column, text in texts.items() if table.others or headers.claim(table, text)] or list(texts)
    left, right = min(known), max(known)
    while left - 1 in texts:
        left -= 1
    while right + 1 in texts:
        right += 1
    return InputSheet(name, table, grid, top, {column: texts.get(column, "") for column in range(left, right + 1)})


def replacing_rows(
    book: Workbook, sheet: InputSheet, fields: Sequence[Field], rows: Sequence[Mapping[str, Any]], users: UsersContent
) -> tuple[Edit, dict[int, Field]]:
    """The edit, and which field each column gets."""
    afresh = _is_reshaped(sheet)
    placed = _places(sheet, fields, reuse=True, afresh=afresh, taken=users.places)
    left, right = min([*placed, *sheet.headers]), max([*placed, *sheet.headers])
    kept = {column: text for column, text in sheet.headers.items() if _stays(sheet, column) and not afresh}
    labels = {column: kept.get(column) for column in range(left, right + 1)} | {c: f.header for c, f in placed.items()}
    blocks = [
        Block(sheet.top, left, [[text] for text in labels.values()], [layout.HEADER] * len(labels)),
        _block(sheet.top + 1, {column: placed.get(column) for column in labels}, rows),
    ]
    if not sheet.grid.rows:
        blocks += [Block(1, 1, [[sheet.table.name]], [layout.TITLE]), Block(2, 1, [[sheet.table.about]], [layout.NOTE])]
    edit = Edit(sheet.name, [sheet.body] if sheet.headers else [], blocks, _widths(placed, rows))
    edit = _sparing(_clear_of_the_users_work(book, sheet, edit, labels), sheet.top, users.untouched)
    notes = [
        Block(row, column, [[value]], [Style()])
        for row, values in users.footnotes.items()
        for column, value in values.items()
    ]
    return replace(edit, blocks=[*edit.blocks, *notes]), placed


def _sparing(edit: Edit, top: int, columns: set[int]) -> Edit:
    """The same edit, but for what is beneath these columns' headers."""

    def spans(area: Area) -> list[tuple[int, int]]:
        cuts = [area.left - 1, *sorted(each for each in columns if area.top > top), area.right + 1]
        return [(left + 1, right - 1) for left, right in itertools.pairwise(cuts) if right - left > 1]

    def part(block: Block, left: int, right: int) -> Block:
        chosen = slice(left - block.left, right - block.left + 1)
        return Block(block.top, left, block.columns[chosen], block.styles[chosen])

    return replace(
        edit,
        emptied=[replace(area, left=left, right=right) for area in edit.emptied for left, right in spans(area)],
        blocks=[part(block, *span) for block in edit.blocks for span in spans(block.area)],
    )


def changing_rows(
    book: Workbook, sheet: InputSheet, removed: Sequence[int], added: Sequence[Mapping[str, Any]]
) -> Edit:
    """Other rows stay where they are. New ones go beneath the last of those."""
    body = sheet.body
    emptied = [replace(body, top=row, bottom=row) for row in removed]
    if not added:
        return Edit(sheet.name, emptied)
    fields = [each for each in (*sheet.table.fields, NOTES) if any(row.get(each.key) is not None for row in added)]
    staying = [
        row for row, values in sheet.grid.rows.items() if row not in removed and any(body.holds(row, c) for c in values)
    ]
    if not staying and not sheet.headers:
        return replacing_rows(book, sheet, fields, added, UsersContent())[0]
    placed = _places(sheet, fields, reuse=False, afresh=False, taken={})
    labels = {
        column: placed[column].header if column not in sheet.headers else sheet.headers[column]
        for column in sorted({*sheet.headers, *placed})
    }
    blocks = [
        Block(sheet.top, min(labels), [[text or None] for text in labels.values()], [layout.HEADER] * len(labels)),
        _block(max(staying, default=sheet.top) + 1, {column: placed.get(column) for column in labels}, added),
    ]
    return _clear_of_the_users_work(book, sheet, Edit(sheet.name, emptied, blocks, _widths(placed, added)), labels)


def _is_reshaped(sheet: InputSheet) -> bool:
    """Whether the sheet holds a table that was pasted in another layout, whose headers cannot stay."""
    if not sheet.headers or not sheet.table.shapes:
        return False
    try:
        columns = list(columns_of(sheet.grid, sheet.name, sheet.top, ImportOptions()).values())
        return shapes.reshape(columns, sheet.table, Findings())[1] is not None
    except InputError:
        return True


def _stays(sheet: InputSheet, column: int) -> bool:
    """A column of our own stays, empty, even if the data have nothing for it."""
    header = sheet.headers[column]
    is_for_people = headers.is_remark(header) or sheet.table.only_shows(header)
    return is_for_people or any(each.claim_on(header) == 0 for each in sheet.table.fields)


def _places(
    sheet: InputSheet, fields: Sequence[Field], reuse: bool, afresh: bool, taken: Mapping[int, Field]
) -> dict[int, Field]:
    homes: dict[str | None, int] = {each.key: column for column, each in taken.items()}
    for column in sorted(sheet.headers, key=lambda column: not _stays(sheet, column)) if not afresh else ():
        if column not in taken:
            homes.setdefault(sheet.key_at(column), column)
    placed = {**taken, **{homes[each.key]: each for each in fields if each.key in homes}}
    free = [each for each in sheet.headers if reuse and each not in placed and (afresh or not _stays(sheet, each))]
    for each in (each for each in fields if each.key not in homes):
        placed[free.pop(0) if free else max([*sheet.headers, *placed], default=0) + 1] = each
    return dict(sorted(placed.items()))


def _block(top: int, fields: Mapping[int, Field | None], rows: Sequence[Mapping[str, Any]]) -> Block:
    columns = [[row.get(field.key) if field else None for row in rows] for field in fields.values()]
    return Block(
        top,
        min(fields),
        columns,
        [_style(field, values) for field, values in zip(fields.values(), columns, strict=True)],
    )


def _style(field: Field | None, values: Sequence[Any]) -> Style:
    kind = field.kind if field else None
    code = getattr(kind, "number_format", "General")
    numbers = [abs(value) for value in values if isinstance(value, int | float) and value]
    if code in ("General", "#,##0") and numbers:  # a share or a survival must not show as 0
        code = "#,##0" if min(numbers) >= 1 and max(numbers) >= 1000 else "General"
    return Style(
        code, colour=palette.INPUT_TEXT, fill=palette.INPUT_FILL, align="left" if isinstance(kind, Text) else "right"
    )


def _widths(placed: Mapping[int, Field], rows: Sequence[Mapping[str, Any]]) -> dict[int, float]:
    def width(field: Field) -> float:
        values = (row.get(field.key) for row in rows)
        longest = max((len(each) if isinstance(each, str) else len(f"{each or 0:,.0f}") for each in values), default=0)
        return min(max(longest, len(field.header), 8) + 3, _WIDEST)

    return {column: width(each) for column, each in placed.items() if not each.key.startswith("@")}


def _clear_of_the_users_work(book: Workbook, sheet: InputSheet, edit: Edit, labels: Mapping[int, str | None]) -> Edit:
    """Refuses to write over the user's cells or merges, and has their Table follow the rows."""
    rows = edit.blocks[1].area
    whole = replace(rows, top=sheet.top)
    for row, column, _ in sheet.grid.cells():
        if whole.holds(row, column) and column not in sheet.headers:
            raise InputError(
                Problem(
                    "this cell is yours, and a new column would overwrite it. Move it.",
                    sheet.name,
                    address(row, column),
                )
            )
    if sheet.name not in book.sheet_names():
        return edit
    reach = replace(whole, bottom=max(rows.bottom, sheet.body.bottom))
    for merge in book.merges(sheet.name, reach):
        raise InputError(
            Problem("these cells are merged, so rows cannot go in them. Unmerge them.", sheet.name, str(merge))
        )
    tables = [table for table in book.tables(sheet.name) if table.area.overlap(reach)]
    for table in tables:
        if len(tables) > 1 or table.has_totals or table.area.top != sheet.top or not all(labels.values()):
            message = f"the Table {table.name} cannot follow the new rows. Use Table Design > Convert to Range."
            raise InputError(Problem(message, sheet.name, str(table.area)))
    return replace(edit, tables={table.name: whole for table in tables})
