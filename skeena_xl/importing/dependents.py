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
from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell, Findings
from skeena_xl.inputs.kinds import Text
from skeena_xl.inputs.locating import Located, Reading, locate
from skeena_xl.inputs.reading.columns import text_of
from skeena_xl.inputs.reading.headers import header_row
from skeena_xl.inputs.reading.rows import looks_like_note
from skeena_xl.inputs.user_columns import column_name, is_user_column
from skeena_xl.workbook.cells import split_address
from skeena_xl.workbook.edits import Edit
from skeena_xl.workbook.interface import Workbook
from skeena_xl.workbook.names import fold, matching

_ASSUMED_TIMING = {"peak_week": 73, "sd": 1.5, NOTES.key: "Assumed at import: the middle of the Skeena run."}

_Added = tuple[list[dict[str, Any]], str]  # rows to add to a sheet, and what to say if there are any


@dataclass(frozen=True)
class FollowingEdit:
    """A change to another sheet that follows from an import, and the report's line on it."""

    edit: Edit
    told: str


def following_edits(book: Workbook, new: Contents, reading: Reading) -> Iterator[FollowingEdit]:
    """Yields edits that remove the example's rows that name what is gone, and add the rows that the new data need."""
    gone = _names_gone(located_in(book, new.table), new)
    for table in _dependents(new.table):
        stale_rows = []
        staying = []
        for cells in located_in(book, table).rows:
            if _mentions(cells) & gone and is_example(table, cells):
                stale_rows.append(split_address(cells[table.keys[-1].key].address)[0])
            else:
                staying.append(cells)
        added, about_added = _rows_needed(table, new, reading, staying)
        sentences = []
        if stale_rows:
            sentences.append(f"{len(stale_rows)} of the example's rows were removed, since they named what is gone.")
        if added:
            sentences.append(about_added)
        if sentences:
            edit = changing_rows(book, input_sheet(book, table), stale_rows, added)
            yield FollowingEdit(edit, f"{table.name}: {' '.join(sentences)}")


def located_in(book: Workbook, table: Table) -> Located:
    """Returns a table's cells in a workbook, whatever is wrong with them; no rows if it cannot be found."""
    for sheet in matching(table.name, book.sheet_names()):
        grid = book.read(sheet)
        if header_row(grid, table) and (located := locate(grid, sheet, table, Findings())):
            return located
    return Located.absent(table)


def _dependents(table: Table) -> list[Table]:
    """Returns the tables of the user's own rows that are read together with this one, if it is a main table."""
    analyses = every_analysis()
    if table is not LAKES and all(table is not analysis.tables[0] for analysis in analyses):
        return []
    together: list[Table] = []
    for analysis in analyses:
        tables = analysis.reads_beside(analyses)
        if table in tables:
            together += tables
    return [other for other in dict.fromkeys(together) if other is not table and not other.entries]


def _names_gone(old: Located, new: Contents) -> set[str]:
    """Returns the folded names of the stocks, lakes and series that the old table has and the new one lacks."""
    old_names = _series_names(old.columns)
    new_names = _series_names(field.key for field in new.fields)
    first = new.table.keys[0]
    if isinstance(first.kind, Text):
        old_names |= {fold(text_of(cells[first.key].value)) for cells in old.rows}
        new_names |= {fold(text_of(row[first.key])) for row in new.rows}
    return old_names - new_names


def _series_names(keys: Iterable[str]) -> set[str]:
    return {fold(column_name(key)) for key in keys if is_user_column(key)}


def _mentions(cells: Mapping[str, Cell]) -> set[str]:
    """Returns what a row could be naming, folded.

    A name may be a whole cell, or part of a key such as lakes.Swan.rmax, of words such as "Rmax, Swan", or of a list.
    """
    names = set()
    for cell in cells.values():
        if isinstance(cell.value, str):
            names.add(cell.value)
            names.update(re.split(r"[.;]", cell.value))
            names.update(phrase.partition(",")[2] for phrase in cell.value.split(";") if "," in phrase)
    return set(map(fold, names))


def _rows_needed(table: Table, new: Contents, reading: Reading, staying: list[dict[str, Cell]]) -> _Added:
    """Returns the rows that a dependent table must gain, beside those that are staying, for the new data to run."""
    if table is RUN_TIMING and new.table is LAKES:
        return _assumed_timing(new, staying)
    if table is STOCK_INFO and new.table is STOCK_DATA:
        return _blank_stocks(new, staying)
    if table is MODELS and new.table is DATA and not staying:
        return _first_models(new, reading)
    return [], ""


def _assumed_timing(lakes: Contents, staying: list[dict[str, Cell]]) -> _Added:
    timed = {fold(text_of(cells["lake"].value)) for cells in staying}
    untimed = [row["lake"] for row in lakes.rows if row["include"] == "yes" and fold(row["lake"]) not in timed]
    told = (
        f"{', '.join(untimed)} had no timing, and now ASSUME a peak in week 73 with an SD of 1.5 weeks. Correct that."
    )
    return [{"lake": lake, **_ASSUMED_TIMING} for lake in untimed], told


def _blank_stocks(data: Contents, staying: list[dict[str, Cell]]) -> _Added:
    listed = {fold(text_of(cells["stock"].value)) for cells in staying}
    stocks = {fold(row["stock"]): row["stock"] for row in data.rows}
    told = "Each new stock has a blank row, and so the defaults: absolute counts, among others. Check them."
    names = [name for folded, name in stocks.items() if folded not in listed]
    # Alone in its row, a wordy name would be taken as a note, so one default is spelt out beside it.
    return [{"stock": name, "counts": "absolute" if looks_like_note(name) else None} for name in names], told


def _first_models(data: Contents, reading: Reading) -> _Added:
    rows = models_for(data, reading)
    if not rows:
        return [], ""
    names = ", ".join(dict.fromkeys(row["model"] for row in rows))
    return rows, f"These models were set up, for {rows[0]['year']}: {names}."
