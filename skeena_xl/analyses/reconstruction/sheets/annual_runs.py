"""In-river stock, harvest rate and total run by year (the Morice memo's Table 1)."""

import re
from typing import Any

from skeena_xl.analyses.common.cautions import CAUTION, spans
from skeena_xl.analyses.common.methods import answers, each_row, number
from skeena_xl.analyses.reconstruction.tables import AT_SEA, COUNTS, FEMALES, IN_RIVER, TOTAL
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.weekly_run import in_river
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.kinds import FISH
from skeena_xl.inputs.records import Record, Records, read_as
from skeena_xl.results import plots
from skeena_xl.results.rows import Sheets
from skeena_xl.results.tables import COUNT, SHARE, YEAR, ChartSheet, ResultTable, from_rows

_LAYOUT = (
    ("year", "Year", YEAR), ("spawners", "Spawners", COUNT), ("in_river_stock", "In-river stock", COUNT),
    ("in_river_harvest_rate", "In-river harvest rate", SHARE), ("total_run", "Total run", COUNT),
    ("exploitation", "Total exploitation", SHARE), CAUTION,
)  # fmt: skip


def annual_runs_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    years = scenario[COUNTS]
    fisheries = [column for column in years.others if column.casefold().endswith(COUNTS.other_ending)]
    _check_fisheries(years, fisheries, findings)
    females = scenario.located[COUNTS].counts_females
    if females:
        findings.warn(years.corner, FEMALES)
    for column in (each for each in years.others if each not in fisheries):
        findings.warn(years.corner, f'the column "{column[1:]}" is not used, since it does not end in "catch".')

    def one_year(year: Record) -> dict[str, Any]:
        if year["spawners"] is None:
            raise NoAnswer("its spawners are missing")
        catches = {column[1:]: read_as(FISH, year, column) for column in fisheries}
        caution = ""
        if missing := [name for name, catch in catches.items() if catch is None]:
            caution = f"It has no {' or '.join(missing)}, so the run may be too low."
            findings.note(year.cell("year"), f"{year.name} has no {' or '.join(missing)}, which counts as none.")
        stock, harvest_rate = in_river(year["spawners"], list(map(number, catches.values())))
        total = stock / (1 - number(year["marine"]))
        values = (
            year["year"],
            year["spawners"],
            stock,
            harvest_rate,
            total,
            1 - year["spawners"] / total if total else None,
            caution,
        )
        return dict(zip((key for key, _, _ in _LAYOUT), values, strict=True))

    rows = answers(each_row(years), one_year, findings, quietly=True)
    if short := [row["year"] for row in rows if row["caution"]]:
        findings.warn(years.corner, f"{spans(short)}: A missing catch counts as none, so the run may be too low.")
    for row in rows if females else ():
        row["caution"] = f"{row['caution']} {FEMALES}".strip()
    lines: Any = [
        (label, plots.column_by_year(rows, key), "joined")
        for key, label in (("total_run", "Total run"), ("spawners", "Spawners"))
    ]
    about = "As the Morice memo's Table 1. The total run is blank where marine exploitation is."
    return [
        ResultTable(
            "Annual Runs", "stock and harvest by year", about, from_rows(rows, *_LAYOUT), key_figures=("total_run",)
        ),
        ChartSheet(
            "Annual Chart", "run and spawners", "From Annual Runs.", [plots.by_year("Run and spawners", "Fish", lines)]
        ),
    ]


def _check_fisheries(years: Records, fisheries: list[str], findings: Findings) -> None:
    """Every catch is added to the in-river stock, so none may be at sea, or hold another."""
    way_out = "put Note before its header, or import with --map"
    catches = {each: [read_as(FISH, year, each) for year in years] for each in fisheries}
    catches = {each: values for each, values in catches.items() if any(values)}
    for column, values in catches.items():
        words, name = re.sub(r"[\W_]+", " ", column).casefold(), column[1:]
        cell = next(year.cell(column) for year, value in zip(years, values, strict=True) if value)
        if AT_SEA.search(words) and not IN_RIVER.search(words):
            message = f'"{name}" would be added as a catch in the river. If it is one, begin its header with In-river.'
            raise refusal(cell, f'{message} If not, give Marine exploitation, and {way_out} "{name}=ignore".')
        others = [catches[each] for each in catches if each != column]
        rest = [sum(catch or 0 for catch in year) for year in zip(*others, strict=True)]
        pairs = [(value, parts) for value, parts in zip(values, rest, strict=False) if value and parts]
        if TOTAL.search(words) and pairs and all(value >= parts - len(others) for value, parts in pairs):
            message = f'"{name}" seems to hold the other catches, which would then count twice.'
            raise refusal(cell, f'{message} If it does, {way_out} "{name}=ignore". If not, name it after its fishery.')
        if TOTAL.search(words) and not IN_RIVER.search(words):
            findings.warn(cell, f'"{name}" is added as one fishery in the river. It must hold no other catch.')
        elif len(others) > 1 and len(pairs) > 2 and all(abs(value - parts) <= 1 for value, parts in pairs):
            findings.warn(cell, f'"{name}" is the sum of the other catches. If it is their total, they count twice.')
