"""What a stock's age columns mean: shares or fish, and of that year's run or of that year's brood."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.analyses.common.brood_totals import age_keys, amounts_of, read_brood_totals, total_ages
from skeena_xl.analyses.common.methods import number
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
    recruits: Array  # NaN where none are given, or the brood is unfinished
    is_expanded: Array  # whether they allow for ages that are still to come
    classes: dict[str, Array]  # what is typed under each age, such as 4 or 1.2: fish by brood, or shares of the run


def read_ages(rows: list[Record], findings: Findings) -> Ages:
    """Reads one stock's age columns. Ages that add up to the row's Recruits are its brood's."""
    keys = age_keys(rows)
    amounts = amounts_of(rows, keys)
    by_age = np.nan_to_num(amounts) @ np.equal.outer(total_ages(keys), FITTED_AGES)
    totals = by_age.sum(axis=1)
    recruits = np.array([number(row.get("recruits")) for row in rows])

    is_given = totals > 0
    are_shares = (np.abs(totals - 1) < _SUM_OF_SHARES) | (np.abs(totals - 100) < 100 * _SUM_OF_SHARES)
    are_recruits = (np.abs(totals - recruits) <= 0.01 * recruits + len(keys)) & ~are_shares & is_given
    labels = [key.rpartition("_")[2] for key in keys]
    by_brood = bool(2 * are_recruits.sum() > (is_given & np.isfinite(recruits)).sum())
    if by_brood:
        return _of_broods(rows, dict(zip(labels, amounts.T, strict=True)), by_age, findings)

    if 2 * are_shares.sum() > is_given.sum() or totals.max() < 1 + _SUM_OF_SHARES:
        is_whole = are_shares
    else:  # shares that sum to 1 are whole though some are blank; numbers of fish with a blank among them may not be
        is_whole = are_shares | np.isfinite(amounts).all(axis=1)
    report = findings.note if (is_whole & is_given).any() else findings.warn
    for index in np.flatnonzero(is_given & ~is_whole):
        message = f"the ages of {rows[index].name} are incomplete (sum {totals[index]:.6g}), so they are not used."
        report(rows[index].cell(keys[0]), message, kind="incomplete-ages")

    whole = np.where(is_given & is_whole, totals, np.nan)[:, None]
    classes = dict(zip(labels, (np.nan_to_num(amounts) / whole).T, strict=True))
    return Ages(by_age / whole, False, recruits, np.zeros(len(rows), dtype=bool), classes)


def _of_broods(rows: list[Record], typed: dict[str, Array], by_age: Array, findings: Findings) -> Ages:
    """The ages of a brood table. Only a brood that is all back gives shares, but any gives its fish so far."""
    broods, _ = read_brood_totals(rows, None, findings)
    counted = by_age.sum(axis=1)
    is_whole = (counted > 0) & ~broods.is_expanded & (np.abs(counted - broods.recruits) <= 0.01 * counted + len(typed))
    shares = by_age / np.where(is_whole, counted, np.nan)[:, None]
    classes = {}
    for (label, fish), is_to_come in zip(typed.items(), broods.is_to_come.T, strict=True):
        is_blank_for_none = np.isnan(fish) & (is_whole | broods.is_expanded)
        classes[label] = np.where(is_to_come, np.nan, np.where(is_blank_for_none, 0, fish))
    return Ages(shares, True, broods.recruits, broods.is_expanded, classes)
