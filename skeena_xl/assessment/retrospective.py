"""Forecasts each past year from earlier data only, and scores the result. This goes beyond the reports."""

import contextlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.forecast import Forecast
from skeena_xl.assessment.forecast_models import ForecastModel

FEWEST_YEARS = 3


@dataclass(frozen=True)
class Hindsight:
    """One past year: what was observed, and what earlier data would have forecast."""

    observed: float
    forecast: Forecast

    def within(self, level: float) -> bool:
        """Whether the observation lay within the forecast's central interval of that probability."""
        lower, upper = self.forecast.quantiles([(1 - level) / 2, (1 + level) / 2])
        return bool(lower <= self.observed <= upper)


class Score(NamedTuple):
    """How well a model forecast past years."""

    years: int
    log_error: float  # the root mean square of ln(median / observed), by which models are ranked
    percent_error: float  # mean absolute
    bias: float  # the geometric mean of median / observed, less 1
    coverage_50: float
    coverage_80: float


def retrospective(model: ForecastModel, before: int) -> dict[int, Hindsight]:
    """Forecasts every earlier year that has an observation above zero, and enough data before it."""
    if model.uses_same_year:
        raise NoAnswer(
            "its predictor or a covariate is not known until the year that it forecasts",
            kind="predictor-not-known-in-time",
        )
    past = {}
    for year, observed in sorted(model.observed.items()):
        if year < before and observed > 0:
            with contextlib.suppress(NoAnswer):
                past[year] = Hindsight(observed, model.as_known_before(year).forecast(year))
    if len(past) < FEWEST_YEARS:
        raise NoAnswer(
            f"too few points: a test needs {FEWEST_YEARS} past forecasts, and there are {len(past)}",
            kind="too-few-past-forecasts",
        )
    return past


def score(past: Iterable[Hindsight]) -> Score:
    """Returns the errors of past forecasts, and how often their intervals held."""
    past = list(past)
    ratios = np.array([year.forecast.median / year.observed for year in past])
    logs = np.log(ratios)
    return Score(
        years=len(past),
        log_error=np.mean(logs**2) ** 0.5,
        percent_error=np.abs(ratios - 1).mean(),
        bias=np.expm1(logs.mean()),
        coverage_50=float(np.mean([year.within(0.5) for year in past])),
        coverage_80=float(np.mean([year.within(0.8) for year in past])),
    )


def ranked(rivals: Mapping[str, Mapping[int, Hindsight]]) -> dict[str, Score]:
    """Returns the scores of models of one series, best first, on the years that all of them could forecast."""
    common = sorted(set.intersection(*(set(past) for past in rivals.values())))
    if len(common) < FEWEST_YEARS:
        raise NoAnswer(
            f"its models have only {len(common)} past years in common, too few to rank them",
            kind="too-few-years-in-common",
        )
    scores = {name: score(past[year] for year in common) for name, past in rivals.items()}
    return dict(sorted(scores.items(), key=lambda item: item[1].log_error))


Model = ForecastModel  # released under this name
