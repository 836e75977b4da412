"""Capacity, stock-recruit fits, reconstruction and forecasts: NumPy in, NumPy out.

A gap in a series is NaN. Data that cannot give an answer raise `NoAnswer`, which says why. A result that may mislead
comes with cautions, each a `problems.Caution`.
"""


class NoAnswer(ValueError):
    """The data are too few, or of a kind for which the method has no result.

    Its `kind` is the same for reasons that say one thing with different figures.
    """

    def __init__(self, *reason: object, kind: str = "") -> None:
        super().__init__(*reason)
        self.kind = kind
