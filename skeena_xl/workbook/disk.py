"""A workbook on disk. Saving replaces only the parts that hold results."""

import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from lxml import etree

from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import Area, CellGrid
from skeena_xl.workbook.edits import Edit
from skeena_xl.workbook.files import replacing
from skeena_xl.workbook.for_reference import reference_cells
from skeena_xl.workbook.formulas import Calculator
from skeena_xl.workbook.interface import ExcelTable, Placement
from skeena_xl.workbook.ooxml.editing import edit_sheet
from skeena_xl.workbook.ooxml.index import WorkbookIndex
from skeena_xl.workbook.ooxml.merges_and_tables import Furniture, read_furniture
from skeena_xl.workbook.ooxml.package import Package, with_plain_names
from skeena_xl.workbook.ooxml.reader import Reader
from skeena_xl.workbook.ooxml.saved_values import forget_values
from skeena_xl.workbook.ooxml.selection import deselect
from skeena_xl.workbook.ooxml.styles import styles_of
from skeena_xl.workbook.ooxml.worksheet import refill
from skeena_xl.workbook.ooxml.xml import parse, tag
from skeena_xl.workbook.opening import MEGABYTE, damaged, read_workbook

MOST_INPUT_BYTES = 250 * MEGABYTE  # of an input sheet, and of the text that all sheets share
_SIGNS_OF_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, etree.XMLSyntaxError),
    *(LookupError, ValueError, OverflowError, RecursionError),  # a value that is garbled
    *(TypeError, AttributeError),  # an attribute or element that is missing
)


