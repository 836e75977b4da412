"""Forecasts as probability tables, and their retrospective test."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from skeena_xl.assessment import forecast, forecast_cautions, retrospective
from skeena_xl.assessment.forecast import PROBABILITIES, Forecast
from skeena_xl.assessment.forecast_models import ForecastModel, Part
from skeena_xl.assessment.forecast_sum import summed
from skeena_xl.inputs.kinds import FISH, POSITIVE, RATE, Number, YesNo
from udfs.arguments import Argument, FunctionError, is_gap, paired
from udfs.declaration import caution_row, or_blank, worksheet_function

_SERIES = Argument("One cell a year, oldest first. A blank or N/I is a gap.", FISH, "series", gaps=True)
_YEARS = Argument("The years in the running mean. Default 3.", Number(1, 50, whole=True))
_COVARIATES = (
    Argument(
        "Covariates, as they are to enter: a row for each year, and a column for each.",
        Number(-1e12),
        "table",
        gaps=True,
    ),
    Argument("Their values for the year to be forecast.", Number(-1e12), "series"),
)
_SCORE_LABELS = (
    "Years tested",
    "RMS log error",
    "Mean absolute error",
    "Bias",
    "Within 50% interval",
    "Within 80% interval",
)
_EXAMPLE_ADULTS = [4116, 4194, 1679, 2065, 4570, 3223, 3925, 1728, 2025, 2437]
_EXAMPLE_JACKS = [250, 445, 81, 64, 421, 267, 513, 131, 78, 429]


def _probability_table(prediction: Forecast, history: Any, cautions: Sequence[str]) -> list[list[Any]]:
    """Returns a forecast's quantiles with their z-scores against `history`, and then how it was fitted."""
    quantiles = prediction.quantiles()
    z_scores = forecast.z_scores(quantiles, history)
    rows: list[list[Any]] = [["Chance of less", "Forecast", "z-score"]]
    for probability, quantile, z_score in zip(PROBABILITIES, quantiles, z_scores, strict=True):
        rows.append([probability, quantile, or_blank(z_score)])
    rows.append(["SD", prediction.sd])
    rows.append(["Degrees of freedom", prediction.degrees_of_freedom])
    if prediction.line:
        rows.append(["Years left out", np.isfinite(history).sum() - prediction.line.points])
    return rows + caution_row(cautions)


def _regression_table(
    response: Any, predictor: Any, latest: float, covariates: Any, latest_covariates: Any, logit: bool
) -> list[list[Any]]:
    columns = []
    if covariates is not None:
        has_row_for_each_year = len(covariates) == len(response)
        columns = list(covariates.T if has_row_for_each_year else covariates)
    paired(response, predictor, *columns)  # refuses ranges of different lengths
    if len(latest_covariates) != len(columns):
        raise FunctionError("#VALUE!", "give one latest value for each covariate")
    prediction = forecast.regression_forecast(response, predictor, latest, columns, latest_covariates, logit)
    return _probability_table(prediction, response, forecast_cautions.zero_cautions(response))


@worksheet_function(
    _SERIES,
    _YEARS,
    Argument("TRUE (default) takes the SD from past errors; FALSE from the years averaged.", YesNo()),
    example=(_EXAMPLE_ADULTS, 3),
)
def SKEENA_FORECAST_MEAN(counts: Any, years: int = 3, sd_from_errors: bool = True) -> Any:
    """A probability table for the year after the range, from the running mean of ln(count).

    Gaps and zeros are left out, and most of the last years must remain; so end the range at the last year.
    A last row, Caution, then says what was left out.
    """
    prediction = forecast.running_mean(counts, years, sd_from_errors)
    return _probability_table(prediction, counts, forecast_cautions.mean_cautions(counts, years))


@worksheet_function(
    Argument("Adult returns. A blank or N/I is a gap; leave unfinished broods blank.", FISH, "series", gaps=True),
    Argument("The smolts or younger siblings of the same broods, cell for cell.", FISH, "series", gaps=True),
    Argument("The smolts or siblings of the brood to be forecast.", POSITIVE),
    *_COVARIATES,
    example=(_EXAMPLE_ADULTS, _EXAMPLE_JACKS, 413),
)
def SKEENA_FORECAST_REGRESSION(
    adults: Any, predictor: Any, latest: float, covariates: Any = None, latest_covariates: Any = ()
) -> Any:
    """A probability table from a smolt or sibling model: ln(adults) on ln(predictor)."""
    return _regression_table(adults, predictor, latest, covariates, latest_covariates, logit=False)


