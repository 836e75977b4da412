"""Designs for sensitivity analysis. A setting of the inputs is a row of fractions, each from low (0) to high (1)."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from skeena_xl.model.arrays import Array

Evaluate = Callable[[str, Array], Array]  # (what it is for, settings) -> a result each; NaN keeps an input as it is


@dataclass(frozen=True)
class Indices:
    """Sobol's shares of a result's variance, with the half-widths of their 95% intervals."""

    first_order: Array  # what knowing the input exactly would remove, on average
    first_order_margin: Array
    total: Array  # with its interactions
    total_margin: Array


def tornado(inputs: int, evaluate: Evaluate) -> tuple[float, Array]:
    """The result with nothing changed, and for (input, low and high) with that input alone changed."""
    settings = np.full((2 * inputs + 1, inputs), np.nan)
    for index in range(inputs):
        settings[2 * index : 2 * index + 2, index] = 0, 1
    results = evaluate("tornado runs", settings)
    return float(results[-1]), results[:-1].reshape(inputs, 2)


def sweep(inputs: int, swept: dict[int, list[float]], evaluate: Evaluate) -> Array:
    """The result on a grid, with an axis for each input swept through its fractions."""
    grid = list(itertools.product(*swept.values()))
    settings = np.full((len(grid), inputs), np.nan)
    settings[:, list(swept)] = grid
    return evaluate("sweep runs", settings).reshape([len(fractions) for fractions in swept.values()])


def sobol_indices(inputs: int, samples: int, seed: int, evaluate: Evaluate) -> Indices:
    """Takes each input as uniform and independent. It costs samples x (inputs + 2) runs."""
    from SALib.analyze import sobol as analysis  # slower to import than a whole run
    from SALib.sample import sobol as design

    space = {"num_vars": inputs, "names": [str(index) for index in range(inputs)], "bounds": [[0, 1]] * inputs}
    seed = seed % 2**31 + 1  # SALib takes 0 for "no seed"
    settings = _unpaired(design.sample(space, samples, calc_second_order=False, seed=seed), seed)
    results = evaluate("runs for the global indices", settings)
    if not np.isfinite(results).all() or np.ptp(results) == 0:
        return Indices(*np.full((4, inputs), np.nan))
    found = analysis.analyze(space, results, calc_second_order=False, seed=seed)
    return Indices(found["S1"], found["S1_conf"], found["ST"], found["ST_conf"])


def _unpaired(design: Array, seed: int) -> Array:
    """Saltelli's design, with the rows of its second matrix shuffled.

    In a short Sobol sequence an input's two columns can move together, which makes its index several
    times too small, with a narrow interval. Shuffled, the errors are those that the intervals describe.
    """
    inputs = design.shape[1]
    groups = design.reshape(-1, inputs + 2, inputs)
    first, second = groups[:, :1], np.random.default_rng(seed).permutation(groups[:, -1:])
    mixed = np.where(np.eye(inputs, dtype=bool), second, first)
    return np.concatenate([first, mixed, second], axis=1).reshape(design.shape)
