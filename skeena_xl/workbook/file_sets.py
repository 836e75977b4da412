"""Replacing several files so that their folder never holds old and new ones together."""

import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from skeena_xl.problems import InputError
from skeena_xl.workbook.files import check_writable, unwritten


@contextmanager
def replacing_together(contents: Mapping[Path, bytes], otherwise: str) -> Iterator[None]:
    """Puts the new files in place, and the old ones back if that fails or the block does.

    Every old file is moved aside before any new one arrives. Windows refuses that move for a file that is open, and
    a process that is killed leaves files missing rather than mixed.
    """
    for path in contents:
        check_writable(path, otherwise)
    contents = {path.resolve(): content for path, content in contents.items()}  # so that a link survives
    mark = secrets.token_hex(4)
    new = {path: path.with_name(f".{path.name}-{mark}.new") for path in contents}
    old = {path: path.with_name(f".{path.name}-{mark}.old") for path in contents}
    arrived: list[Path] = []
    try:
        try:
            for path, content in contents.items():
                _write(new[path], content, like=path)
            for path in filter(Path.exists, contents):
                path.replace(old[path])
            for path in contents:
                arrived.append(path)
                new[path].replace(path)
        except OSError as error:
            raise unwritten(path, error, otherwise) from error
        yield
    except BaseException:
        _put_back(arrived, old)
        raise
    finally:
        for leftover in (*new.values(), *old.values()):
            with suppress(OSError):
                leftover.unlink()


def _write(path: Path, content: bytes, like: Path) -> None:
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    with suppress(OSError):  # a new file has no mode to keep, and some shared drives have none
        shutil.copymode(like, path)


def _put_back(arrived: list[Path], old: Mapping[Path, Path]) -> None:
    try:
        for path in arrived:
            path.unlink(missing_ok=True)
        for path, aside in old.items():
            if aside.exists():
                aside.replace(path)
    except OSError as error:
        raise InputError(
            f"Writing failed, and {path.name} could not be put back as it was, so {path.parent} is incomplete. "
            "Close whatever has its files open, and run again."
        ) from error
