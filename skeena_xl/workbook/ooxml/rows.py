"""The rows of a result sheet as XML: the page's cells, merged with those that the user keeps there."""

import io
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from lxml import etree

from skeena_xl.workbook.cells import Formula, address, column_letters
from skeena_xl.workbook.interface import Placement, in_results
from skeena_xl.workbook.ooxml.reader import Rows, cells_of
from skeena_xl.workbook.ooxml.styles import Styles
from skeena_xl.workbook.ooxml.thinning import without_results
from skeena_xl.workbook.ooxml.xml import Element, escape, quoted_attribute
from skeena_xl.workbook.page import Block, Page

_ROWS_AT_ONCE = 2000  # bounds the memory that a long table takes as text


@dataclass
class Kept:
    """What was on the sheet and is not ours to replace, by row."""

    cells: dict[int, list[tuple[int, str]]] = field(default_factory=lambda: defaultdict(list))
    attributes: dict[int, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    bottom: int = 1  # the last row that has a cell
    right: int = 1  # the last column that has one

    def add(self, row: int, column: int, cell: Element) -> None:
        """Keeps a cell, as its XML."""
        cell.set("r", address(row, column))
        self.cells[row].append((column, etree.tostring(cell, encoding="unicode", with_tail=False)))
        self.bottom = max(self.bottom, row)
        self.right = max(self.right, column)

    def drop(self, row: int, column: int) -> None:
        """Gives up a cell, if it was kept."""
        self.cells[row] = [(other, xml) for other, xml in self.cells[row] if other != column]


def sift(sheet: bytes, placement: Placement) -> tuple[Element, Kept]:
    """A sheet without its rows, and what must be kept of them."""
    new = placement.page.area
    return keep(
        without_results(sheet, placement.old),
        lambda row, column, _: not placement.clears(row, column) and not in_results(new, row, column),
    )


def keep(sheet: bytes, stays: Callable[[int, int, Element], bool]) -> tuple[Element, Kept]:
    """Returns a sheet without its rows, and the rows' settings with each cell that `stays`."""
    rows = Rows(io.BytesIO(sheet))
    kept = Kept()
    for number, row in rows:
        # An attribute of another namespace starts with "{".
        attributes = {key: value for key, value in row.items() if key not in ("r", "spans") and key[0] != "{"}
        if attributes:
            kept.attributes[number] = attributes
        for column, cell in cells_of(row):
            if stays(number, column, cell):
                kept.add(number, column, cell)
    return rows.root, kept


def render(page: Page, kept: Kept, styles: Styles) -> Iterator[bytes]:
    """Yields the XML of all the sheet's rows, a batch at a time."""
    for row, height in page.heights.items():
        if not page.is_document:
            height = max(height, float(kept.attributes[row].get("ht", 0)))
        kept.attributes[row].update(ht=f"{height:g}", customHeight="1")
    bottom = page.area.bottom
    for first in range(1, bottom + 1, _ROWS_AT_ONCE):
        numbers = range(first, min(first + _ROWS_AT_ONCE, bottom + 1))
        rows: dict[int, list[tuple[int, str]]] = defaultdict(list)
        for block in page.blocks:
            for number, text in _block_rows(block, numbers, styles):
                rows[number].append((block.left, text))
        yield "".join(_row(number, rows[number], kept) for number in numbers).encode()
    below = sorted(number for number in {*kept.cells, *kept.attributes} if number > bottom)
    yield "".join(_row(number, [], kept) for number in below).encode()


def _row(number: int, ours: list[tuple[int, str]], kept: Kept) -> str:
    """`ours` has the first column and the XML of each block's cells in this row."""
    cells = "".join([xml for _, xml in sorted(ours + kept.cells.get(number, []))])
    attributes = ""
    for key, value in kept.attributes.get(number, {}).items():
        attributes += f" {key}={quoted_attribute(value)}"
    return f'<row r="{number}"{attributes}>{cells}</row>' if cells or attributes else ""


def _block_rows(block: Block, wanted: range, styles: Styles) -> Iterable[tuple[int, str]]:
    """The number and the cells' XML of each of the block's rows that is wanted."""
    numbers = range(max(wanted.start, block.top), min(wanted.stop, block.area.bottom + 1))
    if not numbers:
        return []
    start = numbers.start - block.top
    row_labels = [str(number) for number in numbers]
    columns = []
    for column, (values, style) in enumerate(zip(block.columns, block.styles, strict=True), block.left):
        batch = values[start : start + len(numbers)]
        columns.append(_column_cells(column_letters(column), row_labels, styles.index(style), batch))
    for (row, column), colour in block.fills.items():
        if block.top + row in numbers:
            index = styles.index(block.styles[column].filled(colour))
            reference = address(block.top + row, block.left + column)
            columns[column][row - start] = _cell(reference, index, block.columns[column][row])
    return zip(numbers, map("".join, zip(*columns, strict=True)), strict=True)


def _column_cells(letters: str, rows: list[str], style: int, values: Sequence[Any]) -> list[str]:
    """The XML of a column's cells. Nearly all are numbers, so those are written here and spared a call."""
    before_row = f'<c r="{letters}'
    before_number = f'" s="{style}"><v>'
    return [
        f"{before_row}{row}{before_number}{value!r}</v></c>"
        if type(value) is float or type(value) is int
        else _cell(letters + row, style, value)
        for row, value in zip(rows, values, strict=True)
    ]


def _cell(reference: str, style: int, value: Any) -> str:
    start = f'<c r="{reference}" s="{style}"'
    formula = ""
    if isinstance(value, Formula):
        formula = f"<f>{escape(value.text)}</f>"
        value = value.shown
    if value is None:
        return f"{start}/>"
    if isinstance(value, bool):
        return f'{start} t="b">{formula}<v>{value:d}</v></c>'
    if formula and isinstance(value, str):
        return f'{start} t="str">{formula}<v>{escape(value)}</v></c>'
    if isinstance(value, str):
        return f'{start} t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>'
    return f"{start}>{formula}<v>{value!r}</v></c>"
