"""The record of a run: the Run Info sheet, and the few lines on Start."""

import datetime
from typing import Any

from skeena_xl.engine.analysis import Scenario
from skeena_xl.engine.results import Results
from skeena_xl.results import layout
from skeena_xl.results.grouping import grouped
from skeena_xl.results.tables import TEXT, Column, ResultTable
from skeena_xl.version import FORMAT_VERSION, __version__
from skeena_xl.workbook.cells import Formula
from skeena_xl.workbook.own_sheets import START
from skeena_xl.workbook.page import Block, Page, Style

RUN_INFO = "Run Info"
VERSION, FINGERPRINT, OVERRIDE = "version", "input fingerprint", "override"
DATA_NOTES = "Data Notes"
RECORDS = (RUN_INFO, DATA_NOTES)  # these name cells, which the user is free to move, so they are never compared
NOT_RUN = "Not run yet."
FORMAT_LABEL = "Workbook format"
_MOST_NOTES_ALIKE, _ROOM_IN_A_NOTE = 12, 12_000  # a cell holds 32,767 characters


def run_info_table(scenario: Scenario, results: Results) -> ResultTable:
    rows: list[tuple[str, Any]] = [
        (VERSION, __version__),
        ("workbook format", FORMAT_VERSION),
        ("analyses", ", ".join(analysis.name for analysis in scenario.analyses)),
        *results.facts.items(),
        (FINGERPRINT, scenario.fingerprint),
        *((OVERRIDE, f"{each.key}={each.cell.value}") for each in scenario.overrides),
        *[("overrides", "none")] * (not scenario.overrides),
        *(("warning", str(warning)) for warning in results.warnings),
        *[("warnings", "none")] * (not results.warnings),
    ]
    items, values = zip(*rows, strict=True)
    columns = [Column("item", "Item", TEXT, items), Column("value", "Value", TEXT, values)]
    return ResultTable(RUN_INFO, "what produced these results", "Enough to repeat the run exactly.", columns)


def data_notes_table(scenario: Scenario) -> ResultTable:
    routine = sorted(scenario.notes, key=lambda note: (note.sheet, len(note.cell), note.cell))
    notes = [*scenario.warnings, *grouped(routine, _MOST_NOTES_ALIKE, _ROOM_IN_A_NOTE)]
    levels = ["warning" if index < len(scenario.warnings) else "routine" for index in range(len(notes))]
    columns = [
        Column("sheet", "Sheet", TEXT, [note.sheet for note in notes]),
        Column("cell", "Cell", TEXT, [note.cell for note in notes]),
        Column("note", "What was found, and what was done", TEXT, [note.message for note in notes]),
        Column("level", "Level", TEXT, levels),
    ]
    about = "Warnings first, then every gap, code, zero and row that was left out. An empty table means none."
    return ResultTable(DATA_NOTES, "how odd data were handled", about, columns, frozen_columns=0)


def provenance(scenario: Scenario, results: Results, sheet: str = "") -> str:
    """The line under each result sheet's title, which travels with a printed or copied sheet."""
    trials = results.own_trials.get(sheet, results.facts.get("trials"))
    parts = [f"{trials:,} trials, seed {results.facts['seed']}"] if trials else []
    if sheet in results.own_stamps:
        parts = [results.own_stamps[sheet]]
    parts.append(f"Input fingerprint {scenario.fingerprint}")
    if scenario.overrides:
        parts.append("Run with overrides, so not from the input sheets alone: see Run Info")
    if results.warnings:
        parts.append(f"Warnings: {len(results.warnings)}, on Run Info")
    return ". ".join(parts) + "."


def last_run_page(status: Formula | str, when: datetime.datetime | None = None, summary: str | None = None) -> Page:
    """The part of Start that a run fills, found by its title wherever it stands."""
    line = f"{when:%Y-%m-%d %H:%M}, with skeena-xl {__version__}" if when else None
    blocks = [
        Block(1, 1, [["The last run"]], [layout.SECTION]),
        Block(2, 1, [[status]], [Style(bold=True)]),
        Block(3, 1, [[line, summary]], [Style()]),
    ]
    return Page(START, blocks, optional=True)
