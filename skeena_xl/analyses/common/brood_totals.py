"""A stock's recruits from its rows of a brood table, with what must be said of the broods that are not all counted."""

import numpy as np

from skeena_xl.analyses.common.methods import number
from skeena_xl.assessment.unfinished import BroodTotals, brood_totals, exceeds
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Record
from skeena_xl.model.arrays import Array
from skeena_xl.problems import Caution

JACKS = "jacks"
_MOST_YEARS_NAMED = 6


def age_keys(rows: list[Record]) -> list[str]:
    """Returns the columns of ages that a stock has anything in."""
    every = [key for key in rows[0].values if key.startswith("age_") or key == JACKS]
    return [key for key in every if any(row.get(key) is not None for row in rows)]


def total_ages(keys: list[str]) -> list[int]:
    """Returns the age in years of each such column. Jacks are a year younger than the youngest of the others."""
    ages = {key: int(key.split("_")[1]) for key in keys if key != JACKS}
    return [ages.get(key, min(ages.values(), default=3) - 1) for key in keys]


def amounts_of(rows: list[Record], keys: list[str]) -> Array:
    """Returns what is in some columns, as (row, column), with NaN for a blank."""
    return np.array([[number(row.get(key)) for key in keys] for row in rows]).reshape(len(rows), len(keys))


def broods_of(years: list[int]) -> str:
    """Returns "broods of 1990, 1991", with only the first few of many."""
    named = ", ".join(map(str, years[:_MOST_YEARS_NAMED]))
    return f"broods of {named}..." if len(years) > _MOST_YEARS_NAMED else f"broods of {named}"


def read_brood_totals(
    rows: list[Record], last_complete: int | None, findings: Findings
) -> tuple[BroodTotals, list[Caution]]:
    """Returns the totals of one stock's broods, and the cautions on them, each of which is also a warning."""
    keys = age_keys(rows)
    years = np.array([row["year"] for row in rows])
    fish = amounts_of(rows, keys)
    given = np.array([number(row.get("recruits")) for row in rows])
    totals = brood_totals(years, total_ages(keys), fish, given, last_complete)
    is_used = np.array([row.get("use") is not False and row["spawners"] is not None for row in rows])
    cautions = []

    def warn(which: Array, fault: str, remedy: str, kind: str) -> None:
        which = which & is_used
        if which.any():
            first = rows[which.argmax()]
            broods = f"{broods_of(years[which].tolist())} {fault}."
            findings.warn(first.cell("year"), f"{first['stock']}: the {broods} {remedy}", kind)
            cautions.append(Caution(f"The {broods}", kind))

    is_amid_finished = years < years[np.isfinite(totals.recruits)].max(initial=0)
    warn(
        totals.has_gap & totals.is_unfinished & is_amid_finished,
        "have blank ages, so they are left out, though later ones are finished",
        "Type 0 where none returned.",
        "broods-with-blank-ages",
    )
    warn(
        totals.has_gap & ~totals.is_unfinished,
        "have blanks for lesser ages, which are taken as zero",
        "Type 0 where none returned, or set Use to no.",
        "broods-with-blank-lesser-ages",
    )
    has_zeros = (totals.is_to_come & (fish == 0)).any(axis=1)
    is_cut_short = totals.is_unfinished & totals.is_to_come.any(axis=1) & (last_complete is None)
    warn(
        is_cut_short & has_zeros,
        "have zeros for their older ages, so they are left out as unfinished",
        "If they are finished, clear their ages and keep their Recruits.",
        "broods-with-zero-ages",
    )
    for index in np.flatnonzero(is_cut_short & ~has_zeros & (given > 0) & is_used):
        message = f"the Recruits of {rows[index].name} lack its older ages, so it is left out as unfinished."
        findings.warn(rows[index].cell("recruits"), message, "unfinished-broods")
    warn(
        exceeds(np.nansum(fish, axis=1), given, len(keys)) & (totals.recruits > 0),
        "have fewer Recruits than their ages add up to",
        "Recruits is used; clear it to use the ages.",
        "ages-exceed-recruits",
    )
    for index in np.flatnonzero(totals.is_expanded & is_used):
        message = f"{rows[index].name} is expanded to {totals.recruits[index]:,.0f} for the ages still to come."
        findings.note(rows[index].cell("year"), message, "brood-expanded")
    return totals, cautions
