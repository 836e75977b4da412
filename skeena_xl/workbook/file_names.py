"""Names that a file cannot have. Windows reports them as it does a file in use, or takes them for something else."""

import os
import re
import sys
from pathlib import Path, PureWindowsPath

from skeena_xl.problems import InputError

_FORBIDDEN_ON_WINDOWS = re.compile(r'[<>:"|?*\x00-\x1f]')  # after a colon, Windows would write to a hidden stream
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9]) *(\..*)?", re.IGNORECASE)
_LONGEST_NAME = 255


def on_windows() -> bool:
    """Whether Windows' rules for names apply."""
    return sys.platform == "win32"


def check_name(path: Path) -> None:
    """Raises `InputError` if this system cannot give a file or folder that name."""
    fault = _fault_on_windows(PureWindowsPath(path)) if on_windows() else _fault_elsewhere(path)
    if fault:
        raise InputError(f"{path} cannot be the name of a file or folder: {fault}")


def _fault_on_windows(path: PureWindowsPath) -> str:
    names = path.parts[1:] if path.anchor else path.parts
    for name in names:
        if '"' in name:
            return 'Windows does not allow " in a name. If you typed \\" at its end, leave out that backslash.'
        if found := _FORBIDDEN_ON_WINDOWS.search(name):
            return f"Windows does not allow {found[0]!r} in a name. Check the name, or choose another."
        if len(name) > _LONGEST_NAME:
            return "it is too long. Choose a shorter one."
    # Windows 11 allows con.xlsx, but Windows 10 would send it to the console.
    if _DEVICE.fullmatch(path.name) and not os.path.isfile(path):  # noqa: PTH113
        return f"Windows keeps the name {path.name.partition('.')[0]} for a device. Choose another."
    return ""


def _fault_elsewhere(path: Path) -> str:
    return "it is too long. Choose a shorter one." if any(len(name) > _LONGEST_NAME for name in path.parts) else ""
