"""Every analysis, and the reading of those that a workbook holds."""

from collections.abc import Sequence

from skeena_xl.problems import InputError, Problem, nearest
from skeena_xl.sheets.analysis import Analysis, Scenario
from skeena_xl.sheets.declaration import Table
from skeena_xl.sheets.findings import Findings
from skeena_xl.sheets.locating import Located, header_row, locate
from skeena_xl.sheets.overrides import Override
from skeena_xl.sheets.risk.analysis import RISK
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import matching

ANALYSES: tuple[Analysis, ...] = (RISK,)


def read_scenario(book: Workbook, overrides: Sequence[Override] = ()) -> Scenario:
    """Raises `InputError` with every problem in the workbook."""
    findings = Findings()
    analyses = [each for each in ANALYSES if any(_is_there(book, table) for table in each.tables)]
    if not analyses:
        raise InputError(
            "This workbook has none of skeena-xl's input sheets, such as Lakes. Start from a template: "
            "New Workbook on the ribbon, or skeena-xl new."
        )
    located: dict[Table, Located] = {}
    for analysis in analyses:
        for table in analysis.tables + tuple(each for each in analysis.optional if _is_there(book, each)):
            sheet = _sheet(book, analysis, table, findings)
            if sheet and (cells := locate(book.read(sheet), sheet, table, findings)):
                located[table] = cells
    return Scenario(located, analyses, findings, overrides)


def _is_there(book: Workbook, table: Table) -> bool:
    """A sheet of the user's own may share a table's name, so the headers must be there too."""
    return any(header_row(book.read(sheet), table) for sheet in matching(table.name, book.sheet_names()))


def _sheet(book: Workbook, analysis: Analysis, table: Table, findings: Findings) -> str | None:
    sheets = matching(table.name, book.sheet_names())
    if len(sheets) == 1:
        return sheets[0]
    if sheets:
        message = f'this sheet and "{sheets[0]}" both read as {table.name}. Rename the one that is not to be used.'
        findings.problems.append(Problem(message, sheets[1]))
    else:
        close = nearest(table.name, book.sheet_names(), cutoff=0.7)
        remedy = f'If it is "{close}", rename that.' if close else "Copy it from a new workbook."
        findings.problems.append(Problem(f"the {analysis.name} needs this sheet. {remedy}", table.name))
    return None
