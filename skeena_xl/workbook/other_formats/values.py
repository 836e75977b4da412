"""A program that is given a workbook on its standard input, and gives back each sheet's values, pickled.

calamine may panic or abort on a damaged file, and Python can neither catch an abort nor silence a panic. So it runs
in a process of its own, which imports nothing of ours.
"""

import io
import pickle
import sys

NEEDS_PASSWORD = 3  # exit statuses
NOT_INSTALLED = 4


def main() -> int:
    """Writes, for each sheet, its name, the row and column at which its values start (from 0), and its rows."""
    try:
        import python_calamine as calamine
    except ImportError:
        return NOT_INSTALLED
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except calamine.PasswordError:
        return NEEDS_PASSWORD
    sheets = []
    for index, name in enumerate(book.sheet_names):
        sheet = book.get_sheet_by_index(index)
        sheets.append((name, sheet.start or (0, 0), sheet.to_python()))
    pickle.dump(sheets, sys.stdout.buffer)
    return 0


if __name__ == "__main__":
    sys.exit(main())
