"""The average-stream escapement index (Sawada et al. 2003, section 3.1)."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.regression import t_quantile
from skeena_xl.model.arrays import Array, Numbers

FEW_STREAMS = 3


@dataclass(frozen=True)
class Index:
    """A group's index by year. It is NaN where no stream was counted, and its limits where only one was."""

    streams: Array
    index: Array  # the mean share of each stream's own record
    lower: Array  # 95% limits, never below 0
    upper: Array
    fish_per_unit: float  # the mean of the streams' records

    @property
    def is_thin(self) -> Array:
        """Whether each year rests on few streams, and on under half of those of the best-counted year."""
        return (self.streams > 0) & (self.streams < min(FEW_STREAMS, self.streams.max() / 2))


def escapement_index(counts: Numbers) -> Index:
    """Returns the index of a group of streams.

    `counts` is (year, stream). A zero is a count; a stream that never had a fish is left out.
    """
    counts = np.asarray(counts, dtype=float)
    records = np.nan_to_num(counts).max(axis=0, initial=0)
    if not records.any():
        raise NoAnswer("no stream has a count above zero", kind="no-stream-has-fish")
    shares = counts[:, records > 0] / records[records > 0]
    streams = np.isfinite(shares).sum(axis=1)
    with np.errstate(invalid="ignore", divide="ignore"):
        index = np.nansum(shares, axis=1) / streams
        variance = np.nansum((shares - index[:, None]) ** 2, axis=1) / (streams - 1)
        margin = t_quantile(streams - 1, 0.975) * np.sqrt(variance / streams)
    lower, upper = np.maximum([index - margin, index + margin], 0)
    return Index(streams, index, lower, upper, float(records[records > 0].mean()))
