"""Forecast models over named yearly series, which can be run for any year on the data known before it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from skeena_xl.assessment import NoAnswer, forecast, regression
from skeena_xl.assessment.cycles import empty_years
from skeena_xl.assessment.forecast import Forecast
from skeena_xl.assessment.forecast_sum import Sum, past_correlation, summed
from skeena_xl.model.arrays import Array

Series = Mapping[int, float]  # by year; a gap is absent
Method = Literal["running mean", "smolt", "sibling", "logit survival"]
_USUAL_OLDEST_AGE = 5


@dataclass(frozen=True)
class Previous:
    """A series that is read in the year before the one forecast, and so is known in time."""

    series: Series


Term = Series | Previous | float


@dataclass(frozen=True)
class Part:
    """One age of a model. Its predictor and covariates are read `lag` years before the year forecast.

    A smolt model's series are by brood year, so its lag is the age at return.
    """

    method: Method
    response: Series
    predictor: "Series | ForecastModel | None" = None  # a model, where the predictor must itself be forecast
    lag: int = 1
    covariates: tuple[Series, ...] = ()
    years: int = 3  # of a running mean
    sd_from_errors: bool = True
    factors: tuple[Term, ...] = ()
    divisors: tuple[Term, ...] = ()
    oldest_age: int | None = None  # of the fish in a smolt model's brood returns
    predictor_error: bool = True  # whether a predictor that is itself forecast widens the interval


@dataclass(frozen=True)
class ForecastModel:
    """A forecast of one series, as the sum of its parts."""

    observed: Series  # what the model forecasts
    parts: tuple[Part, ...]
    widest: bool | None = None  # for Wood's rule: whether the SD is the widest part's, or the largest part's

    @property
    def uses_same_year(self) -> bool:
        """Whether it reads something of the very year that it forecasts, which a fair test cannot allow."""
        return any(_uses_same_year(part) for part in self.parts)

    @property
    def scales_by_same_year(self) -> bool:
        """Whether it is multiplied or divided by a value of the year that it forecasts."""
        return any(_scales_by_same_year(part) for part in self.parts)

    def as_known_before(self, year: int) -> "ForecastModel":
        """Returns it for a fair test: earlier years' mean stands in for each multiplier or divisor of `year`."""
        return replace(self, parts=tuple(_part_known_before(part, year) for part in self.parts))

    def forecast(self, year: int) -> Forecast:
        """Returns its forecast of `year`, from the data known before it."""
        self.require_run_in(year)
        parts = self.part_forecasts(year)
        if self.widest is not None or len(parts) == 1:
            return forecast.combined(parts, bool(self.widest))
        correlation = self.correlation(parts, year)
        total = summed(parts, 0.0 if correlation is None else correlation)
        assert isinstance(total, Sum)
        return total.at_least(self._sd_with_varying_shares(parts, year))

    def require_run_in(self, year: int) -> None:
        """Raises `NoAnswer` if the series has fish only every other year, and this is not one of them."""
        if year % 2 == empty_years(self.observed):
            reason = f"its series has fish only every other year, and none is due in {year}. Forecast {year + 1}"
            raise NoAnswer(reason, kind="empty-year")

    def _sd_with_varying_shares(self, forecasts: list[Forecast], year: int) -> float:
        """A smolt model's age shares are fixed, so how they vary shows only in the past errors of the whole run."""
        terms = [term for part in self.parts for term in part.factors + part.divisors]
        if any(part.method != "smolt" for part in self.parts) or not all(map(_is_number, terms)):
            return 0.0
        years = np.arange(min(self.observed, default=year), year)
        fitted = np.zeros(len(years))
        inflation = 1.0
        freedom = math.inf
        for part, made in zip(self.parts, forecasts, strict=True):
            assert made.errors is not None and made.line
            broods = self.fitted_years(part, year)[0]
            by_brood = values_in(part.response, broods) / np.exp(made.errors)
            by_return_year = dict(zip((broods + part.lag).tolist(), by_brood, strict=True))
            fitted += made.factor * values_in(by_return_year, years)
            # A new year's error is larger than a fitted one's, by the uncertainty of the line.
            inflation = max(inflation, made.sd / (made.line.residual_sd or math.inf))
            freedom = min(freedom, made.degrees_of_freedom / made.line.points)
        errors = regression.logarithm(values_in(self.observed, years) / fitted)
        errors = errors[np.isfinite(errors)]
        if len(errors) < regression.FEWEST_DEGREES_OF_FREEDOM:
            return 0.0
        return inflation * math.sqrt(np.mean(errors**2) / freedom)

    def correlation(self, forecasts: list[Forecast], year: int) -> Array | None:
        """Returns the correlations of the parts' past errors, by year of return; None if too few years are known."""
        errors = []
        for part, made in zip(self.parts, forecasts, strict=True):
            assert made.errors is not None
            years = self.fitted_years(part, year)[0] + (part.lag if part.method == "smolt" else 0)
            known = np.isfinite(made.errors)
            errors.append(dict(zip(years[known].tolist(), made.errors[known].tolist(), strict=True)))
        return past_correlation(errors)

    def oldest_age(self, year: int) -> int:
        """The age by which a smolt model's brood is all back. Unless told, it errs towards leaving a brood out."""
        oldest = max(max(part.lag, part.oldest_age or 0) for part in self.parts if part.method == "smolt")
        return max(oldest + 1, _USUAL_OLDEST_AGE) if self.may_lack_older_ages(year) else oldest

    def may_lack_older_ages(self, year: int) -> bool:
        """Whether the brood returns hold fish that no part accounts for, with no word on how old they are."""
        parts = [part for part in self.parts if part.method == "smolt"]
        if not parts or any(part.oldest_age for part in parts):
            return False
        if len(parts) > 1 or parts[0].factors:
            shares = [math.prod(term for term in part.factors if isinstance(term, int | float)) for part in parts]
            return sum(shares) < 0.99 or (len(parts) == 1 and not _is_number(parts[0].factors[0]))
        # With one age and no share, each finished brood's return should be the run of one year.
        part = parts[0]
        broods = np.arange(min(part.response, default=year), year - max(part.lag + 1, _USUAL_OLDEST_AGE))
        returns = values_in(part.response, broods)
        runs = values_in(self.observed, broods + part.lag)
        return part.response is not self.observed and bool((np.abs(returns - runs) > 0.01 * returns).any())

    def part_forecasts(self, year: int) -> list[Forecast]:
        """Returns each part's forecast of `year`, after its multipliers and divisors."""
        return [self._unscaled(part, year).times(_scale(part, year)) for part in self.parts]

    def fitted_years(self, part: Part, year: int) -> tuple[Array, Array]:
        """The years of the response that were known before `year`, and the predictor's year for each."""
        oldest = self.oldest_age(year) if part.method == "smolt" else 0
        years = np.arange(min(part.response, default=year), year - oldest)  # a brood is known once it is all back
        if part.predictor is None:  # so that a mean of three years is of three runs
            years = years[years % 2 != empty_years(self.observed)]
        return years, years if part.method == "smolt" else years - part.lag

    def unusable_years(self, part: Part, year: int) -> list[int]:
        """Returns those of a part's fitted years that a gap or a zero leaves out."""
        years, earlier = self.fitted_years(part, year)
        transformed = [values_in(part.response, years)]
        if part.predictor is not None:
            transformed.append(values_in(_observed(part.predictor), earlier))
        usable = np.ones(len(years), dtype=bool)
        for values in transformed:
            usable &= values > 0
            if part.method == "logit survival":
                usable &= values < 1
        for covariate in part.covariates:
            usable &= np.isfinite(values_in(covariate, earlier))
        return list(years[~usable].tolist())

    def unfinished_broods(self, part: Part, year: int) -> list[int]:
        """Returns the broods of a smolt model's part that are too recent to be fitted."""
        years, _ = self.fitted_years(part, year)
        if part.method != "smolt" or not len(years):
            return []
        return [brood for brood in part.response if brood > years[-1]]

    def _unscaled(self, part: Part, year: int) -> Forecast:
        years, earlier = self.fitted_years(part, year)
        if part.predictor is None:
            return forecast.running_mean(values_in(part.response, years), part.years, part.sd_from_errors)
        past = _observed(part.predictor)
        coming = None  # the predictor's own forecast, where its value is not yet known
        if isinstance(part.predictor, ForecastModel) and not part.lag:
            coming = part.predictor.forecast(year)
        made = forecast.regression_forecast(
            values_in(part.response, years),
            values_in(past, earlier),
            coming.median if coming else past.get(year - part.lag, math.nan),
            [values_in(covariate, earlier) for covariate in part.covariates],
            [covariate.get(year - part.lag, math.nan) for covariate in part.covariates],
            logit=part.method == "logit survival",
        )
        if coming and part.predictor_error:
            return forecast.with_uncertain_predictor(made, coming)
        return made


