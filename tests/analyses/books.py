"""Small workbooks, built from rows."""

import xlsxwriter

from skeena_xl import load, simulate


def run(folder, sheets, **overrides):
    path = folder / "book.xlsx"
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return simulate(load(path, overrides))


def warned(results):
    return "\n".join(warning.message for warning in results.warnings)
