"""The hidden sheet behind the drop-down list of inputs: each one's words, its key and its base value.

Its formulas find a row by name and a column by header, so they follow sorting and added rows. Settings, fisheries
and weeks come first. Then each lake has a run of rows, and the runs that no lake has taken are blank, at the end.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from skeena_xl.catalogue import every_analysis
from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.kinds import Text, Week
from skeena_xl.inputs.phrases import EVERY_ROW, Target, entry_phrase, row_phrase
from skeena_xl.model.weeks import STAT_WEEKS
from skeena_xl.templates.formats import HEADER_ROW, SheetWithFormulas, as_typed, literal, row_numbers
from skeena_xl.workbook.cells import quoted
from skeena_xl.workbook.names import fold

NAME = "Skeena Input List"
MOST_NAMES = 100  # lakes or stocks in the list; any others can be typed

# What stands in place of a base value.
NOT_SHOWN = "not shown"
NO_ROW = "no row"
BLANK = "blank"
VARIES = "each its own"

_TOP = HEADER_ROW + 1  # the first row of an input sheet that is searched: its header
_BOTTOM = HEADER_ROW + 2100
_FIRST = 2  # of the list
_NAME_MARK = "\0"  # stands for a lake's name until a formula is written


def _indirect(cells: str) -> str:
    """Returns a reference to cells of the list.

    A plain one, on a sheet that is copied to another workbook, would go on showing this workbook's values.
    """
    return f'INDIRECT("{quoted(NAME)}!{cells}")'


DROP_DOWN = f"=INDIRECT({_indirect('F1')})"


@dataclass(frozen=True)
class Offer:
    """One line of the list, as shipped."""

    words: str
    target: Target
    field: Field
    base: Any


class InputList:
    """The inputs that a workbook offers by name. There are none unless one of its sheets names inputs."""

    def __init__(self, rows: Mapping[Table, Sequence[Mapping[str, Any]]]) -> None:
        """`rows` are the contents of a workbook's input sheets."""
        self._rows = rows
        tables = _tables_offered(rows)
        by_name = [table for table in tables if not table.entries and isinstance(table.keys[0].kind, Text)]
        self._columns = [(table, field) for table in by_name for field in table.columns if field.listed]
        self._fixed = self._fixed_offers(tables)
        self._names = self._names_on(self._columns[0][0])[:MOST_NAMES] if self._columns else []
        named = [self._offer(table, field, name) for name in self._names for table, field in self._columns]
        self.offers = [*self._fixed, *named]

    def base_formula(self, column: str) -> str:
        """Returns the formula for a base value, for any row of a sheet that names inputs in `column`."""
        cell = f"INDEX(${column}:${column},ROW())"  # a plain reference would follow an input that is dragged away
        wanted = f"TRIM({cell})"
        for wildcard in "~*?":
            wanted = f'SUBSTITUTE({wanted},"{wildcard}","~{wildcard}")'
        by_words = f"VLOOKUP({wanted},{_indirect('A:C')},3,0)"
        by_key = f"VLOOKUP({wanted},{_indirect('B:C')},2,0)"
        return f'=IF(TRIM({cell})="","",IFERROR({by_words},IFERROR({by_key},"{NOT_SHOWN}")))'

    def base_of(self, typed: str | None) -> Any:
        """Returns what `base_formula` gives for an input's words or key."""
        if not typed:
            return ""
        for offer in self.offers:
            if typed.lower() in (offer.words.lower(), offer.target.key.lower()):
                return offer.base
        return NOT_SHOWN

    def write(self, book: Any) -> None:
        """Adds the hidden sheet to an XlsxWriter workbook, if there is anything to offer."""
        if not self.offers:
            return
        sheet = book.add_worksheet(NAME, SheetWithFormulas)
        sheet.hide()
        sheet.set_column(0, 1, 40)
        sheet.write_row(0, 0, ["In words", "Key", "Base value", "Its row", "Name"])
        for row, offer in enumerate(self._fixed, _FIRST):
            self._write_fixed(sheet, row, offer)
        start = _FIRST + len(self._fixed)
        if self._columns:
            for index in range(MOST_NAMES):
                self._write_named(sheet, start + index * len(self._columns), index)
        last = start + MOST_NAMES * len(self._columns) - 1
        filled = f'"{quoted(NAME)}!A{_FIRST}:A"&SUMPRODUCT(--(A1:A{last}<>""))'
        sheet.write_formula("F1", f"={filled}", None, f"{quoted(NAME)}!A{_FIRST}:A{len(self.offers) + 1}")

    def _fixed_offers(self, tables: Sequence[Table]) -> list[Offer]:
        """Returns the offers that name no lake: the weeks, the fisheries and settings, then those for every lake."""
        every_lake = [self._offer(table, field, EVERY_ROW) for table, field in self._columns]
        return [*self._week_offers(tables), *self._entry_offers(tables), *every_lake]

    def _week_offers(self, tables: Sequence[Table]) -> list[Offer]:
        by_week = [table for table in tables if isinstance(table.keys[0].kind, Week)]
        columns = [(table, field) for table in by_week for field in table.columns if field.listed]
        weeks = (EVERY_ROW, *map(str, STAT_WEEKS))
        return [self._offer(table, field, week) for table, field in columns for week in weeks]

    def _entry_offers(self, tables: Sequence[Table]) -> list[Offer]:
        """The fisheries come before the settings, and how things vary comes last."""
        offers = []
        for table in sorted(tables, key=lambda table: table.holds_settings):
            for entry in table.entries:
                for key, field in entry.fields.items():
                    base = self._base(table, field, entry.name)
                    offers.append(Offer(entry_phrase(entry, field), Target(table, (entry.name,), key), field, base))
        return sorted(offers, key=lambda offer: offer.field.key in ("distribution", "spread"))

    def _offer(self, table: Table, field: Field, name: str) -> Offer:
        base = VARIES if name == EVERY_ROW else self._base(table, field, name)
        return Offer(row_phrase(table, field, [name]), Target(table, (name,), field.key), field, base)

    def _names_on(self, table: Table) -> list[str]:
        names = (row[table.keys[0].key] for row in self._rows[table])
        return [name if isinstance(name, str) else f"{name:.15g}" for name in names]

    def _position(self, table: Table, name: str) -> int:
        """Returns the position of a named row, counting the header as 1, or 0 if there is no such row."""
        numbered = zip(row_numbers(table, len(self._rows[table])), self._names_on(table), strict=True)
        return next((number - HEADER_ROW + 1 for number, listed in numbered if fold(listed) == fold(name)), 0)

    def _base(self, table: Table, field: Field, name: str) -> Any:
        for listed, row in zip(self._names_on(table), self._rows[table], strict=True):
            if fold(listed) == fold(name):
                return _if_blank(field) if row.get(field.key) in (None, "") else as_typed(row[field.key])
        return NO_ROW

    def _write_fixed(self, sheet: Any, row: int, offer: Offer) -> None:
        table = offer.target.table
        [name] = offer.target.row
        sheet.write_string(f"A{row}", offer.words)
        sheet.write_string(f"B{row}", offer.target.key)
        if name == EVERY_ROW:
            sheet.write_string(f"C{row}", offer.base)
            return
        entry = table.entry_called(name)
        spellings = dict.fromkeys([name, entry.in_words] if entry else [name])
        position = _position_formula(table, [literal(spelling) for spelling in spellings])
        sheet.write_formula(f"D{row}", f"={position}", None, self._position(table, name))
        sheet.write_formula(f"C{row}", f"={_value_formula(table, offer.field, f'D{row}')}", None, offer.base)

    def _write_named(self, sheet: Any, top: int, index: int) -> None:
        """Writes the run of rows for the lake that comes `index` after the first. With no such lake, they are blank."""
        name = self._names[index] if index < len(self._names) else ""
        name_cell = f"E{top}"
        sheet.write_formula(name_cell, f"={_name_formula(self._columns[0][0], index)}", None, name)

        def write(cell: str, formula: str, value: Any) -> None:
            sheet.write_formula(cell, f'=IF({name_cell}="","",{formula})', None, value if name else "")

        positions: dict[Table, str] = {}
        for row, (table, field) in enumerate(self._columns, top):
            if table not in positions:
                positions[table] = f"D{row}"
                write(f"D{row}", _position_formula(table, [name_cell]), self._position(table, name))
            pattern = self._offer(table, field, _NAME_MARK)
            for column, text in (("A", pattern.words), ("B", pattern.target.key)):
                formula = literal(text).replace(_NAME_MARK, f'"&{name_cell}&"').removesuffix('&""')
                write(f"{column}{row}", formula, text.replace(_NAME_MARK, name))
            write(f"C{row}", _value_formula(table, field, positions[table]), self._base(table, field, name))


