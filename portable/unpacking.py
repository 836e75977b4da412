"""Where each file of a wheel goes in an embeddable Python, which has no pip to put it there."""

import re
import zipfile
import zlib
from collections.abc import Iterator

from portable.problems import BuildError
from portable.wheels import Wheel

PACKAGES = "Lib/site-packages"
# xlwings PRO and its file reader are under a commercial licence, which does not let us pass them on.
_LEFT_OUT = ("xlwings/pro/", "xlwings/xlwingslib.")
# Thousands of files for a virus scanner to read. NumPy's stay, since some of its releases import them.
_OWN_TESTS = re.compile(r"(pandas|scipy)/(.+/)?tests/")
_SCHEMES = {"purelib": f"{PACKAGES}/", "platlib": f"{PACKAGES}/", "data": ""}  # xlwings' DLLs are data
_PYWIN32_DLLS = "pywin32_system32/"


def files(wheel: Wheel) -> Iterator[tuple[str, bytes]]:
    """Yields the path of each of a wheel's files, from the folder of python.exe, with its content."""
    try:
        with zipfile.ZipFile(wheel.path) as archive:
            for member in archive.namelist():
                if path := _destination(member):
                    yield path, archive.read(member)
    except (zipfile.BadZipFile, zlib.error) as error:
        raise BuildError(f"{wheel.path} is damaged. Delete it.") from error


def _destination(member: str) -> str | None:
    """Returns where a wheel's file goes, or None if it is left out."""
    if member.endswith("/") or member.startswith(_LEFT_OUT) or _OWN_TESTS.match(member):
        return None
    if member.startswith(_PYWIN32_DLLS):  # Windows finds them beside python.exe, with no need of pywin32_bootstrap
        return member.removeprefix(_PYWIN32_DLLS)
    top, _, rest = member.partition("/")
    if not top.endswith(".data"):
        return f"{PACKAGES}/{member}"
    scheme, _, rest = rest.partition("/")
    return _SCHEMES[scheme] + rest if scheme in _SCHEMES else None


def search_path(unpacked: dict[str, bytes]) -> list[str]:
    """Returns the folders that `site` would have put on Python's path."""
    folders = [PACKAGES]
    for path, content in unpacked.items():
        folder, _, name = path.rpartition("/")
        if folder != PACKAGES or not name.endswith(".pth"):
            continue
        for line in map(str.strip, content.decode("utf-8-sig").splitlines()):
            if not line or line.startswith("#") or line == "import pywin32_bootstrap":
                continue
            if line.startswith(("import ", "import\t")):
                raise BuildError(f"{name} runs code when Python starts, which the portable Python does not allow.")
            folders.append(f"{PACKAGES}/{line}")
    return [folder.replace("/", "\\") for folder in folders]
