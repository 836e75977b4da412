"""A short cut past old results, which take longer to parse than to simulate again.

It drops only rows that plainly hold nothing but values inside the results. Any row that is written
another way is left for the XML parser.
"""

import re
from collections.abc import Iterator

from skeena_xl.workbook.cells import Area, column_number
from skeena_xl.workbook.page import HEADING_ROWS

_PLAIN_ROW = re.compile(rb'<row r="(\d+)"(?: (?:spans|x14ac:dyDescent)="[^"]*")*>')
_CELL = re.compile(rb'<c r="([A-Z]{1,3})\d')
_NUMBER = re.compile(rb'<c r="\w+"(?: s="\d+")?(?: t="n")?><v>[^<]*</v></c>')
_ROW_END = b"</row>"


def without_results(sheet: bytes, area: Area | None) -> bytes:
    """The sheet's XML less the rows that hold only results."""
    kept = []
    position = 0
    for _, start, end in _rows_of_results(sheet, area):
        kept.append(sheet[position:start])
        position = end
    return b"".join([*kept, sheet[position:]])


def without_numbers(sheet: bytes, area: Area) -> tuple[bytes, set[int]]:
    """The sheet's XML less the numbers in rows that fill the results from side to side, and those rows."""
    kept = []
    thinned = set()
    position = 0
    for number, start, end in _rows_of_results(sheet, area):
        row = sheet[start:end]
        is_full = row.count(b"<v>") + row.count(b"<is>") == area.right
        if is_full and number > area.top + HEADING_ROWS:
            thinned.add(number)
            kept.append(sheet[position:start])
            if row.count(b' t="') > row.count(b' t="n"'):  # some cell is not a number
                kept.append(_NUMBER.sub(b"", row))
            position = end
    return b"".join([*kept, sheet[position:]]), thinned


def _rows_of_results(sheet: bytes, area: Area | None) -> Iterator[tuple[int, int, int]]:
    """Each row's number, and where its XML starts and ends."""
    if area is None or area.left > 1:
        return
    position = 0
    while (row := _PLAIN_ROW.search(sheet, position)) and (end := sheet.find(_ROW_END, row.end())) >= 0:
        number = int(row[1])
        start = row.start()
        position = end + len(_ROW_END)
        if not area.top + HEADING_ROWS <= number <= area.bottom:
            continue
        last_cell = _CELL.match(sheet, max(sheet.rfind(b"<c ", start, end), start))
        ends_inside = last_cell and column_number(last_cell[1].decode()) <= area.right
        has_formula = sheet.find(b"<f", start, end) >= 0
        if ends_inside and not has_formula:
            yield number, start, position
