"""Works an import out in full, and checks the workbook as it would be, before anything is changed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import cast

from skeena_xl.analyses.in_season.tables import DAILY_COUNTS
from skeena_xl.engine import freshness
from skeena_xl.engine.analysis import Scenario
from skeena_xl.engine.examples.marking import Examples
from skeena_xl.importing.adding_days import Joined, refuse_several_rivers, with_old_days
from skeena_xl.importing.carrying import carried_over
from skeena_xl.importing.choosing import choose, is_sockeye
from skeena_xl.importing.contents import Contents, contents_of
from skeena_xl.importing.dependents import following_edits, located_in
from skeena_xl.importing.laying_out import InputSheet, input_sheet, replacing_rows
from skeena_xl.importing.report import how_it_was_read
from skeena_xl.importing.request import NeedsOption, Request
from skeena_xl.importing.sources import DataFile, open_data
from skeena_xl.inputs.declaration import Field
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.locating import read_table
from skeena_xl.inputs.reading.options import names_option
from skeena_xl.loading import check_format, read_scenario
from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import Area
from skeena_xl.workbook.edits import Edit, Edited
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import matching
from skeena_xl.workbook.own_sheets import START
from skeena_xl.workbook.page import Block, Style
from skeena_xl.workbook.placement import find

_MOST_TRIES = 4
_AWAIT_MORE_DAYS = ("too-few-seasons",)  # the kinds of fault that adding further daily counts will mend


@dataclass(frozen=True)
class Plan:
    """The edits that make an import, and what to tell the user of it."""

    sheet: str
    edits: list[Edit]
    lines: list[str]  # what was read, and how
    warnings: list[Problem]
    to_mend: list[Problem]  # on other sheets, before the workbook will run


def plan_import(book: Workbook, request: Request) -> Plan:
    """Returns the plan of an import, and changes nothing.

    Raises `InputError` unless every row can be used. It is a `NeedsOption` if a problem names an option, and then
    has the request as the problems would mend it.
    """
    try:
        return _plan(book, request)
    except InputError as error:
        if any(map(names_option, error.problems)):
            raise _asking_for_options(book, request, error.problems) from error
        raise


def _asking_for_options(book: Workbook, request: Request, problems: list[Problem]) -> NeedsOption:
    """Tries the options that the problems ask for, so that any which they bring to light are asked for too."""
    mended = request
    latest = problems
    for _ in range(_MOST_TRIES):
        further = mended.with_options(option for problem in latest for option in problem.options)
        if further == mended:
            break
        mended = further
        if mended.has_blanks:
            break
        try:
            _plan(book, mended)
            break
        except InputError as error:
            latest = [problem for problem in error.problems if problem.options]
            problems = [*problems, *latest]
    asking = NeedsOption(problems)
    asking.mended = mended if mended != request else None
    return asking


def _plan(book: Workbook, request: Request) -> Plan:
    check_format(book)
    options = request.options()
    data = open_data(request)
    source, table = choose(book, data, request.sheet, options)

    findings = Findings(warnings=list(data.warnings))
    if table is DAILY_COUNTS and len(data.sheets) > 1 and is_sockeye(source) and not matching(source, request.sheet):
        message = f'the sheet "{source}" is read, since it is of sockeye. For another, add --sheet and its name.'
        findings.warnings.append(Problem(message, data.name, kind="sockeye-sheet-chosen"))
    reading = read_table(data.sheets[source](), data.label(source), table, findings, options)
    findings.stop_on_problems()
    assert reading is not None
    if table is DAILY_COUNTS:
        refuse_several_rivers(reading)
    imported = contents_of(reading, options, findings)
    joined = _with_old_rows(book, imported, findings)
    contents = joined.contents

    sheet = input_sheet(book, table)
    carried = carried_over(book, sheet, contents, findings)
    edit, placed = replacing_rows(book, sheet, contents.fields, carried.rows, carried.kept)
    following = [*joined.following, *following_edits(book, contents, reading)]
    edits = [edit, *(change.edit for change in following)]
    after = cast(Workbook, Edited(book, edits))
    _refuse_scaling_again(after, sheet)
    scenario, to_mend = _check(after, sheet, contents, placed)

    rows = f"{_rows_read(request, imported)}, {joined.outcome}"
    lines = [
        f"Read {data.label(source)} ({data.described}) into {sheet.name}: {rows}.",
        *how_it_was_read(reading, contents, findings),
        *carried.told,
        *(change.told for change in following),
        *_left_alone(scenario, data, source),
    ]
    return Plan(sheet.name, [*_out_of_date(book), *edits], lines, findings.warnings, to_mend)


def _refuse_scaling_again(after: Workbook, sheet: InputSheet) -> None:
    """Refuses where a title or a header that stays on the sheet would multiply the whole fish that are brought in."""
    if any(factor != 1 for factor in located_in(after, sheet.table).scales.values()):
        message = (
            "a title, header or footnote on this sheet says that its fish are in thousands or the like, "
            "but an import gives whole fish. Delete those words, and import again."
        )
        raise InputError(Problem(message, sheet.name, kind="sheet-has-unit"))


def _check(
    after: Workbook, sheet: InputSheet, contents: Contents, placed: Mapping[int, Field]
) -> tuple[Scenario | None, list[Problem]]:
    """Returns the workbook's scenario, or else the faults on other sheets, which may await another import.

    A fault in the new rows fails this import.
    """
    try:
        return read_scenario(after), []
    except InputError as error:
        on_this_sheet = [problem for problem in error.problems if problem.sheet == sheet.name]
        if any(problem.kind not in _AWAIT_MORE_DAYS for problem in on_this_sheet):
            raise InputError([_in_the_data(problem, sheet, contents, placed) for problem in on_this_sheet]) from error
        return None, error.problems


def _in_the_data(problem: Problem, sheet: InputSheet, contents: Contents, placed: Mapping[int, Field]) -> Problem:
    """Returns the problem, pointing to the cell of the data that its value came from."""
    area = Area.of(problem.cell or "A1")
    field = placed.get(area.left)
    if field and field not in contents.fields:  # the user's own column
        return problem
    index = area.top - sheet.top - 1
    origins = contents.origins[min(max(index, 0), len(contents.origins) - 1)]
    cell = origins[field.key] if field and field.key in origins else next(iter(origins.values()))
    return replace(problem, sheet=cell.sheet, cell=cell.address)


def _with_old_rows(book: Workbook, new: Contents, findings: Findings) -> Joined:
    """Daily counts are added to those on the sheet. Any other data replace what is there."""
    if new.table is DAILY_COUNTS:
        return with_old_days(book, new, findings)
    return Joined(new, f"in place of {len(located_in(book, new.table).rows):,}")


def _rows_read(request: Request, contents: Contents) -> str:
    chosen = f", of those with {' and '.join(request.where)}" if request.where else ""
    return f"{len(contents.rows):,} {'row' if len(contents.rows) == 1 else 'rows'}{chosen}"


def _left_alone(scenario: Scenario | None, data: DataFile, source: str) -> Iterator[str]:
    """Yields the report's lines on the data's other sheets, and on sheets that still hold the example."""
    if others := [name for name in data.sheets if name != source]:
        yield f"Its other sheets were not read: {', '.join(others)}."
    if scenario and (examples := Examples(scenario).left_alone()):
        yield f"These sheets still hold the example, and will run too unless you delete them: {', '.join(examples)}."


def _out_of_date(book: Workbook) -> Iterator[Edit]:
    """Yields edits that mark the results as stale, since Protected View does not work out the formulas that would."""
    copy = find(book, freshness.COPY)
    start = find(book, START)
    if copy and copy.area.bottom > copy.area.top:
        yield Edit(copy.sheet, blocks=[Block(copy.area.top + 1, copy.area.left, [[1]], [Style()])])
        if start:
            notice = "OUT OF DATE: data were imported after this run. Run again."
            yield Edit(start.sheet, blocks=[Block(start.area.top + 1, start.area.left, [[notice]], [Style(bold=True)])])
