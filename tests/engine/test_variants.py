"""A variant reuses what its overrides leave alone, and any analysis may supply the model."""

from dataclasses import replace

import pytest

from skeena_xl import InputError, load, shipped, simulate
from skeena_xl.analyses.compare.analysis import COMPARISON
from skeena_xl.analyses.compare.tables import SCENARIOS
from skeena_xl.analyses.risk.analysis import RISK
from skeena_xl.analyses.risk.checks.plans import rate
from skeena_xl.analyses.risk.tables.lakes import LAKES, RUN_TIMING
from skeena_xl.analyses.sensitivity.analysis import SENSITIVITY
from skeena_xl.analyses.sensitivity.tables import SENSITIVITY_SETTINGS, UNCERTAIN_INPUTS
from skeena_xl.engine.analysis import Analysis, Scenario
from skeena_xl.engine.results import Results
from skeena_xl.inputs.declaration import setting, settings_table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.kinds import FISH, RATE
from skeena_xl.inputs.locating import Located
from skeena_xl.inputs.overrides import from_mapping
from skeena_xl.model.inputs import Fishing
from tests.helpers import TEMPLATE

STOCK = settings_table("Stock", "", setting("start", "Start", FISH, 1000.0, ""))
PLAN = settings_table("Plan", "", setting("take", "Take", RATE, 0.1, "", varies=("none", None)))


def outcome(make):
    try:
        made = make()
    except InputError as error:
        return error.problems
    return made.warnings, made.notes, [[row.values for row in rows] for rows in made.tables.values()]


@pytest.mark.parametrize(
    "overrides",
    [
        {"lakes.*.rmax": 3, "smolt_survival": "5%", "harvest_rates.73": 0},
        {"lakes.Swan.rmax": -1, "trials": "many"},
        {"lakes.Swan.rmax": None},
        {"lakes.Swan.include": "no", "lakes.Swan.area": "N/A"},
        {"lakes.*.include": "yes"},
        {"harvest_rates.73.distribution": "normal"},
        {"trials.spread": 3},
        {"harvest_rates.94": 0.1, "outcome_cv": 0.1},
    ],
)
def test_a_variant_is_what_reading_afresh_gives(scenario, overrides):
    assert outcome(lambda: scenario.with_overrides(overrides)) == outcome(lambda: load(TEMPLATE, overrides))


def test_a_variant_keeps_the_tables_and_rows_that_it_leaves_alone(scenario):
    variant = scenario.with_overrides({"lakes.Swan.rmax": 3})
    assert variant[RUN_TIMING] is scenario[RUN_TIMING] and variant[LAKES].row("Bear") is scenario[LAKES].row("Bear")
    assert variant.prepared(RISK) != scenario.prepared(RISK)


def test_an_analysis_is_prepared_again_only_if_its_tables_change():
    scenario = load(shipped.template_path("compare"))
    assert scenario.with_overrides({"recovery_years": 10}).prepared(COMPARISON) is scenario.prepared(COMPARISON)
    assert scenario.with_overrides({"seed": 1}).prepared(COMPARISON)["No fishing"].sampling.seed == 1


@pytest.fixture
def supplier(scenario):
    """An analysis that makes a model of one stock from two sheets of its own, and a list of the fits that it does."""
    model, fits = scenario.prepared(RISK), []

    def fit(inputs, findings):
        fits.append(inputs[STOCK]["start"])
        findings.warn(inputs[STOCK].corner, "the fit is doubtful.", "doubtful-fit")
        return replace(model.unfished().lakes[0], starting_recruits=fits[-1])

    def prepare(inputs, findings):
        lakes, fishing = (inputs.once(fit, [STOCK], findings),), Fishing(alaska=rate(inputs[PLAN].row("take"), "value"))
        return replace(model, lakes=lakes, fishing=fishing, years=15, sampling=replace(model.sampling, trials=5))

    return Analysis("stock model", (STOCK, PLAN), prepare, lambda *_: Results(), model_of=lambda made: made), fits


def test_another_analysis_can_supply_the_model(supplier):
    analysis, fits = supplier
    located = {table: Located.absent(table) for table in (STOCK, PLAN, SENSITIVITY_SETTINGS)}
    [more, fewer, uncertain] = (
        {each.key: each.cell for each in from_mapping(row)}
        for row in (
            {"input": "take", ":More": 0.5},
            {"input": "start", ":Fewer": 10},
            {"name": "Take", "input": "take", "low": 0.2, "high": 0.6},
        )
    )
    corner = more["input"]
    located[SCENARIOS] = Located(SCENARIOS, corner, {"input": 1, ":More": 2, ":Fewer": 3}, (more, fewer))
    located[UNCERTAIN_INPUTS] = Located(UNCERTAIN_INPUTS, corner, {}, (uncertain,))
    settings = {"result": "median_exploitation", "result_lake": "Alastair", "global_samples": 16}
    inputs = Scenario(located, [analysis, COMPARISON, SENSITIVITY], Findings(), from_mapping(settings))
    results = simulate(inputs)
    assert results.comparison.median_exploitation.tolist() == pytest.approx([0.1, 0.5, 0.1])
    assert results.comparison.starting_recruits.tolist() == [1000, 1000, 10]
    assert results.tornado.swing[0] == pytest.approx(0.4) and results.global_indices.total[0] > 0.5
    assert fits == [1000, 10]
    assert [each.message for each in inputs.changed(from_mapping({"take": 0.3})).warnings] == ["the fit is doubtful."]


def test_a_preparation_cannot_read_a_table_that_it_does_not_name(scenario):
    with pytest.raises(KeyError):
        scenario.once(lambda inputs, findings: inputs[LAKES], [RUN_TIMING], Findings())


def test_two_models_cannot_both_be_compared(scenario, supplier):
    with pytest.raises(InputError, match="The risk model and the stock model each have their own stocks"):
        Scenario(scenario.located, [RISK, supplier[0], COMPARISON], Findings())
