"""From the checked sheets to the models that are compared, rebuilt or run over past years."""

import contextlib
from dataclasses import dataclass

import numpy as np

from skeena_xl.analyses.common.methods import answers, grouped_rows
from skeena_xl.analyses.compare.tables import BASE, INPUT, MOST_SCENARIOS, OBSERVED, REBUILDING_SETTINGS, SCENARIOS
from skeena_xl.analyses.risk.analysis import RISK
from skeena_xl.analyses.risk.checks.additions import check_known_lake
from skeena_xl.analyses.risk.tables.lakes import LAKES
from skeena_xl.assessment import NoAnswer
from skeena_xl.decision.hindcast import STARTING_YEARS, History
from skeena_xl.engine.analysis import Scenario
from skeena_xl.engine.supplied_model import SuppliedModel, base_model, labelled
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.kinds import Refusal
from skeena_xl.inputs.overrides import Override, Place, is_in_words, place_of, resolve
from skeena_xl.inputs.phrases import EVERY_ROW
from skeena_xl.inputs.records import KEEP_ONE, Record, Records
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import Lake, Model
from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.names import fold, matching

_MOST_LAKE_TRIALS = 20_000_000  # over all scenarios, whose outcomes are held together


def read_variants(base: Scenario, findings: Findings, table: Table = SCENARIOS) -> dict[str, SuppliedModel]:
    """Every scenario by name, the base first."""
    sheet, supplied = base[table], base_model(base)
    rows = _in_order(sheet, supplied.tables, findings)
    columns = {
        key[1:]: [Override(row.name, row.cells[key]) for row in rows if row.get(key) is not None]
        for key in sheet.others
    }
    if not columns or next(iter(columns.values())):
        if matching(BASE, columns):
            findings.refuse(sheet.corner, f'"{BASE}" is the name of the other sheets\' plan. Rename that column.')
        columns = {BASE: [], **columns}
    size = len(columns) * supplied.precise_model.sampling.trials * len(supplied.model.lakes)
    if len(columns) > MOST_SCENARIOS or size > _MOST_LAKE_TRIALS:
        limits = f"{MOST_SCENARIOS} scenarios, and {_MOST_LAKE_TRIALS:,} for scenarios x lakes x trials"
        findings.refuse(sheet.corner, f"this is past the limit of {limits}. Use fewer scenarios or trials.")
        return {}
    variants = {}
    for name, overrides in columns.items():
        try:
            variants[name] = supplied.under(overrides, f'in "{name}"')
        except InputError as error:
            findings.problems += error.problems
            continue
        new = [
            each for each in variants[name].scenario.warnings if each not in findings.warnings and not _is_chosen(each)
        ]
        findings.warnings += [labelled(f'in "{name}"', each) for each in new]
        if variants[name].precise_model.sampling != supplied.precise_model.sampling:
            findings.warn(sheet.corner, f'"{name}" does not share all its draws with the base, so chance differs too.')
        if variants[name].model.years != supplied.model.years and table is SCENARIOS:
            findings.warn(sheet.corner, f'"{name}" has other years than the base, so its "last year" is another.')
    return variants


def _in_order(sheet: Records, tables: tuple[Table, ...], findings: Findings) -> list[Record]:
    """Those for every lake or week apply first. A second row for one input is refused, and left out."""
    firsts: dict[Place, Record] = {}
    general: list[Record] = []
    particular: list[Record] = []
    for row in sheet:
        is_general = False
        with contextlib.suppress(Refusal):  # it is told of with the scenario that uses it
            target = resolve(row.name, tables)
            first, is_general = firsts.setdefault(place_of(target), row), target.row == (EVERY_ROW,)
            if first is not row and _clash(first, row, sheet, tables):
                twice = f'"{row.name}" is the same input as "{first.name}", in {first.cell(INPUT.key).address}.'
                findings.refuse(row.cell(INPUT.key), f"{twice} {KEEP_ONE}")
                continue
        (general if is_general else particular).append(row)
    return general + particular


def _clash(first: Record, second: Record, sheet: Records, tables: tuple[Table, ...]) -> bool:
    """Two keys for one input have always been allowed, and still are unless one would hide the other."""
    if is_in_words(first.name, tables) or is_in_words(second.name, tables):
        return True
    return any(len({first.get(key), second.get(key)} - {None}) > 1 for key in sheet.others)


def _is_chosen(warning: Problem) -> bool:
    """That a scenario's own past pattern replaces Harvest Rates is its whole point."""
    return warning.message.endswith("replace Harvest Rates.")


@dataclass(frozen=True)
class Past:
    years: Array
    history: History


def prepare_hindcast(scenario: Scenario, findings: Findings) -> list[Past] | None:
    groups = grouped_rows(scenario[OBSERVED], "lake")
    for rows in groups:
        check_known_lake(scenario[LAKES], rows[0]["lake"], rows[0].cell("lake"), findings)
    if findings.problems:
        return None
    lakes = {lake.key: lake for lake in scenario.prepared(RISK).lakes}
    items = [(rows[0].cell("lake"), rows[0]["lake"], rows) for rows in groups]
    return answers(items, lambda rows: _past(rows, lakes, findings), findings)


def _past(rows: list[Record], lakes: dict[str, Lake], findings: Findings) -> Past:
    name, counted = rows[0]["lake"], [row["year"] for row in rows if row["spawners"] is not None]
    if fold(name) not in lakes:
        raise NoAnswer("it is not included on Lakes")
    if not counted or counted[-1] - counted[0] < STARTING_YEARS or all(row["exploitation"] is None for row in rows):
        raise NoAnswer(f"too few points: it needs exploitation, and a count {STARTING_YEARS} years after its first")
    years, by_year = np.arange(counted[0], counted[-1] + 1), {row["year"]: row for row in rows}
    spawners, rates = (
        np.array([by_year[year][column] if year in by_year else None for year in years], dtype=float)
        for column in ("spawners", "exploitation")
    )
    mean = float(np.mean([row["exploitation"] for row in rows if row["exploitation"] is not None]))
    for gaps, handling in (
        (np.isnan(rates), f"exploitation, so the mean of {mean:.2f} is used"),
        (np.isnan(spawners), "count"),
    ):
        if gaps.any():
            findings.note(rows[0].cell("lake"), f"{name}: {', '.join(map(str, years[gaps]))} had no {handling}.")
    return Past(years, History(lakes[fold(name)], spawners, np.where(np.isnan(rates), mean, rates)))


def prepare_comparison(scenario: Scenario, findings: Findings) -> dict[str, Model] | None:
    if findings.problems:
        return None
    return {name: variant.precise_model for name, variant in read_variants(scenario, findings).items()}


def prepare_rebuilding(scenario: Scenario, findings: Findings) -> Model | None:
    if findings.problems:
        return None
    deadline, model = scenario[REBUILDING_SETTINGS]["recovery_years"], base_model(scenario).precise_model
    if deadline > model.years:
        cell = scenario[REBUILDING_SETTINGS].row("recovery_years").cell("value")
        findings.refuse(cell, f"recovery_years is {deadline}, but the run ends at year {model.years}. Lower it.")
    return model
