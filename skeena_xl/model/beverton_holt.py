"""The Beverton-Holt curve, R = alpha S / (1 + beta S)."""

import numpy as np

from skeena_xl.model.arrays import Array


def msy_points(ln_alpha: Array, beta: Array) -> list[Array]:
    """Smsy, Umsy, Rmsy, Smsy again (it is exact) and Sgen; NaN for a stock that cannot replace itself."""
    root = np.exp(np.where(ln_alpha > 0, ln_alpha, np.nan) / 2)
    smsy = (root - 1) / beta
    return [smsy, 1 - 1 / root, smsy * root, smsy, smsy / (root**2 - beta * smsy)]
