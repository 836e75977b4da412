"""R = alpha min(S, 1 / beta): recruits rise in a straight line until the lake is full."""

import numpy as np

from skeena_xl.model.arrays import Array
from skeena_xl.model.curves.curve import Curve, MsyPoints, viable_alpha


class HockeyStick(Curve):
    """The hockey-stick curve."""

    name = "hockey stick"

    def share_of_alpha(self, crowding: Array) -> Array:
        """Returns 1 until the lake is full, and then 1 / (beta S)."""
        return np.asarray(1 / np.maximum(crowding, 1))

    def msy_points(self, ln_alpha: Array, beta: Array, approximate: bool) -> MsyPoints:
        """Returns the reference points, which have exact formulas."""
        alpha = viable_alpha(ln_alpha)
        smsy = np.where(np.isnan(alpha), np.nan, 1 / beta)  # the yield is greatest at the bend
        return MsyPoints(smsy, 1 - 1 / alpha, smsy * alpha, smsy, smsy / alpha)


CURVE = HockeyStick()
