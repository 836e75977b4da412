"""Installs or upgrades. The old program stays whole until the new one has set up the add-in."""

import errno
import shutil
import zipfile
import zlib
from pathlib import Path

from . import busy, folders, running
from .places import LAUNCHERS, Places
from .refusal import Refusal

_LONGEST_PATH = 259  # unless an administrator has lifted the limit
_ELSEWHERE = "To install in another folder, drag that folder onto Install."
_NEXT = """\
What to do next:
  1. Open Excel, or close it and open it again, and look for the Skeena tab.
  2. On that tab press Self-test, then New Workbook, then Run Monte Carlo.

The Start menu has a Skeena folder, with a prompt at which to type skeena-xl commands.
You may now delete the zip and the folder that you extracted it to."""


def install(archive: Path, where: Places) -> bool:
    """Installs the program that is in `archive`, and returns whether `doctor` then found all well."""
    with busy.alone(where):
        busy.check_idle(where)
        _tidy(where)
        print(f"Installing skeena-xl in {where.home}\nThis can take a few minutes. Leave Excel closed.", flush=True)
        try:
            _unpack(archive, where.incoming)
            busy.check_idle(where)  # there has been time to open Excel
            _switch(where)
        finally:
            folders.delete(where.incoming)
        folders.delete(where.outgoing)
        for launcher in where.launchers:
            shutil.copyfile(LAUNCHERS / launcher.name, launcher)
        status, _ = running.run(where, "installer.steps.shortcuts", str(where.home))
        if status:
            print(f"The Start menu could not be changed. What it would have held is in {where.home}")
    print("\nChecking it...", flush=True)
    status, findings = running.run(where, "skeena_xl", "doctor")
    print(findings, end="\n\n")
    if status:
        print("skeena-xl is installed, but the check above found a fault. Do as it says, or show this window to IT.")
    else:
        print(f"skeena-xl is installed.\n\n{_NEXT}")
    return status == 0


def _tidy(where: Places) -> None:
    """Clears up after an Install whose window was closed half way."""
    for leftover in (where.incoming, where.outgoing):
        if not folders.delete(leftover):
            raise Refusal(f"{leftover} is left from before, and is in use. Sign out of Windows and in, and try again.")


def _unpack(archive: Path, folder: Path) -> None:
    try:
        with zipfile.ZipFile(archive) as program:
            excess = len(str(folder)) + 1 + max(map(len, program.namelist())) - _LONGEST_PATH
            if excess > 0:
                raise Refusal(f"The path of {folder.parent} is {excess} characters too long for Windows. {_ELSEWHERE}")
            program.extractall(folder)
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise Refusal(f"{archive} is damaged. Get the zip again, and extract all of it.") from error
    except OSError as error:
        if not archive.exists():
            raise Refusal(f"{archive} is missing. Extract the whole zip, and try again.") from error
        if error.errno == errno.ENOSPC:
            raise Refusal("The disk is full. Free 500 MB, and try again.") from error
        raise Refusal(f"{folder.parent} cannot be written to: {error.strerror}. {_ELSEWHERE}") from error


def _switch(where: Places) -> None:
    """Puts the new program in place of the old and installs its add-in; if that fails, puts the old one back."""
    if where.program.exists():
        try:
            folders.move(where.program, where.outgoing)
        except PermissionError as error:
            raise Refusal(f"Something is using {where.program}. Close other windows, and try again.") from error
    try:
        folders.move(where.incoming, where.program)
        status, said = running.run(where, "skeena_xl", "addin", "install")
        if status:
            last_line = said.rpartition("\n")[2]
            raise Refusal(last_line or f"{where.python} stopped with code {status}. Ask IT whether it is blocked.")
    except BaseException:  # Ctrl+C included
        if where.program.exists():
            folders.move(where.program, where.incoming)
        if where.outgoing.exists():
            folders.move(where.outgoing, where.program)
        raise
