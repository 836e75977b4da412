"""What the view shows, by the model itself. It is saved with the formulas, since Protected View calculates nothing."""

import math
from dataclasses import dataclass, replace

import numpy as np

from skeena_xl.analyses.risk.checks.building import build_model
from skeena_xl.analyses.risk.tables.biology import LAKE_BIOLOGY
from skeena_xl.analyses.risk.tables.fisheries import HARVEST_RATES
from skeena_xl.analyses.risk.tables.lakes import LAKES, RUN_TIMING
from skeena_xl.analyses.risk.tables.plan import PLAN_SETTINGS
from skeena_xl.engine.analysis import Scenario
from skeena_xl.model import weeks
from skeena_xl.model.inputs import Fishing, Population
from skeena_xl.model.reference import reference_points
from skeena_xl.model.timing import weekly_shares
from skeena_xl.templates.plan_view.limits import OUTLOOK_OPTIONS, RISK_OPTIONS, Affects, Option
from skeena_xl.workbook.cells import split_address

MARK = "\N{BLACK UP-POINTING TRIANGLE}"
OVER = f"{MARK} Above Umsy"
WITHIN = "Within Umsy"
BARREN = f"{MARK} No Umsy: it cannot replace itself"
OWN_BIOLOGY = "It is on Lake Biology: run the model"
NEEDS_A_RUN = "See the message above"


@dataclass(frozen=True)
class LakeFigures:
    """One lake's figures, with None for whatever the view withholds."""

    name: str
    size: float
    peak: float | None = None
    shares: tuple[float, ...] = ()
    marine: float | None = None
    exploitation: float | None = None
    umsy: float | None = None
    excess: float | None = None
    verdict: str = NEEDS_A_RUN


@dataclass(frozen=True)
class PlanFigures:
    """All that the view shows of the workbook as it is built."""

    limits: list[Option]
    rates: list[float]  # for every statistical week
    lakes: list[LakeFigures]  # in the order of the sheet
    longest_table: int = 0

    @property
    def ranked(self) -> list[LakeFigures]:
        """The lakes that can be judged, from the one fished furthest above its Umsy."""
        judged = [lake for lake in self.lakes if lake.excess is not None]
        return sorted(judged, key=lambda lake: -round(lake.excess or 0, 9))


def figures_of(scenario: Scenario) -> PlanFigures:
    """Returns the figures that the view's formulas will give for a scenario."""
    has_lakes = LAKES in scenario.located
    options = RISK_OPTIONS if has_lakes else OUTLOOK_OPTIONS
    limits = [option for option in options if option.is_used(scenario)]
    withheld = Affects.NONE
    for option in limits:
        withheld |= option.withholds
    multiplier = 0 if Affects.RATES in withheld else scenario[PLAN_SETTINGS]["area_345_multiplier"]
    listed = {row["week"]: row["rate"] for row in scenario[HARVEST_RATES]}
    rates = [listed.get(week, 0.0) * multiplier for week in weeks.STAT_WEEKS]
    if not has_lakes:
        return PlanFigures(limits, rates, [])
    longest = max(len(scenario[LAKES]), len(scenario[RUN_TIMING]))
    return PlanFigures(limits, rates, _lakes(scenario, rates, withheld), longest)


def _lakes(scenario: Scenario, rates: list[float], withheld: Affects) -> list[LakeFigures]:
    model = build_model(scenario)
    by_row = {}
    for lake, umsy in zip(model.lakes, reference_points(model).umsy, strict=True):
        figures = _lake(model.fishing, lake, float(umsy), rates, withheld)
        if scenario[LAKE_BIOLOGY].find(lake.name):
            figures = replace(figures, exploitation=None, umsy=None, excess=None, verdict=OWN_BIOLOGY)
        row, _ = split_address(scenario[LAKES].row(lake.name).cell("lake").address)
        by_row[row] = figures
    return [by_row[row] for row in sorted(by_row)]


def _lake(fishing: Fishing, lake: Population, umsy: float, rates: list[float], withheld: Affects) -> LakeFigures:
    """Fills in a lake's figures in turn, as far as the first that is withheld."""
    figures = LakeFigures(lake.name, lake.starting_recruits)
    if Affects.UMSY not in withheld and not math.isnan(umsy):
        figures = replace(figures, umsy=umsy)
    if Affects.TIMING in withheld:
        return figures

    peak = lake.peak.value + fishing.timing_offset
    shares = weekly_shares(range(len(rates)), np.array([peak]), lake.timing_sd.value)[:, 0]
    figures = replace(figures, peak=peak, shares=tuple(shares.tolist()))
    if Affects.EXPLOITATION in withheld:
        return figures

    marine = min(float(shares @ rates), 1.0)
    in_river = [fishery.rate.value * exposure for fishery, exposure in zip(fishing.river, lake.exposure, strict=True)]
    in_turn = (fishing.alaska.value, marine, *in_river, lake.terminal_fsc.value)
    exploitation = 1 - math.prod(1 - rate for rate in in_turn)
    figures = replace(figures, marine=marine, exploitation=exploitation)
    if Affects.UMSY in withheld:
        return figures

    if figures.umsy is None:
        return replace(figures, excess=exploitation, verdict=BARREN)
    excess = exploitation - figures.umsy
    return replace(figures, excess=excess, verdict=OVER if excess > 0 else WITHIN)
