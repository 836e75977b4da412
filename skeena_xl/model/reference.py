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


@singledispatch
def reference_points(model: Model) -> ReferencePoints:
    """Returns each population's reference points. Each kind of model registers its own way."""
    raise NotImplementedError(type(model))


@reference_points.register
def _of_lakes(model: LakeModel) -> ReferencePoints:
    lakes = model.lakes
    smax, area = np.array([lake.smax.value for lake in lakes]), np.array([lake.area for lake in lakes])
    rmax, survival = np.array([(lake.rmax.value, lake.life.survival.value) for lake in lakes]).T
    weight = smolt_weight(model.biology.weight, smax, area) * [lake.life.weight_factor.value for lake in lakes]
    fitted = np.array([lake.life.ln_alpha for lake in lakes], dtype=float)
    ln_alpha = np.where(np.isnan(fitted), ricker.adult_ln_alpha(smax, rmax, weight, survival), fitted)
    beta = np.array([crowding(lake) for lake in lakes]) / smax
    found = np.empty((len(MsyPoints._fields), len(lakes)))
    for curve, indexes in lakes_by_curve(model).items():
        found[:, indexes] = curve.msy_points(ln_alpha[indexes], beta[indexes], not model.benchmarks.exact_smsy)
    smsy, umsy, rmsy, exact_smsy, sgen = found
    share = model.benchmarks.prp_share
    prp = np.array([share * lake.smax.value if lake.prp is None else lake.prp for lake in lakes])
    return ReferencePoints(
        smax, np.where(np.isnan(fitted), weight, np.nan), ln_alpha, prp, smsy, umsy, rmsy, exact_smsy, sgen
    )


def crowding(lake: Lake) -> float:
    """beta x Smax. For a fitted curve, Smax is just 1 / beta."""
    return lake.life.curve.crowding_at_smax if lake.life.ln_alpha is None else 1.0


def lakes_by_curve(model: LakeModel) -> dict[Curve, list[int]]:
    groups: dict[Curve, list[int]] = {}
    for index, lake in enumerate(model.lakes):
        groups.setdefault(lake.life.curve, []).append(index)
    return groups
