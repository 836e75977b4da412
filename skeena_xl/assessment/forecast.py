"""Forecasts as probability distributions (Wood et al. 1998; Sawada et al. 2003).

Each is a Student's t on the log or logit scale, turned back with no correction for bias.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from skeena_xl.assessment import NoAnswer, regression
from skeena_xl.model.arrays import Array, Numbers

PROBABILITIES = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99)  # of a lower value


@dataclass(frozen=True)
class Forecast:
    """A Student's t on the log or logit scale, turned back and multiplied by `factor`."""

    centre: float  # on the transformed scale, as is `sd`
    sd: float
    degrees_of_freedom: float
    logit: bool = False
    factor: float = 1.0
    line: regression.Fit | None = None
    errors: Array | None = field(default=None, compare=False, repr=False)  # in each past year; NaN where unknown

    def quantiles(self, probabilities: Numbers = PROBABILITIES) -> Numbers:
        """Returns the value that each probability is the chance of falling below."""
        return self._turned_back(self.centre + self.sd * regression.t_quantile(self.degrees_of_freedom, probabilities))

    @property
    def median(self) -> float:
        """The value that is as likely to be too high as too low."""
        return float(self._turned_back(self.centre))

    def times(self, factor: float) -> "Forecast":
        """Returns it scaled by something known, such as an age's share, or the smolts that a survival applies to."""
        return replace(self, factor=self.factor * factor)

    def _turned_back(self, value: Numbers) -> Numbers:
        with np.errstate(over="ignore"):
            return self.factor * (1 / (1 + np.exp(-value)) if self.logit else np.exp(value))


def running_mean(series: Numbers, years: int, sd_from_errors: bool = True) -> Forecast:
    """The mean log of the last `years` values, of which most must be there and above zero.

    Its SD is that of the same forecast's past errors (Sawada), or else of those values (Wood).
    """
    logs = np.concatenate([np.full(years, np.nan), regression.logarithm(series)])
    windows = sliding_window_view(logs, years)
    counts = np.isfinite(windows).sum(axis=1)
    needed = max(years // 2 + 1, 1 if sd_from_errors else 2)
    if counts[-1] < needed:
        reason = f"too few points: the mean needs {needed} of the last {years} years, and has {counts[-1]}"
        if (np.asarray(series)[-years:] == 0).any():
            raise NoAnswer(f"{reason}; a zero has no logarithm", kind="zeros-in-mean")
        raise NoAnswer(reason, kind="too-few-for-mean")
    means = np.where(counts >= needed, np.nansum(windows, axis=1) / np.maximum(counts, 1), np.nan)
    past_errors = logs[years:] - means[:-1]
    past_errors[:years] = np.nan
    if not sd_from_errors:
        return Forecast(means[-1], float(np.nanstd(windows[-1], ddof=1)), counts[-1] - 1, errors=past_errors)
    errors = past_errors[np.isfinite(past_errors)]
    fewest = regression.FEWEST_DEGREES_OF_FREEDOM
    if len(errors) < fewest:
        raise NoAnswer(
            f"too few points: the SD needs {fewest} past forecasts, and there are {len(errors)}",
            kind="too-few-past-forecasts",
        )
    return Forecast(means[-1], math.sqrt(np.mean(errors**2)), len(errors), errors=past_errors)


def regression_forecast(
    response: Numbers,
    predictor: Numbers,
    latest: float,
    covariates: Sequence[Numbers] = (),
    latest_covariates: Sequence[float] = (),
    logit: bool = False,
) -> Forecast:
    """ln(response) on ln(predictor), as in the smolt and sibling models; or both as logits, for survival.

    Covariates enter as they are. A pair with a gap or a zero is left out.
    """
    transform = _logit if logit else regression.logarithm
    line = regression.fit(transform(response), transform(predictor), *covariates)
    new = [float(transform(latest)), *latest_covariates]
    if not np.isfinite(new).all():
        raise NoAnswer(
            "the predictor or a covariate is missing or zero for the year to be forecast", kind="predictor-missing"
        )
    fitted = line.coefficients[0] + line.coefficients[1:] @ np.array([transform(predictor), *covariates])
    centre, sd = line.predict(*new)
    return Forecast(centre, sd, line.degrees_of_freedom, logit, line=line, errors=transform(response) - fitted)


def with_uncertain_predictor(made: Forecast, predictor: Forecast) -> Forecast:
    """Widens a regression forecast by the error of a predictor that is itself a forecast."""
    assert made.line
    transform = _logit if made.logit else regression.logarithm
    lower, upper = transform(predictor.quantiles([0.25, 0.75]))
    sd = (upper - lower) / (2 * regression.t_quantile(predictor.degrees_of_freedom, 0.75))
    return replace(made, sd=math.hypot(made.sd, made.line.coefficients[1] * sd))


def combined(parts: Sequence[Forecast], widest: bool = True) -> Forecast:
    """Wood's sum over ages: the medians add, and the SD is the widest part's, or else the largest part's.

    Its interval can be far too wide; `forecast_sum.summed` gives the distribution of the sum.
    """
    if len(parts) == 1:
        return parts[0]
    if any(part.logit for part in parts):
        raise NoAnswer("survival forecasts cannot be added together", kind="survivals-added")
    lead = max(parts, key=lambda part: part.sd if widest else part.median)
    return Forecast(math.log(sum(part.median for part in parts)), lead.sd, lead.degrees_of_freedom)


def z_scores(values: Numbers, history: Numbers) -> Array:
    """How many SDs each value lies from the mean of the past, on the untransformed scale."""
    past = np.asarray(history, dtype=float)
    past = past[np.isfinite(past)]
    if len(past) < 2 or not past.std():
        return np.full(np.shape(values), np.nan)
    return np.asarray((values - past.mean()) / past.std(ddof=1))


def _logit(shares: Numbers) -> Array:
    shares = np.asarray(shares, dtype=float)
    if (shares > 1).any():
        raise NoAnswer("a survival is above 1; give survivals as shares, such as 0.04", kind="survival-above-one")
    return np.asarray(regression.logarithm(shares) - regression.logarithm(1 - shares))
