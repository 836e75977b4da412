"""Reads headers that take two rows as one: a row of units, or a word such as Recruits over its ages."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass, field, replace

from skeena_xl.inputs.declaration import Table
from skeena_xl.inputs.findings import Cell
from skeena_xl.inputs.numbers import is_number
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import is_blank, text_of
from skeena_xl.inputs.reading.headers import claim, count_recognised, header_row
from skeena_xl.inputs.reading.options import ImportOptions
from skeena_xl.inputs.units import Unit, split_unit, unit_alone
from skeena_xl.workbook.cells import Area, CellGrid, address
from skeena_xl.workbook.names import fold
from skeena_xl.workbook.raised import without_marks

_MOST_TRIED = 12  # rows from the top, where no single row has the headers
_OTHER_UNIT = re.compile(r"[(\[]\D*[)\]]|units?:?|names?|text|y(ea)?rs?|yyyy|rate|share|-+", re.IGNORECASE)
_BY_AGE = re.compile(r"\b[aâ]ges?\b", re.IGNORECASE)

_Texts = dict[int, str]  # by column


@dataclass(frozen=True)
class Headed:
    """A sheet whose headers are all in the row `top`."""

    grid: CellGrid
    top: int
    units: dict[int, Unit] = field(default_factory=dict)  # by column, those that a second row gave
    joined: int | None = None  # that second row

    def captions(self, sheet: str) -> list[Cell]:
        """Returns the titles above the headers, and the footnotes beneath the last row."""
        rows = self.grid.rows
        above = [row for row in rows if row < self.top]
        upwards = sorted((row for row in rows if row > self.top), reverse=True)
        beneath = itertools.takewhile(lambda row: len(set(rows[row].values())) == 1, upwards)
        return [
            Cell(value, sheet, address(row, column))
            for row in (*above, *beneath)
            for column, value in rows[row].items()
            if isinstance(value, str)
        ]


def headed(grid: CellGrid, table: Table, options: ImportOptions) -> Headed | None:
    """Returns the sheet with its headers in one row; None if it does not hold the table."""
    top = header_row(grid, table, options)
    if table.entries or not table.holds_observations:
        return Headed(grid, top) if top else None
    if top is None:
        pairs = list(itertools.pairwise(itertools.islice(grid.rows, _MOST_TRIED)))
    else:
        pairs = [(top, top + 1), (top - 1, top)]
    for upper, lower in pairs:
        if found := _as_one(grid, upper, lower, top, table, options):
            with_units = _as_one(found.grid, found.top, lower + 1, found.top, table, options)
            return replace(with_units, units=found.units | with_units.units) if with_units else found
    return Headed(grid, top) if top else None


def _texts(grid: CellGrid, row: int) -> _Texts:
    return {
        column: without_marks(text_of(value)) for column, value in grid.rows.get(row, {}).items() if not is_blank(value)
    }


def _as_one(
    grid: CellGrid, upper: int, lower: int, top: int | None, table: Table, options: ImportOptions
) -> Headed | None:
    """Returns the sheet with two rows joined; None unless together they say more than the row `top` alone."""
    above = _texts(grid, upper)
    below = _texts(grid, lower)
    if not above or not below:
        return None
    row = top or lower
    if top == upper and _is_row_of_units(below, above):
        units = {column: unit for column, text in below.items() if (unit := unit_alone(text))}
        return Headed(_with_headers(grid, row, above, without=lower), row, units, lower)
    if table.shapes and _is_merged_over_years(grid, upper, below, table):
        return Headed(
            _with_headers(grid, row, above | below, without=upper + lower - row), row, {}, upper + lower - row
        )
    if not any(key.key == "year" for key in table.keys) or not _could_be_tiers(above, below, top == lower):
        return None

    texts, units = _joined(above, below, table)
    joined = _with_headers(grid, row, texts, without=upper if row == lower else lower)
    alone = count_recognised(grid, top, table, options) if top else 1
    together = count_recognised(joined, row, table, options)
    says_more = bool(units) or any(text not in (above.get(column), below.get(column)) for column, text in texts.items())
    parts_twins = together > 1 and len(set(below.values())) < len(below) and len(set(texts.values())) == len(texts)
    if together > alone or parts_twins or (top and together == alone and says_more):
        return Headed(joined, row, units, upper if row == lower else lower)
    return None


def _is_merged_over_years(grid: CellGrid, upper: int, below: _Texts, table: Table) -> bool:
    """Whether the lower row holds only years, beneath one merged word that says no more than the table does."""
    if len(below) < 2 or not all(map(vocabulary.year_in, below.values())):
        return False
    word = text_of(grid.get(upper, min(below)))
    is_plain = fold(word) in ("year", "years") or any(
        each.answers_to(word) for each in (table.keys[-1], *table.columns[:1])
    )
    return is_plain and Area(upper, min(below), upper, max(below)) in grid.merges


def _is_row_of_units(below: _Texts, above: _Texts) -> bool:
    """A header that is merged down over both rows may stand in each."""
    own = [text for column, text in below.items() if text != above.get(column)]
    if not own or any(is_number(text) and text.strip("0") for text in own) or "0" in own:
        return False
    is_lone_first = list(below) == [min(above)]  # a name that heads the rows beneath
    return not is_lone_first and any(map(unit_alone, own)) and all(map(_is_unit_like, own))


def _is_unit_like(text: str) -> bool:
    return bool(unit_alone(text) or _OTHER_UNIT.fullmatch(text))


def _could_be_tiers(above: _Texts, below: _Texts, is_lower_the_header: bool) -> bool:
    """Whether neither row is data, and the upper is no title."""
    if any(is_number(text) and not vocabulary.age_in(text) for text in (*above.values(), *below.values())):
        return False
    if is_lower_the_header and len(set(above.values())) == 1:
        first = min(above)
        return first > min(below) and bool(vocabulary.age_in(below.get(first, "")))
    return len(below) > 1 and (not is_lower_the_header or set(above) <= set(below) or min(above) < min(below))


def _joined(above: _Texts, below: _Texts, table: Table) -> tuple[_Texts, dict[int, Unit]]:
    """Returns each column's header, and any unit. A word in the upper row reaches right, as far as the next."""
    repeats = Counter(map(fold, below.values()))
    texts = {}
    units = {}
    over = ""
    for column in sorted({*above, *below}):
        under = below.get(column, "")
        if column in above or not under:
            over = above.get(column, "")
        if not under or under == over:
            texts[column] = over
            over = ""
            continue
        if unit := unit_alone(under):
            texts[column], units[column] = over, unit
            continue
        words, unit = ("", unit_alone(over)) if unit_alone(over) else split_unit(over)
        if unit and not split_unit(under)[1]:
            units[column] = unit
        texts[column] = _one_header(words, under, table, is_repeated=repeats[fold(under)] > 1)
    return texts, units


