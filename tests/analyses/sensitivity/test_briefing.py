"""Each figure of a sensitivity analysis's Briefing, for a result that is a straight line in its inputs."""

import numpy as np
import pandas as pd
import pytest

from skeena_xl import load, simulate
from tests.analyses import scalar_results as scalar
from tests.analyses.briefings import about, chart, only, plotted, said

INPUTS = only("Swan") | {"trials": 10, "sensitivity_trials": 10, "years": 25, "sweep_steps": 3, "global_samples": 64}
INPUTS |= {"result": "value", "fisheries.Terminal ESSR": 0, "fisheries.In-river ESSR": 0}
INPUTS |= {"fisheries.Alaska.price": 2, "fisheries.Area 3/4/5.price": 1}
UNCERTAIN = [
    ("Alaskan price", "fisheries.Alaska.price", 1, 5),
    ("Canadian price", "fisheries.Area 3/4/5.price", 0.5, 3),
    ("Threshold", "quasi_extinction_threshold", 50, 200),
]


@pytest.fixture(scope="module")
def results():
    uncertain = pd.DataFrame(UNCERTAIN, columns=["name", "input", "low", "high"])
    return simulate(load("sensitivity", INPUTS).with_inputs(uncertain_inputs=uncertain))


@pytest.fixture(scope="module")
def value(results):
    """The discounted value of the scalar model's catch, at any two prices."""
    trials = scalar.trials_of(results.model, prices=(6, 6))["Swan"]  # a fish weighs six pounds
    in_alaska, in_canada = (np.mean([trial.value(fishery, 25) for trial in trials]) for fishery in (0, 1))
    return lambda alaska=2, canada=1: alaska * in_alaska + canada * in_canada


def test_the_result_as_it_stands_and_at_each_end_of_each_input(results, value):
    canada = f"Canadian price ({about(value(canada=0.5), 3)} to {about(value(canada=3), 3)})"
    alaska = f"Alaskan price ({about(value(alaska=1), 3)} to {about(value(alaska=5), 3)})"
    assert f'" is {about(value(), 3)}.' in results.briefing.sentences[0]
    assert f"move it most: {canada} and {alaska}." in said(results)
    assert "do not move it at all: Threshold." in said(results)
    assert "with 10 trials a run" in said(results)


def test_the_tornado_is_of_changes_from_the_result_as_it_stands(results, value):
    tornado = chart(results, "Tornado")
    assert tornado.x == ["Canadian price", "Alaskan price", "Threshold"]
    assert plotted(tornado)["At its low"] + value() == pytest.approx([value(canada=0.5), value(alaska=1), value()])
    assert plotted(tornado)["At its high"] + value() == pytest.approx([value(canada=3), value(alaska=5), value()])


def test_shares_of_the_variance_go_as_the_squares_of_the_swings(results, value):
    swings = np.array([value(canada=3) - value(canada=0.5), value(alaska=5) - value(alaska=1), 0])
    shares = swings**2 / np.sum(swings**2)
    indices = results.global_indices
    assert all(abs(indices["first_order"] - shares) <= indices["first_order_margin"] + 1e-9)
    assert all(abs(indices["total"] - shares) <= indices["total_margin"] + 1e-9)

    first = indices.iloc[0]
    assert first["first_order_margin"] < 3 / np.sqrt(64)
    assert f"Canadian price, with {first['first_order']:.0%} (+/- {first['first_order_margin']:.0%})" in said(results)
    bars = plotted(chart(results, "Global indices"))
    assert bars["Alone"] == pytest.approx(indices["first_order"])
    assert bars["With its interactions"] == pytest.approx(indices["total"])
