"""Fishing plans side by side, on the same draws."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from skeena_xl.decision.batches import run_models
from skeena_xl.decision.executor import Context
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import Model
from skeena_xl.model.measure_kinds import Measure, kept_for
from skeena_xl.model.outcomes import Outcomes, Projected, join
from skeena_xl.model.projection import Projection
from skeena_xl.model.reference import ReferencePoints


def compare(
    models: Sequence[Model], measures: Sequence[Measure], context: Context, what: str = "batches of scenarios"
) -> list[Outcomes]:
    """Returns each model's outcomes. Only what `measures` need is worked out and kept."""
    blocks_by_model = run_models(what, models, partial(_kept, measures), context)
    outcomes = []
    for model, blocks in zip(models, blocks_by_model, strict=True):
        points, values = zip(*blocks, strict=True)
        outcomes.append(join(model, points[0], kept_for(measures), values))
    return outcomes


def paired_difference(base: Array, other: Array) -> tuple[float, float]:
    """Returns the mean of other - base over the trials that both have, and its Monte Carlo standard error."""
    trials = min(len(base), len(other))
    differences = np.subtract(other[:trials], base[:trials], dtype=float)
    error = float(differences.std(ddof=1) / trials**0.5) if trials > 1 else np.nan
    return float(differences.mean()), error


def _kept(
    measures: Sequence[Measure], model: Model, points: ReferencePoints, projection: Projection
) -> tuple[ReferencePoints, list[Array]]:
    block = Projected(model, points, projection)
    return points, [block[function] for function in kept_for(measures)]
