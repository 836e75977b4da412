"""R = alpha S / (1 + beta S): recruits level off, and never fall."""

import numpy as np

from skeena_xl.model.arrays import Array
from skeena_xl.model.curves.curve import Curve, MsyPoints, viable_alpha


class BevertonHolt(Curve):
    """The Beverton-Holt curve."""

    name = "Beverton-Holt"

    def share_of_alpha(self, crowding: Array) -> Array:
        """Returns 1 / (1 + beta S)."""
        return 1 / (1 + crowding)

    def msy_points(self, ln_alpha: Array, beta: Array, approximate: bool) -> MsyPoints:
        """Returns the reference points, which have exact formulas."""
        root = np.sqrt(viable_alpha(ln_alpha))
        smsy = (root - 1) / beta
        return MsyPoints(smsy, 1 - 1 / root, smsy * root, smsy, smsy / (root**2 - beta * smsy))


CURVE = BevertonHolt()
