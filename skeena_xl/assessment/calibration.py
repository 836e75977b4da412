"""The Rmax that keeps escapement flat under past exploitation (Cox-Rogers et al. 2010, section 2.2.6).

Flat means that, in the risk model with `deterministic` on, the spawners just replace themselves.
"""

import numpy as np

from skeena_xl.model import ricker
from skeena_xl.model.inputs import SmoltWeight
from skeena_xl.model.reference import smolt_weight


def calibrated_rmax(
    smax: float, area: float, spawners: float, exploitation: float, survival: float, weight: SmoltWeight
) -> float:
    """Returns the Rmax, in tonnes of smolts, at which these spawners just replace themselves."""
    smolts_needed = run_needed(spawners, exploitation) / survival
    tonnes_needed = smolts_needed * _grams(weight, spawners, area) / ricker.GRAMS_PER_TONNE
    share_of_rmax = ricker.recruits(spawners, np.log(ricker.alpha_from_peak(smax, 1.0)), 1 / smax)
    return float(tonnes_needed / share_of_rmax)


def run_needed(spawners: float, exploitation: float) -> float:
    """Returns the run that leaves this many spawners after fishing."""
    return spawners / (1 - exploitation)


def spawners_from_smolts(
    tonnes: float, area: float, exploitation: float, survival: float, weight: SmoltWeight
) -> float:
    """The flat escapement that an observed smolt biomass implies, for a lake with no adult counts."""
    spawners = 1.0
    for _ in range(100):  # weight changes so slowly with spawners that this settles in about ten
        spawners = tonnes * ricker.GRAMS_PER_TONNE / _grams(weight, spawners, area) * survival * (1 - exploitation)
    return spawners


def _grams(weight: SmoltWeight, spawners: float, area: float) -> float:
    return float(smolt_weight(weight, np.array([spawners]), area)[0])
