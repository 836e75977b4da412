"""A table's numbers as arrays, and what it means for two of them to agree."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from skeena_xl.inputs.numbers import MISSING_NUMBERS, readings
from skeena_xl.inputs.reading.columns import text_of
from skeena_xl.model.arrays import Array
from skeena_xl.workbook.cells import Value
from skeena_xl.workbook.names import fold

FEWEST_YEARS = 3
MOST_YEARS = 0.8  # the share that must agree, since real tables have slips and revisions
_LAST_FIGURE = 0.005  # of a number: the most that rounding to three figures changes it
_STEPS = 10.0 ** np.arange(-3, 7)


class Figures:
    """The columns of a table, by key. Each is turned into numbers only when it is first needed."""

    def __init__(self, columns: Mapping[str, Sequence[Value]], names: Sequence[str]) -> None:
        self.columns = columns
        self._names = [key for key in names if key in columns]
        self._length = len(next(iter(columns.values())))
        self._arrays: dict[str, Array] = {}

    def __getitem__(self, key: str) -> Array:
        if key not in self._arrays:
            self._arrays[key] = numbers_in(self.columns[key]) if key in self.columns else np.full(self._length, np.nan)
        return self._arrays[key]

    def has(self, key: str) -> bool:
        """Whether a column is there, with any number in it."""
        return key in self.columns and bool(np.isfinite(self[key]).any())

    @cached_property
    def ages(self) -> list[str]:
        """The keys of the ages that have numbers."""
        return [key for key in self.columns if key.startswith(("age_", "jacks")) and self.has(key)]

    @cached_property
    def members(self) -> dict[tuple[str, ...], Array]:
        """The rows of each stock or stream that have a year, by its folded names."""
        folded = []
        for key in self._names:
            names = {value: fold(text_of(value)) for value in set(self.columns[key])}
            folded.append([names[value] for value in self.columns[key]])
        rows: dict[tuple[str, ...], list[int]] = {}
        for index in np.flatnonzero(np.isfinite(self["year"])).tolist():
            rows.setdefault(tuple(names[index] for names in folded), []).append(index)
        return {name: np.array(indexes) for name, indexes in rows.items()}

    @cached_property
    def spawners_and_catch(self) -> Array:
        """Each year's run as its spawners and its catch or exploitation give it."""
        escaped = self["spawners"] + np.nan_to_num(self["deaths"])
        rate = self["exploitation"]
        from_rate = escaped / np.where(rate < 1, 1 - rate, np.nan)
        return np.where(np.isfinite(self["catch"]), escaped + self["catch"], from_rate)

    @cached_property
    def run(self) -> Array:
        """Each year's run, as given or else as worked out."""
        return np.where(np.isfinite(self["run"]), self["run"], self.spawners_and_catch)

    def stacked(self, keys: Sequence[str]) -> Array:
        """Returns some columns as (column, row)."""
        return np.array([self[key] for key in keys]).reshape(len(keys), self._length)


def numbers_in(values: Sequence[Value]) -> Array:
    """Returns a column's numbers, with NaN for whatever is not one."""
    numbers = {value: _number(value) for value in set(values)}
    return np.array([numbers[value] for value in values], dtype=float)


def added(parts: Array) -> Array:
    """Returns the sum of (part, row) for each row; NaN where every part is a gap."""
    return np.where(np.isfinite(parts).any(axis=0), np.nansum(parts, axis=0), np.nan)


def last_place(values: Array) -> Array:
    """Returns the largest power of ten that each number is a multiple of: 100 for 4,200. It is 0 for 0 or a gap."""
    places = np.zeros(values.shape)
    sizes = np.nan_to_num(np.abs(values))
    for step in _STEPS:
        multiples = sizes / step
        places[(np.abs(multiples - np.rint(multiples)) < 1e-6) & (multiples > 0.5)] = step
    return places


def rounding(values: Array) -> Array:
    """Returns how far rounding may have moved each number of a series, or of each series in (series, row)."""
    places = last_place(values)
    sizes = np.nan_to_num(np.abs(values))
    finest = np.where(sizes > 0, places, np.inf).min(axis=-1, keepdims=True, initial=np.inf)
    of_series = np.where(np.isfinite(finest) & np.isfinite(values), finest / 2, 0)
    return np.asarray(np.maximum(of_series, np.minimum(places / 2, _LAST_FIGURE * sizes)))


def share_agreeing(parts: Array, total: Array, within: float = 0.002) -> float:
    """Returns the share of rows in which (part, row) add up to the total; 0 if there are too few to tell."""
    sums = added(parts)
    is_close = np.abs(sums - total) <= leeway(parts, total, within)
    # A row with a gap among its parts may rightly fall short.
    falls_short = np.isnan(parts).any(axis=0) & (sums < total) & ~is_close
    is_judged = (sums > 0) & (total > 0)
    if is_close[is_judged].sum() >= max(FEWEST_YEARS, falls_short.sum()):
        is_judged &= ~falls_short
    return float(is_close[is_judged].mean()) if is_judged.sum() >= FEWEST_YEARS else 0.0


def adds_up(parts: Array, total: Array, within: float = 0.002) -> bool:
    """Whether (part, row) add up to the total in most rows."""
    return share_agreeing(parts, total, within) >= MOST_YEARS


def leeway(parts: Array, total: Array, within: float) -> Array:
    """Returns by how much each row's sum may miss its total. Numbers that only happen to be round earn little."""
    from_rounding = rounding(parts).sum(axis=0) + rounding(total)
    return np.asarray(np.minimum(from_rounding, 0.05 * total) + within * total)


def are_rates(values: Array) -> bool:
    """Whether numbers all lie from 0 to 1, and so are not fish."""
    known = values[np.isfinite(values)]
    return bool(((known >= 0) & (known <= 1)).all() and (known % 1 > 0).any())


def whole_of_shares(parts: Array) -> int | None:
    """Returns 1 or 100 if (part, row) are shares or percentages, which add up to that in most rows."""
    sums = added(parts)
    sums = sums[sums > 0]
    for whole in (1, 100):
        if 2 * (np.abs(sums - whole) <= 0.03 * whole).sum() > len(sums):
            return whole
    return None


def _number(value: Value) -> float:
    if isinstance(value, str):
        # Of the two meanings of 1,500 the last is the likelier count. The reader of cells asks which is meant.
        value = next(reversed(readings(value)), None)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return math.nan
    return float(value) if abs(value) < 1e15 and value not in MISSING_NUMBERS else math.nan
