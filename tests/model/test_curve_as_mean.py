"""A curve that gives the mean lowers every brood by half the variance of its log."""

import math

import pytest

from skeena_xl import simulate
from tests.analyses.briefings import only

ONE_AGE = {"age_4": 1, "age_4.distribution": "none", "age_5": 0, "age_6": 0}
INPUTS = only("Swan") | ONE_AGE | {"trials": 20, "years": 25, "recruitment_sigma": 0.8, "fisheries.Terminal ESSR": 0}


def test_the_correction_is_made_once(scenario):
    as_median = simulate(scenario.with_overrides(INPUTS)).spawners
    as_mean = simulate(scenario.with_overrides(INPUTS | {"curve_is": "mean"})).spawners
    first_brood = as_mean[:, 0, 4] / as_median[:, 0, 4]
    assert first_brood == pytest.approx(math.exp(-(0.8**2) / 2), rel=0.005)
