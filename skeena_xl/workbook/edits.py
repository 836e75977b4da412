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
        """The areas whose contents change."""
        return [*self.emptied, *(block.area for block in self.blocks)]

    def applied_to(self, before: CellGrid) -> CellGrid:
        """Returns the sheet's values as they would be after the edit."""
        after = CellGrid(merges=before.merges)
        areas = self.areas
        for row, values in before.rows.items():
            kept = dict(values)
            for area in areas:
                if area.top <= row <= area.bottom:
                    kept = {column: value for column, value in kept.items() if not area.left <= column <= area.right}
            if kept:
                after.rows[row] = kept
        for block in self.blocks:
            for row, column, value in block.cells():
                after.put(row, column, float(value) if type(value) is int else value)
        after.rows = {row: dict(sorted(values.items())) for row, values in sorted(after.rows.items())}
        return after


class Edited:
    """A workbook as it would be after some edits. It is for reading only, to check them before any is made."""

    def __init__(self, book: Workbook, edits: Sequence[Edit]) -> None:
        self._book = book
        self._existing_sheets = book.sheet_names()
        self._grids: dict[str, CellGrid] = {}
        for edit in edits:
            before = book.read(edit.sheet) if edit.sheet in self._existing_sheets else CellGrid()
            self._grids[edit.sheet] = edit.applied_to(before)

    def sheet_names(self) -> list[str]:
        """The workbook's sheets, then those that the edits add."""
        return list(dict.fromkeys([*self._existing_sheets, *self._grids]))

    def read(self, sheet: str) -> CellGrid:
        """A sheet of inputs, with its edit applied."""
        return self._grids[sheet] if sheet in self._grids else self._book.read(sheet)

    def local_names(self, sheet: str) -> dict[str, str]:
        """The names defined on a sheet. One that the edits add has none."""
        return self._book.local_names(sheet) if sheet in self._existing_sheets else {}

    def __getattr__(self, name: str) -> Any:
        return getattr(self._book, name)
