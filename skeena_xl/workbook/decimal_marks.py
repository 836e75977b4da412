"""Settles what the likes of 115,545 mean in a CSV file: a hundred-odd, or a hundred-odd thousand."""

import re
from collections import defaultdict

from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import CellGrid, address

DECIMAL_MARKS = ("point", "comma")
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_UNAMBIGUOUS = {
    "point": re.compile(r"[-+]?(\d*\.\d+([eE][-+]?\d+)?|\d{1,3}(,\d{3}){2,}|[\d, \u00a0\u202f]+\.\d+) ?%?"),
    "comma": re.compile(r"[-+]?(\d*,\d+([eE][-+]?\d+)?|\d{1,3}(\.\d{3}){2,}|[\d. \u00a0\u202f]+,\d+) ?%?"),
}
_USUAL_MARK = {",": "point", ";": "comma"}  # where the comma is the decimal mark, Excel separates with semicolons
_ENOUGH = 5  # different numbers in other columns; fewer may be versions or codes
Evidence = dict[str, set[str]]  # for each decimal mark, numbers that can only have it


def settle_numbers(
    grid: CellGrid, header: int, names: set[int], separator: str, decimal: str | None, label: str
) -> str | None:
    """Rewrites each ambiguous number to have one reading, and returns the decimal mark if it is worth telling.

    The columns in `names` hold text, which is neither rewritten nor taken as a sign of the mark.
    """
    ambiguous_rows, by_column, in_file = _survey(grid, header, names)
    used = set()
    for column, rows in ambiguous_rows.items():
        texts = {row: str(grid.rows[row][column]) for row in rows}
        has_points = any("." in text for text in texts.values())
        mark = decimal or _mark(by_column[column], in_file, separator, has_points)
        if mark is None:
            raise InputError(_two_readings(texts[rows[0]], label, address(rows[0], column)))
        used.add(mark)
        thousands_mark = "," if mark == "point" else "."
        for row, text in texts.items():
            grid.rows[row][column] = text.replace(thousands_mark, "").replace(",", ".")
    if used:
        return " or ".join(sorted(used))
    if decimal:
        return decimal
    return "comma" if set(in_file) == {"comma"} else None


def _survey(grid: CellGrid, header: int, names: set[int]) -> tuple[dict[int, list[int]], dict[int, Evidence], Evidence]:
    """Returns the rows of each column's ambiguous numbers, each column's evidence, and that of the whole file."""
    ambiguous_rows: dict[int, list[int]] = defaultdict(list)
    by_column: dict[int, Evidence] = defaultdict(lambda: defaultdict(set))
    in_file: Evidence = defaultdict(set)
    for row, column, value in grid.cells():
        text = str(value)
        if ("." not in text and "," not in text) or column in names:
            continue
        if _AMBIGUOUS.fullmatch(text):
            ambiguous_rows[column].append(row)
        elif row > header:  # a header such as 1.2 is an age
            for mark, pattern in _UNAMBIGUOUS.items():
                if pattern.fullmatch(text):
                    by_column[column][mark].add(text)
                    in_file[mark].add(text)
    return ambiguous_rows, by_column, in_file


def _two_readings(text: str, label: str, cell: str) -> Problem:
    small = text.replace(",", ".")
    large = re.sub("[.,]", "", text)
    message = f'"{text}" could mean {small} or {large}. Say which, with --decimal point or --decimal comma.'
    return Problem(message, label, cell, kind="ambiguous-number", options=("--decimal POINT_OR_COMMA",))


def _mark(in_column: Evidence, in_file: Evidence, separator: str, has_points: bool) -> str | None:
    """A column's decimal mark: by its own numbers, or else by the file's if they are many or suit its separator."""
    evidence = in_column or in_file
    if len(evidence) != 1:
        return "point" if not evidence and separator == "," else None
    ((mark, numbers),) = evidence.items()
    shows_thousands = any(len(re.findall("[.,]", number)) > 1 for number in numbers)
    if mark == "comma" and has_points and not shows_thousands:
        return None  # a file with decimal commas may still have a column with points
    is_sure = in_column or shows_thousands or _USUAL_MARK.get(separator) == mark or len(numbers) >= _ENOUGH
    return mark if is_sure else None
