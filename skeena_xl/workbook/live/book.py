"""An open workbook as a `Workbook`. Whatever Excel has been asked once is remembered until it may have changed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import Area, CellGrid
from skeena_xl.workbook.edits import Edit
from skeena_xl.workbook.interface import ExcelTable, Placement
from skeena_xl.workbook.live import reading
from skeena_xl.workbook.live.connecting import driver_of
from skeena_xl.workbook.live.driver import GONE, SheetDriver
from skeena_xl.workbook.live.editing import edit_sheets
from skeena_xl.workbook.live.writing import Writer


class LiveWorkbook:
    def __init__(self, book: Any, stop_if_asked: Callable[[], None] = lambda: None) -> None:
        """`book` is an xlwings Book. `stop_if_asked` is called between the steps of a write, and may raise."""
        self.excel, self._stop_if_asked = driver_of(book), stop_if_asked
        self.label = self.excel.name
        self.blemishes: list[str] = []  # formats and charts that Excel refused; the numbers are all there
        self._inputs: dict[str, CellGrid] = {}
        self._forget()

    def _forget(self) -> None:
        self._listed: dict[str, SheetDriver | None] | None = None
        self._results: dict[str, CellGrid] = {}
        self._areas: dict[tuple[str, Area], CellGrid] = {}
        self._names: dict[str, dict[str, str]] = {}
        self._filtered: dict[str, bool] = {}

    @property
    def _sheets(self) -> dict[str, SheetDriver | None]:
        if self._listed is None:
            self._listed = self.excel.sheets()
        return self._listed

    def catch_up(self) -> None:
        """For after a long analysis, during which the user may have been at work. The inputs stay as they were read."""
        if not self.excel.is_still_open():
            raise InputError(GONE)
        self._forget()
        if lost := [name for name in self._inputs if name not in self._sheets]:
            raise InputError(
                Problem("this sheet was renamed or deleted during the run. Run again.", each) for each in lost
            )

    def sheet_names(self) -> list[str]:
        return list(self._sheets)

    def read(self, sheet: str) -> CellGrid:
        if sheet not in self._inputs:
            cells = self._sheets[sheet]
            self._inputs[sheet] = reading.read_inputs(self.excel, cells, sheet) if cells else CellGrid()
        return self._inputs[sheet]

    def read_results(self, sheet: str, skip: Area | None = None) -> CellGrid:
        if sheet not in self._results:
            cells = self._sheets[sheet]
            self._results[sheet] = reading.read_results(cells, sheet) if cells else CellGrid()
        return self._results[sheet]

    def read_area(self, sheet: str, area: Area) -> CellGrid:
        if (sheet, area) not in self._areas:
            cells = self._sheets[sheet]
            self._areas[sheet, area] = reading.read_area(cells, area) if cells else CellGrid()
        return self._areas[sheet, area]

    def local_names(self, sheet: str) -> dict[str, str]:
        if sheet not in self._names:
            cells = self._sheets[sheet]
            self._names[sheet] = cells.names() if cells else {}
        return self._names[sheet]

    def merges(self, sheet: str, area: Area) -> Iterator[Area]:
        if cells := self._sheets[sheet]:
            yield from reading.merges(cells, area)

    def comments(self, sheet: str, area: Area) -> Iterator[tuple[int, int]]:
        if cells := self._sheets[sheet]:
            yield from reading.comments(self.excel, cells, area)

    def tables(self, sheet: str) -> list[ExcelTable]:
        cells = self._sheets[sheet]
        return cells.tables() if cells else []

    def formulas_with(self, text: str) -> Iterator[tuple[str, str, str]]:
        for name, cells in self._sheets.items():
            for cell, formula in reading.formulas(cells, name) if cells else ():
                if text.casefold() in formula.casefold():
                    yield name, cell, formula

    def is_filtered(self, sheet: str) -> bool:
        if sheet not in self._filtered:
            cells = self._sheets[sheet]
            self._filtered[sheet] = bool(cells and cells.is_filtered())
        return self._filtered[sheet]

    def select(self, problems: Sequence[Problem]) -> None:
        """Unhides the problems' sheets, and shows the first cell. The message matters more, so this never fails."""
        with suppress(Exception):
            named = {each.sheet: cells for each in problems if (cells := self._sheets.get(each.sheet))}
            for cells in named.values():
                cells.unhide()
            if first := next((each for each in problems if each.sheet in named), None):
                named[first.sheet].show(Area.of(first.cell or "A1"))

    def write(self, placements: Sequence[Placement]) -> None:
        self._refuse_protected({each.sheet: not each.page.is_table for each in placements})
        writer = Writer(self.excel, self._sheets, self.local_names, self._stop_if_asked)
        try:
            writer.write(placements)
        finally:
            self._inputs.clear()
            self._forget()
        self.blemishes += writer.blemishes

    def edit(self, edits: Sequence[Edit]) -> None:
        self._refuse_protected({edit.sheet: False for edit in edits})
        try:
            edit_sheets(self.excel, self._sheets, edits)
        finally:
            self._inputs.clear()
            self._forget()

    def _refuse_protected(self, has_charts: dict[str, bool]) -> None:
        """`has_charts` has each sheet that is to be written."""
        message = "this sheet is protected, so it cannot be written. Use Review > Unprotect Sheet."
        problems = [
            Problem(message, name)
            for name, charts_too in has_charts.items()
            if (cells := self._sheets.get(name)) and cells.is_protected(charts_too)
        ]
        missing = [name for name in has_charts if name not in self._sheets]
        if missing and self.excel.is_protected():
            remedy = "Turn off Review > Protect Workbook."
            problems.append(Problem(f"The workbook is protected, so {', '.join(missing)} cannot be added. {remedy}"))
        if problems:
            raise InputError(problems)
