"""Edits an input sheet's part, leaving all else on it alone."""

from skeena_xl.workbook.edits import Edit
from skeena_xl.workbook.interface import Placement
from skeena_xl.workbook.ooxml import rows
from skeena_xl.workbook.ooxml.merges_and_tables import follow_results, read_furniture
from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.styles import Styles
from skeena_xl.workbook.ooxml.worksheet import put_rows
from skeena_xl.workbook.ooxml.xml import Element
from skeena_xl.workbook.page import Block, Page, Style


def edit_sheet(package: Package, part: str, edit: Edit, styles: Styles) -> None:
    written = [block.area for block in edit.blocks]

    def stays(row: int, column: int, cell: Element) -> bool:
        if any(area.holds(row, column) for area in edit.emptied):  # it keeps its look, to invite another row
            del cell[:]
            for key in [key for key in cell.attrib if key != "s"]:
                del cell.attrib[key]
        return not any(area.holds(row, column) for area in written)

    root, kept = rows.keep(package.read(part), stays)
    nothing = Block(1, 1, [[]], [Style()])
    page = Page(edit.sheet, [nothing, *edit.blocks], edit.widths)
    filtered = read_furniture(package, part).filtered
    follow_results(package, part, root, Placement(edit.sheet, page, None, {}, edit.tables, filtered), kept)
    put_rows(package, part, root, kept, page, styles)
