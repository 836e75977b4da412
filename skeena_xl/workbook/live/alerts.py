"""Messages from a Python that has no console: through Excel if it will, and otherwise through the system."""

import subprocess
import sys
import tempfile
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any

_TITLE = "Skeena"
_WARNING_IN_FRONT = 0x30 | 0x10000
_ALERT = ("on run arguments", f'display alert "{_TITLE}" message (item 1 of arguments)', "end run")


def log_error() -> Path:
    """Writes the traceback of the error that is being handled to a file, and returns the file's path."""
    log = Path(tempfile.gettempdir(), "skeena-xl-error.txt")
    with suppress(OSError):
        log.write_text(traceback.format_exc(), "utf-8")
    return log


def tell(app: Any, message: str, mode: str) -> None:
    """Shows a message to the user. `app` is an xlwings App, or None if Excel was never reached."""
    if app is not None:
        with suppress(Exception):  # Excel is busy, closed or forbidden
            app.alert(message, _TITLE, mode=mode)
            return
    _without_excel(message)


def _without_excel(message: str) -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, _TITLE, _WARNING_IN_FRONT)
    elif sys.platform == "darwin":  # the message is an argument, so nothing in it is ever read as script
        script = [part for line in _ALERT for part in ("-e", line)]
        subprocess.run(["/usr/bin/osascript", *script, "--", message], check=False)
    else:
        print(message, file=sys.stderr)
