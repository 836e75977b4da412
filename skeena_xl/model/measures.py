"""Every performance measure, defined once. Result sheets, limits, sensitivity and `target_error` all use these."""

import copyreg
import re
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from skeena_xl.model import outcomes, risk
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.inputs import FISHERIES, GENERATION, RIVER_FSC, STATUS_YEAR, TERMINAL_FSC, VALUE_YEAR
from skeena_xl.model.measure_kinds import LAST_YEAR, Comparing, Measure, Risk, Unit, Yield
from skeena_xl.model.outcomes import EARLY, PerTrial, Projected

DECLINE_YEAR = STATUS_YEAR + GENERATION - 2  # the end of the last running mean that the trend is fitted to
AT_RISK = 0.05
SomeMeasure = TypeVar("SomeMeasure", bound=Measure)


def _median(values: Array) -> Array:
    return np.asarray(np.median(values, axis=-1))


def _where_defined(average: Callable[..., Any]) -> Callable[[Array], Any]:
    """Returns an average that is silent when it has no values: no fish give no exploitation, and no catch no CV."""

    def over_trials(values: Array) -> Any:
        with warnings.catch_warnings(action="ignore"):
            return average(values, axis=-1)

    return over_trials


def _risk(key: str, event: str, horizon: int | None, comparing: Comparing, label: str = "", header: str = "") -> Risk:
    def happened(block: Projected) -> Array:
        reached, needed = comparing(block)
        return np.asarray(reached < needed)

    label = label or f"P({event})"
    aliases = event, f"P({event})"
    return Risk(
        key, label, horizon, Unit.SHARE, happened, header=header, aliases=aliases, event=event, comparing=comparing
    )


def _quasi_extinct(key: str, event: str, year: int | None, header: str = "") -> Risk:
    def comparing(block: Projected) -> tuple[Array, Numbers]:
        return risk.worst_generation(block.spawners_to(year)), block.model.benchmarks.quasi_extinction_threshold

    return _risk(key, event, year, comparing, header=header)


def _below(key: str, mark: str, year: int | None) -> Risk:
    def comparing(block: Projected) -> tuple[Array, Numbers]:
        edge = getattr(outcomes.zone_edges(block), mark.lower())
        if mark == "PRP":  # the zones cut a PRP down to Smsy, but spawners between the two are still below it
            edge = np.maximum(edge, block.points.prp)
        return block.spawners_to(year)[-1], edge[:, None]

    when = "the last year" if year is LAST_YEAR else f"year {year}"
    return _risk(key, f"below {mark} in {when}", year, comparing, f"P(below {mark}, {when})")


def _decline(percent: int) -> Risk:
    def comparing(block: Projected) -> tuple[Array, Numbers]:
        return 1 + block[outcomes.change], risk.share_left(percent / 100)

    return _risk(f"p_decline_{percent}", f"decline over {percent}%", DECLINE_YEAR, comparing)


def _in_zone(zone: risk.Zone) -> Measure:
    def happened(block: Projected) -> Array:
        return np.asarray(block[_zone] == zone)

    key, words = ZONE_NAMES[zone]
    header = f"P({words}, year 15)"
    label = header.format(threshold="the threshold")
    return Measure(key, label, STATUS_YEAR, Unit.SHARE, happened, header=header)


def _zone(block: Projected) -> Array:
    return outcomes.zone_edges(block).zone_of(block[outcomes.spawners_in_status_year])


def _error_of(chance: Measure) -> Measure:
    def error(happened: Array) -> Any:
        return risk.standard_error(happened.mean(axis=-1), happened.shape[-1])

    label = f"SE of {chance.label}"
    header = f"SE of {chance.header or chance.label}"
    return Measure(f"{chance.key}_se", label, chance.horizon, Unit.SHARE, chance.per_trial, error, header)


def _constant(key: str, label: str, unit: Unit, of: Callable[[Projected], Any], horizon: int | None = 0) -> Measure:
    """Something that a lake has in every trial alike."""
    return Measure(key, label, horizon, unit, lambda block: np.array(of(block))[:, None], lambda same: same[:, 0])


def _early_mean(key: str, label: str, of: Callable[[Projected], Array]) -> Measure:
    return Measure(key, label, STATUS_YEAR, Unit.COUNT, lambda block: of(block)[EARLY].mean(axis=0))


