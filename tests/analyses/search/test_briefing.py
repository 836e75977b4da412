"""Each figure of a search's Briefing, from the plans that it found run through the scalar model."""

import numpy as np
import pytest

from skeena_xl import load, simulate
from tests.analyses import scalar_results as scalar
from tests.analyses.briefings import about, chart, only, plotted, points, said

RIVER = only("Babine", "Damshilgwit", "Kitwanga", "Morice") | {"trials": 100, "years": 25}
SEARCH = {"search_trials": 100, "report_trials": 100, "frontier_points": 2, "risk_limits.2.needed": 3}
WEEKS = (64, 71, 72, 73, 74, 75, 81, 82, 83, 84, 91)


class Plan:
    """The scalar model's figures for some weekly rates, on the workbook's own draws."""

    def __init__(self, scenario, rates):
        self.rates = list(rates)
        changes = {f"harvest_rates.{week}": rate for week, rate in zip(WEEKS, self.rates, strict=True)}
        self.lakes = scalar.trials_of(simulate(scenario.with_overrides(RIVER | changes)).model)
        self.aim = sum(self.means(lambda trial: trial.catch(1)).values())
        self.catch = sum(self.means(lambda trial: trial.total_catch()).values())
        self.extinct = self.means(lambda trial: trial.quasi_extinct())
        self.extinct_early = self.means(lambda trial: trial.quasi_extinct(15))

    def means(self, figure):
        return {lake: np.mean(list(map(figure, trials))) for lake, trials in self.lakes.items()}


@pytest.fixture(scope="module")
def results():
    return simulate(load("search", RIVER | SEARCH))


@pytest.fixture(scope="module")
def plans(scenario, results):
    rates = results.best_plan[: len(WEEKS)]
    return {
        "Best plan": Plan(scenario, rates["best"]),
        "Yardstick": Plan(scenario, rates["yardstick"]),
        "Base plan": Plan(scenario, scenario.harvest_rates["rate"]),
    }


def test_the_gain_is_over_the_yardstick(results, plans):
    best, yardstick, base = plans.values()
    gain = (best.aim - yardstick.aim) / yardstick.aim
    assert f"Area 3/4/5 catch of about {about(best.aim, 3)}, which is {gain:+.1%} on the yardstick" in said(results)
    assert "only 100 search_trials" in said(results)
    assert max(base.extinct_early.values()) > 0.05
    assert f"The base plan as it stands gives {about(base.aim, 3)}, and breaks the limits." in said(results)


def test_the_stress_tests_give_the_range_of_gains_and_the_limits_broken(results):
    tests = results.stress_tests
    gains = (tests["aim"] - tests["yardstick_aim"]) / tests["yardstick_aim"]
    limits = {1: 0.05, 2: 0.5, 3: 0.02}
    broken = ", ".join(str(limit) for limit, most in limits.items() if tests[f"limit_{limit}"].max() > most + 1e-9)
    assert f"the gain is {gains.min():+.1%} to {gains.max():+.1%}, and it breaks limits {broken}." in said(results)


def test_what_the_plan_costs_is_against_the_yardstick(results, plans):
    best, yardstick, _ = plans.values()
    rises = {lake: best.extinct[lake] - yardstick.extinct[lake] for lake in best.lakes}
    lake = max(rises, key=rises.get)
    assert f"25 rises most for {lake}, from {yardstick.extinct[lake]:.1%} to {best.extinct[lake]:.1%}" in said(results)
    assert f"{lake} has P(quasi-extinct by the last year) {rises[lake]:+.3f} on the yardstick's" in said(results)
    assert "against a limit of 0.02." in said(results)
    assert best.catch > yardstick.catch
    assert f"the catch of all fisheries rises by about {about(best.catch - yardstick.catch)} a year" in said(results)


@pytest.mark.parametrize("name", ["Best plan", "Yardstick", "Base plan"])
def test_the_charts_give_each_plans_rates_risk_and_catch(results, plans, name):
    plan = plans[name]
    weekly = chart(results, "Weekly")
    assert weekly.x == list(map(str, WEEKS))
    assert plotted(weekly)[name] == pytest.approx(plan.rates)
    drawn = np.ravel(points(chart(results, "against risk"), name))
    assert drawn == pytest.approx([max(plan.extinct_early.values()), plan.aim])


@pytest.mark.parametrize(
    ("line", "table"), [("Frontier, limit 1 alone", "frontier"), ("Base plan, scaled", "scaled_plans")]
)
def test_a_point_on_each_line_is_a_plan_that_gives_that_risk_and_catch(scenario, results, line, table):
    row = results.tables[table].set_index("plan").loc["2"]
    plan = Plan(scenario, [row[f"week_{week}"] for week in WEEKS])
    drawn = np.transpose(points(chart(results, "against risk"), line)).tolist()
    assert pytest.approx([max(plan.extinct_early.values()), plan.aim]) in drawn
