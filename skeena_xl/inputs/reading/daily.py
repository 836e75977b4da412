"""Run timing by day, as counts or as shares, added up into statistical weeks."""

import contextlib
import datetime
import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings, refusal
from skeena_xl.inputs.kinds import Day, Number
from skeena_xl.inputs.numbers import is_gap
from skeena_xl.inputs.reading import dates, pivoting, vocabulary
from skeena_xl.inputs.reading.columns import TypedColumn, is_blank, text_of
from skeena_xl.inputs.reading.pivoting import among, find
from skeena_xl.model import weeks

_AMOUNTS = ("Share", "run_timing_ppn", "ppn", "Proportion", "Prop", "Percent", "Count", "Daily count", "Fish", "Index")
_DAY_NUMBER, _YEAR, _AMOUNT = Number(1, 366, whole=True), Number(1800, 2400, whole=True), Number(share=True)
_COMMON_YEAR = 2001
_FEWEST_DAYS = 7  # for the shape of a run to show
Run = dict[datetime.date, tuple[float, Cell]]
_MOST_OUTSIDE, _WORTH_SAYING = 0.1, 0.005  # of a run, before week 54 or after week 94


def recognised(headers: Sequence[str], anchored: bool) -> int:
    days = (*vocabulary.DAY_OF_YEAR, *vocabulary.DATE)
    return 2 * all(any(among(header, known) for header in headers) for known in (days, _AMOUNTS))


def reshape(columns: list[TypedColumn], table: Table, findings: Findings) -> list[TypedColumn] | None:
    """With several years, each year's curve counts alike, whatever the size of its run."""
    numbered = find(columns, vocabulary.DAY_OF_YEAR, "DOY")
    days = numbered or find(columns, vocabulary.DATE, "Date")
    amounts = find(columns, _AMOUNTS, "Share")
    if days is None or amounts is None:
        return None
    rest = [each for each in columns if each not in (days, amounts)]
    days, key = numbered or dates.as_dates(days), table.keys[0]
    lakes = find(columns, (key.label, *key.usual), key.label) or find(columns, key.failing_that, key.label)
    if lakes is None:
        raise refusal(days.header, f"daily run timing needs a column headed {key.label}, to say whose it is.")
    years = find(columns, ("Year", *vocabulary.YEAR), "Year")
    runs: dict[str, dict[int, Run]] = defaultdict(lambda: defaultdict(dict))
    firsts: dict[str, int] = {}
    for index in pivoting.data_rows(columns, [lakes, days], findings):
        if is_blank(amounts.values[index]) or is_gap(amounts.values[index]):
            findings.note(amounts.cell(index), "this day has no count, so it adds nothing to its week.")
            continue
        lake, day = text_of(lakes.values[index]), _day(index, days, years, bool(numbered))
        if earlier := runs[lake][day.year].get(day):
            message = f"this day of {lake} {pivoting.LISTED_TWICE}; it is also in {earlier[1].address}. Keep one."
            raise refusal(days.cell(index), message)
        runs[lake][day.year][day] = pivoting.read(amounts, index, _AMOUNT), days.cell(index)
        firsts.setdefault(lake, index)
    anchors = {lake: amounts.cell(index) for lake, index in firsts.items()}
    curves = {lake: _curve(lake, list(runs[lake].values()), anchors[lake], findings) for lake in firsts}
    entries = [
        (lake, f"Week {week}", replace(anchors[lake], value=curves[lake][week]))
        for lake in firsts
        for week in weeks.STAT_WEEKS
    ]
    findings.note(days.header, "these days are taken as those on which the fish pass Area 3/4/5.")
    rest = [each.picked(list(firsts.values())) for each in rest if each is not years]
    return [*rest, *pivoting.spread(entries, anchors, amounts.header)]


def _day(index: int, days: TypedColumn, years: TypedColumn | None, numbered: bool) -> datetime.date:
    if not numbered:
        day: datetime.date = pivoting.read(days, index, Day())
        return day
    year, number = (
        pivoting.read(years, index, _YEAR) if years else _COMMON_YEAR,
        pivoting.read(days, index, _DAY_NUMBER),
    )
    return datetime.date(year, 1, 1) + datetime.timedelta(days=number - 1)


def _whole_runs(lake: str, runs: list[Run], cell: Cell, findings: Findings) -> list[Run]:
    """A year whose counts stop at their height would make the run seem early. Alone, it looks like a running total."""
    series = [(run, [run[day][0] for day in sorted(run)]) for run in runs]
    whole, cut = [], []
    for run, amounts in (each for each in series if any(each[1])):
        is_cut = _only_rises(amounts) or (len(amounts) > _FEWEST_DAYS and amounts[-1] > max(amounts) / 2 > amounts[0])
        if is_cut:
            cut.append((run, amounts))
        else:
            whole.append(run)
    if not whole and any(_only_rises(amounts) for _, amounts in cut):
        message = f"the numbers of {lake} hardly ever fall, so they seem cumulative, or stop before the run's peak."
        raise refusal(cell, f"{message} Give each day's own, for the whole run.")
    for run, _ in cut:
        outcome = "that year is left out" if whole else "the run may seem earlier than it was"
        findings.warn(run[max(run)][1], f"the counts of {lake} stop here while they are still high, so {outcome}.")
    return whole or [run for run, _ in cut]


def _only_rises(amounts: list[float]) -> bool:
    """But for a correction or two, and any zeros after the counting has ended."""
    amounts = amounts[: max(index for index, amount in enumerate(amounts) if amount) + 1]
    falls = [before - after for before, after in itertools.pairwise(amounts) if after < before]
    is_slight = len(falls) <= max(1, len(amounts) // 20) or sum(falls) < 0.1 * max(amounts)
    return len(amounts) > _FEWEST_DAYS and is_slight and amounts[-1] > max(amounts[0], 0.8 * max(amounts))


def _curve(lake: str, runs: list[Run], cell: Cell, findings: Findings) -> dict[int, float]:
    shares, counted = dict.fromkeys(weeks.STAT_WEEKS, 0.0), 0
    for run in _whole_runs(lake, runs, cell, findings):
        total = sum(amount for amount, _ in run.values())
        counted += 1
        for day, (amount, _) in run.items():
            with contextlib.suppress(ValueError):
                shares[weeks.week_of(day)] += amount / total
    inside = sum(shares.values())
    outside = 1 - inside / counted if counted else 1
    message = f"{outside:.1%} of the run of {lake} falls outside weeks 54 to 94"
    if outside > _MOST_OUTSIDE:
        raise refusal(cell, f"{message}, which are all that the model has. Check its days.")
    if outside > _WORTH_SAYING:
        findings.warn(cell, f"{message}, so the rest is scaled up to the whole.")
    return {week: share / inside for week, share in shares.items()}
