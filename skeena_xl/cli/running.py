"""The `run` and `check` commands."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from skeena_xl import export
from skeena_xl.cli.sources import expanded, for_each, open_source
from skeena_xl.cli.terminal import (
    DONE,
    UNCHANGED,
    WRONG_INPUT,
    progress_bar,
    report_answer,
    report_problems,
    report_warnings,
)
from skeena_xl.decision.cluster import connected
from skeena_xl.decision.executor import Context
from skeena_xl.engine.results import Results
from skeena_xl.inputs.overrides import Override, from_assignments, from_mapping
from skeena_xl.live_run import run_open_book
from skeena_xl.loading import read_scenario
from skeena_xl.problems import InputError
from skeena_xl.runner import analyse, write_results
from skeena_xl.workbook.file_names import check_name
from skeena_xl.workbook.files import check_writable
from skeena_xl.workbook.live.connecting import open_book


def run(options: argparse.Namespace) -> int:
    files: list[Any] = list(dict.fromkeys(expanded(options.files)))
    overrides = from_mapping(from_assignments(options.set))
    if not files and not options.live:
        raise InputError("Name the workbook to run, as in: skeena-xl run plan.xlsx")
    if options.output and (len(files) > 1 or options.live):
        raise InputError("-o writes one file on disk. Leave it out with --live, or to run several workbooks.")
    if options.csv and len({path.stem.casefold() for path in files}) < len(files):
        raise InputError("Two workbooks have one name, so their CSV files would collide. Run them one at a time.")
    for target in filter(None, (options.output, options.csv)):
        check_name(target)
    failed = 0
    for path in files or [None]:
        csv = options.csv / path.stem if options.csv and len(files) > 1 else options.csv
        try:
            results = (_run_live if options.live else _run_file)(path, csv, overrides, options)
        except InputError as error:
            filled = options.live and isinstance(error, export.NotExported)
            outcome = "the results are in the workbook, but not in CSV files" if filled else UNCHANGED
            report_problems(error, path or "The open workbook", outcome)
            failed += 1
            continue
        report_warnings(results.warnings)
        place = "the open workbook, which is not yet saved" if options.live else options.output or path
        report_answer(results)
        print(f"Results are in {place}.")
    if failed and len(files) > 1:
        print(f"{failed} of {len(files)} workbooks could not be run.", file=sys.stderr)
    return WRONG_INPUT if failed else DONE


@contextmanager
def _context(options: argparse.Namespace) -> Iterator[Context]:
    with connected(options.scheduler) if options.scheduler else nullcontext() as cluster, progress_bar() as progress:
        yield Context(progress, options.threads, cluster)


def _run_file(path: Path, csv: Path | None, overrides: list[Override], options: argparse.Namespace) -> Results:
    book, output = open_source(path), options.output or path
    with book.pointing_out_hidden_sheets():
        scenario = read_scenario(book, overrides)
    if output.suffix.lower() != path.suffix.lower():
        raise InputError(f"{output.name} must end in {path.suffix}, like its source, or Excel will not open it.")
    check_writable(output)
    with _context(options) as context:
        results = analyse(scenario, context)
    write_results(book, scenario, results)
    with export.exported(results, csv) if csv else nullcontext():
        book.save(output)
    return results


def _run_live(path: Path, csv: Path | None, overrides: list[Override], options: argparse.Namespace) -> Results:
    with _context(options) as context:
        results = run_open_book(open_book(path), context, overrides)
    if csv:
        export.write_csv(results, csv)
    return results


def check(options: argparse.Namespace) -> int:
    overrides = from_mapping(from_assignments(options.set))

    def check_one(path: Path) -> int:
        with (book := open_source(path)).pointing_out_hidden_sheets():
            scenario = read_scenario(book, overrides)
        report_warnings(scenario.warnings)
        print(f"{path}: the inputs are sound ({', '.join(each.name for each in scenario.analyses)}).", flush=True)
        return DONE

    return for_each(options.files, check_one)
