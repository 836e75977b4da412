"""Comparison, rebuilding and the hindcast, as analyses."""

from skeena_xl.analyses.compare.briefing import comparison_answer, hindcast_answer, rebuilding_answer
from skeena_xl.analyses.compare.checks import Past, prepare_comparison, prepare_hindcast, prepare_rebuilding
from skeena_xl.analyses.compare.sheets.comparison import (
    COMPARED,
    comparison_charts,
    comparison_table,
    differences_table,
    heat_map,
    stamp,
)
from skeena_xl.analyses.compare.sheets.decision_table import decision_table
from skeena_xl.analyses.compare.sheets.hindcast import hindcast_sheets
from skeena_xl.analyses.compare.sheets.rebuilding import rebuilding_sheets
from skeena_xl.analyses.compare.tables import OBSERVED, REBUILDING_SETTINGS, SCENARIOS
from skeena_xl.analyses.risk.analysis import RISK
from skeena_xl.decision.comparison import compare
from skeena_xl.decision.executor import Context
from skeena_xl.engine.analysis import Analysis, Scenario
from skeena_xl.engine.results import Results
from skeena_xl.engine.supplied_model import SuppliedModel
from skeena_xl.model.inputs import Model
from skeena_xl.results.tables import ChartSheet


def run_rebuilding(scenario: Scenario, model: Model, context: Context) -> Results:
    settings = scenario[REBUILDING_SETTINGS]
    sheets = rebuilding_sheets(model, settings, context)
    answer = rebuilding_answer(sheets, settings["recovery_benchmark"], settings["recovery_years"])
    return Results(sheets, own_trials={sheet.name: model.sampling.trials for sheet in sheets}, answers=[answer])


def run_hindcast(scenario: Scenario, pasts: list[Past], context: Context) -> Results:
    model = SuppliedModel(scenario, RISK).precise_model
    sheets = hindcast_sheets(model, pasts, context)
    answer = hindcast_answer(sheets)
    return Results(sheets, own_trials={sheet.name: model.sampling.trials for sheet in sheets}, answers=[answer])


def run_comparison(scenario: Scenario, models: dict[str, Model], context: Context) -> Results:
    plans = dict(zip(models, compare(list(models.values()), COMPARED, context), strict=True))
    decisions = decision_table(plans)
    sheets = [decisions, comparison_table(plans), differences_table(plans), heat_map(plans)]
    charts = ChartSheet("Comparison Charts", "catch against risk", "From Decision Table.", comparison_charts(decisions))
    results = Results(
        [*sheets, charts], facts={"scenarios": len(plans)}, answers=[comparison_answer(plans, charts.charts)]
    )
    results.own_stamps = {sheet.name: stamp(models) for sheet in results.sheets}
    return results


HINDCAST = Analysis("hindcast", (OBSERVED,), prepare_hindcast, run_hindcast, needs=(RISK,))
COMPARISON = Analysis("comparison", (SCENARIOS,), prepare_comparison, run_comparison, uses_model=True)
REBUILDING = Analysis("rebuilding", (REBUILDING_SETTINGS,), prepare_rebuilding, run_rebuilding, uses_model=True)
ANALYSES = (COMPARISON, REBUILDING, HINDCAST)
