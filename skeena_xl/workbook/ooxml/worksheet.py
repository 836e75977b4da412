"""Refills one worksheet part, leaving its comments, validations, sparklines and the like alone."""

from collections.abc import Iterator
from dataclasses import replace

from lxml import etree

from skeena_xl.workbook.cells import Area, address
from skeena_xl.workbook.interface import Placement
from skeena_xl.workbook.ooxml import rows
from skeena_xl.workbook.ooxml.columns import fold, widen
from skeena_xl.workbook.ooxml.controls import offer_list, set_links
from skeena_xl.workbook.ooxml.drawing import replace_charts
from skeena_xl.workbook.ooxml.merges_and_tables import follow_results
from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.selection import select
from skeena_xl.workbook.ooxml.styles import Styles
from skeena_xl.workbook.ooxml.xml import (
    MAIN,
    Element,
    ensure,
    escape,
    fragment,
    insert_in_order,
    serialise,
    tag,
)
from skeena_xl.workbook.page import Page

_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate"),
    *("customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting", "dataValidations"),
    *("hyperlinks", "printOptions", "pageMargins", "pageSetup", "headerFooter", "rowBreaks", "colBreaks"),
    *("customProperties", "cellWatches", "ignoredErrors", "smartTags", "drawing", "legacyDrawing"),
    *("legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "AlternateContent"),
    *("webPublishItems", "tableParts", "extLst"),
)
_ROWS_GO_HERE = "skeena-xl rows"


def refill(package: Package, part: str, placement: Placement, styles: Styles, is_new: bool, shown: str | None) -> None:
    """`shown` is the sheet that the workbook is to open at, if that changes."""
    page = placement.page
    root, kept = rows.sift(package.read(part), placement)
    if is_new:
        _set_up(root, page, styles)
    follow_results(package, part, root, placement, kept)
    if shown and (page.is_shown or root.find(tag("sheetViews")) is not None):
        select(ensure(root, "sheetViews", _ORDER), page.is_shown)
    if page.printed and placement.names.get("Print_Area"):
        _print_on_one_page(root, page)
    elif "Print_Area" in placement.names:
        ensure(root, "pageSetup", _ORDER).attrib.update({"fitToWidth": "1", "fitToHeight": "0"})
    if page.is_document:
        set_links(root, placement, _ORDER)
    if page.picker:
        offer_list(root, page.picker, _ORDER)
        row = kept.cells[page.picker.cell.top]
        row[:] = [cell for cell in row if cell[0] != page.picker.cell.left]
        page = replace(page, blocks=[*page.blocks, page.picker.block])
    if page.folded and placement.is_unarranged:
        widen(ensure(root, "cols", _ORDER), page)
        fold(root.find(tag("cols")), ensure(root, "sheetFormatPr", _ORDER), page.folded)
    if drawing := replace_charts(package, part, placement):
        insert_in_order(root, fragment(f'<drawing r:id="{drawing}"/>'), _ORDER)
    put_rows(package, part, root, kept, page, styles)


def put_rows(package: Package, part: str, root: Element, kept: rows.Kept, page: Page, styles: Styles) -> None:
    """`root` is the sheet without its rows."""
    last = max(kept.last[0], page.area.bottom), max(kept.last[1], page.area.right)
    ensure(root, "dimension", _ORDER).set("ref", str(Area(1, 1, *last)))
    if page.widths:
        widen(ensure(root, "cols", _ORDER), page)
    root.replace(root.find(tag("sheetData")), etree.Comment(_ROWS_GO_HERE))
    before, after = serialise(root).split(f"<!--{_ROWS_GO_HERE}-->".encode())
    _register_styles(page, styles)

    def chunks() -> Iterator[bytes]:
        yield before + f'<sheetData xmlns="{MAIN}">'.encode()
        yield from rows.render(page, kept, styles)
        yield b"</sheetData>" + after

    package.put(part, chunks)


def _register_styles(page: Page, styles: Styles) -> None:
    """The rows are streamed as the file is saved, by when the styles part may be written already."""
    for block in page.blocks:
        for style in block.styles:
            styles.index(style)
        for (_, column), colour in block.fills.items():
            styles.index(block.styles[column].filled(colour))


def _set_up(root: Element, page: Page, styles: Styles) -> None:
    frozen_rows, frozen_columns = page.frozen
    splits = f'xSplit="{frozen_columns}" ' * bool(frozen_columns) + f'ySplit="{frozen_rows}"'
    pane = (
        f'<pane {splits} topLeftCell="{address(frozen_rows + 1, frozen_columns + 1)}" '
        f'activePane="{"bottomRight" if frozen_columns else "bottomLeft"}" state="frozen"/>'
    )
    parts = [
        '<sheetPr><tabColor rgb="FF1F4E79"/><pageSetUpPr fitToPage="1"/></sheetPr>',
        f'<sheetViews><sheetView showGridLines="{page.is_table:d}" workbookViewId="0">'
        f"{pane * bool(frozen_rows)}</sheetView></sheetViews>",
        '<sheetFormatPr defaultRowHeight="15"/>',
        '<pageMargins left="0.5" right="0.5" top="0.5" bottom="0.7" header="0.3" footer="0.3"/>',
        '<pageSetup orientation="landscape" fitToWidth="1" fitToHeight="0"/>',
        "<headerFooter><oddFooter>&amp;L&amp;F: &amp;A&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>",
    ]
    if page.alert:
        condition, text = page.alert
        parts.append(
            f'<conditionalFormatting sqref="A1"><cfRule type="expression" dxfId="{styles.alert(text)}" '
            f'priority="1"><formula>{escape(condition)}</formula></cfRule></conditionalFormatting>'
        )
    for text in parts:
        insert_in_order(root, fragment(text), _ORDER)


def _print_on_one_page(root: Element, page: Page) -> None:
    for breaks in root.findall(tag("rowBreaks")):
        root.remove(breaks)
    orientation = "portrait" if page.is_portrait else "landscape"
    ensure(root, "pageSetup", _ORDER).attrib.update({"orientation": orientation, "fitToWidth": "1", "fitToHeight": "1"})
