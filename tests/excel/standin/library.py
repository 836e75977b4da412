"""Holds the stand-in's objects to Excel's type library, of which pyvbaanalysis ships a description."""

import inspect
import json
from functools import cache
from importlib import resources


class Refused(Exception):
    """Excel's own run-time error, for a call that is well formed but cannot be done."""


class Gone(Refused):
    """The object's workbook has been closed."""


class Busy(Exception):
    """A cell is being edited, or a dialog is open."""


class Violation(Exception):
    """A call that no Excel would accept, or that the stand-in cannot vouch for."""


def require(condition, what):
    if not condition:
        raise Violation(what)


@cache
def _library():
    return json.loads(resources.files("pyvbaanalysis").joinpath("data/excel_host_model.json").read_text("utf-8"))


def constant(name):
    return _library()["constants"][name]["value"]


@cache
def members(kind):
    return {member["name"]: member for member in _library()["types"][f"Excel.{kind}"]["members"]}


def one_of(enumeration, *more):
    """Accepts the values of one of Excel's enumerations."""

    def accepts(value):
        known = [each["value"] for each in _library()["constants"].values() if each.get("type") == enumeration]
        return type(value) is int and value in (*known, *more)

    return accepts


def boolean(value):
    return type(value) is bool


def number(value):
    return type(value) in (int, float)


def text(value):
    return type(value) is str


def colour(value):
    return type(value) is int and 0 <= value < 1 << 24


class ExcelObject:
    """Capitalised members are Excel's, and `KIND` names the type in its library. The rest are for the tests."""

    KIND = ""
    PLAIN = {}  # noqa: RUF012 - properties that only hold a value, each with a test of what it accepts
    book = None

    def member(self, name):
        require(name in members(self.KIND), f"Excel's {self.KIND} has no {name}")
        require(name in self.PLAIN or hasattr(type(self), name), f"the stand-in lacks {self.KIND}.{name}")
        if self.book is not None and self.book.closed:
            raise Gone(f"{self.KIND}.{name}: the workbook is closed")
        return members(self.KIND)[name]

    def takes_arguments(self, name):
        self.member(name)
        return inspect.isfunction(getattr(type(self), name, None))

    def get(self, name):
        self.member(name)
        return getattr(self, name, None) if name in self.PLAIN else getattr(self, name)

    def put(self, name, value):
        require(self.member(name).get("access") == "read/write", f"{self.KIND}.{name} is read-only")
        require(name not in self.PLAIN or self.PLAIN[name](value), f"{self.KIND}.{name} cannot be {value!r}")
        setattr(self, name, value)

    def call(self, name, *arguments):
        self.member(name)
        try:
            inspect.signature(getattr(self, name)).bind(*arguments)
        except TypeError as error:
            raise Violation(f"{self.KIND}.{name}{arguments}: {error}") from None
        return getattr(self, name)(*arguments)


class Collection(ExcelObject):
    def __init__(self, kind, items, book=None):
        self.KIND = kind
        self.items = items
        self.book = book

    Count = property(lambda self: len(self.items))

    def Item(self, key):
        require(type(key) in (int, str), f"{self.KIND}.Item({key!r})")
        if type(key) is int:
            found = self.items[key - 1 : key] if key > 0 else []
        else:
            found = [item for item in self.items if item.Name.casefold() == key.casefold()]
        if not found:
            raise Refused(f"{self.KIND} has no item {key}")
        return found[0]


def simple(kind, **plain):
    """A class that has only plain properties."""
    return type(kind, (ExcelObject,), {"KIND": kind, "PLAIN": plain})
