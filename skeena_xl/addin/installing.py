"""Puts the add-in where Excel loads it, in the user's own folders, and takes it away again."""

import os
import sys
from pathlib import Path

from skeena_xl.addin.applescript import mac_script
from skeena_xl.addin.building import addin_bytes, current_settings
from skeena_xl.problems import InputError
from skeena_xl.workbook.files import swapping_in

ADDIN_NAME = "skeena.xlam"
_MAC_STARTUP = "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
_MAC_SCRIPT = "Library/Application Scripts/com.microsoft.Excel/skeena.applescript"


def system() -> str:
    """Returns the name of the platform, as `sys.platform` gives it."""
    return sys.platform


def addin_path() -> Path:
    """Returns the add-in's path in Excel's start-up folder, all of which Excel opens, and trusts by default."""
    if system() == "darwin":
        return Path.home() / _MAC_STARTUP / ADDIN_NAME
    if "APPDATA" not in os.environ:
        raise InputError(
            "The add-in needs Excel for Windows or Mac, and this computer has no folder for it. "
            "Here, use skeena-xl run; skeena-xl addin build makes the file on any system."
        )
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", ADDIN_NAME)


def script_path() -> Path:
    """Returns the path of the script that starts Python, in the one folder whose scripts Excel for Mac may run."""
    return Path.home() / _MAC_SCRIPT


def install() -> list[Path]:
    """Installs the add-in, and on a Mac its script. Returns the paths written."""
    paths = _paths()
    settings = current_settings()
    contents = [addin_bytes(settings), mac_script(settings.interpreter).encode("ascii")]
    for path, content in zip(paths, contents, strict=False):  # only a Mac has a path for the script
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            _clear_lock(path)
            with swapping_in(path) as file:
                file.write(content)
        except OSError as error:
            raise _refusal("installed", path, error) from error
    return paths


def remove() -> list[Path]:
    """Deletes what `install` wrote, and returns the paths that were there."""
    present = [path for path in _paths() if path.exists()]
    for path in present:
        try:
            _clear_lock(path)
            path.unlink()
        except OSError as error:
            raise _refusal("removed", path, error) from error
    return present


def _clear_lock(path: Path) -> None:
    """Deletes Excel's hidden lock file, if a crash has left one.

    Excel would try to open that too, at every start.
    Windows refuses to delete one that is in use. On a Mac, a running Excel keeps the add-in that it has loaded.
    """
    path.with_name(f"~${path.name}").unlink(missing_ok=True)


def _refusal(verb: str, path: Path, error: OSError) -> InputError:
    remedy = f"Check that the disk has room, and that you may write to {path.parent}."
    if isinstance(error, PermissionError):
        remedy = (
            "Close every Excel window and try again. If that does not help, Excel may be running unseen: "
            f"restart the computer. Failing that, ask IT whether you may write to {path.parent}."
        )
    refused = error.filename2 or error.filename or path
    return InputError(f"The add-in was not {verb}: {refused}: {error.strerror}. {remedy}")


def _paths() -> list[Path]:
    return [addin_path(), script_path()] if system() == "darwin" else [addin_path()]
