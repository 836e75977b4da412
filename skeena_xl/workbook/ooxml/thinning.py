"""A short cut past old results, which take longer to parse than to simulate again.

It drops only rows that plainly hold nothing but values inside the results. Any row that is written
another way is left for the XML parser.
"""

import re

from skeena_xl.workbook.cells import Area, column_number
from skeena_xl.workbook.page import HEADING_ROWS

_PLAIN_ROW = re.compile(rb'<row r="(\d+)"(?: (?:spans|x14ac:dyDescent)="[^"]*")*>')
_CELL = re.compile(rb'<c r="([A-Z]+)')


def without_results(sheet: bytes, area: Area | None) -> tuple[bytes, int]:
    """The sheet's XML less the rows that hold only results, and how many values those held."""
    if area is None or area.left > 1:
        return sheet, 0
    kept, values, position = [], 0, 0
    for row in _PLAIN_ROW.finditer(sheet):
        start, end = row.start(), sheet.find(b"</row>", row.end())
        last = _CELL.match(sheet, max(sheet.rfind(b"<c ", start, end), start))
        inside = area.top + HEADING_ROWS <= int(row[1]) <= area.bottom
        if inside and last and column_number(last[1].decode()) <= area.right and sheet.find(b"<f", start, end) < 0:
            values += sheet.count(b"<v>", start, end) + sheet.count(b"<is>", start, end)
            kept.append(sheet[position:start])
            position = end + len(b"</row>")
    return b"".join([*kept, sheet[position:]]), values
