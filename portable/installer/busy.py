"""Finds out, before anything is changed, whether something else is using the program."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from . import places
from .places import Places
from .refusal import Refusal


def check_idle(where: Places, from_inside: bool = False) -> None:
    """Raises `Refusal` if Excel or a run is using the program.

    `from_inside`: this is the installed Python, and so is itself using python.exe.
    """
    if any(map(in_use, [places.addin(), *where.program.glob("xlwings*.dll")])):
        raise Refusal("Excel is open. Save your work, close every Excel window, and try again.")
    binaries = (where.program / "Lib").rglob("*.pyd") if from_inside else [where.python]
    if any(map(in_use, binaries)):
        raise Refusal(
            "skeena-xl is still running. Close Excel, let any run finish, and try again. "
            "If this message stays, sign out of Windows and in again."
        )


def in_use(path: Path) -> bool:
    """Returns whether a file is in use.

    Windows lets nobody write to a running program, a loaded DLL or a file that Excel has open.
    """
    try:
        path.open("r+b").close()
    except FileNotFoundError:
        return False
    except PermissionError:
        return os.access(path, os.W_OK)  # a read-only file refuses too
    return False


@contextmanager
def alone(where: Places) -> Iterator[None]:
    """Holds a lock file, and raises `Refusal` if another Install or Uninstall has it.

    Two double-clicks must not unpack into one folder. Windows will not delete a file that is held open.
    """
    where.home.mkdir(parents=True, exist_ok=True)
    with suppress(PermissionError):
        where.lock.unlink(missing_ok=True)  # left by a window that was closed half way
    try:
        held = where.lock.open("x")
    except FileExistsError:
        raise Refusal("Install or Uninstall is already running in another window. Let it finish.") from None
    try:
        yield
    finally:
        held.close()
        with suppress(OSError):
            where.lock.unlink()
