"""Run timing from stock-identification samples (Cox-Rogers et al. 2010, Appendix Tables 1-3)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.model import weeks
from skeena_xl.model.arrays import Array

FEWEST_WEEKS = 3
_POSITIONS = np.arange(len(weeks.STAT_WEEKS))


@dataclass(frozen=True)
class Timing:
    """How one year's run of a stock is spread over the weeks."""

    shares: Array  # of the run, in each of STAT_WEEKS

    @property
    def mean_position(self) -> float:
        """The run's mean week, counted from the first of `STAT_WEEKS`."""
        return float(self.shares @ _POSITIONS)

    @property
    def peak_week(self) -> float:
        """The mean, which is the peak of the normal curve that the risk model uses."""
        return weeks.label_at(round(self.mean_position, 9))

    @property
    def sd(self) -> float:
        """The run's SD, in weeks."""
        return float(np.sqrt(self.shares @ (_POSITIONS - self.mean_position) ** 2))

    def share_in(self, stat_weeks: Iterable[int]) -> float:
        """Returns the share of the run that is in those weeks."""
        return float(sum(self.shares[weeks.STAT_WEEKS.index(week)] for week in stat_weeks))


def entering(sample_share: float, escapement: float, harvest_rate: float) -> float:
    """A stock's abundance before the fishery, from its share of the week's escapement past it."""
    if harvest_rate >= 1:
        raise NoAnswer("a harvest rate of 1 leaves no fish to sample", kind="nothing-to-sample")
    return sample_share * escapement / (1 - harvest_rate)


def stock_timing(abundance: Mapping[int, float], smooth: bool = False) -> Timing:
    """Returns a stock's timing, from its abundance by week.

    A week with no sample is interpolated inside the season and empty outside it.
    Smoothing is the report's (a + 2b + c) / 4.
    """
    sampled = sorted(week for week, value in abundance.items() if not np.isnan(value))
    if len(sampled) < FEWEST_WEEKS:
        raise NoAnswer(
            f"too few weeks: timing needs at least {FEWEST_WEEKS}, and {len(sampled)} were sampled",
            kind="too-few-weeks",
        )
    positions = [weeks.position(week) for week in sampled]
    values = np.interp(_POSITIONS, positions, [abundance[week] for week in sampled], left=0, right=0)
    if not values.any():
        raise NoAnswer("the stock is in no sample", kind="in-no-sample")
    if smooth:
        values = np.convolve(values, [1, 2, 1], "same")
    return Timing(values / values.sum())


def mean_timing(years: Sequence[Timing]) -> tuple[float, float]:
    """Returns the mean over the years of the peak's position, and of the SD."""
    position = round(float(np.mean([timing.mean_position for timing in years])), 9)
    return position, float(np.mean([timing.sd for timing in years]))
