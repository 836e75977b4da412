"""Names for the array types that the model passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Numbers = Any  # a float or an array of them: these formulas work alike on both


def column(values: Any) -> Array:
    """Returns one value a lake, shaped to broadcast over (lake, trial)."""
    return np.array(list(values), dtype=float)[:, None]
