"""Runs a workbook that is open in Excel, for the ribbon and for `run --live`."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from skeena_xl import stopping
from skeena_xl.model.simulation import Progress
from skeena_xl.problems import InputError, Problem
from skeena_xl.runner import analyse, write_results
from skeena_xl.sheets.analysis import Context, Scenario
from skeena_xl.sheets.catalogue import read_scenario
from skeena_xl.sheets.overrides import Override
from skeena_xl.sheets.results import Results
from skeena_xl.workbook.live import LiveWorkbook
from skeena_xl.workbook.live_looks import on_mac

_SECONDS_BETWEEN_UPDATES = 0.2


def check_open_book(book: Any, overrides: Sequence[Override] = ()) -> Scenario:
    with _showing_problems(book) as live:
        return _read(book, live, overrides)


def run_open_book(book: Any, context: Context, overrides: Sequence[Override] = ()) -> Results:
    """`book` is an xlwings Book. Raises `InputError` with the first bad cell selected."""
    with _showing_problems(book) as live:
        scenario = _read(book, live, overrides)
        results = analyse(scenario, replace(context, progress=_in_status_bar(book.app, context.progress)))
        book.app.status_bar = "Skeena: writing the results..."
        write_results(live, scenario, results)
    results.warnings += [Problem(f"the numbers are complete, but Excel refused {each}.") for each in live.blemishes]
    return results


def _read(book: Any, live: LiveWorkbook, overrides: Sequence[Override]) -> Scenario:
    book.app.status_bar = "Skeena: reading the inputs..."
    book.app.calculate()  # in manual mode, an input that is a formula may be out of date
    return read_scenario(live, overrides)


@contextmanager
def _showing_problems(book: Any) -> Iterator[LiveWorkbook]:
    live = LiveWorkbook(book)
    try:
        yield live
    except InputError as error:
        sheets = live.sheet_names()
        if first := next((problem for problem in error.problems if problem.sheet in sheets), None):
            live.select(first)
        raise
    finally:
        book.app.status_bar = False  # never the value read earlier, which French Excel gives as "Faux"


def _in_status_bar(app: Any, also: Progress) -> Progress:
    last, process = -_SECONDS_BETWEEN_UPDATES, app.pid
    stopping.forget_requests()

    def show(what: str, done: int, total: int) -> None:
        nonlocal last
        also(what, done, total)
        stopping.stop_if_asked(process)
        if time.monotonic() - last >= _SECONDS_BETWEEN_UPDATES:
            last = time.monotonic()
            app.status_bar = f"Skeena: {done:,} of {total:,} {what}. To cancel, press {'Stop' if on_mac() else 'Esc'}."

    return show
