"""The file of data, as grids of cells."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from skeena_xl.catalogue import every_table
from skeena_xl.importing.request import Request
from skeena_xl.inputs.kinds import Text
from skeena_xl.inputs.reading import vocabulary
from skeena_xl.inputs.reading.columns import is_among, is_remark, text_of
from skeena_xl.inputs.reading.headers import claim, count_recognised
from skeena_xl.inputs.reading.options import IGNORE, ImportOptions
from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import CellGrid, Value
from skeena_xl.workbook.delimited import read_delimited
from skeena_xl.workbook.disk import MOST_INPUT_BYTES, DiskWorkbook
from skeena_xl.workbook.file_names import check_name
from skeena_xl.workbook.opening import MEGABYTE, is_other_format
from skeena_xl.workbook.placement import has_claim

_WORKBOOK_STARTS = (b"PK\x03\x04", bytes.fromhex("d0cf11e0"))


@dataclass(frozen=True)
class DataFile:
    """A CSV file or a workbook to import from. A sheet is read only when its function is called."""

    name: str
    described: str  # what sort of file it is, for the report
    sheets: Mapping[str, Callable[[], CellGrid]]  # a CSV file has one, with no name
    warnings: list[Problem] = field(default_factory=list)

    def label(self, sheet: str) -> str:
        """Returns what messages call one of its sheets."""
        return f"[{self.name}]{sheet}" if sheet else self.name


def open_data(request: Request) -> DataFile:
    """Opens the file as a workbook or as text, by what is in it, whatever it is called."""
    path = request.path
    check_name(path)
    contents = _read_unless_workbook(path)
    if contents is not None:
        text = read_delimited(contents, path.name, request.decimal, partial(_text_columns, options=request.options()))
        return DataFile(path.name, text.described, {"": lambda: text.grid}, text.warnings)
    if is_other_format(path):
        from skeena_xl.workbook.other_formats.book import read_sheets  # slow to load, and seldom needed

        return DataFile(path.name, "a workbook", read_sheets(path))
    book = DiskWorkbook.open(path)
    names = [name for name in book.sheet_names() if not has_claim(book, name)]
    return DataFile(path.name, "a workbook", {name: partial(book.read, name) for name in names})


def _text_columns(headers: dict[int, Value], options: ImportOptions) -> set[int]:
    """Returns the columns that hold names or remarks, in the table that their headers fit best."""
    grid = CellGrid({1: headers})
    table = max(every_table(), key=lambda table: count_recognised(grid, 1, table, options))
    columns = set()
    for column, header in headers.items():
        typed = text_of(header)
        name = options.renamed(typed) or typed
        if found := claim(table, name):
            is_text = isinstance(found.field.kind, Text)
        else:
            is_text = is_remark(name) or is_among(name, (*vocabulary.STOCK, IGNORE))
        if is_text:
            columns.add(column)
    return columns


def _read_unless_workbook(path: Path) -> bytes | None:
    try:
        with path.open("rb") as file:
            start = file.read(4)
            if start in _WORKBOOK_STARTS:
                return None
            if path.stat().st_size > MOST_INPUT_BYTES:
                raise InputError(f"{path.name} is past the limit of {MOST_INPUT_BYTES // MEGABYTE} MB. Split it.")
            return start + file.read()
    except FileNotFoundError as error:
        raise InputError(f"There is no file {path}. Check the name, and the folder that you are in.") from error
    except OSError as error:
        message = f"{path} could not be read: {error.strerror}. Name a file, and close it if it is open."
        raise InputError(message) from error
