"""Result tables as CSV files."""

from pathlib import Path
from typing import Any

from skeena_xl.problems import InputError
from skeena_xl.sheets.results import Results
from skeena_xl.workbook.files import replacing


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {folder} could not be made: {error.strerror}. Choose another.") from error


def write_csv(results: Results, folder: Path) -> None:
    make_folder(folder)
    for name, frame in results.tables.items():
        for column in frame.select_dtypes(exclude=["number", "bool"]):
            frame[column] = frame[column].map(_as_text)
        text = frame.to_csv(index=False, lineterminator="\n")
        with replacing(folder / f"{name}.csv") as file:
            # Without a byte-order mark Excel garbles accents; plain ASCII is better off without one.
            file.write(text.encode("utf-8" if text.isascii() else "utf-8-sig"))


def _as_text(value: Any) -> Any:
    """Excel runs CSV text that starts like a formula, unless an apostrophe comes first."""
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
