"""The rows and columns in which result sheets give a posterior: its percentiles, or its benchmarks."""

import math
from typing import Any

from skeena_xl.analyses.common.cautions import CAUTION
from skeena_xl.assessment.benchmarks import CurveDraws
from skeena_xl.assessment.posterior import PERCENTILES, precision
from skeena_xl.results.rows import Row
from skeena_xl.results.tables import ANY_SIZE, TEXT, TWO_PLACES

BENCHMARK_LAYOUT = (
    ("stock", "Stock", TEXT),
    ("productivity", "Productivity", TEXT),
    ("quantity", "Quantity", TEXT),
    ("p10", "10th percentile", ANY_SIZE),
    ("median", "Median", ANY_SIZE),
    ("p90", "90th percentile", ANY_SIZE),
    CAUTION,
)


def benchmark_rows(stock: str, long_term: CurveDraws | None, recent: CurveDraws | None) -> list[Row]:
    """Returns Smsy, Sgen, Umsy and Smax at each productivity that was fitted. Each row carries its fit's cautions."""
    rows = []
    for productivity, draws in (("long-term", long_term), ("recent", recent)):
        if draws is None:
            continue
        for quantity in draws.points():
            p10, median, p90 = draws.percentiles(quantity).tolist()
            names = {"stock": stock, "productivity": productivity, "quantity": quantity}
            rows.append(names | {"p10": p10, "median": median, "p90": p90, "caution": " ".join(draws.cautions)})
    return rows


def percentile_layout(number_format: str) -> list[tuple[str, str, str]]:
    """Returns the columns that `percentile_row` fills."""
    columns = []
    for percent in PERCENTILES:
        label = "Median" if percent == 50 else f"{percent}th percentile"
        columns.append((f"p{percent}", label, number_format))
    return [*columns, ("precision", "80% interval / median", TWO_PLACES)]


def percentile_row(percentiles: Any) -> Row:
    """Returns the cells for a value at each of `PERCENTILES`, and for their precision if all are above zero."""
    row = {f"p{percent}": value for percent, value in zip(PERCENTILES, percentiles, strict=True)}
    row["precision"] = precision(percentiles) if percentiles[0] > 0 else math.nan
    return row