class DiskWorkbook:
    def __init__(self, data: bytes, label: str) -> None:
        self.label = label
        self._data = data
        self._source: Path | None = None
        self._inputs: dict[str, CellGrid] = {}
        self._surveys: dict[tuple[str, Area], CellGrid] = {}
        self._furnishings: dict[str, Furniture] = {}
        self._calculator = Calculator(lambda: with_plain_names(data), self._has_hidden_rows)
        with self._reading():
            self._package = Package(data)
            self._index = WorkbookIndex(self._package, self._package.linked("", "officeDocument") or "")
            self._index.check()
            self._reader = Reader(self._package, self._index)
            if not self.sheet_names():
                raise InputError(
                    f"{label} has no sheets that can be read: it may be a Strict Open XML file, or another kind "
                    "of document. Save it as an Excel Workbook (.xlsx)."
                )
            self._check_size(self._package.linked(self._index.part, "sharedStrings"), "")

    @classmethod
    def open(cls, path: Path) -> "DiskWorkbook":
        book = cls(read_workbook(path), path.name)
        book._source = path.resolve()
        return book

    def sheet_names(self) -> list[str]:
        return self._index.sheet_names()

    def read(self, sheet: str) -> CellGrid:
        if sheet not in self._inputs:
            with self._reading():
                self._check_size(self._index.sheet_part(sheet), sheet)
                grid, unsaved = self._reader.inputs(sheet)
            for cell, value in self._calculator.values(sheet, self._doubtful(grid, unsaved)).items():
                grid.rows.get(cell[0], {}).pop(cell[1], None)
                grid.put(*cell, value)
            grid.rows = {row: values for row, values in sorted(grid.rows.items()) if values}
            self._inputs[sheet] = grid
        return self._inputs[sheet]

    def read_results(self, sheet: str, skip: Area | None = None) -> CellGrid:
        if skip and (sheet, skip) in self._surveys:
            return self._surveys[sheet, skip]
        with self._reading():
            grid = self._reader.results(sheet, skip)
        if skip:  # small, and asked for twice
            self._surveys[sheet, skip] = grid
        return grid

    def read_area(self, sheet: str, area: Area) -> CellGrid:
        with self._reading():
            return self._reader.area(sheet, area)

    def local_names(self, sheet: str) -> dict[str, str]:
        with self._reading():
            return self._index.local_names(sheet)

    def merges(self, sheet: str, area: Area) -> list[Area]:
        return [merge for merge in self._furniture(sheet).merges if merge.overlap(area)]

    def comments(self, sheet: str, area: Area) -> list[tuple[int, int]]:
        return [cell for cell in self._furniture(sheet).comments if area.holds(*cell)]

    def tables(self, sheet: str) -> list[ExcelTable]:
        return self._furniture(sheet).tables

    def formulas_with(self, text: str) -> Iterator[tuple[str, str, str]]:
        with self._reading():
            for sheet in self.sheet_names():
                part = self._package.read(self._index.sheet_part(sheet))
                for formula in (
                    parse(part).iter(tag("f")) if text.casefold() in part.decode(errors="replace").casefold() else ()
                ):
                    if text.casefold() in (formula.text or "").casefold():
                        yield sheet, formula.getparent().get("r", ""), formula.text

    def is_filtered(self, sheet: str) -> bool:
        return self._furniture(sheet).filtered

    def _furniture(self, sheet: str) -> Furniture:
        if sheet not in self._furnishings:
            with self._reading():
                self._furnishings[sheet] = read_furniture(self._package, self._index.sheet_part(sheet))
        return self._furnishings[sheet]

    def write(self, placements: Sequence[Placement]) -> None:
        """Takes effect at `save`."""
        with self._reading():
            styles = styles_of(self._package, self._index.part)
            shown = next((each.sheet for each in placements if each.page.is_shown), None)
            if shown:
                for other in set(self._index.parts()) - {self._part_of(each.sheet) for each in placements}:
                    deselect(self._package, other)
            for placement in placements:
                sheet, page = placement.sheet, placement.page
                is_new = sheet not in self.sheet_names()
                part = self._index.add_sheet(sheet, page.hidden, page.after) if is_new else None
                refill(self._package, part or self._index.sheet_part(sheet), placement, styles, is_new, shown)
                self._index.define(sheet, placement.names)
            if shown:
                self._index.activate(shown)
            self._index.recalculate_on_load()

    def _part_of(self, sheet: str) -> str | None:
        return self._index.sheet_part(sheet) if sheet in self.sheet_names() else None

    def arrange(self, order: Sequence[str], hidden: Sequence[str]) -> None:
        """Puts every tab in `order`. Takes effect at `save`."""
        self._index.reorder(order)
        for sheet in hidden:
            self._index.set_hidden(sheet, True)

    @contextmanager
    def pointing_out_hidden_sheets(self) -> Iterator[None]:
        """A file with a problem is left unchanged, so the user has to be told how to reach a hidden sheet."""
        try:
            yield
        except InputError as error:
            named = dict.fromkeys(each.sheet for each in error.problems if each.sheet in self.sheet_names())
            message = "this sheet is hidden. To see it, right-click any tab and choose Unhide."
            error.problems += [Problem(message, sheet) for sheet in named if self._index.is_hidden(sheet)]
            raise

    def edit(self, edits: Sequence[Edit]) -> None:
        """Takes effect at `save`."""
        with self._reading():
            styles = styles_of(self._package, self._index.part)
            for edit in edits:
                is_new = edit.sheet not in self.sheet_names()
                part = self._index.add_sheet(edit.sheet, hidden=False) if is_new else self._index.sheet_part(edit.sheet)
                edit_sheet(self._package, part, edit, styles)
                if edit.blocks:
                    self._index.set_hidden(edit.sheet, False)
            self._index.recalculate_on_load()

    def forget_values(self, sheets: Sequence[str]) -> None:
        """Their formulas show nothing until a spreadsheet calculates them. Takes effect at `save`."""
        with self._reading():
            for sheet in (each for each in sheets if each in self.sheet_names()):
                forget_values(self._package, self._index.sheet_part(sheet), sheet)

    def save(self, path: Path) -> None:
        with replacing(path) as file, self._reading():
            self._package.save(file)
            if path.resolve() == self._source and path.exists() and path.read_bytes() != self._data:
                raise InputError(f"{self.label} was saved by someone else during the run, so it is kept. Run again.")

    def _doubtful(self, grid: CellGrid, unsaved: set[tuple[int, int]]) -> list[tuple[int, int]]:
        """The formulas whose saved values are missing, or cannot be trusted."""
        if self._index.is_saved_uncalculated():
            unsaved = grid.formulas
        elif self._index.has_placeholder_zeros():
            unsaved = unsaved | {cell for cell in grid.formulas if grid.get(*cell) == 0}
        return sorted(unsaved - reference_cells(grid))

    def _has_hidden_rows(self) -> bool:
        with self._reading():
            return self._reader.has_hidden_rows

    def _check_size(self, part: str | None, sheet: str) -> None:
        if part and self._package.size(part) > MOST_INPUT_BYTES:
            what = "this sheet" if sheet else f"The text in {self.label}"
            limit = f"unpacks to more than the limit of {MOST_INPUT_BYTES // MEGABYTE} MB"
            raise InputError(Problem(f"{what} {limit}. Move what is not an input to another workbook.", sheet))

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except _SIGNS_OF_DAMAGE as error:
            raise damaged(self.label) from error
