"""Mends the environment that the function server inherits.

xlwings' DLL copies Excel's environment through a code page, which misspells the folders of a user called Łukasz.
pywin32 then fails on import, since it keeps files in the temporary folder.
"""

import os
import sys


def restore_environment() -> None:
    """Puts back, as Windows has them, the variables that have letters beyond ASCII."""
    os.environ.update({name: value for name, value in _at_sign_in().items() if not value.isascii()})


def _at_sign_in() -> dict[str, str]:
    """Returns the user's environment, from Windows itself."""
    if sys.platform == "win32":
        import pywintypes  # first, since it finds the DLL that the others need
        import win32api
        import win32profile
        import win32security

        try:
            access = win32security.TOKEN_QUERY | win32security.TOKEN_DUPLICATE
            token = win32security.OpenProcessToken(win32api.GetCurrentProcess(), access)
            return dict(win32profile.CreateEnvironmentBlock(token, False))
        except pywintypes.error:  # most users' folders need no mending
            pass
    return {}
