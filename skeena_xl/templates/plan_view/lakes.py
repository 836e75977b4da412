"""The formulas for each lake's timing, exploitation and Umsy. They follow `model`, and the tests hold them to it."""

from dataclasses import dataclass

from skeena_xl.analyses.risk.tables.biology import LAKE_BIOLOGY
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES
from skeena_xl.analyses.risk.tables.lakes import LAKES, RUN_TIMING
from skeena_xl.analyses.risk.tables.settings import SETTINGS
from skeena_xl.model.curves.ricker import APPROXIMATION_LIMIT
from skeena_xl.model.inputs import ALASKA, RIVER_FISHERIES
from skeena_xl.model.ricker import GRAMS_PER_TONNE
from skeena_xl.templates.plan_view.figures import BARREN, NEEDS_A_RUN, OVER, OWN_BIOLOGY, WITHIN
from skeena_xl.templates.plan_view.limits import NO, YES, Affects, Reach
from skeena_xl.templates.plan_view.lookups import Inputs, folded, is_among, is_total
from skeena_xl.templates.plan_view.rates import WeeklyRates, position_of
from skeena_xl.templates.plan_view.workings import Single, Strip, Workings, text

_EVERYTHING = Affects.LAKES | Affects.TIMING | Affects.EXPLOITATION | Affects.UMSY
_NEWTON_STEPS = 4  # enough for 15 digits
_WEIGHT = tuple(f"smolt_weight_{word}" for word in ("intercept", "slope", "min", "max", "factor"))


@dataclass(frozen=True)
class TimingFormulas:
    """The normal curve. Its `area` is what the density sums to over all weeks."""

    peak: Strip
    sd: Strip
    area: Strip


@dataclass(frozen=True)
class LakeColumns:
    """A row for each row of Lakes. A figure that cannot be given is text."""

    name: Strip
    number: Strip  # among the lakes that are included
    size: Strip
    timing: TimingFormulas
    marine: Strip
    exploitation: Strip
    umsy: Strip
    excess: Strip
    rank: Strip  # 1 for the greatest excess
    verdict: Strip


def density(week: object, peak: object, sd: object) -> str:
    return f"EXP(-0.5*(({week}-{peak})/{sd})^2)"


