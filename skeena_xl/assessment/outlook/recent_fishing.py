"""How hard each stock must feel a pattern of fishing for it to take that stock's recent exploitation."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from skeena_xl.model import weeks
from skeena_xl.model.arrays import Array
from skeena_xl.model.draws import BLOCK, Draws
from skeena_xl.model.inputs import Model
from skeena_xl.model.timing import timing_shares

_HALVINGS = 50


def vulnerabilities(model: Model, weekly: Mapping[int, float], flat: Sequence[float], targets: Array) -> Array:
    """Returns, for each stock, the multiplier on every rate at which the fisheries together take its target.

    `weekly` has the marine rate of each week, and `flat` the other fisheries' rates. The multipliers are found by
    bisection, on the mean over one block's draws of run timing.
    """
    draws = Draws(replace(model.sampling, trials=BLOCK), 0)
    positions = tuple(map(weeks.position, weekly))
    shares = timing_shares(model, model.fishing.timing_offset, positions, draws)
    marine = np.einsum("w,wlt->lt", list(weekly.values()), shares)

    low = np.zeros((len(targets), 1))
    high = np.full((len(targets), 1), 1 / max(flat))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        escaping = np.ones(marine.shape)
        for rate in (marine, *flat):
            escaping = escaping * (1 - np.minimum(middle * rate, 1))
        takes_too_little = (1 - escaping.mean(axis=-1) < targets)[:, None]
        low = np.where(takes_too_little, middle, low)
        high = np.where(takes_too_little, high, middle)
    return low[:, 0]