def values_in(series: Series, years: Array) -> Array:
    """Returns a series' values in those years, with NaN for a gap."""
    return np.array([series.get(year, math.nan) for year in years.tolist()], dtype=float)


def logged(series: Series) -> Series:
    """Returns a series' logarithms, with NaN for a value that has none."""
    return dict(zip(series, regression.logarithm(list(series.values())).tolist(), strict=True))


def _observed(predictor: Series | ForecastModel) -> Series:
    return predictor.observed if isinstance(predictor, ForecastModel) else predictor


def _is_number(term: Term) -> bool:
    return isinstance(term, int | float)


def _uses_same_year(part: Part) -> bool:
    if part.lag != 0:
        return False
    if part.covariates:
        return True
    if isinstance(part.predictor, ForecastModel):
        return part.predictor.uses_same_year
    return part.predictor is not None


def _scales_by_same_year(part: Part) -> bool:
    if any(isinstance(term, Mapping) for term in part.factors + part.divisors):
        return True
    return isinstance(part.predictor, ForecastModel) and not part.lag and part.predictor.scales_by_same_year


def _part_known_before(part: Part, year: int) -> Part:
    predictor = part.predictor
    if isinstance(predictor, ForecastModel):
        predictor = predictor.as_known_before(year)
    factors = tuple(_known_before(term, year) for term in part.factors)
    divisors = tuple(_known_before(term, year) for term in part.divisors)
    return replace(part, predictor=predictor, factors=factors, divisors=divisors)


def _known_before(term: Term, year: int) -> Term:
    if not isinstance(term, Mapping):
        return term
    earlier = [value for past_year, value in term.items() if past_year < year]
    return {year: float(np.mean(earlier))} if earlier else {}


def _value(term: Term, year: int) -> float:
    if isinstance(term, Previous):
        return term.series.get(year - 1, math.nan)
    return term.get(year, math.nan) if isinstance(term, Mapping) else term


def _scale(part: Part, year: int) -> float:
    above = math.prod(_value(term, year) for term in part.factors)
    below = math.prod(_value(term, year) for term in part.divisors)
    if not (above > 0 and below > 0):
        raise NoAnswer(f"what it is multiplied or divided by is missing or zero for {year}", kind="scale-missing")
    return above / below


Model = ForecastModel  # its released name
