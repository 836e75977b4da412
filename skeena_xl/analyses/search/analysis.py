"""The search as an analysis."""

from skeena_xl.analyses.search.briefing import search_answer
from skeena_xl.analyses.search.checks import read_request
from skeena_xl.analyses.search.sheets import words
from skeena_xl.analyses.search.sheets.plans import best_plan_table, plan_sheets
from skeena_xl.analyses.search.sheets.stakes import fishery_table, lake_table
from skeena_xl.analyses.search.sheets.stress import stress_table
from skeena_xl.analyses.search.tables import RATE_BOUNDS, RISK_LIMITS, SEARCH_SCENARIOS, SEARCH_SETTINGS
from skeena_xl.decision.executor import Context
from skeena_xl.decision.search.searching import SearchRequest, search
from skeena_xl.engine.analysis import Analysis, Scenario
from skeena_xl.engine.results import Results
from skeena_xl.problems import Problem
from skeena_xl.results.tables import ChartSheet, ResultTable


def _run(scenario: Scenario, request: SearchRequest, context: Context) -> Results:
    answer = search(request, context)
    sheets: list[ResultTable | ChartSheet] = [
        best_plan_table(answer),
        lake_table(answer.stakes, request.problems[0].model),
        fishery_table(answer.stakes),
        stress_table(answer),
        *plan_sheets(answer),
    ]
    headlines = [words.headline(answer), *words.details(answer)]
    warnings = [Problem(each, scenario[RISK_LIMITS].corner.sheet) for each in words.doubts(answer)]
    trials = {sheet.name: request.effort.report_trials for sheet in sheets}
    said = search_answer(answer, sheets, request.effort.search_trials)
    return Results(sheets, warnings, {"search": " ".join(headlines)}, headlines, trials, answers=[said])


SEARCH = Analysis(
    "search",
    (RISK_LIMITS, RATE_BOUNDS),
    read_request,
    _run,
    (SEARCH_SETTINGS, SEARCH_SCENARIOS),
    uses_model=True,
    off_while_empty=True,
)

ANALYSES = (SEARCH,)
