"""A workbook that is open in Excel, reached through xlwings. It is read and written in bulk, and never saved."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from typing import Any

from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook import live_looks
from skeena_xl.workbook.cells import Area, Date, Formula, Grid, quoted, shows_year
from skeena_xl.workbook.interface import MOST_INPUT_CELLS, Placement, too_many_cells
from skeena_xl.workbook.live_values import from_excel, to_excel
from skeena_xl.workbook.page import HEADING_ROWS

_CELLS_AT_ONCE = 200_000  # more makes Excel for Mac time out
_SUSPICIOUSLY_LONG = 20_000  # rows in use; more is probably one stray formatted cell


class LiveWorkbook:
    def __init__(self, book: Any) -> None:
        self._book = book
        self.label = str(book.name)
        self.blemishes: list[str] = []  # formats and charts that Excel refused; the numbers are all there
        self._grids: dict[str, Grid] = {}
        self._results: dict[str, Grid] = {}

    def sheet_names(self) -> list[str]:
        return [sheet.name for sheet in self._book.sheets]

    def read(self, sheet: str) -> Grid:
        if sheet not in self._grids:
            self._grids[sheet] = _read(self._book.sheets[sheet], with_formulas=False)
            if sum(map(len, self._grids[sheet].rows.values())) > MOST_INPUT_CELLS:
                raise too_many_cells(sheet)
        return self._grids[sheet]

    def read_results(self, sheet: str, skip: Area | None = None) -> Grid:
        if sheet not in self._results:
            self._results[sheet] = _read(self._book.sheets[sheet], with_formulas=True)
        return self._results[sheet]

    def local_names(self, sheet: str) -> dict[str, str]:
        return {name: str(each.refers_to) for name, each in self._names(self._book.sheets[sheet]).items()}

    def select(self, problem: Problem) -> None:
        """Shows the cell that a problem is about."""
        with self._attempt(f"selecting {problem.cell} on {problem.sheet}"):
            sheet = self._book.sheets[problem.sheet]
            sheet.activate()
            sheet.range(problem.cell or "A1").select()

    def write(self, placements: Sequence[Placement]) -> None:
        """All the values go in before any format or chart, so that a refused format costs no number."""
        self._grids.clear()
        self._results.clear()
        existing, shown = self.sheet_names(), self._book.sheets.active
        self._refuse_protected([placement.sheet for placement in placements if placement.sheet in existing])
        with _quiet(self._book.app):
            for placement in placements:
                if placement.sheet not in existing:
                    self._book.sheets.add(placement.sheet, after=self._book.sheets[-1])
            for placement in placements:
                self._write_values(self._book.sheets[placement.sheet], placement)
            for placement in placements:
                sheet = self._book.sheets[placement.sheet]
                for what, step in live_looks.steps(sheet, placement, placement.sheet not in existing):
                    with self._attempt(f"{what} on {placement.sheet}"):
                        step()
            with self._attempt(f"going back to {shown.name}"):
                shown.activate()

    def _refuse_protected(self, names: Sequence[str]) -> None:
        locked = [name for name in names if live_looks.is_protected(self._book.sheets[name])]
        if locked:
            message = "this sheet is protected, so results cannot be written. Use Review > Unprotect Sheet."
            raise InputError(Problem(message, name) for name in locked)

    def _write_values(self, sheet: Any, placement: Placement) -> None:
        if old := placement.old:
            sheet.range(str(replace(old, right=old.left))).clear_contents()
            if old.bottom >= old.top + HEADING_ROWS:
                sheet.range(str(replace(old, top=old.top + HEADING_ROWS))).clear_contents()
        # The name and title go first: they let the next run clear up after one that was cut short.
        known = self._names(sheet)
        for name, reference in placement.names.items():
            if not name.startswith("Print_"):
                if name in known:
                    known[name].delete()
                if reference:
                    self._book.names.add(f"{quoted(placement.sheet)}!{name}", f"={reference}")
        for block in placement.page.blocks:
            if isinstance(block.columns[0][0], Formula):  # these only say whether the results are up to date
                with self._attempt(f"the formulas on {placement.sheet}"):
                    sheet.range(str(block.area)).formula = [[f"={values[0].text}" for values in block.columns]]
                continue
            for part in _in_slices(block.area):
                rows = slice(part.top - block.top, part.bottom - block.top + 1)
                columns = [map(to_excel, values[rows]) for values in block.columns]
                sheet.range(str(part)).value = [list(row) for row in zip(*columns, strict=True)]

    def _names(self, sheet: Any) -> dict[str, Any]:
        return {name.name.rpartition("!")[2]: name for name in sheet.names}

    @contextmanager
    def _attempt(self, what: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # COM and AppleScript errors share no narrower class
            self.blemishes.append(f"{what} ({error})")


@contextmanager
def _quiet(app: Any) -> Iterator[None]:
    """Stops Excel from redrawing and recalculating, and puts both back whatever happens."""
    screen, calculation = app.screen_updating, app.calculation
    try:
        app.screen_updating = False
        app.calculation = "manual"
        yield
    finally:
        try:
            app.calculation = calculation
        finally:
            app.screen_updating = screen
    app.calculate()


def _read(sheet: Any, with_formulas: bool) -> Grid:
    grid = Grid()
    for part in (part for area in _filled_areas(sheet) for part in _in_slices(area)):
        cells = sheet.range(str(part))
        # Without these options an error cell would pass for a blank, and one row for a column.
        for row, values in enumerate(cells.options(ndim=2, err_to_str=True).value, part.top):
            for column, value in enumerate(values, part.left):
                if value is not None:
                    grid.put(row, column, _value(value, sheet, (row, column)))
        if with_formulas:
            texts = cells.formula
            for row, line in enumerate([[texts]] if isinstance(texts, str) else texts, part.top):
                for column, text in enumerate(line, part.left):
                    if str(text).startswith("=") and text != grid.get(row, column):
                        grid.formulas.add((row, column))
    grid.rows = dict(sorted(grid.rows.items()))
    return grid


def _value(raw: Any, sheet: Any, at: tuple[int, int]) -> Any:
    if isinstance(raw, Decimal):  # Windows rounds a cell in a currency format to four places
        return float(sheet.range(at).api.Value2)
    value = from_excel(raw)
    if isinstance(value, Date):
        return replace(value, shows_year=shows_year(sheet.range(at).number_format or ""))
    return value


def _filled_areas(sheet: Any) -> list[Area]:
    used = sheet.used_range
    if used.shape[0] <= _SUSPICIOUSLY_LONG and used.shape[0] * used.shape[1] <= _CELLS_AT_ONCE:
        return [_area(used)]
    found: list[Area] = []
    for kind in ("constants", "formulas"):
        try:
            found += map(_area, used.get_special_cells(kind))
        except Exception:  # a protected sheet, or "no cells were found" in a language that xlwings misses
            if kind == "constants":
                return [_area(used)]
    return found


def _area(cells: Any) -> Area:
    return Area(cells.row, cells.column, cells.row + cells.shape[0] - 1, cells.column + cells.shape[1] - 1)


def _in_slices(area: Area) -> Iterator[Area]:
    step = max(_CELLS_AT_ONCE // (area.right - area.left + 1), 1)
    for top in range(area.top, area.bottom + 1, step):
        yield replace(area, top=top, bottom=min(top + step - 1, area.bottom))
