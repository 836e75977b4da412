"""From checked sheets to the model's inputs."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from skeena_xl.analyses.risk.checks.plans import build_fishing, later_fishing, rate, varying
from skeena_xl.analyses.risk.tables.biology import (
    ACTS_ON,
    BIOLOGY_SETTINGS,
    CHANGES,
    CORRELATIONS,
    LAKE_BIOLOGY,
    OUTPLANTS,
)
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES, weekly_rates
from skeena_xl.analyses.risk.tables.lakes import LAKES, PR_VALUES, RUN_TIMING, SHORTEST_SD
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS, TIMING_CURVES
from skeena_xl.analyses.risk.tables.settings import EACH_YEAR, LATIN, SETTINGS
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.records import Record, Records
from skeena_xl.inputs.user_columns import column_name
from skeena_xl.model import inputs, weeks
from skeena_xl.model.curves import CURVES
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.inputs import (
    Benchmarks,
    Change,
    Correlation,
    Lake,
    LakeBiology,
    LakeModel,
    LifeHistory,
    Prices,
    Sampling,
    SmoltWeight,
)
from skeena_xl.workbook.names import fold

_UNKNOWN = Uncertain(math.nan)


def build_model(scenario: Scenario, every_lake: bool = False) -> LakeModel:
    """Returns the model that sound inputs describe.

    With `every_lake`, lakes that are left out of the simulation but have a curve are there too.
    """
    settings = scenario[SETTINGS]
    rows = [row for row in scenario[LAKES] if row["include"] or (every_lake and _has_curve(scenario, row))]
    usual_life = _life_history(scenario, {})
    return LakeModel(
        lakes=tuple(_lake(scenario, row, usual_life) for row in rows),
        biology=_biology(scenario, [fold(row.name) for row in rows]),
        fishing=build_fishing(scenario, settings),
        later_fishing=later_fishing(scenario, settings),
        prices=prices(scenario, settings["discount_rate"]),
        benchmarks=Benchmarks(
            settings["quasi_extinction_threshold"], settings["prp_share"], settings["smsy_method"] == "exact"
        ),
        sampling=Sampling(
            settings["trials"], settings["seed"], settings["deterministic"], settings["sampling"] == LATIN
        ),
        years=settings["years"],
    )


def prices(scenario: Scenario, discount_rate: float) -> Prices:
    """Returns the value of one fish in each fishery, with the rate at which it is discounted."""
    rows = [scenario[FISHERIES].row(fishery) for fishery in inputs.FISHERIES]
    return Prices(tuple(row["weight"] * row["price"] for row in rows), discount_rate)


def timing_curve(scenario: Scenario, lake: str) -> tuple[float, ...]:
    """Returns a lake's measured share of its run in each week, scaled to sum to 1. It is empty if there is none."""
    row = scenario[TIMING_CURVES].find(lake)
    measured = weekly_rates(row) if row else {}
    if not measured:
        return ()
    total = sum(measured.values())
    return tuple(measured.get(week, 0) / total for week in weeks.STAT_WEEKS)


def changes(scenario: Scenario, fry_per_spawner: float) -> tuple[Change, ...]:
    """Returns the rows of Changes, with outplanted fry counted as spawners."""
    return tuple(_change(row, fry_per_spawner) for row in scenario[CHANGES])


def own_values(scenario: Scenario, lake: str) -> dict[str, Any]:
    """Returns the values that Lake Biology gives for a lake, by column."""
    row = scenario[LAKE_BIOLOGY].find(lake)
    return {key: value for key, value in row.values.items() if value is not None} if row else {}


def _has_curve(scenario: Scenario, row: Record) -> bool:
    return "ln_alpha" in own_values(scenario, row.name) or all(row[column] is not None for column in PR_VALUES)


def _lake(scenario: Scenario, row: Record, usual_life: LifeHistory) -> Lake:
    own = own_values(scenario, row.name)
    timing = scenario[RUN_TIMING].find(row.name)
    peak = sd = _UNKNOWN  # only a lake that is not simulated can lack its timing
    if timing:
        peak = varying(timing, weeks.position(timing["peak_week"]), "peak_", -math.inf, math.inf)
        sd = varying(timing, timing["sd"], "sd_", SHORTEST_SD, math.inf)
    if "ln_alpha" in own:
        smax = Uncertain(1 / own["beta"])
        rmax = _UNKNOWN
    else:
        smax = varying(row, row["smax"], "smax_", 0, math.inf, scale=row["smax"])
        rmax = varying(row, row["rmax"], "rmax_", 0, math.inf, scale=row["rmax"])
    en_route = rate(scenario[PLAN_SETTINGS].row("en_route_mortality"), "value")
    return Lake(
        name=row.name,
        key=fold(row.name),
        area=row["area"] or math.nan,
        smax=smax,
        rmax=rmax,
        life=_life_history(scenario, own) if own else usual_life,
        starting_recruits=row["starting_recruits"] or 0.0,
        prp=row["prp"],
        peak=peak,
        timing_sd=sd,
        exposure=(row["fsc_exposure"], row["essr_exposure"], own.get("recreational_exposure", 1.0)),
        en_route=replace(en_route, value=own.get("en_route", en_route.value)),
        terminal_fsc=rate(row, "terminal_fsc", "terminal_fsc_"),
        enhanced_share=row["enhanced_share"],
        channel_need=row["channel_need"] or 0.0,
        timing_curve=timing_curve(scenario, row.name),
        yearly_timing=own.get("yearly_timing", scenario[BIOLOGY_SETTINGS]["yearly_timing_lake"]),
    )


