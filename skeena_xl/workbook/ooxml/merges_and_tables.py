"""A worksheet's merges, Tables and filters in its XML."""

import re
from dataclasses import dataclass, replace

from lxml import etree

from skeena_xl.workbook.cells import Area, Cell, split_address
from skeena_xl.workbook.interface import ExcelTable, Placement
from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.rows import Kept
from skeena_xl.workbook.ooxml.xml import Element, parse, tag
from skeena_xl.workbook.page import HEADING_ROWS, Page

_ROWS_START = re.compile(rb"<(?:\w+:)?sheetData\b[^>]*>")


@dataclass(frozen=True)
class SheetFeatures:
    """What a user may have put on a sheet besides values."""

    merges: list[Area]
    tables: list[ExcelTable]
    filtered: bool  # on the sheet, or on one of its Tables
    comments: list[Cell]


def read_features(package: Package, part: str) -> SheetFeatures:
    """Returns a sheet's merges, Tables, filter and comments, without reading its rows."""
    root = _without_rows(package.read(part))
    tables = [package.xml(name) for name in _table_parts(package, part)]
    merges = root.iterfind(f"{tag('mergeCells')}/{tag('mergeCell')}")
    return SheetFeatures(
        merges=[Area.of(merge.get("ref", "")) for merge in merges],
        tables=[_excel_table(table) for table in tables],
        filtered=any(_is_filtering(owner) for owner in (root, *tables)),
        comments=_commented_cells(package, part),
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
    if placement.old:
        _move_filter_buttons(root, placement.old, placement.page.area)


def _move_filter_buttons(root: Element, old: Area, new: Area) -> None:
    """Lays a filter that was on the old results over the new, and forgets any sorting of the old."""
    buttons = root.find(tag("autoFilter"))
    area = None if buttons is None else Area.of(buttons.get("ref", ""))
    if area and area.top == old.top + HEADING_ROWS and area.overlap(old):
        right = new.right if area.right == old.right else area.right  # or a sort would leave new columns behind
        buttons.set("ref", str(replace(area, bottom=max(new.bottom, area.top + 1), right=max(right, area.left))))
        _forget_sorting(root)
    elif any(Area.of(state.get("ref", "")).overlap(old) for state in root.iterfind(tag("sortState"))):
        _forget_sorting(root)


def _without_rows(sheet: bytes) -> Element:
    """Parses all of a sheet but its rows, which would take longer than the run."""
    start = _ROWS_START.search(sheet)
    end = sheet.rfind(b"sheetData>")
    if start is None or end < start.end():
        return parse(sheet)
    return parse(sheet[: start.end()] + sheet[sheet.rfind(b"<", 0, end) :])


def _commented_cells(package: Package, part: str) -> list[Cell]:
    comments = package.linked(part, "comments")
    if comments is None:
        return []
    return [split_address(comment.get("ref")) for comment in package.xml(comments).iter(tag("comment"))]


def _excel_table(table: Element) -> ExcelTable:
    return ExcelTable(
        name=_name(table),
        area=Area.of(table.get("ref", "")),
        has_header=table.get("headerRowCount") != "0",
        has_totals=table.get("totalsRowCount", "0") != "0",
    )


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
    area = None
    if buttons is not None:  # an advanced filter has none
        area = Area.of(buttons.get("ref", ""))
        for column in buttons.findall(tag("filterColumn")):
            buttons.remove(column)
    for row, attributes in kept.attributes.items():
        if area is None or area.top < row <= area.bottom:
            attributes.pop("hidden", None)


def _forget_sorting(owner: Element) -> None:
    """Removes the header's arrow, since the new rows are in their own order."""
    for state in [*owner.findall(tag("sortState")), *owner.findall(f"{tag('autoFilter')}/{tag('sortState')}")]:
        state.getparent().remove(state)


def _resize(table: Element, area: Area, page: Page) -> None:
    """Lays a Table over `area`, and names its columns.

    Excel offers to repair a Table whose columns are not named exactly as its header cells.
    """
    header = next(block for block in page.blocks if block.area.holds(area.top, area.left))
    labels = header.first_row(area.left, area.right)
    table.set("ref", str(area))
    _forget_sorting(table)
    if (buttons := table.find(tag("autoFilter"))) is not None:
        buttons.set("ref", str(area))
        del buttons[:]
    columns = table.find(tag("tableColumns"))
    del columns[len(labels) :]
    while len(columns) < len(labels):
        last_id = max(int(column.get("id", "0")) for column in columns)
        etree.SubElement(columns, tag("tableColumn"), id=str(last_id + 1))
    for column, label in zip(columns, labels, strict=True):
        column.set("name", label)
    columns.set("count", str(len(labels)))
