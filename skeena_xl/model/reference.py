"""Each lake's reference points, from the central values of its inputs."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.model import ricker
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.inputs import Model, SmoltWeight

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
    weight = np.log(spawners / area + 1e-300)  # an empty lake has no logarithm
    weight *= -rule.slope
    weight += rule.intercept
    return weight.clip(rule.lightest, rule.heaviest, out=weight)


def reference_points(model: Model) -> ReferencePoints:
    lakes, biology = model.lakes, model.biology
    smax = np.array([lake.smax.value for lake in lakes])
    rmax = np.array([lake.rmax.value for lake in lakes])
    area = np.array([lake.area for lake in lakes])
    weight = smolt_weight(biology.weight, smax, area) * biology.weight.factor.value
    ln_alpha = ricker.adult_ln_alpha(smax, rmax, weight, biology.survival.value)
    exact = ricker.umsy(ln_alpha)
    use_exact = np.logical_or(model.benchmarks.exact_smsy, ln_alpha > APPROXIMATION_LIMIT)
    umsy: Numbers = np.where(use_exact, exact, ricker.approximate_umsy(ln_alpha))
    share = model.benchmarks.prp_share
    return ReferencePoints(
        smax=smax,
        smolt_weight=weight,
        ln_alpha=ln_alpha,
        prp=np.array([share * lake.smax.value if lake.prp is None else lake.prp for lake in lakes]),
        smsy=umsy * smax,
        umsy=umsy,
        rmsy=ricker.recruits(umsy * smax, ln_alpha, 1 / smax),
        exact_smsy=exact * smax,
        sgen=ricker.sgen(ln_alpha, 1 / smax),
    )
