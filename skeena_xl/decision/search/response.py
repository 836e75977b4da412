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
# The curves are the aim, the FSC catch, and then one for each risk.
_AIM = 0
_FSC = 1
_FIRST_RISK = 2


@dataclass(frozen=True)
class Estimate:
    """What a response says of one plan: each figure, with its slope by week."""

    aim: float
    aim_slope: Array
    fsc: float
    fsc_slope: Array
    chances: dict[Risk, Array]  # for each lake
    chance_slopes: dict[Risk, Array]  # for (lake, week)


@dataclass(frozen=True, eq=False)
class Response:
    """How each lake's yields and risks answer to its seasonal harvest rate, in each trial of one scenario."""

    risks: tuple[Risk, ...]
    curves: Array  # (the aim, FSC catch and each risk's margin, lake, trial, seasonal rate)
    step: float  # between the seasonal rates
    shares: Array  # (week searched, lake, trial)
    elsewhere: Array  # (lake, trial): the seasonal rate from the weeks that are not searched

    @property
    def lake_trials(self) -> int:
        """Its size: lakes x trials."""
        return self.elsewhere.size

    @property
    def most_aim(self) -> float:
        """The most of the aim that any one seasonal rate gives."""
        return float(self.curves[_AIM].mean(axis=1).sum(axis=0).max())

    def only(self, risks: tuple[Risk, ...]) -> "Response":
        """Returns the response of fewer risks, which is quicker to read and to send to another process."""
        of_risks = [_FIRST_RISK + self.risks.index(risk) for risk in risks]
        return replace(self, risks=risks, curves=self.curves[[_AIM, _FSC, *of_risks]])

    def at(self, plan: Array) -> Estimate:
        """Returns the plan's figures and their slopes, read off the curves."""
        seasonal_rates = np.einsum("w,wlt->lt", plan, self.shares) + self.elsewhere
        values, slopes = self._interpolated(seasonal_rates)

        # A risk's margin becomes a smooth step from 1 to 0, so that its chance has a slope.
        at_risk = (1 - np.tanh(values[_FIRST_RISK:] / (2 * _SOFTNESS))) / 2
        values[_FIRST_RISK:] = at_risk
        slopes[_FIRST_RISK:] *= -at_risk * (1 - at_risk) / _SOFTNESS

        trials = seasonal_rates.shape[1]
        means = values.mean(axis=2)
        by_week = np.einsum("qlt,wlt->qlw", slopes, self.shares) / trials
        return Estimate(
            aim=means[_AIM].sum(),
            aim_slope=by_week[_AIM].sum(axis=0),
            fsc=means[_FSC].sum(),
            fsc_slope=by_week[_FSC].sum(axis=0),
            chances=dict(zip(self.risks, means[_FIRST_RISK:], strict=True)),
            chance_slopes=dict(zip(self.risks, by_week[_FIRST_RISK:], strict=True)),
        )

    def _interpolated(self, seasonal_rates: Array) -> tuple[Array, Array]:
        """Returns the values and the slopes for (curve, lake, trial), on straight lines between the rates simulated."""
        steps = seasonal_rates / self.step
        below = np.clip(steps.astype(int), 0, _RATES_SIMULATED - 2)
        # Taking from flattened curves is faster than indexing three axes.
        flat = self.curves.reshape(len(self.curves), -1)
        places = np.arange(steps.size).reshape(steps.shape) * _RATES_SIMULATED + below
        lower = flat.take(places, axis=1).astype(float)
        upper = flat.take(places + 1, axis=1).astype(float)
        rise = upper - lower
        return lower + rise * (steps - below), rise / self.step


def tabulate(problem: SearchProblem, context: Context) -> Response:
    """Returns a problem's response, by simulating it with one rate in every week, for each of a few rates."""
    model = cut_short(problem.model, (problem.aim, FSC_CATCH, *problem.risks))
    fixed = {week: rate.value for week, rate in model.fishing.weekly if week not in problem.weeks}
    rates = np.linspace(0, max(problem.highest.max(), *fixed.values(), 0.01), _RATES_SIMULATED)
    flat_plans = [_at_one_rate(model, rate) for rate in rates.tolist()]
    measure = partial(_curves, problem.aim, problem.risks)
    blocks_by_rate = run_models("batches of seasonal rates", flat_plans, measure, context)
    curves = np.stack([np.concatenate(blocks, axis=-1) for blocks in blocks_by_rate], axis=-1)

    shares = _weekly_shares(model)
    elsewhere = np.einsum("w,wlt->lt", [fixed.get(week, 0.0) for week in STAT_WEEKS], shares)
    searched = shares[[STAT_WEEKS.index(week) for week in problem.weeks]]
    return Response(problem.risks, curves, float(rates[1]), searched, elsewhere)


def _at_one_rate(model: Model, rate: float) -> Model:
    return with_weekly(model, tuple((week, Uncertain(rate)) for week in STAT_WEEKS))


def _weekly_shares(model: Model) -> Array:
    """Returns the share of the run for (week, lake, trial)."""
    every_week = tuple(range(len(STAT_WEEKS)))
    by_block = []
    for block in range(block_count(model.sampling.trials)):
        draws = Draws(model.sampling, block)
        in_block = timing_shares(model, model.fishing.timing_offset, every_week, draws)
        by_block.append(np.broadcast_to(in_block, (*in_block.shape[:2], draws.trials)))
    shares = np.concatenate(by_block, axis=-1)
    shares /= np.maximum(shares.sum(axis=0), 1e-12)  # the flat plans too miss the fish outside these weeks
    return shares


def _curves(aim: Yield, risks: Sequence[Risk], model: Model, points: ReferencePoints, projection: Projection) -> Array:
    block = Projected(model, points, projection)
    curves = [aim.by_lake(block), FSC_CATCH.by_lake(block), *(risk.margin(block) for risk in risks)]
    return np.array(curves, dtype=np.float32)
