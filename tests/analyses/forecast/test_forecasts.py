"""Forecasts after zeros, sums of parts, and tests that never see the year that they forecast."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from skeena_xl.assessment.forecast import Forecast
from skeena_xl.assessment.forecast_models import ForecastModel, Part, Previous
from skeena_xl.assessment.forecast_sum import summed
from skeena_xl.assessment.retrospective import retrospective
from tests.analyses.books import run, warned
from udfs import SKEENA_FORECAST_COMBINE, SKEENA_FORECAST_MEAN, FunctionError

HEADERS = ["Model", "Part", "Forecast of", "Forecast year", "Method", "Response", "Predictor", "Lag"]
HEADERS += ["Years averaged", "Multiply by", "Oldest age", "Covariates", "Divide by", "SD from"]
PARTS = [200, 6000, 4000], [1.5, 0.4, 0.4], [20] * 3


def forecasts(folder, series, *models):
    data = [[year, *values] for year, values in enumerate(zip(*series.values(), strict=True), 1990)]
    return run(folder, {"Forecast Data": [["Year", *series], *data], "Forecast Models": [HEADERS, *models]})


def test_zeros_in_the_years_averaged_stand_beside_the_forecast(tmp_path):
    counts = [900, 800, 700, 750, 820, 700, 800, 760, 700, 720, 0, 0]
    results = forecasts(tmp_path, {"Run": counts}, ["Mean", "all", "Run", 2002, "running mean", None, None, None, 5])
    words = "zero in 2 of the last 5 years"
    assert results.forecasts.caution.str.contains(words).all() and words in warned(results)
    assert words in SKEENA_FORECAST_MEAN(counts, 5)[-1][1]
    assert SKEENA_FORECAST_MEAN(counts[:-2], 5)[-1][0] == "Degrees of freedom"


def limits(table):
    return [table[3][1], table[7][1]]


def test_a_small_wild_part_does_not_widen_the_whole_sum():
    assert limits(SKEENA_FORECAST_COMBINE(*PARTS)) == pytest.approx([7450, 16440], rel=0.003)
    assert SKEENA_FORECAST_COMBINE(*(each[::-1] for each in PARTS)) == SKEENA_FORECAST_COMBINE(*PARTS)
    by_wood = SKEENA_FORECAST_COMBINE(*PARTS, True)
    assert limits(by_wood) == pytest.approx([1397, 74470], rel=0.001) and "Wood's rule" in by_wood[-1][1]


def test_parts_that_move_as_one_add_quantile_by_quantile():
    parts = [Forecast(np.log(median), sd, df) for median, sd, df in zip(*PARTS, strict=True)]
    np.testing.assert_allclose(summed(parts, 1).quantiles(), sum(part.quantiles() for part in parts), rtol=0.005)
    assert SKEENA_FORECAST_COMBINE(*PARTS, None, np.eye(3)) == SKEENA_FORECAST_COMBINE(*PARTS)
    for impossible in (-0.9, [[1, 0], [0, 1]]):
        with pytest.raises(FunctionError, match="correlation"):
            SKEENA_FORECAST_COMBINE(*PARTS, None, impossible)


def models_of(data):
    """Each way in which a model reads a series. Brood returns are totalled from returns by year, as users do."""
    four, five, smolts, share = (dict(enumerate(each)) for each in data)
    total = dict(enumerate(data[0] + data[1]))
    broods = dict(enumerate(data[0][4:-1] + data[1][5:]))
    mean = Part("running mean", total, factors=(share,), divisors=(smolts,))
    parts = {
        "scaled": (mean,),
        "previous": (Part("running mean", total, factors=(Previous(share),)),),
        "siblings": (Part("sibling", five, four, covariates=(share,)), Part("running mean", four)),
        "nested": (Part("sibling", total, ForecastModel(total, (mean,)), lag=0),),
        "one age's share": (Part("smolt", broods, smolts, 4, factors=(0.45,)),),
        "a yearly share": (Part("smolt", broods, smolts, 4, factors=(share,)),),
        "one age": (Part("smolt", broods, smolts, 4),),
        "told": (Part("smolt", broods, smolts, 4, oldest_age=5),),
        "both ages": tuple(Part("smolt", broods, smolts, age, factors=(0.5,)) for age in (4, 5)),
    }
    return {name: ForecastModel(total, each) for name, each in parts.items()}


@settings(max_examples=6, deadline=None)
@given(st.integers(0, 1000), st.integers(13, 16))
def test_no_value_of_a_year_or_later_changes_the_forecast_for_it(seed, year):
    data, changed = np.random.default_rng(seed).lognormal(5, 0.5, (2, 4, 18))
    changed[:, :year] = data[:, :year]
    for (name, model), other in zip(models_of(data).items(), models_of(changed).values(), strict=True):
        first, second = (retrospective(each, year + 1)[year].forecast.quantiles() for each in (model, other))
        assert (first == second).all(), name


def test_a_share_of_the_same_year_gives_no_advantage(tmp_path):
    random = np.random.default_rng(1)
    total, share = random.lognormal(9, 0.15, 31), random.uniform(0.2, 0.9, 31)
    series = {"Spawners": total * share, "Run": total, "Share": share}
    models = [[name, "all", "Spawners", 2020, "running mean", "Run", None, None, 5, name] for name in ("Share", "0.55")]
    results = forecasts(tmp_path, series, *models)
    ranking = results.model_ranking.set_index("model")
    assert ranking.log_error["Share"] == pytest.approx(ranking.log_error["0.55"], rel=0.1)
    assert "of 2020 as known" in ranking.caution["Share"] and "too narrow" in ranking.caution["0.55"]
    medians = results.forecasts.query("prob_lower == 0.5").set_index("model").forecast
    assert medians["Share"] / medians["0.55"] == pytest.approx(share[30] / 0.55)


def test_a_half_returned_brood_is_not_fitted(tmp_path):
    series = dict(zip(("Run", "Broods", "Smolts"), np.random.default_rng(2).lognormal(9, 0.3, (3, 20)), strict=True))
    models = [
        [f"To {age}", "4", "Run", 2010, "smolt", "Broods", "Smolts", 4, None, "0.45", age] for age in (None, 4, 6)
    ]
    fits = forecasts(tmp_path, series, *models).forecast_fits.set_index("model")
    assert fits.points.to_dict() == {"To 4": 16, "To None": 15, "To 6": 14}
    assert fits.caution.str.contains("Oldest age").to_dict() == {"To 4": False, "To None": True, "To 6": False}
