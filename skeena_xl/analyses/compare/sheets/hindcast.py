"""Hindcast Scores, Hindcast and their charts."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from skeena_xl.analyses.compare.checks import Past
from skeena_xl.analyses.risk.sheets.charts import fan
from skeena_xl.decision.hindcast import Hindcast, score
from skeena_xl.model.simulation import PERCENTILES
from skeena_xl.results import palette
from skeena_xl.results.tables import COUNT, PERCENT, SIGNED_PERCENT, TEXT, YEAR, ChartSheet, ResultTable, from_rows
from skeena_xl.workbook.chart import Chart, Series

_PERCENTILE_KEYS = {percent: f"spawners_p{percent:02}" for percent in PERCENTILES}
_YEARLY = (
    ("lake", "Lake", TEXT),
    ("year", "Year", YEAR),
    ("observed", "Observed spawners", COUNT),
    ("share_below", "Share of trials below it", PERCENT),
    *((key, f"Projected, {percent}th percentile", COUNT) for percent, key in _PERCENTILE_KEYS.items()),
)
_SCORES = (
    ("lake", "Lake", TEXT),
    ("years", "Years scored", COUNT),
    ("coverage_50", "Within 25-75%", PERCENT),
    ("coverage_90", "Within 5-95%", PERCENT),
    ("mean_share_below", "Mean share of trials below", PERCENT),
    ("bias", "Bias of the median", SIGNED_PERCENT),
)


def hindcast_sheets(pasts: Sequence[Past], hindcasts: Sequence[Hindcast]) -> list[ResultTable | ChartSheet]:
    """Returns the three sheets, given a hindcast for each lake's record."""
    scores = []
    yearly: list[dict[str, Any]] = []
    charts = []
    for past, projected in zip(pasts, hindcasts, strict=True):
        scores.append({"lake": past.history.lake.name, **asdict(score(past.history, projected))})
        yearly += _yearly_rows(past, projected)
        charts.append(_chart(past, projected))
    return [
        ResultTable(
            "Hindcast Scores",
            "coverage and bias by lake",
            "A model that fits has about 50%, 90% and 50%. Bias is the geometric mean of median / observed, less 1.",
            from_rows(scores, *_SCORES),
            key_figures=("coverage_90", "bias"),
        ),
        ResultTable(
            "Hindcast",
            "where each observation fell",
            "The first years set the start, and are not scored.",
            from_rows(yearly, *_YEARLY),
            frozen_columns=2,
        ),
        ChartSheet("Hindcast Charts", "observations on the projected fan", "From Hindcast.", charts),
    ]


def _yearly_rows(past: Past, projected: Hindcast) -> Iterator[dict[str, Any]]:
    for index, year in enumerate(past.years):
        yield {
            "lake": past.history.lake.name,
            "year": year,
            "observed": past.history.spawners[index],
            "share_below": projected.places[index],
            **dict(zip(_PERCENTILE_KEYS.values(), projected.percentiles[:, index], strict=True)),
        }


def _chart(past: Past, projected: Hindcast) -> Chart:
    observed = Series("Observed", np.maximum(past.history.spawners, 1), palette.RED, "points")
    return fan(f"{past.history.lake.name}: hindcast", past.years, projected.percentiles, [observed])
