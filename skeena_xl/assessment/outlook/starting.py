"""Where a projection starts: draws of each stock's curve, and of the fish that its last broods have at sea."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.by_age import ReturnForecast
from skeena_xl.assessment.outlook.brood_table import LEAST_RETURNED, brood_table, fitted_broods
from skeena_xl.assessment.outlook.brood_table import BroodRow as BroodRow
from skeena_xl.assessment.outlook.counts import OLDEST_COUNT, Counts
from skeena_xl.assessment.outlook.next_return import MOST_SCATTER, TOO_SCATTERED, next_return
from skeena_xl.assessment.outlook.pooled_fit import STEP_SD, Broods, PooledDraws, PooledFit
from skeena_xl.assessment.outlook.projecting import at_recent_rates, project_at
from skeena_xl.assessment.outlook.runs import Runs, runs_of
from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import FITTED_AGES, FittedNoise, FittedStock
from skeena_xl.model.inputs import Sampling
from skeena_xl.problems import Caution

FEWEST_COUNTS = 5
NAIVE_COUNTS = 10
DRAWS = 2000
_SCREENING = Sampling(trials=500, seed=0, deterministic=False)  # fixed, so that the data alone decide what is withheld


@dataclass(frozen=True)
class Start:
    """The fit of every stock that can be projected, and what is withheld from the others."""

    first_year: int  # the calendar year of year 0
    noise: FittedNoise
    stocks: dict[str, FittedStock]
    returns: dict[str, ReturnForecast] = field(default_factory=dict)  # of year 0, where it can be forecast by age
    withheld: dict[str, Caution] = field(default_factory=dict)  # why a stock that was fitted is not in `stocks`


def start_from(stocks: Sequence[Counts], last_year: int) -> Start | None:
    """Fits the stocks together, or returns None if none has enough years to show its scatter.

    One year is then enough for any other, which leans on the rest. The draws depend on the data alone, and a run's
    seed chooses among them.
    """
    counted = [counts for counts in stocks if np.sum(counts.spawners > 0) >= FEWEST_COUNTS]
    to_fit = {counts: data for counts in counted if (data := _data_to_fit(counts))}
    if not to_fit:
        return None
    try:
        fit = PooledFit(list(to_fit.values()), np.array([np.nanmax(counts.spawners) for counts in to_fit]), last_year)
    except NoAnswer:
        return None

    random = np.random.default_rng(last_year)
    drawn = fit.draw(DRAWS, 1, random)
    noise = FittedNoise(drawn.shared, drawn.own, drawn.passing_sd, drawn.shared_deviations[-1], STEP_SD)
    returns = _next_returns(list(to_fit), last_year)
    fitted = {
        counts.name: _fitted_stock(counts, drawn, index, returns.get(counts.name), last_year, random)
        for index, counts in enumerate(to_fit)
    }
    withheld = _unsupported(list(to_fit), fitted, noise, last_year)
    scattered = [name for name, caution in withheld.items() if caution.kind == TOO_SCATTERED]
    return Start(
        first_year=last_year + 1,
        noise=noise,
        stocks={name: stock for name, stock in fitted.items() if name not in withheld},
        returns={name: forecast for name, forecast in returns.items() if name not in scattered},
        withheld=withheld,
    )


def naive_forecast(counts: Counts) -> tuple[float, float]:
    """Returns the mean of ln spawners over the last ten counts, and their SD over the whole record."""
    return naive_of(counts.spawners)


def naive_of(fish: Array) -> tuple[float, float]:
    """Returns the mean of the last ten logarithms of a series, and the SD of them all. It needs two above zero."""
    logs = np.log(fish[fish > 0])
    return float(logs[-NAIVE_COUNTS:].mean()), float(logs.std(ddof=1))


def _data_to_fit(counts: Counts) -> Runs | Broods | None:
    """Its runs, unless most of its years are known only as broods. Those are dated by their mean age."""
    runs = runs_of(counts)
    years, spawners, recruits = fitted_broods(brood_table(counts))
    if 2 * len(runs.years) < len(years) and np.isfinite(counts.recruits).any():
        return years + round(counts.mean_age), spawners, recruits
    return runs if len(runs.years) else None


def _next_returns(stocks: Sequence[Counts], last_year: int) -> dict[str, ReturnForecast]:
    returns = {}
    for counts in stocks:
        _, share_known = _known_fish(counts, last_year)
        is_given = share_known[0] >= LEAST_RETURNED
        if not is_given and not counts.has_died_out:
            with suppress(NoAnswer):
                returns[counts.name] = next_return(counts, last_year + 1)
    return returns


def _fitted_stock(
    counts: Counts,
    drawn: PooledDraws,
    index: int,
    forecast: ReturnForecast | None,
    last_year: int,
    random: np.random.Generator,
) -> FittedStock:
    due = _due(counts, drawn.ln_alpha[index], drawn.beta[index], last_year, random)
    known, _ = _known_fish(counts, last_year)
    # Single precision, since the draws travel with every model.
    return FittedStock(
        ln_alpha=drawn.ln_alpha[index].astype(np.float32),
        beta=drawn.beta[index].astype(np.float32),
        due=due.astype(np.float32),
        deviation=drawn.own_deviations[index, -1].astype(np.float32),
        scale=drawn.scales[index],
        ages=tuple(counts.mean_ages),
        known=tuple(known),
        next_return=forecast.total if forecast else None,
    )


def _broods_at_sea(last_year: int) -> range:
    return range(last_year - FITTED_AGES[-1] + 1, last_year + 1)


def _given_by_age(counts: Counts, brood: int) -> Array | None:
    """A brood's fish at each age, if the data give them all."""
    index = brood - counts.first_year
    if not (0 <= index < len(counts.spawners) and counts.use[index]):
        return None
    fish: Array = counts.recruits[index] * counts.brood_ages[index]
    return fish if np.isfinite(fish).all() else None


