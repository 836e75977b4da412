"""The `import` command."""

import argparse
import sys

from skeena_xl.cli.sources import exactly, open_source
from skeena_xl.cli.terminal import DONE, WRONG_INPUT, report_problems, report_warnings
from skeena_xl.importing import NeedsOption, Request, plan_import
from skeena_xl.problems import InputError
from skeena_xl.results.grouping import grouped
from skeena_xl.workbook.files import check_writable
from skeena_xl.workbook.own_sheets import PLAN_VIEW, WORKINGS


def import_data(options: argparse.Namespace) -> int:
    """Brings a data file into the input sheet that it fits, and saves the workbook."""
    [path] = exactly(1, [options.file], "import")
    try:
        if path.suffix.lower() in (".csv", ".txt", ".tsv"):
            raise InputError(f'The data come first, and then the workbook: skeena-xl import "{path}" BOOK.xlsx')
        book = open_source(path)
        check_writable(path)
        request = Request(options.data, options.sheet, options.where, options.map, options.decimal, options.scale)
        plan = plan_import(book, request)
        book.edit(plan.edits)
        book.forget_values([PLAN_VIEW, WORKINGS])  # or Protected View would show the plan as it was before
        book.save(path)
    except InputError as error:
        report_problems(error, path)
        if isinstance(error, NeedsOption) and error.mended:
            print(f"{error.before_options} type:\n  {error.mended.command(path)}", file=sys.stderr)
        return WRONG_INPUT
    print(*plan.lines, sep="\n", flush=True)
    report_warnings(plan.warnings)
    for problem in grouped(plan.to_mend, most_alike=5):
        print(f"Mend before you run: {problem}", file=sys.stderr)
    print(f'Saved {path}. Next: skeena-xl run "{path}"')
    return DONE
