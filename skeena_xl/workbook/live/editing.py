"""Edits input sheets in an open workbook. If Excel refuses a step, what was there is put back."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import Area, CellError
from skeena_xl.workbook.edits import Edit
from skeena_xl.workbook.live import looks
from skeena_xl.workbook.live.driver import BookDriver, SheetDriver
from skeena_xl.workbook.live.pieces import check_held, in_pieces
from skeena_xl.workbook.live.reading import in_slices
from skeena_xl.workbook.live_values import to_excel


def edit_sheets(book: BookDriver, sheets: Mapping[str, SheetDriver | None], edits: Sequence[Edit]) -> None:
    """Makes all of the edits or none, and then recalculates."""
    saved: list[tuple[SheetDriver, Area, list[list[Any]]]] = []
    try:
        for edit in edits:
            sheet = sheets.get(edit.sheet) or book.add_sheet(edit.sheet)
            sheet.clear_filters()
            for area in edit.areas:
                saved += [(sheet, part, _as_typed(sheet, part)) for part in in_slices(area)]
            _edit(sheet, edit)
    except BaseException as error:
        try:
            for sheet, part, rows in saved:
                sheet.put_formulas(part, rows)
        except Exception as another:
            raise RuntimeError(
                f"Excel stopped the import part of the way ({error}), and it could not be undone. "
                "Close the workbook without saving, or import again."
            ) from another
        if not isinstance(error, Exception):
            raise
        raise InputError(f"Excel refused the import, so the rows were put back: {error}") from error
    book.calculate()


def _edit(sheet: SheetDriver, edit: Edit) -> None:
    for name, area in edit.tables.items():
        sheet.resize_table(name, area)
    for area in edit.emptied:
        sheet.clear(area)
    translate = looks.format_language(sheet)
    for block in edit.blocks:
        with suppress(Exception):  # a format that matters, as Text does, fails the reading back
            looks.format_block(sheet, block, translate)
        for part, rows in in_pieces([block]):
            sheet.put(part, [[to_excel(value) for value in row] for row in rows])
            check_held(sheet, edit.sheet, part, rows)
    with suppress(Exception):
        if edit.blocks:
            sheet.unhide()
        for column, width in edit.widths.items():
            looks.widen(sheet, Area.cell(1, column), width)


def _as_typed(sheet: SheetDriver, area: Area) -> list[list[Any]]:
    """Returns what would have to be typed to put an area back as it is."""
    values = sheet.values(area)
    rows = [[value.code if isinstance(value, CellError) else to_excel(value) for value in row] for row in values]
    for row, texts in enumerate(sheet.formulas(area)):
        for column, text in enumerate(texts):
            if isinstance(text, str) and text.startswith("=") and text != values[row][column]:
                rows[row][column] = text
    return rows
