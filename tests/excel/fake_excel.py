"""An xlwings engine over openpyxl, so that tests drive the real Book API.

It has the habits of Excel that matter here: typed text is interpreted, numbers come back as floats,
errors as codes, and one cell as a scalar. It records each member used, in `USED`.
"""

import datetime
import re
from types import SimpleNamespace

import openpyxl
import xlwings
from openpyxl.utils import range_boundaries
from openpyxl.workbook.defined_name import DefinedName
from xlwings import base_classes

from tests.helpers import parts

ERRORS = {"#N/A": -2146826246, "#REF!": -2146826265, "#DIV/0!": -2146826281, "#SPILL!": -2146826243}
NAMED_ERRORS = {code: name for name, code in ERRORS.items() if name != "#SPILL!"}
USED = set()  # (class, member, whether it was assigned)


class Recorded:
    def __getattribute__(self, name):
        if not name.startswith("_"):
            USED.add((type(self).__name__, name, False))
        return object.__getattribute__(self, name)

    def __setattr__(self, name, value):
        if not name.startswith("_"):
            USED.add((type(self).__name__, name, True))
        object.__setattr__(self, name, value)

    def _start_with(self, **values):
        self.__dict__.update(values)


class Engine:
    name, type = "excel", "desktop"

    @staticmethod
    def prepare_xl_data_element(value, options):
        return "" if value is None else value

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        def clean(value):
            if type(value) is int and value in NAMED_ERRORS:
                return NAMED_ERRORS[value] if err_to_str else None
            return empty_as if value in ("", None) else value

        return [[clean(value) for value in row] for row in data]


class App(Recorded):
    def __init__(self):
        self._alerts, self._statuses, self._calls, self._general = [], [], 0, "General"
        api = SimpleNamespace(ActiveWindow=SimpleNamespace())
        self._start_with(engine=Engine(), api=api, pid=1, calculation="automatic", screen_updating=True)
        self._start_with(books=Books(self), selection=None)

    status_bar = property(lambda self: self._statuses[-1], lambda self, text: self._statuses.append(text))

    def alert(self, prompt, title, buttons, mode, callback):
        self._alerts.append(prompt)

    def calculate(self): ...

    def activate(self, steal_focus):
        Engine.apps = [self]


class Books(Recorded):
    def __init__(self, app):
        self._start_with(app=app)

    def __call__(self, name):
        raise KeyError(name)

    def open(self, path, *options):
        return Book(self.app, path)


class Book(Recorded):
    def __init__(self, app, path):
        self._file, self._cached = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)
        self._sheets = [Sheet(self, sheet) for sheet in self._file]
        self._active, self._selected = self._sheets[0], None
        self._start_with(app=app, name=str(path).rpartition("/")[2], fullname=str(path))
        self._start_with(sheets=Sheets(self), names=Names(self, None))
        drawing = re.compile(rb'name="(Skeena chart \w+)"')

        for sheet in self._sheets:
            if sheet._file._charts:  # openpyxl drops their names
                found = [name for xml in parts(path).values() for name in drawing.findall(xml)]
                sheet._charts = [Chart(sheet, name.decode()) for name in found]

    def activate(self): ...

    def close(self): ...


class Collection(Recorded):
    def __init__(self, items):
        self._items = items

    def __call__(self, key):
        if isinstance(key, int):
            return self._items[key - 1]
        return {item.name: item for item in self._items}[key]

    def __len__(self):
        return len(self._items)

    def __iter__(self):
        return iter(list(self._items))


class Sheets(Collection):
    def __init__(self, book):
        self._book, self._items = book, book._sheets

    active = property(lambda self: self._book._active)

    def add(self, before, after, name):
        self._items.append(Sheet(self._book, self._book._file.create_sheet(name)))
        self._book._active = self._items[-1]
        return self._items[-1]


class Sheet(Recorded):
    def __init__(self, book, sheet):
        self._file, self._charts = sheet, []
        api = SimpleNamespace(ProtectContents=sheet.protection.sheet)
        self._start_with(book=book, name=sheet.title, api=api, visible=True, page_setup=PageSetup())
        self._start_with(names=Names(book, self))

    charts = property(lambda self: Charts(self))

    @property
    def used_range(self):
        cells = [*self._file._cells] or [(1, 1)]
        rows, columns = zip(*cells, strict=True)
        return Range(self, min(rows), min(columns), max(rows), max(columns))

    def range(self, first, second=None):
        if isinstance(first, Range):
            return Range(self, *first._box[:2], *second._box[2:])
        if isinstance(first, tuple):
            row, column, height, width = (*first, 1, 1)[:4]
            return Range(self, row, column, row + height - 1, column + width - 1)
        left, top, right, bottom = range_boundaries(first)
        return Range(self, top, left, bottom, right)

    def activate(self):
        self.book._active = self


