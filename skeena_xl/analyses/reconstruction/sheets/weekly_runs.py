"""The Morice memo's weekly analysis (its Tables 2 and 3), for any number of fisheries."""

from collections.abc import Iterator
from dataclasses import dataclass

from skeena_xl.analyses.common.methods import answers, each_row
from skeena_xl.analyses.reconstruction.checks.weekly import check_runs_are_listed, fisheries_on
from skeena_xl.analyses.reconstruction.tables import RUNS, WEEKLY_FISHERIES
from skeena_xl.analyses.risk.tables.fisheries import weekly_rates
from skeena_xl.assessment.weekly_run import Fishery, Reconstruction, reconstruct
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Record, Records
from skeena_xl.model.weeks import STAT_WEEKS
from skeena_xl.results import plots
from skeena_xl.results.rows import Row, Sheets
from skeena_xl.results.tables import COUNT, FOUR_PLACES, TEXT, YEAR, ChartSheet, ResultTable, from_rows
from skeena_xl.workbook.chart import Chart

_NAMES = (("run", "Run", TEXT), ("fishery", "Fishery", TEXT))
_TOTAL_LAYOUT = (
    *_NAMES, ("harvest_rate", "Harvest rate", FOUR_PLACES), ("exploitation", "Exploitation", FOUR_PLACES),
    ("cumulative_exploitation", "Cumulative exploitation", FOUR_PLACES), ("catch", "Catch", COUNT),
    ("spawners", "Spawners", COUNT), ("total_run", "Total run", COUNT),
)  # fmt: skip
_WEEKLY_LAYOUT = (
    *_NAMES,
    ("week", "Stat week", YEAR),
    ("arriving", "Share of run arriving", FOUR_PLACES),
    ("catch", "Share of run caught", FOUR_PLACES),
    ("escaping", "Share of run escaping", FOUR_PLACES),
)


@dataclass(frozen=True)
class _RebuiltRun:
    name: str
    spawners: float
    fisheries: list[str]  # their names, in order
    result: Reconstruction


def weekly_runs_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    """Returns Run Sizes, Weekly Shares and their charts."""
    fisheries = scenario[WEEKLY_FISHERIES]
    check_runs_are_listed(fisheries, scenario[RUNS])
    runs = answers(each_row(scenario[RUNS]), lambda run: _rebuilt(run, fisheries), findings)
    totals = [row for run in runs for row in _total_rows(run)]
    weekly = [row for run in runs for row in _weekly_rows(run)]
    subject = "each run through each fishery"
    return [
        ResultTable(
            "Run Sizes",
            "catches and total run",
            "As the footers of the Morice memo's Tables 2 and 3.",
            from_rows(totals, *_TOTAL_LAYOUT),
            frozen_columns=2,
            key_figures=("catch", "total_run"),
        ),
        ResultTable(
            "Weekly Shares",
            subject,
            "As the memo's Tables 2 and 3.",
            from_rows(weekly, *_WEEKLY_LAYOUT),
            frozen_columns=3,
        ),
        ChartSheet("Weekly Charts", subject, "From Weekly Shares.", [_chart(run) for run in runs]),
    ]


def _rebuilt(run: Record, every_fishery: Records) -> _RebuiltRun:
    rows = fisheries_on(run, every_fishery)
    fisheries = [Fishery(weekly_rates(row), row["lag"]) for row in rows]
    result = reconstruct(run["spawners"], run["peak_week"], run["sd"], fisheries, run["alaska"])
    return _RebuiltRun(run.name, run["spawners"], [row["fishery"] for row in rows], result)


def _total_rows(run: _RebuiltRun) -> Iterator[Row]:
    result = run.result
    rates = [("Alaska", result.alaska, result.alaska)]
    for fishery, passage in zip(run.fisheries, result.passages, strict=True):
        rates.append((fishery, passage.harvest_rate, passage.exploitation))
    cumulative = 0.0
    for fishery, harvest_rate, exploitation in rates:
        cumulative += exploitation
        yield {
            "run": run.name,
            "fishery": fishery,
            "harvest_rate": harvest_rate,
            "exploitation": exploitation,
            "cumulative_exploitation": cumulative,
            "catch": exploitation * result.total_run,
            "spawners": run.spawners,
            "total_run": result.total_run,
        }


def _weekly_rows(run: _RebuiltRun) -> Iterator[Row]:
    for fishery, passage in zip(run.fisheries, run.result.passages, strict=True):
        by_week = zip(STAT_WEEKS, passage.arriving, passage.catch, passage.escaping, strict=False)
        for week, arriving, catch, escaping in by_week:
            yield {
                "run": run.name,
                "fishery": fishery,
                "week": week,
                "arriving": arriving,
                "catch": catch,
                "escaping": escaping,
            }


def _chart(run: _RebuiltRun) -> Chart:
    # Two fisheries may share a name, so each is keyed by its place in the order.
    labels = {str(order): fishery for order, fishery in enumerate(run.fisheries)}
    rows = []
    for index, week in enumerate(STAT_WEEKS):
        catches = [passage.catch[index] * run.result.total_run for passage in run.result.passages]
        rows.append({"week": week, **dict(zip(labels, catches, strict=True))})
    return plots.by_name(f"{run.name}: catch by week", ("Stat week", "Fish"), rows, "week", labels, "stacked")
