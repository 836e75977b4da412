"""What a stock's age columns mean: shares or fish, and of that year's run or of that year's brood."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.analyses.common.cautions import spans
from skeena_xl.analyses.common.methods import number
from skeena_xl.assessment.outlook.brood_table import LEAST_RETURNED
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Record
from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import FITTED_AGES

_SUM_OF_SHARES = 0.03  # how far from 1 they may add up to


@dataclass(frozen=True)
class Ages:
    """A stock's ages. Each array has a row for each of its rows on the sheet."""

    shares: Array  # (row, age); NaN where they are not whole
    by_brood: bool
    unfinished: Array  # broods whose Recruits hold only the ages that are back
    classes: dict[str, Array]  # what is typed under each age, such as 4 or 1.2: fish by brood, or shares of the run


def read_ages(rows: list[Record], findings: Findings) -> Ages:
    """Reads one stock's age columns. Ages that add up to the row's Recruits are its brood's."""
    keys = [key for key in rows[0].values if key.startswith("age_") and any(row.get(key) is not None for row in rows)]
    amounts = np.array([[number(row.get(key)) for key in keys] for row in rows]).reshape(len(rows), len(keys))
    total_ages = [int(key.split("_")[1]) for key in keys]
    by_age = np.nan_to_num(amounts) @ np.equal.outer(total_ages, FITTED_AGES)
    totals = by_age.sum(axis=1)
    recruits = np.array([number(row.get("recruits")) for row in rows])

    is_given = totals > 0
    are_shares = (np.abs(totals - 1) < _SUM_OF_SHARES) | (np.abs(totals - 100) < 100 * _SUM_OF_SHARES)
    are_recruits = (np.abs(totals - recruits) <= 0.01 * recruits + len(keys)) & ~are_shares & is_given
    by_brood = bool(2 * are_recruits.sum() > is_given.sum())
    if by_brood:
        is_whole = are_recruits
    elif 2 * are_shares.sum() > is_given.sum() or totals.max() < 1 + _SUM_OF_SHARES:
        is_whole = are_shares
    else:  # shares that sum to 1 are whole though some are blank; numbers of fish with a blank among them may not be
        is_whole = are_shares | np.isfinite(amounts).all(axis=1)

    report = findings.note if (is_whole & is_given).any() else findings.warn
    for index in np.flatnonzero(is_given & ~is_whole):
        message = f"the ages of {rows[index].name} are incomplete (sum {totals[index]:.6g}), so they are not used."
        report(rows[index].cell(keys[0]), message, kind="incomplete-ages")

    shares = by_age / np.where(is_given & is_whole, totals, np.nan)[:, None]
    unfinished = _unfinished(rows, shares, findings) if by_brood else np.zeros(len(rows), bool)
    shares[unfinished] = np.nan
    usable = np.where((is_given & is_whole)[:, None], np.nan_to_num(amounts), np.nan)
    if not by_brood:
        usable /= totals[:, None]
    labels = [key.rpartition("_")[2] for key in keys]
    return Ages(shares, by_brood, unfinished, dict(zip(labels, usable.T, strict=True)))


def _unfinished(rows: list[Record], shares: Array, findings: Findings) -> Array:
    """Finds the broods that have no fish at the ages after the last count, though those ages usually matter."""
    years = np.array([row["year"] for row in rows])
    last_count = max((row["year"] for row in rows if row["spawners"] is not None), default=years[-1])
    oldest_back = np.where(shares > 0, FITTED_AGES, 0).max(axis=1, keepdims=True)
    is_to_come = (years[:, None] + FITTED_AGES > last_count) & (oldest_back < FITTED_AGES)
    share_to_come = is_to_come @ np.nanmean(shares, axis=0)
    unfinished = np.isfinite(shares[:, 0]) & (share_to_come > 1 - LEAST_RETURNED)
    if unfinished.any():
        first = rows[unfinished.argmax()]
        broods = spans(years[unfinished].tolist())
        message = f"{first['stock']}: the Recruits of {broods} lack their older ages, so are left out as unfinished."
        findings.warn(first.cell("recruits"), message, kind="unfinished-broods")
    return np.asarray(unfinished)