def lake_columns(inputs: Inputs, reach: Reach, rates: WeeklyRates, room: int) -> LakeColumns:
    workings, source = inputs.workings, inputs[LAKES]
    keys = ("lake", "include", "area", "smax", "rmax", "starting_recruits", "fsc_exposure", "essr_exposure")
    name, include, area, smax, rmax, recruits, fsc, essr, terminal = (
        source.cells(key, room) for key in (*keys, "terminal_fsc")
    )
    reach.need(source, _EVERYTHING)
    reach.add_if(source.runs_past(room), Affects.NONE, f"Only the first {room} rows of Lakes are counted here.")

    def column(label: str, formula: str) -> Strip:
        return workings.column(label, room, formula)

    key = column("Lake, as compared", folded(name))
    is_left_out = f'OR({include}&{smax}="",{is_total(key)},{is_among(folded(include), NO)})'
    counted = column("Included", f"IF({reach.allows(Affects.LAKES)},IF({is_left_out},0,1),0)")
    number = column("Number", f"{counted}*SUMPRODUCT({counted.whole}*({workings.place.first(room)}<={workings.place}))")
    fault = column(
        "Fault",
        f'IF({counted}=0,"left out",IF(NOT({is_among(folded(include), YES)}),"Type yes or no under Include on Lakes",'
        f'IF(SUMPRODUCT(--({key.whole}={key}))>1,"It is listed twice on Lakes","")))',
    )
    has_own = _has_own_biology(inputs, reach, key)
    timing = _timing(inputs, reach, key, fault)

    caught = f"SUMPRODUCT({rates.rate.whole}*{density(rates.position.whole, timing.peak, timing.sd)})/{timing.area}"
    marine = column(
        "Area 3/4/5", f'IF(AND({reach.allows(Affects.EXPLOITATION)},ISNUMBER({timing.peak})),MIN(1,{caught}),"")'
    )
    alaska, river_fsc, river_essr, angling = _fisheries(inputs, reach)
    taken = (alaska, marine, f"{river_fsc}*{fsc}", f"{river_essr}*{essr}", angling, terminal)
    passing = "*".join(f"(1-{each})" for each in taken)
    has_rates = f"COUNT({fsc},{essr},{terminal})=3"
    exploitation = column("Exploitation", f'IF(AND(ISNUMBER({marine}),{has_rates},NOT({has_own})),1-{passing},"")')

    has_curve = f"COUNT({area},{smax},{rmax})=3"
    ln_alpha, umsy = _umsy(inputs, reach, f'{fault}="",{has_curve},NOT({has_own})', area, smax, rmax)
    excess = column("Excess", f'IF(COUNT({exploitation},{ln_alpha})=2,{exploitation}-N({umsy}),"")')
    verdict = column(
        "Verdict",
        f'IF({fault}<>"",{fault},IF({has_own},{text(OWN_BIOLOGY)},'
        f'IF(NOT({has_curve}),"Type Area, Smax and Rmax as plain numbers on Lakes",'
        f'IF(NOT({has_rates}),"Type its exposures and rate as plain numbers on Lakes",'
        f'IF(AND({reach.allows(Affects.TIMING)},{timing.peak}=""),"It needs one row of plain numbers on Run Timing",'
        f'IF({excess}="",{text(NEEDS_A_RUN)},'
        f"IF({ln_alpha}<=0,{text(BARREN)},IF({excess}>0,{text(OVER)},{text(WITHIN)}))))))))",
    )
    size = column("Size", f'IF(ISNUMBER({timing.peak}),N({recruits}),"")')
    rank = _rank(workings, excess)
    return LakeColumns(name, number, size, timing, marine, exploitation, umsy, excess, rank, verdict)


def _numbers(reach: Reach, withholds: Affects, sheet: str, cells: dict[str, Single]) -> list[Single]:
    message = '""'
    for name, cell in reversed(cells.items()):
        message = f"IF(ISNUMBER({cell}),{message},{text(f'{sheet}: type {name} as a plain number within its range. ')})"
    reach.add(withholds, message)
    return list(cells.values())


def _fisheries(inputs: Inputs, reach: Reach) -> list[Single]:
    rates = {f"the {name} rate": inputs[FISHERIES].entry(name, "rate") for name in (ALASKA, *RIVER_FISHERIES)}
    reach.need(inputs[FISHERIES], Affects.EXPLOITATION)
    return _numbers(reach, Affects.EXPLOITATION, FISHERIES.name, rates)


def _has_own_biology(inputs: Inputs, reach: Reach, key: Strip) -> Strip:
    source, parts = inputs[LAKE_BIOLOGY], Affects.EXPLOITATION | Affects.UMSY
    names = source.cells("lake", key.length)
    reach.need(source, parts, optional=True)
    reach.add_if(source.runs_past(key.length), parts, f"This view reads only {key.length} rows of Lake Biology.")
    keys = inputs.workings.array("Lake Biology, as compared", key.length, folded(names.whole))
    return inputs.workings.column("On Lake Biology", key.length, f"SUMPRODUCT(--({keys.whole}={key}))>0")


