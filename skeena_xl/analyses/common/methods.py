"""How a method goes through its rows, and what becomes of data that have no answer."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from skeena_xl.assessment import NoAnswer
from skeena_xl.decision.executor import Context
from skeena_xl.engine.analysis import Analysis, Scenario
from skeena_xl.engine.answer import Answer
from skeena_xl.engine.results import Results
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.records import Record
from skeena_xl.problems import InputError, Problem
from skeena_xl.results.rows import Sheets as Sheets
from skeena_xl.workbook.names import fold

Item = TypeVar("Item")
Found = TypeVar("Found")


def method(
    name: str,
    tables: tuple[Table, ...],
    work: Callable[[Scenario, Findings], Sheets],
    say: Callable[[Sheets], Answer],
    optional: tuple[Table, ...] = (),
) -> Analysis:
    """These methods are quick, and only doing one shows whether the data suffice, so preparing does the work."""

    def prepare(scenario: Scenario, findings: Findings) -> Results | None:
        sheets = {scenario[table].corner.sheet for table in tables + optional}
        if any(problem.sheet in sheets or problem.sheet.startswith("--set") for problem in findings.problems):
            return None
        return Results(list(work(scenario, findings)))

    def run(scenario: Scenario, results: Results, context: Context) -> Results:
        answer = say(results.sheets)
        return Results(results.sheets, answers=[replace(answer, data_age=answer.data_age or _age(scenario, tables[0]))])

    return Analysis(name, tables, prepare, run, optional)


def _age(scenario: Scenario, table: Table) -> str:
    """A row that only makes room for the year to come has no figure."""
    figures = [*(field.key for field in table.columns), *scenario[table].others]
    dated = (row for row in scenario[table] if row.get("year") and any(row.get(key) is not None for key in figures))
    last = max((row["year"] for row in dated), default=None)
    return f"{table.name} ends in {last}." if last else ""


def answers(
    items: Iterable[tuple[Cell, str, Item]],
    work: Callable[[Item], Found],
    findings: Findings,
    quietly: bool = False,
) -> list[Found]:
    """One stock or year with no answer must not stop the rest, but if none has one the run is refused."""
    found, refusals = [], []
    for cell, name, item in items:
        try:
            found.append(work(item))
        except NoAnswer as reason:
            refusals.append(Problem(f"{name} has no result: {reason}.", cell.sheet, cell.address))
    if refusals and not found:
        raise InputError(refusals[:10])
    (findings.notes if quietly else findings.warnings).extend(refusals)
    return found


def each_row(rows: Iterable[Record]) -> list[tuple[Cell, str, Record]]:
    return [(row.cell(""), row.name, row) for row in rows]


@contextmanager
def noting(findings: Findings, cell: Cell, subject: str) -> Iterator[None]:
    """For a part of a result that may be missing while the rest stands."""
    try:
        yield
    except NoAnswer as reason:
        findings.note(cell, f"{subject}: {reason}.")


def grouped_rows(rows: Iterable[Record], *columns: str) -> list[list[Record]]:
    groups: dict[tuple[Any, ...], list[Record]] = {}
    for row in rows:
        key = tuple(fold(row[column]) if isinstance(row[column], str) else row[column] for column in columns)
        groups.setdefault(key, []).append(row)
    return list(groups.values())


def number(value: float | None) -> float:
    return math.nan if value is None else value
