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
    rates: Mapping[int, float]  # by statistical week; other weeks are not fished
    lag: int = 0  # weeks of travel from the fishery before


@dataclass(frozen=True)
class Passage:
    """Shares of the total run in one fishery, by week from week 54; lags may carry them past week 94."""

    arriving: Array
    catch: Array

    @property
    def escaping(self) -> Array:
        return np.asarray(self.arriving - self.catch)

    @property
    def exploitation(self) -> float:
        return float(self.catch.sum())

    @property
    def harvest_rate(self) -> float:
        return self.exploitation / float(self.arriving.sum())


@dataclass(frozen=True)
class Reconstruction:
    alaska: float  # exploitation
    passages: list[Passage]
    total_run: float


def reconstruct(
    spawners: float, peak_week: float, sd: float, fisheries: Sequence[Fishery], alaska: float = 0.0
) -> Reconstruction:
    timing = weekly_shares(range(len(weeks.STAT_WEEKS)), weeks.position(peak_week), sd)
    if timing.sum() < 1 - _MOST_OUTSIDE:
        raise NoAnswer(f"{1 - timing.sum():.0%} of the run falls outside weeks 54 to 94; check its peak and SD")
    present, passages = (1 - alaska) * timing, []
    for fishery in fisheries:
        present = np.concatenate([np.zeros(fishery.lag), present])
        rates = np.zeros(len(present))
        rates[: len(timing)] = [fishery.rates.get(week, 0.0) for week in weeks.STAT_WEEKS]
        passages.append(Passage(present, present * rates))
        present = passages[-1].escaping
    if present.sum() < 1e-6:
        raise NoAnswer("these rates let no fish through, so spawners say nothing of the run")
    return Reconstruction(1 - (1 - alaska) * float(timing.sum()), passages, spawners / float(present.sum()))


def in_river(spawners: float, catches: Sequence[float]) -> tuple[float, float]:
    """The stock that entered the river, and its harvest rate there. A missing catch counts as none."""
    stock = spawners + float(np.nansum(catches))
    return stock, 1 - spawners / stock if stock else np.nan
