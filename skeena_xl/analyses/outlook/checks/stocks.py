"""Each stock with the user's choices for it, and what is fitted to it alone."""

import re
import zlib
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np

from skeena_xl import shipped
from skeena_xl.analyses.outlook.checks.counts import StockData
from skeena_xl.analyses.outlook.tables import STOCK_INFO
from skeena_xl.assessment import NoAnswer, benchmarks
from skeena_xl.assessment.benchmarks import Choices, CurveDraws
from skeena_xl.assessment.cycles import strong_cycle
from skeena_xl.assessment.outlook.brood_table import BroodRow, brood_table, fitted_broods
from skeena_xl.assessment.outlook.counts import Counts
from skeena_xl.assessment.status import STATUSES, UPPER_SHARE_OF_SMSY, Status, rapid_status
from skeena_xl.inputs.records import Records

USUAL_PEAK = 73.0  # the middle of the Skeena run
_ENHANCED = re.compile(r"(?<!un)(?<!non-)enhanced|pinkut|fulton", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Stock:
    series: StockData
    counts: Counts
    info: dict[str, Any]
    choices: Choices

    @property
    def name(self) -> str:
        return self.counts.name

    @property
    def is_enhanced(self) -> bool:
        return bool(_ENHANCED.search(self.name) if self.info["enhanced"] is None else self.info["enhanced"])

    @property
    def is_absolute(self) -> bool:
        return bool(self.info["counts"] == "absolute")

    @property
    def peak_week(self) -> tuple[float, bool]:
        """The week, and whether it is only assumed."""
        words = re.findall(r"\w+", self.name.casefold())
        known = self.info["peak_week"] or next(
            (_reports_peaks()[word] for word in words if word in _reports_peaks()), None
        )
        return known or USUAL_PEAK, known is None

    @property
    def broods(self) -> list[BroodRow]:
        return _broods(self.counts)

    @property
    def long_term(self) -> CurveDraws | NoAnswer:
        return _curve(benchmarks.long_term, self.counts, self.choices)

    @property
    def recent(self) -> CurveDraws | NoAnswer:
        return _curve(benchmarks.recent, self.counts, self.choices)

    @cached_property
    def cycle(self) -> int | None:
        """Mean ages spill a strong line into the weak ones; a single age keeps them apart."""
        return strong_cycle(self.counts.spawners) if self.counts.mean_ages.max() < 1 else None

    @cached_property
    def benchmarks(self) -> tuple[float | None, float | None]:
        """The lower and the upper; neither, unless there are both."""
        curve = self.long_term
        sgen, smsy = (np.nan if isinstance(curve, NoAnswer) else curve.percentiles(key)[1] for key in ("Sgen", "Smsy"))
        lower, upper = self.info["lower_benchmark"] or sgen, self.info["upper_benchmark"] or UPPER_SHARE_OF_SMSY * smsy
        return (float(lower), float(upper)) if np.isfinite([lower, upper]).all() else (None, None)

    @cached_property
    def statuses(self) -> list[Status]:
        """From its first count to its last."""
        counts, counted = self.counts, self.counts.counted()
        arguments = self.choices.generation, self.is_absolute, *self.benchmarks, self.series.trend_spawners
        every = rapid_status(counts.years, counts.without_off_years(counts.spawners), *arguments) if counted else []
        return [
            each for each in every if min(counted) <= each.year <= max(counted) and not counts.is_off_year(each.year)
        ]

    @property
    def latest_status(self) -> Status | None:
        return next((each for each in reversed(self.statuses) if each.status != STATUSES[-1]), None)

    def status_near(self, year: int) -> Status | None:
        """Its latest, unless that is a generation out of date."""
        latest = self.latest_status
        return latest if latest and latest.year > year - self.choices.generation else None

    def recent_exploitation(self, years: int) -> float | None:
        known = self.counts.exploitation[np.isfinite(self.counts.exploitation)][-years:]
        return float(known.mean()) if len(known) else None


def stock_of(series: StockData, info: Records, assumed_ages: tuple[float, ...], bias_correction: bool) -> Stock:
    row = info.find(series.counts.name)
    given = {field.key: field.blank for field in STOCK_INFO.columns} | (row.values if row else {})
    counts = _chosen(series.counts, assumed_ages, given["first_brood"], given["last_brood"])
    prior = (given["pr_smax"], given["pr_log_sd"]) if given["pr_smax"] else None
    generation = given["generation"] or int(counts.mean_age + 0.5)
    return Stock(series, counts, given, Choices(given["model"], given["smax_cap"], prior, bias_correction, generation))


# A scenario or a sensitivity run changes one input, such as a peak week, and must not fit every stock again.
@lru_cache(maxsize=1024)
def _chosen(counts: Counts, assumed_ages: tuple[float, ...], first: int | None, last: int | None) -> Counts:
    return replace(counts, assumed_ages=assumed_ages, first_brood=first, last_brood=last)


_broods = lru_cache(maxsize=1024)(brood_table)


@lru_cache(maxsize=1024)
def _curve(fit: Any, counts: Counts, choices: Choices) -> CurveDraws | NoAnswer:
    """Seeded by the stock's name, so that its benchmarks depend on neither the other stocks nor the run's seed."""
    random = np.random.default_rng(zlib.crc32(counts.name.casefold().encode(errors="replace")))
    try:
        curve: CurveDraws = fit(*fitted_broods(_broods(counts)), choices, random)
    except NoAnswer as reason:
        return reason.with_traceback(None)
    return curve


@cache
def _reports_peaks() -> dict[str, float]:
    return {row["lake"].casefold(): float(row["peak_week"]) for row in shipped.read_csv("inputs/skeena/run_timing.csv")}