def _timing(inputs: Inputs, reach: Reach, key: Strip, fault: Strip) -> TimingFormulas:
    workings, source, room = inputs.workings, inputs[RUN_TIMING], key.length
    parts = Affects.TIMING | Affects.EXPLOITATION
    name, week, sds = (source.cells(each, room) for each in ("lake", "peak_week", "sd"))
    reach.need(source, parts)
    reach.add_if(source.runs_past(room), Affects.NONE, f"This view reads only {room} rows of Run Timing.")
    [offset] = _numbers(reach, parts, SETTINGS.name, {"timing_offset": inputs[SETTINGS].entry("timing_offset")})
    keys = workings.array("Run Timing, as compared", room, folded(name.whole))
    fraction = f'IFERROR({position_of(f"INT({week})")}+{week}-INT({week}),"")'
    peaks = workings.column("Peak, as typed", room, f"IF(ISNUMBER({week}),{fraction},{position_of(week)})")

    same = f"({keys.whole}={key})"
    is_wanted = f'AND({reach.allows(Affects.TIMING)},{fault}="",SUMPRODUCT(--{same})=1)'
    row = workings.column("Its timing", room, f"IF({is_wanted},SUMPRODUCT({same}*{workings.place.first(room)}),0)")
    sd = workings.column("SD", room, f'IF({row}=0,"",{sds.at(row)})')
    shifted = f'IF(ISNUMBER({peaks.at(row)}),{peaks.at(row)}+{offset},"")'
    peak = workings.column("Peak", room, f'IF(ISNUMBER({sd}),{shifted},"")')
    nearby = density(f"{workings.place.first(21)}-11+ROUND({peak},0)", peak, sd)
    area = f'IF({peak}="","",IF({sd}<1.25,SUMPRODUCT({nearby}),{sd}*SQRT(2*PI())))'
    return TimingFormulas(peak, sd, workings.column("Area under the curve", room, area))


def _umsy(inputs: Inputs, reach: Reach, wanted: str, area: Strip, smax: Strip, rmax: Strip) -> tuple[Strip, Strip]:
    """ln(alpha), and Umsy where that is above 0."""
    workings, source, room = inputs.workings, inputs[SETTINGS], area.length
    given = {name: source.entry(name) for name in (*_WEIGHT, "smolt_survival")}
    intercept, slope, lightest, heaviest, factor, survival = _numbers(reach, Affects.UMSY, SETTINGS.name, given)
    method = folded(source.entry("smsy_method"))
    unknown = f"NOT({is_among(method, ('approximate', 'exact'))})"
    reach.add_if(unknown, Affects.UMSY, "Settings: choose approximate or exact for smsy_method.")
    reach.need(source, Affects.TIMING | Affects.EXPLOITATION | Affects.UMSY)
    is_exact = workings.single("Exact Smsy", f'{method}="exact"')

    weight = f"MIN({heaviest},MAX({lightest},{intercept}-{slope}*LN({smax}/{area})))*{factor}"
    formula = f"1+LN({rmax}/{smax}*{GRAMS_PER_TONNE:.0f}*{survival}/({weight}))"
    ln_alpha = workings.column("ln alpha", room, f'IF(AND({reach.allows(Affects.UMSY)},{wanted}),{formula},"")')
    # As model.ricker.umsy: Newton's method finds x = -ln(1 - U) from x + 1 - exp(-x) = ln alpha.
    target = f"MAX(0,N({ln_alpha}))"
    x = f"MAX({target}/2,{target}-1)"
    for step in range(_NEWTON_STEPS):
        x = str(workings.column(f"Newton step {step + 1}", room, f"{x}-({x}+1-EXP(-{x})-{target})/(1+EXP(-{x}))"))
    umsy = f"IF(OR({is_exact},{ln_alpha}>{APPROXIMATION_LIMIT:g}),1-EXP(-{x}),{ln_alpha}*(0.5-0.07*{ln_alpha}))"
    return ln_alpha, workings.column("Umsy", room, f'IF(N({ln_alpha})>0,{umsy},"")')


def _rank(workings: Workings, excess: Strip) -> Strip:
    """Ties go by the order on Lakes. The score is a whole number, so that every program finds the same ties."""
    score = workings.column("Score", excess.length, f'IF({excess}="","",ROUND({excess}*1E9,0)*1000-{workings.place})')
    return workings.column("Rank", excess.length, f'IF({score}="","",RANK({score},{score.whole}))')
