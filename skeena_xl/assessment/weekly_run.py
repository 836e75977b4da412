"""A run passed week by week through fisheries, back to its total size (Cox-Rogers 2001, Tables 1-3)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.model import weeks
from skeena_xl.model.arrays import Array
from skeena_xl.model.timing import weekly_shares

_MOST_OUTSIDE = 0.01  # of the run; the memo counts what falls outside its weeks with Alaska


@dataclass(frozen=True)
class Fishery:
    """One fishery on a run's way home."""

    rates: Mapping[int, float]  # by statistical week; other weeks are not fished
    lag: int = 0  # weeks of travel from the fishery before


@dataclass(frozen=True)
class Passage:
    """Shares of the total run in one fishery, by week from week 54; lags may carry them past week 94."""

    arriving: Array
    catch: Array

    @property
    def escaping(self) -> Array:
        """The share of the total run that gets past, by week."""
        return np.asarray(self.arriving - self.catch)

    @property
    def exploitation(self) -> float:
        """The catch as a share of the total run."""
        return float(self.catch.sum())

    @property
    def harvest_rate(self) -> float:
        """The catch as a share of the fish that reach this fishery."""
        return self.exploitation / float(self.arriving.sum())


@dataclass(frozen=True)
class Reconstruction:
    """A run's size, and its passage through each fishery."""

    alaska: float  # exploitation
    passages: list[Passage]
    total_run: float


def reconstruct(
    spawners: float, peak_week: float, sd: float, fisheries: Sequence[Fishery], alaska: float = 0.0
) -> Reconstruction:
    """Returns the run that leaves these spawners after Alaska and then each fishery in turn."""
    timing = weekly_shares(range(len(weeks.STAT_WEEKS)), weeks.position(peak_week), sd)
    if timing.sum() < 1 - _MOST_OUTSIDE:
        raise NoAnswer(
            f"{1 - timing.sum():.0%} of the run falls outside weeks 54 to 94; check its peak and SD",
            kind="run-outside-season",
        )
    present = (1 - alaska) * timing
    passages = []
    for fishery in fisheries:
        present = np.concatenate([np.zeros(fishery.lag), present])
        rates = np.zeros(len(present))
        rates[: len(timing)] = [fishery.rates.get(week, 0.0) for week in weeks.STAT_WEEKS]
        passages.append(Passage(present, present * rates))
        present = passages[-1].escaping
    if present.sum() < 1e-6:
        raise NoAnswer(
            "these rates let no fish through, so spawners say nothing of the run", kind="no-fish-get-through"
        )
    alaska_and_outside = 1 - (1 - alaska) * float(timing.sum())
    return Reconstruction(alaska_and_outside, passages, spawners / float(present.sum()))


def in_river(spawners: float, catches: Sequence[float]) -> tuple[float, float]:
    """The stock that entered the river, and its harvest rate there. A missing catch counts as none."""
    stock = spawners + float(np.nansum(catches))
    harvest_rate = 1 - spawners / stock if stock else np.nan
    return stock, harvest_rate


def before_marine_fishing(spawners: float, in_river_stock: float, marine: float) -> tuple[float, float | None]:
    """Returns the total run, and its exploitation by all fisheries (None if it had no fish), given that at sea."""
    total_run = in_river_stock / (1 - marine)
    exploitation = 1 - spawners / total_run if total_run else None
    return total_run, exploitation
