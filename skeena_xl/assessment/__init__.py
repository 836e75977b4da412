"""Capacity, stock-recruit fits, reconstruction and forecasts: NumPy in, NumPy out.

A gap in a series is NaN. Data that cannot give an answer raise `NoAnswer`, which says why.
"""


class NoAnswer(ValueError):
    """The data are too few, or of a kind for which the method has no result."""
