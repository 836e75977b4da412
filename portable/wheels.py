"""Chooses, and if asked downloads, the wheels that Windows needs.

pip judges a marker such as `sys_platform == "win32"` by the computer that it runs on, whatever --platform says. So
dependencies are followed here, and pip only fetches them.
"""

import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from email.message import Message
from email.parser import BytesParser
from pathlib import Path

from packaging import tags
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import InvalidWheelFilename, canonicalize_name, parse_wheel_filename
from packaging.version import Version

from portable.problems import BuildError

PLATFORM = "win_amd64"
_CHECKOUT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Wheel:
    """A wheel on disk, with its package's canonical name, its version and its metadata."""

    path: Path
    name: str
    version: Version
    metadata: Message


def add_checkout(folder: Path) -> str:
    """Builds this checkout's wheel into the folder, and returns the requirement that names it."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        _pip("wheel", "--wheel-dir", scratch, str(_CHECKOUT))
        [built] = Path(scratch).glob("*.whl")
        shutil.copyfile(built, folder / built.name)
    name, version, _, _ = parse_wheel_filename(built.name)
    return f"{name}=={version}"


def gather(requirements: Iterable[str], folder: Path, python: tuple[int, int], download: bool) -> list[Wheel]:
    """Returns the newest wheels in the folder that meet these requirements and one another's."""
    version = "{}.{}".format(*python)
    roots = [Requirement(text) for text in requirements]
    limits: dict[str, SpecifierSet] = {}
    asked: set[str] = set()
    while True:
        chosen, missing = _choose(roots, _usable(folder, python), limits, version)
        if not missing:
            return sorted(chosen, key=lambda wheel: wheel.name)
        if not download or asked.issuperset(missing):
            remedy = "" if download else " Add --download to fetch what is missing."
            raise BuildError(
                f"{folder} has no wheel for 64-bit Windows Python {version} of: {'; '.join(missing)}.{remedy}"
            )
        asked.update(missing)
        target = ("--only-binary=:all:", "--platform", PLATFORM, "--python-version", version)
        _pip("download", *target, "--dest", str(folder), *missing)


def _choose(
    roots: list[Requirement], wheels: list[Wheel], limits: dict[str, SpecifierSet], python: str
) -> tuple[list[Wheel], list[str]]:
    """Returns what is chosen and what is missing. `limits` only tightens, so going round again comes to an end."""
    chosen: dict[str, Wheel | None] = {}
    followed: set[tuple[str, str]] = set()
    waiting = list(roots)
    while waiting:
        requirement = waiting.pop(0)
        name = canonicalize_name(requirement.name)
        limits[name] = limits.get(name, SpecifierSet()) & requirement.specifier
        wheel = _newest(wheels, name, limits[name])
        if chosen.setdefault(name, wheel) is not wheel:  # the new limit rules out an earlier choice
            return _choose(roots, wheels, limits, python)
        for extra in ("", *requirement.extras):
            if wheel and (name, extra) not in followed:
                followed.add((name, extra))
                waiting += _needs(wheel, {**_windows_markers(python), "extra": extra})
    missing = [f"{name}{limits[name]}" for name, wheel in chosen.items() if wheel is None]
    return [wheel for wheel in chosen.values() if wheel], missing


def _newest(wheels: list[Wheel], name: str, limit: SpecifierSet) -> Wheel | None:
    fitting = [wheel for wheel in wheels if wheel.name == name and limit.contains(wheel.version, prereleases=True)]
    return max(fitting, key=lambda wheel: wheel.version, default=None)


def _needs(wheel: Wheel, environment: Mapping[str, str]) -> list[Requirement]:
    declared = map(Requirement, wheel.metadata.get_all("Requires-Dist", []))
    return [need for need in declared if need.marker is None or need.marker.evaluate(dict(environment))]


def _windows_markers(python: str) -> dict[str, str]:
    return {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "platform_release": "10",
        "platform_python_implementation": "CPython",
        "implementation_name": "cpython",
        "implementation_version": f"{python}.0",
        "python_full_version": f"{python}.0",
        "python_version": python,
    }


def _usable(folder: Path, python: tuple[int, int]) -> list[Wheel]:
    """Returns the folder's wheels that suit this version of Python on 64-bit Windows."""
    interpreter = "cp{}{}".format(*python)
    supported = {
        *tags.cpython_tags(python, [interpreter], [PLATFORM]),
        *tags.compatible_tags(python, interpreter, [PLATFORM]),
    }
    wheels = []
    for path in sorted(folder.glob("*.whl")):
        try:
            name, version, _, its_tags = parse_wheel_filename(path.name)
            metadata = _read_metadata(path)
        except (InvalidWheelFilename, zipfile.BadZipFile, ValueError) as error:
            raise BuildError(f"{path} is damaged, or is not a wheel. Delete it.") from error
        pythons = SpecifierSet(metadata.get("Requires-Python", ""))
        if its_tags & supported and pythons.contains("{}.{}".format(*python)):
            wheels.append(Wheel(path, name, version, metadata))
    return wheels


def _read_metadata(path: Path) -> Message:
    """Returns a wheel's METADATA. Raises `ValueError` unless it has exactly one at its top."""
    with zipfile.ZipFile(path) as archive:
        [member] = (
            name
            for name in archive.namelist()
            if name.partition(".dist-info/")[2] == "METADATA" and name.count("/") == 1
        )
        return BytesParser().parsebytes(archive.read(member))


def _pip(command: str, *arguments: str) -> None:
    line = [sys.executable, "-m", "pip", command, "--quiet", "--no-deps", *arguments]
    ended = subprocess.run(line, capture_output=True, text=True, errors="replace")
    if ended.returncode:
        last = "\n".join(ended.stderr.strip().splitlines()[-3:])
        raise BuildError(f"pip {command} failed. Without a network, give --wheels DIR. pip said:\n{last}")
