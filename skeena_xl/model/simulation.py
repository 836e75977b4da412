"""Runs every block of trials, on all cores, and gathers the results."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from skeena_xl.model import measures, risk
from skeena_xl.model.arrays import Array
from skeena_xl.model.draws import BLOCK, Draws, block_count
from skeena_xl.model.inputs import Model
from skeena_xl.model.measure_kinds import kept_for
from skeena_xl.model.outcomes import Outcomes, PerTrial, Projected, catches, early_values, join, values
from skeena_xl.model.projection import project
from skeena_xl.model.reference import ReferencePoints, reference_points

PERCENTILES = (5, 25, 50, 75, 95)
MOST_THREADS = 4  # each holds a block in memory, and more would only queue for the interpreter
_MOST_DOUBLES = 50_000_000  # past this many spawner counts, single precision halves the memory
_MEASURES = (
    *measures.OF_A_LAKE,
    measures.CATCH,
    *measures.CATCH_OF.values(),
    measures.EARLY_VALUE,
    measures.VALUE,
    measures.LAKES_BELOW_PRP,
    measures.LAKES_QUASI_EXTINCT,
)
_BY_FISHERY_AND_LAKE = (catches, early_values, values)  # too large to keep for each trial

Progress = Callable[[str, int, int], None]  # (what is being counted, done, total); may raise to cancel
Item = TypeVar("Item")
Result = TypeVar("Result")


def no_progress(what: str, done: int, total: int) -> None:
    """The `Progress` that shows nothing."""


@dataclass(frozen=True)
class Simulation:
    """All the trials of one model, summed up."""

    model: Model
    points: ReferencePoints
    outcomes: Outcomes
    percentiles: Array  # (percentile, lake, year) of spawners
    zone_probabilities: Array  # (zone, lake, year)
    means: dict[PerTrial, Array]  # (fishery, lake), of the catches and their values


def run(
    model: Model, threads: int | None = None, progress: Progress = no_progress, also: Sequence[PerTrial] = ()
) -> Simulation:
    """Simulates every trial of a model. `also` are further values to keep for each trial."""
    points = reference_points(model)
    trials = model.sampling.trials
    years = model.years + 1
    shape = len(model.lakes), years, trials
    spawners = np.empty(shape, np.float64 if np.prod(shape) <= _MOST_DOUBLES else np.float32)
    edges = risk.zone_edges(model.benchmarks.quasi_extinction_threshold, points.prp, points.smsy)
    kept = (*kept_for(_MEASURES), *also)

    def run_block(block: int) -> tuple[list[Array], Array, Array]:
        projection = project(model, points, Draws(model.sampling, block))
        shown = projection.spawners[:years]
        spawners[:, :, block * BLOCK : (block + 1) * BLOCK] = shown.transpose(1, 0, 2)
        at_least = [(shown >= edge[:, None]).sum(axis=-1, dtype=np.int16).T for edge in edges]
        projected = Projected(model, points, projection)
        sums = [projected[function].sum(axis=-1) for function in _BY_FISHERY_AND_LAKE]
        return [projected[function] for function in kept], np.array(at_least), np.array(sums)

    blocks = []
    at_least = np.zeros((len(edges), len(model.lakes), years))  # the trials at or above each zone's lower edge
    totals = np.zeros((len(_BY_FISHERY_AND_LAKE), len(model.fisheries), len(model.lakes)))
    for by_trial, counts, sums in in_threads(run_block, range(block_count(trials)), threads):
        blocks.append(by_trial)
        totals += sums
        at_least += counts
        progress("trials", min(len(blocks) * BLOCK, trials), trials)

    percentiles = np.stack(list(in_threads(_percentiles, list(spawners), threads)), axis=1)
    in_zone = np.abs(np.diff(at_least, axis=0, prepend=trials, append=0))
    means: dict[PerTrial, Array] = dict(zip(_BY_FISHERY_AND_LAKE, totals / trials, strict=True))
    return Simulation(model, points, join(model, points, kept, blocks), percentiles, in_zone / trials, means)


def run_until(error: float | None, model: Model, threads: int | None, progress: Progress) -> Simulation:
    """As `run`, with more trials for as long as some probability's standard error is above `error`."""
    while True:
        done = run(model, threads, progress)
        if error is None:
            return done
        figures = [measure.figure(done.outcomes) for measure in measures.CHANCES]
        chances = np.append(done.zone_probabilities, figures)
        # Even an event that no trial has shown may have a chance of about 1 / trials.
        needed = max(float((chances * (1 - chances)).max()) / error**2, 1 / error)
        if needed <= model.sampling.trials:
            return done
        del done  # before the next run takes its memory
        model = _with_trials(model, _in_whole_blocks(needed))


def spawners_of(model: Model) -> Array:
    """Returns every trial's spawners, for (trial, lake, year).

    Draws have names, so these are the very trials that `run` sums up.
    """
    points = reference_points(model)

    def run_block(block: int) -> Array:
        return project(model, points, Draws(model.sampling, block)).spawners[: model.years + 1].T

    blocks = range(block_count(model.sampling.trials))
    return np.concatenate(list(in_threads(run_block, blocks, threads=None)))


def trials_for(error: float) -> int:
    """Returns enough trials to give any probability this standard error. One of a half needs the most."""
    return _in_whole_blocks(max(0.25 / error**2, 1 / error))


def with_enough_trials(model: Model, error: float | None) -> Model:
    """Returns the model with enough trials for a standard error, if one is given.

    It is for models that must all have the same trials, and so cannot each stop when precise enough.
    """
    needed = trials_for(error) if error else 0
    return _with_trials(model, max(model.sampling.trials, needed))


def _with_trials(model: Model, trials: int) -> Model:
    return replace(model, sampling=replace(model.sampling, trials=trials))


def _in_whole_blocks(trials: float) -> int:
    return block_count(math.ceil(trials)) * BLOCK


def in_threads(work: Callable[[Item], Result], items: Sequence[Item], threads: int | None) -> Iterator[Result]:
    """`map`, in order, on several threads. What has not started is dropped if the caller stops."""
    pool = ThreadPoolExecutor(threads or min(os.cpu_count() or 1, MOST_THREADS))
    try:
        yield from pool.map(work, items)
    finally:
        pool.shutdown(cancel_futures=True)


def _percentiles(by_year: Array) -> Array:
    """As `numpy.percentile`, which is several times slower than sorting in place."""
    by_year.sort(axis=-1)
    place = np.array(PERCENTILES) / 100 * (by_year.shape[-1] - 1)
    below = by_year[:, np.floor(place).astype(int)].astype(float)
    above = by_year[:, np.ceil(place).astype(int)].astype(float)
    return (below + (above - below) * (place % 1)).T