def _lake_count(
    key: str, label: str, event: Measure, happened: bool = True, header: str = "", alias: str = ""
) -> Measure:
    """Returns the number of lakes to which an event happened, or did not."""

    def count(block: Projected) -> Array:
        return np.asarray((block[event.per_trial] == happened).sum(axis=0))

    aliases = (alias,) if alias else ()
    return Measure(key, label, event.horizon, Unit.LAKES, count, header=header, aliases=aliases)


def _yield(
    key: str, label: str, horizon: int, unit: Unit, of: PerTrial, names: tuple[str, ...], aliases: tuple[str, ...] = ()
) -> Yield:
    """Returns a sum over the fisheries in `names` and every lake. One that is never open takes nothing."""

    def taken(block: Projected) -> Array:
        return np.asarray(block[of][_fisheries_among(names, block)])

    def total(block: Projected) -> Array:
        return np.asarray(taken(block).sum(axis=(0, 1)))

    def by_lake(block: Projected) -> Array:
        return np.asarray(taken(block).sum(axis=0))

    return Yield(key, label, horizon, unit, total, aliases=aliases, by_lake=by_lake)


def _fisheries_among(names: tuple[str, ...], block: Projected) -> list[bool]:
    return [name in names for name in block.model.fisheries]


def _catch(key: str, label: str, *names: str, aliases: tuple[str, ...] = ()) -> Yield:
    return _yield(key, label, STATUS_YEAR, Unit.COUNT, outcomes.catches, names, aliases)


def _value(key: str, label: str, *names: str, aliases: tuple[str, ...] = ()) -> Yield:
    return _yield(key, label, VALUE_YEAR, Unit.DOLLARS, outcomes.values, names, aliases)


def _catch_cv(key: str, label: str, *names: str) -> Measure:
    def variation(block: Projected) -> Array:
        yearly = block[outcomes.yearly_catches][:, _fisheries_among(names, block)].sum(axis=1)
        with np.errstate(invalid="ignore"):
            return np.asarray(yearly.std(axis=0, ddof=1) / yearly.mean(axis=0))

    return Measure(key, label, STATUS_YEAR, Unit.PERCENT, variation, _where_defined(np.nanmean))


def _by_fishery(make: Callable[[str, str, str], SomeMeasure], key: str, label: str) -> dict[str, SomeMeasure]:
    words = {name: re.sub(r"\W+", "_", name.lower()) for name in FISHERIES}
    return {name: make(f"{key}_{words[name]}", f"{label}, {name}", name) for name in FISHERIES}


def _rebuilding(mark: str) -> tuple[Measure, Measure]:
    """Of the lakes that start below the mark: how long they take to reach it, and how often they ever do."""
    name = mark.lower()

    def head_start(block: Projected) -> Array:
        return np.asarray(block.projection.spawners[0] - getattr(block.points, name)[:, None], dtype=np.float32)

    def years(block: Projected) -> Array:
        return outcomes.recovery_years(block.spawners_to(LAST_YEAR), getattr(block.points, name))

    def starts_below(head_starts: Array) -> Array:
        return _median(head_starts) < 0

    def median_wait(waits: Array) -> float:
        return float(risk.median_wait(waits.ravel()))

    def share_rebuilt(waits: Array) -> float:
        return float(np.isfinite(waits).mean())

    low = Measure(f"starts_below_{name}", f"Starts below {mark}", 0, Unit.WORDS, head_start, starts_below)
    wait_label = f"Median years to rebuild to {mark}"
    chance_label = f"Rebuilt to {mark} by the last year"
    return (
        Measure(f"years_to_{name}", wait_label, LAST_YEAR, Unit.COUNT, years, median_wait, among=low),
        Measure(f"p_rebuilt_to_{name}", chance_label, LAST_YEAR, Unit.PERCENT, years, share_rebuilt, among=low),
    )


# fmt: off
# Of each lake: risks.
QUASI_EXTINCT_EARLY = _quasi_extinct("p_quasi_extinct_15y", "quasi-extinct by year 15", STATUS_YEAR)
QUASI_EXTINCT = _quasi_extinct("p_quasi_extinct_100y", "quasi-extinct by the last year", LAST_YEAR,
                               "P(quasi-extinct by year {years})")
