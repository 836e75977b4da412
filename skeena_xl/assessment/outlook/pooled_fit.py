"""One Ricker fit of all the stocks together. For each stock's run in year t, with p its mean ages:

    ln Run = a + ln sum p[age] S[t - age] exp(-b S[t - age]) + shared walk + shared AR1 + k (own AR1 + noise)

Near a given b this is a straight line, y = a - b x + deviations, and for a brood table it is exactly one. The five
variance parameters maximise the marginal likelihood; given them, the rest is Gaussian. Once the shared terms are given
the stocks are independent, so no matrix is larger than years by years.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.outlook.runs import Runs
from skeena_xl.assessment.stock_recruit import fit_ricker
from skeena_xl.model.arrays import Array
from skeena_xl.model.fitted import Lasting

POOLING_SD = 1.0  # of a, about the stocks' common mean
STEP_SD = 0.1  # of the shared walk. Estimating it did worse.
_MEAN_A = 1.0  # a vague prior on the stocks' common mean
_MEAN_A_SD = 2.0
_CROWDING = 1.0  # a weak prior on b x the stock's largest count
_CROWDING_SD = 3.0
_LEAST_CROWDING = 0.05  # about which a stock's runs are made a straight line
_LINEARISATIONS = 4
_SHRINKAGE = 10  # years' worth of the median residual SD in each stock's own
_LEAST_SCALE = 0.02  # made-up data may lie exactly on a curve

# The logs of the shared, own and passing SDs, and then the shared and own autocorrelations.
_START = np.array([-1.2, -0.5, -0.5, 0.5, 0.5])
_BOUNDS = ((-5, 1), (-5, 1), (-3, 1), (-0.5, 0.95), (-0.5, 0.95))

Broods = tuple[Array, Array, Array]  # years, spawners and recruits


@dataclass(frozen=True)
class PooledDraws:
    """Draws from the fit. The last axis is the draw, and deviations are for the years from `first_year` on."""

    shared: Lasting
    own: Lasting
    passing_sd: float
    scales: Array
    ln_alpha: Array  # (stock, draw)
    beta: Array  # (stock, draw)
    first_year: int
    shared_deviations: Array  # (year, draw), with the walk
    own_deviations: Array  # (stock, year, draw), before scaling


class PooledFit:
    """The fitted variances, from which curves and deviations can be drawn."""

    def __init__(self, stocks: Sequence[Runs | Broods], largest: Array, last_year: int) -> None:
        """`largest` has each stock's largest count. `last_year` is the last with counts, in which the walk is zero."""
        years = [stock.years if isinstance(stock, Runs) else stock[0] for stock in stocks]
        self._first = min(last_year, *(int(own.min()) for own in years))
        self._last = last_year
        self._years = max(last_year, *(int(own.max()) for own in years)) - self._first + 1
        self._largest = largest
        self._seen = np.zeros((len(stocks), self._years), dtype=bool)
        for index, own in enumerate(years):
            self._seen[index, own - self._first] = True
        self._pairs = self._seen[:, :, None] & self._seen[:, None, :]

        self.shared, self.own, self.passing_sd = _unpacked(_START)
        self._linearise(stocks, np.full(len(stocks), _CROWDING))
        for _ in range(_LINEARISATIONS - 1):
            self._linearise(stocks, np.maximum(self._mean_crowding(), _LEAST_CROWDING))
        self._tried: dict[tuple[Lasting, float], tuple[Array, Array, float]] = {}
        self.shared, self.own, self.passing_sd = _unpacked(self._best())

    def draw(self, count: int, last_years: int, random: np.random.Generator) -> PooledDraws:
        """Returns draws of every stock's curve, and of the deviations in the last years with counts."""
        precisions, pulls = self._evidence(self._within(self.own, self.passing_sd))
        mean, covariance = self._shared_posterior(precisions, pulls)
        drawn = mean[:, None] + np.linalg.cholesky(covariance) @ random.standard_normal((len(mean), count))
        mean_a, shared = drawn[0], drawn[1:]

        end = self._last - self._first + 1
        kept = np.arange(max(end - last_years, 0), end)
        by_stock = [
            self._draw_stock(stock, precisions[stock], mean_a + shared, kept, random) for stock in range(len(pulls))
        ]
        values = np.array(by_stock)
        return PooledDraws(
            self.shared,
            self.own,
            self.passing_sd,
            self.scales,
            ln_alpha=_MEAN_A + mean_a + values[:, 1],
            beta=np.maximum(_CROWDING + values[:, 0], 1e-9) / self._largest[:, None],
            first_year=self._first + int(kept[0]),
            shared_deviations=shared[kept],
            own_deviations=values[:, 2:],
        )

    def _linearise(self, stocks: Sequence[Runs | Broods], crowding: Array) -> None:
        """Makes each stock a straight line about its b x largest count, and measures its scatter about that line."""
        self._size = np.zeros(self._seen.shape)  # x, as a share of the largest count
        self._response = np.zeros(self._seen.shape)  # y, less what the priors expect
        lines = []
        for index, stock in enumerate(stocks):
            if isinstance(stock, Runs):
                spawners, productivity = stock.linearised(stock.ages, crowding[index] / self._largest[index])
            else:
                _, spawners, recruits = np.array(stock)[:, np.argsort(stock[0])]
                productivity = np.log(recruits / spawners)
            size = spawners / self._largest[index]
            self._size[index, self._seen[index]] = size
            self._response[index, self._seen[index]] = productivity - _MEAN_A + _CROWDING * size
            lines.append((spawners, productivity))
        self.scales = _scales(lines)

        self._of_curves = (
            POOLING_SD**2 * self._pairs + _CROWDING_SD**2 * self._size[:, :, None] * self._size[:, None, :]
        )
        self._of_curves += ~self._seen[:, :, None] * np.eye(self._years)  # a year with no data stands apart

    def _mean_crowding(self) -> Array:
        """The posterior mean of each stock's b x largest count, at the present variances."""
        precisions, pulls = self._evidence(self._within(self.own, self.passing_sd))
        mean, _ = self._shared_posterior(precisions, pulls)
        own_pulls = pulls - precisions @ (mean[0] + mean[1:])
        return np.asarray(_CROWDING - _CROWDING_SD**2 * np.sum(self._size * own_pulls, axis=1))

    def _best(self) -> Array:
        from scipy.optimize import minimize  # slow to import

        options = {"ftol": 1e-7, "eps": 1e-5}
        found = minimize(self._deviance, _START, method="L-BFGS-B", bounds=_BOUNDS, options=options).x
        return np.asarray(np.round(found, 2))  # so that another computer's rounding errors give the same draws

    def _deviance(self, packed: Array) -> float:
        """Minus twice the log marginal likelihood, less a constant, by the Woodbury identity."""
        shared, own, passing_sd = _unpacked(packed)
        precision, pull, own_deviance = self._without_shared_terms(own, passing_sd)
        level = self._shared_covariance(shared) + _MEAN_A_SD**2
        gain = np.eye(self._years) + level @ precision
        return float(own_deviance - pull @ np.linalg.solve(gain, level @ pull) + np.linalg.slogdet(gain)[1])

    def _without_shared_terms(self, own: Lasting, passing_sd: float) -> tuple[Array, Array, float]:
        """All the stocks' precision, pull and deviance. It is the slow part, and a step in a shared term leaves it."""
        if (own, passing_sd) not in self._tried:
            within = self._within(own, passing_sd)
            precisions, pulls = self._evidence(within)
            pivots = np.diagonal(np.linalg.cholesky(within), axis1=1, axis2=2)
            deviance = np.sum(pulls * self._response) + 2 * np.log(pivots).sum()
            self._tried[own, passing_sd] = precisions.sum(axis=0), pulls.sum(axis=0), float(deviance)
        return self._tried[own, passing_sd]

    def _shared_covariance(self, shared: Lasting) -> Array:
        """Of the fading deviation plus the walk, which spreads both ways from the last year with counts."""
        since = np.arange(self._years) + self._first - self._last
        steps_in_common = (np.add.outer(abs(since), abs(since)) - abs(np.subtract.outer(since, since))) / 2
        return np.asarray(shared.covariance(self._years) + STEP_SD**2 * steps_in_common)

    def _within(self, own: Lasting, passing_sd: float) -> Array:
        """The covariance of each stock's responses, given the shared terms: (stock, year, year)."""
        deviations = own.covariance(self._years) + passing_sd**2 * np.eye(self._years)
        return np.asarray(self._of_curves + self.scales[:, None, None] ** 2 * self._pairs * deviations)

    def _evidence(self, within: Array) -> tuple[Array, Array]:
        """Each stock's precision, and that precision times its responses: how it pulls on the shared level."""
        precisions = np.linalg.inv(within) * self._pairs
        return precisions, np.einsum("sij,sj->si", precisions, self._response)

    def _shared_posterior(self, precisions: Array, pulls: Array) -> tuple[Array, Array]:
        """The mean and covariance of the common a less its prior mean, and then of each year's shared deviation."""
        prior = np.pad(self._shared_covariance(self.shared), (1, 0))
        prior[0, 0] = _MEAN_A_SD**2
        design = np.hstack([np.ones((self._years, 1)), np.eye(self._years)])
        covariance = np.linalg.inv(np.linalg.inv(prior) + design.T @ precisions.sum(axis=0) @ design)
        return covariance @ design.T @ pulls.sum(axis=0), (covariance + covariance.T) / 2

    def _draw_stock(
        self, stock: int, precision: Array, level: Array, kept: Array, random: np.random.Generator
    ) -> Array:
        """Given each draw of the shared level: its b and a, less their prior means, and its deviations in `kept`."""
        seen = self._seen[stock]
        lasting = self.own.covariance(self._years)
        # Each row is the covariance of one unknown with the responses.
        links = np.vstack(
            [-(_CROWDING_SD**2) * self._size[stock], POOLING_SD**2 * seen, self.scales[stock] * lasting[kept] * seen]
        )
        prior = np.diag([_CROWDING_SD**2, POOLING_SD**2, *np.zeros(len(kept))])
        prior[2:, 2:] = lasting[np.ix_(kept, kept)]
        gain = links @ precision
        means = gain @ (self._response[stock][:, None] - level)
        root = np.linalg.cholesky(prior - gain @ links.T + 1e-10 * np.eye(len(prior)))
        scores = random.standard_normal(means.shape)
        # Crowding comes first, so that it can be kept positive and the rest drawn given it.
        scores[0] = _scores_above(-(_CROWDING + means[0]) / root[0, 0], random)
        return np.asarray(means + root @ scores)


