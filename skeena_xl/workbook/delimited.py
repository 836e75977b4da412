"""Reads CSV as people save it, in any usual encoding, with any usual separator and decimal mark."""

import codecs
import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook import code_pages
from skeena_xl.workbook.cells import CellGrid, Value, address
from skeena_xl.workbook.decimal_marks import settle_numbers
from skeena_xl.workbook.interface import check_input_size

_BYTE_ORDER_MARKS = {  # UTF-32 comes first, since its mark starts with that of UTF-16
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF8: "UTF-8-sig",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_STATED_SEPARATOR = re.compile(r'"?sep=([^\w\s"]|\t)"?[^\w\r\n]*(?=[\r\n])', re.IGNORECASE)  # Excel's own hint
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_ONE_BYTE = "one byte to a letter"
_SAMPLED = 200  # rows, to choose the separator by
_SAVE_AGAIN = "Open it in Excel, and save it as CSV UTF-8."
_MARKUP = re.compile(r"\s*(<(\?xml|!doctype|!--|html|head|body|meta|table|style|div)\b|MIME-Version:)", re.IGNORECASE)
_NUMBER = re.compile(r"[-\d.,]*\d")
_AGE = re.compile(r"\d([.,]\d)?")


@dataclass
class Delimited:
    """The cells of a CSV file, and how it was read."""

    grid: CellGrid  # of text alone: the input that takes a cell decides whether it is a number
    described: str  # its encoding, separator and decimal mark, in words
    warnings: list[Problem] = field(default_factory=list)


def read_delimited(
    data: bytes,
    label: str,
    decimal: str | None = None,
    text_columns: Callable[[dict[int, Value]], set[int]] = lambda headers: set(),
) -> Delimited:
    """Returns the cells of a CSV file. `label` names it in messages; `decimal` is the user's word on its mark.

    `text_columns` is given the headers, and returns the columns in which the likes of 1,234 are names.
    """
    text, encoding, is_doubtful = _decoded(data, label)
    if _MARKUP.match(text):
        raise InputError(f"{label} is a web page or XML, whatever its name says. {_SAVE_AGAIN}")
    text = text.rstrip("\x1a")  # the end-of-file mark of old programs
    if stated := _STATED_SEPARATOR.match(text):
        separator = stated[1]
        text = text[stated.end() :]
    else:
        separator = _separator(text)
    grid, widths = _cells(text, separator, label)
    if not grid.rows:
        raise InputError(f"{label} is empty. Choose the file that holds the data.")
    header = _header_row(grid, widths)
    _refuse_long_rows(grid, widths, header, label)
    described = f"{encoding.removesuffix('-sig')}, with {_SEPARATORS.get(separator, separator)}"
    if mark := settle_numbers(grid, header, text_columns(grid.rows[header]), separator, decimal, label):
        described += f" and a decimal {mark}"
    warnings = _encoding_warnings(grid, encoding, label) if is_doubtful else []
    return Delimited(grid, described, warnings + _short_row_warnings(widths, header, label))


def _decoded(data: bytes, label: str) -> tuple[str, str, bool]:
    """Returns the text, the name of its encoding, and whether that is in doubt."""
    for encoding in _likely_encodings(data):
        try:
            found = _from_one_byte(data) if encoding == _ONE_BYTE else (data.decode(encoding), encoding, False)
        except UnicodeError:
            continue
        if "\0" not in found[0]:
            return found
    raise InputError(f"{label} is neither a workbook nor text in UTF-8, UTF-16 or Windows-1252. {_SAVE_AGAIN}")


def _from_one_byte(data: bytes) -> tuple[str, str, bool]:
    """Decodes text that is not all UTF-8. Some lines may be, where files have been joined end to end."""
    if not _has_lines_of_utf8(data):
        return code_pages.decoded(data)
    lines = data.splitlines(keepends=True)
    others = [line for line in lines if not _is_utf8(line)]
    _, encoding, is_doubtful = code_pages.decoded(b"".join(others))
    codec = code_pages.CODECS[encoding]
    text = "".join(line.decode("utf-8" if _is_utf8(line) else codec, "replace") for line in lines)
    return text, f"UTF-8 and {encoding}", is_doubtful


def _is_utf8(line: bytes) -> bool:
    return line.decode("utf-8", "ignore").encode() == line


def _encoding_warnings(grid: CellGrid, encoding: str, label: str) -> list[Problem]:
    """Returns a warning that shows the first text which rests on the guess."""
    for row, column, value in grid.cells():
        if not str(value).isascii():
            message = (
                f'the file does not say how its accents are written. Taken as {encoding}, this is "{str(value)[:80]}". '
                "If that is wrong, save the file as CSV UTF-8, and import it again."
            )
            return [Problem(message, label, address(row, column), kind="encoding-guessed")]
    return []


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return [encoding]
    start = data[:2000]
    if start.count(0) > len(start) / 4:  # in UTF-16, every other byte of plain text is zero
        return ["UTF-16-LE" if start[1::2].count(0) > start[0::2].count(0) else "UTF-16-BE"]
    return ["UTF-8", _ONE_BYTE]


def _has_lines_of_utf8(data: bytes) -> bool:
    has_several_lines = len(data[:100_000].splitlines()) > 1
    return has_several_lines and not data.decode("utf-8", "ignore").isascii()


def _separator(text: str) -> str:
    """The one that cuts the most rows into one number of pieces. Commas come after those that a number cannot hold."""

    def agreement(separator: str) -> int:
        try:
            rows = list(itertools.islice(csv.reader(io.StringIO(text[:500_000], None), delimiter=separator), _SAMPLED))
        except csv.Error:
            return 0
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    scores = {separator: agreement(separator) for separator in _SEPARATORS}
    best = max(scores.values())
    if best == 0:  # a single column
        return ","
    return next(separator for separator, score in scores.items() if score >= 0.6 * best)


def _cells(text: str, separator: str, label: str) -> tuple[CellGrid, dict[int, int]]:
    """Returns the cells, and how many pieces each filled row has. Rows are numbered as Excel would show them."""
    grid = CellGrid()
    widths = {}
    filled = 0
    for row, pieces in enumerate(_rows(text, separator, label), 1):
        values: dict[int, Value] = {column: piece.strip() for column, piece in enumerate(pieces, 1) if piece.strip()}
        if values:
            grid.rows[row] = values
            widths[row] = len(pieces)
            filled += len(values)
            check_input_size(label, filled, len(widths))
    return grid, widths


def _rows(text: str, separator: str, label: str) -> Iterator[list[str]]:
    """Yields the pieces of each row, and refuses a quotation mark that is not closed where it should be."""
    lines: list[str] = []  # of the row that is being read

    def source() -> Iterator[str]:
        # A blank line is added, so that a quotation left open on the last line runs on into another, as any does.
        for line in itertools.chain(io.StringIO(text, None), ["\n"]):
            lines.append(line)
            yield line

    dialect: dict[str, Any] = {"delimiter": separator, "skipinitialspace": separator != "\t"}
    reader = csv.reader(source(), **dialect)
    row = 1
    try:
        for pieces in reader:
            if len(lines) > 1 and (column := _runaway_column(pieces, lines, dialect)):
                raise _unclosed_quote(label, reader.line_num - len(lines) + 1, address(row, column))
            yield pieces
            lines.clear()
            row += 1
    except csv.Error as error:
        if len(lines) > 1:
            raise _unclosed_quote(label, reader.line_num - len(lines) + 1, address(row, 1)) from None
        raise InputError(f"{label} cannot be read as CSV near line {reader.line_num}: {error}. {_SAVE_AGAIN}") from None


def _runaway_column(pieces: list[str], lines: list[str], dialect: dict[str, Any]) -> int | None:
    """Returns the column of a quoted value that takes in other rows, in a row that runs over several lines."""
    broken = [column for column, piece in enumerate(pieces, 1) if "\n" in piece]
    try:
        next(csv.reader((line.rstrip(" \n") + "\n" for line in lines), strict=True, **dialect))
    except csv.Error:  # it is never closed, or only by the mark that opens another value
        return broken[0] if broken else len(pieces)
    return next(
        (column for column in broken if _holds_a_row(pieces[column - 1], dialect["delimiter"], len(pieces))), None
    )


def _holds_a_row(value: str, separator: str, width: int) -> bool:
    """Whether a later line of a quoted value has as many pieces as a row of the file, or several that are numbers."""
    later = [line.split(separator) for line in value.strip().split("\n")[1:]]
    return any(len(pieces) >= max(width, 2) or sum(map(str.isdigit, pieces)) > 2 for pieces in later)


def _unclosed_quote(label: str, line: int, cell: str) -> InputError:
    message = f"a quotation mark opens here, on line {line}, and swallows the rows after it. Close it, or remove it."
    return InputError(Problem(message, label, cell, kind="unclosed-quote"))


def _header_row(grid: CellGrid, widths: dict[int, int]) -> int:
    """The first full row; unless that is a title with commas in it, above headers that are as wide as the data."""
    most = max(map(len, grid.rows.values()))
    usual = Counter(reversed(widths.values())).most_common(1)[0][0]  # reversed, so that a tie goes to the later rows
    first = next(row for row, values in grid.rows.items() if len(values) * 2 > most or len(values) > 3)
    fitting = next((row for row in widths if widths[row] == usual and len(grid.rows[row]) * 2 > usual), first)
    texts = [str(value) for value in grid.rows[fitting].values()]
    return fitting if usual > 1 and _could_be_headers(texts) else first


def _could_be_headers(texts: list[str]) -> bool:
    """Whether any numbers among the texts are years or ages."""
    numbers = [text for text in texts if _NUMBER.fullmatch(text)]
    are_years = len(numbers) > 2 and all(re.fullmatch(r"(19|20)\d\d", text) for text in numbers)
    are_ages = len(numbers) != 1 and len(texts) - len(numbers) > 1 and all(map(_AGE.fullmatch, numbers))
    return are_years or are_ages


def _refuse_long_rows(grid: CellGrid, widths: dict[int, int], header: int, label: str) -> None:
    """Refuses a row with more pieces than the header, since its numbers would be under the wrong headers."""
    rows = grid.rows
    longer = next((row for row in rows if row > header and max(rows[row]) > widths[header]), None)
    if longer and any(re.fullmatch(r"[-\d.,]+", str(value)) for value in rows[longer].values()):
        message = (
            f"this row has {widths[longer]} values, and row {header} has {widths[header]} headers. A number such as "
            "115,545 must be in quotation marks, and row names need a header. Mend the row, or save the file again."
        )
        raise InputError(Problem(message, label, address(longer, max(rows[longer])), kind="long-row"))


def _short_row_warnings(widths: dict[int, int], header: int, label: str) -> list[Problem]:
    message = "this row has fewer values than there are headers, so its last columns are taken as blank."
    short = [row for row, width in widths.items() if row > header and 1 < width < widths[header]]
    return [Problem(message, label, address(row, 1), kind="short-row") for row in short]
