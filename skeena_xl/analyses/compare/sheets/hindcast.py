"""The hindcast sheets."""

from typing import Any

import numpy as np

from skeena_xl.analyses.compare.checks import Past
from skeena_xl.analyses.risk.sheets.charts import fan
from skeena_xl.decision.executor import Context
from skeena_xl.decision.hindcast import Hindcast, History, hindcast
from skeena_xl.model.inputs import Model
from skeena_xl.model.simulation import PERCENTILES
from skeena_xl.results import palette
from skeena_xl.results.tables import COUNT, PERCENT, SIGNED_PERCENT, TEXT, YEAR, ChartSheet, ResultTable, from_rows
from skeena_xl.workbook.chart import Series

_YEARLY = (
    ("lake", "Lake", TEXT), ("year", "Year", YEAR), ("observed", "Observed spawners", COUNT),
    ("share_below", "Share of trials below it", PERCENT),
    *((f"spawners_p{percent:02}", f"Projected, {percent}th percentile", COUNT) for percent in PERCENTILES),
)  # fmt: skip
_SCORES = (
    ("lake", "Lake", TEXT), ("years", "Years scored", COUNT), ("coverage_50", "Within 25-75%", PERCENT),
    ("coverage_90", "Within 5-95%", PERCENT), ("mean_share_below", "Mean share of trials below", PERCENT),
    ("bias", "Bias of the median", SIGNED_PERCENT),
)  # fmt: skip


def hindcast_sheets(model: Model, pasts: list[Past], context: Context) -> list[ResultTable | ChartSheet]:
    done = list(zip(pasts, hindcast(model, [past.history for past in pasts], context), strict=True))
    keys = [key for key, _, _ in _YEARLY]
    yearly = [
        dict(zip(keys, (past.history.lake.name, *values), strict=True))
        for past, found in done
        for values in zip(past.years, past.history.spawners, found.places, *found.percentiles, strict=True)
    ]
    charts = [
        fan(f"{past.history.lake.name}: hindcast", past.years, found.percentiles,
            [Series("Observed", np.maximum(past.history.spawners, 1), palette.RED, "points")])
        for past, found in done
    ]  # fmt: skip
    scores = from_rows([_score(past.history, found) for past, found in done], *_SCORES)
    about = "A model that fits has about 50%, 90% and 50%. Bias is the geometric mean of median / observed, less 1."
    return [
        ResultTable("Hindcast Scores", "coverage and bias by lake", about, scores, key_figures=("coverage_90", "bias")),
        ResultTable(
            "Hindcast",
            "where each observation fell",
            "The first years set the start, and are not scored.",
            from_rows(yearly, *_YEARLY),
            2,
        ),
        ChartSheet("Hindcast Charts", "observations on the projected fan", "From Hindcast.", charts),
    ]


def _score(history: History, found: Hindcast) -> dict[str, Any]:
    scored = np.isfinite(found.places)
    away = np.abs(found.places[scored] - 0.5)
    # Under one fish counts as one, so that a zero on either side gives a large bias and not an infinite one.
    ratios = np.maximum(found.percentiles[2][scored], 1) / np.maximum(history.spawners[scored], 1)
    values = (
        scored.sum(),
        (away <= 0.25).mean(),
        (away <= 0.45).mean(),
        found.places[scored].mean(),
        np.expm1(np.log(ratios).mean()),
    )
    return dict(zip((key for key, _, _ in _SCORES), (history.lake.name, *values), strict=True))
