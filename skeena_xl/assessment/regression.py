"""Least squares, shared by the Ricker fits, the PR calibration and the forecasts."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.model.arrays import Array, Numbers

FEWEST_DEGREES_OF_FREEDOM = 3  # below 3, a t distribution has no variance


@dataclass(frozen=True)
class Fit:
    """A linear regression by least squares."""

    coefficients: Array  # the intercept, then a slope for each predictor
    covariance: Array
    residual_sd: float
    points: int
    r_squared: float

    @property
    def degrees_of_freedom(self) -> int:
        """The points, less the coefficients."""
        return self.points - len(self.coefficients)

    @property
    def standard_errors(self) -> Array:
        """The standard error of each coefficient."""
        return np.sqrt(np.diag(self.covariance))

    @property
    def adjusted_r_squared(self) -> float:
        """R squared, adjusted for the number of coefficients."""
        return 1 - (1 - self.r_squared) * (self.points - 1) / self.degrees_of_freedom

    @property
    def p_values(self) -> Array:
        """The two-sided P value of each coefficient."""
        from scipy.special import stdtr  # SciPy is slow to import, and the risk model never needs it

        with np.errstate(divide="ignore", invalid="ignore"):  # a perfect fit has no error
            return np.asarray(2 * stdtr(self.degrees_of_freedom, -np.abs(self.coefficients / self.standard_errors)))

    def predict(self, *predictors: float) -> tuple[float, float]:
        """The mean and SD of a new observation."""
        x = np.array([1.0, *predictors])
        return float(x @ self.coefficients), float(np.sqrt(self.residual_sd**2 + max(x @ self.covariance @ x, 0)))


def fit(response: Numbers, *predictors: Numbers, fewest_df: int = FEWEST_DEGREES_OF_FREEDOM) -> Fit:
    """Regresses the response on the predictors, at the points where every value is finite."""
    columns = np.array([response, *predictors], dtype=float)
    y, *xs = columns[:, np.isfinite(columns).all(axis=0)]
    needed = len(predictors) + 1 + fewest_df
    if len(y) < needed:
        raise NoAnswer(
            f"too few points: the fit needs at least {needed}, and {len(y)} can be used", kind="too-few-to-fit"
        )
    # Scaled, so that counts in millions beside an intercept of 1 lose no digits.
    scales = np.array([1.0, *(np.abs(x).max() or 1.0 for x in xs)])
    design = np.column_stack([np.ones(len(y)), *xs]) / scales
    if np.linalg.matrix_rank(design, tol=1e-9) < len(scales):
        raise NoAnswer(
            "a predictor never varies, or repeats another, so no line can be fitted", kind="predictor-never-varies"
        )
    inverse = np.linalg.pinv(design)
    coefficients = inverse @ y
    unexplained = np.sum((y - design @ coefficients) ** 2)
    total = np.sum((y - y.mean()) ** 2)
    variance = unexplained / (len(y) - len(scales))
    covariance = variance * inverse @ inverse.T / np.outer(scales, scales)
    r_squared = 1 - unexplained / total if total else np.nan
    return Fit(coefficients / scales, covariance, variance**0.5, len(y), r_squared)


def logarithm(values: Numbers) -> Array:
    """Returns natural logarithms, with NaN, which is a gap, for a value that has none."""
    values = np.asarray(values, dtype=float)
    return np.log(np.where(values > 0, values, np.nan))


def t_quantile(degrees_of_freedom: Numbers, probability: Numbers) -> Numbers:
    """Returns the quantile of Student's t distribution."""
    from scipy.special import stdtrit

    return stdtrit(degrees_of_freedom, probability)
