"""Puts the add-in where Excel loads it, in the user's own folders, and takes it away again."""

import os
import sys
from pathlib import Path

from skeena_xl.addin.building import build, current_settings
from skeena_xl.problems import InputError
from skeena_xl.workbook.files import replacing

ADDIN_NAME = "skeena.xlam"
_MAC_STARTUP = "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
_MAC_SCRIPT = "Library/Application Scripts/com.microsoft.Excel/skeena.applescript"


def system() -> str:
    return sys.platform


def addin_path() -> Path:
    """Excel opens whatever is in its start-up folder, which it trusts by default."""
    if system() == "darwin":
        return Path.home() / _MAC_STARTUP / ADDIN_NAME
    if "APPDATA" not in os.environ:
        raise InputError(
            "The add-in needs Excel for Windows or Mac, and this computer has no folder for it. "
            "Here, use skeena-xl run; skeena-xl addin build makes the file on any system."
        )
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", ADDIN_NAME)


def script_path() -> Path:
    return Path.home() / _MAC_SCRIPT


def mac_script(interpreter: str) -> str:
    """Excel for Mac may run only scripts in this folder. The path is spelt in numbers to survive any encoding."""
    characters = ", ".join(str(ord(character)) for character in interpreter)
    return (
        "on StartPython(request)\n"
        f"\tset interpreter to string id {{{characters}}}\n"
        '\tdo shell script "test -x " & quoted form of interpreter\n'
        '\tdo shell script "cd /; " & quoted form of interpreter & " -P -E -m skeena_xl.ribbon " & '
        'quoted form of request & " > /dev/null 2>&1 &"\n'
        '\treturn ""\n'
        "end StartPython\n"
    )


def install() -> list[Path]:
    paths = _paths()
    try:
        for path in paths:
            path.parent.mkdir(parents=True, exist_ok=True)
        build(paths[0])
    except (OSError, InputError) as error:
        reason = str(error).partition(". ")[0].rstrip(".")
        raise InputError(f"The add-in was not installed: {reason}. Close Excel and try again.") from error
    for path in paths[1:]:
        with replacing(path) as file:
            file.write(mac_script(current_settings().interpreter).encode("ascii"))
    return paths


def remove() -> list[Path]:
    present = [path for path in _paths() if path.exists()]
    for path in present:
        try:
            path.unlink()
        except OSError as error:
            raise InputError(f"{path} could not be removed. Close Excel and try again.") from error
    return present


def _paths() -> list[Path]:
    return [addin_path(), script_path()] if system() == "darwin" else [addin_path()]
