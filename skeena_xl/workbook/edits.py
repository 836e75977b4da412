"""Changes to input sheets, and a workbook as it would be after them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from skeena_xl.workbook.cells import Area, CellGrid
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.page import Block


@dataclass(frozen=True)
class Edit:
    """Cells to empty, then blocks to write. A sheet that is not there is added."""

    sheet: str
    emptied: Sequence[Area] = ()
    blocks: Sequence[Block] = ()
    widths: Mapping[int, float] = field(default_factory=dict)
    tables: Mapping[str, Area] = field(default_factory=dict)  # the user's Tables that follow the rows, by name

    @property
    def areas(self) -> list[Area]:
        return [*self.emptied, *(block.area for block in self.blocks)]

    def applied_to(self, before: CellGrid) -> CellGrid:
        after, areas = CellGrid(), self.areas
        for row, values in before.rows.items():
            here = [area for area in areas if area.top <= row <= area.bottom]
            if kept := {c: value for c, value in values.items() if not any(a.left <= c <= a.right for a in here)}:
                after.rows[row] = kept
        for block in self.blocks:
            for row, column, value in block.cells():
                after.put(row, column, float(value) if type(value) is int else value)
        after.rows = {row: dict(sorted(values.items())) for row, values in sorted(after.rows.items())}
        return after


class Edited:
    """For reading only, so that edits can be checked before any is made."""

    def __init__(self, book: Workbook, edits: Sequence[Edit]) -> None:
        self._book, self._known = book, book.sheet_names()
        self._grids = {
            edit.sheet: edit.applied_to(book.read(edit.sheet) if edit.sheet in self._known else CellGrid())
            for edit in edits
        }

    def sheet_names(self) -> list[str]:
        return list(dict.fromkeys([*self._known, *self._grids]))

    def read(self, sheet: str) -> CellGrid:
        return self._grids[sheet] if sheet in self._grids else self._book.read(sheet)

    def local_names(self, sheet: str) -> dict[str, str]:
        return self._book.local_names(sheet) if sheet in self._known else {}

    def __getattr__(self, name: str) -> Any:
        return getattr(self._book, name)
