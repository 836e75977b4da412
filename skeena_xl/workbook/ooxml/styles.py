"""The styles part. Styles are only ever added, so every other sheet's stay valid."""

import re

from lxml import etree

from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.xml import MAIN, Element, ensure, fragment, quoted_attribute, tag
from skeena_xl.workbook.page import Style

# The schema's order for the children of the styles part.
_ORDER = "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst".split()  # noqa: SIM905
_BUILT_IN_NUMBERS = {"General": 0, "0": 1, "0.00": 2, "#,##0": 3, "#,##0.00": 4, "0%": 9, "@": 49}
_BUILT_IN_DATES = {"14": "mm-dd-yy", "15": "d-mmm-yy", "16": "d-mmm", "17": "mmm-yy", "22": "m/d/yy h:mm"}
_FIRST_CUSTOM_FORMAT = 164
_STYLES = "application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"
_PLAIN = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
_FIRST_ENTRIES = {  # Excel gives these places to its defaults, whatever a file puts there
    "fonts": ['<font><sz val="11"/><name val="Calibri"/></font>'],
    "fills": [f'<fill><patternFill patternType="{pattern}"/></fill>' for pattern in ("none", "gray125")],
    "borders": ["<border><left/><right/><top/><bottom/><diagonal/></border>"],
    "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
    "cellXfs": [_PLAIN],
    "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
}


def date_formats(root: Element) -> dict[str, str]:
    """The number format of each style that shows a date, by the style's index."""
    formats = dict(_BUILT_IN_DATES)
    for custom in root.iterfind(f"{tag('numFmts')}/{tag('numFmt')}"):
        code = custom.get("formatCode", "")
        without_literals = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", code)
        if re.search(r"[dy]|mmm", without_literals, re.IGNORECASE):
            formats[custom.get("numFmtId")] = code
    styles = enumerate(root.iterfind(f"{tag('cellXfs')}/{tag('xf')}"))
    return {str(index): formats[xf.get("numFmtId")] for index, xf in styles if xf.get("numFmtId") in formats}


def styles_of(package: Package, workbook: str) -> "Styles":
    """Returns the workbook's styles, having first added the part, or any of its tables, that it lacks."""
    part = package.linked(workbook, "styles")
    entries = _FIRST_ENTRIES
    if part is None:
        for identifier in package.links(workbook, "styles"):
            package.unlink(workbook, identifier)
        part = package.create("xl/styles{}.xml", _STYLES, f'<styleSheet xmlns="{MAIN}"/>'.encode(), bare_first=True)
        package.link(workbook, part, "styles")
        # Cells that still name a lost style must stay plain, and not take on one of ours.
        sheets = [package.read(sheet) for sheet in package.links(workbook, "worksheet").values()]
        plain = _count_named(sheets, b"s|style")
        conditional = _count_named(sheets, b"dxfId")
        entries = entries | {"cellXfs": [_PLAIN] * max(plain, 1), "dxfs": ["<dxf/>"] * conditional}
    root = package.edit(part)
    for table, first in entries.items():
        parent = ensure(root, table, _ORDER)
        if missing := first[len(parent) :]:
            parent.extend(map(fragment, missing))
            parent.set("count", str(len(parent)))
    return Styles(root)


def _count_named(sheets: list[bytes], attribute: bytes) -> int:
    """How many entries a table needs, for every index that the sheets give in `attribute` to exist."""
    numbers = (number for sheet in sheets for number in re.findall(rb' (?:%s)="(\d{1,4})"' % attribute, sheet))
    return 1 + max(map(int, numbers), default=-1)


class Styles:
    """Finds our styles in the styles part, and adds those that are not there."""

    def __init__(self, root: Element) -> None:
        self._root = root
        self._indexes: dict[Style, int] = {}

    def index(self, style: Style) -> int:
        """The number by which a cell names `style`."""
        if style not in self._indexes:
            self._indexes[style] = self._entry("cellXfs", self._cell_format(style))
        return self._indexes[style]

    def alert(self, text: str) -> int:
        """The number of a conditional style that turns a cell red and puts `text` before what it says."""
        code = f'General;General;General;"{text}"@'
        number_format = f'<numFmt numFmtId="{self._number_format(code)}" formatCode={quoted_attribute(code)}/>'
        return self._entry("dxfs", f'<dxf><font><color rgb="FFC00000"/></font>{number_format}</dxf>')

    def _cell_format(self, style: Style) -> str:
        emphasis = ("<b/>" if style.bold else "") + ("<u/>" if style.underline else "")
        font = self._entry(
            "fonts",
            f'<font>{emphasis}<sz val="{style.size}"/><color rgb="FF{style.colour}"/>'
            '<name val="Calibri"/><family val="2"/></font>',
        )
        solid = f'<fill><patternFill patternType="solid"><fgColor rgb="FF{style.fill}"/></patternFill></fill>'
        fill = self._entry("fills", solid) if style.fill else 0
        alignment = f' horizontal="{style.align}"' if style.align else ""
        if style.wrap:
            alignment += ' wrapText="1"'
        if style.align == "left":
            alignment += ' indent="1"'  # or text runs into the number before it
        return (
            f'<xf numFmtId="{self._number_format(style.number_format)}" fontId="{font}" fillId="{fill}" '
            'borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">'
            f'<alignment vertical="center"{alignment}/></xf>'
        )

    def _number_format(self, code: str) -> int:
        if code in _BUILT_IN_NUMBERS:
            return _BUILT_IN_NUMBERS[code]
        for custom in self._root.iterfind(f"{tag('numFmts')}/{tag('numFmt')}"):
            if custom.get("formatCode") == code:
                return int(custom.get("numFmtId"))
        used = [int(custom.get("numFmtId")) for custom in self._root.iter(tag("numFmt"))]
        number = max([_FIRST_CUSTOM_FORMAT - 1, *used]) + 1
        self._entry("numFmts", f'<numFmt numFmtId="{number}" formatCode={quoted_attribute(code)}/>')
        return number

    def _entry(self, table: str, text: str) -> int:
        """The position of an entry in one of the part's tables, where it is added if it is new."""
        parent = ensure(self._root, table, _ORDER)
        entries = list(parent.iterchildren(etree.Element))
        entry = fragment(text)
        wanted = _content(entry)
        for index, existing in enumerate(entries):
            if existing.attrib == entry.attrib and _content(existing) == wanted:
                return index
        parent.append(entry)
        parent.set("count", str(len(entries) + 1))
        return len(entries)


def _content(element: Element) -> list[tuple[str, dict[str, str]]]:
    return [(node.tag, dict(node.attrib)) for node in element.iter()]
