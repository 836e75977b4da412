"""A checksum of each text that a run wrote, by which the next run tells the user's words from its own.

It stands in the last column of the hidden sheet, whose third line gives its length. It names no cells, so
sorting results or inserting rows among them leaves it true.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from skeena_xl.workbook.cells import LAST_ROW, Area, Value
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.page import HEADING_ROWS, Block, Page, Style

STAMP_LINE = 2  # rows beneath a title: the line that tells one run's results from another's
_FIRST_ENTRY = HEADING_ROWS + 1  # rows beneath the hidden sheet's title: clear of its row of formulas
_COMPARED = 250  # characters of a text; Excel for Mac may give back no more


@dataclass(frozen=True)
class Ledger:
    """The checksums of the texts that the last run wrote, each taken with the title of its page."""

    entries: frozenset[Value] = frozenset()

    def knows(self, title: Value, stamp: Value, filled: int) -> bool:
        """Whether the last run wrote the page that has this title, stamp and number of filled cells.

        It is false for results from an older release, an interrupted run, or a run before the last.
        """
        return self.has(title, f"{filled} {stamp}")

    def has(self, title: Value, text: str) -> bool:
        """Whether the last run wrote `text` on the page that has this title."""
        return _entry(str(title), text) in self.entries


def with_ledger(hidden_page: Page, pages: Sequence[Page]) -> Page:
    """The hidden page, with the ledger of all the result pages at its right."""
    entries = set()
    for page in pages:
        if page.hidden or page.optional:
            continue
        stamp = page.value(page.area.top + STAMP_LINE, page.area.left)
        entries |= {_entry(page.title, text) for text in (f"{page.filled} {stamp}", *page.texts)}
    area = hidden_page.area
    if area.bottom <= HEADING_ROWS or not 0 < len(entries) < LAST_ROW // 2:  # a template has no results to know
        return hidden_page
    column = Block(area.top + _FIRST_ENTRY, area.right + 1, [sorted(entries)], [Style()])
    length = Block(area.top + STAMP_LINE, area.left, [[len(entries)]], [Style()])
    return replace(hidden_page, blocks=[*hidden_page.blocks, length, column])


def read_ledger(book: Workbook, sheet: str, area: Area) -> Ledger:
    """Returns the ledger in `area` of the hidden sheet. It is empty if any of it is missing."""
    heading = replace(area, bottom=area.top + HEADING_ROWS - 1, right=area.left)
    length = book.read_area(sheet, heading).get(area.top + STAMP_LINE, area.left)
    top = area.top + _FIRST_ENTRY
    if not isinstance(length, float) or not 1 <= length <= area.bottom - top + 1:
        return Ledger()
    grid = book.read_area(sheet, Area(top, area.right, top + int(length) - 1, area.right))
    entries = frozenset(value for _, _, value in grid.cells())
    return Ledger(entries) if len(entries) == length else Ledger()


def _entry(title: str, text: str) -> int:
    compared = " ".join(text.split())[:_COMPARED]  # Excel may change the kind of a line break
    return zlib.crc32(f"{title} {compared}".encode(errors="replace"))
