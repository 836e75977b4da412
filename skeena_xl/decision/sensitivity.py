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


def sweep(inputs: int, swept: list[int], steps: int, evaluate: Evaluate) -> Array:
    """The result on an even grid, with an axis for each input swept."""
    settings = np.full((steps ** len(swept), inputs), np.nan)
    settings[:, swept] = list(itertools.product(np.linspace(0, 1, steps), repeat=len(swept)))
    return evaluate("sweep runs", settings).reshape([steps] * len(swept))


def sobol_indices(inputs: int, samples: int, seed: int, evaluate: Evaluate) -> Indices:
    """Takes each input as uniform and independent. It costs samples x (inputs + 2) runs."""
    from SALib.analyze import sobol as analysis  # slower to import than a whole run
    from SALib.sample import sobol as design

    space = {"num_vars": inputs, "names": [str(index) for index in range(inputs)], "bounds": [[0, 1]] * inputs}
    seed = seed % 2**31 + 1  # SALib takes 0 for "no seed"
    results = evaluate("runs for the global indices", design.sample(space, samples, calc_second_order=False, seed=seed))
    if not np.isfinite(results).all() or np.ptp(results) == 0:
        return Indices(*np.full((4, inputs), np.nan))
    found = analysis.analyze(space, results, calc_second_order=False, seed=seed)
    return Indices(found["S1"], found["S1_conf"], found["ST"], found["ST_conf"])
