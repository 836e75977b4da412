"""Works an import out in full, and checks the workbook as it would be, before anything is changed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from skeena_xl.engine import freshness
from skeena_xl.importing import dependents
from skeena_xl.importing.carrying import carried_over
from skeena_xl.importing.choosing import choose
from skeena_xl.importing.contents import Contents, contents_of
from skeena_xl.importing.examples import is_example
from skeena_xl.importing.laying_out import InputSheet, input_sheet, replacing_rows
from skeena_xl.importing.report import how_it_was_read
from skeena_xl.importing.request import Request
from skeena_xl.importing.sources import open_data
from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import read_table
from skeena_xl.loading import analyses_in, check_format, read_scenario
from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import Area
from skeena_xl.workbook.edits import Edit, Edited
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.own_sheets import START
from skeena_xl.workbook.page import Block, Style
from skeena_xl.workbook.placement import find


@dataclass(frozen=True)
class Plan:
    sheet: str
    edits: list[Edit]
    lines: list[str]  # what was read, and how
    warnings: list[Problem]
    to_mend: list[Problem]  # on other sheets, before the workbook will run


def plan_import(book: Workbook, request: Request) -> Plan:
    """Raises `InputError` unless every row can be used."""
    check_format(book)
    choices, data = request.choices(), open_data(request)
    source, table = choose(book, data, request.sheet, choices)
    findings, grid = Findings(warnings=list(data.warnings)), data.sheets[source]()
    reading = read_table(grid, data.label(source), table, findings, choices)
    findings.stop_on_problems()
    assert reading is not None
    contents, sheet = contents_of(reading, choices, findings), input_sheet(book, table)
    carried = carried_over(book, sheet, contents, findings)
    edit, placed = replacing_rows(book, sheet, contents.fields, carried.rows, carried.kept)
    knocks = list(dependents.following_edits(book, contents, reading))
    edits = [edit, *(knock.edit for knock in knocks)]
    after: Any = Edited(book, edits)
    to_mend = _check(after, sheet, contents, placed)
    chosen = f", of those with {' and '.join(request.where)}" if request.where else ""
    old = len(dependents.located_in(book, table).rows)
    rows = f"{len(contents.rows):,} rows{chosen}, in place of {old:,}"
    lines = [
        f"Read {data.label(source)} ({data.described}) into {sheet.name}: {rows}.",
        *how_it_was_read(reading, contents, findings),
        *carried.told,
        *(knock.told for knock in knocks),
    ]
    if others := [name for name in data.sheets if name != source]:
        lines.append(f"Its other sheets were not read: {', '.join(others)}.")
    if examples := [each.name for each in _still_the_example(after, table)]:
        lines.append(
            f"These sheets still hold the example, and will run too unless you delete them: {', '.join(examples)}."
        )
    return Plan(sheet.name, [*_out_of_date(book), *edits], lines, findings.warnings, to_mend)


def _check(after: Workbook, sheet: InputSheet, contents: Contents, placed: Mapping[int, Field]) -> list[Problem]:
    """A fault in the new rows fails the import, and is named in the data. One elsewhere may await another import."""
    try:
        read_scenario(after)
    except InputError as error:
        if ours := [_in_the_data(each, sheet, contents, placed) for each in error.problems if each.sheet == sheet.name]:
            raise InputError(ours) from error
        return error.problems
    return []


def _in_the_data(problem: Problem, sheet: InputSheet, contents: Contents, placed: Mapping[int, Field]) -> Problem:
    at = Area.of(problem.cell or "A1")
    if at.left in placed and placed[at.left] not in contents.fields:  # the user's own column
        return problem
    cells = contents.origins[min(max(at.top - sheet.top - 1, 0), len(contents.origins) - 1)]
    cell = cells.get(placed[at.left].key if at.left in placed else "") or next(iter(cells.values()))
    return Problem(problem.message, cell.sheet, cell.address)


def _still_the_example(book: Workbook, imported: Table) -> Iterator[Table]:
    analyses = analyses_in(book)
    for table in (each.tables[0] for each in analyses if imported not in each.reads_beside(analyses)):
        rows = dependents.located_in(book, table).rows
        if table.holds_observations and rows and all(is_example(table, cells) for cells in rows):
            yield table


def _out_of_date(book: Workbook) -> Iterator[Edit]:
    """The formulas that would say so are not worked out again in Protected View."""
    copy, start = find(book, freshness.COPY), find(book, START)
    if copy and copy.area.bottom > copy.area.top:
        yield Edit(copy.sheet, blocks=[Block(copy.area.top + 1, copy.area.left, [[1]], [Style()])])
        if start:
            told = "OUT OF DATE: data were imported after this run. Run again."
            yield Edit(start.sheet, blocks=[Block(start.area.top + 1, start.area.left, [[told]], [Style(bold=True)])])
