"""Reads a workbook into a scenario: which analyses it holds, and where their tables are."""

from collections.abc import Mapping, Sequence

from skeena_xl import catalogue
from skeena_xl.engine.analysis import Analysis, Scenario
from skeena_xl.engine.run_info import FORMAT_LABEL, RUN_INFO
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import Located, locate
from skeena_xl.inputs.numbers import readings
from skeena_xl.inputs.overrides import Override, refuse_repeats
from skeena_xl.inputs.unread_sheets import holds_table, report_unread_sheets
from skeena_xl.problems import InputError, Problem, nearest
from skeena_xl.version import FORMAT_VERSION, __version__
from skeena_xl.workbook.cells import CellGrid, address
from skeena_xl.workbook.interface import TOP_OF_SHEET, Workbook
from skeena_xl.workbook.names import matching
from skeena_xl.workbook.own_sheets import START


def read_scenario(book: Workbook, overrides: Sequence[Override] = ()) -> Scenario:
    """Reads and checks a workbook's inputs. Raises `InputError` with every problem in them."""
    located, analyses, findings = read_inputs(book, overrides)
    return Scenario(located, analyses, findings, overrides)


def read_inputs(book: Workbook, overrides: Sequence[Override]) -> tuple[dict[Table, Located], list[Analysis], Findings]:
    """Returns what a scenario is made of: the tables' cells, the analyses to run, and what has been found so far."""
    check_format(book)
    findings = Findings()
    analyses = analyses_in(book)
    located = _locate_tables(book, analyses, findings)
    report_unread_sheets(book, catalogue.table_called, located, findings)
    if not analyses and not findings.problems:
        remedy = "Start from a template: New Workbook on the ribbon, or skeena-xl new."
        message = f"This workbook has none of skeena-xl's input sheets, such as Lakes. {remedy}"
        raise InputError([message, *findings.warnings])

    analyses = [analysis for analysis in analyses if not _is_off(analysis, located)]
    needed = {table for analysis in analyses for table in analysis.reads}
    located = {table: cells for table, cells in located.items() if table in needed}
    refuse_repeats(overrides, tuple(located))
    return located, analyses, findings


def analyses_in(book: Workbook) -> list[Analysis]:
    """Returns the analyses whose sheets the workbook has, and any that those need."""
    present = [
        analysis
        for analysis in catalogue.analyses_for(book.sheet_names())
        if any(_is_there(book, table) for table in analysis.known_by or analysis.tables)
    ]
    present = present or _most_nearly_there(book)
    present += [other for analysis in present for other in analysis.needs]
    if any(analysis.uses_model for analysis in present) and not any(analysis.model_of for analysis in present):
        present += catalogue.analyses_of("risk")  # so that its sheets are asked for
    return catalogue.in_running_order(present)


def check_format(book: Workbook) -> None:
    """Refuses a workbook of a newer format.

    Start holds the format beside a label, and Run Info repeats it. With neither, it is format 1.
    """
    for sheet in matching(START, book.sheet_names()) + matching(RUN_INFO, book.sheet_names()):
        grid = book.read_area(sheet, TOP_OF_SHEET)  # it may be a huge sheet of the user's own
        for row, column, label in grid.cells():
            if isinstance(label, str) and matching(label, [FORMAT_LABEL]):
                _check_format_beside(grid, sheet, row, column)


def _check_format_beside(grid: CellGrid, sheet: str, row: int, column: int) -> None:
    beside = min((other for other in grid.rows[row] if other > column), default=column + 1)
    number = max(readings(str(grid.get(row, beside))), default=FORMAT_VERSION)
    if number > FORMAT_VERSION:
        message = (
            f"this workbook is in format {number:g}, and skeena-xl {__version__} reads formats up to "
            f"{FORMAT_VERSION}. Upgrade skeena-xl; changing this number would give wrong results."
        )
        raise InputError(Problem(message, sheet, address(row, beside)))


def _most_nearly_there(book: Workbook) -> list[Analysis]:
    """Picks an analysis that has some of its sheets but not those that it is known by, so as to ask for them."""
    candidates = [analysis for analysis in catalogue.every_analysis() if analysis.known_by]
    counts = {analysis: sum(_is_there(book, table) for table in analysis.tables) for analysis in candidates}
    nearest_there = max(candidates, key=counts.__getitem__)
    return [nearest_there] if counts[nearest_there] else []


def _locate_tables(book: Workbook, analyses: Sequence[Analysis], findings: Findings) -> dict[Table, Located]:
    located: dict[Table, Located] = {}
    for analysis in analyses:
        for table in analysis.tables + analysis.optional:
            if table not in located and (cells := _locate_table(book, analysis, table, findings)):
                located[table] = cells
    return located


def _locate_table(book: Workbook, analysis: Analysis, table: Table, findings: Findings) -> Located | None:
    if table in analysis.optional and not _is_there(book, table):
        return Located.absent(table)
    sheets = matching(table.name, book.sheet_names())
    if len(sheets) == 1:
        return locate(book.read(sheets[0]), sheets[0], table, findings)
    if sheets:
        message = f'this sheet and "{sheets[0]}" both read as {table.name}. Rename the one that is not to be used.'
        findings.problems.append(Problem(message, sheets[1], kind="sheet-twice"))
    else:
        close = nearest(table.name, book.sheet_names(), cutoff=0.7)
        remedy = f'If it is "{close}", rename that.' if close else "Copy it from a new workbook."
        message = f"the {analysis.name} needs this sheet. {remedy}"
        findings.problems.append(Problem(message, table.name, kind="sheet-missing"))
    return None


def _is_off(analysis: Analysis, located: Mapping[Table, Located]) -> bool:
    lists = [table for table in analysis.reads if not table.entries]
    return analysis.off_while_empty and all(table in located and not located[table].rows for table in lists)


def _is_there(book: Workbook, table: Table) -> bool:
    return any(holds_table(book, sheet, table) for sheet in matching(table.name, book.sheet_names()))