BELOW_PRP = _below("p_below_prp", "PRP", STATUS_YEAR)
BELOW_SMSY = _below("p_below_smsy", "Smsy", STATUS_YEAR)
BELOW_PRP_LAST = _below("p_below_prp_last_year", "PRP", LAST_YEAR)
BELOW_SMSY_LAST = _below("p_below_smsy_last_year", "Smsy", LAST_YEAR)
DECLINE_30 = _decline(30)
DECLINE_50 = _decline(50)
DECLINE_80 = _decline(80)
DECLINES = (DECLINE_30, DECLINE_50, DECLINE_80)
RISKS = (QUASI_EXTINCT_EARLY, QUASI_EXTINCT, BELOW_PRP, BELOW_SMSY, *DECLINES, BELOW_PRP_LAST, BELOW_SMSY_LAST)

ZONE_NAMES = {
    risk.Zone.LOWEST: ("p_below_100", "below {threshold}"),
    risk.Zone.TO_PRP: ("p_100_to_prp", "{threshold} to PRP"),
    risk.Zone.TO_SMSY: ("p_prp_to_smsy", "PRP to Smsy"),
    risk.Zone.ABOVE_SMSY: ("p_above_smsy", "above Smsy"),
}
IN_ZONE = {zone: _in_zone(zone) for zone in risk.Zone}
ABOVE_SMSY = IN_ZONE[risk.Zone.ABOVE_SMSY]
CHANCES = (QUASI_EXTINCT, QUASI_EXTINCT_EARLY, *IN_ZONE.values(), *DECLINES)  # those that Summary gives an error for
ERRORS = tuple(map(_error_of, CHANCES))

# Of each lake: fish.
SPAWNERS = Measure("median_escapement_y15", "Median spawners, year 15", STATUS_YEAR, Unit.COUNT,
                   outcomes.spawners_in_status_year, _median)
SPAWNERS_LAST = Measure("median_escapement_last_year", "Median spawners, the last year", LAST_YEAR, Unit.COUNT,
                        lambda block: block.spawners_to(LAST_YEAR)[-1].copy(), _median)
SHARE_OF_SMAX = Measure("proportion_of_smax_y15", "Share of Smax, year 15", STATUS_YEAR, Unit.SHARE,
                        lambda block: block[SPAWNERS.per_trial] / block.points.smax[:, None], _median)
EXPLOITATION = Measure("median_exploitation", "Median exploitation", STATUS_YEAR, Unit.SHARE,
                       outcomes.exploitation, _where_defined(np.nanmedian))
CHANGE = Measure("median_change", "Median change, rises too", DECLINE_YEAR, Unit.CHANGE, outcomes.change, _median)
DECLINE = Measure("median_decline", "Median decline", DECLINE_YEAR, Unit.CHANGE, outcomes.change,
                  lambda changes: np.minimum(_median(changes), 0))
CATEGORY = Measure("iucn_category", "IUCN category", DECLINE_YEAR, Unit.WORDS, outcomes.change,
                   lambda changes: list(map(risk.iucn_category, _median(changes))))
MEAN_RETURN = _early_mean("mean_return", "Mean return, years 0-15", lambda block: block.projection.returns)
MEAN_LOST = _early_mean("mean_lost", "Mean deaths en route", lambda block: block.projection.lost)
MEAN_SPAWNERS = _early_mean("mean_spawners", "Mean spawners, years 0-15", lambda block: block.projection.spawners)
MEAN_CATCH = Measure("mean_catch", "Mean yearly catch", STATUS_YEAR, Unit.COUNT,
                     lambda block: block[outcomes.catches].sum(axis=0), header="Mean catch, years 0-15")
FACTS = (
    _constant("starting_recruits", "Starting recruits", Unit.COUNT,
              lambda block: [lake.starting_recruits for lake in block.model.lakes]),
    _constant("prp", "PRP", Unit.COUNT, lambda block: block.points.prp),
    _constant("smsy", "Smsy", Unit.COUNT, lambda block: block.points.smsy),
    _constant("umsy", "Umsy", Unit.SHARE, lambda block: block.points.umsy),
    _constant("rmsy", "Rmsy", Unit.COUNT, lambda block: block.points.rmsy),
    _constant("smax", "Smax", Unit.COUNT, lambda block: block.points.smax),
)
YEARS = _constant("last_year", "Last year of the run", Unit.YEAR,
                  lambda block: [block.model.years] * len(block.model.lakes), LAST_YEAR)

