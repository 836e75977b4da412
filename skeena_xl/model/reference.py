"""Each lake's reference points, from the central values of its inputs."""

import math
from dataclasses import dataclass

import numpy as np

from skeena_xl.model import beverton_holt, ricker
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.inputs import Lake, Model, SmoltWeight

APPROXIMATION_LIMIT = 3.0  # the ln(alpha) past which the report's formula falls away from the truth


@dataclass(frozen=True)
class ReferencePoints:
    """One value a lake. Those that rest on MSY are NaN for a lake that cannot replace itself."""

    smax: Array
    smolt_weight: Array
    ln_alpha: Array
    prp: Array
    smsy: Array
    umsy: Array
    rmsy: Array
    exact_smsy: Array
    sgen: Array


def smolt_weight(rule: SmoltWeight, spawners: Numbers, area: Numbers) -> Array:
    """Mean smolt weight in grams at a spawner density (the report's Figure 3)."""
    weight: Array = np.log(np.maximum(spawners, 1e-300))  # an empty lake has no logarithm
    weight *= -rule.slope
    weight += rule.intercept + rule.slope * np.log(area)
    return weight.clip(rule.lightest, rule.heaviest, out=weight)


def reference_points(model: Model) -> ReferencePoints:
    lakes = model.lakes
    smax, area = np.array([lake.smax.value for lake in lakes]), np.array([lake.area for lake in lakes])
    rmax, survival = np.array([(lake.rmax.value, lake.life.survival.value) for lake in lakes]).T
    weight = smolt_weight(model.biology.weight, smax, area) * [lake.life.weight_factor.value for lake in lakes]
    fitted = np.array([lake.life.ln_alpha for lake in lakes], dtype=float)
    ln_alpha = np.where(np.isnan(fitted), ricker.adult_ln_alpha(smax, rmax, weight, survival), fitted)
    beta = np.array([crowding(lake) for lake in lakes]) / smax
    saturating = np.array([lake.life.beverton_holt for lake in lakes])
    smsy, umsy, rmsy, exact_smsy, sgen = np.where(
        saturating, beverton_holt.msy_points(ln_alpha, beta), _ricker_points(ln_alpha, smax, model)
    )
    share = model.benchmarks.prp_share
    prp = np.array([share * lake.smax.value if lake.prp is None else lake.prp for lake in lakes])
    return ReferencePoints(
        smax, np.where(np.isnan(fitted), weight, np.nan), ln_alpha, prp, smsy, umsy, rmsy, exact_smsy, sgen
    )


def crowding(lake: Lake) -> float:
    """beta x Smax. A Beverton-Holt curve from PR values has the Ricker's slope at zero, and Rmax as its ceiling."""
    return math.e if lake.life.beverton_holt and lake.life.ln_alpha is None else 1.0


def _ricker_points(ln_alpha: Array, smax: Array, model: Model) -> list[Array]:
    exact = ricker.umsy(ln_alpha)
    use_exact = np.logical_or(model.benchmarks.exact_smsy, ln_alpha > APPROXIMATION_LIMIT)
    umsy: Numbers = np.where(use_exact, exact, ricker.approximate_umsy(ln_alpha))
    smsy = umsy * smax
    return [smsy, umsy, ricker.recruits(smsy, ln_alpha, 1 / smax), exact * smax, ricker.sgen(ln_alpha, 1 / smax)]
