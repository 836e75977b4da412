"""Finds a workbook that is open in Excel, for `run --live`."""

from pathlib import Path
from typing import Any

from skeena_xl.problems import InputError


def find_open_book(path: Path | None) -> Any:
    """The workbook of that name, or else the active one."""
    books, active = _open_books()
    if path is None and active is not None:
        return active
    named = [book for book in books if path and book.name.casefold() == path.name.casefold()]
    if path and path.exists():  # OneDrive gives an address in place of a path, which cannot be compared
        named = [book for book in named if "://" in book.fullname or Path(book.fullname).resolve() == path.resolve()]
    if len(named) > 1:
        raise InputError(f"{path} is open in more than one copy of Excel. Close all but one.")
    if not named:
        raise InputError(f"{path or 'The workbook'} is not open in Excel. Open it, or leave out --live.")
    return named[0]


def _open_books() -> tuple[list[Any], Any]:
    import xlwings

    if xlwings.engines.active is None:
        raise InputError("--live needs Excel, on Windows or a Mac. Leave it out to run the file on disk.")
    books = [book for app in xlwings.apps for book in app.books]
    return books, xlwings.apps.active.books.active if books else None