# Of all lakes together.
CATCH = _catch("catch", "Mean yearly catch", *FISHERIES, aliases=("total catch",))
FSC_CATCH = _catch("fsc_catch", "FSC catch", RIVER_FSC, TERMINAL_FSC)
CATCH_CV = _catch_cv("catch_cv", "Its year-to-year CV", *FISHERIES)
VALUE = _value("value", "Value to year 25", *FISHERIES, aliases=("value_y25",))
EARLY_VALUE = _yield("value_y15", "Value to year 15", STATUS_YEAR, Unit.DOLLARS, outcomes.early_values, FISHERIES)
CATCH_OF = _by_fishery(_catch, "catch", "Catch")
CATCH_CV_OF = _by_fishery(_catch_cv, "catch_cv", "CV")
VALUE_OF = _by_fishery(_value, "value", "Value")
LAKES_ABOVE_LOWEST = _lake_count("lakes_above_100", "Lakes above the lowest zone", IN_ZONE[risk.Zone.LOWEST],
                                 happened=False)
LAKES_ABOVE_PRP = _lake_count("lakes_above_prp", "Lakes above PRP, year 15", BELOW_PRP, happened=False,
                              header="Lakes above PRP")
LAKES_ABOVE_SMSY = _lake_count("lakes_above_smsy", "Lakes above Smsy, year 15", ABOVE_SMSY, header="Lakes above Smsy")
LAKES_BELOW_PRP = _lake_count("lakes_below_prp", "Lakes below PRP, year 15", BELOW_PRP, header="Lakes below PRP",
                              alias="lakes_below_prp_y15")
LAKES_BELOW_PRP_LAST = _lake_count("lakes_below_prp_last_year", "Lakes below PRP, the last year", BELOW_PRP_LAST)
LAKES_QUASI_EXTINCT = _lake_count("lakes_quasi_extinct", "Lakes quasi-extinct by the last year", QUASI_EXTINCT)
LAKES_AT_RISK = Measure("lakes_at_risk", f"Lakes with over {AT_RISK:.0%} risk of that", QUASI_EXTINCT.horizon,
                        Unit.COUNT, QUASI_EXTINCT.per_trial, lambda happened: (happened.mean(axis=-1) > AT_RISK).sum())
LAKES_LISTED = Measure("lakes_listed", "Lakes VU, EN or CR", DECLINE_YEAR, Unit.COUNT, outcomes.change,
                       lambda changes: sum(name != risk.NOT_LISTED for name in CATEGORY.over_trials(changes)))
REBUILDING = (*_rebuilding("PRP"), *_rebuilding("Smsy"))

OF_A_LAKE = (
    *RISKS, *IN_ZONE.values(), *ERRORS, SPAWNERS, SHARE_OF_SMAX, EXPLOITATION, CHANGE, DECLINE, CATEGORY,
    MEAN_RETURN, MEAN_CATCH, MEAN_LOST, MEAN_SPAWNERS, *FACTS, YEARS, SPAWNERS_LAST,
)
OF_ALL_LAKES = (
    CATCH, FSC_CATCH, CATCH_CV, VALUE, EARLY_VALUE, LAKES_ABOVE_LOWEST, LAKES_ABOVE_PRP, LAKES_ABOVE_SMSY,
    LAKES_BELOW_PRP, LAKES_BELOW_PRP_LAST, LAKES_QUASI_EXTINCT, LAKES_AT_RISK, LAKES_LISTED, *REBUILDING,
    *CATCH_OF.values(), *CATCH_CV_OF.values(), *VALUE_OF.values(),
)
# fmt: on


_BY_KEY = {measure.key: measure for measure in (*OF_A_LAKE, *OF_ALL_LAKES)}


def measure_with_key(key: str) -> Measure:
    """Returns the measure whose CSV column has this name."""
    return _BY_KEY[key]


def _by_key(measure: Measure) -> tuple[Any, ...]:
    return measure_with_key, (measure.key,)


# A measure is pickled as its key, so that another process uses its own copy of the functions.
for _kind in (Measure, Risk, Yield):
    copyreg.pickle(_kind, _by_key)
