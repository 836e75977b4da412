"""The VBA that is written at build time: this computer's settings, and a wrapper for each function."""

import re
from dataclasses import dataclass

from udfs import FUNCTIONS
from udfs.declaration import Function

SETTINGS_MODULE = "SkeenaSettings"


@dataclass(frozen=True)
class Settings:
    """Built into the add-in, where no workbook, file or environment variable can change them."""

    version: str
    interpreter: str
    templates: str


def literal(text: str) -> str:
    """A VBA expression in plain ASCII, which reads the same under every code page."""
    pieces = []
    for plain, other in re.findall(r"([ -~]+)|(.)", text, re.DOTALL):
        if plain:
            pieces.append('"' + plain.replace('"', '""') + '"')
        encoded = other.encode("utf-16-be")
        pieces += [f"ChrW({int.from_bytes(encoded[at : at + 2])})" for at in range(0, len(encoded), 2)]
    return " & ".join(pieces) or '""'


def settings_module(settings: Settings) -> str:
    lines = [f'Attribute VB_Name = "{SETTINGS_MODULE}"', "Option Explicit", "Option Private Module"]
    for key, value in vars(settings).items():
        name = f"Skeena{key.capitalize()}"
        lines += ["", f"Public Function {name}() As String", f"    {name} = {literal(value)}", "End Function"]
    return "\n".join(lines) + "\n"


def read_settings(module: str) -> Settings:
    """The inverse of `settings_module`."""
    values = {}
    for key, expression in re.findall(r"^\s+Skeena(\w+) = (.*)$", module, re.MULTILINE):
        pieces = re.findall(r'"((?:[^"]|"")*)"|ChrW\((\d+)\)', expression)
        text = "".join(chr(int(code)) if code else plain.replace('""', '"') for plain, code in pieces)
        values[key.lower()] = text.encode("utf-16", "surrogatepass").decode("utf-16")
    return Settings(**values)


def functions_module() -> str:
    return 'Attribute VB_Name = "SkeenaFunctions"\nOption Explicit\n' + "".join(map(_wrapper, FUNCTIONS.values()))


def _wrapper(function: Function) -> str:
    """It passes ThisWorkbook, since xlwings looks for Python code in the workbook that it is given."""
    name, arguments = function.name, ", ".join(function.arguments)
    parameters = ", ".join(
        f"{'Optional ' * (each in function.optional)}{each} As Variant" for each in function.arguments
    )
    return f"""
Public Function {name}({parameters}) As Variant
#If Mac Then
    {name} = CVErr(xlErrNA)
#Else
    On Error GoTo failed
    {name} = XLPy.CallUDF("udfs", "{name}", Array({arguments}), ThisWorkbook, Application.Caller)
    Exit Function
failed:
    {name} = ExcelError(Err.Description)
#End If
End Function
"""


def help_module() -> str:
    lines = ['Attribute VB_Name = "SkeenaHelp"', "Option Explicit", "Option Private Module", ""]
    lines.append("Public Sub DescribeFunctions()")
    for function in FUNCTIONS.values():
        helps = ", _\n        ".join(literal(argument.help) for argument in function.arguments.values())
        lines.append(f'    Describe "{function.name}", {literal(function.summary)}, Array( _\n        {helps})')
    lines += [
        "End Sub",
        "",
        "Private Sub Describe(ByVal functionName As String, ByVal summary As String, ByVal helps As Variant)",
        "#If Not Mac Then",
        '    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!" & functionName, _',
        '        Description:=summary, Category:="Skeena", ArgumentDescriptions:=helps',
        "#End If",
        "End Sub",
    ]
    return "\n".join(lines) + "\n"
