"""The Morice memo's weekly analysis (its Tables 2 and 3), for any number of fisheries."""

from collections.abc import Iterator
from typing import Any

from skeena_xl.analyses.common.methods import answers, each_row
from skeena_xl.analyses.reconstruction.tables import RUNS, WEEKLY_FISHERIES
from skeena_xl.analyses.risk.tables.fisheries import weekly_rates
from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.weekly_run import Fishery, Reconstruction, reconstruct
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings, refusal
from skeena_xl.inputs.reading.columns import is_blank
from skeena_xl.inputs.records import Record
from skeena_xl.model.weeks import STAT_WEEKS
from skeena_xl.problems import suggestion
from skeena_xl.results import plots
from skeena_xl.results.rows import Sheets
from skeena_xl.results.tables import COUNT, FOUR_PLACES, TEXT, YEAR, ChartSheet, ResultTable, from_rows
from skeena_xl.workbook.chart import Chart
from skeena_xl.workbook.names import fold

_NAMES = (("run", "Run", TEXT), ("fishery", "Fishery", TEXT))
_TOTALS = (
    *_NAMES, ("harvest_rate", "Harvest rate", FOUR_PLACES), ("exploitation", "Exploitation", FOUR_PLACES),
    ("cumulative_exploitation", "Cumulative exploitation", FOUR_PLACES), ("catch", "Catch", COUNT),
    ("spawners", "Spawners", COUNT), ("total_run", "Total run", COUNT),
)  # fmt: skip
_WEEKLY = (
    *_NAMES, ("week", "Stat week", YEAR),
    *((key, f"Share of run {word}", FOUR_PLACES) for key,
      word in (("arriving", "arriving"), ("catch", "caught"), ("escaping", "escaping"))),
)  # fmt: skip

Rebuilt = tuple[Record, list[str], Reconstruction]


def weekly_runs_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    runs = scenario[RUNS]
    for fishery in scenario[WEEKLY_FISHERIES]:
        if not runs.find(fishery["run"]):
            hint = suggestion(fishery["run"], [run.name for run in runs])
            raise refusal(fishery.cell("run"), f'"{fishery["run"]}" is not on {RUNS.name}.{hint or " Add it."}')

    def rebuilt(run: Record) -> Rebuilt:
        rows = [row for row in scenario[WEEKLY_FISHERIES] if fold(row["run"]) == fold(run.name)]
        coded = any(
            value is None and not is_blank(row.cells[key].value)
            for row in rows
            for key, value in row.values.items()
            if key in row.cells
        )
        if run["spawners"] is None or not rows or coded:
            raise NoAnswer(f"its spawners, or its rates on {WEEKLY_FISHERIES.name}, are missing")
        fisheries = [Fishery(weekly_rates(row), row["lag"]) for row in rows]
        names = [row["fishery"] for row in rows]
        return run, names, reconstruct(run["spawners"], run["peak_week"], run["sd"], fisheries, run["alaska"])

    done = answers(each_row(runs), rebuilt, findings)
    totals, weekly = [row for each in done for row in _totals(*each)], [row for each in done for row in _weekly(*each)]
    return [
        ResultTable("Run Sizes", "catches and total run", "As the footers of the Morice memo's Tables 2 and 3.",
                    from_rows(totals, *_TOTALS), 2, key_figures=("catch", "total_run")),
        ResultTable("Weekly Shares", "each run through each fishery", "As the memo's Tables 2 and 3.",
                    from_rows(weekly, *_WEEKLY), 3),
        ChartSheet("Weekly Charts", "each run through each fishery", "From Weekly Shares.",
                   [_chart(*each) for each in done]),
    ]  # fmt: skip


def _totals(run: Record, names: list[str], result: Reconstruction) -> Iterator[dict[str, Any]]:
    rates = [(result.alaska, result.alaska), *((each.harvest_rate, each.exploitation) for each in result.passages)]
    cumulative = 0.0
    for name, (harvest_rate, exploitation) in zip(["Alaska", *names], rates, strict=True):
        cumulative += exploitation
        values = run.name, name, harvest_rate, exploitation, cumulative, exploitation * result.total_run
        yield dict(zip((key for key, _, _ in _TOTALS), (*values, run["spawners"], result.total_run), strict=True))


def _weekly(run: Record, names: list[str], result: Reconstruction) -> Iterator[dict[str, Any]]:
    for name, passage in zip(names, result.passages, strict=True):
        for values in zip(STAT_WEEKS, passage.arriving, passage.catch, passage.escaping, strict=False):
            yield dict(zip((key for key, _, _ in _WEEKLY), (run.name, name, *values), strict=True))


def _chart(run: Record, names: list[str], result: Reconstruction) -> Chart:
    rows = [
        {
            "week": week,
            **{str(order): each.catch[index] * result.total_run for order, each in enumerate(result.passages)},
        }
        for index, week in enumerate(STAT_WEEKS)
    ]
    labels = {str(order): name for order, name in enumerate(names)}
    return plots.by_name(f"{run.name}: catch by week", ("Stat week", "Fish"), rows, "week", labels, "stacked")
