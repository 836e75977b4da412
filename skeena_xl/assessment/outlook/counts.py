"""One stock's yearly counts, and what follows from them year by year."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import FITTED_AGES

FARTHEST_RATE = 5  # years from which an exploitation rate may be borrowed
OLDEST_COUNT = 10  # years after which a stock's last count says too little to forecast from
_LAST_COUNTS = 5
_RARE = 0.02  # an age's share
_SAME_SHARE = 0.01  # ages that differ by less than this from year to year are one set, repeated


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
    deaths: Array | None = None  # en route, which are part of the run but not of the catch
    classes: Mapping[str, Array] = field(default_factory=dict)  # fish by year of return, for each age such as 4 or 1.2
    is_expanded: Array | None = None  # whether the recruits allow for ages that are still to come

    def __post_init__(self) -> None:
        """In a hindcast, a total that holds any fish of a later year is not yet known."""
        if self.known_to is not None:
            oldest = np.array(FITTED_AGES)[self.mean_ages > 0].max()
            object.__setattr__(self, "recruits", np.where(self.years + oldest > self.known_to, np.nan, self.recruits))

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

    @property
    def has_one_age(self) -> bool:
        """Whether nearly all of its fish return at one age."""
        return bool(self.mean_ages.max() > 1 - _RARE)

    @cached_property
    def has_only_mean_ages(self) -> bool:
        """Whether it has ages of its own, but most of its runs have none or repeat one set."""
        if self.has_one_age or not np.isfinite(self.run_ages).any():
            return False
        shares = self.run_ages[self.run > 0]
        differences = np.abs(shares - np.nanmedian(self.run_ages, axis=0)).max(axis=1)
        return bool(2 * np.sum(differences > _SAME_SHARE) < len(shares))

    @cached_property
    def fish_by_class(self) -> Mapping[str, Array]:
        """The fish of each age in each year's run: the classes that are given, or else each total age."""
        if self.classes or not self.has_own_ages:
            return self.classes
        by_age = {}
        for column, age in enumerate(FITTED_AGES):
            of_runs = self.run * self.run_ages[:, column]
            of_broods = later_by(age, self.recruits * self.brood_ages[:, column])
            by_age[str(age)] = np.where(np.isnan(of_runs), of_broods, of_runs)
        return by_age

    @cached_property
    def known_run(self) -> Array:
        """Its runs. If it has none at all, they are added up from the broods' own ages, where those are given."""
        if np.isfinite(self.run).any() or not self.fish_by_class:
            return self.run
        fish = np.array(list(self.fish_by_class.values()))
        is_common = np.nansum(fish, axis=1) > _RARE * np.nansum(fish)
        is_known = np.isfinite(fish[is_common]).all(axis=0) & is_common.any()
        return np.where(is_known, np.nansum(fish, axis=0), np.nan)

    @cached_property
    def likely_run(self) -> Array:
        """Its runs. Later years with only spawners have what the last known removals imply, so a collapse shows."""
        rated = np.flatnonzero(self.removed < 1)
        if not len(rated):
            return self.known_run
        implied = self.spawners / (1 - self.removed[rated[-_LAST_COUNTS:]].mean())
        is_later = np.arange(len(implied)) > np.flatnonzero(np.isfinite(self.known_run))[-1]
        return np.where(is_later, implied, self.known_run)

    @property
    def has_died_out(self) -> bool:
        """Whether its last five counts of spawners are all zero."""
        last = self.spawners[np.isfinite(self.spawners)][-_LAST_COUNTS:]
        return len(last) == _LAST_COUNTS and not last.any()

    def is_long_uncounted(self, year: int) -> bool:
        """Whether it has neither spawners nor a run in the ten years up to this one."""
        is_counted = np.isfinite(self.spawners) | np.isfinite(self.known_run)
        return not (is_counted & (self.years > year - OLDEST_COUNT)).any()

    @cached_property
    def removed(self) -> Array:
        """The share of the run that did not spawn, in the years that have both spawners and a run."""
        return _share_not_of(self.spawners, self.known_run)

    @cached_property
    def exploitation(self) -> Array:
        """The share of the run that was caught: what did not spawn, less any deaths en route."""
        deaths = 0 if self.deaths is None else np.nan_to_num(self.deaths)
        return _share_not_of(self.spawners + deaths, self.known_run)

    @cached_property
    def likely_spawners(self) -> Array:
        """Its spawners. A year with only a run has what the nearest years' removals would have left of that."""
        rated = np.isfinite(self.removed)
        if not rated.any():
            return self.spawners
        left = self.run * (1 - np.interp(self.years, self.years[rated], self.removed[rated]))
        return np.where(np.isnan(self.spawners), left, self.spawners)

    def recent_exploitation(self, years: int) -> float | None:
        """Returns the mean of its last known rates of exploitation.

        With Recruits alone no year's rate is known, so it is what the broods, spread by their mean ages, imply.
        """
        known = self.exploitation[np.isfinite(self.exploitation)][-years:]
        if len(known):
            return float(known.mean())
        shares = dict(zip(FITTED_AGES, self.mean_ages, strict=True))
        common = {age: share for age, share in shares.items() if share > _RARE}
        run = np.average([later_by(age, self.recruits) for age in common], axis=0, weights=list(common.values()))
        last = np.flatnonzero((run > 0) & np.isfinite(self.spawners))[-2 * years :]  # twice, as the ages blur it
        return max(1 - float(self.spawners[last].sum() / run[last].sum()), 0.0) if len(last) else None

    @property
    def last_year_of_deaths(self) -> int | None:
        """The last year that has a figure for deaths en route."""
        return None if self.deaths is None else max(self.years[np.isfinite(self.deaths)].tolist(), default=None)

    def recent_deaths(self, years: int) -> float:
        """Returns the mean share of the fish that escaped fishing but died en route, in its last years with a run.

        A blank is no deaths, unless it comes after the last figure: those are more likely not yet estimated.
        """
        if self.deaths is None or self.last_year_of_deaths is None:
            return 0.0
        deaths = np.nan_to_num(self.deaths)
        escaped = self.spawners + deaths
        is_known = np.isfinite(self.exploitation) & (self.years <= self.last_year_of_deaths)
        last = np.flatnonzero(is_known & (escaped > 0))[-years:]
        return float(np.mean(deaths[last] / escaped[last])) if len(last) else 0.0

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
        rated = np.flatnonzero((self.removed < 1) & np.isfinite(self.run))
        for index in np.flatnonzero(np.isnan(run) & np.isfinite(self.spawners)):
            if (np.abs(rated - index) <= FARTHEST_RATE).any():
                run[index] = self.spawners[index] / (1 - np.interp(index, rated, self.removed[rated]))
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
        deaths = None if self.deaths is None else self.deaths[kept]
        classes = {label: fish[kept] for label, fish in self.classes.items()}
        return replace(self, known_to=year, deaths=deaths, classes=classes, **cut)


def later_by(years: int, values: Array) -> Array:
    """Returns a yearly series moved some years later, with gaps at its start and the same length."""
    return np.pad(values, (years, 0), constant_values=np.nan)[: len(values)]


def _share_not_of(part: Array, run: Array) -> Array:
    return np.asarray(np.maximum(1 - part / np.where(run > 0, run, np.nan), 0))
