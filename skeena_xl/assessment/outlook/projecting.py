"""Fitted stocks as the populations of a model, so that the one year loop projects them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from skeena_xl.assessment.outlook.counts import Counts
from skeena_xl.model.arrays import Array
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.draws import Draws, block_count
from skeena_xl.model.fitted import FittedNoise, FittedStock
from skeena_xl.model.fitted_model import FittedBiology, FittedModel, FittedPopulation
from skeena_xl.model.inputs import FISHERIES, Benchmarks, Change, Fishing, Prices, Sampling
from skeena_xl.model.projection import project
from skeena_xl.model.reference import reference_points

HORIZON = 15  # years
RECENT_YEARS = 5


def as_lake(
    name: str, stream: str, fitted: FittedStock, curve: tuple[float, float] | None = None, **more: Any
) -> FittedPopulation:
    """Returns a fitted stock as one of a model's `lakes`. `stream` is its key, and `more` are its other fields.

    `curve` is the ln alpha and Smax that its reference points come from, if not the fit's own medians.
    """
    ln_alpha, smax = curve or (float(np.median(fitted.ln_alpha)), float(1 / np.median(fitted.beta)))
    first_run = (
        fitted.next_return.median if fitted.next_return else float(np.median(fitted.due[0])) + sum(fitted.known[:1])
    )
    fields = {"ln_alpha": ln_alpha, "smax": smax, "starting_recruits": first_run, **more}
    return FittedPopulation(name=name, key=stream, fitted=fitted, **fields)


def as_biology(noise: FittedNoise, changes: tuple[Change, ...] = ()) -> FittedBiology:
    """Returns what the fitted stocks share, as a model's `biology`."""
    return FittedBiology(fitted=noise, changes=changes)


@dataclass(frozen=True)
class Paths:
    """Projected fish, for (year, stock, trial)."""

    returns: Array
    spawners: Array


def at_recent_rates(stocks: Sequence[Counts], years: int = RECENT_YEARS) -> dict[str, tuple[float, ...]]:
    """Returns, for `project_at`, the share of each stock's run that has lately not spawned.

    A stock with no known exploitation takes the others' median.
    """
    caught = {counts.name: counts.recent_exploitation(years) for counts in stocks}
    known = [rate for rate in caught.values() if rate is not None]
    usual = float(np.median(known)) if known else 0.0
    rates: dict[str, tuple[float, ...]] = {}
    for counts in stocks:
        rate = caught[counts.name]
        escaping = 1 - (usual if rate is None else rate)
        rates[counts.name] = (1 - escaping * (1 - counts.recent_deaths(years)),)
    return rates


def project_at(
    stocks: Mapping[str, FittedStock],
    noise: FittedNoise,
    rates: Mapping[str, tuple[float, ...]],
    sampling: Sampling,
    years: int = HORIZON,
) -> Paths:
    """Projects the stocks with one fishery, which takes a given share of each in each year, and the last for good."""
    lakes = tuple(as_lake(name, name, fitted, vulnerability=rates[name]) for name, fitted in stocks.items())
    model = FittedModel(
        lakes=lakes,
        biology=as_biology(noise),
        fishing=Fishing(alaska=Uncertain(1.0)),  # the first fishery, which meets every fish
        benchmarks=Benchmarks(0, 0, exact_smsy=True),
        sampling=sampling,
        prices=Prices((0.0,) * len(FISHERIES), 0.0),
        years=years - 1,
        least_horizon=0,
    )
    points = reference_points(model)
    blocks = [project(model, points, Draws(sampling, block)) for block in range(block_count(sampling.trials))]
    return Paths(
        returns=np.concatenate([block.returns for block in blocks], axis=-1),
        spawners=np.concatenate([block.spawners for block in blocks], axis=-1),
    )
