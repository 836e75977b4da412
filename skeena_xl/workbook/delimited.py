"""Reads CSV as people save it, in any usual encoding, with any usual separator and decimal mark."""

import codecs
import csv
import io
import itertools
import re
from collections import Counter
from dataclasses import dataclass, field

from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import CellGrid, address
from skeena_xl.workbook.decimal_marks import settle_numbers
from skeena_xl.workbook.interface import check_input_size

_MARKS = (
    *((codecs.BOM_UTF32_LE, "UTF-32"), (codecs.BOM_UTF32_BE, "UTF-32"), (codecs.BOM_UTF8, "UTF-8-sig")),
    *((codecs.BOM_UTF16_LE, "UTF-16"), (codecs.BOM_UTF16_BE, "UTF-16")),
)
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_SAMPLED = 200  # rows, to choose the separator by
_SAVE_AGAIN = "Open it in Excel, and save it as CSV UTF-8."
_NUMBER = re.compile(r"[-\d.,]*\d")
_AGE = re.compile(r"\d([.,]\d)?")


@dataclass
class Delimited:
    grid: CellGrid  # of text alone: the input that takes a cell decides whether it is a number
    described: str
    warnings: list[Problem] = field(default_factory=list)


def read_delimited(data: bytes, label: str, decimal: str | None = None) -> Delimited:
    text, encoding = _decoded(data, label)
    text = text.rstrip("\x1a")
    stated = re.match(r'"?sep=([^\w\s"]|\t)"?[^\w\r\n]*(?=[\r\n])', text, re.IGNORECASE)  # Excel's own hint
    separator = stated[1] if stated else _separator(text)
    read = Delimited(CellGrid(), f"{encoding.removesuffix('-sig')}, with {_SEPARATORS.get(separator, separator)}")
    widths = _fill(read.grid, text[stated.end() if stated else 0 :], separator, label)
    if not read.grid.rows:
        raise InputError(f"{label} is empty. Choose the file that holds the data.")
    header = _header_row(read.grid, widths)
    _check_widths(read, widths, header, label)
    if mark := settle_numbers(read.grid, header, separator, decimal, label):
        read.described += f" and a decimal {mark}"
    return read


def _decoded(data: bytes, label: str) -> tuple[str, str]:
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1] or ["UTF-8", "Windows-1252"]
    if len(encodings) > 1 and data[:2000].count(0) > len(data[:2000]) / 4:
        encodings = ["UTF-16-LE" if data[1:2000:2].count(0) > data[0:2000:2].count(0) else "UTF-16-BE"]
    several_lines = len(data[:100_000].splitlines()) > 1
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if encoding == "Windows-1252" and not data.decode("utf-8", "ignore").isascii():  # files joined end to end
            lines = [_decoded(line, label)[0] for line in data.splitlines(keepends=True)] if several_lines else []
            text, encoding = ("".join(lines), "UTF-8 and Windows-1252") if lines else (text, encoding)
        if "\0" not in text:
            return text, encoding
    raise InputError(f"{label} is neither a workbook nor text in UTF-8, UTF-16 or Windows-1252. {_SAVE_AGAIN}")


def _separator(text: str) -> str:
    """The one that cuts the most rows into one number of pieces. Commas come after those that a number cannot hold."""

    def agreement(separator: str) -> int:
        try:
            rows = list(itertools.islice(csv.reader(io.StringIO(text[:500_000], None), delimiter=separator), _SAMPLED))
        except csv.Error:
            return 0
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    scores = {separator: agreement(separator) for separator in _SEPARATORS}
    return next(
        each for each, score in scores.items() if score >= 0.6 * max(scores.values()) and (score or each == ",")
    )


def _fill(grid: CellGrid, text: str, separator: str, label: str) -> dict[int, int]:
    """Returns how many pieces each filled row has. Rows are numbered as Excel would show them."""
    reader = csv.reader(io.StringIO(text, None), delimiter=separator, skipinitialspace=separator != "\t")
    widths, cells = {}, 0
    try:
        for row, texts in enumerate(reader, 1):
            values = {column: each.strip() for column, each in enumerate(texts, 1) if each.strip()}
            for column in (column for column, each in values.items() if "\n" in each):
                if any(line.count(separator) >= max(len(texts) - 1, 1) for line in values[column].split("\n")[1:]):
                    message = "a quotation mark opens here and swallows the rows after it. Close it, or remove it."
                    raise InputError(Problem(message, label, address(row, column)))
            if values:
                grid.rows[row], widths[row] = dict(values), len(texts)
                cells += len(values)
                check_input_size(label, cells, len(widths))
    except csv.Error as error:
        raise InputError(f"{label} cannot be read as CSV near line {reader.line_num}: {error}. {_SAVE_AGAIN}") from None
    return widths


def _header_row(grid: CellGrid, widths: dict[int, int]) -> int:
    """The first full row; unless that is a title with commas in it, above headers that are as wide as the data."""
    most, usual = max(map(len, grid.rows.values())), Counter(reversed(widths.values())).most_common(1)[0][0]
    first = next(row for row, values in grid.rows.items() if len(values) * 2 > most or len(values) > 3)
    fitting = next((row for row in widths if widths[row] == usual and len(grid.rows[row]) * 2 > usual), first)
    texts = [str(value) for value in grid.rows[fitting].values()]
    numbers = [text for text in texts if _NUMBER.fullmatch(text)]
    are_years = len(numbers) > 2 and all(re.fullmatch(r"(19|20)\d\d", text) for text in numbers)
    are_ages = len(numbers) != 1 and len(texts) - len(numbers) > 1 and all(map(_AGE.fullmatch, numbers))
    return fitting if usual > 1 and (are_years or are_ages) else first


def _check_widths(read: Delimited, widths: dict[int, int], header: int, label: str) -> None:
    """A row with a piece more or less than the header has its values under the wrong headers."""
    rows = read.grid.rows
    longer = next((row for row in rows if row > header and max(rows[row]) > widths[header]), None)
    if longer and any(re.fullmatch(r"[-\d.,]+", str(each)) for each in rows[longer].values()):
        message = (
            f"this row has {widths[longer]} values, and row {header} has {widths[header]} headers. A number such as "
            "115,545 must be in quotation marks, and row names need a header. Mend the row, or save the file again."
        )
        raise InputError(Problem(message, label, address(longer, max(rows[longer]))))
    for row in (row for row in rows if row > header and 1 < widths[row] < widths[header]):
        message = "this row has fewer values than there are headers, so its last columns are taken as blank."
        read.warnings.append(Problem(message, label, address(row, 1)))
