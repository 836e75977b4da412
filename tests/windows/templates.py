"""The templates that are run on Windows. `python -m tests.windows.templates DIR` runs them here, to compare with."""

import sys
from pathlib import Path

from skeena_xl import shipped
from skeena_xl.analyses import TEMPLATES
from skeena_xl.cli import main

QUICK_TEMPLATES = [name for name in TEMPLATES if name not in ("search", "sensitivity")]

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True)
    for name in QUICK_TEMPLATES:
        if main(["run", str(shipped.template_path(name)), "-o", str(folder / f"{name}.xlsx")]):
            sys.exit(f"The {name} template did not run.")
