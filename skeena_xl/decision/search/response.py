"""A fast stand-in for the simulation, for the optimiser to climb.

Weekly rates reach a lake, in one trial, only through the share of its run that they take over the
season. So each lake and trial is simulated once at each of a few seasonal rates, on common draws,
and any weekly plan is then read off those curves, with exact slopes. Only outcome error, spreads on
the weekly rates, weekly in-river rates and timing that varies by year make this approximate, and
every plan that it suggests is simulated in full before it is believed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from skeena_xl.decision.batches import run_models
from skeena_xl.decision.executor import Context
from skeena_xl.decision.search.problem import SearchProblem, with_weekly
from skeena_xl.model.arrays import Array
from skeena_xl.model.distributions import Uncertain
from skeena_xl.model.draws import Draws, block_count
from skeena_xl.model.inputs import Model
from skeena_xl.model.measure_kinds import Risk, Yield, cut_short
from skeena_xl.model.measures import FSC_CATCH
from skeena_xl.model.outcomes import Projected
from skeena_xl.model.projection import Projection
from skeena_xl.model.reference import ReferencePoints
from skeena_xl.model.timing import timing_shares
from skeena_xl.model.weeks import STAT_WEEKS

_RATES_SIMULATED = 18
_SOFTNESS = 0.03  # of the step from "not at risk" to "at risk", in ln(spawners): about 3%


@dataclass(frozen=True)
class Estimate:
    """Each value has its slope by week beside it."""

    aim: float
    aim_slope: Array
    fsc: float
    fsc_slope: Array
    chances: dict[Risk, Array]  # for each lake
    chance_slopes: dict[Risk, Array]  # for (lake, week)


@dataclass(frozen=True, eq=False)
class Response:
    risks: tuple[Risk, ...]
    curves: Array  # (the aim, FSC catch and each risk's margin, lake, trial, seasonal rate)
    step: float  # between the seasonal rates
    shares: Array  # (week searched, lake, trial)
    elsewhere: Array  # (lake, trial): the seasonal rate from the weeks that are not searched

    def only(self, risks: tuple[Risk, ...]) -> "Response":
        """Which is quicker to read, and to send to another process."""
        return replace(self, risks=risks, curves=self.curves[[0, 1, *(2 + self.risks.index(each) for each in risks)]])

    def at(self, plan: Array) -> Estimate:
        place = (np.einsum("w,wlt->lt", plan, self.shares) + self.elsewhere) / self.step
        below = np.clip(place.astype(int), 0, _RATES_SIMULATED - 2)
        flat, cells = self.curves.reshape(len(self.curves), -1), np.arange(place.size).reshape(place.shape)
        lower, upper = (flat.take(cells * _RATES_SIMULATED + below + up, axis=1).astype(float) for up in (0, 1))
        values, slopes = lower + (upper - lower) * (place - below), (upper - lower) / self.step
        values[2:] = (1 - np.tanh(values[2:] / (2 * _SOFTNESS))) / 2
        slopes[2:] *= -values[2:] * (1 - values[2:]) / _SOFTNESS
        means, by_week = values.mean(axis=2), np.einsum("qlt,wlt->qlw", slopes, self.shares) / place.shape[1]
        by_risk = (dict(zip(self.risks, each[2:], strict=True)) for each in (means, by_week))
        return Estimate(means[0].sum(), by_week[0].sum(axis=0), means[1].sum(), by_week[1].sum(axis=0), *by_risk)


def tabulate(problem: SearchProblem, context: Context) -> Response:
    model = cut_short(problem.model, (problem.aim, FSC_CATCH, *problem.risks))
    fixed = {week: rate.value for week, rate in model.fishing.weekly if week not in problem.weeks}
    rates = np.linspace(0, max(problem.highest.max(), *fixed.values(), 0.01), _RATES_SIMULATED)
    flat = [with_weekly(model, tuple((week, Uncertain(rate)) for week in STAT_WEEKS)) for rate in rates.tolist()]
    measure = partial(_curves, problem.aim, problem.risks)
    measured = run_models("batches of seasonal rates", flat, measure, context)
    curves = np.stack([np.concatenate(blocks, axis=-1) for blocks in measured], axis=-1)
    shares = np.concatenate([_shares(model, block) for block in range(block_count(model.sampling.trials))], axis=-1)
    shares /= np.maximum(shares.sum(axis=0), 1e-12)  # the flat patterns too miss the fish outside these weeks
    elsewhere = np.einsum("w,wlt->lt", [fixed.get(week, 0.0) for week in STAT_WEEKS], shares)
    searched = shares[[STAT_WEEKS.index(week) for week in problem.weeks]]
    return Response(problem.risks, curves, float(rates[1]), searched, elsewhere)


def _shares(model: Model, block: int) -> Array:
    draws = Draws(model.sampling, block)
    shares = timing_shares(model, model.fishing.timing_offset, tuple(range(len(STAT_WEEKS))), draws)
    return np.broadcast_to(shares, (*shares.shape[:2], draws.trials))


def _curves(aim: Yield, risks: Sequence[Risk], model: Model, points: ReferencePoints, projection: Projection) -> Array:
    block = Projected(model, points, projection)
    found = [aim.by_lake(block), FSC_CATCH.by_lake(block), *(each.margin(block) for each in risks)]
    return np.array(found, dtype=np.float32)
