"""Finds runs or recruits under headers that say nothing, where spawners would otherwise be read alone."""

import re

import numpy as np

from skeena_xl.inputs.arithmetic.figures import Figures, added, are_rates
from skeena_xl.inputs.findings import Findings, subkind
from skeena_xl.inputs.reading.columns import TypedColumn
from skeena_xl.inputs.reading.options import IGNORE, option_kind
from skeena_xl.model.arrays import Array
from skeena_xl.workbook.names import loosely

_SOMETHING_ELSE = re.compile(
    r"sp[aw]?w?n|^esc|esc$|escap|count|estimate|index|wild|hatch|male|smolt|fry|egg|id$|code|year|yr|date"
)


def ask_about_unnamed_runs(unread: dict[TypedColumn, Array], figures: Figures, findings: Findings) -> None:
    """Refuses unread columns that hold more fish than the spawners, if nothing that was read gives a run or a brood.

    Spawners alone have no benchmarks, so to go on without those columns could change a status.
    """
    if figures.ages or any(map(figures.has, ("run", "catch", "exploitation", "recruits"))):
        return
    fish = {column: numbers for column, numbers in unread.items() if _may_be_adults(column, numbers, figures)}
    if not fish or not np.mean(added(np.array(list(fish.values()))) > figures["spawners"]) > 0.5:
        return
    for column in fish:
        choices = [f"--map {column.typed}=RUN_OR_RECRUITS"]
        message = (
            f'the column "{column.typed}" is not read, and without it there are only spawners. Say what it is with '
            f'--map "{column.typed}=Run", =Recruits, =Catch, or an age such as =Age 4; or else ={IGNORE}.'
        )
        findings.refuse(column.header, message, option_kind(subkind("unnamed-fish", column.typed)), choices)


def _may_be_adults(column: TypedColumn, numbers: Array, figures: Figures) -> bool:
    """An id is the same in all of a stock's years, and a rate is far smaller than its spawners."""
    if not column.typed or _SOMETHING_ELSE.search(loosely(column.name)):
        return False
    is_rate = are_rates(numbers) and not are_rates(figures["spawners"] / 10)
    varies = any(len(set(numbers[rows][np.isfinite(numbers[rows])])) > 2 for rows in figures.members.values())
    return varies and not is_rate
