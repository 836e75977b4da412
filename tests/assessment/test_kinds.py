"""Cautions and refusals carry a kind, so that no code need read their English."""

import pickle

import pytest

from skeena_xl.assessment import NoAnswer, forecast_cautions, forecast_doubts
from skeena_xl.assessment.decline import observed_change
from skeena_xl.assessment.forecast_models import ForecastModel, Part


def refusal_of(counts):
    with pytest.raises(NoAnswer) as raised:
        observed_change(counts)
    return raised.value


def test_reasons_share_a_kind_when_only_their_figures_differ():
    assert refusal_of([5]).kind == refusal_of([5, 6]).kind != refusal_of([0] * 10).kind


def test_a_reason_keeps_its_words_and_kind_between_processes():
    copy = pickle.loads(pickle.dumps(NoAnswer("too few", kind="few")))
    assert (str(copy), copy.kind) == ("too few", "few")


def test_a_caution_on_a_predictor_keeps_its_kind():
    jacks = {year: 0.0 if year == 2002 else 100.0 + year % 7 for year in range(2000, 2015)}
    adults = {year: 1000.0 + year % 5 for year in jacks}
    predictor = ForecastModel(jacks, (Part("running mean", jacks),))
    model = ForecastModel(adults, (Part("sibling", adults, predictor, lag=0),))
    (caution,) = forecast_cautions.model_cautions(model, 2015, {})
    assert caution.startswith("Of its predictor: ")
    assert caution.kind == forecast_cautions.ZEROS_NOT_FITTED


def test_the_released_names_still_give_strings():
    assert forecast_doubts.unscored_doubts([0, 4]) == ["The score leaves out 1 zero returns, which flatters it."]
