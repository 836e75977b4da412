"""Reference points are withheld where the stock most likely cannot replace itself."""

from collections.abc import Mapping

import numpy as np

from skeena_xl.assessment.benchmark_cautions import CANNOT_REPLACE_ITSELF, MAY_NOT_REPLACE_ITSELF, MOSTLY, OFTEN
from skeena_xl.assessment.posterior import PERCENTILES, Distribution
from skeena_xl.assessment.stock_recruit import Parameters
from skeena_xl.model.arrays import Array, Numbers
from skeena_xl.problems import Caution


class Withheld(Distribution):
    """A reference point that keeps its chance of being undefined, but gives no figure."""

    def percentiles(self, percents: Numbers = PERCENTILES) -> Array:
        """Returns NaN for each, since the few cases that have a value would describe another stock."""
        return np.full(np.shape(percents), np.nan)


def withheld(points: Mapping[str, Distribution]) -> dict[str, Distribution]:
    """Returns the same reference points, with no figures."""
    return {name: Withheld(point.values, point.weights) for name, point in points.items()}


def supported_points(parameters: Parameters, female_share: float) -> tuple[dict[str, Distribution], list[Caution]]:
    """Returns the reference points, withheld if most cases cannot replace themselves, and a caution if many cannot."""
    points = parameters.reference_points(female_share)
    share = points["equilibrium"].share_undefined
    opening = f"There is a {share:.0%} chance that it cannot replace itself even unfished"
    if share > MOSTLY:
        remedy = "Check its recruits, or the range of a; if they are right, only better broods would give it these."
        sentence = f"{opening}, so it has no reference points. {remedy}"
        return withheld(points), [Caution(sentence, CANNOT_REPLACE_ITSELF)]
    if share >= OFTEN:
        sentence = f"{opening}, and its Bayesian reference points leave those cases out."
        return points, [Caution(sentence, MAY_NOT_REPLACE_ITSELF)]
    return points, []
