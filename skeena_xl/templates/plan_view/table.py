"""The Plan View sheet: a row for each lake that is included."""

from typing import Any

from skeena_xl.results import palette
from skeena_xl.templates.formats import Formats, set_up_printing
from skeena_xl.templates.plan_view.figures import MARK, PlanFigures
from skeena_xl.templates.plan_view.lakes import LakeColumns
from skeena_xl.templates.plan_view.workings import NOTHING, Single, Strip, Workings
from skeena_xl.workbook.own_sheets import PLAN_VIEW

_HEADER = 4  # rows count from 0 in XlsxWriter
_NOTE = (
    "It follows the input sheets as you type, at their central values. Exploitation counts Alaska, Area 3/4/5 (with "
    "area_345_multiplier), the in-river fisheries and Terminal FSC. It leaves out Terminal ESSR and Channel ESSR, "
    "which depend on abundance, so Summary's is higher for a lake with a surplus. Umsy is as on Production. If the "
    "table is empty, press Enable Editing."
)


def write_table(
    sheet: Any,
    formats: Formats,
    workings: Workings,
    lakes: LakeColumns,
    lines: tuple[Single, Single],
    figures: PlanFigures,
) -> None:
    room, percent = lakes.name.length, "0.0%"
    columns: tuple[tuple[str, int, str, Strip, list[Any]], ...] = (
        ("Lake", 22, "General", lakes.name, [lake.name for lake in figures.lakes]),
        ("Area 3/4/5 over the season", 15, percent, lakes.marine, [lake.marine for lake in figures.lakes]),
        ("Exploitation before terminal ESSR", 19, percent, lakes.exploitation,
         [lake.exploitation for lake in figures.lakes]),
        ("Umsy", 10, percent, lakes.umsy, [lake.umsy for lake in figures.lakes]),
        ("Exploitation less Umsy", 13, "+0.0%;-0.0%;0.0%", lakes.excess, [lake.excess for lake in figures.lakes]),
        ("Verdict", 50, "General", lakes.verdict, [lake.verdict for lake in figures.lakes]),
    )  # fmt: skip
    last = len(columns) - 1
    sheet.set_row(0, 24)
    sheet.write_string(0, 0, PLAN_VIEW, formats.title)
    _across(sheet, 1, last, 44, formats.get(**formats.note_look, text_wrap=True), _NOTE)
    warning = formats.get(bold=True, font_color="#C00000", text_wrap=True, valign="top")
    for row, (line, height, look) in enumerate(zip(lines, (20, 46), (formats.section, warning), strict=True), 2):
        _across(sheet, row, last, height, look, "")
        sheet.write_formula(row, 0, line.reference, look, line.saved)

    places = workings.column("Row of this lake", room, f"IFERROR(MATCH({workings.place},{lakes.number.whole},0),0)")
    sheet.set_row(_HEADER, 36)
    for column, (header, width, number_format, cells, saved) in enumerate(columns):
        sheet.set_column(column, column, width)
        sheet.write_string(_HEADER, column, header, formats.header)
        look = formats.get(num_format=number_format, align="right" if "%" in number_format else "left", indent=1)
        for index, value in enumerate([*saved, *[None] * (room - len(saved))]):
            place = places.reference_to(index)
            formula = f'IF({place}=0,"",INDEX({cells.reference},{place}))'
            sheet.write_formula(_HEADER + 1 + index, column, formula, look, NOTHING if value is None else value)
    is_over = f'LEFT($F{_HEADER + 2},1)="{MARK}"'
    marked = formats.get(bold=True, bg_color=f"#{palette.CATEGORY_FILLS['EN']}")
    sheet.conditional_format(
        _HEADER + 1, 0, _HEADER + room, last, {"type": "formula", "criteria": is_over, "format": marked}
    )
    sheet.freeze_panes(_HEADER + 1, 0)
    sheet.set_tab_color(f"#{palette.BLUE}")
    sheet.protect("", {"format_columns": True, "format_rows": True})  # a figure typed here would never change again
    set_up_printing(sheet)
    sheet.set_portrait()
    sheet.fit_to_pages(1, 1 if room <= 80 else 2)


def _across(sheet: Any, row: int, last: int, height: int, look: Any, words: str) -> None:
    sheet.set_row(row, height)
    sheet.merge_range(row, 0, row, last, words, look)
