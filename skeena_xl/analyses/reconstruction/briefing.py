"""The answers of the run reconstruction methods, which may share a page, so have a sentence each."""

from collections.abc import Sequence
from statistics import fmean, median

from skeena_xl.analyses.common.cautions import flagged
from skeena_xl.analyses.reconstruction.sheets.streams import INDEX
from skeena_xl.engine.answer import Answer
from skeena_xl.model import weeks
from skeena_xl.model.risk import NOT_LISTED
from skeena_xl.results.rows import Row, Sheets, charts_of, rows_of
from skeena_xl.results.wording import about, counted, first_few, listed, of_all, span
from skeena_xl.workbook.chart import Chart

_QUESTION = "What do past counts say of run size, timing, harvest and trend?"


def _answer(sheets: Sheets, sentence: str, charts: Sequence[Chart] | None = None) -> Answer:
    return Answer(_QUESTION, [sentence], charts_of(sheets)[:1] if charts is None else charts, details=(sheets[0].name,))


def past_exploitation_answer(sheets: Sheets) -> Answer:
    key, what = (
        ("marine", "Marine exploitation")
        if rows_of(sheets, having="marine")
        else ("area_345_rate", "The Area 3/4/5 rate")
    )
    rows = rows_of(sheets, having=key)
    year, groups = max(row["year"] for row in rows), len({row["group"] for row in rows})
    then, usual = (
        span([row[key] for row in rows if row["year"] == year], "{:.0%}".format),
        fmean(row[key] for row in rows),
    )
    return _answer(
        sheets,
        f"{what} in {year} was {then} for {counted(groups, 'timing group')}; the mean of all years is {usual:.0%}.",
    )


def stock_timing_answer(sheets: Sheets) -> Answer:
    positions: dict[str, list[float]] = {}
    for row in rows_of(sheets):
        positions.setdefault(row["stock"], []).append(weeks.position(row["peak_week"]))
    ordered = sorted((fmean(each), stock) for stock, each in positions.items())
    first, last = (f"{stock}, in week {weeks.label_at(round(at))}" for at, stock in (ordered[0], ordered[-1]))
    if len(ordered) > 1 and round(ordered[0][0]) == round(ordered[-1][0]):
        return _answer(sheets, f"The stocks sampled all peak in week {weeks.label_at(round(ordered[0][0]))}.")
    if len(ordered) == 1:
        return _answer(sheets, f"The samples show the peak of {first}.")
    return _answer(sheets, f"Of {len(ordered)} stocks sampled, the first to peak is {first}, and the last {last}.")


def weekly_runs_answer(sheets: Sheets) -> Answer:
    ends = {row["run"]: row for row in rows_of(sheets, having="total_run")}  # each run's last fishery
    runs = [
        f"{about(row['total_run'])} for {name} ({row['cumulative_exploitation']:.0%} caught)"
        for name, row in ends.items()
    ]
    return _answer(sheets, f"Rebuilt week by week, the total run was {first_few(runs) or 'not defined'}.")


def annual_runs_answer(sheets: Sheets) -> Answer:
    """Of the last year, which may have no marine rate and so no total run."""
    last = rows_of(sheets)[-1]
    key, what = ("in_river_stock", "in-river stock") if last["total_run"] is None else ("total_run", "total run")
    values = [row[key] for row in rows_of(sheets, having=key)]
    usual = f"a median of {about(median(values))} over {counted(len(values), 'year')}"
    text = f"The {what} in {last['year']} was about {about(last[key])}{flagged(last)}, against {usual}."
    return _answer(sheets, text)


def mark_recapture_answer(sheets: Sheets) -> Answer:
    def of(row: Row) -> str:
        if row["upper"] is None:
            return f"only that {row['study']} is probably over {about(row['lower'])}"
        return f"{about(row['estimate'])} for {row['study']} ({span([row['lower'], row['upper']])}){flagged(row)}"

    return _answer(sheets, f"Tags give, with 95% limits, {first_few(list(map(of, rows_of(sheets))))}.")


def fence_answer(sheets: Sheets) -> Answer:
    last = rows_of(sheets)[-1]
    wild = about(last["early"] + last["mid"] + last["late"])
    shares = f"{wild} wild, {about(last['enhanced'])} enhanced and {about(last['surplus'])} surplus"
    return _answer(sheets, f"Above the fence in {last['year']} there were about {shares}{flagged(last)}.")


def streams_answer(sheets: Sheets) -> Answer:
    rated = [row for row in rows_of(sheets, "Decline Rates", having="iucn_category") if row["stream"] != INDEX]
    worst = sorted((row for row in rated if row["iucn_category"] != NOT_LISTED), key=lambda row: row["change"])
    if not rated:
        return _answer(sheets, "No stream has enough counts to rate its decline.")
    if not worst:
        return _answer(sheets, f"Of the {counted(len(rated), 'stream')} rated, none has declined by 30% or more.")
    named = listed([f"{row['stream']} {row['change']:.0%} to {row['last_year']}" for row in worst], 3)
    return _answer(
        sheets, f"{of_all(len(worst), len(rated), 'stream').capitalize()} rated declined by 30% or more: {named}."
    )
