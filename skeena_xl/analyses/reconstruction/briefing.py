"""The answers of the run reconstruction methods, which may share a page, so have a sentence each."""

from statistics import fmean, median

from skeena_xl.analyses.common.cautions import flagged
from skeena_xl.analyses.reconstruction.sheets.streams import INDEX
from skeena_xl.engine.answer import Answer
from skeena_xl.model import weeks
from skeena_xl.model.risk import NOT_LISTED
from skeena_xl.results.rows import Row, Sheets, charts_of, rows_of
from skeena_xl.results.wording import about, counted, first_few, listed, of_all, span

_QUESTION = "What do past counts say of run size, timing, harvest and trend?"


def past_exploitation_answer(sheets: Sheets) -> Answer:
    """Gives the last year's marine exploitation, or its Area 3/4/5 rate where no year has an Alaska rate."""
    if rows_of(sheets, having="marine"):
        key = "marine"
        what = "Marine exploitation"
    else:
        key = "area_345_rate"
        what = "The Area 3/4/5 rate"
    rows = rows_of(sheets, having=key)
    year = max(row["year"] for row in rows)
    groups = counted(len({row["group"] for row in rows}), "timing group")
    latest = span([row[key] for row in rows if row["year"] == year], "{:.0%}".format)
    mean = fmean(row[key] for row in rows)
    return _answer(sheets, f"{what} in {year} was {latest} for {groups}; the mean of all years is {mean:.0%}.")


def stock_timing_answer(sheets: Sheets) -> Answer:
    """Says which stocks peak first and last, on average over their years."""
    positions: dict[str, list[float]] = {}
    for row in rows_of(sheets):
        positions.setdefault(row["stock"], []).append(weeks.position(row["peak_week"]))
    peaks = sorted((fmean(by_year), stock) for stock, by_year in positions.items())
    first_position, first_stock = peaks[0]
    last_position, last_stock = peaks[-1]
    first_week = weeks.label_at(round(first_position))
    last_week = weeks.label_at(round(last_position))
    if len(peaks) == 1:
        return _answer(sheets, f"The samples show the peak of {first_stock}, in week {first_week}.")
    if first_week == last_week:
        return _answer(sheets, f"The stocks sampled all peak in week {first_week}.")
    sentence = (
        f"Of {len(peaks)} stocks sampled, the first to peak is {first_stock}, in week {first_week}, "
        f"and the last {last_stock}, in week {last_week}."
    )
    return _answer(sheets, sentence)


def weekly_runs_answer(sheets: Sheets) -> Answer:
    """Gives each run's total size, and the share of it that was caught."""
    ends = {row["run"]: row for row in rows_of(sheets, having="total_run")}  # each run's last fishery
    runs = [
        f"{about(row['total_run'])} for {name} ({row['cumulative_exploitation']:.0%} caught)"
        for name, row in ends.items()
    ]
    return _answer(sheets, f"Rebuilt week by week, the total run was {first_few(runs) or 'not defined'}.")


def annual_runs_answer(sheets: Sheets) -> Answer:
    """Gives the last year's total run, or its in-river stock if it has no marine rate, against the median."""
    last = rows_of(sheets)[-1]
    if last["total_run"] is None:
        key = "in_river_stock"
        what = "in-river stock"
    else:
        key = "total_run"
        what = "total run"
    values = [row[key] for row in rows_of(sheets, having=key)]
    usual = f"a median of {about(median(values))} over {counted(len(values), 'year')}"
    text = f"The {what} in {last['year']} was about {about(last[key])}{flagged(last)}, against {usual}."
    return _answer(sheets, text)


def mark_recapture_answer(sheets: Sheets) -> Answer:
    """Gives each study's estimate, with its limits."""

    def phrase(row: Row) -> str:
        if row["upper"] is None:
            return f"only that {row['study']} is probably over {about(row['lower'])}"
        return f"{about(row['estimate'])} for {row['study']} ({span([row['lower'], row['upper']])}){flagged(row)}"

    studies = first_few([phrase(row) for row in rows_of(sheets)])
    return _answer(sheets, f"Tags give, with 95% limits, {studies}.")


def fence_answer(sheets: Sheets) -> Answer:
    """Gives the last year's wild, enhanced and surplus fish."""
    last = rows_of(sheets)[-1]
    wild = about(last["early"] + last["mid"] + last["late"])
    shares = f"{wild} wild, {about(last['enhanced'])} enhanced and {about(last['surplus'])} surplus"
    return _answer(sheets, f"Above the fence in {last['year']} there were about {shares}{flagged(last)}.")


def streams_answer(sheets: Sheets) -> Answer:
    """Says how many streams have declined enough to be listed, and names the worst."""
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


def _answer(sheets: Sheets, sentence: str) -> Answer:
    return Answer(_QUESTION, [sentence], charts_of(sheets)[:1], details=(sheets[0].name,))
