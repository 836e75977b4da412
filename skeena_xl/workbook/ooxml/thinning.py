"""A short cut past old results, which take longer to parse than to simulate again.

It drops only rows that plainly hold nothing but values inside the results. Any row that is written
another way is left for the XML parser.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from skeena_xl.workbook.cells import Area, column_number
from skeena_xl.workbook.page import HEADING_ROWS

_PLAIN_ROW = re.compile(rb'<row r="(\d+)"(?: (?:spans|x14ac:dyDescent)="[^"]*")*>')
_CELL = re.compile(rb'<c r="([A-Z]{1,3})\d')
_NUMBER = re.compile(rb'<c r="\w+"(?: s="\d+")?(?: t="n")?><v>[^<]*</v></c>')
_NUMBER_OR_BLANK = re.compile(r'<c r="([A-Z]{1,3})\d+"(?: s="(\d+)")?(?: t="n")?(?:/>|><v>([-+.\deE]+)</v></c>)')
_ROW_END = b"</row>"

NumberCell = tuple[str, str, str]  # its column's letters, its style and its number; the last two may be empty


@dataclass
class ThinnedSheet:
    """A sheet of old results, less most of its numbers."""

    xml: bytes = b""  # what is left for the XML parser
    full_rows: set[int] = field(
        default_factory=set
    )  # these fill the results from side to side; only their text is left
    number_rows: dict[int, list[NumberCell]] = field(default_factory=dict)  # not full; taken out of `xml`, and read


def without_results(sheet: bytes, area: Area | None) -> bytes:
    """The sheet's XML less the rows that hold only results."""
    kept = []
    position = 0
    for _, start, end in _rows_of_results(sheet, area):
        kept.append(sheet[position:start])
        position = end
    return b"".join([*kept, sheet[position:]])


def without_numbers(sheet: bytes, area: Area) -> ThinnedSheet:
    """Drops the numbers of rows that fill the results, and reads the other rows that hold nothing but numbers."""
    thinned = ThinnedSheet()
    kept = []
    position = 0
    for number, start, end in _rows_of_results(sheet, area):
        if number == area.top + HEADING_ROWS:  # the headers
            continue
        row = sheet[start:end]
        left_to_parse = b""
        if row.count(b"<v>") + row.count(b"<is>") == area.right:
            thinned.full_rows.add(number)
            if row.count(b' t="') > row.count(b' t="n"'):  # some cell is not a number
                left_to_parse = _NUMBER.sub(b"", row)
        elif cells := _only_numbers(row):
            thinned.number_rows.setdefault(number, []).extend(cells)
        else:
            continue
        kept += [sheet[position:start], left_to_parse]
        position = end
    thinned.xml = b"".join([*kept, sheet[position:]])
    return thinned


def _only_numbers(row: bytes) -> list[NumberCell]:
    """A row's cells, if each is plainly a number or blank; otherwise none."""
    if b"<is>" in row or b't="s"' in row or b"<!" in row:
        return []
    cells = _NUMBER_OR_BLANK.findall(row.decode("ascii", "replace"))
    return cells if len(cells) == row.count(b"<c") else []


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
