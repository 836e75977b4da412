"""The `run` and `check` commands."""

import argparse
from pathlib import Path

from skeena_xl import export
from skeena_xl.cli.terminal import DONE, WRONG_INPUT, progress_bar, report_problems, report_warnings
from skeena_xl.problems import InputError
from skeena_xl.runner import analyse, write_results
from skeena_xl.sheets.analysis import Context
from skeena_xl.sheets.catalogue import read_scenario
from skeena_xl.sheets.overrides import Override, from_assignments, from_mapping
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.files import check_writable


def run(options: argparse.Namespace) -> int:
    files, overrides = options.files, from_mapping(from_assignments(options.set))
    if options.output and len(files) > 1:
        raise InputError("-o names one file, so it takes one workbook. Leave it out to run several.")
    failed = 0
    for path in files:
        try:
            _run_file(path, options.output or path, options.csv, overrides, options)
        except InputError as error:
            report_problems(error, path)
            failed += 1
    return WRONG_INPUT if failed else DONE


def _run_file(
    path: Path, output: Path, csv: Path | None, overrides: list[Override], options: argparse.Namespace
) -> None:
    book = DiskWorkbook.open(path)
    scenario = read_scenario(book, overrides)
    if output.suffix.lower() != path.suffix.lower():
        raise InputError(f"{output.name} must end in {path.suffix}, like its source, or Excel will not open it.")
    check_writable(output)
    with progress_bar() as progress:
        results = analyse(scenario, Context(progress, options.threads))
    write_results(book, scenario, results)
    if csv:
        export.write_csv(results, csv)
    book.save(output)
    report_warnings(results.warnings)
    print(*results.headlines, f"Results are in {output}" + (f" and {csv}" if csv else ""), sep="\n\n")


def check(options: argparse.Namespace) -> int:
    overrides = from_mapping(from_assignments(options.set))
    try:
        scenario = read_scenario(DiskWorkbook.open(options.file), overrides)
    except InputError as error:
        report_problems(error, options.file)
        return WRONG_INPUT
    report_warnings(scenario.warnings)
    print(f"{options.file}: the inputs are sound ({', '.join(each.name for each in scenario.analyses)}).")
    return DONE
