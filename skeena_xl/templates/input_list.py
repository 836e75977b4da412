"""The hidden sheet behind the drop-down list of inputs: each one's words, its key and its base value.

Its formulas find a row by name and a column by header, so they follow sorting and added rows. Settings, fisheries
and weeks come first. Then each lake has a run of rows, and the runs that no lake has taken are blank, at the end.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from skeena_xl.catalogue import every_analysis
from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.kinds import Text, Week
from skeena_xl.inputs.phrases import EVERY_ROW, Target, entry_phrase, row_phrase
from skeena_xl.model.weeks import STAT_WEEKS
from skeena_xl.templates.formats import HEADER, SheetWithFormulas, row_numbers
from skeena_xl.workbook.cells import quoted
from skeena_xl.workbook.names import fold

NAME = "Skeena Input List"
MOST_NAMES = 100  # lakes or stocks in the list; any others can be typed
NOT_SHOWN, NO_ROW, BLANK, VARIES = "not shown", "no row", "blank", "each its own"
_TOP, _BOTTOM = HEADER + 1, HEADER + 2100  # the rows of an input sheet that are searched, from its header
_FIRST = 2  # of the list
_NAME_MARK = "\0"


def _from_afar(cells: str) -> str:
    """A plain reference, on a sheet that is copied to another workbook, would go on showing this one's values."""
    return f'INDIRECT("{quoted(NAME)}!{cells}")'


DROP_DOWN = f"=INDIRECT({_from_afar('F1')})"


@dataclass(frozen=True)
class Offer:
    """One line of the list, as shipped."""

    words: str
    target: Target
    field: Field
    base: Any


class InputList:
    def __init__(self, rows: Mapping[Table, Sequence[Mapping[str, Any]]]) -> None:
        """`rows` are the contents of a workbook's input sheets."""
        self._rows = rows
        supplier = next((each for each in every_analysis() if each.model_of and each.tables[0] in rows), None)
        is_needed = supplier is not None and any(table.names_inputs for table in rows)
        tables = [table for table in supplier.reads if table in rows] if supplier and is_needed else []
        by_name = [table for table in tables if not table.entries and isinstance(table.keys[0].kind, Text)]
        self._columns = [(table, field) for table in by_name for field in table.columns if field.listed]
        self._fixed = list(self._fixed_offers(tables))
        self._names = self._names_on(self._columns[0][0])[:MOST_NAMES] if self._columns else []
        named = [self._offer(table, field, name) for name in self._names for table, field in self._columns]
        self.offers = [*self._fixed, *named]

    def base_formula(self, column: str) -> str:
        """For any row of a sheet that has inputs' words or keys in that column."""
        cell = f"INDEX(${column}:${column},ROW())"  # a plain reference would follow an input that is dragged away
        wanted = f"TRIM({cell})"
        for wildcard in "~*?":
            wanted = f'SUBSTITUTE({wanted},"{wildcard}","~{wildcard}")'
        by_words, by_key = f"VLOOKUP({wanted},{_from_afar('A:C')},3,0)", f"VLOOKUP({wanted},{_from_afar('B:C')},2,0)"
        return f'=IF(TRIM({cell})="","",IFERROR({by_words},IFERROR({by_key},"{NOT_SHOWN}")))'

    def base_of(self, typed: str | None) -> Any:
        """What that formula gives."""
        if not typed:
            return ""
        found = (each for each in self.offers if typed.lower() in (each.words.lower(), each.target.key.lower()))
        return next((each.base for each in found), NOT_SHOWN)

    def write(self, book: Any) -> None:
        if not self.offers:
            return
        sheet = book.add_worksheet(NAME, SheetWithFormulas)
        sheet.hide()
        sheet.set_column(0, 1, 40)
        sheet.write_row(0, 0, ["In words", "Key", "Base value", "Its row", "Name"])
        for row, offer in enumerate(self._fixed, _FIRST):
            self._write_fixed(sheet, row, offer)
        start = _FIRST + len(self._fixed)
        for index in range(MOST_NAMES if self._columns else 0):
            self._write_named(sheet, start + index * len(self._columns), index)
        last = start + MOST_NAMES * len(self._columns) - 1
        filled = f'"{quoted(NAME)}!A{_FIRST}:A"&SUMPRODUCT(--(A1:A{last}<>""))'
        sheet.write_formula("F1", f"={filled}", None, f"{quoted(NAME)}!A{_FIRST}:A{len(self.offers) + 1}")

    def _fixed_offers(self, tables: Sequence[Table]) -> Iterator[Offer]:
        """The fishing plan first, and how things vary last."""
        for table in (each for each in tables if isinstance(each.keys[0].kind, Week)):
            for field in (each for each in table.columns if each.listed):
                yield from (self._offer(table, field, week) for week in (EVERY_ROW, *map(str, STAT_WEEKS)))
        of_entries = [
            Offer(entry_phrase(entry, field), Target(table, (entry.name,), key), field, base)
            for table in sorted(tables, key=lambda each: each.holds_settings)
            for entry in table.entries
            for key, field in entry.fields.items()
            for base in [self._base(table, field, entry.name)]
        ]
        yield from sorted(of_entries, key=lambda each: each.field.key in ("distribution", "spread"))
        yield from (self._offer(table, field, EVERY_ROW) for table, field in self._columns)

    def _offer(self, table: Table, field: Field, name: str) -> Offer:
        base = VARIES if name == EVERY_ROW else self._base(table, field, name)
        return Offer(row_phrase(table, field, [name]), Target(table, (name,), field.key), field, base)

    def _names_on(self, table: Table) -> list[str]:
        names = (row[table.keys[0].key] for row in self._rows[table])
        return [name if isinstance(name, str) else f"{name:.15g}" for name in names]

    def _position(self, table: Table, name: str) -> int:
        """Counting the header as 1; 0 if there is no such row."""
        numbered = zip(row_numbers(table, len(self._rows[table])), self._names_on(table), strict=True)
        return next((number - HEADER + 1 for number, each in numbered if fold(each) == fold(name)), 0)

    def _base(self, table: Table, field: Field, name: str) -> Any:
        for each, row in zip(self._names_on(table), self._rows[table], strict=True):
            if fold(each) == fold(name):
                return _if_blank(field) if row.get(field.key) in (None, "") else _as_typed(row[field.key])
        return NO_ROW

    def _write_fixed(self, sheet: Any, row: int, offer: Offer) -> None:
        table, [name] = offer.target.table, offer.target.row
        sheet.write_string(f"A{row}", offer.words)
        sheet.write_string(f"B{row}", offer.target.key)
        if name == EVERY_ROW:
            sheet.write_string(f"C{row}", offer.base)
            return
        entry = table.entry_called(name)
        spellings = dict.fromkeys([name, entry.in_words] if entry else [name])
        position = _position_formula(table, [_text(each) for each in spellings])
        sheet.write_formula(f"D{row}", f"={position}", None, self._position(table, name))
        sheet.write_formula(f"C{row}", f"={_value_formula(table, offer.field, f'D{row}')}", None, offer.base)

    def _write_named(self, sheet: Any, top: int, index: int) -> None:
        name, name_cell = self._names[index] if index < len(self._names) else "", f"E{top}"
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
                formula = _text(text).replace(_NAME_MARK, f'"&{name_cell}&"').removesuffix('&""')
                write(f"{column}{row}", formula, text.replace(_NAME_MARK, name))
            write(f"C{row}", _value_formula(table, field, positions[table]), self._base(table, field, name))


