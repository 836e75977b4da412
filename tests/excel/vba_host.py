"""Runs the built add-in's VBA in pyOpenVBA's interpreter, with stand-ins for Excel, the shell and the DLL."""

import re

from pyopenvba.interpreter._objects import VBAObject
from pyopenvba.interpreter._preprocess import strip_directives
from pyopenvba.interpreter._runtime import UNRESOLVED, HostBridge, Interpreter
from pyopenvba.interpreter._values import NOTHING, VBAArray, error

import udfs
from skeena_xl.addin.building import read_modules

CONSTANTS = {
    "xldisabled": 0,
    "xlerrna": 2042,
    "xlerrnum": 2036,
    "xlerrvalue": 2015,
    "xlexcellinks": 1,
    "xllinktypeexcellinks": 1,
}


class Thing(VBAObject):
    """An object with only the members that it is given, so that any other use fails the test."""

    def __init__(self, **members):
        self.members = {name.lower(): value for name, value in members.items()}

    def vba_get(self, name, args=(), named=None):
        member = self.members[name.lower()]
        return member(*args, **(named or {})) if callable(member) else member

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        self.members[name.lower()] = value


def array(*items):
    return VBAArray([(0, len(items) - 1)], items=list(items))


class Excel(HostBridge):
    def __init__(self, addin, mac=False, name="plan.xlsx"):
        self.commands, self.scripts, self.opened, self.links, self.described, self.servers = [], [], [], [], [], []
        self.exit_code = 0
        self.shell = Thing(CurrentDirectory="C:\\Mail", Run=self._run)
        self.application = Thing(
            Hwnd=4242,
            Calculation=-4105,
            PathSeparator="\\",
            Caller=Thing(),
            CalculateFull=lambda: None,
            Workbooks=Thing(Add=self.opened.append),
            MacroOptions=lambda **options: self.described.append(options),
        )
        self.active = Thing(Name=name, ChangeLink=lambda old, new, kind: self.links.append((old, new)))
        self.this = Thing(Name="skeena.xlam", FullName="C:\\XLSTART\\skeena.xlam")
        self.functions = {
            "applescripttask": lambda *arguments: self.scripts.append(arguments),
            "loadlibrary": lambda path: int(path.endswith("env\\xlwings64-" + self.xlwings_version + ".dll")),
            "activate": self._activate,
        }
        self.vba = Interpreter(self)
        modules = read_modules(addin)
        self.xlwings_version = re.search(r'XLWINGS_VERSION As String = "(.*?)"', modules["xlwings"])[1]
        for module, source in modules.items():
            if module != "Sheet2":
                self.vba.add_module(self._runnable(source, mac), name="Events" if module == "ThisWorkbook" else module)

    @staticmethod
    def _runnable(source, mac):
        """The interpreter calls no DLL, and has no events."""
        source = re.sub(r"^(#.*?) *'.*$", r"\1", source, flags=re.MULTILINE)
        source = strip_directives(source, constants={"VBA7": True, "Win64": not mac, "Mac": mac})
        source = re.sub(r"^\s*(Attribute|(Private )?Declare) .*$", "", source, flags=re.MULTILINE)
        source = re.sub(r"If 0 <> XLPyDLLActivateAuto\((\w+), (.*?)\).*", r"Set \1 = Activate(\2)", source)
        return source.replace("WithEvents ", "")

    @property
    def messages(self):
        return [dialog[1] for dialog in self.vba.dialogs]

    def press(self, callback, tag=""):
        self.vba.run(callback, [Thing(Tag=tag)])

    def close_workbooks(self):
        self.active = NOTHING

    def _run(self, command, window, wait):
        if isinstance(self.exit_code, str):
            raise error(70, self.exit_code)
        self.commands.append((command, self.shell.members["currentdirectory"], wait))
        return self.exit_code

    def _activate(self, command, mode):
        self.servers.append((command, mode))
        return Thing(CallUDF=self._call_function)

    def _call_function(self, module, name, arguments, workbook, caller):
        assert module == udfs.__name__ and workbook is self.this
        given = [value if isinstance(value, int | float | str | list) else None for value in arguments.elements()]
        try:
            return getattr(udfs, name)(*given)
        except udfs.FunctionError as refusal:
            raise error(1000, f"Traceback ...\nudfs.arguments.FunctionError: {refusal}") from None

    def global_object(self, name):
        objects = {"application": self.application, "activeworkbook": self.active, "thisworkbook": self.this}
        return objects.get(name.lower(), UNRESOLVED)

    def has_global_member(self, name):
        return name.lower() in self.functions

    def call_global(self, name, args, named):
        return self.functions[name.lower()](*args)

    def constant(self, name):
        return CONSTANTS.get(name.lower(), UNRESOLVED)

    def create(self, type_name):
        assert type_name == "WScript.Shell"
        return self.shell
