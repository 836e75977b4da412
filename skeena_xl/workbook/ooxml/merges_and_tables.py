"""A worksheet's merges, Tables and filters in its XML."""

import re
from dataclasses import dataclass, replace

from lxml import etree

from skeena_xl.workbook.cells import Area, split_address
from skeena_xl.workbook.interface import ExcelTable, Placement
from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.rows import Kept
from skeena_xl.workbook.ooxml.xml import Element, parse, tag
from skeena_xl.workbook.page import HEADING_ROWS, Page

_ROWS_START = re.compile(rb"<(?:\w+:)?sheetData\b[^>]*>")


@dataclass(frozen=True)
class Furniture:
    merges: list[Area]
    tables: list[ExcelTable]
    filtered: bool
    comments: list[tuple[int, int]]


def read_furniture(package: Package, part: str) -> Furniture:
    root, tables = _without_rows(package.read(part)), [package.xml(each) for each in _table_parts(package, part)]
    comments = package.linked(part, "comments")
    return Furniture(
        [Area.of(merge.get("ref", "")) for merge in root.iterfind(f"{tag('mergeCells')}/{tag('mergeCell')}")],
        [
            ExcelTable(
                _name(table),
                Area.of(table.get("ref", "")),
                table.get("headerRowCount") != "0",
                table.get("totalsRowCount", "0") != "0",
            )
            for table in tables
        ],
        any(_is_filtering(each) for each in (root, *tables)),
        [split_address(each.get("ref")) for each in package.xml(comments).iter(tag("comment"))] if comments else [],
    )


def follow_results(package: Package, part: str, root: Element, placement: Placement, kept: Kept) -> None:
    """Clears the filters, and lays the sheet's filter buttons and the Tables that follow over the new results."""
    for name in _table_parts(package, part):
        table = package.xml(name)
        if placement.filtered and _is_filtering(table):
            _unfilter(package.edit(name), kept)
        if _name(table) in placement.tables:
            _resize(package.edit(name), placement.tables[_name(table)], placement.page)
    if placement.filtered and _is_filtering(root):
        _unfilter(root, kept)
    buttons, old, new = root.find(tag("autoFilter")), placement.old, placement.page.area
    area = None if buttons is None else Area.of(buttons.get("ref", ""))
    if area and old and area.top == old.top + HEADING_ROWS and area.overlap(old):
        right = new.right if area.right == old.right else area.right  # or a sort would leave new columns behind
        buttons.set("ref", str(replace(area, bottom=max(new.bottom, area.top + 1), right=max(right, area.left))))
        _forget_sorting(root)
    elif old and any(Area.of(state.get("ref", "")).overlap(old) for state in root.iterfind(tag("sortState"))):
        _forget_sorting(root)


def _without_rows(sheet: bytes) -> Element:
    """Parsing the rows would take longer than the run."""
    start, end = _ROWS_START.search(sheet), sheet.rfind(b"sheetData>")
    if start is None or end < start.end():
        return parse(sheet)
    return parse(sheet[: start.end()] + sheet[sheet.rfind(b"<", 0, end) :])


def _table_parts(package: Package, part: str) -> list[str]:
    return list(package.links(part, "table").values())


def _name(table: Element) -> str:
    return str(table.get("displayName") or table.get("name"))


def _is_filtering(owner: Element) -> bool:
    settings = owner.find(tag("sheetPr"))
    advanced = settings is not None and settings.get("filterMode") in ("1", "true")
    return advanced or any(len(column) for column in owner.iterfind(f"{tag('autoFilter')}/{tag('filterColumn')}"))


def _unfilter(owner: Element, kept: Kept) -> None:
    if (settings := owner.find(tag("sheetPr"))) is not None:
        settings.attrib.pop("filterMode", None)
    buttons = owner.find(tag("autoFilter"))
    area = None if buttons is None else Area.of(buttons.get("ref", ""))  # an advanced filter has no buttons
    for column in [] if buttons is None else buttons.findall(tag("filterColumn")):
        column.getparent().remove(column)
    for row, attributes in kept.attributes.items():
        if area is None or area.top < row <= area.bottom:
            attributes.pop("hidden", None)


def _forget_sorting(owner: Element) -> None:
    """The new rows are in their own order, whatever arrow the header showed."""
    for state in [*owner.findall(tag("sortState")), *owner.findall(f"{tag('autoFilter')}/{tag('sortState')}")]:
        state.getparent().remove(state)


def _resize(table: Element, area: Area, page: Page) -> None:
    """Excel offers to repair a Table whose columns are not named exactly as its header cells."""
    header = next(block for block in page.blocks if block.area.holds(area.top, area.left))
    labels = [values[0] for values in header.columns[area.left - header.left : area.right - header.left + 1]]
    table.set("ref", str(area))
    _forget_sorting(table)
    if (buttons := table.find(tag("autoFilter"))) is not None:
        buttons.set("ref", str(area))
        del buttons[:]
    columns = table.find(tag("tableColumns"))
    del columns[len(labels) :]
    while len(columns) < len(labels):
        etree.SubElement(columns, tag("tableColumn"), id=str(1 + max(int(each.get("id", "0")) for each in columns)))
    for column, label in zip(columns, labels, strict=True):
        column.set("name", label)
    columns.set("count", str(len(labels)))
