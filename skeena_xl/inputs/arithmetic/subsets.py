"""Finds which of several series add up to another, where that is too exact to be chance."""

import math
from collections.abc import Iterator

import numpy as np

from skeena_xl.inputs.arithmetic.figures import MOST_YEARS, last_place, rounding
from skeena_xl.model.arrays import Array

_MOST_TRIED_IN_FULL = 10  # series, of which every subset is tried
_MOST_SOLVED = 60  # series, among which least squares looks
_MOST_JUDGED = 3  # of the subsets that come near
_NEAR = 0.06
_ODDS = 1e4  # against a match by chance, among all the subsets that might have matched
_FEWEST_SUMS = 3


def parts_of(total: Array, series: Array, place: int, odds: float = _ODDS) -> list[int]:
    """Returns the indexes of two or more of (series, year) that add up to the total; none if no such are found.

    `place` is where the total is listed among them, since a subtotal is usually next to its parts.
    """
    is_counted = total > 0
    if is_counted.sum() < _FEWEST_SUMS:
        return []
    total = total[is_counted]
    series = series[:, is_counted]
    is_larger = series > total * (1 + _NEAR)
    could_be_part = (is_larger.mean(axis=1) <= 1 - MOST_YEARS) & (series > 0).any(axis=1)
    indexes = np.flatnonzero(could_be_part)
    if len(indexes) < 2:
        return []
    series = series[indexes]
    for subsets in _subsets_to_try(total, series, int(np.searchsorted(indexes, place))):
        for chosen in _nearest(subsets, total, series):
            if _evidence(total, series[chosen]) >= math.log(odds * _rivals(len(series), int(chosen.sum()))):
                return list(indexes[chosen].tolist())
    return []


def _subsets_to_try(total: Array, series: Array, place: int) -> Iterator[Array]:
    """Yields batches of subsets, as (subset, series) of 0 and 1."""
    count = len(series)
    if count <= _MOST_TRIED_IN_FULL:
        yield (np.arange(1, 2**count)[:, None] >> np.arange(count)) & 1
        return
    filled = np.nan_to_num(series)
    order = np.arange(count)
    sizes = filled.sum(axis=1)
    before = np.abs(np.cumsum(sizes[:place][::-1]) - total.sum()).argsort()[:_MOST_JUDGED]
    after = np.abs(np.cumsum(sizes[place:]) - total.sum()).argsort()[:_MOST_JUDGED]
    neighbours = [(order < place) & (order >= place - 1 - reach) for reach in before]
    neighbours += [(order >= place) & (order <= place + reach) for reach in after]
    yield np.array([order >= 0, *neighbours])
    if count <= _MOST_SOLVED:
        yield _by_least_squares(total, filled)[None]


def _by_least_squares(total: Array, filled: Array) -> Array:
    """Fits the total as a weighted sum, and drops series of negative weight until none is left. Parts weigh 1."""
    scaled = (filled / total).T
    is_kept = np.ones(len(filled), bool)
    weights = np.zeros(len(filled))
    while is_kept.any():
        weights[:] = 0
        weights[is_kept] = np.linalg.lstsq(scaled[:, is_kept], np.ones(len(total)), rcond=None)[0]
        if weights.min() > -0.01:
            break
        is_kept &= weights > weights.min() / 2
    return weights > 0.5


def _nearest(subsets: Array, total: Array, series: Array) -> Array:
    """Returns the few subsets of two or more whose sums come nearest to the total, if they come near."""
    subsets = subsets[subsets.sum(axis=1) >= 2].astype(float)
    misses = subsets @ np.nan_to_num(series) / total - 1
    is_excused = (subsets @ np.isnan(series) > 0) & (misses < 0)
    is_near = np.abs(misses) <= _NEAR
    is_hopeful = ((is_near | is_excused).mean(axis=1) >= MOST_YEARS) & (is_near.sum(axis=1) >= _FEWEST_SUMS)
    scores = np.log(np.minimum(np.abs(misses[is_hopeful]), _NEAR) + 1e-9).sum(axis=1)
    return np.asarray(subsets[is_hopeful][scores.argsort()[:_MOST_JUDGED]] > 0)


def _evidence(total: Array, parts: Array) -> float:
    """Returns the log of the odds against the parts matching the total so well by chance; 0 if they do not match."""
    filled = np.nan_to_num(parts)
    if len({part.tobytes() for part in filled}) == 1:  # one count, shared out equally
        return 0.0
    misses = filled.sum(axis=0) - total
    is_close = np.abs(misses) <= rounding(parts).sum(axis=0) + rounding(total) + 1e-6 * total
    is_excused = np.isnan(parts).any(axis=0) & (misses < 0) & ~is_close
    if is_close.sum() < MOST_YEARS * (~is_excused).sum():
        return 0.0
    # A year shows only as much as its lesser parts add to the largest, and a repeated total shows nothing new.
    room = (filled.sum(axis=0) - filled.max(axis=0)) / 2
    width = 2 * np.abs(misses) + np.maximum(last_place(total), 1e-6 * total)
    is_telling = is_close & (room > width)
    _, firsts = np.unique(total[is_telling], return_index=True)
    if len(firsts) < _FEWEST_SUMS:
        return 0.0
    return float(np.log(room[is_telling] / width[is_telling])[firsts].sum()) - math.log(
        math.comb(len(total), int(is_close.sum()))
    )


def _rivals(count: int, chosen: int) -> float:
    """Returns how many subsets had as good a chance to match."""
    return float(min(count * math.comb(count, chosen), 10**12))