class Range(Recorded):
    max_cells_per_read = max_cells_per_write = None

    def __init__(self, sheet, top, left, bottom, right):
        self._sheet, self._box = sheet, (top, left, bottom, right)
        self._start_with(sheet=sheet, row=top, column=left, shape=(bottom - top + 1, right - left + 1), api=True)
        self._start_with(font=Font(), column_width=8, row_height=15, left=left, top=top, width=1, height=1)
        sheet.book.app._calls += 1

    def __len__(self):
        return self.shape[0] * self.shape[1]

    def __call__(self, row, column):
        return self._sheet.range((self.row + row - 1, self.column + column - 1))

    def _positions(self):
        top, left, bottom, right = self._box
        assert (bottom - top + 1) * (right - left + 1) < 1e6, "this would be very slow in Excel"
        return [[(row, column) for column in range(left, right + 1)] for row in range(top, bottom + 1)]

    def _each(self, read):
        rows = tuple(tuple(read(self._sheet._file._cells.get(at)) for at in row) for row in self._positions())
        return rows[0][0] if self.shape == (1, 1) else rows

    def _calculated(self, cell):
        if cell is None:
            return None
        value = cell.value
        if cell.data_type == "f":
            saved = self._sheet.book._cached
            value = saved[self._sheet.name][cell.coordinate].value if self._sheet.name in saved else None
        if cell.data_type == "e" or value == "#SPILL!":
            return ERRORS[value]
        if type(value) is datetime.date:
            return datetime.datetime.combine(value, datetime.time())
        return float(value) if type(value) is int else value

    @property
    def raw_value(self):
        return self._each(self._calculated)

    @raw_value.setter
    def raw_value(self, rows):
        for positions, values in zip(self._positions(), rows, strict=True):
            for at, value in zip(positions, values, strict=True):
                cell = self._sheet._file.cell(*at)
                if isinstance(value, str) and value.startswith("'"):
                    cell.value, cell.data_type = value[1:], "s"
                else:
                    assert type(value) in (int, float, bool) or value[:1] in ("", "="), "Excel would interpret this"
                    cell.value = None if value == "" else value

    @property
    def formula(self):
        return self._each(lambda cell: "" if cell is None else str(cell.value or ""))

    formula = formula.setter(raw_value.fset)

    @property
    def number_format(self):
        cell = self._sheet._file._cells.get(self._box[:2])
        return self._sheet.book.app._general if cell is None else cell.number_format

    @number_format.setter
    def number_format(self, code):
        self._sheet._file.cell(*self._box[:2]).number_format = code

    def clear_contents(self):
        for at in {at for row in self._positions() for at in row} & self._sheet._file._cells.keys():
            self._sheet._file._cells[at].value = None

    def get_special_cells(self, kind, value_type):
        cells = self._sheet._file._cells.items()
        chosen = [
            at for at, cell in cells if cell.value is not None and (cell.data_type == "f") == (kind == "formulas")
        ]
        return [Range(self._sheet, *at, *at) for at in chosen]

    def select(self):
        assert self._sheet.book._active is self._sheet, "Excel selects only on the active sheet"
        self._sheet.book._selected = f"{self._sheet.name}!{openpyxl.utils.get_column_letter(self.column)}{self.row}"


class Font(Recorded): ...


class PageSetup(Recorded): ...


class Names(Recorded):
    def __init__(self, book, sheet):
        self._book, self._sheet = book, sheet

    def snapshot(self):
        names = [Name(self._sheet, name) for name in self._sheet._file.defined_names]
        return [(name.name, name) for name in names]

    def add(self, name, refers_to):
        sheet, _, local = name.rpartition("!")
        self._book._file[sheet.strip("'")].defined_names[local] = DefinedName(local, attr_text=refers_to[1:])


class Name(Recorded):
    def __init__(self, sheet, name):
        self._names, self._key = sheet._file.defined_names, name
        self._start_with(name=f"'{sheet.name}'!{name}", refers_to=f"={self._names[name].attr_text}")

    def delete(self):
        del self._names[self._key]


class Charts(Collection):
    def __init__(self, sheet):
        self._sheet, self._items = sheet, sheet._charts

    def add(self, left, top, width, height, **options):
        self._items.append(Chart(self._sheet, f"Chart {len(self._items) + 1}"))
        return self._items[-1]


class Chart(Recorded):
    def __init__(self, sheet, name):
        self._sheet, self._source = sheet, None
        self._start_with(name=name, category_axis=ChartAxis(), value_axis=ChartAxis(), legend=ChartLegend())
        self._start_with(left=0, top=0, width=0, height=0)

    def set_source_data(self, source, plot_by):
        self._source = source._box
        self._start_with(series=ChartSeriesCollection([ChartSeries() for _ in range(source.shape[1])]))

    def set_x_axis_values(self, source): ...

    def delete(self):
        self._sheet._charts.remove(self)


class Settable(Recorded):
    def __init__(self):
        self._start_with(api=SimpleNamespace())

    def set(self, **values):
        for name, value in values.items():
            if value is not base_classes._UNSET:
                setattr(self, name, value)


class ChartAxis(Settable): ...


class ChartSeries(Settable): ...


class ChartLegend(Recorded): ...


class ChartSeriesCollection(Collection): ...


def open_in_excel(path):
    return xlwings.Book(impl=Book(App(), path))


def cells_of(book, sheets):
    return {
        (name, cell.coordinate): cell.value
        for name in sheets
        for cell in book.impl._file[name]._cells.values()
        if cell.value is not None
    }
