"""Takes away what Install put there, and nothing else."""

import sys
from contextlib import suppress
from pathlib import Path

from . import busy, folders, places, running
from .places import Places
from .refusal import Refusal

ANOTHER_PYTHON = 3  # the exit status by which steps.addin_owner disowns the add-in


def uninstall(where: Places) -> None:
    """Removes the program, its shortcuts, and the add-in unless that starts another Python."""
    ours = [where.program, where.incoming, where.outgoing, *where.launchers]
    if not any(path.exists() for path in ours):
        raise Refusal(f"skeena-xl is not in {where.home}. If it is in another folder, use the Uninstall that is there.")
    from_inside = where.python.exists() and where.python.samefile(sys.executable)
    with busy.alone(where):
        busy.check_idle(where, from_inside)
        _remove_addin(where)
        _remove_shortcuts(where)
        _remove_program(where, from_inside)
    _remove_if_empty(where.home)
    print("skeena-xl is uninstalled. Your workbooks were not touched.")


def _remove_addin(where: Places) -> None:
    status, _ = running.run(where, "installer.steps.addin_owner")
    if status == ANOTHER_PYTHON:
        print("The add-in belongs to another installation of skeena-xl, and was left.")
        return
    addin = places.addin()
    addin.unlink(missing_ok=True)
    addin.with_name(f"~${addin.name}").unlink(missing_ok=True)  # left by a crash; Excel would try to open it


def _remove_program(where: Places, from_inside: bool) -> None:
    # A program cannot delete itself, so the installed Uninstall.cmd deletes Python, and then itself, afterwards.
    program = where.program / "Lib" if from_inside else where.program
    for folder in (program, where.incoming, where.outgoing):
        if not folders.delete(folder):
            raise Refusal(f"Part of {folder} is in use. Sign out of Windows and in again, and delete that folder.")
    for launcher in where.launchers:
        if not (from_inside and launcher.name == "Uninstall.cmd"):
            launcher.unlink(missing_ok=True)


def _remove_shortcuts(where: Places) -> None:
    for launcher in where.launchers:
        places.shortcut(launcher).unlink(missing_ok=True)
    _remove_if_empty(places.start_menu())


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
