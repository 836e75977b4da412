"""The formulas for each lake's timing, exploitation and Umsy. They follow `model`, and the tests hold them to it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from skeena_xl.analyses.risk.tables.biology import LAKE_BIOLOGY
from skeena_xl.analyses.risk.tables.fisheries import FISHERIES
from skeena_xl.analyses.risk.tables.lakes import LAKES, RUN_TIMING
from skeena_xl.analyses.risk.tables.settings import SETTINGS
from skeena_xl.model.curves.ricker import APPROXIMATION_LIMIT
from skeena_xl.model.inputs import ALASKA, RIVER_FISHERIES
from skeena_xl.model.ricker import GRAMS_PER_TONNE
from skeena_xl.templates.formats import literal
from skeena_xl.templates.plan_view.figures import BARREN, NEEDS_A_RUN, OVER, OWN_BIOLOGY, WITHIN
from skeena_xl.templates.plan_view.limits import NO, YES, Affects, Reach
from skeena_xl.templates.plan_view.lookups import Inputs, folded, is_among, is_total
from skeena_xl.templates.plan_view.rates import WeeklyRates, position_of
from skeena_xl.templates.plan_view.workings import Single, Strip, Workings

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
    """Returns a formula for the height of the normal curve in a week, with 1 at its peak."""
    return f"EXP(-0.5*(({week}-{peak})/{sd})^2)"


@dataclass(frozen=True)
class _Typed:
    """The columns of Lakes that the view reads, each named by its key."""

    lake: Strip
    include: Strip
    area: Strip
    smax: Strip
    rmax: Strip
    starting_recruits: Strip
    fsc_exposure: Strip
    essr_exposure: Strip
    terminal_fsc: Strip

    @property
    def has_curve(self) -> str:
        """A formula for whether the lake's Area, Smax and Rmax can be read."""
        return f"COUNT({self.area},{self.smax},{self.rmax})=3"

    @property
    def has_rates(self) -> str:
        """A formula for whether the lake's exposures and terminal rate can be read."""
        return f"COUNT({self.fsc_exposure},{self.essr_exposure},{self.terminal_fsc})=3"


def lake_columns(inputs: Inputs, reach: Reach, rates: WeeklyRates, room: int) -> LakeColumns:
    """Adds the columns that judge each of the first `room` rows of Lakes."""
    workings = inputs.workings
    source = inputs[LAKES]
    typed = _Typed(*(source.cells(field.name, room) for field in fields(_Typed)))
    reach.need(source, _EVERYTHING)
    reach.add_if(source.runs_past(room), Affects.NONE, f"Only the first {room} rows of Lakes are counted here.")

    key = workings.column("Lake, as compared", room, folded(typed.lake))
    number, fault = _inclusion(workings, reach, typed, key)
    has_own = _has_own_biology(inputs, reach, key)
    timing = _timing(inputs, reach, key, fault)
    marine = _marine(workings, reach, rates, timing)
    exploitation = _exploitation(inputs, reach, typed, marine, has_own)
    ln_alpha, umsy = _umsy(inputs, reach, typed, f'{fault}="",{typed.has_curve},NOT({has_own})')
    excess = workings.column("Excess", room, f'IF(COUNT({exploitation},{ln_alpha})=2,{exploitation}-N({umsy}),"")')

    lacks_timing = f'AND({reach.allows(Affects.TIMING)},{timing.peak}="")'
    verdicts = (
        (f'{fault}<>""', str(fault)),
        (str(has_own), literal(OWN_BIOLOGY)),
        (f"NOT({typed.has_curve})", literal("Type Area, Smax and Rmax as plain numbers on Lakes")),
        (f"NOT({typed.has_rates})", literal("Type its exposures and rate as plain numbers on Lakes")),
        (lacks_timing, literal("It needs one row of plain numbers on Run Timing")),
        (f'{excess}=""', literal(NEEDS_A_RUN)),
        (f"{ln_alpha}<=0", literal(BARREN)),
        (f"{excess}>0", literal(OVER)),
    )
    verdict = workings.column("Verdict", room, _first_that_holds(verdicts, literal(WITHIN)))
    size = workings.column("Size", room, f'IF(ISNUMBER({timing.peak}),N({typed.starting_recruits}),"")')
    rank = _rank(workings, excess)
    return LakeColumns(typed.lake, number, size, timing, marine, exploitation, umsy, excess, rank, verdict)


