"""Time to recovery, and the prudent reference point found by simulation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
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
from skeena_xl.model.risk import median_wait

_HALVINGS = 12  # of the range of ln(spawners), which leaves under 0.5%
MOST_PRP_TRIALS = 4 * BLOCK  # their draws are held throughout the search
REPORT_PRP_SHARE = 0.1  # of Smax: the report's PRP, beside which the simulated one is shown


@dataclass(frozen=True)
class Recovery:
    """Each lake's prospects of reaching a benchmark, under one plan. A lake with no benchmark has NaN chances."""

    chance_by_deadline: Array
    chance_by_last_year: Array
    median_years: Array


@dataclass(frozen=True)
class Rebuilding:
    """Each lake's recovery under the plan and with no fishing, and its PRP by simulation."""

    points: ReferencePoints
    benchmark: Array
    fished: Recovery
    unfished: Recovery
    simulated_prp: Array

    @property
    def prp_share_of_smax(self) -> Array:
        """The simulated PRP as a share of Smax."""
        return self.simulated_prp / self.points.smax

    @property
    def prp_over_reports(self) -> Array:
        """The simulated PRP as a multiple of the report's."""
        return self.simulated_prp / (REPORT_PRP_SHARE * self.points.smax)


def rebuild(model: Model, benchmark_name: str, deadline: int, probability: float, context: Context) -> Rebuilding:
    """Simulates recovery to a benchmark (PRP, Sgen or Smsy), and finds the PRP that has `probability` of it."""
    points = reference_points(model)
    benchmark = getattr(points, benchmark_name.lower())
    measure = partial(_recovery_years, benchmark)
    fished, unfished = run_models("batches of recovery", [model, model.unfished()], measure, context)
    return Rebuilding(
        points,
        benchmark,
        _recovery(fished, benchmark, deadline),
        _recovery(unfished, benchmark, deadline),
        simulated_prp(model, deadline, probability, context),
    )


def simulated_prp(model: Model, years: int, probability: float, context: Context) -> Array:
    """Returns each lake's least escapement from which, unfished, some year up to `years` reaches Smsy."""
    sampling = replace(model.sampling, trials=min(model.sampling.trials, MOST_PRP_TRIALS))
    model = replace(model.unfished(), years=years, sampling=sampling)
    points = reference_points(model)
    blocks = [Draws(sampling, block) for block in range(block_count(sampling.trials))]

    # Bisects ln(spawners), from one fish to Smsy, for all lakes at once.
    low = np.zeros(len(model.lakes))
    high = np.log(np.maximum(np.nan_to_num(points.smsy), 1))
    for step in range(_HALVINGS):
        context.progress("steps towards each PRP", step, _HALVINGS)
        middle = (low + high) / 2
        is_enough = _chance_of_smsy(_starting_at(model, np.exp(middle)), points, blocks) >= probability
        low = np.where(is_enough, low, middle)
        high = np.where(is_enough, middle, high)
    return np.where(np.isnan(points.smsy), np.nan, np.exp(high))


def _starting_at(model: Model, escapements: Array) -> Model:
    lakes = tuple(
        replace(lake, starting_recruits=escapement / max(1 - lake.en_route.value, 1e-9))
        for lake, escapement in zip(model.lakes, escapements, strict=True)
    )
    return replace(model, lakes=lakes)


def _chance_of_smsy(model: Model, points: ReferencePoints, blocks: Sequence[Draws]) -> Array:
    """Returns each lake's chance that its spawners reach Smsy in some year."""
    most_spawners = [project(model, points, draws).spawners[: model.years + 1].max(axis=0) for draws in blocks]
    return np.asarray((np.hstack(most_spawners) >= points.smsy[:, None]).mean(axis=1))


def _recovery_years(benchmark: Array, model: Model, points: ReferencePoints, projection: Projection) -> Array:
    return recovery_years(projection.spawners[: model.years + 1], benchmark)


def _recovery(years_by_block: Sequence[Array], benchmark: Array, deadline: int) -> Recovery:
    years = np.concatenate(years_by_block, axis=-1)  # (lake, trial)
    has_no_benchmark = np.isnan(benchmark)
    return Recovery(
        chance_by_deadline=np.where(has_no_benchmark, np.nan, (years <= deadline).mean(axis=1)),
        chance_by_last_year=np.where(has_no_benchmark, np.nan, np.isfinite(years).mean(axis=1)),
        median_years=median_wait(years),
    )
