"""Trends, regime shifts and restoration, as a value for each year and lake."""

import numpy as np

from skeena_xl.model.arrays import Array
from skeena_xl.model.inputs import Change, Model


def schedule(model: Model, acts_on: str) -> Array | None:
    """Returns the changes' joint effect for (year, lake, 1), or None if there are none.

    It is a multiplier, or for spawners a number to add.
    """
    changes = [change for change in model.biology.changes if change.acts_on == acts_on]
    if not changes:
        return None
    adds = acts_on == "spawners"
    total = np.zeros((model.horizon + 1, len(model.lakes), 1))
    for change in changes:
        lakes = [index for index, lake in enumerate(model.lakes) if change.key in (None, lake.key)]
        full = change.amount if adds else np.log(change.amount)
        total[:, lakes] += full * _strength(change, np.arange(len(total)))[:, None, None]
    return total if adds else np.exp(total)


def _strength(change: Change, years: Array) -> Array:
    """Returns the share of the change that is in force in each year."""
    since = years - change.first_year
    built_up = np.clip(since / change.ramp, 0, 1) if change.ramp else since >= 0
    last_year = np.inf if change.last_year is None else change.last_year
    return np.asarray(built_up * (years <= last_year), dtype=float)
