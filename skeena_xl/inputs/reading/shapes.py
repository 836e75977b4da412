"""Other layouts that a table may come in, each turned into one row for each key and one column for each input."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.reading import by_age, daily, seasons_by_day, stocks_across, years_across
from skeena_xl.inputs.reading.columns import TypedColumn

YEARS_ACROSS = "years across"
BROODS_BY_AGE = "broods by age"
RUNS_BY_AGE = "runs by age"
DAILY = "daily"
SEASONS_BY_DAY = "seasons by day"
STOCKS_ACROSS = "stocks across"


@dataclass(frozen=True)
class _Shape:
    recognised: Callable[[Sequence[str], bool], int]  # how many of a row's headers speak for it
    reshape: Callable[[list[TypedColumn], Table, Findings], list[TypedColumn] | None]  # None if it does not apply


_SHAPES = {
    YEARS_ACROSS: _Shape(years_across.recognised, years_across.reshape),
    BROODS_BY_AGE: _Shape(by_age.recognised, by_age.by_brood),
    RUNS_BY_AGE: _Shape(by_age.recognised, by_age.by_run),
    DAILY: _Shape(daily.recognised, daily.reshape),
    SEASONS_BY_DAY: _Shape(seasons_by_day.recognised, seasons_by_day.reshape),
    STOCKS_ACROSS: _Shape(stocks_across.recognised, stocks_across.reshape),
}


def recognised(table: Table, headers: Sequence[str], anchored: bool) -> int:
    """Returns how many of a row's headers speak for one of the table's other layouts.

    `anchored` says whether the row also has one of the table's own headers.
    """
    return max((_SHAPES[shape].recognised(headers, anchored) for shape in table.shapes), default=0)


def reshape(columns: list[TypedColumn], table: Table, findings: Findings) -> tuple[list[TypedColumn], str | None]:
    """Returns the columns in the table's own layout, and the name of the layout that they came in, if another."""
    for shape in table.shapes:
        reshaped = _SHAPES[shape].reshape(columns, table, findings)
        if reshaped is not None:
            return reshaped, shape
    return columns, None