def _by_year_of_return(brood: int, by_age: Array, last_year: int) -> Array:
    """A brood's fish in each year after the last count. The first axis of `by_age` is the age."""
    by_year = np.zeros((FITTED_AGES[-1], *by_age.shape[1:]))
    for age, fish in zip(FITTED_AGES, by_age, strict=True):
        if brood + age > last_year:
            by_year[brood + age - last_year - 1] = fish
    return by_year


def _known_fish(counts: Counts, last_year: int) -> tuple[Array, Array]:
    """For each year after the last count, the fish that the data already give, and their usual share of a run."""
    fish = np.zeros(FITTED_AGES[-1])
    shares = np.zeros(FITTED_AGES[-1])
    for brood in _broods_at_sea(last_year):
        given = _given_by_age(counts, brood)
        if given is not None:
            fish += _by_year_of_return(brood, given, last_year)
            shares += _by_year_of_return(brood, counts.mean_ages, last_year)
    runs = _later_runs(counts, last_year)
    return np.where(np.isnan(runs), fish, runs), np.where(np.isnan(runs), shares, 1)


def _later_runs(counts: Counts, last_year: int) -> Array:
    """The runs that are given for the years after the last count of spawners, with NaN for the others."""
    later = counts.run[counts.years > last_year][: FITTED_AGES[-1]]
    return np.pad(later, (0, FITTED_AGES[-1] - len(later)), constant_values=np.nan)


def _due(counts: Counts, ln_alpha: Array, beta: Array, last_year: int, random: np.random.Generator) -> Array:
    """What each draw's curve expects of the other broods at sea. Spawners that are quite unknown are drawn."""
    likely = dict(zip(counts.years.tolist(), counts.likely_spawners, strict=True))
    mean, sd = naive_forecast(counts)
    due = np.zeros((FITTED_AGES[-1], DRAWS))
    for brood in _broods_at_sea(last_year):
        guess = 0.0 if counts.has_died_out else np.exp(random.normal(mean, sd, DRAWS))
        if not counts.is_off_year(brood) and _given_by_age(counts, brood) is None:
            spawners = likely[brood] if np.isfinite(likely.get(brood, np.nan)) else guess
            recruits = spawners * np.exp(ln_alpha - beta * spawners)
            due += _by_year_of_return(brood, np.outer(counts.mean_ages, recruits), last_year)
    due[np.isfinite(_later_runs(counts, last_year))] = 0
    return due


def _unsupported(
    stocks: Sequence[Counts], fitted: dict[str, FittedStock], noise: FittedNoise, last_year: int
) -> dict[str, Caution]:
    """The stocks whose projection would mislead, each with the reason and what would mend it."""
    runs = project_at(fitted, noise, at_recent_rates(stocks), _SCREENING).returns
    withheld = {}
    for index, counts in enumerate(stocks):
        largest = np.nanmax([counts.likely_run, counts.recruits])
        if counts.is_long_uncounted(last_year):
            withheld[counts.name] = Caution(
                f"It is not projected, since it has no count in the last {OLDEST_COUNT} years.", "long-uncounted"
            )
        elif not counts.has_own_ages and fitted[counts.name].scale > MOST_SCATTER:
            withheld[counts.name] = Caution(
                "It is not projected, since its runs scatter too widely about what the assumed ages would give. "
                "Nor is it in the trade-offs. Give its ages, even if only their mean.",
                TOO_SCATTERED,
            )
        elif runs[:, index].mean() > largest:
            withheld[counts.name] = Caution(
                f"It is not projected, since its mean projected run would pass its largest on record, {largest:,.0f}. "
                "More years, with some at high spawners, would show how far it can grow.",
                "beyond-its-record",
            )
    return withheld
