"""The average-stream escapement index (Sawada et al. 2003, section 3.1)."""

from dataclasses import dataclass

import numpy as np

from skeena_xl.assessment import NoAnswer
from skeena_xl.assessment.regression import t_quantile
from skeena_xl.model.arrays import Array, Numbers


@dataclass(frozen=True)
class Index:
    """By year. The index is NaN where no stream was counted, and its limits where only one was."""

    streams: Array
    index: Array  # the mean share of each stream's own record
    lower: Array  # 95% limits, never below 0
    upper: Array
    fish_per_unit: float  # the mean of the streams' records


def escapement_index(counts: Numbers) -> Index:
    """`counts` is (year, stream). A zero is a count; a stream that never had a fish is left out."""
    counts = np.asarray(counts, dtype=float)
    records = np.nan_to_num(counts).max(axis=0, initial=0)
    if not records.any():
        raise NoAnswer("no stream has a count above zero")
    shares = counts[:, records > 0] / records[records > 0]
    streams = np.isfinite(shares).sum(axis=1)
    with np.errstate(invalid="ignore", divide="ignore"):
        index = np.nansum(shares, axis=1) / streams
        variance = np.nansum((shares - index[:, None]) ** 2, axis=1) / (streams - 1)
        margin = t_quantile(streams - 1, 0.975) * np.sqrt(variance / streams)
    limits = np.maximum([index - margin, index + margin], 0)
    return Index(streams, index, limits[0], limits[1], float(records[records > 0].mean()))