def _unpacked(packed: Array) -> tuple[Lasting, Lasting, float]:
    shared, own, passing = np.exp(packed[:3]).tolist()
    return Lasting(shared, float(packed[3])), Lasting(own, float(packed[4])), passing


def _scales(lines: Sequence[tuple[Array, Array]]) -> Array:
    """Each stock's residual SD, shrunk towards the median; wholly so if it has too few years for one."""
    sds = np.zeros(len(lines))
    weights = np.zeros(len(lines))
    for index, (spawners, productivity) in enumerate(lines):
        with suppress(NoAnswer):
            line = fit_ricker(spawners, spawners * np.exp(productivity)).line
            sds[index] = line.residual_sd
            weights[index] = line.degrees_of_freedom
    if not weights.any():
        raise NoAnswer("no stock has enough broods to show how much they scatter", kind="too-few-broods")
    usual = np.median(sds[weights > 0])
    variances = (weights * sds**2 + _SHRINKAGE * usual**2) / (weights + _SHRINKAGE)
    return np.asarray(np.maximum(np.sqrt(variances), _LEAST_SCALE))


def _scores_above(lowest: Array, random: np.random.Generator) -> Array:
    """Standard normal scores, each above its own bound."""
    from scipy.special import log_ndtr, ndtri_exp  # slow to import

    return np.asarray(-ndtri_exp(log_ndtr(-lowest) + np.log1p(-random.random(len(lowest)))))
