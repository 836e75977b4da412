"""Settles what the likes of 115,545 mean in a CSV file: a hundred-odd, or a hundred-odd thousand."""

import re
from collections import defaultdict

from skeena_xl.problems import InputError, Problem
from skeena_xl.workbook.cells import CellGrid, address

DECIMAL_MARKS = ("point", "comma")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_SURELY = {
    "point": re.compile(r"[-+]?(\d*\.\d+([eE][-+]?\d+)?|\d{1,3}(,\d{3}){2,}|[\d, \u00a0\u202f]+\.\d+) ?%?"),
    "comma": re.compile(r"[-+]?(\d*,\d+([eE][-+]?\d+)?|\d{1,3}(\.\d{3}){2,}|[\d. \u00a0\u202f]+,\d+) ?%?"),
}
_CUSTOM = {",": "point", ";": "comma"}  # where the comma is the decimal mark, Excel separates with semicolons
_ENOUGH = 5  # different numbers in other columns; fewer may be versions or codes
Signs = dict[str, set[str]]  # for each decimal mark, numbers that can only have it


def settle_numbers(grid: CellGrid, header: int, separator: str, decimal: str | None, label: str) -> str | None:
    """Rewrites each such number to have one reading, and returns the decimal mark if it is worth telling."""
    unsure: dict[int, list[int]] = defaultdict(list)
    signs: dict[int, Signs] = defaultdict(lambda: defaultdict(set))
    in_file: Signs = defaultdict(set)
    for row, column, value in grid.cells():
        text = str(value)
        if "." not in text and "," not in text:
            continue
        if _EITHER.fullmatch(text):
            unsure[column].append(row)
        elif row > header:  # a header such as 1.2 is an age
            for shown in (each for each, pattern in _SURELY.items() if pattern.fullmatch(text)):
                signs[column][shown].add(text)
                in_file[shown].add(text)
    used = set()
    for column, rows in unsure.items():
        has_points = any("." in str(grid.rows[row][column]) for row in rows)
        mark = decimal or _mark(signs[column], in_file, separator, has_points)
        if mark is None:
            text = str(grid.get(rows[0], column))
            message = f'"{text}" could mean {text.replace(",", ".")} or {re.sub("[.,]", "", text)}.'
            remedy = "Say which, with --decimal point or --decimal comma."
            raise InputError(Problem(f"{message} {remedy}", label, address(rows[0], column)))
        used.add(mark)
        for row in rows:
            text = str(grid.rows[row][column])
            grid.rows[row][column] = text.replace("," if mark == "point" else ".", "").replace(",", ".")
    return " or ".join(sorted(used)) or decimal or ("comma" if set(in_file) == {"comma"} else None)


def _mark(in_column: Signs, in_file: Signs, separator: str, has_points: bool) -> str | None:
    """By the column's own numbers; or else by the file's, if they are many or agree with its separator."""
    signs = in_column or in_file
    if len(signs) != 1:
        return "point" if not signs and separator == "," else None
    ((mark, numbers),) = signs.items()
    shows_thousands = any(len(re.findall("[.,]", number)) > 1 for number in numbers)
    if mark == "comma" and has_points and not shows_thousands:
        return None  # a file with decimal commas may still have a column with points
    return mark if in_column or shows_thousands or _CUSTOM.get(separator) == mark or len(numbers) >= _ENOUGH else None
