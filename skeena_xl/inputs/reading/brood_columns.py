"""What the columns that are not read show of a brood table: an age that would be missed, or that it is none."""

import re

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.numbers import is_gap, is_number
from skeena_xl.inputs.reading.columns import TypedColumn, comparable, is_filled
from skeena_xl.inputs.reading.headers import Matched
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions, option_kind
from skeena_xl.workbook.names import loosely

_AGE_LIKE = re.compile(
    r"(rec(ruits?)?|returns?|r)?age\d.*|(r|rec)\d.*|\d\+|jills?|adults?|other(ages?)?|un(known)?aged?"
)
_AGE_WORD = re.compile(r"jack|jill|grilse|older|younger")
_JUVENILES = re.compile(r"smolt|fry|eggs")
_CATCH = re.compile(r"(?!.*(potential|surplus|yield)).*(catch|harvest|landing|exploit).*|(total)?(er|hr)|[chu]")
_FEWEST_ROWS = 3


def is_brood_table(table: Table) -> bool:
    """Whether the table takes recruits either as a total or by age."""
    return ("recruits", "age_") in table.needs_one_of


def missed_ages(matched: Matched, options: ImportOptions, reshaped: bool) -> list[TypedColumn]:
    """Returns the unread columns of numbers that adjoin the ages, or are named like them.

    They matter only where recruits are the sum of the ages.
    """
    ages = [column for key, column in matched.columns.items() if key.startswith(("age_", "jacks"))]
    total = matched.columns.get("recruits")
    if not ages or (total and total.has_data() and not _is_ever_summed(total, ages)):
        return []
    numeric = [column for column in matched.unread if column.has_data() and all(map(is_number, column.filled()))]
    if any(key.startswith(("age_4", "age_5")) for key in matched.columns):  # these are adults, and fry are no part
        numeric = [column for column in numeric if not _JUVENILES.search(loosely(column.name))]
    places = _span(ages, widened_by=[] if reshaped else numeric)
    return [column for column in numeric if column.place in places or _is_named_like_an_age(column, options)]


def report_runs_by_year(matched: Matched, options: ImportOptions, findings: Findings) -> None:
    """Reports recruits that are their own row's spawners and catch.

    Those are that year's run, and not the offspring of those spawners.
    """
    spawners = matched.columns.get("spawners")
    recruits = matched.columns.get("recruits")
    catches = [column for column in matched.unread if _CATCH.fullmatch(loosely(column.name)) and column.has_data()]
    if spawners is None or recruits is None or not catches:
        return
    singly = [[catch] for catch in catches]
    parts = next((parts for parts in [*singly, catches] if _makes_up_the_run(spawners, parts, recruits)), None)
    if parts is None:
        return

    names = " and ".join(f'"{column.typed}"' for column in (spawners, *parts))
    message = (
        f'"{recruits.typed}" follows from {names} in every row, so it is the run of that year, and not the '
        "recruits of that brood. The outlook template takes runs by year. If they are recruits,"
    )
    if options.importing:
        remedy = f'add --map "{parts[0].typed}={IGNORE}".'
        findings.refuse(recruits.header, f"{message} {remedy}", option_kind("runs-for-recruits"))
    else:
        report = findings.warn if loosely(recruits.typed) == "recruits" else findings.refuse
        report(recruits.header, f'{message} put "Note" before the catch.', "runs-for-recruits")


def _span(columns: list[TypedColumn], widened_by: list[TypedColumn]) -> range:
    """Returns the places from the first column to the last, and on through any of `widened_by` that adjoin."""
    left = min(column.place for column in columns)
    right = max(column.place for column in columns)
    others = {column.place for column in widened_by}
    while left - 1 in others:
        left -= 1
    while right + 1 in others:
        right += 1
    return range(left, right + 1)


def _is_named_like_an_age(column: TypedColumn, options: ImportOptions) -> bool:
    name = loosely(column.name)
    return bool(_AGE_LIKE.fullmatch(name) or (options.importing and _AGE_WORD.search(name)))


def _makes_up_the_run(spawners: TypedColumn, catches: list[TypedColumn], runs: TypedColumn) -> bool:
    """Whether the catches are what each run lost before spawning: as fish, as a rate or as a percentage."""
    rows = []
    for index in range(len(runs.values)):
        escaped = comparable(spawners.values[index])
        run = comparable(runs.values[index])
        parts = [comparable(catch.values[index]) for catch in catches]
        counted = [part for part in parts if isinstance(part, float) and not is_gap(part)]
        if isinstance(escaped, float) and isinstance(run, float) and counted and escaped >= 0 and run > 0:
            rows.append((run - escaped, run, sum(counted)))
    if len(rows) < _FEWEST_ROWS:
        return False
    as_fish = all(abs(lost - caught) <= 2 + 0.001 * run for lost, run, caught in rows)
    as_rate = all(abs(lost / run - caught) <= 0.006 for lost, run, caught in rows)
    as_percentage = all(abs(lost / run - caught / 100) <= 0.006 for lost, run, caught in rows)
    return as_fish or as_rate or as_percentage


def _is_ever_summed(total: TypedColumn, ages: list[TypedColumn]) -> bool:
    """Whether a brood has all of its ages, and no total."""
    counted = [age for age in ages if age.has_data()]
    untotalled = (index for index, value in enumerate(total.values) if not is_filled(value))
    return bool(counted) and any(
        all(is_number(age.values[index]) and not is_gap(age.values[index]) for age in counted) for index in untotalled
    )