@worksheet_function(
    Argument("The stock's past survivals, from 0 to 1. A blank is a gap.", RATE, "series", gaps=True),
    Argument("An indicator stock's survivals in the same years.", RATE, "series", gaps=True),
    Argument("The indicator's survival for the year to be forecast.", RATE),
    *_COVARIATES,
    example=([0.021, 0.027, 0.041, 0.06, 0.017, 0.028, 0.06], [0.03, 0.044, 0.113, 0.121, 0.088, 0.061, 0.174], 0.13),
)
def SKEENA_FORECAST_SURVIVAL(
    survivals: Any, indicator: Any, latest: float, covariates: Any = None, latest_covariates: Any = ()
) -> Any:
    """A probability table of survival, from logit(survival) on the logit of an indicator's."""
    return _regression_table(survivals, indicator, latest, covariates, latest_covariates, logit=True)


@worksheet_function(
    Argument("The median forecast for each age, already multiplied by any share.", POSITIVE, "series"),
    Argument("The SD of each, on the log scale.", Number(0, 10), "series"),
    Argument("The degrees of freedom of each.", POSITIVE, "series"),
    Argument("Only for Wood's rule: TRUE keeps the widest part's SD, and FALSE the largest part's.", YesNo()),
    Argument(
        "The correlation of the parts' past log errors: one value, or a table. Default 0.", Number(-1, 1), "table"
    ),
    example=([540000, 915000], [0.56, 0.53], [31, 31]),
)
def SKEENA_FORECAST_COMBINE(
    medians: Any, sds: Any, degrees_of_freedom: Any, widest: bool | None = None, correlation: Any = None
) -> Any:
    """A probability table for the sum of forecasts by age, taken as independent unless a correlation is given.

    By Wood's rule the medians add and one SD is kept, which can make the interval far too wide.
    """
    rows = [row for row in paired(medians, sds, degrees_of_freedom) if not all(map(is_gap, row))]
    if not rows or any(is_gap(value) for row in rows for value in row):
        raise FunctionError("#VALUE!", "each part needs a median, an SD and degrees of freedom")
    if widest is not None and correlation is not None:
        raise FunctionError("#VALUE!", "Wood's rule takes no correlation; leave one of the two out")
    parts = [Forecast(np.log(median), sd, degrees) for median, sd, degrees in rows]
    total = summed(parts, 0.0 if correlation is None else correlation)
    if widest is None:
        return _probability_table(total, (), [])
    by_wood = forecast.combined(parts, widest)
    return _probability_table(by_wood, (), forecast_cautions.rule_cautions("Wood's rule for a sum", by_wood, total))


@worksheet_function(
    _SERIES,
    Argument(
        "A predictor, cell for cell, known before each year. Left out: a running mean.", FISH, "series", gaps=True
    ),
    _YEARS,
    example=(_EXAMPLE_ADULTS, _EXAMPLE_JACKS),
)
def SKEENA_RETROSPECTIVE(counts: Any, predictor: Any = None, years: int = 3) -> Any:
    """How a model would have done, forecasting each year from earlier ones only: two columns, of labels and values."""
    observed = {year: count for year, count in enumerate(counts) if not is_gap(count)}
    if predictor is None:
        part = Part("running mean", observed, years=years)
    else:
        paired(counts, predictor)  # refuses ranges of different lengths
        siblings = {year - 1: value for year, value in enumerate(predictor)}  # each was known the year before
        part = Part("sibling", observed, siblings)
    tested = retrospective.retrospective(ForecastModel(observed, (part,)), len(counts))
    score = retrospective.score(tested.values())
    rows = [[label, value] for label, value in zip(_SCORE_LABELS, score, strict=True)]
    cautions = forecast_cautions.coverage_cautions(score) + forecast_cautions.unscored_cautions(counts)
    return rows + caution_row(cautions)