def _life_history(scenario: Scenario, own: dict[str, Any]) -> LifeHistory:
    """Returns the life history on the settings sheets, with a lake's `own` values in place of theirs."""
    settings = scenario[SETTINGS]
    biology = scenario[BIOLOGY_SETTINGS]
    age_4 = own.get("age_4", settings["age_4"])
    age_6 = own.get("age_6", settings["age_6"])
    survival = own.get("survival", settings["smolt_survival"])
    survival_scale = survival / settings["smolt_survival"]  # its spread keeps the same proportion
    life = LifeHistory(
        sigma=own.get("sigma", settings["recruitment_sigma"]),
        survival=varying(settings.row("smolt_survival"), survival, "", 0, 1, survival_scale),
        weight_factor=varying(settings.row("smolt_weight_factor"), settings["smolt_weight_factor"], "", 0, math.inf),
        age_4=varying(settings.row("age_4"), age_4, "", 0, 1 - age_6),
        age_6=varying(settings.row("age_6"), age_6, "", 0, 1 - age_4),
        curve=CURVES[own.get("curve", biology["curve"])],
        ln_alpha=own.get("ln_alpha"),
        depensation=own.get("depensation", biology["depensation"]),
    )
    if "ln_alpha" in own:  # a fitted sigma already holds all the scatter from egg to adult
        return replace(life, survival=Uncertain(1), weight_factor=Uncertain(1))
    return life


def _biology(scenario: Scenario, keys: list[str]) -> LakeBiology:
    settings = scenario[SETTINGS]
    return LakeBiology(
        recruitment_distribution=settings["recruitment_distribution"],
        curve_is_mean=settings["curve_is"] == "mean",
        weight=SmoltWeight(
            intercept=settings["smolt_weight_intercept"],
            slope=settings["smolt_weight_slope"],
            lightest=settings["smolt_weight_min"],
            heaviest=settings["smolt_weight_max"],
            fixed_at_smax=settings["smolt_weight_at"] == "Smax",
        ),
        survival_each_year=settings["survival_drawn"] == EACH_YEAR,
        extirpation_threshold=settings["extirpation_threshold"],
        correlation=_correlation(scenario, keys),
        changes=changes(scenario, scenario[BIOLOGY_SETTINGS]["outplant_fry_per_spawner"]),
        yearly_timing=scenario[BIOLOGY_SETTINGS]["yearly_timing_common"],
    )


def _change(row: Record, fry_per_spawner: float) -> Change:
    amount = row["amount"] / fry_per_spawner if row["kind"] == OUTPLANTS else row["amount"]
    acts_on: Any = ACTS_ON[row["kind"]]
    lake = fold(row["lake"]) if row["lake"] else None
    return Change(acts_on, amount, row["first_year"], row["ramp"], row["last_year"], lake)


def _correlation(scenario: Scenario, included: list[str]) -> Correlation:
    """One correlation for all lakes needs no matrix, unless it is negative."""
    settings = scenario[BIOLOGY_SETTINGS]
    plain = Correlation(settings["recruitment_correlation"], settings["recruitment_autocorrelation"])
    pairs = _given_pairs(scenario[CORRELATIONS])
    if not pairs and plain.among_lakes >= 0:
        return plain
    keys = sorted(set(included).union(*pairs))
    matrix = np.full((len(keys), len(keys)), plain.among_lakes)
    for (first, second), value in pairs.items():
        matrix[keys.index(first), keys.index(second)] = value
        matrix[keys.index(second), keys.index(first)] = value
    np.fill_diagonal(matrix, 1)
    return replace(plain, keys=tuple(keys), matrix=tuple(map(tuple, matrix.tolist())))


def _given_pairs(correlations: Records) -> dict[tuple[str, str], float]:
    """Returns each correlation that is filled in, by the keys of its two lakes."""
    return {
        (fold(row.name), fold(column_name(key))): row[key]
        for row in correlations
        for key in correlations.others
        if row[key] is not None
    }
