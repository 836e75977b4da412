"""Saves one plan of a frontier as a scenario workbook of its own."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from skeena_xl.analyses.risk.checks.model import most_trials
from skeena_xl.analyses.search.analysis import SEARCH
from skeena_xl.analyses.search.sheets.plans import BASE, FRONTIER, PLAN, SCALED_PLANS, week_label
from skeena_xl.analyses.search.tables import YARDSTICK
from skeena_xl.catalogue import every_template
from skeena_xl.engine.analysis import Scenario
from skeena_xl.engine.supplied_model import base_model
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.kinds import shown
from skeena_xl.inputs.overrides import from_mapping
from skeena_xl.loading import read_scenario
from skeena_xl.problems import InputError
from skeena_xl.templates.building import build, remarks
from skeena_xl.verify.stored_results import last_run
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import fold
from skeena_xl.workbook.page import HEADING_ROWS
from skeena_xl.workbook.placement import find


def stored_plans(book: Workbook, sheet: str = FRONTIER) -> dict[int, dict[Any, Any]]:
    """The rows of a sheet of plans by their number on the sheet, each by its headers."""
    found = find(book, sheet)
    grid, top = (book.read_results(found.sheet), found.area.top + HEADING_ROWS) if found else (None, 0)
    rows = (
        {row: values for row, values in grid.rows.items() if top < row <= found.area.bottom} if found and grid else {}
    )
    if not rows or grid is None:
        raise InputError(f"This workbook has no plans on {sheet}. Run a search first.")
    return {
        row: {header: values.get(column) for column, header in grid.rows[top].items()} for row, values in rows.items()
    }


def save_plan(book: Workbook, name: str, path: Path) -> None:
    """The new workbook has the search's seed and trials for reporting, so that its run gives the frontier's figures."""
    plan = _stored_plan(book, name)
    name = "base" if fold(name) == BASE else name
    last = last_run(book)
    scenario = read_scenario(book, last.overrides if last else ())
    if last is None or last.fingerprint != scenario.fingerprint or SEARCH not in scenario.analyses:
        raise InputError(f"The inputs have changed since {FRONTIER} was filled. Run the search again first.")
    request, supplier = scenario.prepared(SEARCH), base_model(scenario).supplier
    problem, model = request.problems[0], request.problems[0].model
    rates: dict[int, Any] = {week: rate.value for week, rate in model.fishing.weekly}
    rates |= {week: plan.get(week_label(week)) for week in problem.weeks}
    trials = min(request.effort.report_trials, most_trials(len(model.lakes), model.years))
    settings = {"past_pattern": None, "area_345_multiplier": 1, "trials": trials, "target_error": None}
    known = {entry.name for table in supplier.reads for entry in table.entries}
    changes: dict[str, Any] = {name: value for name, value in settings.items() if name in known}
    # A week of Harvest Rates that a past pattern lacks was not fished.
    changes |= {"harvest_rates.*": 0} | {f"harvest_rates.{week}": rate for week, rate in rates.items()}
    saved = scenario.changed(from_mapping(changes), [supplier])
    rows = {
        table: _rows(saved, table) for table in supplier.reads if table in supplier.tables or _is_used(saved, table)
    }
    original = next(each for each in every_template() if supplier.tables[0] in each.tables)
    template = replace(
        original,
        title=f"Scenario: plan {name}",
        about=f'{original.title}, under plan "{name}" of a search whose inputs had the fingerprint {last.fingerprint}.',
        tables=tuple(rows),
        shows_functions=False,
        quickly={"trials": 500} if "trials" in known else {},
    )
    build(template, path, rows)


def _stored_plan(book: Workbook, name: str) -> dict[Any, Any]:
    def by_name(sheet: str) -> dict[str, dict[Any, Any]]:
        return {shown(row[PLAN]).strip('"'): row for row in stored_plans(book, sheet).values()}

    plans = by_name(SCALED_PLANS if fold(name) == YARDSTICK else FRONTIER)
    if plan := plans.get(BASE if fold(name) == "base" else fold(name)):
        return plan
    if fold(name) == YARDSTICK:
        raise InputError(f"There is no yardstick on {SCALED_PLANS}. Run the search again first.")
    names = ", ".join("base" if each == BASE else each for each in plans)
    raise InputError(f'There is no plan "{name}" on {FRONTIER}. Choose one of: {names}, {YARDSTICK}.')


def _is_used(scenario: Scenario, table: Table) -> bool:
    if not table.entries:
        return bool(len(scenario[table]))
    return any(
        scenario[table].row(entry.name).get(key) != value
        for entry in table.entries
        for key, value in entry.shipped.items()
    )


def _rows(scenario: Scenario, table: Table) -> list[dict[str, Any]]:
    records = scenario[table]
    if table.entries:
        return [
            {table.keys[0].key: entry.name, **records.row(entry.name).values, **remarks(entry)}
            for entry in table.entries
        ]
    return [{key.removeprefix(":"): value for key, value in record.values.items()} for record in records]
