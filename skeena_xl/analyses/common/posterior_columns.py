"""The rows and columns in which result sheets give a posterior: its percentiles, or its benchmarks."""

import math
from collections.abc import Mapping
from typing import Any

from skeena_xl.analyses.common.cautions import CAUTION
from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.assessment.posterior import PERCENTILES, precision
from skeena_xl.results.tables import ANY_SIZE, TEXT, TWO_PLACES


def percentile_row(percentiles: Any) -> Mapping[str, float]:
    return {f"p{percent}": value for percent, value in zip(PERCENTILES, percentiles, strict=True)} | {
        "precision": precision(percentiles) if percentiles[0] > 0 else math.nan
    }


def percentile_layout(number_format: str) -> list[tuple[str, str, str]]:
    columns = [(f"p{each}", "Median" if each == 50 else f"{each}th percentile", number_format) for each in PERCENTILES]
    return [*columns, ("precision", "80% interval / median", TWO_PLACES)]


BENCHMARK_LAYOUT = (
    ("stock", "Stock", TEXT),
    ("productivity", "Productivity", TEXT),
    ("quantity", "Quantity", TEXT),
    ("p10", "10th percentile", ANY_SIZE),
    ("median", "Median", ANY_SIZE),
    ("p90", "90th percentile", ANY_SIZE),
    CAUTION,
)


def benchmark_rows(stock: str, long_term: CurveDraws | None, recent: CurveDraws | None) -> list[dict[str, Any]]:
    """Smsy, Sgen, Umsy and Smax at each productivity that was fitted. Every row carries its fit's cautions."""
    keys = [key for key, _, _ in BENCHMARK_LAYOUT]
    rows = [
        (stock, productivity, quantity, *draws.percentiles(quantity).tolist(), " ".join(draws.cautions))
        for productivity, draws in (("long-term", long_term), ("recent", recent))
        if draws is not None
        for quantity in draws.points()
    ]
    return [dict(zip(keys, row, strict=True)) for row in rows]
