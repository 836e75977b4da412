"""The checks of Stream Counts and Stream Groups, and the counts as an array."""

from collections.abc import Iterable, Sequence

import numpy as np

from skeena_xl.analyses.common.methods import number
from skeena_xl.analyses.reconstruction.tables import STREAM_COUNTS
from skeena_xl.inputs.findings import Findings, refusal, subkind
from skeena_xl.inputs.numbers import is_n_o
from skeena_xl.inputs.records import Record
from skeena_xl.model.arrays import Array
from skeena_xl.problems import suggestion
from skeena_xl.workbook.names import fold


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


def counts_by_year(streams: Sequence[Sequence[Record]], years: Array, n_o_is_zero: bool) -> Array:
    """Returns the counts as (year, stream), with NaN for a gap."""
    counts = np.full((len(years), len(streams)), np.nan)
    for column, stream in enumerate(streams):
        for row in stream:
            is_zero = n_o_is_zero and is_n_o(row.cell("count").value)
            counts[row["year"] - years[0], column] = 0 if is_zero else number(row["count"])
    return counts
