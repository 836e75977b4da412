"""Runs many models on common random draws, a block of trials at a time."""

from collections.abc import Callable, Sequence
from typing import Any

from skeena_xl.decision.executor import Context
from skeena_xl.model.draws import Draws, block_count
from skeena_xl.model.inputs import Model, Sampling
from skeena_xl.model.projection import Projection, project
from skeena_xl.model.reference import ReferencePoints, reference_points

Measuring = Callable[[Model, ReferencePoints, Projection], Any]
_WORTH_PROCESSES = 12_000_000  # lakes x years x trials: about as long as it takes to start them
_MODELS_A_TASK = 12  # more would share the draws further, but show progress and stop less often


def run_models(what: str, models: Sequence[Model], measure: Measuring, context: Context) -> list[list[Any]]:
    """Returns, for each model, what `measure` makes of each of its blocks. `what` names the work in the progress."""
    batches = _batches(models)
    tasks = [([models[index] for index in indexes], block, measure) for indexes, block in batches]
    size = sum(len(model.lakes) * model.horizon * model.sampling.trials for model in models)
    by_batch = context.map(what, _run_block, tasks, is_long=size > _WORTH_PROCESSES)

    by_model: list[list[Any]] = [[] for _ in models]
    for (indexes, _), measured in zip(batches, by_batch, strict=True):
        for index, of_one_model in zip(indexes, measured, strict=True):
            by_model[index].append(of_one_model)
    return by_model


def _batches(models: Sequence[Model]) -> list[tuple[list[int], int]]:
    """Returns, for each task, the indexes of a few models that share their draws, and the block to run."""
    by_sampling: dict[Sampling, list[int]] = {}
    for index, model in enumerate(models):
        by_sampling.setdefault(model.sampling, []).append(index)
    return [
        (indexes[start : start + _MODELS_A_TASK], block)
        for sampling, indexes in by_sampling.items()
        for start in range(0, len(indexes), _MODELS_A_TASK)
        for block in range(block_count(sampling.trials))
    ]


def _run_block(task: tuple[Sequence[Model], int, Measuring]) -> list[Any]:
    models, block, measure = task
    draws = Draws(models[0].sampling, block)
    measured = []
    for model in models:
        points = reference_points(model)
        measured.append(measure(model, points, project(model, points, draws)))
    return measured
