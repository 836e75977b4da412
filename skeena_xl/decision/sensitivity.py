"""Designs for sensitivity analysis. A setting of the inputs is a row of fractions, each from low (0) to high (1)."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from skeena_xl.model.arrays import Array

_RESAMPLES = 200
Evaluate = Callable[[str, Array], Array]  # (what it is for, settings) -> a result each; NaN keeps an input as it is


@dataclass(frozen=True)
class Indices:
    """Sobol's shares of a result's variance, with the half-widths of their 95% intervals."""

    first_order: Array  # what knowing the input exactly would remove, on average
    first_order_margin: Array
    total: Array  # with its interactions
    total_margin: Array

    def ranking(self) -> list[int]:
        """Returns the inputs, from the greatest first-order share to the least."""
        return _greatest_first(self.first_order)

    def rivals_of(self, leader: int) -> list[int]:
        """Returns the other inputs whose first-order shares are too close to the leader's to tell apart."""
        shortfalls = self.first_order[leader] - self.first_order
        margins = np.hypot(self.first_order_margin[leader], self.first_order_margin)
        return [index for index in self.ranking() if index != leader and shortfalls[index] < margins[index]]


@dataclass(frozen=True)
class Tornado:
    """The result with nothing changed, and with each input alone at its low and at its high."""

    base: float
    at_low: Array
    at_high: Array

    @property
    def swings(self) -> Array:
        """How far each input moves the result, from its low to its high."""
        return np.asarray(np.abs(self.at_high - self.at_low))

    def ranking(self) -> list[int]:
        """Returns the inputs, from the widest swing to the narrowest."""
        return _greatest_first(self.swings)


def tornado(inputs: int, evaluate: Evaluate) -> Tornado:
    """Moves each input alone to its low and to its high."""
    settings = np.full((2 * inputs + 1, inputs), np.nan)  # the last row changes nothing
    for index in range(inputs):
        settings[2 * index, index] = 0
        settings[2 * index + 1, index] = 1
    results = evaluate("tornado runs", settings)
    at_low, at_high = results[:-1].reshape(inputs, 2).T
    return Tornado(float(results[-1]), at_low, at_high)


def sweep(inputs: int, swept: dict[int, list[float]], evaluate: Evaluate) -> Array:
    """Returns the result on a grid, with an axis for each input swept through its fractions."""
    grid = list(itertools.product(*swept.values()))
    settings = np.full((len(grid), inputs), np.nan)
    settings[:, list(swept)] = grid
    return evaluate("sweep runs", settings).reshape([len(fractions) for fractions in swept.values()])


def sobol_indices(inputs: int, samples: int, seed: int, evaluate: Evaluate) -> Indices:
    """Returns Sobol's indices, which are NaN if the result never varies or is ever undefined.

    It takes each input as uniform and independent, and costs samples x (inputs + 2) runs.
    """
    from scipy import stats  # slower to import than a whole run

    seed = seed % 2**31 + 1
    rng = np.random.default_rng(seed)
    first, second = np.hsplit(stats.qmc.Sobol(2 * inputs, rng=seed).random(samples), 2)
    # In a short Sobol sequence an input's two columns can move together, which makes its index several times too
    # small, with a narrow interval. Shuffled, the errors are those that the intervals describe.
    settings = _saltelli_design(first, rng.permutation(second))
    results = evaluate("runs for the global indices", settings).reshape(samples, inputs + 2).T
    if not np.isfinite(results).all() or np.ptp(results[[0, -1]]) == 0:
        return Indices(*np.full((4, inputs), np.nan))

    # SciPy's own bootstrap takes no seed, so the resamples go in as further outputs, after the sample itself.
    resamples = rng.integers(samples, size=(_RESAMPLES, samples))
    outputs = results[:, np.vstack([np.arange(samples), resamples])]
    found = stats.sobol_indices(func={"f_A": outputs[0], "f_B": outputs[-1], "f_AB": outputs[1:-1]}, n=samples)
    first_order = found.first_order.reshape(-1, inputs)
    total = found.total_order.reshape(-1, inputs)
    return Indices(first_order[0], _margin(first_order[1:]), total[0], _margin(total[1:]))


def hidden_inputs(one_at_a_time: Tornado, indices: Indices) -> list[int]:
    """Returns the inputs that move the result alone, but have no share of its variance when all vary."""
    is_hidden = (np.abs(indices.total) < 1e-12) & (one_at_a_time.swings > 0)
    return [int(index) for index in np.flatnonzero(is_hidden)]


def _saltelli_design(first: Array, second: Array) -> Array:
    """Returns, for each sample: its row of `first`, that row with each input in turn from `second`, and `second`'s."""
    inputs = first.shape[1]
    mixed = np.where(np.eye(inputs, dtype=bool), second[:, None], first[:, None])
    return np.concatenate([first[:, None], mixed, second[:, None]], axis=1).reshape(-1, inputs)


def _margin(resampled: Array) -> Array:
    return np.asarray(NormalDist().inv_cdf(0.975) * resampled.std(axis=0, ddof=1))


def _greatest_first(values: Array) -> list[int]:
    """Returns the indexes in order of falling value. NaN counts as 0, and ties keep their order."""
    return [int(index) for index in np.argsort(-np.nan_to_num(values), kind="stable")]
