"""Writes the Start sheet: what the workbook is, what to do, and a place for the last run."""

import textwrap
from collections.abc import Mapping
from typing import Any

from skeena_xl.engine import run_info
from skeena_xl.engine.template import Template
from skeena_xl.inputs.declaration import SOURCES
from skeena_xl.results import palette
from skeena_xl.templates.formats import Formats, set_up_printing
from skeena_xl.templates.tabs import Tabs
from skeena_xl.version import FORMAT_VERSION
from skeena_xl.workbook.cells import quoted
from skeena_xl.workbook.own_sheets import START
from skeena_xl.workbook.placement import claim

_TEXT_WIDTH = 110
_MOST_LANDSCAPE_ROWS = 42
_STEPS = (
    "Edit the cream cells on the sheets with orange tabs. Select a cell to see what it means.",
    "Press Run Monte Carlo on the Skeena tab. Without the add-in, save and close, then type: skeena-xl run <this file>",
    "Read Briefing, then the other blue tabs. Each run refills them, so keep your own work on sheets of your own.",
)
_UNHIDING = "These are hidden while they are empty. Right-click any tab, choose Unhide, and pick the sheet."


def write_start_sheet(book: Any, formats: Formats, template: Template, tabs: Tabs) -> None:
    sheet = book.add_worksheet(START)
    sheet.set_column(0, 0, 24)
    sheet.set_column(1, 1, _TEXT_WIDTH)
    sheet.set_row(0, 28)
    sheet.write_string(0, 0, template.title, formats.title)
    sheet.merge_range(1, 0, 1, 1, template.about, formats.paragraph)
    sheet.set_row(1, 15 * len(textwrap.wrap(template.about, _TEXT_WIDTH + 24)) + 3)

    last_run = run_info.last_run_page(run_info.NOT_RUN).moved(3, 0)
    for block in last_run.blocks:
        for number, column, text in block.cells():
            sheet.write_string(number - 1, column - 1, text, formats.section if text == last_run.title else None)
    stale = {"type": "text", "criteria": "begins with", "value": "OUT OF DATE"}
    status = last_run.area.top  # counted from 0, this is the row beneath the title
    sheet.conditional_format(status, 0, status, 0, {**stale, "format": formats.get(font_color="#C00000")})
    name, reference = claim(last_run, START)
    book.define_name(f"{START}!{name}", f"={reference}")

    sections: dict[str, Mapping[str, Any]] = {
        "What to do": {f"Step {number}": step for number, step in enumerate(_STEPS, 1)},
        "The sheets to use first": tabs.first,
        "More inputs, and the detail": tabs.detail,
        "Optional inputs": {"To use one": _UNHIDING, **tabs.tucked} if tabs.tucked else {},
        "Where an input comes from": SOURCES,
        "About": {"Methods and data": template.credit, run_info.FORMAT_LABEL: FORMAT_VERSION},
    }
    row = last_run.area.bottom + 1
    for heading, lines in (section for section in sections.items() if section[1]):
        sheet.write_string(row, 0, heading, formats.section)
        for label, text in lines.items():
            row += 1
            if lines is tabs.first or lines is tabs.detail:  # a link to a hidden sheet does nothing
                link = formats.get(font_color=f"#{palette.LINK}", underline=1, valign="top")
                sheet.write_url(row, 0, f"internal:{quoted(label)}!A1", link, label)
            else:
                sheet.write_string(row, 0, label, formats.paragraph)
            sheet.write(row, 1, text, formats.get(text_wrap=True, valign="top", align="left"))
            sheet.set_row(row, 15 * len(textwrap.wrap(str(text), _TEXT_WIDTH + 5)))
        row += 2
    set_up_printing(sheet)
    if row > _MOST_LANDSCAPE_ROWS:
        sheet.set_portrait()
    sheet.fit_to_pages(1, 1)
