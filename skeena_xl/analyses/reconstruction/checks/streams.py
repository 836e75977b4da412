"""The checks of Stream Counts and Stream Groups, and the counts as an array."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from skeena_xl.analyses.common.methods import number
from skeena_xl.analyses.reconstruction.tables import STREAM_COUNTS
from skeena_xl.inputs.findings import Findings, refusal, subkind
from skeena_xl.inputs.numbers import is_n_o
from skeena_xl.inputs.records import Record
from skeena_xl.model.arrays import Array
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold

_SUBTOTAL = re.compile(
    r"\b((sub-?)?totals?|totale|sum|mean|average|avg)\b\W*(\(.*\))?$|^(sum|mean|average) of\b"
    r"|^all( (\w+ )?(streams|creeks|rivers|systems|sites|areas?)\b.*)?$|^combined$",
    re.IGNORECASE,
)
_FEWEST_SUMS = 4  # different ones, for a match to be no accident


def check_groups(groups: Iterable[Record], counted: Sequence[str]) -> None:
    """Refuses a row of Stream Groups whose name is not among the groups that were counted."""
    for group in groups:
        if fold(group.name) not in map(fold, counted):
            hint = suggestion(group.name, counted) or " Delete it."
            raise refusal(
                group.cell("group"), f'"{group.name}" has no rows on {STREAM_COUNTS.name}.{hint}', "unknown-group"
            )


def note_n_o_as_zero(rows: Iterable[Record], findings: Findings) -> None:
    """Notes each N/O as a zero, and withdraws the reader's note that it is missing."""
    zeros = [row for row in rows if is_n_o(row.cell("count").value)]
    places = {(row.cell("count").sheet, row.cell("count").address) for row in zeros}
    findings.withdrawn += [note for note in findings.notes if (note.sheet, note.cell) in places]
    for row in zeros:
        cell = row.cell("count")
        message = f'Count for {row.name} is "{cell.value}", which is taken as zero.'
        findings.note(cell, message, subkind("n-o-taken-as-zero", str(cell.value)))


def without_subtotals(rows: list[Record], findings: Findings) -> list[Record]:
    """Returns one group's rows, less those named as totals, which would count its streams twice.

    Where a group has nothing but totals, they are its data.
    """
    streams: dict[str, list[Record]] = defaultdict(list)
    for row in rows:
        streams[row["stream"]].append(row)
    totals = [name for name in streams if _SUBTOTAL.search(name.replace("_", " "))]
    if len(totals) == len(streams):
        return rows
    for name in totals:
        first_row = streams.pop(name)[0]
        message = f'"{name}" is taken as a total of other streams, and is left out. If it is a stream, rename it.'
        findings.warn(first_row.cell("stream"), message, "stream-named-as-total")
    kept = [row for row in rows if row["stream"] in streams]
    if len(streams) > 2:
        _warn_of_unnamed_totals(streams, kept, findings)
    return kept


def counts_by_year(streams: Sequence[Sequence[Record]], years: Array, n_o_is_zero: bool) -> Array:
    """Returns the counts as (year, stream), with NaN for a gap."""
    counts = np.full((len(years), len(streams)), np.nan)
    for column, stream in enumerate(streams):
        for row in stream:
            is_zero = n_o_is_zero and is_n_o(row.cell("count").value)
            counts[row["year"] - years[0], column] = 0 if is_zero else number(row["count"])
    return counts


def _warn_of_unnamed_totals(streams: Mapping[str, list[Record]], rows: list[Record], findings: Findings) -> None:
    """A stream that is the sum of the others is half of the sum of them all."""
    sums: dict[int, float] = defaultdict(float)
    for row in rows:
        sums[row["year"]] += row["count"] or 0
    for name, stream in streams.items():
        counted = [row for row in stream if row["count"]]
        is_the_sum = all(abs(2 * row["count"] - sums[row["year"]]) <= 1 for row in counted)
        if is_the_sum and len({row["count"] for row in counted}) >= _FEWEST_SUMS:
            message = f'"{name}" is the sum of the other streams in every year. If it is their total, delete its rows.'
            findings.warn(stream[0].cell("stream"), message, "stream-sums-the-others")
