"""The column of formulas that shows each input's base value. It is for people, so it is never read or calculated."""

from skeena_xl.workbook.cells import CellGrid

# Longer than "Base value", which may be the name of someone's scenario.
BASE_VALUE = "Base value (for reference)"


def reference_cells(grid: CellGrid) -> set[tuple[int, int]]:
    """The formulas beneath that header."""
    if not grid.formulas:
        return set()
    tops = {column: row for row, column, value in grid.cells() if value == BASE_VALUE}
    return {(row, column) for row, column in grid.formulas if row > tops.get(column, row)}
