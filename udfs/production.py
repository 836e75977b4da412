"""Lake capacity, the Ricker curve and its reference points."""

import math
from typing import Any

from skeena_xl.assessment import NoAnswer, capacity
from skeena_xl.inputs.kinds import FISH, POSITIVE, Number
from skeena_xl.model import ricker
from udfs.arguments import Argument, is_gap
from udfs.declaration import worksheet_function

LN_ALPHA = Argument("Productivity: ln of recruits per spawner at low abundance.", Number(-50, 50))
BETA = Argument("Density dependence: 1 / Smax, in the units of the spawners.", POSITIVE)
SMAX = Argument("The spawners that give the most recruits or smolts.", POSITIVE)
RMAX_TONNES = Argument("The most smolt biomass that the lake produces, in tonnes.", POSITIVE)
PR_TOTAL = Argument("The lake's carbon production from May to October, in tonnes.", POSITIVE)
AREA = Argument("The lake's area, in hectares.", POSITIVE)
GRAMS = Number(0, 100, above_low=True)
SURVIVAL = Number(0, 1, above_low=True, share=True)


@worksheet_function(
    PR_TOTAL,
    Argument("Tonnes of fish that compete with sockeye fry. Default 0.", FISH),
    Argument("Mean smolt weight over all ages, in grams. Default 4.5.", GRAMS),
    Argument("The most spawners that the spawning grounds hold. Default: no limit.", POSITIVE),
    example=(175.5,),
)
def SKEENA_PR_CAPACITY(
    pr_total: float,
    competitor_biomass: float = 0.0,
    smolt_weight: float = capacity.STANDARD_SMOLT_WEIGHT,
    spawning_limit: float | None = None,
) -> Any:
    """Rearing capacity by the PR model, as a row: Smax, Rmax in tonnes, and Rmax in smolts."""
    return [list(capacity.pr_capacity(pr_total, competitor_biomass, smolt_weight, spawning_limit))]


@worksheet_function(SMAX, Argument("The most recruits, in any unit.", POSITIVE), example=(33000, 30000))
def SKEENA_RICKER_PARAMETERS(smax: float, rmax: float) -> Any:
    """The Ricker curve that peaks at (Smax, Rmax), as a row: ln alpha and beta."""
    return [[math.log(ricker.alpha_from_peak(smax, rmax)), 1 / smax]]


@worksheet_function(
    SMAX,
    RMAX_TONNES,
    Argument("Mean smolt weight at Smax, in grams.", GRAMS),
    Argument("Smolt-to-adult survival, from 0 to 1.", SURVIVAL),
    example=(33000, 3.2, 4.03, 0.04),
)
def SKEENA_LN_ALPHA(smax: float, rmax_tonnes: float, smolt_weight: float, survival: float) -> float:
    """ln of adult recruits per spawner, from a lake's smolt capacity."""
    return float(ricker.adult_ln_alpha(smax, rmax_tonnes, smolt_weight, survival))


@worksheet_function(
    Argument("Spawners: one number, or a row or column.", FISH, "series"), LN_ALPHA, BETA, example=(1000, 1.5, 0.0005)
)
def SKEENA_RICKER_RECRUITS(spawners: Any, ln_alpha: float, beta: float) -> Any:
    """Recruits on the Ricker curve, S exp(ln_alpha - beta S).

    In a range, a blank gives an empty cell.
    """
    if len(spawners) == 1:
        return ricker.recruits(spawners[0], ln_alpha, beta)
    return spawners.shaped(None if is_gap(count) else ricker.recruits(count, ln_alpha, beta) for count in spawners)


def _viable(ln_alpha: float) -> float:
    """Returns `ln_alpha`, or raises `NoAnswer` if the stock cannot replace itself."""
    if ln_alpha <= 0:
        raise NoAnswer(f"with ln_alpha {ln_alpha:g} the stock cannot replace itself, so it has no sustained yield")
    return ln_alpha


@worksheet_function(LN_ALPHA, BETA, example=(1.5, 0.0005))
def SKEENA_SMSY(ln_alpha: float, beta: float) -> float:
    """The exact spawners at maximum sustained yield. #NUM! unless ln_alpha is above 0."""
    return float(ricker.smsy(_viable(ln_alpha), beta))


@worksheet_function(LN_ALPHA, example=(1.5,))
def SKEENA_UMSY(ln_alpha: float) -> float:
    """The exact exploitation rate at maximum sustained yield. #NUM! unless ln_alpha is above 0."""
    return float(ricker.umsy(_viable(ln_alpha)))


@worksheet_function(LN_ALPHA, BETA, example=(1.5, 0.0005))
def SKEENA_SGEN(ln_alpha: float, beta: float) -> float:
    """The spawners that reach Smsy in one generation with no fishing. #NUM! unless ln_alpha is above 0."""
    return float(ricker.sgen(_viable(ln_alpha), beta))
