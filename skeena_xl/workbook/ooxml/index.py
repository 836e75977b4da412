"""The workbook part: its list of sheets, its names and its calculation settings."""

from collections.abc import Sequence

from skeena_xl.workbook.ooxml.package import Package
from skeena_xl.workbook.ooxml.xml import MAIN, RELATIONSHIP_ID, Element, ensure, fragment, tag

# The schema's order for the children of the workbook part.
_ORDER = """
    fileVersion fileSharing workbookPr workbookProtection bookViews sheets functionGroups externalReferences
    definedNames calcPr oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing
    fileRecoveryPr webPublishObjects extLst
""".split()  # noqa: SIM905
_BUILT_IN = "_xlnm."
_WORKSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
# calcId names the version of Excel that last calculated the file; any lower number than its own makes it start afresh.
_CALCULATED_BEFORE_A_RUN = "1"
_EXCEL_VERSIONS = range(124_520, 999_999)  # XlsxWriter and openpyxl claim 124519, and PhpSpreadsheet 999999


class WorkbookIndex:
    """Reads and edits the workbook part, whose name is `part`."""

    def __init__(self, package: Package, part: str) -> None:
        self._package = package
        self.part = part

    def check(self) -> None:
        """Raises `ValueError` or `KeyError` unless each sheet has a name and a part of its own."""
        names = self.sheet_names()
        links = self._package.links(self.part)
        if not all(names) or len(set(names)) < len(names):
            raise ValueError("each sheet needs a name of its own")
        parts = [links[sheet.get(RELATIONSHIP_ID)] for sheet in self._sheets() if sheet.get(RELATIONSHIP_ID) != ""]
        if len(set(parts)) < len(parts) or not all(map(self._package.has, parts)):
            raise ValueError("each sheet needs a part of its own")

    def sheet_names(self) -> list[str]:
        """The names of the tabs, in order."""
        return [sheet.get("name") for sheet in self._sheets()]

    def sheet_part(self, name: str) -> str:
        """The part that holds a sheet."""
        return self._package.target(self.part, self._sheet(name).get(RELATIONSHIP_ID))

    def parts(self) -> list[str]:
        """The part of every tab that has one."""
        links = self._package.links(self.part)
        identifiers = [sheet.get(RELATIONSHIP_ID) for sheet in self._sheets()]
        return [links[identifier] for identifier in identifiers if identifier]

    def setting(self, element: str, attribute: str) -> str:
        """An attribute of one of the part's top-level elements; empty if it is not set."""
        found = self._package.xml(self.part).find(tag(element))
        return "" if found is None else str(found.get(attribute, ""))

    def add_sheet(self, name: str, hidden: bool, after: str = "") -> None:
        """Adds an empty sheet, next to the tab `after` or else last."""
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

    def reorder(self, names: Sequence[str]) -> None:
        """Puts the tabs in this order."""
        root = self._package.edit(self.part)
        sheets = {sheet.get("name"): sheet for sheet in self._sheets()}
        moves = {str(old): str(names.index(name)) for old, name in enumerate(sheets)}
        root.find(tag("sheets"))[:] = [sheets[name] for name in names]
        # Sheet-level names, and each window's active tab, count sheets by position.
        for kind, attribute in (("definedName", "localSheetId"), ("workbookView", "activeTab")):
            for element in root.iter(tag(kind)):
                if element.get(attribute) in moves:
                    element.set(attribute, moves[element.get(attribute)])

    def is_hidden(self, name: str) -> bool:
        """Whether a sheet's tab is hidden."""
        return self._sheet(name).get("state", "visible") != "visible"

    def set_hidden(self, name: str, hidden: bool) -> None:
        """Hides or shows a sheet's tab."""
        self._package.edit(self.part)
        sheet = self._sheet(name)
        sheet.attrib.pop("state", None)
        if hidden:
            sheet.set("state", "hidden")

    def activate(self, name: str) -> None:
        """Makes a sheet the one that the workbook opens at."""
        self.set_hidden(name, False)
        views = ensure(self._package.edit(self.part), "bookViews", _ORDER)
        view = ensure(views, "workbookView", ("workbookView",))
        view.set("activeTab", str(self.sheet_names().index(name)))
        view.attrib.pop("firstSheet", None)  # or the row of tabs may be scrolled past it

    def _forget_titles(self) -> None:
        """Drops the list of sheets and names from the file's properties. Excel makes it again."""
        if part := self._package.linked("", "extended-properties"):
            lists = self._package.xml(part).xpath("*[local-name()='HeadingPairs' or local-name()='TitlesOfParts']")
            for stale in lists:
                self._package.edit(part).remove(stale)

    def local_names(self, sheet: str) -> dict[str, str]:
        """The names defined on a sheet, and what each refers to."""
        return {name: element.text or "" for name, element in self._local_names(sheet).items()}

    def define(self, sheet: str, names: dict[str, str | None]) -> None:
        """Defines names on a sheet. A reference of None removes its name."""
        parent = ensure(self._package.edit(self.part), "definedNames", _ORDER)
        existing = self._local_names(sheet)
        for name, reference in names.items():
            if name in existing:
                parent.remove(existing[name])
            if reference is not None:
                element = fragment(f'<definedName localSheetId="{self.sheet_names().index(sheet)}"/>')
                element.set("name", _BUILT_IN + name if name.startswith("Print_") else name)
                element.text = reference
                parent.append(element)

    def is_saved_uncalculated(self) -> bool:
        """Whether calculation is manual, even on saving, so that any saved value may be stale."""
        return self.setting("calcPr", "calcMode") == "manual" and self.setting("calcPr", "calcOnSave") in ("0", "false")

    def has_placeholder_zeros(self) -> bool:
        """Whether a formula's saved 0 may only stand in for its value.

        Programs that cannot calculate save 0 for each formula, and ask Excel to calculate on opening.
        A run asks the same, so the request alone is no reason to doubt what a spreadsheet has saved.
        """
        version = self.setting("calcPr", "calcId")
        by_excel = version.isdecimal() and int(version) in _EXCEL_VERSIONS
        calculated = by_excel or version == _CALCULATED_BEFORE_A_RUN or self.setting("fileVersion", "appName") == "Calc"
        return self.setting("calcPr", "fullCalcOnLoad") in ("1", "true") and not calculated

    def recalculate_on_load(self) -> None:
        """Has Excel calculate afresh on opening, since formulas may point at cells that have changed."""
        calculation = ensure(self._package.edit(self.part), "calcPr", _ORDER)
        if not self.has_placeholder_zeros():
            calculation.set("calcId", _CALCULATED_BEFORE_A_RUN)
        calculation.set("fullCalcOnLoad", "1")
        for identifier, chain in self._package.links(self.part, "calcChain").items():
            self._package.unlink(self.part, identifier)
            self._package.remove(chain)

    def _sheets(self) -> list[Element]:
        return list(self._package.xml(self.part).iterfind(f"{tag('sheets')}/{tag('sheet')}"))

    def _sheet(self, name: str) -> Element:
        return self._sheets()[self.sheet_names().index(name)]

    def _local_names(self, sheet: str) -> dict[str, Element]:
        position = str(self.sheet_names().index(sheet))
        return {
            element.get("name").removeprefix(_BUILT_IN): element
            for element in self._package.xml(self.part).iter(tag("definedName"))
            if element.get("localSheetId") == position
        }
