"""The Ricker curve, R = S exp(ln_alpha - beta S), and its reference points.

A stock with ln_alpha <= 0 cannot replace itself, so it has no Smsy, Umsy or Sgen: these give NaN.
"""

import math

import numpy as np

from skeena_xl.model.arrays import Numbers

GRAMS_PER_TONNE = 1e6


def recruits(spawners: Numbers, ln_alpha: Numbers, beta: Numbers) -> Numbers:
    """Returns the recruits that these spawners produce."""
    return spawners * np.exp(ln_alpha - beta * spawners)


def alpha_from_peak(smax: Numbers, rmax: Numbers) -> Numbers:
    """Recruits per spawner at low abundance, for the curve that peaks at (smax, rmax): eqs. 2-3."""
    return math.e * rmax / smax


def adult_ln_alpha(smax: Numbers, rmax_tonnes: Numbers, smolt_grams: Numbers, survival: Numbers) -> Numbers:
    """ln of adult recruits per spawner, for a curve of smolt biomass."""
    return np.log(alpha_from_peak(smax, rmax_tonnes) * GRAMS_PER_TONNE * survival / smolt_grams)


def _viable(ln_alpha: Numbers) -> Numbers:
    return np.where(np.asarray(ln_alpha) > 0, ln_alpha, np.nan)


def umsy(ln_alpha: Numbers) -> Numbers:
    """The exact exploitation rate at maximum sustained yield, 1 - W(exp(1 - ln_alpha)).

    Newton's method finds x = -ln(1 - U) from x + 1 - exp(-x) = ln_alpha. That keeps its accuracy
    near ln_alpha = 0, where 1 - W cancels, and spares every run the import of SciPy.
    """
    target = _viable(ln_alpha)
    x = target / 2
    for _ in range(12):  # concave and started from below, so it converges in under 8
        x = x - (x - np.expm1(-x) - target) / (1 + np.exp(-x))
    return -np.expm1(-x)


def smsy(ln_alpha: Numbers, beta: Numbers) -> Numbers:
    """The exact spawners at maximum sustained yield."""
    return umsy(ln_alpha) / beta


def sgen(ln_alpha: Numbers, beta: Numbers) -> Numbers:
    """The spawners whose recruits, unfished, equal Smsy. Solved for beta S, so free of units."""
    return share_of_smax(umsy(ln_alpha) * np.exp(1 - _viable(ln_alpha))) / beta


def share_of_smax(share_of_rmax: Numbers) -> Numbers:
    """Where the rising side of the curve reaches a share of its peak; NaN above the peak."""
    target = np.where(np.asarray(share_of_rmax) <= 1, share_of_rmax, np.nan) / math.e
    share = target
    for _ in range(40):  # Newton's method on s exp(-s) = target, from below; slowest at the peak
        share = np.minimum(share - (share - target * np.exp(share)) / (1 - share), 1 - 1e-9)
    return share


def approximate_umsy(ln_alpha: Numbers) -> Numbers:
    """Hilborn and Walters' approximation (the report's eq. 6), good for ln_alpha up to 3."""
    ln_alpha = _viable(ln_alpha)
    return ln_alpha * (0.5 - 0.07 * ln_alpha)
