"""The order of a template's tabs, and those that it tucks away."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from skeena_xl.analyses.risk.tables.fisheries import HARVEST_RATES
from skeena_xl.analyses.risk.tables.lakes import LAKES
from skeena_xl.engine.briefing.page import BRIEFING
from skeena_xl.engine.results import Results
from skeena_xl.engine.template import Template
from skeena_xl.inputs.declaration import SPREAD_NOTE, Table
from skeena_xl.runner import subjects
from skeena_xl.templates import functions_sheet
from skeena_xl.workbook import own_sheets


@dataclass(frozen=True)
class Tabs:
    """What each sheet is for, by its name, in the order of use."""

    first: Mapping[str, str]
    detail: Mapping[str, str]
    tucked: Mapping[str, str]  # optional inputs that have no rows, and are hidden

    @property
    def order(self) -> list[str]:
        """The sheets' names, from left to right."""
        return [*self.first, *self.detail, *self.tucked]


NO_TABS = Tabs({}, {}, {})


def tabs_of(template: Template, rows: Mapping[Table, Sequence[Any]], results: Results) -> Tabs:
    """Returns a template's tabs, given its input sheets' rows and the results of running it."""
    purposes = _purposes(template, results)
    wanted_first = template.first_tabs or _data_and_main_results(template, rows, results)
    first = {name: purposes[name] for name in (BRIEFING, *wanted_first) if name in purposes}
    empty = [table.name for table in template.tables if not rows[table]]
    tucked = {name: purposes[name] for name in empty if name not in first}
    detail = {name: purpose for name, purpose in purposes.items() if name not in first and name not in tucked}
    return Tabs(first, detail, tucked)


def _purposes(template: Template, results: Results) -> dict[str, str]:
    purposes = {}
    for table in template.tables:
        purposes[table.name] = table.about.partition(SPREAD_NOTE)[0].rstrip()
        if table is HARVEST_RATES and LAKES in template.tables:
            purposes[own_sheets.PLAN_VIEW] = own_sheets.PLAN_VIEW_ABOUT
    purposes |= {name: f"Result: {subject}." for name, subject in subjects(results).items()}
    if template.shows_functions:
        purposes[functions_sheet.NAME] = functions_sheet.ABOUT
    return purposes


def _data_and_main_results(template: Template, rows: Mapping[Table, Sequence[Any]], results: Results) -> list[str]:
    """Returns the sheets that hold data, then those that the Briefing links to, but for its last link."""
    data = [table.name for table in template.tables if rows[table] and not table.entries]
    linked = [name for name, _ in results.briefing.links[:-1]] if results.briefing else []
    return [*data, *linked]
