"""The one way through: cells, checked inputs, analysis, result tables, cells."""

import datetime

from skeena_xl.sheets import layout, run_info
from skeena_xl.sheets.analysis import Context, Scenario
from skeena_xl.sheets.results import Results
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.placement import place


def analyse(scenario: Scenario, context: Context) -> Results:
    """Runs each analysis that the scenario has inputs for."""
    results = Results(warnings=list(scenario.warnings))
    for analysis in scenario.analyses:
        results.extend(analysis.run(scenario, context))
    results.sheets.append(run_info.run_info_table(scenario, results))
    return results


def write_results(book: Workbook, scenario: Scenario, results: Results) -> None:
    provenance = run_info.provenance(scenario, results)
    pages = [layout.page(sheet, provenance) for sheet in results.sheets]
    pages.append(run_info.last_run_page(provenance, datetime.datetime.now()))
    book.write(place(book, pages))
