"""The average-stream index, trends and observed decline rates."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from skeena_xl.analyses.common.cautions import CAUTION, spans
from skeena_xl.analyses.common.methods import answers, grouped_rows, noting, number
from skeena_xl.analyses.reconstruction.checks import without_subtotals
from skeena_xl.analyses.reconstruction.sheets.decline_rates import SHORTEST_FOR_A_CATEGORY, DeclineRules, decline_row
from skeena_xl.analyses.reconstruction.tables import GENERATIONS, METHOD_SETTINGS, STREAM_COUNTS, STREAM_GROUPS
from skeena_xl.assessment.escapement_index import Index, escapement_index
from skeena_xl.assessment.trend import count_trend
from skeena_xl.engine.analysis import Scenario
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.numbers import is_n_o
from skeena_xl.inputs.records import Record
from skeena_xl.model.arrays import Array
from skeena_xl.problems import suggestion
from skeena_xl.results import plots
from skeena_xl.results.rows import Sheets
from skeena_xl.results.tables import COUNT, SHARE, SIGNED_PERCENT, TEXT, YEAR, ChartSheet, ResultTable, from_rows
from skeena_xl.workbook.chart import Chart
from skeena_xl.workbook.names import fold

INDEX = "Index"


_STREAMS_FOR_DRAWN_LIMITS = 4  # with fewer, the limits are so wide that they flatten the chart
_FEW_STREAMS = 3
_NAMES = (("group", "Group", TEXT), ("stream", "Stream", TEXT))
_INDEX_LAYOUT = (
    _NAMES[0], ("year", "Year", YEAR), ("streams", "Streams counted", COUNT), ("index", "Index", SHARE),
    ("lower", "Lower 95% limit", SHARE), ("upper", "Upper 95% limit", SHARE),
    ("fish", "Average stream (fish)", COUNT), ("fish_lower", "Lower limit (fish)", COUNT),
    ("fish_upper", "Upper limit (fish)", COUNT), CAUTION,
)  # fmt: skip
_TREND_LAYOUT = (*_NAMES, ("year", "Year", YEAR), ("count", "Count", COUNT), ("trend", "LOWESS trend", COUNT))
_DECLINE_LAYOUT = (
    *_NAMES, ("first_year", "First year", YEAR), ("last_year", "Last year", YEAR), ("counts", "Counts", COUNT),
    ("zeros", "Of which zero", COUNT), ("change", "Change", SIGNED_PERCENT), ("iucn_category", "IUCN category", TEXT),
    ("note", "Note", TEXT), ("generation", "Years in each mean", COUNT),
)  # fmt: skip


@dataclass
class Group:
    name: str
    index: list[dict[str, Any]]
    trends: list[dict[str, Any]] = field(default_factory=list)
    declines: list[dict[str, Any]] = field(default_factory=list)


def streams_sheets(scenario: Scenario, findings: Findings) -> Sheets:
    items = [(rows[0].cell("group"), rows[0]["group"], rows) for rows in grouped_rows(scenario[STREAM_COUNTS], "group")]
    names = [name for _, name, _ in items]
    for row in scenario[STREAM_GROUPS]:
        if fold(row.name) not in map(fold, names):
            message = f'"{row.name}" has no rows on {STREAM_COUNTS.name}.{suggestion(row.name, names) or " Delete it."}'
            raise refusal(row.cell("group"), message)
    settings, latest_year = scenario[METHOD_SETTINGS], max(row["year"] for row in scenario[STREAM_COUNTS])
    n_o_is_zero = settings["n_o_means"] == "zero"
    if n_o_is_zero:
        _renote_n_o(scenario[STREAM_COUNTS], findings)

    def one_group(rows: list[Record]) -> Group:
        lengths = settings["decline_years"], settings["smoothing_years"]
        if own := scenario[STREAM_GROUPS].find(rows[0]["group"]):
            lengths = max(GENERATIONS * own["generation"], SHORTEST_FOR_A_CATEGORY), own["generation"]
        rows = without_subtotals(rows, findings)
        return _group(rows, DeclineRules(*lengths, n_o_is_zero, latest_year), settings["lowess_span"], findings)

    groups = answers(items, one_group, findings)
    index, trends, declines = (
        [row for group in groups for row in getattr(group, part)] for part in ("index", "trends", "declines")
    )
    return [
        ResultTable("Escapement Index", "the average stream",
                    "Each stream as a share of its own record, averaged over the streams counted (Sawada et al.).",
                    from_rows(index, *_INDEX_LAYOUT), 2, key_figures=("index",)),
        ResultTable("Decline Rates", "observed change in each stream",
                    "ln of running means regressed on year, over the years that end at each stream's last count.",
                    from_rows(declines, *_DECLINE_LAYOUT), 2, key_figures=("change", "iucn_category")),
        ResultTable("Stream Trends", "counts with a LOWESS trend",
                    "The trend is of ln(count), so it passes over zeros.",
                    from_rows(trends, *_TREND_LAYOUT), 3),
        ChartSheet("Index Charts", "the average stream", "From Escapement Index and Stream Trends.",
                   list(map(_chart, groups))),
    ]  # fmt: skip


def _renote_n_o(rows: Iterable[Record], findings: Findings) -> None:
    """The reader has noted each N/O as missing, which the setting now makes untrue."""
    zeros = [row for row in rows if is_n_o(row.cell("count").value)]
    places = {(row.cell("count").sheet, row.cell("count").address) for row in zeros}
    findings.withdrawn += [note for note in findings.notes if (note.sheet, note.cell) in places]
    for row in zeros:
        findings.note(
            row.cell("count"), f'Count for {row.name} is "{row.cell("count").value}", which is taken as zero.'
        )


def _counts(streams: list[list[Record]], years: Array, n_o_is_zero: bool) -> Array:
    counts = np.full((len(years), len(streams)), np.nan)
    for column, stream in enumerate(streams):
        for row in stream:
            is_zero = n_o_is_zero and is_n_o(row.cell("count").value)
            counts[row["year"] - years[0], column] = 0 if is_zero else number(row["count"])
    return counts


def _group(rows: list[Record], rules: DeclineRules, span: float, findings: Findings) -> Group:
    streams, name, corner = grouped_rows(rows, "stream"), rows[0]["group"], rows[0].cell("group")
    years = np.arange(min(row["year"] for row in rows), max(row["year"] for row in rows) + 1)
    counts, otherwise = (_counts(streams, years, zero) for zero in (rules.n_o_is_zero, not rules.n_o_is_zero))
    found, other = escapement_index(counts), escapement_index(otherwise)
    cautions = _index_cautions(found, other, years, name, corner, rules.n_o_is_zero, findings)
    shares = np.array([found.index, found.lower, found.upper])
    keys = [key for key, _, _ in _INDEX_LAYOUT]
    columns = zip(years, found.streams, *shares, *(shares * found.fish_per_unit), cautions, strict=True)
    group = Group(name, [dict(zip(keys, (name, *values), strict=True)) for values in columns])
    series = [(INDEX, corner, found.index * found.fish_per_unit, other.index * other.fish_per_unit)]
    for stream, values, other_values in zip(streams, counts.T, otherwise.T, strict=True):
        label, cell = stream[0]["stream"], stream[0].cell("stream")
        series.append((label, cell, values, other_values))
        if not np.nansum(values):
            findings.note(cell, f"{label} never had a fish, so it is not in the index.")
    doubted: dict[str, list[tuple[str, Cell]]] = {}  # many streams may share one doubt, which is then said once
    for label, cell, values, other_values in series:
        names = {"group": name, "stream": label}
        group.trends += [names | row for row in _trend(years, values, span, cell, label, findings)]
        decline, doubts = decline_row(years, values, other_values, rules)
        group.declines.append(names | decline | {"note": " ".join([decline.get("note", ""), *doubts]).strip() or None})
        for doubt in doubts:
            doubted.setdefault(doubt, []).append((label, cell))
    for doubt, places in doubted.items():
        findings.warn(places[0][1], f"{name} ({', '.join(label for label, _ in places)}): {doubt}")
    if unrated := [row["stream"] for row in group.declines if "iucn_category" not in row]:
        findings.warn(corner, f"{name}: There is no IUCN category for {', '.join(unrated)}; Decline Rates says why.")
    return group


def _index_cautions(
    found: Index, other: Index, years: Array, name: str, cell: Cell, n_o_is_zero: bool, findings: Findings
) -> list[str]:
    """The text for each year's row, with one warning for all the years that share a doubt."""
    is_thin = (found.streams > 0) & (found.streams < min(_FEW_STREAMS, found.streams.max() / 2))
    doubts = {
        f"N/O is read as {'zero' if n_o_is_zero else 'a gap'}, as n_o_means says.": found.streams != other.streams,
        f"Under {_FEW_STREAMS} streams stand for the whole group.": is_thin,
    }
    for doubt, where in doubts.items():
        if where.any():
            findings.warn(cell, f"{name}, index of {spans(years[where].tolist())}: {doubt}")
    return [" ".join(doubt for doubt, where in doubts.items() if where[row]) for row in range(len(years))]


