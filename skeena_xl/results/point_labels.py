"""Chooses the side of each lone point on which its name is least in the way."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from skeena_xl.results import text_fit
from skeena_xl.workbook.chart import Chart, Mark, Side

_PLOT_WIDTH, _PLOT_LINES = 56, 16  # about what a plot holds, in characters and in lines of labels
_DOT = 0.015  # half a marker, as a share of the plot
Patch = tuple[float, float, float, float]  # left, bottom, right and top, as shares of the plot


def label_sides(chart: Chart, sets: Sequence[tuple[str, Any, Any, Mark]]) -> dict[int, Side]:
    """By the number of each set of (name, x, y, mark) that is one point."""
    xs = _scaled([x for _, x, _, _ in sets], chart.x_range)
    ys = _scaled([y for _, _, y, _ in sets], chart.y_range)
    points = {
        index: (float(x[0]), float(y[0]))
        for index, (x, y) in enumerate(zip(xs, ys, strict=True))
        if sets[index][3] == "points" and len(x) == 1 and np.isfinite(x + y).all()
    }
    taken: list[Patch] = [(x - _DOT, y - _DOT, x + _DOT, y + _DOT) for x, y in points.values()]
    sides: dict[int, Side] = {}
    for index, (x, y) in points.items():
        patches = _patches(x, y, text_fit.width(sets[index][0], 9) / _PLOT_WIDTH, 1 / _PLOT_LINES)
        costs = {side: _cost(patch, taken) for side, patch in patches.items()}
        sides[index] = min(costs, key=costs.__getitem__)
        taken.append(patches[sides[index]])
    return sides


def _scaled(sets: Sequence[Any], limits: tuple[float | None, float | None]) -> list[np.ndarray]:
    arrays = [np.array(values, dtype=float) for values in sets]
    known = [value for values in arrays for value in values if np.isfinite(value)] or [0]
    low, high = min(known) if limits[0] is None else limits[0], 1.1 * max(known) if limits[1] is None else limits[1]
    return [(values - low) / (high - low or 1) for values in arrays]


def _patches(x: float, y: float, width: float, height: float) -> dict[Side, Patch]:
    return {
        "right": (x + _DOT, y - height / 2, x + _DOT + width, y + height / 2),
        "left": (x - _DOT - width, y - height / 2, x - _DOT, y + height / 2),
        "above": (x - width / 2, y + _DOT, x + width / 2, y + _DOT + height),
        "below": (x - width / 2, y - _DOT - height, x + width / 2, y - _DOT),
    }


def _cost(patch: Patch, taken: Sequence[Patch]) -> float:
    """The area that it hides, or that lies off the plot. Rounded, so that a tie goes to the first side."""
    outside = _shared(patch, patch) - _shared(patch, (0, -0.05, 1, 1.05))
    return round(outside + 2 * sum(_shared(patch, other) for other in taken), 6)


def _shared(one: Patch, other: Patch) -> float:
    across, up = (min(one[end], other[end]) - max(one[start], other[start]) for start, end in ((0, 2), (1, 3)))
    return max(across, 0) * max(up, 0)
