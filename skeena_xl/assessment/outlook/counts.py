"""One stock's yearly counts, and what follows from them year by year."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import FITTED_AGES

FARTHEST_RATE = 5  # years from which an exploitation rate may be borrowed
_RARE = 0.02  # an age's share


@dataclass(frozen=True, eq=False)
class Counts:
    """A stock's spawners, runs and ages. Each array has a value for every year from the first; a gap is NaN."""

    name: str
    first_year: int
    spawners: Array
    run: Array  # where it is known from that year's own figures
    recruits: Array  # where they are given, by brood year
    use: Array  # False leaves that year's brood out of the fits
    run_ages: Array  # (year, age): shares of that year's run
    brood_ages: Array  # (year, age): shares of that year's brood, where the ages are given that way
    assumed_ages: tuple[float, ...]
    first_brood: int | None = None
    last_brood: int | None = None
    known_to: int | None = None  # in a hindcast: nothing after this year has happened yet

    @property
    def years(self) -> Array:
        """The calendar year of each value."""
        return self.first_year + np.arange(len(self.spawners))

    @cached_property
    def has_own_ages(self) -> bool:
        """Whether any year's ages are given, so that none need be assumed."""
        return bool(np.isfinite(self.run_ages).any() or np.isfinite(self.brood_ages).any())

    @cached_property
    def mean_ages(self) -> Array:
        """The share of its fish at each of FITTED_AGES: the mean over its years, or else the assumed shares."""
        if not self.has_own_ages:
            return np.array(self.assumed_ages)
        return np.asarray(np.nanmean(np.concatenate([self.run_ages, self.brood_ages]), axis=0))

    @property
    def mean_age(self) -> float:
        """The mean age of its fish, in years."""
        return float(self.mean_ages @ np.array(FITTED_AGES))

    @cached_property
    def known_run(self) -> Array:
        """Its runs. If it has none at all, they are added up from the broods' own ages, where those are given."""
        if np.isfinite(self.run).any():
            return self.run
        fish = self.recruits[:, None] * self.brood_ages
        run = np.zeros(len(self.spawners))
        for column, age in enumerate(FITTED_AGES):
            returning = np.pad(fish[:, column], (age, 0), constant_values=np.nan)[: len(run)]
            run += returning if self.mean_ages[column] > _RARE else np.nan_to_num(returning)
        return run

    @cached_property
    def exploitation(self) -> Array:
        """The share of the run that was caught, in the years that have both spawners and a run."""
        run = np.where(self.known_run > 0, self.known_run, np.nan)
        return np.asarray(np.maximum(1 - self.spawners / run, 0))

    @cached_property
    def off_years(self) -> int | None:
        """0 for even years or 1 for odd, if it returns at age 2 and never in those years, as pink salmon may."""
        lines = set((self.years[self.spawners > 0] % 2).tolist())
        returns_at_two = self.mean_ages[0] > 1 - _RARE
        return 1 - lines.pop() if len(lines) == 1 and returns_at_two else None

    def is_off_year(self, year: int) -> bool:
        """Whether this is one of the years in which a two-year stock has no run."""
        return year % 2 == self.off_years

    def is_chosen_brood(self, year: int) -> bool:
        """Whether this year is within the first and last broods that are to be fitted."""
        return (self.first_brood or year) <= year <= (self.last_brood or year)

    def without_off_years(self, spawners: Array) -> Array:
        """Gives each off year the next year's count, so that a generation's mean is that count.

        `spawners` starts in the stock's first year.
        """
        if self.off_years is None:
            return spawners
        own = np.arange(len(spawners))
        is_off = (self.first_year + own) % 2 == self.off_years
        source = np.where(is_off, own + 1, own)
        return np.asarray(spawners[np.where(source < len(own), source, own - 1)])

    def counted(self) -> Mapping[int, float]:
        """Returns the spawners of each year that has a count."""
        known = np.isfinite(self.spawners)
        return dict(zip(self.years[known].tolist(), self.spawners[known].tolist(), strict=True))

    def filled_run(self) -> Array:
        """Returns its runs, with short gaps filled.

        Spawners with no catch take the nearest years' exploitation; then one missing year takes its neighbours' runs.
        """
        run = self.run.copy()
        rated = np.flatnonzero((self.exploitation < 1) & np.isfinite(self.run))
        for index in np.flatnonzero(np.isnan(run) & np.isfinite(self.spawners)):
            if (np.abs(rated - index) <= FARTHEST_RATE).any():
                run[index] = self.spawners[index] / (1 - np.interp(index, rated, self.exploitation[rated]))
        if self.off_years is None:
            of_neighbours = np.sqrt(run[:-2] * run[2:])
            run[1:-1] = np.where(np.isnan(run[1:-1]), of_neighbours, run[1:-1])
        return run

    def up_to(self, year: int) -> "Counts":
        """Returns what was known at the end of a year. A brood's total and ages are known once all of it is back."""
        kept = slice(max(year - self.first_year + 1, 0))
        names = ("spawners", "run", "recruits", "use", "run_ages", "brood_ages")
        cut = {name: getattr(self, name)[kept].copy() for name in names}
        oldest = np.where(cut["brood_ages"] > 0, np.array(FITTED_AGES), 0).max(initial=0)
        cut["brood_ages"][self.years[kept] + oldest > year] = np.nan
        return replace(self, known_to=year, **cut)