def _tables_offered(present: Collection[Table]) -> list[Table]:
    """Returns the workbook's tables of whichever analysis supplies its model."""
    if any(table.names_inputs for table in present):
        for analysis in every_analysis():
            if analysis.model_of and analysis.tables[0] in present:
                return [table for table in analysis.reads if table in present]
    return []


def _keys(table: Table) -> str:
    return f"{quoted(table.name)}!$A${_TOP}:$A${_BOTTOM}"


def _positions(table: Table) -> str:
    return f"(ROW({_keys(table)})-ROW({quoted(table.name)}!$A${_TOP})+1)"


def _position_formula(table: Table, spellings: Sequence[str]) -> str:
    """Finds the row that has any of the spellings.

    Not by MATCH, to which * and ? in a name are wildcards, and the number 74 is not the text 74.
    """
    is_it = "+".join(f"(TRIM({_keys(table)})={spelling})" for spelling in spellings)
    return f"SUMPRODUCT(MAX(({is_it}>0)*{_positions(table)}))"


def _name_formula(table: Table, index: int) -> str:
    """The name that comes `index` after the first, passing over blank rows and the header."""
    keys = _keys(table)
    position = f'SUMPRODUCT(SMALL(({keys}<>"")*{_positions(table)},COUNTBLANK({keys})+{index + 2}))'
    return f'IFERROR(TRIM(INDEX({keys},{position})),"")'


def _value_formula(table: Table, field: Field, position: str) -> str:
    sheet = quoted(table.name)
    header = next(column.header for column in table.columns if column.key == field.key)
    cell = f"INDEX({sheet}!${_TOP}:${_BOTTOM},{position},MATCH({literal(header)},{sheet}!${_TOP}:${_TOP},0))"
    blank = _if_blank(field)
    if isinstance(blank, str):
        blank = literal(blank)
    shown = f'IF({cell}="",{blank},{cell})'
    return f'IFERROR(IF({position}=0,"{NO_ROW}",{shown}),"{NOT_SHOWN}")'


def _if_blank(field: Field) -> Any:
    return BLANK if field.required or field.blank is None else as_typed(field.blank)
