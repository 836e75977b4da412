"""Run timing from stock-identification samples (Cox-Rogers et al. 2010, Appendix Tables 1-3)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.model import weeks
from skeena_xl.model.arrays import Array

FEWEST_WEEKS = 3
_POSITIONS = np.arange(len(weeks.STAT_WEEKS))


@dataclass(frozen=True)
class Timing:
    shares: Array  # of the run, in each of STAT_WEEKS

    @property
    def mean_position(self) -> float:
        return float(self.shares @ _POSITIONS)

    @property
    def peak_week(self) -> float:
        """The mean, which is the peak of the normal curve that the risk model uses."""
        return weeks.label_at(round(self.mean_position, 9))

    @property
    def sd(self) -> float:
        return float(np.sqrt(self.shares @ (_POSITIONS - self.mean_position) ** 2))


def entering(sample_share: float, escapement: float, harvest_rate: float) -> float:
    """A stock's abundance before the fishery, from its share of the week's escapement past it."""
    if harvest_rate >= 1:
        raise NoAnswer("a harvest rate of 1 leaves no fish to sample")
    return sample_share * escapement / (1 - harvest_rate)


def stock_timing(abundance: Mapping[int, float], smooth: bool = False) -> Timing:
    """From abundance by week. A week with no sample is interpolated inside the season and empty outside it.

    Smoothing is the report's (a + 2b + c) / 4.
    """
    sampled = sorted(week for week, value in abundance.items() if not np.isnan(value))
    if len(sampled) < FEWEST_WEEKS:
        raise NoAnswer(f"too few weeks: timing needs at least {FEWEST_WEEKS}, and {len(sampled)} were sampled")
    values = np.interp(_POSITIONS, list(map(weeks.position, sampled)), [abundance[w] for w in sampled], 0, 0)
    if not values.any():
        raise NoAnswer("the stock is in no sample")
    values = np.convolve(values, [1, 2, 1], "same") if smooth else values
    return Timing(values / values.sum())
