"""A harvest rule given as a table of run size against rate."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.model.arrays import Array, Numbers


@dataclass(frozen=True)
class HarvestRule:
    """Straight lines between the points, and level beyond the first and the last."""

    runs: tuple[float, ...]  # rising
    rates: tuple[float, ...]

    def rate(self, run: Numbers) -> Array:
        """Returns the share of each run that may be caught."""
        return np.asarray(np.interp(run, self.runs, self.rates))
