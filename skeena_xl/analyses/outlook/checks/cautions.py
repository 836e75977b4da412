"""What a stock lacks, and what is doubtful about it. Each is a sentence for its row, and a warning too."""

from collections.abc import Iterator

import numpy as np

from skeena_xl.analyses.common.cautions import spans
from skeena_xl.analyses.outlook.checks.stocks import Stock
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.assessment.outlook.brood_table import GIVEN, fitted_broods
from skeena_xl.assessment.outlook.starting import FEWEST_COUNTS

_STALE_BROOD, _STALE_RATE = 10, 5  # years after which one is no longer recent
_MOST_RECRUITS_PER_SPAWNER = 45  # as DFO screens them


def cautions(stock: Stock, is_projected: bool, last_year: int) -> Iterator[str]:
    if not stock.counts.counted():
        yield "It has no count of spawners."
        return
    if is_projected:
        yield from _of_its_projection(stock, last_year)
    yield from _of_its_fit(stock, is_projected, last_year)
    yield from _of_its_broods(stock)
    yield from _of_its_status(stock, last_year)


def _of_its_projection(stock: Stock, last_year: int) -> Iterator[str]:
    counts, generation = stock.counts, range(last_year - stock.choices.generation + 1, last_year + 1)
    if stock.cycle:
        yield (
            f"It has a strong {stock.cycle}-year cycle, which the projection evens out. Do not rely on its return or "
            "its chances."
        )
    if missing := [year for year in generation if year not in counts.counted() and not counts.is_off_year(year)]:
        yield f"It has no count for {spans(missing)}, so its projection starts partly from the mean of older counts."
    rated = counts.years[np.isfinite(counts.exploitation)]
    if len(rated) and rated[-1] < last_year - _STALE_RATE:
        yield f"Its recent exploitation is that of the years up to {rated[-1]}."
    if not stock.is_absolute:
        yield "It is an index, but a comparison or a search adds its catch to the others' as if it were fish."


def _of_its_fit(stock: Stock, is_projected: bool, last_year: int) -> Iterator[str]:
    counts, curve, recent = stock.counts, stock.long_term, stock.recent
    if not np.isfinite([counts.run, counts.recruits]).any():
        yield "It lacks a Run, Catch, Exploitation or Recruits, so it has no fit and no projection."
        if counts.has_own_ages:
            yield "If its ages are numbers of fish, give their sum: as Recruits if they are by brood, or else as Run."
    elif isinstance(curve, NoAnswer):
        rest = "Its projection leans on the other stocks." if is_projected else "It is not projected."
        why = str(curve).replace("too few points", "it has too few broods")
        yield f"It has no benchmarks of its own, since {why}. {rest}"
    else:
        yield from curve.cautions
    if isinstance(recent, CurveDraws) and recent.path and recent.path.years[-1] < last_year - _STALE_BROOD:
        yield f"Its recent productivity is that of the broods up to {recent.path.years[-1]}."


def _of_its_broods(stock: Stock) -> Iterator[str]:
    counts, (years, spawners, recruits) = stock.counts, fitted_broods(stock.broods)
    if len(years) and len(counts.counted()) < FEWEST_COUNTS:
        yield f"A projection needs {FEWEST_COUNTS} counts."
    if odd := years[recruits > _MOST_RECRUITS_PER_SPAWNER * spawners].tolist():
        yield f"Over {_MOST_RECRUITS_PER_SPAWNER} recruits a spawner, in {spans(odd)}, is not credible: try Use = no."
    if failed := [row.year for row in stock.broods if row.spawners > 0 and row.recruits == 0]:
        yield f"The broods of {spans(failed)} returned nothing and are left out, so productivity is overstated."
    given = [row.year for row in stock.broods if row.basis == GIVEN and not row.left_out]
    early = [year for year in given if year + counts.mean_age > max(counts.counted()) + 0.5]
    if early and np.isnan(counts.brood_ages).all():
        yield f"The broods of {spans(early)} return after its last count. Clear their Recruits if those are partial."
    if len(years) and abs(stock.choices.generation - counts.mean_age) > 1:
        ages = "its own" if counts.has_own_ages else "the assumed"
        yield f"Its Generation is {stock.choices.generation}, but {ages} ages average {counts.mean_age:.1f}. Check."


def _of_its_status(stock: Stock, last_year: int) -> Iterator[str]:
    lower, upper = stock.benchmarks
    if lower and upper and lower > upper:
        yield "Its lower benchmark is above its upper one, so it is never Amber."
    if (latest := stock.latest_status) is None:
        yield "It has too few counts for a status."
    elif stock.status_near(last_year) is None:
        yield f"It has too few recent counts for a status. It was {latest.status} in {latest.year}."
    if stock.counts.off_years is not None:
        yield (
            "It returns only every other year, and its status is of those years. A comparison or a search reads one "
            "year, which may be an empty one."
        )
