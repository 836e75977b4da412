"""Finds a stock or stream that a footnote mark has split in two, as Alder and Alder* are."""

from collections.abc import Sequence

from skeena_xl.inputs.arithmetic.figures import Figures
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.reading.columns import text_of
from skeena_xl.inputs.reading.options import ImportOptions, option_kind
from skeena_xl.workbook.names import fold

_MARKS = "*\u2020\u2021? "


def refuse_marked_names(
    rows: Sequence[dict[str, Cell]], key: str, figures: Figures, options: ImportOptions, findings: Findings
) -> None:
    """Refuses a name that is another with a mark after it, if no year has both. `key` is the names' column."""
    for member, indexes in figures.members.items():
        cell = rows[indexes[0]][key]
        typed = text_of(cell.value)
        plain = typed.rstrip(_MARKS)
        others = figures.members.get((*member[:-1], fold(plain)))
        if others is None or others is indexes or options.renamed(typed):
            continue
        if set(figures["year"][indexes]).isdisjoint(figures["year"][others]):
            mapping = f"{typed}={plain}"
            remedy = f'Add --map "{mapping}"' if options.importing else "Remove the mark"
            message = f'"{typed}" seems to be "{plain}" with a footnote mark. {remedy}, or give it a name of its own.'
            findings.refuse(cell, message, option_kind("marked-name"), [f"--map {mapping}"])
