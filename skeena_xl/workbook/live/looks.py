"""Formats and charts in an open workbook. Charts that still fit stay, and only those that differ are redrawn."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from typing import Any

from skeena_xl.workbook.cells import LAST_COLUMN, LAST_ROW, Area, quoted
from skeena_xl.workbook.chart import ACROSS, LONE_ROWS, NAME_PREFIX, ROWS
from skeena_xl.workbook.interface import Placement, body_of
from skeena_xl.workbook.live.driver import SheetDriver
from skeena_xl.workbook.page import HEADING_ROWS, Block, Box, Page, Style, runs

Translate = Callable[[str], str]
_ALWAYS_FITS = 14  # a column that asks for no more holds numbers which fit the narrowest that a run makes
_NEAR = 10  # points
_PADDING = 0.71  # of a column, which a file counts in its width and Excel does not


def format_language(sheet: SheetDriver) -> Translate:
    """Excel may take format codes in the user's language (xlwings issue 1925), where 0.000 is wrong.

    What it calls the format of an untouched cell shows which language is in force.
    """
    general = sheet.number_format(Area.cell(LAST_ROW, LAST_COLUMN)) or ""
    if not general.isalpha() or general == "General":
        return lambda code: code
    return lambda code: general if code == "General" else code.replace("#,##", "").replace(".", ",")


def format_cells(sheet: SheetDriver, placement: Placement, local: Translate) -> None:
    page, old, first_row = placement.page, placement.old, placement.page.area.top + HEADING_ROWS
    shown = page.area if page.is_table or page.printed is None else page.printed
    if page.is_document and placement.is_unarranged:
        for block in (*page.blocks, *([page.picker.block] if page.picker else ())):
            if shown.overlap(block.area):
                format_block(sheet, block, local, is_plain=old is None)
    elif not page.is_document:
        formatted = first_row + placement.has_same_columns  # the headers stay as they are, too
        if old and old.bottom >= formatted:
            sheet.set_look(replace(old, top=formatted), {"fill": None})
        for block in page.blocks:
            if (old is None or block.top >= formatted) and (page.is_table or block.top < first_row):
                format_block(sheet, block, local, is_plain=old is None)
    if numbers := [block for block in page.blocks if block.left > shown.right]:  # behind the charts, and all alike
        area = replace(page.area, top=numbers[0].top, left=numbers[0].left)
        look = _look(numbers[0].styles[0], local)
        sheet.set_look(area, look if placement.is_reshaped else {"number_format": look["number_format"]})


def _look(style: Style, local: Translate) -> dict[str, Any]:
    look = asdict(replace(style, number_format=local(style.number_format)))
    del look["underline"]
    return look


def format_block(sheet: SheetDriver, block: Block, local: Translate, is_plain: bool = False) -> None:
    """What most columns have goes on the whole block, and then each run of columns gets what differs.

    `is_plain` says that its cells have never been formatted.
    """
    looks, plain = [_look(style, local) for style in block.styles], _look(Style(), local)
    usual = {key: Counter(look[key] for look in looks).most_common(1)[0][0] for key in looks[0]}
    needless = plain.keys() if is_plain else {"fill"}
    if wanted := {key: value for key, value in usual.items() if key not in needless or value != plain[key]}:
        sheet.set_look(block.area, wanted)
    for left, right, look in runs(enumerate(looks, block.left)):
        if unusual := {key: value for key, value in look.items() if value != usual[key]}:
            sheet.set_look(replace(block.area, left=left, right=right), unusual)
    for area, colour in min(_patches(block.fills, False), _patches(block.fills, True), key=len):
        sheet.set_look(area.moved(block.top, block.left), {"fill": colour})


def _patches(fills: Mapping[tuple[int, int], str], along_rows: bool) -> list[tuple[Area, str]]:
    """Rectangles of one colour: runs in one direction, joined to any like them in the next row or column."""
    lines: dict[int, list[tuple[int, str]]] = defaultdict(list)
    for (row, column), colour in sorted(fills.items()):
        lines[row if along_rows else column].append((column if along_rows else row, colour))
    alike: dict[tuple[int, int, str], list[tuple[int, None]]] = defaultdict(list)
    for line in sorted(lines):
        for run in runs(lines[line]):
            alike[run].append((line, None))
    return [
        (Area(first, start, last, end) if along_rows else Area(start, first, end, last), colour)
        for (start, end, colour), found in alike.items()
        for first, last, _ in runs(found)
    ]


def size(sheet: SheetDriver, placement: Placement) -> None:
    page, exact = placement.page, placement.page.exact_columns
    last = max(exact, default=LAST_COLUMN)  # the numbers behind charts make do
    closed = {
        column
        for left, right, _ in runs((column, None) for column in page.folded)
        if sheet.width(Area(1, left, 1, right)) == 0
        for column in range(left, right + 1)
    }
    widths = [(column, (width, column in exact)) for column, width in sorted(page.widths.items()) if column <= last]
    for left, right, (width, is_exact) in runs(each for each in widths if each[0] not in closed):
        if is_exact and (placement.is_reshaped or "Print_Area" in placement.names):
            sheet.set_width(Area(1, left, 1, right), width - _PADDING)
        elif not is_exact and (width > _ALWAYS_FITS or not placement.has_same_columns):
            widen(sheet, Area(1, left, 1, right), width)
    for top, bottom, height in runs(sorted(page.heights.items())):
        if page.is_document:
            sheet.set_height(Area(top, 1, bottom, 1), height)
            continue
        for row in range(top, bottom + 1):
            if 0 < sheet.height(Area.cell(row, 1)) < height:
                sheet.set_height(Area.cell(row, 1), height)


def arrange(sheet: SheetDriver, page: Page) -> None:
    """What is done once, and is then the user's to undo."""
    for left, right, _ in runs((column, None) for column in page.folded):
        sheet.fold(Area(1, left, 1, right))
    if page.is_document:
        sheet.hide_gridlines()


