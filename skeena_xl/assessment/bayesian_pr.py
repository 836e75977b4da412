"""Bodtker's (2001) three steps from a lake's photosynthetic rate to Smax, in effective females.

    1. ln(smolt biomass) from ln(PR)    2. smolts = biomass / weight    3. ln(Smax) from ln(smolts)

Each line's posterior is close to bivariate normal, so the mean and variance are carried through in
closed form, in place of the thesis's coarse grids. As there, no residual scatter is added.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from skeena_xl.assessment import regression
from skeena_xl.assessment.posterior import PERCENTILES, Distribution
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.ricker import GRAMS_PER_TONNE

PR_LOG_SD = 0.201  # from year to year
WEIGHT_LOG_SD = 0.179  # from year to year


@dataclass(frozen=True)
class Lognormal:
    """An uncertain quantity whose logarithm is normal."""

    median: float
    log_sd: float

    def percentiles(self) -> Array:
        """Returns its value at each of `PERCENTILES`."""
        return self.median * np.exp([self.log_sd * NormalDist().inv_cdf(percent / 100) for percent in PERCENTILES])

    def shifted(self, standard_errors: float) -> "Lognormal":
        """Returns it with its median moved by that many SDs on the log scale."""
        return Lognormal(self.median * math.exp(standard_errors * self.log_sd), self.log_sd)

    def distribution(self) -> Distribution:
        """Returns it as a grid of equally likely values."""
        return Distribution.lognormal(self.median, self.log_sd)


@dataclass(frozen=True)
class Line:
    """ln y = intercept + slope ln(x / centre), with the uncertainty of the two coefficients."""

    centre: float
    intercept: float
    slope: float
    intercept_variance: float
    covariance: float
    slope_variance: float

    @classmethod
    def fitted(cls, x: Numbers, y: Numbers) -> "Line":
        # The thesis itself fits step 3 to five lakes, so this asks for no more than four.
        """Returns the least-squares line of ln y on ln x."""
        line = regression.fit(regression.logarithm(y), regression.logarithm(x), fewest_df=2)
        intercept, slope = line.coefficients
        return cls(1.0, intercept, slope, line.covariance[0, 0], line.covariance[0, 1], line.covariance[1, 1])

    def predict(self, given: Lognormal) -> Lognormal:
        """Returns y for an uncertain x, with the uncertainty of both x and the line."""
        x = math.log(given.median / self.centre)
        of_line = self.intercept_variance + 2 * x * self.covariance + x * x * self.slope_variance
        of_input = (self.slope**2 + self.slope_variance) * given.log_sd**2
        return Lognormal(math.exp(self.intercept + self.slope * x), math.sqrt(max(of_line + of_input, 0)))


@dataclass(frozen=True)
class Calibration:
    """The lines of steps 1 and 3."""

    biomass_from_pr: Line
    females_from_smolts: Line


# Neither is published. They were recovered by fitting the thesis's own percentiles (Tables 3 and 4), so they
# mimic its output and are no new calibration. Without Babine only the two steps together are known, and the
# division between them is arbitrary.
RECOVERED = Calibration(
    Line(3000, 4.99360, 1.05938, 0.03647, 0.00701, 0.00194), Line(1e7, 11.82833, 0.94406, 0.01144, 0.00139, 0.00280)
)
RECOVERED_WITHOUT_BABINE = Calibration(
    Line(3000, math.log(150), 1.015 / 0.995, *(variance / 0.995**2 for variance in (0.0393, 0.0097, 0.0036))),
    Line(3e7, 12.978, 0.995, 0, 0, 0),
)


def mean_of_years(mean: float, years: float, log_sd: float, variance_factor: float = 1.0) -> Lognormal:
    """Returns what a few years of measurements say of a lake's long-run value."""
    return Lognormal(mean, log_sd * math.sqrt(variance_factor / years))


def smolt_capacity(pr_total: Lognormal, weight: Lognormal, calibration: Calibration = RECOVERED) -> Lognormal:
    """Returns the most smolts that a lake can rear: steps 1 and 2."""
    biomass = calibration.biomass_from_pr.predict(pr_total)
    return Lognormal(GRAMS_PER_TONNE * biomass.median / weight.median, math.hypot(biomass.log_sd, weight.log_sd))


def smax(pr_total: Lognormal, weight: Lognormal, calibration: Calibration = RECOVERED) -> Lognormal:
    """Returns Smax in effective females: all three steps."""
    return calibration.females_from_smolts.predict(smolt_capacity(pr_total, weight, calibration))
