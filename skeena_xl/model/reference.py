"""Each lake's reference points, from the central values of its inputs."""

from dataclasses import dataclass
from functools import singledispatch

import numpy as np

from skeena_xl.model import ricker
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.curves import Curve, MsyPoints
from skeena_xl.model.inputs import Lake, LakeModel, Model, SmoltWeight


@dataclass(frozen=True)
class ReferencePoints:
    """The reference points, with one value a lake.

    Those that rest on MSY are NaN for a lake that cannot replace itself.
    """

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


@singledispatch
def reference_points(model: Model) -> ReferencePoints:
    """Returns each population's reference points. Each kind of model registers its own way."""
    raise NotImplementedError(type(model))


@reference_points.register
def _of_lakes(model: LakeModel) -> ReferencePoints:
    lakes = model.lakes
    smax = np.array([lake.smax.value for lake in lakes])
    area = np.array([lake.area for lake in lakes])
    rmax = np.array([lake.rmax.value for lake in lakes])
    survival = np.array([lake.life.survival.value for lake in lakes])
    weight = smolt_weight(model.biology.weight, smax, area) * [lake.life.weight_factor.value for lake in lakes]

    fitted_ln_alpha = np.array([lake.life.ln_alpha for lake in lakes], dtype=float)
    is_fitted = ~np.isnan(fitted_ln_alpha)
    ln_alpha = np.where(is_fitted, fitted_ln_alpha, ricker.adult_ln_alpha(smax, rmax, weight, survival))
    beta = np.array([crowding(lake) for lake in lakes]) / smax

    msy_points = np.empty((len(MsyPoints._fields), len(lakes)))
    approximate = not model.benchmarks.exact_smsy
    for curve, indexes in lakes_by_curve(model).items():
        msy_points[:, indexes] = curve.msy_points(ln_alpha[indexes], beta[indexes], approximate)
    smsy, umsy, rmsy, exact_smsy, sgen = msy_points

    share = model.benchmarks.prp_share
    prp = np.array([share * lake.smax.value if lake.prp is None else lake.prp for lake in lakes])
    weight = np.where(is_fitted, np.nan, weight)  # a fitted curve has no smolts
    return ReferencePoints(smax, weight, ln_alpha, prp, smsy, umsy, rmsy, exact_smsy, sgen)


def crowding(lake: Lake) -> float:
    """Returns a lake's beta x Smax. For a fitted curve, Smax is just 1 / beta."""
    return lake.life.curve.crowding_at_smax if lake.life.ln_alpha is None else 1.0


def lakes_by_curve(model: LakeModel) -> dict[Curve, list[int]]:
    """Returns the indexes of the lakes that have each curve."""
    groups: dict[Curve, list[int]] = {}
    for index, lake in enumerate(model.lakes):
        groups.setdefault(lake.life.curve, []).append(index)
    return groups
