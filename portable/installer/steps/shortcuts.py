"""Puts the launchers in the user's Start menu."""

import sys
from pathlib import Path

import pythoncom
from win32com.shell import shell

from .. import places


def add(launcher: Path) -> None:
    """Makes a launcher's shortcut in the Start menu."""
    link = pythoncom.CoCreateInstance(shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink)
    link.SetPath(str(launcher))
    link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(places.shortcut(launcher)), True)


if __name__ == "__main__":
    places.start_menu().mkdir(parents=True, exist_ok=True)
    for launcher in places.Places(Path(sys.argv[1])).launchers:
        if launcher.stem != "skeena-xl":  # that one is typed, with arguments
            add(launcher)
