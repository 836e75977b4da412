"""Forecast models over named yearly series, which can be run for any year on the data known before it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from skeena_xl.assessment import NoAnswer, forecast, regression
from skeena_xl.assessment.forecast import Forecast
from skeena_xl.model.arrays import Array

Series = Mapping[int, float]  # by year; a gap is absent
Method = Literal["running mean", "smolt", "sibling", "logit survival"]


@dataclass(frozen=True)
class Part:
    """One age of a model. Its predictor and covariates are read `lag` years before the year forecast.

    A smolt model's series are by brood year, so its lag is the age at return.
    """

    method: Method
    response: Series
    predictor: "Series | Model | None" = None  # a model, where the predictor must itself be forecast
    lag: int = 1
    covariates: tuple[Series, ...] = ()
    years: int = 3  # of a running mean
    sd_from_errors: bool = True
    factors: tuple[Series | float, ...] = ()
    divisors: tuple[Series | float, ...] = ()


@dataclass(frozen=True)
class Model:
    observed: Series  # what the model forecasts
    parts: tuple[Part, ...]
    widest: bool = True

    @property
    def uses_same_year(self) -> bool:
        """Whether it reads something of the very year that it forecasts, which a fair test cannot allow."""
        return any(
            (part.predictor.uses_same_year if isinstance(part.predictor, Model) else part.predictor is not None)
            or bool(part.covariates)
            for part in self.parts
            if part.lag == 0
        )

    def forecast(self, year: int) -> Forecast:
        return forecast.combined(self.part_forecasts(year), self.widest)

    def part_forecasts(self, year: int) -> list[Forecast]:
        return [self._unscaled(part, year).times(_scale(part, year)) for part in self.parts]

    def fitted_years(self, part: Part, year: int) -> tuple[Array, Array]:
        """The years of the response that were known before `year`, and the predictor's year for each."""
        oldest = max(each.lag for each in self.parts if each.method == "smolt") if part.method == "smolt" else 0
        years = np.arange(min(part.response, default=year), year - oldest)  # a brood is known once it is all back
        return years, years if part.method == "smolt" else years - part.lag

    def _unscaled(self, part: Part, year: int) -> Forecast:
        years, earlier = self.fitted_years(part, year)
        if part.predictor is None:
            return forecast.running_mean(values_in(part.response, years), part.years, part.sd_from_errors)
        if isinstance(part.predictor, Model):
            past = part.predictor.observed
            latest = past.get(year - part.lag, math.nan) if part.lag else part.predictor.forecast(year).median
        else:
            past, latest = part.predictor, part.predictor.get(year - part.lag, math.nan)
        return forecast.regression_forecast(
            values_in(part.response, years),
            values_in(past, earlier),
            latest,
            [values_in(each, earlier) for each in part.covariates],
            [each.get(year - part.lag, math.nan) for each in part.covariates],
            logit=part.method == "logit survival",
        )


def values_in(series: Series, years: Array) -> Array:
    return np.array([series.get(year, math.nan) for year in years.tolist()], dtype=float)


def logged(series: Series) -> Series:
    return dict(zip(series, regression.logarithm(list(series.values())).tolist(), strict=True))


def _scale(part: Part, year: int) -> float:
    above, below = (
        math.prod(term.get(year, math.nan) if isinstance(term, Mapping) else term for term in terms)
        for terms in (part.factors, part.divisors)
    )
    if not (above > 0 and below > 0):
        raise NoAnswer(f"what it is multiplied or divided by is missing or zero for {year}")
    return above / below
