"""The templates and published tables that come with the package."""

import csv
from pathlib import Path


def folder() -> Path:
    """Returns workbook_template, which is inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).parent
    inside = package / "workbook_template"
    return inside if inside.is_dir() else package.parent / "workbook_template"


def template_path(name: str) -> Path:
    """Returns the path of the template with this name."""
    return folder() / f"{name}.xlsx"


def read_csv(relative_path: str) -> list[dict[str, str]]:
    """Returns the rows of a shipped CSV file, each by its headers."""
    with (folder() / relative_path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
