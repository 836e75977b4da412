"""Reads a sheet's cells.

openpyxl would need one pass for values and another for formulas, and walks every empty row down to
a stray formatted cell; this visits only the cells that are in the file.
"""

import datetime
import io
import math
import re
from collections.abc import Iterator
from functools import cached_property
from typing import IO

from lxml import etree

from skeena_xl.workbook.cells import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Cell,
    CellError,
    CellGrid,
    Date,
    Value,
    column_number,
    shows_year,
    split_address,
)
from skeena_xl.workbook.interface import check_input_size
from skeena_xl.workbook.ooxml.index import WorkbookIndex
from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.styles import date_formats
from skeena_xl.workbook.ooxml.thinning import NumberCell, without_numbers
from skeena_xl.workbook.ooxml.xml import NO_ENTITIES, Element, tag, unescape
from skeena_xl.workbook.raised import Position, joined

_ROW = tag("row")
_CELL = tag("c")
_VALUE = tag("v")
_FORMULA = tag("f")
_INLINE = tag("is")
_TEXT = tag("t")
_PHONETIC = tag("rPh")
_MERGES = f"{tag('mergeCells')}/{tag('mergeCell')}"
_ALIGNMENT = f"{tag('rPr')}/{tag('vertAlign')}"
_POSITIONS: dict[str, Position] = {"superscript": "raised", "subscript": "lowered"}
_HIDDEN_ROW = re.compile(rb"""row\s[^<>]*\bhidden=["'](?:1|true)""")
_BYTES_AT_ONCE = 4_000_000


class Rows:
    """Streams the rows of a sheet; afterwards `root` is the sheet with its rows emptied."""

    def __init__(self, sheet: IO[bytes]) -> None:
        self._events = etree.iterparse(sheet, tag=_ROW, remove_comments=True, remove_pis=True, **NO_ENTITIES)

    def __iter__(self) -> Iterator[tuple[int, Element]]:
        number = 0
        for _, row in self._events:
            number = int(row.get("r") or _row_of_cells(row) or number + 1)
            if not 1 <= number <= LAST_ROW:
                raise ValueError(f"there is no row {number}")
            yield number, row
            row.clear()

    @property
    def root(self) -> Element:
        """The sheet's root element, once every row has been read."""
        return self._events.root


def _row_of_cells(row: Element) -> int | None:
    """The row that the cells' addresses give. A row need not give its number, nor a cell its address."""
    return next((split_address(cell.get("r"))[0] for cell in row.iterchildren(_CELL) if cell.get("r")), None)


def cells_of(row: Element) -> Iterator[tuple[int, Element]]:
    """Yields the column and element of each cell in a row."""
    column = 0
    for cell in row.iterchildren(_CELL):
        reference = cell.get("r")
        column = column_number(reference.rstrip("0123456789")) if reference else column + 1
        if not 1 <= column <= LAST_COLUMN:
            raise ValueError(f"there is no cell {reference}")
        yield column, cell


