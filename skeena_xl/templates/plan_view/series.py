"""The cells that the charts draw, each as a formula and with the value that the model gives it."""

from dataclasses import dataclass

from skeena_xl.analyses.outlook.sheets.overview import OUTLOOK_SHEET
from skeena_xl.templates.formats import literal
from skeena_xl.templates.plan_view.figures import MARK, LakeFigures, PlanFigures
from skeena_xl.templates.plan_view.lakes import LakeColumns, density
from skeena_xl.templates.plan_view.limits import Reach
from skeena_xl.templates.plan_view.rates import WeeklyRates
from skeena_xl.templates.plan_view.workings import NOTHING, Single, Strip, Workings

MOST_BARS = 30
_LONGEST_NAME = 255  # of a series, in Excel
_NONE_JUDGED = "No lake can be judged. "
_BEFORE_MARKED = "Lakes fished above Umsy: "
_AFTER_MARKED = ", before terminal and channel ESSR. "
_BEFORE_UNJUDGED = "No figures for "
_AFTER_UNJUDGED = " more: Plan View says why. "
_OUTLOOK = f'After a run, the {OUTLOOK_SHEET} sheet gives each stock\'s "Exploitation under the plan". '


@dataclass(frozen=True)
class TimingCurve:
    """One line on the chart of weeks: a lake's share of its run in each."""

    name: Single
    shares: Strip


@dataclass(frozen=True)
class Bars:
    """The columns of the chart of lakes.

    Stacked, `within` and `above` make up a lake's exploitation, and `within` and `room` its Umsy.
    """

    name: Strip
    within: Strip
    above: Strip
    room: Strip


def headline(workings: Workings, lakes: LakeColumns, figures: PlanFigures) -> Single:
    """Adds the sentence that counts the lakes fished above Umsy."""
    judged = workings.single("Lakes with figures", f"COUNT({lakes.excess.whole})")
    marked = workings.single("Lakes marked", f"SUMPRODUCT(--(LEFT({lakes.verdict.whole},1)={literal(MARK)}))")
    unjudged = workings.single("Lakes without", f"MAX({lakes.number.whole})-{judged}")
    formula = (
        f"IF({judged}=0,{literal(_NONE_JUDGED)},"
        f'{literal(_BEFORE_MARKED)}&{marked}&" of "&{judged}&{literal(_AFTER_MARKED)}'
        f'&IF({unjudged}>0,{literal(_BEFORE_UNJUDGED)}&{unjudged}&{literal(_AFTER_UNJUDGED)},""))'
    )
    return workings.single("Headline", formula, _saved_headline(figures))


def _saved_headline(figures: PlanFigures) -> str:
    judged = figures.ranked
    if not judged:
        return _NONE_JUDGED
    marked = sum(MARK in lake.verdict for lake in judged)
    words = f"{_BEFORE_MARKED}{marked} of {len(judged)}{_AFTER_MARKED}"
    if unjudged := len(figures.lakes) - len(judged):
        words += f"{_BEFORE_UNJUDGED}{unjudged}{_AFTER_UNJUDGED}"
    return words


def line(workings: Workings, first: Single, reach: Reach) -> Single:
    """Adds the line that stands above the charts: `first`, then whatever they leave out."""
    messages = reach.messages
    saved = f"{first.saved}{messages.saved}".strip()[:_LONGEST_NAME]
    return workings.single("Line", f"LEFT(TRIM({first}&{messages}),{_LONGEST_NAME})", saved)


def outlook_line(workings: Workings, reach: Reach) -> Single:
    """Adds the line above an outlook's chart, which has no figures for stocks."""
    return line(workings, workings.single("Headline", literal(_OUTLOOK), _OUTLOOK), reach)


def timing_curves(
    workings: Workings, lakes: LakeColumns, rates: WeeklyRates, figures: PlanFigures
) -> list[TimingCurve]:
    """Adds the timing of four lakes that stand for all, since a line for every lake could not be read."""
    timing = lakes.timing
    timed = [lake for lake in figures.lakes if lake.peak is not None]

    def curve(label: str, extreme: str, among: Strip, lake: LakeFigures | None) -> TimingCurve:
        match = f"MATCH({extreme}({among.whole}),{among.whole},0)"
        row = workings.single(label, f"IF(COUNT({among.whole})=0,0,{match})")
        words = f'{literal(label + ": ")}&IF({row}=0,"not shown",{lakes.name.at(row)})'
        saved_name = lake.name if lake else "not shown"
        name = workings.single(label, words, f"{label}: {saved_name}")
        share = f"{density(rates.position, timing.peak.at(row), timing.sd.at(row))}/{timing.area.at(row)}"
        saved = lake.shares if lake else [0] * rates.week.length
        return TimingCurve(name, workings.column(label, rates.week.length, f"IF({row}=0,0,{share})", saved))

    return [
        curve("Earliest run", "MIN", timing.peak, min(timed, key=lambda lake: lake.peak or 0, default=None)),
        curve("Largest run", "MAX", lakes.size, max(timed, key=lambda lake: lake.size, default=None)),
        curve("Latest run", "MAX", timing.peak, max(timed, key=lambda lake: lake.peak or 0, default=None)),
        curve("Worst against Umsy", "MIN", lakes.rank, next(iter(figures.ranked), None)),
    ]


def bars(workings: Workings, lakes: LakeColumns, figures: PlanFigures) -> Bars:
    """Adds the bars of the lakes that are fished furthest above their Umsy."""
    ranked = figures.ranked[:MOST_BARS]
    row = workings.column("Row of this rank", MOST_BARS, f"IFERROR(MATCH({workings.place},{lakes.rank.whole},0),0)")

    def heights(label: str, formula: str, saved: list[float]) -> Strip:
        return workings.column(label, MOST_BARS, f"IF({row}=0,0,{formula})", saved + [0] * (MOST_BARS - len(saved)))

    mark = f'IF(LEFT({lakes.verdict.at(row)},1)={literal(MARK)},{literal(" " + MARK)},"")'
    names = [f"{lake.name} {MARK}" if MARK in lake.verdict else lake.name for lake in ranked]
    names += [NOTHING] * (MOST_BARS - len(names))
    exploitation = lakes.exploitation.at(row)
    excess = lakes.excess.at(row)
    above = [max(lake.excess or 0, 0) for lake in ranked]
    within = [(lake.exploitation or 0) - over for lake, over in zip(ranked, above, strict=True)]
    return Bars(
        workings.column("Lake", MOST_BARS, f"IF({row}=0,{literal(NOTHING)},{lakes.name.at(row)}&{mark})", names),
        heights("Within Umsy", f"{exploitation}-MAX({excess},0)", within),
        heights("Above Umsy", f"MAX({excess},0)", above),
        heights("Room under Umsy", f"MAX(-{excess},0)", [max(-(lake.excess or 0), 0) for lake in ranked]),
    )
