"""The outlook as an analysis."""

import math
from collections.abc import Iterator, Sequence
from statistics import median

from skeena_xl.analyses.outlook.briefing import advice, briefing_charts
from skeena_xl.analyses.outlook.checks import base_plan
from skeena_xl.analyses.outlook.checks.cautions import cautions
from skeena_xl.analyses.outlook.checks.preparing import Outlook, prepare
from skeena_xl.analyses.outlook.checks.stocks import ListedStock
from skeena_xl.analyses.outlook.sheets import skill, status
from skeena_xl.analyses.outlook.sheets.charts import stock_charts
from skeena_xl.analyses.outlook.sheets.overview import OUTLOOK_SHEET, overview
from skeena_xl.analyses.outlook.sheets.projection import chances_table, trajectories
from skeena_xl.analyses.outlook.sheets.trade_offs import trade_off_charts, trade_off_table, yield_profiles
from skeena_xl.analyses.outlook.tables import OUTLOOK_SETTINGS, STOCK_DATA, STOCK_INFO
from skeena_xl.analyses.risk.tables.biology import CHANGES
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES, HARVEST_RATES
from skeena_xl.analyses.risk.tables.plan import PLAN_TABLES
from skeena_xl.assessment.outlook.future import Future, project
from skeena_xl.assessment.outlook.track_record import HORIZON, can_be_scored
from skeena_xl.assessment.outlook.yields import trade_offs, wild_stocks
from skeena_xl.decision.executor import Context
from skeena_xl.engine.analysis import Analysis, Scenario
from skeena_xl.engine.answer import Answer
from skeena_xl.engine.results import Results
from skeena_xl.model.inputs import Model
from skeena_xl.problems import InputError, Problem
from skeena_xl.results.tables import ChartSheet
from skeena_xl.results.wording import listed


def run(scenario: Scenario, outlook: Outlook, context: Context) -> Results:
    settings, stocks, last_year = scenario[OUTLOOK_SETTINGS], outlook.stocks, outlook.last_year
    future = project(outlook.model, stocks, last_year, context.threads, context.progress) if outlook.model else None
    prospects = future.prospects if future else {}
    yields = trade_offs(stocks)
    scored = skill.track_record(stocks, outlook.origins, settings["seed"], context)
    charts = trade_off_charts(yields)
    charts += [chart for stock in stocks for chart in stock_charts(stock, prospects.get(stock.name), last_year)]
    sheets = [
        overview(stocks, future, last_year, settings["recent_years"]),
        status.status_grid(stocks, last_year),
        ChartSheet("Outlook Charts", "trade-offs, then each stock", "The numbers plotted are to the right.", charts),
        status.benchmarks_table(stocks, settings["bias_correction"]),
        status.status_table(stocks),
        trade_off_table(yields, len(wild_stocks(stocks))),
        yield_profiles(stocks),
        *([chances_table(future), trajectories(future)] if future else []),
        *skill.skill_tables(scored),
        status.brood_table(stocks),
    ]
    facts = {"stocks": len(stocks), "last count": last_year}
    if outlook.model:
        facts |= {"seed": settings["seed"], "trials": settings["trials"], "years": outlook.model.years}
    warnings = [*_about_the_plan(scenario, stocks, future), *_about_the_stocks(stocks, future, last_year)]
    warnings += _about_the_record(scenario, outlook, future, bool(scored))
    sentences = list(advice(scenario, outlook, future, yields, scored))
    answer = Answer(
        "How is each stock doing, and what lies ahead for it?",
        sentences,
        briefing_charts(stocks, future, yields, last_year),
        _age(stocks, last_year),
        (OUTLOOK_SHEET, "Status Grid", "Outlook Charts", "Benchmarks", "Skill"),
        headlines=sentences,
    )
    return Results(sheets, warnings, facts, answers=[answer], model=outlook.model)  # type: ignore[arg-type]


def _age(stocks: Sequence[ListedStock], last_year: int) -> str:
    ends = {stock.name: max(stock.counts.counted()) for stock in stocks if stock.counts.counted()}
    older = [f"{name} ({year})" for name, year in sorted(ends.items(), key=lambda end: end[1]) if year < last_year]
    return f"The counts end in {last_year}" + (f", or earlier for {listed(older, 4)}." if older else ".")


