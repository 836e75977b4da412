"""The column of formulas that shows each input's base value. It is for people, so it is never read or calculated."""

from skeena_xl.workbook.cells import Cell, CellGrid

# Longer than "Base value", which may be the name of someone's scenario.
BASE_VALUE = "Base value (for reference)"


def reference_cells(grid: CellGrid) -> set[Cell]:
    """The formulas beneath a `BASE_VALUE` header."""
    if not grid.formulas:
        return set()
    header_rows = {column: row for row, column, value in grid.cells() if value == BASE_VALUE}
    return {(row, column) for row, column in grid.formulas if row > header_rows.get(column, row)}
