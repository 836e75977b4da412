"""Changes to sheets that hold no results, which leave all else on them alone."""

import re

from skeena_xl.workbook.cells import quoted
from skeena_xl.workbook.edits import Edit
from skeena_xl.workbook.interface import Placement
from skeena_xl.workbook.ooxml import rows
from skeena_xl.workbook.ooxml.merges_and_tables import follow_results, read_features
from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.styles import Styles
from skeena_xl.workbook.ooxml.worksheet import put_rows
from skeena_xl.workbook.ooxml.xml import Element, tag
from skeena_xl.workbook.page import Block, Page, Style

_CHART_PART = re.compile(r"xl/charts/chart[^/]*\.xml", re.IGNORECASE)


def edit_sheet(package: Package, part: str, edit: Edit, styles: Styles) -> None:
    """Makes an edit to an input sheet's part."""
    written = [block.area for block in edit.blocks]

    def stays(row: int, column: int, cell: Element) -> bool:
        if any(area.holds(row, column) for area in edit.emptied):  # it keeps its look, to invite another row
            del cell[:]
            for key in [key for key in cell.attrib if key != "s"]:
                del cell.attrib[key]
        return not any(area.holds(row, column) for area in written)

    root, kept = rows.keep(package.read(part), stays)
    nothing = Block(1, 1, [[]], [Style()])  # a page starts at its first block, and this one must start at A1
    page = Page(edit.sheet, [nothing, *edit.blocks], edit.widths)
    filtered = read_features(package, part).filtered
    follow_results(package, part, root, Placement(edit.sheet, page, None, {}, edit.tables, filtered), kept)
    put_rows(package, part, root, kept, page, styles)


def forget_values(package: Package, part: str, sheet: str) -> None:
    """Drops the saved values of a sheet's formulas, and any chart's copies, since they are no longer true."""
    for cell in [formula.getparent() for formula in package.edit(part).iter(tag("f"))]:
        cell.attrib.pop("t", None)
        for value in cell.findall(tag("v")):
            cell.remove(value)
    source = f"{quoted(sheet)}!"
    for chart in filter(_CHART_PART.fullmatch, package.names()):
        if source.encode() in package.read(chart).replace(b"&apos;", b"'"):
            _forget_points(package.edit(chart), source)


def _forget_points(chart: Element, source: str) -> None:
    references = [reference for reference in chart.iter("{*}f") if source in (reference.text or "")]
    for reference in references:
        for point in reference.getparent().findall("*/{*}pt"):
            point.getparent().remove(point)
