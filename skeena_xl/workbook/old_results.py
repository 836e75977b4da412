"""The shape of the results that a sheet holds, read from their own headers, and the cells that do not fit it."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from skeena_xl.workbook.cells import Area, Cell, CellGrid
from skeena_xl.workbook.page import HEADING_ROWS, Page, Style, runs


class OldResults:
    """The tables that an earlier run left in `area`, which may have other rows and columns than the new `page`.

    Where a header has been cleared, the new page is the guide.
    """

    def __init__(self, grid: CellGrid, area: Area, page: Page) -> None:
        self._grid = grid
        self._area = area
        self._page = page
        self._top = area.top + HEADING_ROWS
        self._header = self._top + 1 if page.charts else self._top  # a chart's title stands over its headers
        self._columns = range(area.left, area.right + 1)
        self._tables: dict[int, range] = {}  # the columns of the table that each column belongs to
        for first, last, is_headed in runs((column, self._is_headed(column)) for column in self._columns):
            if is_headed:
                table = range(first, last + 1)
                self._tables |= dict.fromkeys(table, table)

    @property
    def has_gaps(self) -> bool:
        """Whether some column belongs to no table."""
        return len(self._tables) < len(self._columns)

    def strays(self) -> Iterator[Cell]:
        """Yields the cells of any kind that lie under the heading, between tables, or beneath a short one."""
        area = self._area
        if area.bottom >= self._top and self._grid.get(self._top - 1, area.left) is not None:
            yield self._top - 1, area.left
        if not self.has_gaps:
            return
        for row, values in self._grid.rows.items():
            if not self._top <= row <= area.bottom:
                continue
            for column in values:
                table = self._tables.get(column)
                if table is None:
                    is_stray = column in self._columns
                elif table[0] in values:  # the row has a name, so it is one of the table's
                    is_stray = False
                else:
                    is_stray = row > self._header and self._is_beneath(row, table)
                if is_stray and self._page.block_at(row, column) is None:
                    yield row, column

    def is_no_place_for_text(self, row: int, column: int) -> bool:
        """Whether a run would have put no text in a cell.

        For results whose own texts are not on record: text among numbers, or by itself, is the user's.
        """
        if row < self._top:
            return False
        table = self._tables.get(column)
        if table is None:
            return True
        if row <= self._header:
            over_a_series = row < self._header and self._grid.get(self._header, column) is not None
            is_alone = not self._cell_counts[column] and self._page.block_at(row, column) is None
            return over_a_series or (is_alone and self._page.area.holds(row, column) and not self._page.charts)
        return self._holds_numbers(column) or self._is_apart(row, table)

    def _is_headed(self, column: int) -> bool:
        grid, header = self._grid, self._header
        if not self._page.charts:
            return grid.get(header, column) is not None or self._page.block_at(header, column) is not None
        if column <= max(placed.frame.right for placed in self._page.charts):
            return False
        labels_a_chart = grid.get(self._top, column) is not None and grid.get(header, column + 1) is not None
        return labels_a_chart or grid.get(header, column) is not None or self._is_mostly_filled(column)

    def _is_mostly_filled(self, column: int) -> bool:
        """Whether a column starts with values, as one of results does even if its header has been cleared."""
        return all(self._grid.get(self._header + down, column) is not None for down in (1, 2))

    def _cells_in(self, row: int, table: range) -> int:
        if row in self._grid.thinned:
            return len(table)
        return sum(column in table for column in self._grid.rows.get(row, ()))

    def _is_beneath(self, row: int, table: range) -> bool:
        """Whether a row lies beneath the end of a table: it and the next have no name, and it is at most half full."""
        is_unnamed = self._grid.get(row, table[0]) is None and self._grid.get(row + 1, table[0]) is None
        return is_unnamed and 2 * self._cells_in(row, table) <= len(table)

    def _is_apart(self, row: int, table: range) -> bool:
        """Whether a row is at most half full, and is parted from the rest of its table by an empty one."""
        cells = self._cells_in(row, table)
        if not self.has_gaps or 2 * cells > len(table) or self._page.block_at(row, table[0]):
            return False
        return not self._cells_in(row - 1, table) or (cells == 1 and not self._cells_in(row + 1, table))

    def _holds_numbers(self, column: int) -> bool:
        label = self._grid.get(self._header, column)
        if self._page.charts and label is not None:
            return True
        if isinstance(label, str) and label in self._styles:
            return self._styles[label].number_format != "General"
        return 2 * self._text_counts[column] < self._cell_counts[column]

    @cached_property
    def _styles(self) -> dict[str, Style]:
        """The styles of the new page's columns, by their headers."""
        return {
            self._page.value(self._header, column): style
            for block in self._page.blocks
            if block.top == self._header + 1 and not self._page.charts
            for column, style in enumerate(block.styles, block.left)
        }

    @cached_property
    def _text_counts(self) -> Counter[int]:
        """How many texts each column has beneath its header."""
        return Counter(
            column
            for row, column, value in self._grid.cells()
            if self._header < row <= self._area.bottom and isinstance(value, str)
        )

    @cached_property
    def _cell_counts(self) -> Counter[int]:
        """How many cells each column has beneath its header."""
        grid = self._grid
        rows = (row for row in grid.rows if self._header < row <= self._area.bottom and row not in grid.thinned)
        counts = Counter(column for row in rows for column in grid.rows[row])
        return counts + Counter(dict.fromkeys(self._columns, len(grid.thinned)))
