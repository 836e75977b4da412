"""The cells that the charts draw, each as a formula and with the value that the model gives it."""

from dataclasses import dataclass

from skeena_xl.analyses.outlook.sheets.overview import OUTLOOK_SHEET
from skeena_xl.templates.plan_view.figures import MARK, LakeFigures, PlanFigures
from skeena_xl.templates.plan_view.lakes import LakeColumns, density
from skeena_xl.templates.plan_view.limits import Reach
from skeena_xl.templates.plan_view.rates import WeeklyRates
from skeena_xl.templates.plan_view.workings import NOTHING, Single, Strip, Workings, text

MOST_BARS = 30
_LONGEST_NAME = 255  # of a series, in Excel
_OUTLOOK = f'After a run, the {OUTLOOK_SHEET} sheet gives each stock\'s "Exploitation under the plan". '


@dataclass(frozen=True)
class TimingCurve:
    name: Single
    shares: Strip


@dataclass(frozen=True)
class Bars:
    """Stacked, `within` and `above` make up a lake's exploitation, and `within` and `room` its Umsy."""

    name: Strip
    within: Strip
    above: Strip
    room: Strip


def headline(workings: Workings, lakes: LakeColumns, figures: PlanFigures) -> Single:
    judged = workings.single("Lakes with figures", f"COUNT({lakes.excess.whole})")
    over = workings.single("Lakes marked", f"SUMPRODUCT(--(LEFT({lakes.verdict.whole},1)={text(MARK)}))")
    rest = workings.single("Lakes without", f"MAX({lakes.number.whole})-{judged}")
    start, end, more = "Lakes fished above Umsy: ", ", before terminal and channel ESSR. ", "No figures for "
    why = " more: Plan View says why. "
    formula = (
        f'IF({judged}=0,"No lake can be judged. ",{text(start)}&{over}&" of "&{judged}&{text(end)}'
        f'&IF({rest}>0,{text(more)}&{rest}&{text(why)},""))'
    )
    ranked = figures.ranked
    marked, unjudged = sum(MARK in lake.verdict for lake in ranked), len(figures.lakes) - len(ranked)
    saved = f"{start}{marked} of {len(ranked)}{end}" + (f"{more}{unjudged}{why}" if unjudged else "")
    return workings.single("Headline", formula, saved if ranked else "No lake can be judged. ")


def line(workings: Workings, first: Single, reach: Reach) -> Single:
    messages = reach.messages()
    saved = f"{first.saved}{messages.saved}".strip()[:_LONGEST_NAME]
    return workings.single("Line", f"LEFT(TRIM({first}&{messages}),{_LONGEST_NAME})", saved)


def outlook_line(workings: Workings, reach: Reach) -> Single:
    return line(workings, workings.single("Headline", text(_OUTLOOK), _OUTLOOK), reach)


def timing_curves(
    workings: Workings, lakes: LakeColumns, rates: WeeklyRates, figures: PlanFigures
) -> list[TimingCurve]:
    """A line for every lake could not be read, so four stand for them."""
    timing, timed = lakes.timing, [lake for lake in figures.lakes if lake.peak is not None]

    def curve(label: str, extreme: str, among: Strip, lake: LakeFigures | None) -> TimingCurve:
        match = f"MATCH({extreme}({among.whole}),{among.whole},0)"
        row = workings.single(label, f"IF(COUNT({among.whole})=0,0,{match})")
        words = f'{text(label + ": ")}&IF({row}=0,"not shown",{lakes.name.at(row)})'
        name = workings.single(label, words, f"{label}: {lake.name if lake else 'not shown'}")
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
    ranked = figures.ranked[:MOST_BARS]
    row = workings.column("Row of this rank", MOST_BARS, f"IFERROR(MATCH({workings.place},{lakes.rank.whole},0),0)")

    def heights(label: str, formula: str, saved: list[float]) -> Strip:
        return workings.column(label, MOST_BARS, f"IF({row}=0,0,{formula})", saved + [0] * (MOST_BARS - len(saved)))

    mark = f'IF(LEFT({lakes.verdict.at(row)},1)={text(MARK)},{text(" " + MARK)},"")'
    names = [f"{lake.name} {MARK}" if MARK in lake.verdict else lake.name for lake in ranked]
    names += [NOTHING] * (MOST_BARS - len(names))
    exploitation, excess = lakes.exploitation.at(row), lakes.excess.at(row)
    above = [max(lake.excess or 0, 0) for lake in ranked]
    within = [(lake.exploitation or 0) - over for lake, over in zip(ranked, above, strict=True)]
    return Bars(
        workings.column("Lake", MOST_BARS, f"IF({row}=0,{text(NOTHING)},{lakes.name.at(row)}&{mark})", names),
        heights("Within Umsy", f"{exploitation}-MAX({excess},0)", within),
        heights("Above Umsy", f"MAX({excess},0)", above),
        heights("Room under Umsy", f"MAX(-{excess},0)", [max(-(lake.excess or 0), 0) for lake in ranked]),
    )
