"""Reads a sheet's cells.

openpyxl would need one pass for values and another for formulas, and walks every empty row down to
a stray formatted cell; this visits only the cells that are in the file.
"""

import datetime
import io
import math
from collections.abc import Iterator
from functools import cached_property

from lxml import etree

from skeena_xl.workbook.cells import Area, CellError, Date, Grid, Value, column_number, shows_year
from skeena_xl.workbook.ooxml.index import Index
from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.styles import date_formats
from skeena_xl.workbook.ooxml.thinning import without_results
from skeena_xl.workbook.ooxml.xml import NO_ENTITIES, Element, tag, unescape

_ROW, _CELL, _VALUE, _FORMULA, _INLINE = map(tag, ("row", "c", "v", "f", "is"))
_TEXT, _PHONETIC = tag("t"), tag("rPh")


class Rows:
    """Streams the rows of a sheet; afterwards `root` is the sheet with its rows emptied."""

    def __init__(self, sheet: bytes, skip: Area | None) -> None:
        sheet, self.skipped = without_results(sheet, skip)
        self._events = etree.iterparse(io.BytesIO(sheet), tag=_ROW, **NO_ENTITIES)

    def __iter__(self) -> Iterator[tuple[int, Element]]:
        number = 0
        for _, row in self._events:
            number = int(row.get("r") or number + 1)
            yield number, row
            row.clear()

    @property
    def root(self) -> Element:
        return self._events.root


def cells_of(row: Element) -> Iterator[tuple[int, Element]]:
    column = 0
    for cell in row.iterchildren(_CELL):
        reference = cell.get("r")
        column = column_number(reference.rstrip("0123456789")) if reference else column + 1
        yield column, cell


class Reader:
    def __init__(self, package: Package, index: Index) -> None:
        self._package, self._index = package, index

    def grid(self, sheet: str, skip: Area | None = None, most: float = math.inf) -> tuple[Grid, set[tuple[int, int]]]:
        """The sheet's values, and the formulas that have no saved value. It stops soon after `most` cells."""
        rows, unsaved = Rows(self._package.read(self._index.sheet_part(sheet)), skip), set()
        grid = Grid(skipped=rows.skipped)
        for number, row in rows:
            if most < 0:
                break
            for column, cell in cells_of(row):
                text, is_formula = None, False
                for child in cell:
                    if child.tag == _VALUE:
                        text = child.text
                    elif child.tag == _INLINE:
                        text = _rich_text(child)
                    elif child.tag == _FORMULA:
                        is_formula = True
                if is_formula:
                    grid.formulas.add((number, column))
                    if not text and cell.get("t") != "str":
                        unsaved.add((number, column))
                most -= bool(text) or is_formula
                if text:
                    grid.put(number, column, self._value(cell, text))
        return grid, unsaved

    def _value(self, cell: Element, text: str) -> Value:
        kind = cell.get("t", "n")
        if kind == "n":
            date_format = self._date_formats.get(cell.get("s", "0"))
            return float(text) if date_format is None else self._date(float(text), date_format)
        if kind == "s":
            return self._shared_strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        if kind == "e":
            return CellError(text)
        if kind == "d":
            return Date(datetime.date.fromisoformat(text[:10])) if "-" in text else text
        return unescape(text)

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

    @cached_property
    def _shared_strings(self) -> list[str]:
        strings = []
        with self._package.open(self._package.linked(self._index.part, "sharedStrings") or "") as stream:
            for _, item in etree.iterparse(stream, tag=tag("si"), **NO_ENTITIES):
                strings.append(unescape(_rich_text(item)))
                item.clear()
        return strings


def _rich_text(item: Element) -> str:
    return "".join(run.text or "" for run in item.iter(_TEXT) if run.getparent().tag != _PHONETIC)
