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
_MEDIAN = PERCENTILES.index(50)


@dataclass(frozen=True)
class History:
    """A lake's past spawners, and the exploitation that its returns met."""

    lake: Lake
    spawners: Array  # by year; NaN is a gap
    exploitation: Array  # by year, with no gaps


@dataclass(frozen=True)
class Hindcast:
    """A lake's projected spawners, and where its observations fell among them."""

    percentiles: Array  # (percentile, year)
    places: Array  # by year, the share of trials below the observation; NaN where it is not scored


@dataclass(frozen=True)
class Score:
    """How well a hindcast foresaw the observations, over the years that are scored."""

    years: int
    coverage_50: float  # the share of observations within the middle 50% of trials
    coverage_90: float
    mean_share_below: float
    bias: float  # the geometric mean of median / observed, less 1


def hindcast(model: Model, histories: Sequence[History], context: Context) -> list[Hindcast]:
    """Returns a hindcast for each history, with the biology and the trials of `model`."""
    models = [_as_it_was(model, history) for history in histories]
    blocks_by_lake = run_models("batches of hindcasts", models, _spawners, context)
    hindcasts = []
    for history, blocks in zip(histories, blocks_by_lake, strict=True):
        paths = np.hstack(blocks)
        hindcasts.append(Hindcast(np.percentile(paths, PERCENTILES, axis=1), _places(history.spawners, paths)))
    return hindcasts


def score(history: History, projected: Hindcast) -> Score:
    """Returns the coverage and the bias of one lake's hindcast."""
    is_scored = np.isfinite(projected.places)
    places = projected.places[is_scored]
    from_middle = np.abs(places - 0.5)
    # Under one fish counts as one, so that a zero on either side gives a large bias and not an infinite one.
    medians = np.maximum(projected.percentiles[_MEDIAN][is_scored], 1)
    observed = np.maximum(history.spawners[is_scored], 1)
    return Score(
        years=is_scored.sum(),
        coverage_50=(from_middle <= 0.25).mean(),
        coverage_90=(from_middle <= 0.45).mean(),
        mean_share_below=places.mean(),
        bias=np.expm1(np.log(medians / observed).mean()),
    )


def _places(observed: Array, paths: Array) -> Array:
    """Returns the share of trials below each year's observation. A tie counts as half."""
    below = (paths < observed[:, None]).mean(axis=1)
    tied = (paths == observed[:, None]).mean(axis=1)
    places: Array = below + tied / 2
    places[np.isnan(observed)] = np.nan
    places[:STARTING_YEARS] = np.nan
    return places


def _as_it_was(model: Model, history: History) -> Model:
    """Returns a model of the one lake, which starts from its first returns and is fished as it was."""
    returns = history.spawners / (1 - history.exploitation) / max(1 - history.lake.en_route.value, 1e-9)
    lake = replace(history.lake, starting_recruits=float(np.nanmean(returns[:STARTING_YEARS])))
    # The first fishery meets every fish, so it stands for them all.
    plans = tuple((year, Fishing(alaska=Uncertain(rate))) for year, rate in enumerate(history.exploitation.tolist()))
    biology = replace(model.biology, changes=())  # changes over time belong to the future
    alone = replace(model, lakes=(lake,), biology=biology, years=len(plans) - 1)
    return replace(alone.unfished(), later_fishing=plans)


def _spawners(model: Model, points: ReferencePoints, projection: Projection) -> Array:
    return projection.spawners[: model.years + 1, 0]
