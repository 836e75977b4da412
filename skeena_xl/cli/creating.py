"""The `new` and `save-plan` commands."""

import argparse
from pathlib import Path

from skeena_xl.cli.terminal import DONE
from skeena_xl.problems import InputError
from skeena_xl.shipped import template_path
from skeena_xl.workbook.files import replacing


def new(options: argparse.Namespace) -> int:
    template = template_path(options.template).read_bytes()
    with replacing(_free(options.file)) as file:
        file.write(template)
    print(f'Made {options.file}. Edit its inputs, or run it as it is: skeena-xl run "{options.file}"')
    return DONE


def save_plan(options: argparse.Namespace) -> int:
    from skeena_xl.templates import saved_plan  # `new` has no need of the model
    from skeena_xl.workbook.disk import DiskWorkbook

    saved_plan.save_plan(DiskWorkbook.open(options.source), options.plan, _free(options.file))
    print(f'Made {options.file}. For its full results: skeena-xl run "{options.file}"')
    return DONE


def _free(path: Path) -> Path:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path.name} must end in .xlsx, or Excel will not open it.")
    if path.exists():
        raise InputError(f"{path} is already there, and was left alone. Choose another name.")
    return path
