"""The contributors' page, followed to the letter in a copy of the package."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]
FILES = ("__init__", "tables", "checks", "sheets", "briefing", "analysis", "template")
BUILD_AND_RUN = """
from skeena_xl import catalogue, shipped
from skeena_xl.cli import main
from skeena_xl.templates.building import build

build(catalogue.every_template()[-1], shipped.template_path("smolts"))
main(["new", "mine.xlsx", "--template", "smolts"])
main(["run", "mine.xlsx"])
"""


def test_an_analysis_is_one_folder_and_one_line(tmp_path):
    page = (CHECKOUT / "docs" / "contributing.md").read_text("utf-8")
    steps = page.partition("## Add an analysis")[2].partition("\n## ")[0]
    *modules, example = re.findall(r"```\w+\n(.*?)```", steps, re.S)
    for package in ("skeena_xl", "udfs", "workbook_template"):
        shutil.copytree(CHECKOUT / package, tmp_path / package)

    folder = tmp_path / "skeena_xl" / "analyses" / "smolts"
    folder.mkdir()
    for name, code in zip(FILES, modules, strict=True):
        (folder / f"{name}.py").write_text(code)
    (tmp_path / "workbook_template" / "inputs" / "smolts").mkdir()
    (tmp_path / "workbook_template" / "inputs" / "smolts" / "smolt_counts.csv").write_text(example)
    listing = folder.with_name("__init__.py")
    listing.write_text(listing.read_text().replace('",\n)', '",\n    "smolts",\n)'))

    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    said = subprocess.check_output([sys.executable, "-c", BUILD_AND_RUN], cwd=tmp_path, env=environment, text=True)
    assert "About 2,000 a year." in said
