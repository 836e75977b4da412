"""A doubt about a result stands in that result's row, and is a warning too."""

from collections.abc import Iterable, Sequence

from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.results.rows import Row
from skeena_xl.results.tables import TEXT

CAUTION = ("caution", "Caution", TEXT)


def cautioned(findings: Findings, cell: Cell, name: str, doubts: Iterable[str]) -> str:
    """Warns of each doubt, which is a sentence, and returns them as the text for the row."""
    distinct = list(dict.fromkeys(doubts))
    for doubt in distinct:
        findings.warn(cell, f"{name}: {doubt}")
    return " ".join(distinct)


def spans(years: Sequence[int]) -> str:
    """Sorted years, as 1990-1993, 1997."""
    starts, ends = ([year for year in years if year + step not in years] for step in (-1, 1))
    return ", ".join(
        str(first) if first == last else f"{first}-{last}" for first, last in zip(starts, ends, strict=True)
    )


def flagged(row: Row) -> str:
    """A figure is never quoted without its caution."""
    return " [see its caution]" if row.get("caution") else ""
