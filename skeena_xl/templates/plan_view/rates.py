"""The formulas for each week's Area 3/4/5 rate."""

from dataclasses import dataclass

from skeena_xl.analyses.risk.tables.fisheries import HARVEST_RATES
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS
from skeena_xl.model.weeks import STAT_WEEKS
from skeena_xl.templates.formats import literal
from skeena_xl.templates.plan_view.figures import PlanFigures
from skeena_xl.templates.plan_view.limits import Affects, Reach
from skeena_xl.templates.plan_view.lookups import UNREADABLE, Inputs, InputSheet, folded, is_total
from skeena_xl.templates.plan_view.workings import Strip, Workings

_ROOM = 40  # rows of Harvest Rates


@dataclass(frozen=True)
class WeeklyRates:
    """A row for every statistical week, listed or not."""

    week: Strip
    position: Strip
    rate: Strip


def position_of(week: object) -> str:
    """Returns a formula for the weeks since week 54, of a week typed as 73 or 7-3.

    A date is not read: Excel may have made it of a typed 7-3.
    """

    def among(labels: list[str]) -> str:
        listed = literal("|" + "|".join(labels) + "|")
        return f'(FIND("|"&TRIM({week})&"|",{listed})-1)/{len(labels[0]) + 1}'

    plain = [str(code) for code in STAT_WEEKS]
    dashed = [f"{code // 10}-{code % 10}" for code in STAT_WEEKS]
    return f"IFERROR({among(plain)},IFERROR({among(dashed)},{UNREADABLE}))"


def weekly_rates(inputs: Inputs, reach: Reach, figures: PlanFigures) -> WeeklyRates:
    """Adds the columns that read Harvest Rates and apply area_345_multiplier."""
    workings = inputs.workings
    source = inputs[HARVEST_RATES]
    week = source.cells("week", _ROOM)
    rate = source.cells("rate", _ROOM)
    multiplier = inputs[PLAN_SETTINGS].entry("area_345_multiplier")
    reach.need(source, Affects.PLAN)
    is_note = f'AND({rate}="",NOT(ISNUMBER({week})),NOT(ISNUMBER({position_of(week)})))'
    listed = workings.column("Position", _ROOM, f'IF(OR({is_note},{is_total(folded(week))}),"",{position_of(week)})')
    _report_first_fault(workings, reach, source, listed, rate)
    reach.add_if(source.runs_past(_ROOM), Affects.PLAN, f"This view reads only {_ROOM} rows of Harvest Rates.")

    labels = workings.constants("Week", STAT_WEEKS)
    position = workings.constants("Weeks since week 54", range(len(STAT_WEEKS)))
    typed = workings.column("As typed", len(STAT_WEEKS), f"SUMIF({listed.whole},{position},{rate.whole})")
    reach.add_if(
        f"IF(ISNUMBER({multiplier}),{multiplier}*MAX({typed.whole})>1,TRUE)",
        Affects.PLAN,
        "area_345_multiplier (Plan Settings) must be a plain number that takes no rate above 1.",
    )
    formula = f"IF({reach.allows(Affects.RATES)},{typed}*{multiplier},0)"
    return WeeklyRates(labels, position, workings.column("Rate", len(STAT_WEEKS), formula, figures.rates))


def _report_first_fault(workings: Workings, reach: Reach, source: InputSheet, listed: Strip, rate: Strip) -> None:
    """`listed` is the position of each row's week."""
    fault = workings.column(
        "Fault",
        _ROOM,
        f'IF({listed}="","",IF(NOT(ISNUMBER({listed})),"type the week as a number, such as 73",'
        f'IF(COUNTIF({listed.whole},{listed})>1,"this week is listed twice",'
        f'IF(ISNUMBER({rate}),"","type the rate as a plain number from 0 to 1"))))',
    )
    first = workings.single("First fault", f'IFERROR(MATCH(1,1*({fault.whole}<>""),0),0)', array=True)
    is_found = f"{source.column('week')}*{source.column('rate')}"
    where = f'"Harvest Rates, row "&({source.header_row}+{first})'
    reach.add(Affects.PLAN, f'IF({first}*{is_found}=0,"",{where}&": "&{fault.at(first)}&". ")')