def add_controls(sheet: SheetDriver, page: Page) -> None:
    if page.links and (body := body_of(page.area)):
        sheet.unlink(body)
    for cell, target in page.links.items():
        sheet.link(Area.cell(*cell), f"{quoted(target)}!A1")
    if page.picker:
        sheet.offer_list(page.picker.cell, page.picker.options)


def set_up_printing(sheet: SheetDriver, page: Page) -> None:
    sheet.set_print_area(page.printed)
    sheet.fit_to_paper(page.is_portrait, page.printed is not None)


def widen(sheet: SheetDriver, columns: Area, wanted: float) -> None:
    width = sheet.width(columns)
    if width is None and columns.size > 1:
        for half in columns.halves():
            widen(sheet, half, wanted)
    elif width and width < wanted - 1:  # Excel reports a width less its padding; 0 is hidden
        sheet.set_width(columns, wanted)


def remove_outdated_charts(sheet: SheetDriver, placement: Placement) -> set[str]:
    """Returns the names of the charts that stay. One left by mistake would show new numbers under an old title."""
    wanted, names = {placed.name for placed in placement.page.charts}, sheet.chart_names()
    if placement.is_reshaped:  # a row or column put in among the numbers takes the series with it
        wanted = set()
    ours = [position for position, name in enumerate(names, 1) if name.startswith(NAME_PREFIX)]
    if names and not ours and placement.old:  # openpyxl renames every chart, but leaves it in its place
        slots = [sheet.box(slot) for slot in placement.page.chart_slots or _slots(placement.old, len(names))]
        boxes = [sheet.chart_box(position) for position in range(1, len(names) + 1)]
        ours = [
            position
            for position, box in enumerate(boxes, 1)
            if any(_starts_in(box, slot, placement.page.is_document) for slot in slots)
        ]
    for position in reversed(ours):
        if names[position - 1] not in wanted:
            sheet.delete_chart(position)
    return wanted & set(names)


def _slots(old: Area, most: int) -> list[Area]:
    rows, columns = range(old.top + HEADING_ROWS, old.bottom, ROWS), range(old.left, old.left + ACROSS)
    return [Area(row, column, row + ROWS - 1, column) for row in rows[:most] for column in columns]


def _starts_in(chart: Box, slot: Box, may_share: bool) -> bool:
    """Two of a document's charts may share a slot, side by side."""
    lefts = (slot[0], slot[0] + slot[2] / 2) if may_share else (slot[0],)
    is_as_high = abs(chart[3] - slot[3]) < 2 or (not may_share and abs(chart[3] * ROWS / LONE_ROWS - slot[3]) < 2)
    return is_as_high and abs(chart[1] - slot[1]) < 2 and any(abs(chart[0] - left) < _NEAR for left in lefts)
