"""The projection in calendar years: next year's return, and the chance of each status."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment.outlook.stock import Stock
from skeena_xl.assessment.status import STATUSES, status_codes
from skeena_xl.model import measures, simulation
from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import Model
from skeena_xl.model.outcomes import Projected
from skeena_xl.model.simulation import Progress, Simulation

PERCENTS = (10, 50, 90)


@dataclass(frozen=True)
class Prospect:
    """One stock's projection."""

    next_return: Array  # at each of PERCENTS
    chances: Array  # (year, status)
    spawners: Array  # (percentile, year)
    exploitation: float  # the median under the plan


@dataclass(frozen=True)
class Future:
    simulation: Simulation
    first_year: int
    prospects: dict[str, Prospect]
    wild_return: Array | None  # next year's, of the wild stocks with absolute counts together
    limit_breached: Array | None  # by year: the chance that any wild stock is Red


def project(model: Model, stocks: Sequence[Stock], last_year: int, threads: int | None, progress: Progress) -> Future:
    by_name = {stock.name: stock for stock in stocks}
    projected = [by_name[lake.name] for lake in model.lakes]

    def next_return(block: Projected) -> Array:
        return np.array(block.projection.returns[0])

    def statuses(block: Projected) -> Array:
        spawners = block.spawners_to(None)
        return np.stack([_statuses(stock, last_year, spawners[:, at]) for at, stock in enumerate(projected)])

    done = simulation.run(model, threads, progress, also=(next_return, statuses))
    returns, codes, rates = (
        done.outcomes[next_return],
        done.outcomes[statuses],
        measures.EXPLOITATION.figure(done.outcomes),
    )
    prospects = {
        stock.name: Prospect(
            np.percentile(returns[at], PERCENTS),
            np.stack([(codes[at] == code).mean(axis=-1) for code in range(len(STATUSES))], axis=-1),
            done.percentiles[:, at],
            float(rates[at]),
        )
        for at, stock in enumerate(projected)
    }
    wild = [not stock.is_enhanced for stock in projected]
    counted = [is_wild and stock.is_absolute for is_wild, stock in zip(wild, projected, strict=True)]
    total = np.percentile(returns[counted].sum(axis=0), PERCENTS) if any(counted) else None
    breached = (codes[wild] == STATUSES.index("Red")).any(axis=0).mean(axis=-1) if any(wild) else None
    return Future(done, last_year + 1, prospects, total, breached)


def _statuses(stock: Stock, last_year: int, spawners: Array) -> Array:
    """By the same rule as for the counts, which each trial carries on."""
    counts = stock.counts.up_to(last_year)
    past = np.pad(counts.spawners, (0, last_year - counts.years[-1]), constant_values=np.nan)
    both = counts.without_off_years(
        np.concatenate([np.broadcast_to(past[:, None], (len(past), spawners.shape[-1])), spawners])
    )
    return status_codes(both, stock.generation, stock.is_absolute, *stock.benchmarks)[len(past) :].astype(np.int8)