def _one_header(over: str, under: str, table: Table, is_repeated: bool) -> str:
    both = f"{over} {under}".strip()
    if not over or _OTHER_UNIT.fullmatch(over):
        return under
    if _OTHER_UNIT.fullmatch(under) and not claim(table, both) and claim(table, over):
        return over
    if vocabulary.age_in(under):
        age = re.sub(r"^\D+", "", under)
        if vocabulary.says_recruits(over):
            return f"Recruits age {age}"
        subject = _BY_AGE.sub("", re.sub(r"\b(by|at|class|group|total|european)\b", "", over, flags=re.I)).strip()
        if not subject:
            return f"Age {age}"
        named = f"{subject} age {age}"
        return named if claim(table, named) or claim(table, subject) or is_repeated else under
    if known := next((text for text in (both, f"{under} {over}") if claim(table, text)), None):
        return known
    if fold(under) == "total" and vocabulary.says_recruits(over):
        return "Recruits"
    names_its_quantity = any(claim(table, word) for word in under.split() if len(word) > 2) and not claim(table, over)
    return under if (claim(table, under) or names_its_quantity) and not is_repeated else both


def _with_headers(grid: CellGrid, top: int, texts: _Texts, without: int) -> CellGrid:
    rows = {row: values for row, values in grid.rows.items() if row != without}
    rows[top] = {column: text for column, text in texts.items() if text}
    merges = [merge for merge in grid.merges if merge.top not in (top, without)]  # these have been read
    return replace(grid, rows=rows, merges=merges)
