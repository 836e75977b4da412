"""Each figure of a comparison's Briefing, with rebuilding and the hindcast, against the scalar model's trials."""

import numpy as np
import pandas as pd
import pytest

from skeena_xl import load, simulate
from tests.analyses import scalar_results as scalar
from tests.analyses.briefings import about, chart, only, plotted, points, said

INPUTS = only("Babine", "Damshilgwit", "Kitwanga", "Morice", "Spawning", "Swan") | {"trials": 25, "years": 30}
INPUTS |= {"fisheries.Terminal ESSR": 0, "fisheries.Channel ESSR": 0}  # so that fishing less catches much less
PLANS = {"Base": {}, "Light": {"area_345_multiplier": 0.3}, "Heavy": {"fisheries.Alaska": 0.45}}


class Plan:
    """A plan's figures in each trial of the scalar model."""

    def __init__(self, scenario):
        self.lakes = scalar.trials_of(simulate(scenario).model)
        self.catch = self.total(lambda trial: trial.total_catch())
        self.extinct = self.total(lambda trial: trial.quasi_extinct())
        self.below = self.total(lambda trial: trial.zone() < 2)

    def total(self, figure):
        return np.sum([list(map(figure, trials)) for trials in self.lakes.values()], axis=0)

    def chances(self, event):
        return {lake: np.mean(list(map(event, trials))) for lake, trials in self.lakes.items()}


@pytest.fixture(scope="module")
def compared():
    return load("compare", INPUTS).with_inputs(scenarios=pd.DataFrame(PLANS).rename_axis("input"))


@pytest.fixture(scope="module")
def results(compared):
    return simulate(compared)


@pytest.fixture(scope="module")
def plans(scenario):
    return {name: Plan(scenario.with_overrides(INPUTS | changes)) for name, changes in PLANS.items()}


def test_the_plans_with_most_catch_and_least_risk_are_named(results, plans):
    most = max(plans, key=lambda name: plans[name].catch.mean())
    safest = min(plans, key=lambda name: plans[name].extinct.mean())
    assert most != safest
    assert f'Catch is most under "{most}"; the number of lakes quasi-extinct is least under "{safest}"' in said(results)
    assert "all 3 plans" in said(results)


def test_the_base_plans_catch_and_risk(results, plans):
    base = plans["Base"]
    assert f'"Base" catches about {about(base.catch.mean())} fish a year over years 0-15. Of 6 lakes' in said(results)
    assert f"{base.extinct.mean():.1f} quasi-extinct by year 30 and {base.below.mean():.1f} below" in said(results)


@pytest.mark.parametrize("name", ["Light", "Heavy"])
def test_a_change_is_from_the_base_with_two_standard_errors_of_the_paired_trials(results, plans, name):
    def change(after, before):
        differences = after - before
        return f"{differences.mean():+.1f} +/- {2 * differences.std(ddof=1) / np.sqrt(25):.1f}"

    plan, base = plans[name], plans["Base"]
    share = (plan.catch.mean() - base.catch.mean()) / base.catch.mean()
    [sentence] = [text for text in results.briefing.sentences if text.startswith(f'"{name}"')]
    assert f"catches about {about(plan.catch.mean())} ({share:+.0%}" in sentence
    assert f"{plan.extinct.mean():.1f} quasi-extinct ({change(plan.extinct, base.extinct)})" in sentence
    assert f"{plan.below.mean():.1f} below the PRP ({change(plan.below, base.below)})" in sentence
    differences = plan.catch - base.catch
    assert ("may be chance" in sentence) == (abs(differences.mean()) < 2 * differences.std(ddof=1) / np.sqrt(25))


def test_the_lake_whose_risk_rises_most_is_named(results, plans):
    before, after = (plans[name].chances(lambda trial: trial.quasi_extinct()) for name in ("Base", "Heavy"))
    lake = max(before, key=lambda lake: after[lake] - before[lake])
    assert f"{lake}'s chance of quasi-extinction rises from {before[lake]:.0%} to {after[lake]:.0%}" in said(results)
    assert said(results).count("rises") == 1


@pytest.mark.parametrize("name", PLANS)
def test_the_charts_give_each_plans_catch_and_risk(results, plans, name):
    plan = plans[name]
    risk, catch = points(chart(results, "against risk"), name)
    assert [*risk, *catch] == pytest.approx([plan.extinct.mean(), plan.catch.mean()])
    stacked = chart(results, "by fishery")
    for index, fishery in enumerate(scalar.FISHERIES.values()):
        expected = plan.total(lambda trial, index=index: trial.catch(index)).mean()
        assert plotted(stacked)[fishery][stacked.x.index(name)] == pytest.approx(expected)


def test_the_lakes_that_rebuild_are_counted_with_and_without_fishing(scenario, results, plans):
    def rebuilt(plan):
        return sum(chance > 0.5 for chance in plan.chances(lambda trial: trial.recovery("smsy") <= 15).values())

    closed = {"harvest_rates.*": 0, "fisheries.*": 0, "lakes.*.terminal_fsc": 0}
    fished, unfished = rebuilt(plans["Base"]), rebuilt(Plan(scenario.with_overrides(INPUTS | closed)))
    assert fished < unfished
    assert f"{fished} of 6 lakes will more likely than not reach Smsy by year 15; unfished, {unfished}" in said(results)


@pytest.fixture(scope="module")
def hindcast_of(compared):
    """Hindcasts Swan, whose ten scored counts are these multiples of the model's own medians."""

    def run(spawners):
        counts = pd.DataFrame({"lake": "Swan", "year": range(1990, 2006), "spawners": spawners, "exploitation": 0.3})
        return simulate(compared.with_inputs(observed_spawners=counts))

    start = [8000] * 6
    medians = run([8000] * 16).hindcast["spawners_p50"].to_numpy()[6:]
    return lambda multiples: run([*start, *medians * multiples])


def test_a_hindcast_that_is_twice_the_counts_is_biased_upwards(hindcast_of):
    assert hindcast_of(0.5).hindcast_scores["bias"].item() == pytest.approx(+1)


def test_the_hindcasts_coverage_is_of_its_90_percent_intervals(hindcast_of):
    results = hindcast_of([1, 1, 1, 1, 1, 0.4, 2.5, 100, 100, 0.01])
    assert results.hindcast_scores["coverage_50"].item() < 0.7
    assert "for Swan, the model's 90% intervals held 70% of the counts" in said(results)
