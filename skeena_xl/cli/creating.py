"""The `new` command."""

import argparse

from skeena_xl.cli.terminal import DONE
from skeena_xl.problems import InputError
from skeena_xl.shipped import template_path
from skeena_xl.workbook.files import replacing


def new(options: argparse.Namespace) -> int:
    path = options.file
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path.name} must end in .xlsx, or Excel will not open it.")
    if path.exists():
        raise InputError(f"{path} is already there, and was left alone. Choose another name.")
    template = template_path(options.template).read_bytes()
    with replacing(path) as file:
        file.write(template)
    print(f'Made {path}. Edit its inputs, or run it as it is: skeena-xl run "{path}"')
    return DONE
