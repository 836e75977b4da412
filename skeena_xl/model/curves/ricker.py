"""The report's curve, R = alpha S exp(-beta S). Its formulas are in `model/ricker.py`, which the fits use too."""

import numpy as np

from skeena_xl.model import ricker
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.model.curves.curve import Curve, MsyPoints

APPROXIMATION_LIMIT = 3.0  # the ln(alpha) past which the report's formula falls away from the truth


class Ricker(Curve):
    """The Ricker curve."""

    name = "Ricker"
    crowding_at_smax = 1.0

    def share_of_alpha(self, crowding: Array) -> Array:
        """Returns exp(-beta S), in place of its argument."""
        return np.asarray(np.exp(np.negative(crowding, out=crowding), out=crowding))

    def msy_points(self, ln_alpha: Array, beta: Array, approximate: bool) -> MsyPoints:
        """Returns the reference points, by the report's approximation where that is asked for and holds."""
        exact = ricker.umsy(ln_alpha)
        is_approximated = np.logical_and(approximate, ln_alpha <= APPROXIMATION_LIMIT)
        umsy: Numbers = np.where(is_approximated, ricker.approximate_umsy(ln_alpha), exact)
        smsy = umsy / beta
        return MsyPoints(smsy, umsy, ricker.recruits(smsy, ln_alpha, beta), exact / beta, ricker.sgen(ln_alpha, beta))


CURVE = Ricker()
