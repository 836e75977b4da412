"""The one rule for a brood that is not all counted.

What is missing is measured by the stock's usual share at each age. A brood that lacks over a tenth is unfinished,
and is not fitted. One that lacks less is expanded for what is missing, unless that is negligible.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from skeena_xl.model.arrays import Array

MOST_MISSING = 0.1
NEGLIGIBLE = 0.01
_USUALLY = 0.75  # of finished broods: an age that has fish this often is not simply absent when it is zero


@dataclass(frozen=True)
class BroodTotals:
    """What a table of recruits by age says of each brood."""

    recruits: Array  # NaN where none are given, or the brood is unfinished
    is_unfinished: Array
    is_expanded: Array
    has_gap: Array  # whether an age that matters is blank, though it should be back
    is_to_come: Array  # (brood, column): blanks and zeros that only hold the place of fish still at sea


def whole_brood(counted: float, missing: float) -> float:
    """Returns a brood's recruits from those counted and the share that is missing, or NaN if it is unfinished."""
    if missing > MOST_MISSING + 1e-9:  # so that a share typed as 0.1 is within the limit
        return np.nan
    return counted if missing < NEGLIGIBLE else counted / (1 - missing)


def brood_totals(
    years: Array, ages: Sequence[int], fish: Array, totals: Array, last_complete: int | None = None
) -> BroodTotals:
    """Applies the rule to one stock's broods, in order of year.

    `fish` is (brood, column), with NaN for a blank, and `ages` has each column's total age. A total that is more than
    its ages allows for the rest, and stands. A blank among finished broods may mean that none returned, so it counts
    as missing but is never expanded for. Where most broods have a total, one that was given none is not expanded:
    whoever made the table held it to be unfinished.
    """
    is_to_come = _still_to_come(years, np.array(ages, dtype=int), fish)
    if last_complete:
        is_to_come &= years[:, None] > last_complete
    shares = _usual_shares(fish, is_finished=is_to_come.sum(axis=1) == 0)
    to_come = is_to_come @ shares
    in_gaps = (np.isnan(fish) & ~is_to_come) @ shares

    counted = np.nansum(fish, axis=1)
    has_ages = np.isfinite(fish).any(axis=1)
    rests_on_ages = has_ages & ~exceeds(totals, counted, len(ages))
    is_unfinished = rests_on_ages & np.isnan([whole_brood(1, missing) for missing in to_come + in_gaps])
    if 2 * np.isfinite(totals[has_ages]).sum() > has_ages.sum():
        is_unfinished |= has_ages & np.isnan(totals) & (to_come + in_gaps >= NEGLIGIBLE)
    if last_complete:
        is_unfinished |= years > last_complete

    so_far = np.where(np.isnan(totals) & has_ages, counted, totals)
    expanded = np.array([whole_brood(*brood) for brood in zip(so_far, to_come, strict=True)])
    recruits = np.where(is_unfinished, np.nan, np.where(rests_on_ages, expanded, so_far))
    has_gap = rests_on_ages & (in_gaps >= NEGLIGIBLE)
    return BroodTotals(recruits, is_unfinished, recruits > so_far, has_gap, is_to_come)


def exceeds(fish: Array, others: Array, parts: int) -> Array:
    """Whether some fish are more than others, by more than the rounding of that many parts would explain."""
    return np.asarray(fish > others * (1 + NEGLIGIBLE) + parts)


def _still_to_come(years: Array, ages: Array, fish: Array) -> Array:
    """The empty corner at the foot of the table: the older ages of the last broods."""
    has_fish = fish > 0
    is_started = has_fish.sum(axis=1) > 0
    if not is_started.any():
        return np.zeros(fish.shape, dtype=bool)
    oldest_back = np.where(has_fish, ages, 0).max(axis=1)
    oldest_back_since = np.maximum.accumulate(oldest_back[::-1])[::-1]
    year_due = years[:, None] + ages
    last_year_seen = years[is_started][-1] + ages[has_fish.any(axis=0)].min()
    in_corner = (ages > oldest_back_since[:, None]) & (year_due > last_year_seen)

    is_finished = is_started & ~in_corner.any(axis=1)
    compared = has_fish[is_finished if is_finished.any() else is_started]
    by_total_age = compared @ np.equal.outer(ages, ages)
    usually_returns = by_total_age.mean(axis=0) > _USUALLY
    # A brood with nothing but zeros has failed, if the table goes on past its return.
    may_be_at_sea = is_started[:, None] | (year_due >= years[-1])
    return np.asarray(in_corner & (np.isnan(fish) | (usually_returns & may_be_at_sea)))


def _usual_shares(fish: Array, is_finished: Array) -> Array:
    """Each column's mean count where it is given, as a share of them all; in the finished broods, if any has fish."""
    compared = fish[is_finished] if np.nansum(fish[is_finished]) else fish
    means = np.nansum(compared, axis=0) / np.maximum(np.isfinite(compared).sum(axis=0), 1)
    return np.asarray(means / (means.sum() or 1))
