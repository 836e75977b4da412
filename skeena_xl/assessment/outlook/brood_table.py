"""Brood tables: each year's spawners, beside the adults that they produced."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from skeena_xl.assessment.outlook.counts import Counts
from skeena_xl.assessment.unfinished import MOST_MISSING, whole_brood
from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import FITTED_AGES

LEAST_RETURNED = 1 - MOST_MISSING
MOST_FILLED = 0.5  # of a brood's recruits, from years whose runs were filled in

# Where a brood's recruits come from.
GIVEN = "given"
COUNTED = "from runs"
EXPANDED = "expanded for missing ages"
FILLED = "partly from filled years"


@dataclass(frozen=True)
class BroodRow:
    """One year of a brood table."""

    year: int
    spawners: float
    run: float
    run_is_filled: bool
    recruits: float
    basis: str  # where the recruits come from
    left_out: str  # why it is not fitted; empty if it is


class _Recruits(NamedTuple):
    fish: float
    basis: str = ""
    fault: str = ""  # why they cannot be used


def brood_table(counts: Counts) -> list[BroodRow]:
    """Returns a row for every year.

    Recruits that are given stand as they are, gaps included. Those of later broods are worked out from the runs.
    """
    run = counts.filled_run()
    is_filled = np.isfinite(run) & np.isnan(counts.run)
    shares = np.where(np.isnan(counts.run_ages), counts.mean_ages, counts.run_ages)
    returning = run[:, None] * shares
    given = counts.recruits
    last_given = max(np.flatnonzero(np.isfinite(given)), default=-1)

    rows = []
    for index, year in enumerate(counts.years.tolist()):
        if index > last_given:
            recruits = _from_runs(index, returning, is_filled, counts.mean_ages)
        elif np.isnan(given[index]):
            recruits = _Recruits(np.nan, fault="no recruits are given")
        else:
            is_expanded = counts.is_expanded is not None and counts.is_expanded[index]
            recruits = _Recruits(given[index], EXPANDED if is_expanded else GIVEN)
        left_out = _why_left_out(counts, index, recruits)
        spawners = counts.spawners[index]
        rows.append(BroodRow(year, spawners, run[index], is_filled[index], recruits.fish, recruits.basis, left_out))
    return rows


def fitted_broods(rows: list[BroodRow]) -> tuple[Array, Array, Array]:
    """Returns the years, spawners and recruits of the broods that are used."""
    used = np.array([(row.year, row.spawners, row.recruits) for row in rows if not row.left_out])
    years, spawners, recruits = used.reshape(-1, 3).T
    return years.astype(int), spawners, recruits


def _from_runs(brood: int, returning: Array, is_filled: Array, mean_ages: Array) -> _Recruits:
    """Adds up a brood's fish over the years that they came back in. `returning` is (year, age)."""
    years_back = brood + np.array(FITTED_AGES)
    is_to_come = years_back >= len(returning)
    years_back = np.minimum(years_back, len(returning) - 1)
    fish = np.where(is_to_come, np.nan, returning[years_back, np.arange(len(FITTED_AGES))])
    seen = np.isfinite(fish)

    counted = fish[seen].sum()
    total = whole_brood(counted, missing=mean_ages[~seen].sum())
    if np.isnan(total):
        is_unfinished = mean_ages[is_to_come].sum() > MOST_MISSING
        return _Recruits(np.nan, fault="unfinished" if is_unfinished else "the runs that it returned in are missing")

    from_filled = fish[seen & is_filled[years_back]].sum()
    if from_filled > MOST_FILLED * counted:
        return _Recruits(total, FILLED, "most of it is from filled years")
    if from_filled:
        return _Recruits(total, FILLED)
    return _Recruits(total, EXPANDED if total > counted else COUNTED)


def _why_left_out(counts: Counts, index: int, recruits: _Recruits) -> str:
    spawners = counts.spawners[index]
    if not counts.use[index]:
        return "Use is no"
    if not counts.is_chosen_brood(counts.first_year + index):
        return "outside the broods chosen"
    if np.isnan(spawners):
        return "no count of spawners"
    if recruits.fault:
        return recruits.fault
    return "" if spawners > 0 and recruits.fish > 0 else "a zero has no logarithm"
