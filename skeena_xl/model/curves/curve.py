"""What every stock-recruit curve gives: recruits, and its own reference points."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from skeena_xl.model.arrays import Array, Numbers


class MsyPoints(NamedTuple):
    """The reference points that rest on maximum sustained yield.

    Each is NaN for a stock that cannot replace itself.
    """

    smsy: Array
    umsy: Array
    rmsy: Array
    exact_smsy: Array
    sgen: Array


@dataclass(frozen=True)
class Curve(ABC):
    """R = alpha S f(beta S), where f falls from 1 as the spawners crowd."""

    name: ClassVar[str]
    # beta x Smax, for a lake whose curve comes from the PR model. Its slope at zero is then e Rmax / Smax, so e
    # suits any curve that levels off at alpha / beta: it makes that ceiling Rmax.
    crowding_at_smax: ClassVar[float] = math.e

    @abstractmethod
    def share_of_alpha(self, crowding: Array) -> Array:
        """Returns f(beta S). It may overwrite its argument."""

    @abstractmethod
    def msy_points(self, ln_alpha: Array, beta: Array, approximate: bool) -> MsyPoints:
        """Returns the reference points. `approximate` asks for the report's formula, where the curve has one."""

    def recruits(self, spawners: Numbers, ln_alpha: Numbers, beta: Numbers) -> Numbers:
        """Returns the recruits that these spawners produce."""
        crowding = np.array(beta * spawners, dtype=float, ndmin=1)
        return spawners * np.exp(ln_alpha) * self.share_of_alpha(crowding)


def viable_alpha(ln_alpha: Array) -> Array:
    """Returns alpha, or NaN for a stock that cannot replace itself."""
    return np.exp(np.where(ln_alpha > 0, ln_alpha, np.nan))
