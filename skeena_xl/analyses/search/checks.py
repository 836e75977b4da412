"""From the search's sheets to what it is asked, with the checks that no single cell can show."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from skeena_xl.analyses.compare.checks import read_variants
from skeena_xl.analyses.risk.tables.fisheries import weekly_rates
from skeena_xl.analyses.risk.tables.plan import YEARLY_RATES
from skeena_xl.analyses.search.tables import (
    RATE_BOUNDS,
    RISK_LIMITS,
    RISK_NAMES,
    SEARCH_SCENARIOS,
    SEARCH_SETTINGS,
    YARDSTICK,
)
from skeena_xl.decision.search.problem import AIMS, DECIMALS, Limit, SearchProblem
from skeena_xl.decision.search.searching import Effort, SearchRequest
from skeena_xl.decision.search.stress import Stresses
from skeena_xl.engine.analysis import Scenario
from skeena_xl.engine.supplied_model import SuppliedModel, base_model
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.records import Record
from skeena_xl.model.control import widest_cv
from skeena_xl.model.inputs import Model
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold

_MOST_LAKE_TRIALS = 500_000  # over all scenarios: each has a curve for the optimiser to read


def read_request(scenario: Scenario, findings: Findings) -> SearchRequest | None:
    for row in scenario[RATE_BOUNDS]:
        if (row.get("lowest") or 0) > row.values.get("highest", 1):
            findings.refuse(row.cell("lowest"), f"the lowest rate for {row.name} is above the highest. Lower it.")
    if findings.problems:
        return None
    settings, first = scenario[SEARCH_SETTINGS], next(iter(scenario[RISK_LIMITS]))
    if first["measured_from"] == YARDSTICK:
        message = "the lowest-numbered limit sets the yardstick, so it cannot be measured from it. Put another first."
        findings.refuse(first.cell("measured_from"), message)
    models = dict(_models(scenario, findings))
    if settings["search_trials"] * (lakes := sum(len(each.lakes) for each in models.values())) > _MOST_LAKE_TRIALS:
        whose = "lakes and scenarios" if len(models) > 1 else "lakes"
        message = f"the limit for these {whose} is {_MOST_LAKE_TRIALS // lakes:,}. Use fewer."
        findings.refuse(settings.row("search_trials").cell("value"), message)
    bounds = list(scenario[RATE_BOUNDS])
    weeks, lowest = tuple(row["week"] for row in bounds), np.array([row["lowest"] for row in bounds])
    highest = np.minimum([row["highest"] for row in bounds], _highest_accepted(bounds, models, findings))
    problems = []
    for name, model in models.items():
        limits = tuple(_limit(row, name, model, findings) for row in scenario[RISK_LIMITS])
        aim = AIMS[settings["aim"]]
        problems.append(SearchProblem(model, weeks, lowest, highest, limits, aim, settings["fsc_floor"], name))
    for problem in problems[1:]:
        _check_nothing_is_shadowed(problem, problems[0], scenario, findings)
    effort = Effort(
        *(settings[name] for name in ("frontier_points", "search_trials", "report_trials", "safety_margin"))
    )
    stresses = Stresses(settings["stress_timing_sd"], settings["stress_productivity"])
    return SearchRequest(problems, effort, stresses)


def _models(scenario: Scenario, findings: Findings) -> Iterator[tuple[str, Model]]:
    """The workbook's own under a blank name, then each scenario's."""
    yield "", _searchable(base_model(scenario), findings)
    sheet = scenario[SEARCH_SCENARIOS]
    filled = [key[1:] for key in sheet.others if any(row.get(key) is not None for row in sheet)]
    if filled:
        variants = read_variants(scenario, findings, SEARCH_SCENARIOS)
        yield from ((name, _searchable(each, findings)) for name, each in variants.items() if name in filled)


def _searchable(supplied: SuppliedModel, findings: Findings) -> Model:
    model = supplied.model
    if model.sampling.deterministic:
        message = "the search weighs chances, and a deterministic run has none. Set deterministic to no."
        findings.refuse(_setting_cell(supplied, "deterministic"), message)
    if model.fishing.rule:
        message = "the abundance rule sets the rates itself, so they cannot be searched. Turn it off."
        findings.refuse(_setting_cell(supplied, "abundance_rule"), message)
    for row in supplied.scenario[YEARLY_RATES] if YEARLY_RATES in supplied.tables else ():
        if weekly_rates(row) or row["multiplier"] is not None or row["pattern"]:
            message = "the search finds one weekly plan for all years, and this row changes Area 3/4/5. Clear that."
            findings.refuse(row.cell("year"), message)
    return model


def _setting_cell(supplied: SuppliedModel, name: str) -> Cell:
    rows = (supplied.scenario[table].find(name) for table in supplied.tables if table.holds_settings)
    return next(filter(None, rows)).cell("value")


def _check_nothing_is_shadowed(
    problem: SearchProblem, base: SearchProblem, scenario: Scenario, findings: Findings
) -> None:
    corner, own, usual = scenario[SEARCH_SCENARIOS].corner, problem.model.sampling, base.model.sampling
    if (differs := problem.base_plan != base.base_plan).any():
        message = f"changes the rate of week {problem.weeks[differs.argmax()]}, which the search sets. Clear that."
        findings.refuse(corner, f'"{problem.scenario}" {message}')
    if (own.seed, own.trials) != (usual.seed, usual.trials):
        findings.refuse(corner, f'"{problem.scenario}" changes the seed or trials, which the search sets. Clear that.')


def _highest_accepted(bounds: list[Record], models: Mapping[str, Model], findings: Findings) -> float:
    """Above some rate the model cannot give the outcome error asked for, and refuses the plan."""
    cv = max(model.fishing.outcome_cv for model in models.values())
    if not cv:
        return 1.0
    rates = np.arange(1, 10**DECIMALS) / 10**DECIMALS
    most = float(rates[widest_cv(rates) >= cv].max(initial=0))
    why = f"a rate above {most:g} cannot keep its mean with an outcome_cv of {cv:g}"
    for row in bounds:
        if row["lowest"] > most:
            findings.refuse(
                row.cell("lowest"), f"the lowest rate for {row.name} is {row['lowest']:g}, but {why}. Lower it."
            )
    if capped := [row for row in bounds if row["highest"] > most]:
        findings.warn(capped[0].cell("highest"), f"{why}, so the search takes no week higher.")
    return most


def _limit(row: Record, scenario: str, model: Model, findings: Findings) -> Limit:
    lakes = [index for index, lake in enumerate(model.lakes) if not row["lake"] or lake.key == fold(row["lake"])]
    needed, where = row["needed"] or len(lakes), f' in "{scenario}"' if scenario else ""
    if not lakes:
        hint = suggestion(row["lake"], [lake.name for lake in model.lakes])
        findings.refuse(row.cell("lake"), f'"{row["lake"]}" is not an included lake{where}.{hint}')
    elif needed > len(lakes):
        message = f"{needed} lakes must meet it, but it covers {len(lakes)}{where}. Lower that."
        findings.refuse(row.cell("needed"), message)
    whose = row["lake"] or ("any lake" if needed == len(lakes) else f"the best {needed} lakes")
    name = f"P({row['risk']}) of {whose}"
    limit = Limit(row["limit"], name, RISK_NAMES[row["risk"]], row["highest"], tuple(lakes), needed)
    if row["measured_from"] == YARDSTICK:
        return replace(limit, name=f"{name}, less its own under the yardstick", is_relative=True)
    return limit