def _about_the_plan(scenario: Scenario, stocks: Sequence[ListedStock], future: Future | None) -> Iterator[Problem]:
    if future is None:
        return
    settings, is_example = scenario[OUTLOOK_SETTINGS], base_plan.is_the_example(future.simulation.model)
    cell = settings.row("base_plan").cell("value")
    if base_plan.uses_recent(scenario) and not is_example:
        message = "the rates differ from the shipped ones, so they are not actual rates, but scale recent exploitation."
        yield Problem(message, cell.sheet, cell.address, kind="rates-scale-recent")
    elif base_plan.has_the_examples_weeks(future.simulation.model) and not base_plan.uses_recent(scenario):
        recent = [rate for stock in stocks if (rate := stock.recent_exploitation(settings["recent_years"])) is not None]
        planned = [each.exploitation for each in future.prospects.values() if not math.isnan(each.exploitation)]
        message = f"the {'fishing plan is' if is_example else 'weekly rates are'} only the 2000-02 example."
        if planned:
            lately = f", against {median(recent):.0%} in its last years with a known rate" if recent else ""
            message += f" The plan takes {median(planned):.0%} of a typical stock{lately}."
        remedy = "Type your own rates, or set base_plan to recent exploitation."
        yield Problem(f"{message} {remedy}", scenario[HARVEST_RATES].corner.sheet, kind="example-plan")


def _about_the_record(scenario: Scenario, outlook: Outlook, future: Future | None, scored: bool) -> Iterator[Problem]:
    if not outlook.origins or future is None:
        return
    cell = scenario[OUTLOOK_SETTINGS].row("hindcast_origins").cell("value")
    years = range(outlook.origins[0] + 1, outlook.origins[-1] + HORIZON + 1)
    lacking = [
        counts.name
        for counts in (stock.counts for stock in outlook.stocks if stock.name in future.prospects)
        if any(
            year in years and not (can_be_scored(counts, year) or counts.is_off_year(year)) for year in counts.counted()
        )
    ]
    if lacking:
        message = f"the track record leaves out the counts of {listed(lacking)} in years with no known exploitation."
        yield Problem(message, cell.sheet, cell.address, kind="counts-not-scored")
    elif not scored:
        yield Problem(
            "no stock had enough broods in those years, so there is no track record.",
            cell.sheet,
            cell.address,
            kind="no-track-record",
        )


def _about_the_stocks(stocks: Sequence[ListedStock], future: Future | None, last_year: int) -> Iterator[Problem]:
    if assumed := [stock for stock in stocks if not stock.counts.has_own_ages and stock.counts.counted()]:
        names = listed([stock.name for stock in assumed])
        message = f"no ages are given for {names}, so those on {OUTLOOK_SETTINGS.name} are assumed."
        message += " That blurs strong and weak broods, so Smax and Smsy tend to be too high, and intervals too narrow."
        yield Problem(message, assumed[0].cell.sheet, kind="assumed-ages")
    for stock in stocks:
        for caution in cautions(stock, future is not None and stock.name in future.prospects, last_year):
            yield Problem(f"{stock.name}: {caution}", stock.cell.sheet, stock.cell.address, caution.kind)


def _model_of(outlook: Outlook) -> Model:
    if outlook.model is None:
        message = "no stock has enough broods to be projected. Add runs or catches."
        raise InputError(Problem(message, STOCK_DATA.name, kind="no-projection"))
    return outlook.model


OUTLOOK: Analysis[Outlook] = Analysis(
    "outlook",
    (STOCK_DATA, OUTLOOK_SETTINGS, HARVEST_RATES, FISHERIES),
    prepare,
    run,
    (STOCK_INFO, *PLAN_TABLES, CHANGES),
    model_of=_model_of,
    known_by=(OUTLOOK_SETTINGS,),  # an older workbook may have a Stock Data sheet of the user's own
)

ANALYSES = (OUTLOOK,)
