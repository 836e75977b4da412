"""The risk model as an analysis."""

from skeena_xl.analyses.risk.briefing import risk_answer
from skeena_xl.analyses.risk.checks.model import checked_model
from skeena_xl.analyses.risk.sheets import lake_view, trials
from skeena_xl.analyses.risk.sheets.charts import chart_sheet
from skeena_xl.analyses.risk.sheets.production import production_table
from skeena_xl.analyses.risk.sheets.summary import summary_table
from skeena_xl.analyses.risk.tables.biology import BIOLOGY_TABLES
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES, HARVEST_RATES
from skeena_xl.analyses.risk.tables.lakes import LAKES, RUN_TIMING
from skeena_xl.analyses.risk.tables.plan import PLAN_TABLES, TIMING_CURVES
from skeena_xl.analyses.risk.tables.settings import SETTINGS
from skeena_xl.decision.executor import Context
from skeena_xl.engine.analysis import Analysis, Scenario
from skeena_xl.engine.results import Results, View
from skeena_xl.model import simulation
from skeena_xl.model.inputs import LakeModel


def run(scenario: Scenario, model: LakeModel, context: Context) -> Results:
    """Simulates the model, and returns its result sheets and its answer."""
    simulated = simulation.run_until(scenario[SETTINGS]["target_error"], model, context.threads, context.progress)
    summary = summary_table(simulated.outcomes)
    production = production_table(scenario)
    return Results(
        sheets=[
            summary,
            production,
            trials.catch_and_value_table(simulated),
            trials.trajectories_table(simulated),
            trials.trials_table(simulated),
            chart_sheet(simulated, summary, production),
        ],
        facts={
            "seed": model.sampling.seed,
            "trials": simulated.outcomes.trials,
            "years": model.years,
            "lakes": len(model.lakes),
            "deterministic": model.sampling.deterministic,
        },
        answers=[risk_answer(simulated.outcomes, summary)],
        model=simulated.model,
        views=[View(lake_view.LAKE_VIEW, lake_view.SUBJECT, summary.name, lake_view.lake_view_page)],
    )


RISK: Analysis[LakeModel] = Analysis(
    "risk model",
    (SETTINGS, LAKES, RUN_TIMING, HARVEST_RATES, FISHERIES),
    checked_model,
    run,
    PLAN_TABLES + BIOLOGY_TABLES,
    model_of=lambda model: model,
    known_by=(SETTINGS, LAKES, RUN_TIMING),
    data=(LAKES, RUN_TIMING, TIMING_CURVES),
)

ANALYSES = (RISK,)
