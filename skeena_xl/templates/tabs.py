"""The order of a template's tabs, and those that it tucks away."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from skeena_xl.analyses.risk.tables.fisheries import HARVEST_RATES
from skeena_xl.analyses.risk.tables.lakes import LAKES
from skeena_xl.engine.briefing.page import BRIEFING
from skeena_xl.engine.results import Results
from skeena_xl.engine.template import Template
from skeena_xl.inputs.declaration import Table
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
        return [*self.first, *self.detail, *self.tucked]


NO_TABS = Tabs({}, {}, {})


def tabs_of(template: Template, rows: Mapping[Table, Sequence[Any]], results: Results) -> Tabs:
    about = {}
    for table in template.tables:
        about[table.name] = table.about.partition(" Spread:")[0]
        if table is HARVEST_RATES and LAKES in template.tables:
            about[own_sheets.PLAN_VIEW] = own_sheets.PLAN_VIEW_ABOUT
    about |= {name: f"Result: {subject}." for name, subject in subjects(results).items()}
    if template.shows_functions:
        about[functions_sheet.NAME] = functions_sheet.ABOUT
    data = [table.name for table in template.tables if rows[table] and not table.entries]
    linked = [name for name, _ in results.briefing.links[:-1]] if results.briefing else []
    first = [name for name in (BRIEFING, *(template.first_tabs or (*data, *linked))) if name in about]
    tucked = [table.name for table in template.tables if not rows[table] and table.name not in first]
    detail = [name for name in about if name not in (*first, *tucked)]
    return Tabs(*({name: about[name] for name in names} for names in (first, detail, tucked)))
