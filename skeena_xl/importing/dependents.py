"""Other sheets that name what has been replaced. The example's rows make way; the user's own are never touched."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from skeena_xl.analyses.forecast.tables import DATA, MODELS
from skeena_xl.analyses.outlook.tables import STOCK_DATA, STOCK_INFO
from skeena_xl.analyses.risk.tables.lakes import LAKES, RUN_TIMING
from skeena_xl.catalogue import every_analysis
from skeena_xl.importing.contents import NOTES, Contents
from skeena_xl.importing.examples import is_example
from skeena_xl.importing.forecast_models import models_for
from skeena_xl.importing.laying_out import changing_rows, input_sheet
from skeena_xl.inputs import records
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.kinds import Text
from skeena_xl.inputs.locating import Located, Reading, locate
from skeena_xl.inputs.reading.columns import text_of
from skeena_xl.inputs.reading.headers import header_row
from skeena_xl.workbook.cells import split_address
from skeena_xl.workbook.edits import Edit
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import fold, matching

_ASSUMED_TIMING = {"peak_week": 73, "sd": 1.5, NOTES.key: "Assumed at import: the middle of the Skeena run."}


@dataclass(frozen=True)
class FollowingEdit:
    """A knock-on change to another sheet."""

    edit: Edit
    told: str


def following_edits(book: Workbook, new: Contents, reading: Reading) -> Iterator[FollowingEdit]:
    old = located_in(book, new.table)
    gone = _names(new.table, old.rows, old.columns) - _names(new.table, new.rows, [each.key for each in new.fields])
    for table in _dependents(new.table):
        there = located_in(book, table)
        stale = [cells for cells in there.rows if _mentions(cells) & gone and is_example(table, cells)]
        staying = [cells for cells in there.rows if not any(cells is each for each in stale)]
        added, what = _defaults(table, new, reading, staying)
        if stale or added:
            rows = [split_address(cells[table.keys[-1].key].address)[0] for cells in stale]
            removed = (
                f"{len(stale)} of the example's rows were removed, since they named what is gone." if stale else ""
            )
            yield FollowingEdit(
                changing_rows(book, input_sheet(book, table), rows, added),
                f"{table.name}: {removed} {what}".replace("  ", " ").strip(),
            )


def located_in(book: Workbook, table: Table) -> Located:
    for sheet in matching(table.name, book.sheet_names()):
        if header_row(book.read(sheet), table) and (found := locate(book.read(sheet), sheet, table, Findings())):
            return found
    return Located.absent(table)


def _dependents(table: Table) -> list[Table]:
    together = (
        each
        for analysis in every_analysis()
        if table in (read := analysis.reads_beside(every_analysis()))
        for each in read
    )
    is_main = any(table is analysis.tables[0] for analysis in every_analysis()) or table is LAKES
    return [each for each in dict.fromkeys(together) if each is not table and not each.entries] if is_main else []


def _names(table: Table, rows: Iterable[Mapping[str, Any]], keys: Iterable[str]) -> set[str]:
    """Of its stocks or lakes, and of the series that its columns are."""
    first = table.keys[0]
    values = (row[first.key] for row in rows) if isinstance(first.kind, Text) else ()
    named = {text_of(each.value if isinstance(each, Cell) else each) for each in values}
    return {fold(name) for name in (*named, *(key[1:] for key in keys if key.startswith(":")))}


def _mentions(cells: Mapping[str, Cell]) -> set[str]:
    """Whole, or as part of a key such as lakes.Swan.rmax, of words such as "Rmax, Swan", or of a list."""
    texts = [cell.value for cell in cells.values() if isinstance(cell.value, str)]
    in_words = {piece.partition(",")[2] for text in texts for piece in text.split(";") if "," in piece}
    return {fold(part) for text in texts for part in (text, *re.split(r"[.;]", text), *in_words)}


def _defaults(
    table: Table, new: Contents, reading: Reading, staying: list[dict[str, Cell]]
) -> tuple[list[dict[str, Any]], str]:
    if table is RUN_TIMING and new.table is LAKES:
        timed = {records.key_of([text_of(cells["lake"].value)]) for cells in staying}
        lakes = [
            row["lake"] for row in new.rows if row["include"] == "yes" and records.key_of([row["lake"]]) not in timed
        ]
        told = (
            f"{', '.join(lakes)} had no timing, and now ASSUME a peak in week 73 with an SD of 1.5 weeks. Correct that."
        )
        return [{"lake": lake, **_ASSUMED_TIMING} for lake in lakes], told if lakes else ""
    if table is STOCK_INFO and new.table is STOCK_DATA:
        listed = {records.key_of([text_of(cells["stock"].value)]) for cells in staying}
        stocks = {records.key_of([row["stock"]]): row["stock"] for row in new.rows}
        added = [{"stock": name} for key, name in stocks.items() if key not in listed]
        told = "Each new stock has a blank row, and so the defaults: absolute counts, among others. Check them."
        return added, told if added else ""
    if table is MODELS and new.table is DATA and not staying:
        rows = models_for(new, reading)
        names = ", ".join(dict.fromkeys(row["model"] for row in rows))
        return rows, f"These models were set up, for {rows[0]['year']}: {names}." if rows else ""
    return [], ""
