"""Fishing plans side by side, on the same draws."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from skeena_xl.decision.batches import run_models
from skeena_xl.decision.executor import Context
from skeena_xl.decision.rebuilding import recovery_years
from skeena_xl.model import outcomes
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import STATUS_YEAR, Model
from skeena_xl.model.outcomes import Outcomes
from skeena_xl.model.projection import Projection
from skeena_xl.model.reference import ReferencePoints, reference_points


@dataclass(frozen=True)
class Plan:
    model: Model
    points: ReferencePoints
    outcomes: Outcomes
    catch_variation: Array  # (each fishery and then all together, trial): the CV among years 0-15
    recovery: Array  # (PRP and Smsy, lake, trial): the year of recovery, or infinity
    first_spawners: Array  # (lake, trial), in year 0


def compare(models: Sequence[Model], context: Context) -> list[Plan]:
    plans = []
    for model, blocks in zip(models, run_models("batches of scenarios", models, _measure, context), strict=True):
        measured, *rest = zip(*blocks, strict=True)
        extras = (np.concatenate(each, axis=-1) for each in rest)
        plans.append(Plan(model, reference_points(model), outcomes.join(measured), *extras))
    return plans


def paired_difference(base: Array, other: Array) -> tuple[float, float]:
    """The mean of other - base over the trials that both have, and its Monte Carlo standard error."""
    trials = min(len(base), len(other))
    differences = np.subtract(other[:trials], base[:trials], dtype=float)
    return float(differences.mean()), float(differences.std(ddof=1) / trials**0.5) if trials > 1 else np.nan


def _measure(model: Model, points: ReferencePoints, projection: Projection) -> tuple[Outcomes, Array, Array, Array]:
    by_fishery = projection.catches[: STATUS_YEAR + 1].sum(axis=2)
    yearly = np.concatenate([by_fishery, by_fishery.sum(axis=1, keepdims=True)], axis=1)
    with np.errstate(invalid="ignore"):  # a fishery that catches nothing has no CV
        variation = yearly.std(axis=0, ddof=1) / yearly.mean(axis=0)
    recovery = recovery_years(projection.spawners[: model.years + 1], np.array([points.prp, points.smsy]))
    return outcomes.measure(model, points, projection), variation, recovery, projection.spawners[0].copy()