def _keys(table: Table) -> str:
    return f"{quoted(table.name)}!$A${_TOP}:$A${_BOTTOM}"


def _positions(table: Table) -> str:
    return f"(ROW({_keys(table)})-ROW({quoted(table.name)}!$A${_TOP})+1)"


def _position_formula(table: Table, spellings: Sequence[str]) -> str:
    """Not MATCH, to which * and ? in a name are wildcards, and the number 74 is not the text 74."""
    is_it = "+".join(f"(TRIM({_keys(table)})={each})" for each in spellings)
    return f"SUMPRODUCT(MAX(({is_it}>0)*{_positions(table)}))"


def _name_formula(table: Table, index: int) -> str:
    """The name that comes `index` after the first, passing over blank rows and the header."""
    keys = _keys(table)
    position = f'SUMPRODUCT(SMALL(({keys}<>"")*{_positions(table)},COUNTBLANK({keys})+{index + 2}))'
    return f'IFERROR(TRIM(INDEX({keys},{position})),"")'


def _value_formula(table: Table, field: Field, position: str) -> str:
    sheet = quoted(table.name)
    header = next(each.header for each in table.columns if each.key == field.key)
    cell = f"INDEX({sheet}!${_TOP}:${_BOTTOM},{position},MATCH({_text(header)},{sheet}!${_TOP}:${_TOP},0))"
    blank = _if_blank(field)
    shown = f'IF({cell}="",{_text(blank) if isinstance(blank, str) else blank},{cell})'
    return f'IFERROR(IF({position}=0,"{NO_ROW}",{shown}),"{NOT_SHOWN}")'


def _if_blank(field: Field) -> Any:
    return BLANK if field.required or field.blank is None else _as_typed(field.blank)


def _as_typed(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value


def _text(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
