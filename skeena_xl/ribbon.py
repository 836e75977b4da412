"""What the ribbon starts: `python -m skeena_xl.ribbon ACTION NAME [WINDOW]`.

NAME is the workbook's, in hexadecimal UTF-16; WINDOW is Excel's window handle, on Windows.
"""

import itertools
import sys
import tempfile
import traceback
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from skeena_xl import stopping
from skeena_xl.problems import InputError

_MOST_LISTED = 8  # more would push the OK button off a laptop's screen


def main(arguments: Sequence[str]) -> int:
    action, encoded_name, *window = " ".join(arguments).split()  # a Mac passes them as one
    if action == "stop":
        stopping.ask_to_stop()
        return 0
    book = _calling_book(bytes.fromhex(encoded_name).decode("utf-16-be", "surrogatepass"), window)
    mode = "critical"
    try:
        message, mode = _ACTIONS[action](book), "info"
    except InputError as error:
        message = f"Nothing was changed. Please mend:\n\n{_listed(error.problems)}"
    except KeyboardInterrupt:
        message, mode = "Cancelled. The workbook is unchanged.", "info"
    except Exception as error:  # there is no console, so nothing else would tell the user
        log = Path(tempfile.gettempdir(), "skeena-xl-error.txt")
        log.write_text(traceback.format_exc(), "utf-8")
        message = (
            f"Skeena stopped unexpectedly: {error}\n\nThe result sheets may be incomplete, so run again before "
            f"using them. Finish editing any cell first. If it happens again, pass on {log}"
        )
    book.app.status_bar = False
    book.app.alert(message, "Skeena", mode=mode)
    return 0


def _calling_book(name: str, window: Sequence[str]) -> Any:
    import xlwings

    if "=" in name:  # Book.caller() cuts a name short there
        return next(book for app in xlwings.apps for book in app.books if book.name == name)
    sys.argv = [sys.argv[0], f"--wb={name}", "--from_xl=1", *(f"--hwnd={handle}" for handle in window)]
    return xlwings.Book.caller()


def _listed(items: Sequence[object]) -> str:
    more = [f"...and {len(items) - _MOST_LISTED} more."] * (len(items) > _MOST_LISTED)
    return "\n\n".join([*map(str, items[:_MOST_LISTED]), *more])


def _with_warnings(message: str, warnings: Sequence[object]) -> str:
    return f"{message}\n\nPlease note:\n\n{_listed(warnings)}" if warnings else message


def _run(book: Any) -> str:
    from skeena_xl.live_run import run_open_book  # here, so that a broken library is reported in Excel
    from skeena_xl.sheets.analysis import Context

    results = run_open_book(book, Context())
    sheets = ", ".join(sheet.name for sheet in results.sheets)
    answers = "".join(f"{line}\n\n" for line in results.headlines if "\n" not in line)  # a table needs a terminal
    return _with_warnings(f"Done. {answers}The results are on: {sheets}. Save to keep them.", results.warnings)


def _search(book: Any) -> str:
    from skeena_xl.live_run import check_open_book
    from skeena_xl.sheets.decision.search import SEARCH

    if SEARCH not in check_open_book(book).analyses:
        raise InputError(
            "A search needs the sheets Risk Limits and Rate Bounds. Choose New Workbook > Find the best plan, "
            "and work there or copy those sheets here."
        )
    return _run(book)


def _save_plan(book: Any) -> str:
    from skeena_xl.sheets.decision.search import FRONTIER, PLAN
    from skeena_xl.templates.saved_plan import save_plan, stored_plans
    from skeena_xl.workbook.live import LiveWorkbook

    live, selection = LiveWorkbook(book), book.selection
    on_frontier = selection is not None and selection.sheet.name.startswith(FRONTIER)
    row = stored_plans(live).get(selection.row if on_frontier else 0)
    if row is None:
        raise InputError(f"Select a cell in the plan's row on {FRONTIER}, and press Save Plan again.")
    source = Path(book.fullname)
    folder = source.parent if source.is_absolute() and source.exists() else Path.home()  # unsaved, or on OneDrive
    names = (f"{source.stem} plan {row[PLAN]}{f' ({copy})' * (copy > 1)}.xlsx" for copy in itertools.count(1))
    path = next(folder / name for name in names if not (folder / name).exists())
    save_plan(live, str(row[PLAN]), path)
    book.app.books.open(path)
    return f"Saved {path}. Press Run Monte Carlo in it for its full results."


def _check(book: Any) -> str:
    from skeena_xl.live_run import check_open_book

    return _with_warnings("The inputs are sound.", check_open_book(book).warnings)


def _self_test(book: Any) -> str:
    from skeena_xl.addin.self_test import self_test

    findings = self_test(book.app)
    faults = [finding for finding in findings if not finding.sound]
    return _listed(faults) if faults else f"All {len(findings)} checks passed."


_ACTIONS = {"run": _run, "check": _check, "search": _search, "saveplan": _save_plan, "selftest": _self_test}

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
