"""What a stock lacks, and what is doubtful about it. Each is a sentence for its row, and a warning too."""

from collections.abc import Iterator

import numpy as np

from skeena_xl.analyses.common.cautions import spans
from skeena_xl.analyses.outlook.checks.stocks import ListedStock
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.assessment.outlook.brood_table import GIVEN, fitted_broods
from skeena_xl.assessment.outlook.starting import FEWEST_COUNTS
from skeena_xl.problems import Caution

_STALE_BROOD, _STALE_RATE = 10, 5  # years after which one is no longer recent
_MOST_RECRUITS_PER_SPAWNER = 45  # as DFO screens them


def cautions(stock: ListedStock, is_projected: bool, last_year: int) -> Iterator[Caution]:
    if not stock.counts.counted():
        yield Caution("It has no count of spawners.", "no-spawners")
        return
    if is_projected:
        yield from _of_its_projection(stock, last_year)
    yield from _of_its_fit(stock, is_projected, last_year)
    yield from _of_its_broods(stock)
    yield from _of_its_status(stock, last_year)


def _of_its_projection(stock: ListedStock, last_year: int) -> Iterator[Caution]:
    counts, generation = stock.counts, range(last_year - stock.generation + 1, last_year + 1)
    if stock.cycle:
        yield (
            Caution(
                f"It has a strong {stock.cycle}-year cycle, which the projection evens out. Do not rely on its return "
                "or its chances.",
                "strong-cycle",
            )
        )
    if missing := [year for year in generation if year not in counts.counted() and not counts.is_off_year(year)]:
        yield Caution(
            f"It has no count for {spans(missing)}, so its projection starts partly from the mean of older counts.",
            "missing-recent-counts",
        )
    rated = counts.years[np.isfinite(counts.exploitation)]
    if len(rated) and rated[-1] < last_year - _STALE_RATE:
        yield Caution(f"Its recent exploitation is that of the years up to {rated[-1]}.", "old-exploitation")
    if not stock.is_absolute:
        yield Caution(
            "It is an index, but a comparison or a search adds its catch to the others' as if it were fish.",
            "index-as-fish",
        )


def _of_its_fit(stock: ListedStock, is_projected: bool, last_year: int) -> Iterator[Caution]:
    counts, curve, recent = stock.counts, stock.curves.long_term, stock.curves.recent
    if not np.isfinite([counts.run, counts.recruits]).any():
        yield Caution("It lacks a Run, Catch, Exploitation or Recruits, so it has no fit and no projection.", "no-runs")
        if counts.has_own_ages:
            yield Caution(
                "If its ages are numbers of fish, give their sum: as Recruits if they are by brood, or else as Run.",
                "ages-as-fish",
            )
    elif isinstance(curve, NoAnswer):
        rest = "Its projection leans on the other stocks." if is_projected else "It is not projected."
        why = str(curve).replace("too few points", "it has too few broods")
        yield Caution(
            f"It has no benchmarks of its own, since {why}. {rest}",
            "leans-on-others" if is_projected else "not-projected",
        )
    else:
        yield from curve.cautions
    if isinstance(recent, CurveDraws) and recent.path and recent.path.years[-1] < last_year - _STALE_BROOD:
        yield Caution(
            f"Its recent productivity is that of the broods up to {recent.path.years[-1]}.", "old-productivity"
        )


def _of_its_broods(stock: ListedStock) -> Iterator[Caution]:
    counts, (years, spawners, recruits) = stock.counts, fitted_broods(stock.curves.broods)
    if len(years) and len(counts.counted()) < FEWEST_COUNTS:
        yield Caution(f"A projection needs {FEWEST_COUNTS} counts.", "too-few-counts")
    if odd := years[recruits > _MOST_RECRUITS_PER_SPAWNER * spawners].tolist():
        yield Caution(
            f"Over {_MOST_RECRUITS_PER_SPAWNER} recruits a spawner, in {spans(odd)}, is not credible: try Use = no.",
            "incredible-brood",
        )
    if failed := [row.year for row in stock.curves.broods if row.spawners > 0 and row.recruits == 0]:
        yield Caution(
            f"The broods of {spans(failed)} returned nothing and are left out, so productivity is overstated.",
            "failed-broods",
        )
    given = [row.year for row in stock.curves.broods if row.basis == GIVEN and not row.left_out]
    early = [year for year in given if year + counts.mean_age > max(counts.counted()) + 0.5]
    if early and np.isnan(counts.brood_ages).all():
        yield Caution(
            f"The broods of {spans(early)} return after its last count. Clear their Recruits if those are partial.",
            "early-recruits",
        )
    if len(years) and abs(stock.generation - counts.mean_age) > 1:
        ages = "its own" if counts.has_own_ages else "the assumed"
        yield Caution(
            f"Its Generation is {stock.generation}, but {ages} ages average {counts.mean_age:.1f}. Check.",
            "odd-generation",
        )


def _of_its_status(stock: ListedStock, last_year: int) -> Iterator[Caution]:
    lower, upper = stock.benchmarks
    if lower and upper and lower > upper:
        yield Caution("Its lower benchmark is above its upper one, so it is never Amber.", "benchmarks-crossed")
    if (latest := stock.latest_status) is None:
        yield Caution("It has too few counts for a status.", "no-status")
    elif stock.status_near(last_year) is None:
        yield Caution(
            f"It has too few recent counts for a status. It was {latest.status} in {latest.year}.",
            f"lapsed-{latest.status}",
        )
    if stock.counts.off_years is not None:
        yield (
            Caution(
                "It returns only every other year, and its status is of those years. A comparison or a search reads "
                "one year, which may be an empty one.",
                "two-year-stock",
            )
        )
