"""The workbook part: its list of sheets, its names and its calculation settings."""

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


class Index:
    def __init__(self, package: Package, part: str) -> None:
        self._package = package
        self.part = part

    def sheet_names(self) -> list[str]:
        return [sheet.get("name") for sheet in self._sheets()]

    def sheet_part(self, name: str) -> str:
        sheet = self._sheets()[self.sheet_names().index(name)]
        return self._package.links(self.part)[sheet.get(RELATIONSHIP_ID)]

    def setting(self, element: str, attribute: str) -> str:
        found = self._package.xml(self.part).find(tag(element))
        return "" if found is None else str(found.get(attribute, ""))

    def add_sheet(self, name: str, hidden: bool) -> str:
        """Adds it last: sheet-level names count sheets by position."""
        empty = f'<worksheet xmlns="{MAIN}"><sheetData/></worksheet>'.encode()
        part = self._package.create("xl/worksheets/sheet{}.xml", _WORKSHEET, empty)
        sheet = fragment('<sheet r:id=""/>')
        sheet.set("name", name)
        sheet.set("sheetId", str(1 + max(int(other.get("sheetId")) for other in self._sheets())))
        sheet.set(RELATIONSHIP_ID, self._package.link(self.part, part, "worksheet"))
        if hidden:
            sheet.set("state", "hidden")
        self._package.edit(self.part).find(tag("sheets")).append(sheet)
        return part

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

    def recalculate_on_load(self) -> None:
        """Formulas that point at results must be brought up to date, and their old order is void."""
        ensure(self._package.edit(self.part), "calcPr", _ORDER).set("fullCalcOnLoad", "1")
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
