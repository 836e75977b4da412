"""python.org's embeddable package: a zip of Python that needs no installing."""

import hashlib
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path

from portable.problems import BuildError

_WANTED = 'Download "Windows embeddable package (64-bit)" from python.org, and give the zip as it is.'
_AMD64 = b"PE\0\0\x64\x86"


@dataclass(frozen=True)
class Embeddable:
    """An embeddable Python: its zip's name and SHA-256, its version, and its files by their paths."""

    name: str
    digest: str
    version: tuple[int, int]
    files: dict[str, bytes]

    @classmethod
    def read(cls, path: Path) -> "Embeddable":
        """Reads the zip, and raises `BuildError` unless it is an embeddable Python for 64-bit Windows."""
        try:
            with zipfile.ZipFile(path) as archive:
                files = {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}
        except (OSError, zipfile.BadZipFile) as error:
            raise BuildError(f"{path} cannot be read as a zip. {_WANTED}") from error
        matches = [re.fullmatch(r"python3(\d+)\._pth", name) for name in files]
        minor_versions = [int(match[1]) for match in matches if match]
        if len(minor_versions) != 1 or "python.exe" not in files:
            raise BuildError(f"{path.name} is not an embeddable Python. {_WANTED}")
        header = int.from_bytes(files["python.exe"][60:64], "little")  # where the PE header starts
        if not files["python.exe"].startswith(_AMD64, header):
            raise BuildError(f"{path.name} is for 32-bit or ARM Windows. {_WANTED} It serves 32-bit Excel too.")
        return cls(path.name, hashlib.sha256(path.read_bytes()).hexdigest(), (3, minor_versions[0]), files)

    def files_searching(self, folders: list[str]) -> dict[str, bytes]:
        """Returns its files, set to import from these folders too, and from nowhere else.

        `import site` is left out: it would let in whatever the user has installed with pip's --user.
        """
        stem = "python{}{}".format(*self.version)
        lines = [f"{stem}.zip", ".", *folders]
        return {**self.files, f"{stem}._pth": "".join(f"{line}\r\n" for line in lines).encode()}
