import pickle

import numpy as np
import pytest

from skeena_xl.decision.comparison import compare
from skeena_xl.decision.executor import Context
from skeena_xl.model import measures
from skeena_xl.model.measure_kinds import cut_short
from skeena_xl.model.outcomes import Projected
from skeena_xl.results.measure_columns import measure_named
from tests.analyses import scalar_results as scalar
from tests.model.test_projection import projected

EVERY = (*measures.OF_A_LAKE, *measures.OF_ALL_LAKES)


@pytest.fixture(scope="module")
def block(scenario):
    model, points, _, projection = projected(scenario, {"trials": 8, "years": 40, "fisheries.Alaska": 0.3})
    return Projected(model, points, projection)


@pytest.fixture(scope="module")
def outcomes(block):
    return compare([block.model], EVERY, Context())[0]


def test_no_measure_reads_past_its_horizon(block, outcomes):
    for horizon in {each.horizon for each in EVERY}:
        alike = [each for each in EVERY if each.horizon == horizon]
        [short] = compare([cut_short(block.model, alike)], alike, Context())
        assert short.model.horizon == (40 if horizon is None else max(horizon, 15))
        for measure in alike:
            np.testing.assert_array_equal(measure.figure(short), measure.figure(outcomes), measure.key)


@pytest.mark.parametrize("known", [measures.OF_A_LAKE, measures.OF_ALL_LAKES])
def test_each_spelling_names_one_measure(block, known):
    for measure in known:
        for spelling in (*measure.spellings(block.model), measure.key.replace("_", " ").capitalize()):
            assert measure_named(spelling, known, block.model) is measure
        assert pickle.loads(pickle.dumps(measure)) is measure


@pytest.mark.parametrize("risk", measures.RISKS, ids=repr)
def test_a_margin_is_negative_just_when_its_risk_comes_true(block, risk):
    happened = block[risk.per_trial]
    assert happened.any() and not happened.all() and ((risk.margin(block) < 0) == happened).all()


def test_the_measures_that_no_sheet_shows_by_default(block, outcomes):
    lakes = list(scalar.trials_of(block.model).values())
    for measure, year, zone in (
        (measures.BELOW_SMSY, 15, 3),
        (measures.BELOW_PRP_LAST, 40, 2),
        (measures.BELOW_SMSY_LAST, 40, 3),
    ):
        assert measure.by_trial(outcomes).tolist() == [[each.zone(year) < zone for each in its] for its in lakes]
    below = sum(each.zone(40) < 2 for its in lakes for each in its) / 8
    fsc = sum(each.catch(2) + each.catch(4) for its in lakes for each in its) / 8
    assert measures.LAKES_BELOW_PRP_LAST.figure(outcomes) == below
    assert measures.FSC_CATCH.figure(outcomes) == pytest.approx(fsc)
