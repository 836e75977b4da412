"""Links, pick lists and conditional formats."""

import re
from typing import ClassVar

from tests.excel.standin.library import ExcelObject, Refused, colour, constant, require, simple, text

Font = simple("Font", Color=colour)


class Hyperlinks(ExcelObject):
    KIND = "Hyperlinks"

    def __init__(self, sheet):
        self.sheet = sheet
        self.book = sheet.book

    def Add(self, anchor, address, place):
        require(address == "" and re.fullmatch(r"'(?:[^']|'')+'!A1", place), f"a link to {address}#{place}")
        self.sheet.refuse_if_protected()
        self.sheet.links[anchor.box[:2]] = place


class Validation(ExcelObject):
    KIND = "Validation"

    def __init__(self, cells):
        self.lists = cells.sheet.lists
        self.book = cells.book
        self.at = cells.box[:2]

    def Delete(self):
        self.lists.pop(self.at, None)

    def Add(self, kind, alert, operator, source):
        wanted = tuple(map(constant, ("xlValidateList", "xlValidAlertStop", "xlBetween")))
        require((kind, alert, operator) == wanted and source.startswith("=$"), f"a list of {source}")
        if self.at in self.lists:
            raise Refused("Application-defined or object-defined error")
        self.lists[self.at] = source


class FormatCondition(ExcelObject):
    KIND = "FormatCondition"
    PLAIN: ClassVar = {"NumberFormat": text}

    def __init__(self, box, formula):
        self.box = box
        self.formula = formula
        self.font = Font()

    Font = property(lambda self: self.font)


class FormatConditions(ExcelObject):
    KIND = "FormatConditions"

    def __init__(self, cells):
        self.cells = cells
        self.book = cells.book

    def Add(self, kind, operator, formula):
        """Excel reads the formula in the user's language, so only a bare name is safe."""
        sheet = self.cells.sheet
        require(kind == constant("xlExpression") and formula[1:] in [name.short for name in sheet.names], formula)
        sheet.conditions.append(FormatCondition(self.cells.box, formula))
        return sheet.conditions[-1]

    def Item(self, position):
        return self.cells.sheet.conditions[position - 1]