class Reader:
    """Turns a workbook's sheets into grids of values."""

    def __init__(self, package: Package, index: WorkbookIndex) -> None:
        self._package = package
        self._index = index
        self._strings: list[str] = []

    def inputs(self, sheet: str) -> tuple[CellGrid, set[Cell]]:
        """The sheet's values, and the formulas that have no saved value. A sheet past the limits is refused."""
        self._check_size(sheet)
        with self._open(sheet) as stream:
            return self._grid(stream, input_sheet=sheet)

    def results(self, sheet: str, skip: Area | None) -> CellGrid:
        """The sheet's saved values, less the numbers in rows that fill `skip` from side to side."""
        if skip is None:
            with self._open(sheet) as stream:
                return self._grid(stream)[0]
        thinned = without_numbers(self._package.read(self._index.sheet_part(sheet)), skip)
        grid, _ = self._grid(io.BytesIO(thinned.xml))
        grid.thinned = thinned.full_rows
        for row, cells in thinned.number_rows.items():
            if numbers := self._numbers(cells):
                grid.rows.setdefault(row, {}).update(numbers)
        grid.rows = dict(sorted(grid.rows.items()))
        return grid

    def area(self, sheet: str, area: Area) -> CellGrid:
        """The saved values in `area`. Nothing beneath it is read."""
        with self._open(sheet) as stream:
            return self._grid(stream, area)[0]

    @cached_property
    def has_hidden_rows(self) -> bool:
        """Whether any sheet of the workbook has a hidden row."""
        sheets = self._package.links(self._index.part, "worksheet").values()
        return any(_HIDDEN_ROW.search(self._package.read(part)) for part in sheets)

    def _open(self, sheet: str) -> IO[bytes]:
        return self._package.open(self._index.sheet_part(sheet))

    def _check_size(self, sheet: str) -> None:
        """Refuses a huge sheet by counting tags, which is far quicker than parsing but may count too few."""
        cells = rows = 0
        with self._open(sheet) as stream:
            while text := stream.read(_BYTES_AT_ONCE):
                cells += text.count(b"</v>") + text.count(b"</is>")
                rows += sum(b"</v>" in row or b"</is>" in row for row in text.split(b"</row>")[:-1])
                check_input_size(sheet, cells, rows)

    def _grid(self, stream: IO[bytes], area: Area | None = None, input_sheet: str = "") -> tuple[CellGrid, set[Cell]]:
        """Returns the values, and the formulas that have none saved. An `input_sheet` is held to the limits."""
        grid = CellGrid()
        unsaved = set()
        filled = 0
        rows = Rows(stream)
        for number, row in rows:
            if area and number > area.bottom:
                break
            for column, cell in cells_of(row):
                if area and not area.holds(number, column):
                    continue
                text, is_formula = _contents(cell)
                if is_formula:
                    grid.formulas.add((number, column))
                    if not text and cell.get("t") != "str":
                        unsaved.add((number, column))
                if text or is_formula:
                    filled += 1
                if text:
                    grid.put(number, column, self._value(cell, text))
            if input_sheet:
                check_input_size(input_sheet, filled, len(grid.rows))
        if input_sheet:
            grid.merges = [Area.of(merge.get("ref", "")) for merge in rows.root.iterfind(_MERGES)]
        return grid, unsaved

    def _value(self, cell: Element, text: str) -> Value:
        kind = cell.get("t", "n")
        if kind == "n":
            return self._number(text, cell.get("s", "0"))
        if kind == "s":
            return self._shared_string(int(text))
        if kind == "b":
            return text in ("1", "true")
        if kind == "e":
            return CellError(text)
        if kind == "d":
            return Date(datetime.date.fromisoformat(text[:10])) if "-" in text else text
        return unescape(text)

    def _numbers(self, cells: list[NumberCell]) -> dict[int, Value]:
        return {column_number(letters): self._number(text, style or "0") for letters, style, text in cells if text}

    def _number(self, text: str, style: str) -> Value:
        number = float(text)
        if not math.isfinite(number):
            return CellError("#NUM!")
        date_format = self._date_formats.get(style)
        return number if date_format is None else self._date(number, date_format)

    def _date(self, serial: float, number_format: str) -> Value:
        from_1904 = self._index.setting("workbookPr", "date1904") in ("1", "true")
        epoch = datetime.date(1904, 1, 1) if from_1904 else datetime.date(1899, 12, 30)
        try:
            return Date(epoch + datetime.timedelta(days=int(serial)), shows_year(number_format))
        except (OverflowError, ValueError):
            return serial

    @cached_property
    def _date_formats(self) -> dict[str, str]:
        part = self._package.linked(self._index.part, "styles")
        return date_formats(self._package.xml(part)) if part else {}

    def _shared_string(self, position: int) -> str:
        """Reads the shared text only as far as `position`, since most may belong to a huge sheet of the user's own."""
        while len(self._strings) <= position and (text := next(self._unread_strings, None)) is not None:
            self._strings.append(text)
        if position < 0:
            raise IndexError(position)
        return self._strings[position]

    @cached_property
    def _unread_strings(self) -> Iterator[str]:
        return _strings(self._package, self._package.linked(self._index.part, "sharedStrings") or "")


def _contents(cell: Element) -> tuple[str | None, bool]:
    """Returns a cell's saved value as text, and whether it has a formula."""
    text = None
    is_formula = False
    for child in cell:
        name = child.tag
        if name == _VALUE:
            text = child.text
        elif name == _INLINE:
            text = _rich_text(child)
        elif name == _FORMULA:
            is_formula = True
    return text, is_formula


def _strings(package: Package, part: str) -> Iterator[str]:
    with package.open(part) as stream:
        for _, item in etree.iterparse(stream, tag=tag("si"), remove_comments=True, **NO_ENTITIES):
            yield unescape(_rich_text(item))
            item.clear()


def _rich_text(item: Element) -> str:
    if len(item) == 1 and item[0].tag == _TEXT:  # as nearly all text is
        return item[0].text or ""
    texts = (text for text in item.iter(_TEXT) if text.getparent().tag != _PHONETIC)
    return joined((text.text or "", _position(text.getparent())) for text in texts)


def _position(run: Element) -> Position:
    alignment = run.find(_ALIGNMENT)
    return "level" if alignment is None else _POSITIONS.get(alignment.get("val"), "level")
