"""Run timing, exploitation and value."""

from typing import Any

import numpy as np

from skeena_xl.assessment.exploitation import exploitation
from skeena_xl.inputs.kinds import FISH, RATE, Number, Week
from skeena_xl.model import risk, weeks
from skeena_xl.model.timing import weekly_shares
from udfs.arguments import Argument, FunctionError, by_week, is_gap
from udfs.declaration import worksheet_function

WEEKS = Argument("Statistical weeks, such as 64, 71, 72: a row or a column.", Week(), "series")
PEAK = Argument("The statistical week of the peak; 73.5 is midway from 73 to 74.", Week(fractions=True))
SD = Argument("The SD of the run's timing, in weeks.", Number(0.1, 8))
EXAMPLE_WEEKS = [71, 72, 73, 74, 75]


@worksheet_function(WEEKS, PEAK, SD, example=(EXAMPLE_WEEKS, 73, 1.5))
def SKEENA_RUN_TIMING(stat_weeks: Any, peak_week: float, sd_weeks: float) -> Any:
    """The share of a run that passes in each week, from a normal curve.

    The shares sum to 1 over all weeks, listed or not. A blank week gives an empty cell.
    """
    peak = weeks.position(peak_week)
    return stat_weeks.shaped(
        None if is_gap(week) else weekly_shares([weeks.position(week)], peak, sd_weeks)[0] for week in stat_weeks
    )


@worksheet_function(
    WEEKS,
    Argument("The Area 3/4/5 harvest rate in each of those weeks, from 0 to 1.", RATE, "series"),
    PEAK,
    SD,
    Argument("The rate in Alaska, before Area 3/4/5. Default 0.", RATE),
    Argument("The harvest rate in the river, after it. Default 0.", RATE),
    example=(EXAMPLE_WEEKS, [0.383, 0.596, 0.57, 0.55, 0.516], 73, 1.5, 0.1),
)
def SKEENA_EXPLOITATION(
    stat_weeks: Any, rates: Any, peak_week: float, sd_weeks: float, alaska_rate: float = 0.0, river_rate: float = 0.0
) -> float:
    """The share of a return that is caught, from weekly harvest rates and run timing.

    A week that is not listed, or whose rate is blank, is not fished.
    """
    fished = by_week(stat_weeks, rates)
    if not fished:
        raise FunctionError("#VALUE!", "rates is blank")
    return exploitation(fished, peak_week, sd_weeks, alaska_rate, river_rate)


@worksheet_function(
    Argument("The catch in each year from year 0: a row or a column.", FISH, "series"),
    Argument("Mean weight of a fish.", FISH),
    Argument("Price per unit of that weight.", FISH),
    Argument("Yearly discount rate. Default 0.05.", RATE),
    example=([1000, 1200, 900], 6, 1.5),
)
def SKEENA_DISCOUNTED_VALUE(catches: Any, mean_weight: float, unit_price: float, discount_rate: float = 0.05) -> float:
    """The present value of yearly catches: catch x weight x price / (1 + rate)^(year + 1), summed.

    A blank is a year with no catch.
    """
    if all(map(is_gap, catches)):
        raise FunctionError("#VALUE!", "catches is blank")
    return float(np.nansum(catches * risk.discount_factors(len(catches), discount_rate)) * mean_weight * unit_price)
