"""The layout with run timing by day, as counts or as shares, which are added up into statistical weeks."""

import contextlib
import datetime
import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.kinds import Day, Number
from skeena_xl.inputs.reading import dates, pivoting, vocabulary
from skeena_xl.inputs.reading.columns import TypedColumn, is_among, is_filled, text_of
from skeena_xl.inputs.reading.pivoting import find_column
from skeena_xl.model import weeks

_AMOUNTS = ("Share", "run_timing_ppn", "ppn", "Proportion", "Prop", "Percent", "Count", "Daily count", "Fish", "Index")
_DAY_NUMBER = Number(1, 366, whole=True)
_AMOUNT = Number(share=True)
_COMMON_YEAR = 2001
_FEWEST_DAYS = 7  # for the shape of a run to show
_MOST_OUTSIDE = 0.1  # of a run, before week 54 or after week 94
_OUTSIDE_WORTH_SAYING = 0.005

_Run = dict[datetime.date, tuple[float, Cell]]  # one lake in one year: each day's amount, and the day's cell


def recognised(headers: Sequence[str], anchored: bool) -> int:
    """Returns how many of the headers speak for this layout: a day and an amount, or none."""
    days = (*vocabulary.DAY_OF_YEAR, *vocabulary.DATE)
    has_day = any(is_among(header, days) for header in headers)
    return 2 if has_day and any(is_among(header, _AMOUNTS) for header in headers) else 0


def reshape(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    """Returns a row for each lake and a column for each week's share; None if the table is in another layout.

    With several years, each year's curve counts alike, whatever the size of its run.
    """
    day_numbers = find_column(columns, vocabulary.DAY_OF_YEAR, "DOY")
    typed_days = day_numbers or find_column(columns, vocabulary.DATE, "Date")
    amounts = find_column(columns, _AMOUNTS, "Share")
    if typed_days is None or amounts is None:
        return None
    days = day_numbers or dates.as_dates(typed_days)
    lakes = _lakes(columns, table, days)
    years = find_column(columns, ("Year", *vocabulary.YEAR), "Year")

    runs: dict[str, dict[int, _Run]] = defaultdict(lambda: defaultdict(dict))
    first_rows: dict[str, int] = {}
    for index in pivoting.data_rows(columns, [lakes, days], findings):
        if not is_filled(amounts.values[index]):
            findings.note(amounts.cell(index), "this day has no count, so it adds nothing to its week.", "no-count")
            continue
        lake = text_of(lakes.values[index])
        day = _numbered_day(days, years, index) if day_numbers else pivoting.read_value(days, index, Day())
        run = runs[lake][day.year]
        if day in run:
            _, earlier = run[day]
            raise pivoting.listed_twice(f"this day of {lake}", days.cell(index), earlier)
        run[day] = (pivoting.read_value(amounts, index, _AMOUNT), days.cell(index))
        first_rows.setdefault(lake, index)

    anchors = {lake: amounts.cell(index) for lake, index in first_rows.items()}
    shares = []
    for lake, anchor in anchors.items():
        curve = _weekly_shares(lake, list(runs[lake].values()), anchor, findings)
        shares += [(lake, f"Week {week}", replace(anchor, value=share)) for week, share in curve.items()]
    findings.note(days.header, "these days are taken as those on which the fish pass Area 3/4/5.", "days-at-area-345")
    others = [column for column in columns if column not in (typed_days, amounts, years)]
    kept = [column.picked(list(first_rows.values())) for column in others]
    return [*kept, *pivoting.spread(shares, anchors, amounts.header)]


def _lakes(columns: list[TypedColumn], table: Table, days: TypedColumn) -> TypedColumn:
    key = table.keys[0]
    lakes = find_column(columns, (key.label, *key.usual), key.label)
    lakes = lakes or find_column(columns, key.failing_that, key.label)
    if lakes is None:
        message = f"daily run timing needs a column headed {key.label}, to say whose it is."
        raise refusal(days.header, message, "days-without-lake")
    return lakes


def _numbered_day(days: TypedColumn, years: TypedColumn | None, index: int) -> datetime.date:
    year = pivoting.read_value(years, index, pivoting.YEAR) if years else _COMMON_YEAR
    number = pivoting.read_value(days, index, _DAY_NUMBER)
    return datetime.date(year, 1, 1) + datetime.timedelta(days=number - 1)


def _weekly_shares(lake: str, runs: list[_Run], cell: Cell, findings: Findings) -> dict[int, float]:
    """Returns each week's share of a lake's run, averaged over its years."""
    whole_runs = _whole_runs(lake, runs, cell, findings)
    shares = dict.fromkeys(weeks.STAT_WEEKS, 0.0)
    for run in whole_runs:
        total = sum(amount for amount, _ in run.values())
        for day, (amount, _) in run.items():
            with contextlib.suppress(ValueError):  # the day is in no statistical week
                shares[weeks.week_of(day)] += amount / total
    inside = sum(shares.values())
    outside = 1 - inside / len(whole_runs) if whole_runs else 1
    message = f"{outside:.1%} of the run of {lake} falls outside weeks 54 to 94"
    if outside > _MOST_OUTSIDE:
        raise refusal(cell, f"{message}, which are all that the model has. Check its days.", "run-outside-weeks")
    if outside > _OUTSIDE_WORTH_SAYING:
        findings.warn(cell, f"{message}, so the rest is scaled up to the whole.", "run-scaled-up")
    return {week: share / inside for week, share in shares.items()}


def _whole_runs(lake: str, runs: list[_Run], cell: Cell, findings: Findings) -> list[_Run]:
    """Returns the runs that were counted to their end or, if there are none, those that were cut short.

    A year whose counts stop at their height would make the run seem early. Alone, it looks like a running total.
    """
    whole = []
    cut_short = []
    for run in runs:
        amounts = _amounts_by_day(run)
        if not any(amounts):
            continue
        if _only_rises(amounts) or _ends_high(amounts):
            cut_short.append(run)
        else:
            whole.append(run)
    if not whole and any(_only_rises(_amounts_by_day(run)) for run in cut_short):
        message = f"the numbers of {lake} hardly ever fall, so they seem cumulative, or stop before the run's peak."
        raise refusal(cell, f"{message} Give each day's own, for the whole run.", "cumulative-counts")
    for run in cut_short:
        _, last_day = run[max(run)]
        message = f"the counts of {lake} stop here while they are still high"
        if whole:
            findings.warn(last_day, f"{message}, so that year is left out.", "short-run-left-out")
        else:
            findings.warn(last_day, f"{message}, so the run may seem earlier than it was.", "short-run-used")
    return whole or cut_short


def _amounts_by_day(run: _Run) -> list[float]:
    return [run[day][0] for day in sorted(run)]


def _ends_high(amounts: list[float]) -> bool:
    return len(amounts) > _FEWEST_DAYS and amounts[-1] > max(amounts) / 2 > amounts[0]


def _only_rises(amounts: list[float]) -> bool:
    """Whether the amounts never fall, but for a correction or two, and any zeros after the counting has ended."""
    last_counted = max(index for index, amount in enumerate(amounts) if amount)
    amounts = amounts[: last_counted + 1]
    falls = [before - after for before, after in itertools.pairwise(amounts) if after < before]
    falls_are_slight = len(falls) <= max(1, len(amounts) // 20) or sum(falls) < 0.1 * max(amounts)
    return len(amounts) > _FEWEST_DAYS and falls_are_slight and amounts[-1] > max(amounts[0], 0.8 * max(amounts))
