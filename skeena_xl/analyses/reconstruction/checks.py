"""Rows that add a group's streams up, and so would count them twice in its index."""

import re
from collections import defaultdict

from skeena_xl.inputs.findings import Findings
from skeena_xl.inputs.records import Record

_SUBTOTAL = re.compile(
    r"\b((sub-?)?totals?|totale|sum|mean|average|avg)\b\W*(\(.*\))?$|^(sum|mean|average) of\b"
    r"|^all( (\w+ )?(streams|creeks|rivers|systems|sites|areas?)\b.*)?$|^combined$",
    re.IGNORECASE,
)
_FEWEST_SUMS = 4  # different ones, for a match to be no accident


def without_subtotals(rows: list[Record], findings: Findings) -> list[Record]:
    """Of one group. Where it has nothing but totals, they are its data."""
    streams: dict[str, list[Record]] = defaultdict(list)
    for row in rows:
        streams[row["stream"]].append(row)
    totals = [name for name in streams if _SUBTOTAL.search(name.replace("_", " "))]
    if len(totals) == len(streams):
        return rows
    for name in totals:
        message = f'"{name}" is taken as a total of other streams, and is left out. If it is a stream, rename it.'
        findings.warn(streams.pop(name)[0].cell("stream"), message)
    kept = [row for row in rows if row["stream"] in streams]
    sums: dict[int, float] = defaultdict(float)
    for row in kept:
        sums[row["year"]] += row["count"] or 0
    for name, its_rows in streams.items() if len(streams) > 2 else ():
        counted = [row for row in its_rows if row["count"]]
        is_the_sum = all(abs(2 * row["count"] - sums[row["year"]]) <= 1 for row in counted)
        if is_the_sum and len({row["count"] for row in counted}) >= _FEWEST_SUMS:
            message = f'"{name}" is the sum of the other streams in every year. If it is their total, delete its rows.'
            findings.warn(its_rows[0].cell("stream"), message)
    return kept
