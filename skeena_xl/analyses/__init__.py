"""One folder for each template, with the same file names in each:

- `__init__`: the template's name, its label on the ribbon, and the names of its input sheets;
- `tables`: those sheets' declarations;
- `checks`: what no single cell can show, and what is built from the checked inputs;
- `sheets`: the result sheets;
- `briefing`: the answer;
- `analysis`: `ANALYSES`, which join those four;
- `template`: `TEMPLATE`, from which the workbook is generated.

Every run loads each `__init__`, so it imports nothing. The rest is loaded only for a workbook that has its sheets.
"""

import importlib

# In the order in which they run: one that supplies a model comes before those that use it.
_NAMES = (
    "risk",
    "outlook",
    "compare",
    "search",
    "sensitivity",
    "capacity",
    "stock_recruit",
    "reconstruction",
    "forecast",
    "in_season",
)

FOLDERS = {name: importlib.import_module(f"{__name__}.{name}") for name in _NAMES}
TEMPLATES: dict[str, str] = {folder.TEMPLATE_NAME: folder.LABEL for folder in FOLDERS.values()}
