"""Shows a plan while it is typed, in ordinary formulas: charts beside Harvest Rates, and a table next door.

No cell of an input sheet is written. Sorting or deleting its rows therefore cannot harm the view, and the reader,
which opens only input sheets, never meets these formulas.
"""

from typing import Any

from skeena_xl.analyses.risk.tables.fisheries import HARVEST_RATES
from skeena_xl.analyses.risk.tables.lakes import LAKES
from skeena_xl.engine.analysis import Scenario
from skeena_xl.templates.formats import Formats
from skeena_xl.templates.plan_view import charts, limits, series, table
from skeena_xl.templates.plan_view.figures import figures_of
from skeena_xl.templates.plan_view.lakes import lake_columns
from skeena_xl.templates.plan_view.lookups import Inputs
from skeena_xl.templates.plan_view.rates import weekly_rates
from skeena_xl.templates.plan_view.workings import Workings
from skeena_xl.workbook.own_sheets import PLAN_VIEW

_LEAST_ROOM = 50  # how many rows of Lakes and of Run Timing the formulas read
_SPARE_ROOM = 15


def write_plan_view(book: Any, formats: Formats, scenario: Scenario) -> None:
    """Adds the view to an XlsxWriter workbook that already has its input sheets.

    `scenario` is what they hold, and gives the values that show in Protected View.
    """
    if HARVEST_RATES not in scenario.located:
        return
    has_lakes = LAKES in scenario.located
    view = book.add_worksheet(PLAN_VIEW) if has_lakes else None
    figures = figures_of(scenario)
    room = max(_LEAST_ROOM, figures.longest_table + _SPARE_ROOM)
    workings = Workings(book, room)
    inputs = Inputs(workings)
    reach = limits.Reach(workings, figures.limits)
    rates = weekly_rates(inputs, reach, figures)
    beside = charts.Beside(book, book.get_worksheet_by_name(HARVEST_RATES.name))
    if not has_lakes:
        limits.add_options(inputs, reach, limits.OUTLOOK_OPTIONS)
        beside.line(series.outlook_line(workings, reach), rates.position)
        beside.weeks(rates, [])
    else:
        limits.add_options(inputs, reach, limits.RISK_OPTIONS)
        lakes = lake_columns(inputs, reach, rates, room)
        headline = series.headline(workings, lakes, figures)
        beside.line(series.line(workings, headline, reach), rates.position)
        beside.weeks(rates, series.timing_curves(workings, lakes, rates, figures))
        beside.lakes(series.bars(workings, lakes, figures))
        table.write_table(view, formats, workings, lakes, (headline, reach.messages), figures)
    reach.close()