def _first_that_holds(cases: Sequence[tuple[str, str]], otherwise: str) -> str:
    """Returns nested IFs, from pairs of a condition and its result."""
    formula = otherwise
    for condition, result in reversed(cases):
        formula = f"IF({condition},{result},{formula})"
    return formula


def _inclusion(workings: Workings, reach: Reach, typed: _Typed, key: Strip) -> tuple[Strip, Strip]:
    """Returns each lake's number among those included, and any reason why its row cannot be used."""
    room = key.length
    include = folded(typed.include)
    is_left_out = f'OR({typed.include}&{typed.smax}="",{is_total(key)},{is_among(include, NO)})'
    counted = workings.column("Included", room, f"IF({reach.allows(Affects.LAKES)},IF({is_left_out},0,1),0)")
    so_far = f"SUMPRODUCT({counted.whole}*({workings.place.first(room)}<={workings.place}))"
    number = workings.column("Number", room, f"{counted}*{so_far}")
    faults = (
        (f"{counted}=0", literal("left out")),
        (f"NOT({is_among(include, YES)})", literal("Type yes or no under Include on Lakes")),
        (f"SUMPRODUCT(--({key.whole}={key}))>1", literal("It is listed twice on Lakes")),
    )
    return number, workings.column("Fault", room, _first_that_holds(faults, literal("")))


def _marine(workings: Workings, reach: Reach, rates: WeeklyRates, timing: TimingFormulas) -> Strip:
    """Returns the share of each lake's run that Area 3/4/5 catches over the season."""
    caught = f"SUMPRODUCT({rates.rate.whole}*{density(rates.position.whole, timing.peak, timing.sd)})/{timing.area}"
    is_known = f"AND({reach.allows(Affects.EXPLOITATION)},ISNUMBER({timing.peak}))"
    return workings.column("Area 3/4/5", timing.peak.length, f'IF({is_known},MIN(1,{caught}),"")')


def _exploitation(inputs: Inputs, reach: Reach, typed: _Typed, marine: Strip, has_own: Strip) -> Strip:
    alaska, river_fsc, river_essr, angling = _fisheries(inputs, reach)
    in_river = (f"{river_fsc}*{typed.fsc_exposure}", f"{river_essr}*{typed.essr_exposure}", angling)
    passing = "*".join(f"(1-{rate})" for rate in (alaska, marine, *in_river, typed.terminal_fsc))
    is_known = f"AND(ISNUMBER({marine}),{typed.has_rates},NOT({has_own}))"
    return inputs.workings.column("Exploitation", marine.length, f'IF({is_known},1-{passing},"")')


def _need_numbers(reach: Reach, withholds: Affects, sheet: str, cells: dict[str, Single]) -> list[Single]:
    """Withholds part of the view unless each of the cells is a number. Returns the cells."""
    message = '""'
    for name, cell in reversed(cells.items()):
        remedy = literal(f"{sheet}: type {name} as a plain number within its range. ")
        message = f"IF(ISNUMBER({cell}),{message},{remedy})"
    reach.add(withholds, message)
    return list(cells.values())


def _fisheries(inputs: Inputs, reach: Reach) -> list[Single]:
    rates = {f"the {name} rate": inputs[FISHERIES].entry(name, "rate") for name in (ALASKA, *RIVER_FISHERIES)}
    reach.need(inputs[FISHERIES], Affects.EXPLOITATION)
    return _need_numbers(reach, Affects.EXPLOITATION, FISHERIES.name, rates)


