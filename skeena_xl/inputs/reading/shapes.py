"""Other layouts that a table may come in, each turned into one row for each key and one column for each input."""

from collections.abc import Callable, Sequence

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.reading import by_age, daily, years_across
from skeena_xl.inputs.reading.columns import TypedColumn

YEARS_ACROSS, BROODS_BY_AGE, RUNS_BY_AGE, DAILY = "years across", "broods by age", "runs by age", "daily"

# For each: how many of a row's headers speak for it, and the reshaping, which gives None if it does not apply.
_SHAPES: dict[str, tuple[Callable[..., int], Callable[..., list[TypedColumn] | None]]] = {
    YEARS_ACROSS: (years_across.recognised, years_across.reshape),
    BROODS_BY_AGE: (by_age.recognised, by_age.by_brood),
    RUNS_BY_AGE: (by_age.recognised, by_age.by_run),
    DAILY: (daily.recognised, daily.reshape),
}


def recognised(table: Table, headers: Sequence[str], anchored: bool) -> int:
    """`anchored` says whether the row also has one of the table's own headers."""
    return max((_SHAPES[shape][0](headers, anchored) for shape in table.shapes), default=0)


def reshape(columns: list[TypedColumn], table: Table, findings: Findings) -> tuple[list[TypedColumn], str | None]:
    for shape in table.shapes:
        if (reshaped := _SHAPES[shape][1](columns, table, findings)) is not None:
            return reshaped, shape
    return columns, None
