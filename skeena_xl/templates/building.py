"""Builds a template: its input sheets, then its result sheets, formatted but empty."""

import datetime
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import xlsxwriter

from skeena_xl import shipped
from skeena_xl.runner import analyse
from skeena_xl.sheets import freshness, layout, run_info
from skeena_xl.sheets.analysis import Context
from skeena_xl.sheets.catalogue import read_scenario
from skeena_xl.sheets.declaration import Table, snake_case
from skeena_xl.templates.definitions import Template
from skeena_xl.templates.formats import Formats
from skeena_xl.templates.functions_sheet import write_functions_sheet
from skeena_xl.templates.input_sheet import write_input_sheet
from skeena_xl.templates.start_sheet import write_start_sheet
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.placement import place

_CREATED = datetime.datetime(2010, 1, 1)  # any fixed date, so that the same inputs give the same bytes


def build(template: Template, path: Path) -> None:
    # A real run decides the result sheets' columns and charts, so they cannot drift from it.
    results = analyse(read_scenario(_inputs(template, {})), Context())
    book = _inputs(template, {sheet.name: sheet.subject for sheet in results.sheets})
    pages = [layout.emptied(layout.page(sheet, run_info.NOT_RUN)) for sheet in results.sheets]
    book.write(place(book, [*pages, freshness.empty_page()]))
    book.save(path)


def _inputs(template: Template, results: Mapping[str, str]) -> DiskWorkbook:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"title": template.title, "author": "skeena-xl", "created": _CREATED})
        book.set_tab_ratio(85)
        formats = Formats(book)
        write_start_sheet(book, formats, template, results)
        for table in template.tables:
            write_input_sheet(book, formats, table, input_rows(template, table))
        if template.shows_functions:
            write_functions_sheet(book, formats)
    return DiskWorkbook(buffer.getvalue(), template.name)


def input_rows(template: Template, table: Table) -> list[dict[str, Any]]:
    if table.entries:
        return [
            {
                table.keys[0].key: entry.name,
                **entry.shipped,
                **{"Unit": entry.unit, "Source": entry.source, "Meaning": entry.help},
                **(
                    {table.columns[0].key: template.settings[entry.name], "Source": "scenario" * bool(entry.source)}
                    if entry.name in template.settings
                    else {}
                ),
            }
            for entry in table.entries
        ]
    for folder in template.folders:
        path = f"inputs/{folder}/{snake_case(table.name)}.csv"
        if (shipped.folder() / path).exists():
            return list(shipped.read_csv(path))
    return []
