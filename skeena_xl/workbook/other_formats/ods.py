"""Surveys an OpenDocument spreadsheet."""

import io
import itertools
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

from lxml import etree

from skeena_xl.problems import InputError
from skeena_xl.workbook.cells import LAST_COLUMN, Area, CellError, Value
from skeena_xl.workbook.disk import MOST_INPUT_BYTES
from skeena_xl.workbook.ooxml.xml import NO_ENTITIES, Element
from skeena_xl.workbook.opening import MEGABYTE
from skeena_xl.workbook.other_formats.survey import Survey, password_protected
from skeena_xl.workbook.raised import Marked, Position, joined

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_STYLES = (f"{_STYLE}style", f"{_NUMBER}date-style")
_LONGEST_TEXT = 32_767  # characters, as in Excel


@dataclass
class _Styles:
    """The little that is needed of the file's styles, by their names."""

    positions: dict[str, Position] = field(default_factory=dict)
    formats: dict[str, str] = field(default_factory=dict)  # the name of each cell style's number format
    yearless: set[str] = field(default_factory=set)  # date formats

    def add(self, style: Element) -> None:
        """Takes note of one style."""
        name = style.get(f"{_STYLE}name")
        if style.tag == f"{_NUMBER}date-style" and style.find(f"{_NUMBER}year") is None:
            self.yearless.add(name)
        inherited = self.formats.get(style.get(f"{_STYLE}parent-style-name"), "")
        self.formats[name] = style.get(f"{_STYLE}data-style-name", inherited)
        for properties in style.iterchildren(f"{_STYLE}text-properties"):
            height = properties.get(f"{_STYLE}text-position", "0").partition(" ")[0]
            if height.strip("0.%"):
                self.positions[name] = "lowered" if height.startswith(("sub", "-")) else "raised"


def survey(data: bytes, label: str) -> list[Survey]:
    """Returns a survey of each sheet, in order."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        manifest = archive.read("META-INF/manifest.xml")
        if b"encryption-data" in manifest:
            raise password_protected(label)
        walk = _Walk(label)
        for part in ("styles.xml", "content.xml") if "styles.xml" in names else ("content.xml",):
            walk.spend(archive.getinfo(part).file_size)
            with archive.open(part) as stream:
                tags = (*_STYLES, f"{_TABLE}table", f"{_TABLE}table-column", f"{_TABLE}table-row")
                for event, element in etree.iterparse(stream, ("start", "end"), tag=tags, **NO_ENTITIES):
                    walk.take(event, element)
    return walk.sheets


class _Walk:
    """Goes through the styles and rows in the file's order. One element may stand for many rows or cells."""

    def __init__(self, label: str) -> None:
        self.sheets: list[Survey] = []
        self._label = label
        self._styles = _Styles()
        self._column_styles: list[str] = []
        self._row = 1
        self._bytes = 0

    def spend(self, size: int) -> None:
        """Counts bytes that the file unpacks to, and refuses it if they pass the limit."""
        self._bytes += size
        if self._bytes > MOST_INPUT_BYTES:
            limit = f"the limit of {MOST_INPUT_BYTES // MEGABYTE} MB"
            raise InputError(f"{self._label} unpacks to more than {limit}. Save the sheet of data by itself, as CSV.")

    def take(self, event: str, element: Element) -> None:
        """Takes note of the start or end of an element."""
        if event == "start":
            if element.tag == f"{_TABLE}table" and element.get(f"{_TABLE}name") is not None:
                self.sheets.append(Survey(f"[{self._label}]{element.get(f'{_TABLE}name')}"))
                self._column_styles = []
                self._row = 1
        elif element.tag in _STYLES:
            self._styles.add(element)
        elif element.tag == f"{_TABLE}table-column":
            count = min(_count(element, "columns-repeated"), LAST_COLUMN - len(self._column_styles))
            self._column_styles += [element.get(f"{_TABLE}default-cell-style-name", "")] * count
        elif element.tag == f"{_TABLE}table-row":
            self._take_row(element)
            element.clear()

    def _take_row(self, row: Element) -> None:
        bottom = self._row + _count(row, "rows-repeated") - 1
        left = 1
        for cell in row.iterchildren(*_CELLS):
            right = left + _count(cell, "columns-repeated") - 1
            if len(cell) or cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula"):
                self._take_cell(cell, Area(self._row, left, bottom, right))
            left = right + 1
        self._row = bottom + 1

    def _take_cell(self, cell: Element, copies: Area) -> None:
        sheet = self.sheets[-1]
        sheet.count(copies.size, copies.bottom, copies.right)
        text = self._text(cell)
        self.spend(len(text) * copies.size)
        exact = _exact_value(cell, text)
        down = _count(cell, "rows-spanned") - 1
        across = _count(cell, "columns-spanned") - 1
        is_date = cell.get(f"{_OFFICE}value-type") == "date"
        if exact is None and not (down or across or is_date):
            return
        places = itertools.product(range(copies.top, copies.bottom + 1), range(copies.left, copies.right + 1))
        for row, column in places:
            if exact is not None:
                sheet.exact[row, column] = exact
            if down or across:
                sheet.merges.append(Area(row, column, row + down, column + across))
            if is_date and self._is_yearless(cell, column):
                sheet.yearless.add((row, column))

    def _is_yearless(self, cell: Element, column: int) -> bool:
        style = cell.get(f"{_TABLE}style-name") or "".join(self._column_styles[column - 1 : column])
        return self._styles.formats.get(style) in self._styles.yearless

    def _text(self, cell: Element) -> str:
        runs: list[tuple[str, Position]] = []
        for paragraph in cell.iterchildren(f"{_TEXT}p"):
            runs += [("\n", "level"), *self._runs(paragraph, "level")]
        return joined(runs[1:])

    def _runs(self, element: Element, outer: Position) -> Iterator[tuple[str, Position]]:
        position = self._styles.positions.get(element.get(f"{_TEXT}style-name"), outer)
        if element.tag == f"{_TEXT}s":
            spaces = max(int(element.get(f"{_TEXT}c", 1)), 0)
            self.spend(spaces)
            yield " " * min(spaces, _LONGEST_TEXT), position
        yield element.text or "", position
        for child in element:
            yield from self._runs(child, position)
            yield child.tail or "", position


def _count(element: Element, what: str) -> int:
    count = int(element.get(f"{_TABLE}number-{what}", 1))
    if count < 1:
        raise ValueError(f"{what} is {count}")
    return count


def _exact_value(cell: Element, text: str) -> Value:
    """Returns a cell's value if calamine would give another: an error, or text with a raised part."""
    is_formula = cell.get(f"{_TABLE}formula") is not None
    if cell.get(_CALC_TYPE) == "error" or (is_formula and text.startswith(("#", "Err:")) and text.strip("#")):
        return CellError(text)
    if is_formula and not len(cell) and cell.get(f"{_OFFICE}value-type") is None:
        return CellError("a formula with no saved value")
    return text if isinstance(text, Marked) else None
