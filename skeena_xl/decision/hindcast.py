"""Projects a lake through its own past exploitation, to see where the observed spawners fell."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from skeena_xl.decision.batches import run_models
from skeena_xl.decision.executor import Context
from skeena_xl.model.arrays import Array
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.inputs import AGES, Fishing, Lake, Model
from skeena_xl.model.projection import Projection
from skeena_xl.model.reference import ReferencePoints
from skeena_xl.model.simulation import PERCENTILES

STARTING_YEARS = AGES[-1]  # their returns come from broods before the record, so they set the start and are not scored


@dataclass(frozen=True)
class History:
    lake: Lake
    spawners: Array  # by year; NaN is a gap
    exploitation: Array  # by year, with no gaps


@dataclass(frozen=True)
class Hindcast:
    percentiles: Array  # (percentile, year)
    places: Array  # by year, the share of trials below the observation; NaN where it is not scored


def hindcast(model: Model, histories: Sequence[History], context: Context) -> list[Hindcast]:
    models, found = [_as_it_was(model, history) for history in histories], []
    for history, blocks in zip(histories, run_models("batches of hindcasts", models, _spawners, context), strict=True):
        paths, observed = np.hstack(blocks), history.spawners[:, None]
        places = (paths < observed).mean(axis=1) + (paths == observed).mean(axis=1) / 2
        places[np.isnan(history.spawners)] = places[:STARTING_YEARS] = np.nan
        found.append(Hindcast(np.percentile(paths, PERCENTILES, axis=1), places))
    return found


def _as_it_was(model: Model, history: History) -> Model:
    """The first fishery meets every fish, so it stands for them all. Changes over time belong to the future."""
    returns = history.spawners / (1 - history.exploitation) / max(1 - history.lake.en_route.value, 1e-9)
    lake = replace(history.lake, starting_recruits=float(np.nanmean(returns[:STARTING_YEARS])))
    plans = tuple((year, Fishing(alaska=Uncertain(rate))) for year, rate in enumerate(history.exploitation.tolist()))
    alone = replace(model, lakes=(lake,), biology=replace(model.biology, changes=()), years=len(plans) - 1)
    return replace(alone.unfished(), later_fishing=plans)


def _spawners(model: Model, points: ReferencePoints, projection: Projection) -> Array:
    return projection.spawners[: model.years + 1, 0]
