"""What the columns that are not read show of a brood table: an age that would be missed, or that it is none."""

import re

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.numbers import is_gap, is_number
from skeena_xl.inputs.reading.columns import IGNORE, ImportOptions, TypedColumn, is_blank
from skeena_xl.inputs.reading.headers import Matched
from skeena_xl.inputs.reading.rows import comparable
from skeena_xl.workbook.cells import split_address
from skeena_xl.workbook.names import loosely

_AGE_LIKE = re.compile(
    r"(rec(ruits?)?|returns?|r)?age\d.*|(r|rec)\d.*|\d\+|jills?|adults?|other(ages?)?|un(known)?aged?"
)
_AGE_WORD = re.compile(r"jack|jill|grilse|older|younger")
_JUVENILES = re.compile(r"smolt|fry|eggs")
_CATCH = re.compile(r"(?!.*(potential|surplus|yield)).*(catch|harvest|landing|exploit).*|(total)?(er|hr)|[chu]")
_FEWEST_ROWS = 3


def is_brood_table(table: Table) -> bool:
    return ("recruits", "age_") in table.needs_one_of


def missed_ages(matched: Matched, choices: ImportOptions, reshaped: bool) -> list[TypedColumn]:
    """Where recruits are the sum of the ages: columns of numbers that adjoin those, or are named like them."""
    ages = [each for key, each in matched.columns.items() if key.startswith(("age_", "jacks"))]
    total = matched.columns.get("recruits")
    if not ages or (total and total.has_data() and not _is_ever_summed(total, ages)):
        return []
    numeric = [each for each in matched.unread if each.has_data() and all(map(is_number, each.filled()))]
    if any(key.startswith(("age_4", "age_5")) for key in matched.columns):  # these are adults, and fry are no part
        numeric = [each for each in numeric if not _JUVENILES.search(loosely(each.name))]
    left, right = min(map(_place, ages)), max(map(_place, ages))
    places = set() if reshaped else set(map(_place, numeric))
    while left - 1 in places:
        left -= 1
    while right + 1 in places:
        right += 1
    return [
        each
        for each in numeric
        if left <= _place(each) <= right
        or _AGE_LIKE.fullmatch(loosely(each.name))
        or (choices.importing and _AGE_WORD.search(loosely(each.name)))
    ]


def report_runs_by_year(matched: Matched, choices: ImportOptions, findings: Findings) -> None:
    """A return that is its own row's spawners and catch is that year's run, and not the offspring of those spawners."""
    spawners, recruits = matched.columns.get("spawners"), matched.columns.get("recruits")
    catches = [each for each in matched.unread if _CATCH.fullmatch(loosely(each.name)) and each.has_data()]
    if spawners is None or recruits is None or not catches:
        return
    for parts in [*([each] for each in catches), catches]:
        if _makes_up_the_run(spawners, parts, recruits):
            names = " and ".join(f'"{each.typed}"' for each in (spawners, *parts))
            way_out = f'add --map "{parts[0].typed}={IGNORE}"' if choices.importing else 'put "Note" before the catch'
            message = (
                f'"{recruits.typed}" follows from {names} in every row, so it is the run of that year, and not the '
                f"recruits of that brood. The outlook template takes runs by year. If they are recruits, {way_out}."
            )
            is_ours = loosely(recruits.typed) == "recruits" and not choices.importing
            (findings.warn if is_ours else findings.refuse)(recruits.header, message)
            return


def _makes_up_the_run(spawners: TypedColumn, catches: list[TypedColumn], runs: TypedColumn) -> bool:
    """As fish, as a rate or as a percentage."""
    rows = []
    for index in range(len(runs.values)):
        escaped, run, *parts = (comparable(each.values[index]) for each in (spawners, runs, *catches))
        caught = [each for each in parts if isinstance(each, float) and not is_gap(each)]
        if isinstance(escaped, float) and isinstance(run, float) and caught and escaped >= 0 and run > 0:
            rows.append((run - escaped, run, sum(caught)))
    return len(rows) >= _FEWEST_ROWS and (
        all(abs(gone - caught) <= 2 + 0.001 * run for gone, run, caught in rows)
        or any(all(abs(gone / run - caught / whole) <= 0.006 for gone, run, caught in rows) for whole in (1, 100))
    )


def _is_ever_summed(total: TypedColumn, ages: list[TypedColumn]) -> bool:
    """Whether a brood has all of its ages, and no total."""
    counted = [each for each in ages if each.has_data()]
    untotalled = (index for index, value in enumerate(total.values) if is_blank(value) or is_gap(value))
    return bool(counted) and any(
        all(is_number(each.values[index]) and not is_gap(each.values[index]) for each in counted)
        for index in untotalled
    )


def _place(column: TypedColumn) -> int:
    return split_address(column.header.address)[1]
