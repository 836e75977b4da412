"""Time to recovery, and the prudent reference point found by simulation."""

from dataclasses import replace
from functools import partial

import numpy as np

from skeena_xl.decision.batches import run_models
from skeena_xl.decision.executor import Context
from skeena_xl.model.arrays import Array
from skeena_xl.model.draws import BLOCK, Draws, block_count
from skeena_xl.model.inputs import Model
from skeena_xl.model.outcomes import recovery_years
from skeena_xl.model.projection import Projection, project
from skeena_xl.model.reference import ReferencePoints, reference_points

_HALVINGS = 12  # of the range of ln(spawners), which leaves under 0.5%
MOST_PRP_TRIALS = 4 * BLOCK  # their draws are held throughout the search


def recovery(model: Model, benchmark: Array, context: Context) -> tuple[Array, Array]:
    """For (lake, trial), the year of recovery under the model's plan, and with no fishing."""
    measure = partial(_recovery, benchmark)
    fished, unfished = run_models("batches of recovery", [model, model.unfished()], measure, context)
    return np.concatenate(fished, axis=-1), np.concatenate(unfished, axis=-1)


def simulated_prp(model: Model, years: int, probability: float, context: Context) -> Array:
    """For each lake, the least escapement from which, unfished, some year up to `years` reaches Smsy."""
    sampling = replace(model.sampling, trials=min(model.sampling.trials, MOST_PRP_TRIALS))
    model = replace(model.unfished(), years=years, sampling=sampling)
    points, blocks = reference_points(model), [Draws(sampling, block) for block in range(block_count(sampling.trials))]
    low, high = np.zeros(len(model.lakes)), np.log(np.maximum(np.nan_to_num(points.smsy), 1))
    for step in range(_HALVINGS):
        context.progress("steps towards each PRP", step, _HALVINGS)
        middle = (low + high) / 2
        lakes = tuple(
            replace(lake, starting_recruits=start / max(1 - lake.en_route.value, 1e-9))
            for lake, start in zip(model.lakes, np.exp(middle), strict=True)
        )
        best = [
            project(replace(model, lakes=lakes), points, draws).spawners[: years + 1].max(axis=0) for draws in blocks
        ]
        enough = (np.hstack(best) >= points.smsy[:, None]).mean(axis=1) >= probability
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return np.where(np.isnan(points.smsy), np.nan, np.exp(high))


def _recovery(benchmark: Array, model: Model, points: ReferencePoints, projection: Projection) -> Array:
    return recovery_years(projection.spawners[: model.years + 1], benchmark)
