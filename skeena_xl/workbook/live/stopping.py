"""How a user stops a run that has no console: Esc in Excel for Windows, or the Stop button on a Mac."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from skeena_xl.problems import InputError

_ESCAPE = 0x1B
_PRESSED_NOW_OR_SINCE_ASKED = 0x8001


def _stop_file() -> Path:
    return Path(tempfile.gettempdir(), "skeena-xl-stop")


@contextmanager
def one_run_at_a_time(excel_process: int) -> Iterator[None]:
    """Holds a lock for this Excel, and raises `InputError` if another run has it.

    On a Mac the ribbon does not wait, so a second press could write its results among the first's.
    """
    from filelock import FileLock, Timeout

    lock = FileLock(_stop_file().with_name(f"skeena-xl-{excel_process}.lock"))
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError("Another run is under way in this Excel. Let it finish or stop it, and try again.") from None
    try:
        forget_requests()
        yield
    finally:
        lock.release()


def ask_to_stop() -> None:
    """Asks the run that is under way, in another process, to stop."""
    _stop_file().touch()


def forget_requests() -> None:
    """Discards any earlier press of Stop or Esc."""
    _stop_file().unlink(missing_ok=True)
    _escape_pressed_in(0)


def stop_if_asked(excel_process: int) -> None:
    """Raises `KeyboardInterrupt` if the user has pressed Stop or Esc."""
    if _stop_file().exists() or _escape_pressed_in(excel_process):
        forget_requests()
        raise KeyboardInterrupt


def _escape_pressed_in(process: int) -> bool:
    """Returns whether Esc was pressed, with this process in front.

    Esc in another program must not end a long search.
    """
    if sys.platform == "win32":
        import ctypes

        windows = ctypes.windll.user32
        in_front = ctypes.c_ulong()
        windows.GetWindowThreadProcessId(windows.GetForegroundWindow(), ctypes.byref(in_front))
        return bool(windows.GetAsyncKeyState(_ESCAPE) & _PRESSED_NOW_OR_SINCE_ASKED) and in_front.value == process
    return False
