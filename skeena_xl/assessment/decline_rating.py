"""Rates one series of counts: its latest change, its IUCN category, and the cautions on both."""

from dataclasses import dataclass, field

import numpy as np

from skeena_xl.assessment import NoAnswer, decline_cautions
from skeena_xl.assessment.decline import last_zeros, latest_years, observed_change
from skeena_xl.model.arrays import Array
from skeena_xl.model.risk import iucn_category
from skeena_xl.problems import Caution

# By the IUCN's criterion, a decline is measured over three generations, or ten years if that is longer.
_GENERATIONS = 3
_FEWEST_YEARS = 10


@dataclass(frozen=True)
class DeclineRules:
    """How the decline of each series in a group is measured."""

    years: int
    generation: int
    n_o_is_zero: bool
    latest_year: int  # of all the series


@dataclass
class DeclineRating:
    """A series' decline. What its counts cannot give is None, and `why_unrated` then says why."""

    counts: int
    zeros: int
    first_year: int | None = None
    last_year: int | None = None
    change: float | None = None
    category: str | None = None
    why_unrated: str = ""
    cautions: list[Caution] = field(default_factory=list)


def years_to_measure(generation: int) -> int:
    """Returns the years over which the IUCN measures the decline of a stock with this generation."""
    return max(_GENERATIONS * generation, _FEWEST_YEARS)


def rate_decline(years: Array, counts: Array, otherwise: Array, rules: DeclineRules) -> DeclineRating:
    """Rates the years that end at the last count. `otherwise` is the counts under the other reading of N/O."""
    window = latest_years(counts, rules.years)
    recent = counts[window]
    counted_years = years[window][np.isfinite(recent)]
    rating = DeclineRating(len(counted_years), int(np.sum(recent == 0)))
    rating.cautions += _n_o_cautions(counts, otherwise, rules)

    vanished_earlier = len(counted_years) > 1 and not np.nansum(recent) and np.nansum(counts)
    if vanished_earlier:
        first_year = years[counts > 0][-1]
        change = -1.0
        sentence = f"All {last_zeros(counts)} counts since {first_year} are zero, so the change is from that year."
        rating.cautions.append(Caution(sentence, "vanished-earlier"))
    else:
        try:
            change = observed_change(recent, rules.generation)
        except NoAnswer as reason:
            rating.why_unrated = f"No result: {reason}."
            return rating
        first_year = counted_years[0]
        rating.cautions += decline_cautions.zero_cautions(recent, rules.generation, change)
        rating.cautions += decline_cautions.cycle_cautions(recent, rules.generation, change)

    last_year = counted_years[-1]
    rating.first_year = first_year
    rating.last_year = last_year
    rating.change = change
    rating.cautions += _age_cautions(last_year, rules.latest_year)

    span = last_year - first_year + 1
    if span < _FEWEST_YEARS:
        rating.why_unrated = f"Under {_FEWEST_YEARS} years, too short for a category."
    else:
        rating.category = iucn_category(change)
        rating.cautions += _span_cautions(change, span, rules.years)
    return rating


def _n_o_cautions(counts: Array, otherwise: Array, rules: DeclineRules) -> list[Caution]:
    """A caution if the two readings of N/O differ in the years that either would use."""
    other_window = latest_years(otherwise, rules.years)
    start = min(latest_years(counts, rules.years).start, other_window.start)
    if np.allclose(counts[start:], otherwise[start:], rtol=1e-12, equal_nan=True):
        return []
    other_change = decline_cautions.change_if_any(otherwise[other_window], rules.generation)
    caution = decline_cautions.n_o_caution(rules.n_o_is_zero, other_change)
    return [Caution(f"{caution} The setting n_o_means decides.", caution.kind)]


def _age_cautions(last_year: int, latest_year: int) -> list[Caution]:
    age = latest_year - last_year
    if not age:
        return []
    unit = "years" if age > 1 else "year"
    return [Caution(f"Its last count, of {last_year}, is {age} {unit} old in {latest_year}.", f"last-count-{unit}-old")]


def _span_cautions(change: float, span: int, years: int) -> list[Caution]:
    """A caution if the same rate, over the years asked for, would fall in another category."""
    in_full = (1 + change) ** ((years - 1) / (span - 1)) - 1
    category = iucn_category(in_full)
    if category == iucn_category(change):
        return []
    result = f"{decline_cautions.signed(in_full)}, {category}"
    kind = "in-full-" + category.lower().replace(" ", "-")
    return [Caution(f"Its counts span {span} years; at that rate, {years} give {result}.", kind)]
