"""Fitted stocks as the populations of a model, so that the one year loop projects them."""

from typing import Any

import numpy as np

from skeena_xl.model.fitted import FittedNoise, FittedStock
from skeena_xl.model.fitted_model import FittedBiology, FittedPopulation
from skeena_xl.model.inputs import Change


def as_lake(
    name: str, stream: str, fitted: FittedStock, curve: tuple[float, float] | None = None, **more: Any
) -> FittedPopulation:
    """Returns a fitted stock as one of a model's `lakes`. `stream` is its key, and `more` are its other fields.

    `curve` is the ln alpha and Smax that its reference points come from, if not the fit's own medians.
    """
    ln_alpha, smax = curve or (float(np.median(fitted.ln_alpha)), float(1 / np.median(fitted.beta)))
    fields = {"ln_alpha": ln_alpha, "smax": smax, "starting_recruits": float(np.median(fitted.due[0])), **more}
    return FittedPopulation(name=name, key=stream, fitted=fitted, **fields)


def as_biology(noise: FittedNoise, changes: tuple[Change, ...] = ()) -> FittedBiology:
    """Returns what the fitted stocks share, as a model's `biology`."""
    return FittedBiology(fitted=noise, changes=changes)
