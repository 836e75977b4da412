"""The look of the generated sheets."""

from typing import Any

from skeena_xl.sheets import palette

_RULED = {"border": 1, "border_color": "#D9D9D9", "valign": "vcenter"}


class Formats:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._made: dict[str, Any] = {}
        self.note_look = {"font_size": 10, "font_color": f"#{palette.GREY}", "valign": "vcenter"}
        navy = f"#{palette.NAVY}"
        self.title = self.get(bold=True, font_size=14, font_color=navy, valign="vcenter")
        self.section = self.get(bold=True, font_size=12, font_color=navy, valign="vcenter")
        self.note = self.get(**self.note_look)
        self.remark = self.get(**self.note_look, text_wrap=True, indent=1)
        self.paragraph = self.get(text_wrap=True, valign="top")
        self.label = self.get(**_RULED)
        self.unused = self.get(**_RULED, bg_color=f"#{palette.PALE_GREY}")
        self.header = self.get(**_RULED, bold=True, font_color="#FFFFFF", bg_color=navy, align="center", text_wrap=True)

    def get(self, **properties: Any) -> Any:
        key = repr(sorted(properties.items()))
        if key not in self._made:
            self._made[key] = self._book.add_format(properties)
        return self._made[key]

    def input(self, number_format: str, align: str) -> Any:
        colours = {"bg_color": f"#{palette.INPUT_FILL}", "font_color": f"#{palette.INPUT_TEXT}"}
        return self.get(**_RULED, **colours, num_format=number_format, align=align, locked=False)


def set_up_printing(sheet: Any, pages_across: int = 1) -> None:
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_margins(0.5, 0.5, 0.5, 0.7)
    sheet.fit_to_pages(pages_across, 0)
    sheet.set_footer("&L&F: &A&RPage &P of &N")
