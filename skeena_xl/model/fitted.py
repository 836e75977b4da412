"""What a fit to counts hands to the projection: draws of each stock's curve, and how its runs deviate from it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from skeena_xl.model.arrays import Array

FITTED_AGES = range(2, 9)
STOCKS_CORRELATION = 0.4  # of the errors in two stocks' forecasts of next year's return


class LogNormal(NamedTuple):
    """A forecast of a number of fish, which may reach further below its median than above it."""

    median: float
    sd: float  # of its logarithm
    skew: float = 0.0  # added to the SD above the median, and taken from it below

    def at(self, scores: Array) -> Array:
        """Returns the fish at some standard normal scores."""
        return np.asarray(self.median * np.exp(self.sd * scores + self.skew * np.abs(scores)))


@dataclass(frozen=True, eq=False)
class FittedStock:
    """One stock's fit. The last axis of each array is a draw from the posterior, the same draw for every stock."""

    ln_alpha: Array
    beta: Array
    due: Array  # (years from year 0, draw): what the curve expects of broods that have already spawned
    deviation: Array  # its own lasting deviation in the year before year 0, before scaling
    scale: float  # of its own deviations
    ages: tuple[float, ...]  # shares of a brood, at each of FITTED_AGES
    known: tuple[float, ...] = ()  # by year from year 0: fish that the data already count, which no deviation moves
    next_return: LogNormal | None = None  # a forecast that takes the place of the run of year 0


@dataclass(frozen=True)
class Lasting:
    """A first-order autoregression: a deviation that fades."""

    sd: float
    autocorrelation: float

    def covariance(self, years: int) -> Array:
        """Returns its covariance over a run of years."""
        apart = np.abs(np.subtract.outer(np.arange(years), np.arange(years)))
        return np.asarray(self.sd**2 * self.autocorrelation**apart)

    def onward(self, last: Array, scores: Array) -> Array:
        """Returns the years that follow `last`, from standard normal scores whose first axis is the year."""
        values = scores * (self.sd * np.sqrt(1 - self.autocorrelation**2))
        for year in range(len(values)):
            before = values[year - 1] if year else last
            values[year] += self.autocorrelation * before
        return np.asarray(values)


@dataclass(frozen=True, eq=False)
class FittedNoise:
    """How the stocks' runs deviate from their curves, in logarithms.

    All share a random walk, which stays where it goes, and a deviation that fades. Each stock adds its scale times a
    lasting deviation of its own and a passing one.
    """

    shared: Lasting
    own: Lasting
    passing_sd: float
    shared_deviation: Array  # by draw, in the year before year 0, when the walk is zero
    step_sd: float = 0.0  # of the walk, in one year
