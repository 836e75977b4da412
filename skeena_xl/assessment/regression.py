"""Least squares, shared by the Ricker fits, the PR calibration and the forecasts."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.model.arrays import Array, Numbers

FEWEST_DEGREES_OF_FREEDOM = 3  # below 3, a t distribution has no variance


@dataclass(frozen=True)
class Fit:
    coefficients: Array  # the intercept, then a slope for each predictor
    covariance: Array
    residual_sd: float
    points: int
    r_squared: float

    @property
    def degrees_of_freedom(self) -> int:
        return self.points - len(self.coefficients)

    @property
    def standard_errors(self) -> Array:
        return np.sqrt(np.diag(self.covariance))

    @property
    def adjusted_r_squared(self) -> float:
        return 1 - (1 - self.r_squared) * (self.points - 1) / self.degrees_of_freedom

    @property
    def p_values(self) -> Array:
        from scipy.special import stdtr  # SciPy is slow to import, and the risk model never needs it

        with np.errstate(divide="ignore", invalid="ignore"):  # a perfect fit has no error
            return np.asarray(2 * stdtr(self.degrees_of_freedom, -np.abs(self.coefficients / self.standard_errors)))

    def predict(self, *predictors: float) -> tuple[float, float]:
        """The mean and SD of a new observation."""
        x = np.array([1.0, *predictors])
        return float(x @ self.coefficients), float(np.sqrt(self.residual_sd**2 + max(x @ self.covariance @ x, 0)))


def fit(response: Numbers, *predictors: Numbers, fewest_df: int = FEWEST_DEGREES_OF_FREEDOM) -> Fit:
    """Uses the points at which every value is finite."""
    columns = np.array([response, *predictors], dtype=float)
    y, *xs = columns[:, np.isfinite(columns).all(axis=0)]
    needed = len(predictors) + 1 + fewest_df
    if len(y) < needed:
        raise NoAnswer(f"too few points: the fit needs at least {needed}, and {len(y)} can be used")
    # Scaled, so that counts in millions beside an intercept of 1 lose no digits.
    scales = np.array([1.0, *(np.abs(x).max() or 1.0 for x in xs)])
    design = np.column_stack([np.ones(len(y)), *xs]) / scales
    if np.linalg.matrix_rank(design, tol=1e-9) < len(scales):
        raise NoAnswer("a predictor never varies, or repeats another, so no line can be fitted")
    inverse = np.linalg.pinv(design)
    coefficients = inverse @ y
    unexplained, total = np.sum((y - design @ coefficients) ** 2), np.sum((y - y.mean()) ** 2)
    variance = unexplained / (len(y) - len(scales))
    covariance = variance * inverse @ inverse.T / np.outer(scales, scales)
    return Fit(coefficients / scales, covariance, variance**0.5, len(y), 1 - unexplained / total if total else np.nan)


def logarithm(values: Numbers) -> Array:
    """NaN, which is a gap, for a value that has no logarithm."""
    values = np.asarray(values, dtype=float)
    return np.log(np.where(values > 0, values, np.nan))


def t_quantile(degrees_of_freedom: Numbers, probability: Numbers) -> Numbers:
    from scipy.special import stdtrit

    return stdtrit(degrees_of_freedom, probability)
