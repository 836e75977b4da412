"""The photosynthetic-rate (PR) model of a lake's rearing capacity (Cox-Rogers et al. 2010, section 2.2)."""

import datetime
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from skeena_xl.assessment import NoAnswer

SPAWNERS_PER_TONNE = 187  # of carbon
SMOLT_TONNES_PER_TONNE = 0.0455  # of carbon
SMOLTS_PER_TONNE = 10_120  # of carbon
STANDARD_SMOLT_WEIGHT = 4.5  # g
SEASON_DAYS = 184  # 1 May to 31 October
SINGLE_VISIT_FACTOR = 0.748  # seasonal mean PR over late-summer PR
_SHORTEST_SEASON = 60  # days; samples closer together than this are one visit
_LATE_SUMMER = (8, 9)


class Capacity(NamedTuple):
    """What a lake can rear, and the spawners that fill it."""

    smax: float  # spawners
    rmax: float  # tonnes of smolts
    smolts: float


def mean_daily_pr(samples: Mapping[datetime.date, float]) -> float:
    """The seasonal mean of daily PR (section 2.2.1); over several years, the mean of their means.

    Samples are joined by straight lines, and the first and last hold to the ends of the season.
    """
    years = sorted({day.year for day in samples})
    if not years:
        raise NoAnswer("there are no PR samples", kind="no-pr-samples")
    seasons = [{day: pr for day, pr in samples.items() if day.year == year} for year in years]
    return float(np.mean([_one_season(season) for season in seasons]))


def _one_season(samples: Mapping[datetime.date, float]) -> float:
    days = sorted(samples)
    if (days[-1] - days[0]).days < _SHORTEST_SEASON:
        if any(day.month not in _LATE_SUMMER for day in days):
            raise NoAnswer(
                f"the samples of {days[0].year} are one visit, which must be in August or September",
                kind="visit-out-of-season",
            )
        return SINGLE_VISIT_FACTOR * float(np.mean(list(samples.values())))
    since_may = [(day - datetime.date(day.year, 5, 1)).days for day in days]
    return float(np.interp(np.arange(SEASON_DAYS), since_may, [samples[day] for day in days]).mean())


def seasonal_pr(mean_daily: float, area: float) -> float:
    """Tonnes of carbon in a season, from mg per square metre per day and hectares."""
    return mean_daily * SEASON_DAYS * area * 1e4 / 1e9


def mean_smolt_weight(age_1_weight: float, age_2_share: float = 0.0, age_2_weight: float = 0.0) -> float:
    """Returns the mean weight of a lake's smolts over their two ages."""
    return (1 - age_2_share) * age_1_weight + age_2_share * age_2_weight


def pr_capacity(
    pr_total: float,
    competitor_biomass: float = 0.0,
    smolt_weight: float = STANDARD_SMOLT_WEIGHT,
    spawning_limit: float | None = None,
) -> Capacity:
    """Capacity from a season's carbon production in tonnes, with the adjustments of section 2.2.4.

    Competitors (in tonnes) use their share of the food. Smolt weight changes how many smolts, and
    so spawners, make up the biomass. A spawning limit scales all three down together.
    """
    available = pr_total - competitor_biomass / SMOLT_TONNES_PER_TONNE
    if available <= 0:
        raise NoAnswer(
            f"competitors outweigh the {pr_total * SMOLT_TONNES_PER_TONNE:.3g} t that the lake can rear",
            kind="competitors-outweigh",
        )
    by_size = available * STANDARD_SMOLT_WEIGHT / smolt_weight
    full = Capacity(SPAWNERS_PER_TONNE * by_size, SMOLT_TONNES_PER_TONNE * available, SMOLTS_PER_TONNE * by_size)
    share = 1.0 if spawning_limit is None else min(spawning_limit / full.smax, 1.0)
    return Capacity(*(share * value for value in full))
