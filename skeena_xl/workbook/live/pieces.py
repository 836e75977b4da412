"""Values on their way into Excel in bulk, and the check that they arrived."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from skeena_xl.workbook.cells import Area, Formula, address
from skeena_xl.workbook.live.driver import SheetDriver
from skeena_xl.workbook.live.reading import in_slices
from skeena_xl.workbook.page import Block

_CHARACTERS_COMPARED = 250  # characters of a text; Excel for Mac may give back no more


class Mismatch(Exception):
    """Excel holds something other than what was written."""


def in_pieces(blocks: Sequence[Block]) -> Iterator[tuple[Area, list[list[Any]]]]:
    """Yields the rectangle that holds the blocks, blanks and all, in as few pieces as Excel will take."""
    if not blocks:
        return
    top = min(block.top for block in blocks)
    left = min(block.left for block in blocks)
    bottom = max(block.area.bottom for block in blocks)
    right = max(block.area.right for block in blocks)
    for part in in_slices(Area(top, left, bottom, right)):
        rows: list[list[Any]] = [[None] * (right - left + 1) for _ in range(part.top, part.bottom + 1)]
        for block in blocks:
            _copy_block(block, part, rows)
        yield part, rows


def _copy_block(block: Block, part: Area, rows: list[list[Any]]) -> None:
    """Copies as much of a block as lies in `part` into that part's rows."""
    first_row = max(part.top, block.top)
    last_row = min(part.bottom, block.area.bottom)
    if first_row > last_row:
        return
    columns = [values[first_row - block.top : last_row - block.top + 1] for values in block.columns]
    start = block.left - part.left
    for row, values in enumerate(zip(*columns, strict=True), first_row - part.top):
        rows[row][start : start + len(values)] = values


def check_held(sheet: SheetDriver, name: str, part: Area, rows: list[list[Any]]) -> None:
    """Reads a piece back, and raises `Mismatch` unless it is as written.

    Excel reports success even where a filter, a merge or "precision as displayed" has changed what it was given.
    """
    for row, (written_row, held_row) in enumerate(zip(rows, sheet.values(part), strict=True), part.top):
        if list(held_row) == written_row:
            continue
        for column, (written, held) in enumerate(zip(written_row, held_row, strict=True), part.left):
            if not _same(written, held):
                raise Mismatch(
                    f"{name}!{address(row, column)} holds {_shown(held)}, where {_shown(written)} was written. "
                    'Clear any filter or merge there, turn off "Set precision as displayed" in '
                    "Excel's options, and leave the workbook alone while it is written."
                )


def _same(written: Any, held: Any) -> bool:
    if isinstance(written, Formula):  # it is yet to be calculated
        return True
    if isinstance(written, str) and isinstance(held, str):  # Excel may change the kind of a line break
        return " ".join(written.split())[:_CHARACTERS_COMPARED] == " ".join(held.split())[:_CHARACTERS_COMPARED]
    if isinstance(written, int | float) and isinstance(held, int | float):
        return math.isclose(written, held, rel_tol=1e-14, abs_tol=1e-300)
    return written in (None, "") and held in (None, "")


def _shown(value: Any) -> str:
    if value is None:
        return "nothing"
    return f'"{value}"' if isinstance(value, str) else str(value)
