"""The process that answers worksheet functions on Windows: `python -m udfs.server CLSID`."""

import os
import sys
from pathlib import Path
from typing import Any

from skeena_xl.workbook.xlwings_library import load_xlwings
from udfs import FUNCTIONS
from udfs.environment import restore_environment


def register(xlwings: Any) -> None:
    """Tells xlwings of every function.

    Without these options, xlwings would pass an error cell as a blank and lose a range's direction.
    """
    for function in FUNCTIONS.values():
        xlwings.func(function.call)
        for name in function.arguments:
            xlwings.arg(name, ndim=2, err_to_str=True)(function.call)


def main(class_id: str) -> None:
    """Answers Excel's calls, as the COM server with this class id, until Excel lets it go."""
    os.chdir(Path(sys.executable).parent)  # Excel may have started this in the folder of a mailed workbook
    restore_environment()
    xlwings = load_xlwings()
    register(xlwings)
    xlwings.serve(class_id)


if __name__ == "__main__":
    main(sys.argv[1])