def _trend(years: Array, counts: Array, span: float, cell: Cell, name: str, findings: Findings) -> list[dict[str, Any]]:
    trend = np.full(len(years), np.nan)
    with noting(findings, cell, f"{name} has no trend"):
        trend = count_trend(years, counts, span)
    counted = np.isfinite(counts)
    gaps, zeros = np.ptp(years[counted]) + 1 - counted.sum() if counted.any() else 0, np.sum(counts == 0)
    if gaps or zeros:
        findings.note(
            cell, f"{name}: {gaps} years with no count are passed over; {zeros} zeros count, but not in its trend."
        )
    return [
        {"year": y, "count": c, "trend": t}
        for y, c, t in zip(years[counted], counts[counted], trend[counted], strict=True)
    ]


def _chart(group: Group) -> Chart:
    trend = plots.column_by_year([row for row in group.trends if row["stream"] == INDEX], "trend")
    fish, lower, upper = (plots.column_by_year(group.index, key) for key in ("fish", "fish_lower", "fish_upper"))
    lines: Any = [("Index", fish, "points"), ("LOWESS trend", trend, "line")]
    if any(row["streams"] >= _STREAMS_FOR_DRAWN_LIMITS for row in group.index):
        few = [row["year"] for row in group.index if row["streams"] < _STREAMS_FOR_DRAWN_LIMITS]
        lower, upper = (limit | dict.fromkeys(few) for limit in (lower, upper))
        lines += [("Lower 95% limit", lower, "dash"), ("Upper 95% limit", upper, "dash")]
    return plots.by_year(f"{group.name}: the average stream", "Spawners", lines)
