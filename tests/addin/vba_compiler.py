"""The two things that VBA's compiler does and pyOpenVBA's interpreter does not: true #If, and Declare."""

import re

from pyopenvba.interpreter._runtime import HostBridge, Interpreter

_DECLARATION = re.compile(r'^Private Declare PtrSafe Function (\w+) Lib "(.*?)" \((.*)\) As \w+$', re.MULTILINE)


def holds(condition, constants):
    """A constant is 1 or 0, not True or False, and the operators work bit by bit: so Not 1 is -2, which holds."""
    for name, value in constants.items():
        condition = re.sub(rf"\b{name}\b", str(value), condition, flags=re.IGNORECASE)
    interpreter = Interpreter(HostBridge())
    interpreter.add_module(f"Option Explicit\nFunction Holds()\nHolds = CBool({condition})\nEnd Function\n", name="C")
    return interpreter.run("Holds")


def compiled(source, constants):
    """The lines that the directives keep."""
    kept = []
    branches = []
    for line in source.splitlines():
        directive = line.strip()
        if condition := re.fullmatch(r"#If (.*) Then", directive):
            branches.append(holds(condition[1], constants))
        elif directive == "#Else":
            branches[-1] = not branches[-1]
        elif directive == "#End If":
            branches.pop()
        else:
            assert not directive.startswith("#"), directive
            if all(branches) and not directive.startswith("Attribute "):
                kept.append(line)
    assert not branches
    return "\n".join(kept) + "\n"


def libraries_as_procedures(source):
    """Each Declare becomes a function that calls the host, and a string stands for the pointer to it."""
    procedures = []
    for name, library, parameters in _DECLARATION.findall(source):
        declared = re.findall(r"(ByVal|ByRef) (\w+) As (\w+)", parameters)
        arguments = [f"Ansi({each})" if kind == "String" else each for _, each, kind in declared]
        outputs = [each for way, each, _ in declared if way == "ByRef" or each == "buffer"]
        procedures += [
            f"Private Function {name}({', '.join(each for _, each, _ in declared)})",
            f'{name} = CallLibrary("{library}", "{name}", {", ".join(arguments)})',
            *(
                f"If IsObject(WrittenBack()) Then Set {out} = WrittenBack() Else {out} = WrittenBack()"
                for out in outputs
            ),
            "End Function",
        ]
    return re.sub(r"StrPtr\((\w+)\)", r"\1", _DECLARATION.sub("", source)) + "\n".join(procedures) + "\n"
