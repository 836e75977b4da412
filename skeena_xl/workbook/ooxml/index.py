"""The workbook part: its list of sheets, its names and its calculation settings."""

from collections.abc import Sequence

from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.xml import MAIN, RELATIONSHIP_ID, Element, ensure, fragment, tag

_ORDER = (
    *("fileVersion", "fileSharing", "workbookPr", "workbookProtection", "bookViews", "sheets"),
    *("functionGroups", "externalReferences", "definedNames", "calcPr", "oleSize", "customWorkbookViews"),
    *("pivotCaches", "smartTagPr", "smartTagTypes", "webPublishing", "fileRecoveryPr", "webPublishObjects"),
    "extLst",
)
_BUILT_IN = "_xlnm."
_WORKSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
# calcId names the version of Excel that last calculated the file; any lower number than its own makes it start afresh.
_CALCULATED_BEFORE_A_RUN = "1"
_EXCEL_VERSIONS = range(124_520, 999_999)  # XlsxWriter and openpyxl claim 124519, and PhpSpreadsheet 999999


class WorkbookIndex:
    def __init__(self, package: Package, part: str) -> None:
        self._package = package
        self.part = part

    def check(self) -> None:
        names, links = self.sheet_names(), self._package.links(self.part)
        if not all(names) or len(set(names)) < len(names):
            raise ValueError("each sheet needs a name of its own")
        parts = [links[sheet.get(RELATIONSHIP_ID)] for sheet in self._sheets() if sheet.get(RELATIONSHIP_ID) != ""]
        if len(set(parts)) < len(parts) or not all(map(self._package.has, parts)):
            raise ValueError("each sheet needs a part of its own")

    def sheet_names(self) -> list[str]:
        return [sheet.get("name") for sheet in self._sheets()]

    def sheet_part(self, name: str) -> str:
        sheet = self._sheets()[self.sheet_names().index(name)]
        return self._package.links(self.part)[sheet.get(RELATIONSHIP_ID)]

    def parts(self) -> list[str]:
        """Of every tab that has one."""
        links = self._package.links(self.part)
        return [links[key] for sheet in self._sheets() if (key := sheet.get(RELATIONSHIP_ID))]

    def setting(self, element: str, attribute: str) -> str:
        found = self._package.xml(self.part).find(tag(element))
        return "" if found is None else str(found.get(attribute, ""))

    def add_sheet(self, name: str, hidden: bool, after: str = "") -> str:
        empty = f'<worksheet xmlns="{MAIN}"><sheetData/></worksheet>'.encode()
        part = self._package.create("xl/worksheets/sheet{}.xml", _WORKSHEET, empty)
        sheet = fragment('<sheet r:id=""/>')
        sheet.set("name", name)
        sheet.set("sheetId", str(1 + max(int(other.get("sheetId")) for other in self._sheets())))
        sheet.set(RELATIONSHIP_ID, self._package.link(self.part, part, "worksheet"))
        if hidden:
            sheet.set("state", "hidden")
        self._package.edit(self.part).find(tag("sheets")).append(sheet)
        if after:
            names = self.sheet_names()[:-1]
            names.insert(names.index(after) + 1, name)
            self.reorder(names)
        self._forget_titles()
        return part

    def reorder(self, names: Sequence[str]) -> None:
        """Sheet-level names, and each window's tabs, count sheets by position."""
        root, sheets = self._package.edit(self.part), {sheet.get("name"): sheet for sheet in self._sheets()}
        moves = {str(old): str(names.index(name)) for old, name in enumerate(sheets)}
        root.find(tag("sheets"))[:] = [sheets[name] for name in names]
        for kind, key in (("definedName", "localSheetId"), ("workbookView", "activeTab")):
            for element in (each for each in root.iter(tag(kind)) if each.get(key) in moves):
                element.set(key, moves[element.get(key)])

    def is_hidden(self, name: str) -> bool:
        return self._sheets()[self.sheet_names().index(name)].get("state", "visible") != "visible"

    def set_hidden(self, name: str, hidden: bool) -> None:
        self._package.edit(self.part)
        sheet = self._sheets()[self.sheet_names().index(name)]
        sheet.attrib.pop("state", None)
        if hidden:
            sheet.set("state", "hidden")

    def activate(self, name: str) -> None:
        self.set_hidden(name, False)
        views, position = ensure(self._package.edit(self.part), "bookViews", _ORDER), self.sheet_names().index(name)
        view = ensure(views, "workbookView", ("workbookView",))
        view.set("activeTab", str(position))
        view.attrib.pop("firstSheet", None)  # or the row of tabs may be scrolled past it

    def _forget_titles(self) -> None:
        """The file's properties may list its sheets and names. Excel needs no such list, and makes it again."""
        if part := self._package.linked("", "extended-properties"):
            for stale in self._package.xml(part).xpath(
                "*[local-name()='HeadingPairs' or local-name()='TitlesOfParts']"
            ):
                self._package.edit(part).remove(stale)

    def local_names(self, sheet: str) -> dict[str, str]:
        return {name: element.text or "" for name, element in self._local_names(sheet).items()}

    def define(self, sheet: str, names: dict[str, str | None]) -> None:
        parent = ensure(self._package.edit(self.part), "definedNames", _ORDER)
        existing = self._local_names(sheet)
        for name, reference in names.items():
            if name in existing:
                parent.remove(existing[name])
            if reference is not None:
                element = fragment(f'<definedName localSheetId="{self.sheet_names().index(sheet)}"/>')
                element.set("name", _BUILT_IN * name.startswith("Print_") + name)
                element.text = reference
                parent.append(element)

    def is_saved_uncalculated(self) -> bool:
        return self.setting("calcPr", "calcMode") == "manual" and self.setting("calcPr", "calcOnSave") in ("0", "false")

    def has_placeholder_zeros(self) -> bool:
        """Programs that cannot calculate save 0 for each formula, and ask Excel to calculate on opening.

        A run asks the same, so the request alone is no reason to doubt what a spreadsheet has saved.
        """
        version = self.setting("calcPr", "calcId")
        by_excel = version.isdecimal() and int(version) in _EXCEL_VERSIONS
        calculated = by_excel or version == _CALCULATED_BEFORE_A_RUN or self.setting("fileVersion", "appName") == "Calc"
        return self.setting("calcPr", "fullCalcOnLoad") in ("1", "true") and not calculated

    def recalculate_on_load(self) -> None:
        """Formulas that point at results must be brought up to date, and their old order is void."""
        calculation = ensure(self._package.edit(self.part), "calcPr", _ORDER)
        if not self.has_placeholder_zeros():
            calculation.set("calcId", _CALCULATED_BEFORE_A_RUN)
        calculation.set("fullCalcOnLoad", "1")
        for identifier, chain in self._package.links(self.part, "calcChain").items():
            self._package.unlink(self.part, identifier)
            self._package.remove(chain)

    def _sheets(self) -> list[Element]:
        return list(self._package.xml(self.part).iterfind(f"{tag('sheets')}/{tag('sheet')}"))

    def _local_names(self, sheet: str) -> dict[str, Element]:
        position = str(self.sheet_names().index(sheet))
        return {
            element.get("name").removeprefix(_BUILT_IN): element
            for element in self._package.xml(self.part).iter(tag("definedName"))
            if element.get("localSheetId") == position
        }
