"""Formulas that find an input as the reader does: the sheet by name, the column by header and the row by key.

Every reference to an input sheet goes through INDIRECT. Deleting rows, columns or a sheet then breaks nothing,
and an optional sheet is seen as soon as it is copied in.
"""

from collections.abc import Iterable

from skeena_xl.inputs.declaration import Field, Table
from skeena_xl.inputs.kinds import Number
from skeena_xl.templates.formats import as_typed, literal
from skeena_xl.templates.plan_view.workings import Single, Strip, Workings
from skeena_xl.workbook.cells import quoted
from skeena_xl.workbook.interface import MOST_TABLE_ROWS
from skeena_xl.workbook.names import fold

UNREADABLE = '"?"'
_HEADER_ROWS = 30  # how far down the headers are sought
_LAST_COLUMN = "AZ"  # and how far across
_ENTRY_ROWS = 200


def folded(value: object) -> str:
    """Returns a formula for a name, blind to case and spacing."""
    return f'LOWER(SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({value}," ",""),"_",""),"\N{NO-BREAK SPACE}",""))'


def is_among(value: object, words: Iterable[str]) -> str:
    """Returns a formula for whether a value is one of the words. An error is among nothing.

    It uses FIND, which unlike MATCH takes no * or ? for a wildcard.
    """
    listed = literal("|" + "|".join(sorted(words)) + "|")
    return f'ISNUMBER(FIND("|"&{value}&"|",{listed}))'


def is_total(key: object) -> str:
    """Returns a formula for whether a folded name is that of a row of totals, which the reader leaves out."""
    return is_among(key, ("total", "totals", "grandtotal", "subtotal", "sum", "mean", "average", "avg"))


def _read(value: str, field: Field) -> str:
    """Returns a formula for an input's value, its default if it is blank, or "?".

    Text is never taken for a number: how Excel would read 0,55 depends on the computer's language.
    """
    kind = field.kind
    blank = repr(field.blank) if isinstance(field.blank, float) else '""'
    if isinstance(kind, Number):
        above = ">" if kind.above_low else ">="
        allowed = f"ISNUMBER({value})*({value}{above}{kind.low:.12g})*({value}<={kind.high:.12g})"
        return f'IFERROR(IF(TRIM({value})="",{blank},IF({allowed},{value},{UNREADABLE})),{UNREADABLE})'
    return f'IFERROR(IF(TRIM({value})="",{blank},{value}),{UNREADABLE})'


def _sheet_prefix(name: str) -> str:
    """Returns a formula for what goes before a cell's address, allowing for the usual slips in a sheet's name."""
    usual, *others = dict.fromkeys([name, f"{name} ", name.replace(" ", ""), name.replace(" ", "_")])
    formula = literal(f"{quoted(usual)}!")
    for spelling in others:
        prefix = f"{quoted(spelling)}!"
        formula = f"IF(ISREF(INDIRECT({literal(prefix + 'A1')})),{literal(prefix)},{formula})"
    return formula


class InputSheet:
    """The formulas that find one input sheet, its headers and its cells."""

    def __init__(self, workings: Workings, table: Table) -> None:
        self._workings = workings
        self.table = table
        self._columns: dict[str, Single] = {}
        self._sheet = workings.single(f"{table.name}: sheet", _sheet_prefix(table.name))
        self.is_there = f'ISREF(INDIRECT({self._sheet}&"A1"))'
        top = folded(f'INDIRECT({self._sheet}&"A1:{_LAST_COLUMN}{_HEADER_ROWS}")')
        first = f"MIN(IF({is_among(top, table.keys[0].spellings)},{workings.place.first(_HEADER_ROWS)},99))"
        self.header_row = workings.single(f"{table.name}: row of headers", f"MOD({first},99)", array=True)

    def column(self, key: str) -> Single:
        """Returns the cell that holds a column's number, or 0 if its header is not found."""
        if key not in self._columns:
            field = self._field(key)
            row = self.header_row
            headers = folded(f'INDIRECT({self._sheet}&"A"&{row}&":{_LAST_COLUMN}"&{row})')
            formula = f"IFERROR(MATCH(1,1*{is_among(headers, field.spellings)},0),0)"
            self._columns[key] = self._workings.single(f"{self.table.name}: {field.label}", formula, array=True)
        return self._columns[key]

    def cells(self, key: str, length: int) -> Strip:
        """Adds the first rows of a column, with its default for a blank and "?" for what is no plain value."""
        field = self._field(key)
        area = self._workings.single(f"Cells of {field.label}", self._area(key, 1, length))
        return self._workings.array(f"{self.table.name}: {field.label}", length, _read(f"INDIRECT({area})", field))

    def entry(self, name: str, key: str = "value") -> Single:
        """Adds a cell for a setting, or a fishery's rate. One that may be left out has its default then."""
        entry = self.table.entries_by_name[fold(name)]
        names = folded(f"INDIRECT({self._area(self.table.keys[0].key, 1, _ENTRY_ROWS)})")
        place = f"IFERROR(MATCH(1,1*{is_among(names, [fold(name)])},0),0)"
        row = self._workings.single(f"Place of {name}", place, array=True)
        value = _read(f"INDIRECT({self._sheet}&ADDRESS({self.header_row}+{row},{self.column(key)}))", entry.fields[key])
        default = entry.shipped[key] if self.table.holds_settings or entry.optional else None
        absent = repr(default) if isinstance(default, float) else literal(as_typed(default) or "")
        return self._workings.single(name, f"IF({row}=0,{absent},{value})")

    def has_rows(self) -> str:
        """Returns a formula for whether anything stands beneath the headers, or on a sheet without them."""
        below = f'INDIRECT({self._sheet}&"A"&({self.header_row}+1)&":ZZ{MOST_TABLE_ROWS}")'
        return f"IF({self.is_there},COUNTA({below})>0,FALSE)"

    def runs_past(self, length: int) -> str:
        """Returns a formula for whether the table has more than `length` rows."""
        key = self.table.keys[0].key
        return f"IF({self.column(key)}>0,COUNTA(INDIRECT({self._area(key, length + 1, MOST_TABLE_ROWS)}))>0,FALSE)"

    def lacks(self) -> str:
        """Returns a formula that names the sheet, or the first column asked for, that is not found; or no text."""
        name = self.table.name
        formula = '""'
        for key, column in reversed(self._columns.items()):
            no_header = literal(f"{name} needs the header {self._field(key).header}. ")
            formula = f"IF({column}=0,{no_header},{formula})"
        no_sheet = literal(f"There is no sheet named {name}. ")
        return f"IF({self.is_there},{formula},{no_sheet})"

    def _area(self, key: str, first: int, last: int) -> str:
        """Returns a formula for the address of some of a column's cells, counted from beneath its header."""
        column = self.column(key)
        row = self.header_row
        return f'IF({column}=0,"",{self._sheet}&ADDRESS({row}+{first},{column})&":"&ADDRESS({row}+{last},{column}))'

    def _field(self, key: str) -> Field:
        return next(field for field in self.table.fields if field.key == key)


class Inputs:
    """Each input sheet, sought once."""

    def __init__(self, workings: Workings) -> None:
        self.workings = workings
        self._sources: dict[Table, InputSheet] = {}

    def __getitem__(self, table: Table) -> InputSheet:
        if table not in self._sources:
            self._sources[table] = InputSheet(self.workings, table)
        return self._sources[table]