def _has_own_biology(inputs: Inputs, reach: Reach, key: Strip) -> Strip:
    source = inputs[LAKE_BIOLOGY]
    parts = Affects.EXPLOITATION | Affects.UMSY
    names = source.cells("lake", key.length)
    reach.need(source, parts, optional=True)
    reach.add_if(source.runs_past(key.length), parts, f"This view reads only {key.length} rows of Lake Biology.")
    keys = inputs.workings.array("Lake Biology, as compared", key.length, folded(names.whole))
    return inputs.workings.column("On Lake Biology", key.length, f"SUMPRODUCT(--({keys.whole}={key}))>0")


def _timing(inputs: Inputs, reach: Reach, key: Strip, fault: Strip) -> TimingFormulas:
    workings = inputs.workings
    source = inputs[RUN_TIMING]
    room = key.length
    parts = Affects.TIMING | Affects.EXPLOITATION
    name = source.cells("lake", room)
    week = source.cells("peak_week", room)
    sds = source.cells("sd", room)
    reach.need(source, parts)
    reach.add_if(source.runs_past(room), Affects.NONE, f"This view reads only {room} rows of Run Timing.")
    [offset] = _need_numbers(reach, parts, SETTINGS.name, {"timing_offset": inputs[SETTINGS].entry("timing_offset")})
    keys = workings.array("Run Timing, as compared", room, folded(name.whole))
    whole_week = position_of(f"INT({week})")
    fraction = f'IFERROR({whole_week}+{week}-INT({week}),"")'
    peaks = workings.column("Peak, as typed", room, f"IF(ISNUMBER({week}),{fraction},{position_of(week)})")

    same = f"({keys.whole}={key})"
    is_wanted = f'AND({reach.allows(Affects.TIMING)},{fault}="",SUMPRODUCT(--{same})=1)'
    row = workings.column("Its timing", room, f"IF({is_wanted},SUMPRODUCT({same}*{workings.place.first(room)}),0)")
    sd = workings.column("SD", room, f'IF({row}=0,"",{sds.at(row)})')
    shifted = f'IF(ISNUMBER({peaks.at(row)}),{peaks.at(row)}+{offset},"")'
    peak = workings.column("Peak", room, f'IF(ISNUMBER({sd}),{shifted},"")')
    # A narrow curve is summed over the ten weeks on each side. A wider one's sum is as good as its integral.
    nearby = density(f"{workings.place.first(21)}-11+ROUND({peak},0)", peak, sd)
    area = f'IF({peak}="","",IF({sd}<1.25,SUMPRODUCT({nearby}),{sd}*SQRT(2*PI())))'
    return TimingFormulas(peak, sd, workings.column("Area under the curve", room, area))


def _umsy(inputs: Inputs, reach: Reach, typed: _Typed, wanted: str) -> tuple[Strip, Strip]:
    """Returns ln(alpha) where all the conditions in `wanted` hold, and Umsy where that is above 0."""
    workings = inputs.workings
    source = inputs[SETTINGS]
    room = typed.lake.length
    given = {name: source.entry(name) for name in (*_WEIGHT, "smolt_survival")}
    intercept, slope, lightest, heaviest, factor, survival = _need_numbers(reach, Affects.UMSY, SETTINGS.name, given)
    method = folded(source.entry("smsy_method"))
    unknown = f"NOT({is_among(method, ('approximate', 'exact'))})"
    reach.add_if(unknown, Affects.UMSY, "Settings: choose approximate or exact for smsy_method.")
    reach.need(source, Affects.TIMING | Affects.EXPLOITATION | Affects.UMSY)
    is_exact = workings.single("Exact Smsy", f'{method}="exact"')

    weight = f"MIN({heaviest},MAX({lightest},{intercept}-{slope}*LN({typed.smax}/{typed.area})))*{factor}"
    formula = f"1+LN({typed.rmax}/{typed.smax}*{GRAMS_PER_TONNE:.0f}*{survival}/({weight}))"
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
