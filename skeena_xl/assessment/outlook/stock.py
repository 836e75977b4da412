"""One stock on its own: its broods, its curves, its benchmarks and its status."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from skeena_xl.assessment import NoAnswer, benchmarks
from skeena_xl.assessment.benchmarks import Choices, CurveDraws
from skeena_xl.assessment.cycles import strong_cycle
from skeena_xl.assessment.outlook.brood_table import BroodRow, brood_table, fitted_broods
from skeena_xl.assessment.outlook.counts import Counts
from skeena_xl.assessment.status import STATUSES, UPPER_SHARE_OF_SMSY, Status, rapid_status
from skeena_xl.model.arrays import Array


@dataclass(frozen=True, eq=False)
class Curves:
    """What is fitted to one stock alone. Each fit is made when it is first asked for, and kept."""

    counts: Counts
    choices: Choices

    @cached_property
    def broods(self) -> list[BroodRow]:
        """Its brood table."""
        return brood_table(self.counts)

    @cached_property
    def long_term(self) -> CurveDraws | NoAnswer:
        """Its curve at long-term productivity, or why it has none."""
        return self._fitted(benchmarks.long_term)

    @cached_property
    def recent(self) -> CurveDraws | NoAnswer:
        """Its curve at recent productivity, or why it has none."""
        return self._fitted(benchmarks.recent)

    def _fitted(self, fit: Callable[..., CurveDraws]) -> CurveDraws | NoAnswer:
        # Seeded by the stock's name, so that its benchmarks depend on neither the other stocks nor the run's seed.
        random = np.random.default_rng(zlib.crc32(self.counts.name.casefold().encode(errors="replace")))
        try:
            return fit(*fitted_broods(self.broods), self.choices, random)
        except NoAnswer as reason:
            return reason.with_traceback(None)


@dataclass(frozen=True, eq=False, kw_only=True)
class Stock:
    """A stock's counts and curves, and the status that they give."""

    curves: Curves
    is_enhanced: bool = False
    is_absolute: bool = True  # false for an index
    given_lower: float | None = None  # benchmarks that take the place of the fitted ones
    given_upper: float | None = None
    trend_spawners: Array | None = None

    @property
    def counts(self) -> Counts:
        """Its yearly counts."""
        return self.curves.counts

    @property
    def name(self) -> str:
        """Its name, as the user typed it."""
        return self.counts.name

    @property
    def generation(self) -> int:
        """The years in one of its generations."""
        return self.curves.choices.generation

    @cached_property
    def cycle(self) -> int | None:
        """The years in its cycle, if it has a strong one that the projection would even out."""
        # Mean ages spill a strong line into the weak ones; a single age keeps them apart.
        has_one_age = self.counts.mean_ages.max() >= 1
        return None if has_one_age else strong_cycle(self.counts.spawners)

    @cached_property
    def benchmarks(self) -> tuple[float | None, float | None]:
        """Its lower and upper benchmarks; neither, unless there are both."""
        curve = self.curves.long_term
        sgen = smsy = np.nan
        if isinstance(curve, CurveDraws):
            sgen = curve.percentiles("Sgen")[1]
            smsy = curve.percentiles("Smsy")[1]
        lower = self.given_lower or sgen
        upper = self.given_upper or UPPER_SHARE_OF_SMSY * smsy
        return (float(lower), float(upper)) if np.isfinite([lower, upper]).all() else (None, None)

    @cached_property
    def statuses(self) -> list[Status]:
        """Its status in each year, from its first count to its last."""
        counts = self.counts
        counted = counts.counted()
        if not counted:
            return []
        spawners = counts.without_off_years(counts.spawners)
        lower, upper = self.benchmarks
        every = rapid_status(
            counts.years, spawners, self.generation, self.is_absolute, lower, upper, self.trend_spawners
        )
        years = range(min(counted), max(counted) + 1)
        return [status for status in every if status.year in years and not counts.is_off_year(status.year)]

    @property
    def latest_status(self) -> Status | None:
        """Its last status that is not Data deficient."""
        return next((status for status in reversed(self.statuses) if status.status != STATUSES[-1]), None)

    def status_near(self, year: int) -> Status | None:
        """Returns its latest status, unless that is a generation out of date."""
        latest = self.latest_status
        return latest if latest and latest.year > year - self.generation else None

    def recent_exploitation(self, years: int) -> float | None:
        """Returns the mean of its last known rates of exploitation."""
        rates = self.counts.exploitation
        known = rates[np.isfinite(rates)][-years:]
        return float(known.mean()) if len(known) else None
