"""The workbooks that a command is to read. Windows leaves *.xlsx for the program to expand."""

import glob
import os
from collections.abc import Callable, Sequence
from pathlib import Path

from skeena_xl.cli.terminal import WRONG_INPUT, report_problems
from skeena_xl.problems import InputError
from skeena_xl.workbook.disk import DiskWorkbook
from skeena_xl.workbook.file_names import check_name


def expanded(paths: Sequence[Path]) -> list[Path]:
    """Returns the paths, with each pattern replaced by the files that it matches.

    Excel's lock files match *.xlsx too, and are no workbooks. A pattern that matches nothing stays as it is.
    """
    found = [match for path in paths for match in _matches(path) or [path]]
    workbooks = [path for path in found if not path.name.startswith("~$")]
    return workbooks or found


def for_each(paths: Sequence[Path], action: Callable[[Path], int]) -> int:
    """Does `action` to each workbook, going on past a bad one, and returns the worst exit status."""

    def attempt(path: Path) -> int:
        try:
            return action(path)
        except InputError as error:
            report_problems(error, path)
            return WRONG_INPUT

    return max(map(attempt, dict.fromkeys(expanded(paths))))


def exactly(count: int, paths: Sequence[Path], command: str) -> list[Path]:
    """Returns the workbooks that the paths name. Raises `InputError` unless there are `count` of them."""
    found = expanded(paths)
    for path in found:
        _check_source(path)
    if len(found) != count:
        wanted = "one workbook" if count == 1 else f"{count} workbooks"
        raise InputError(f"{command} takes {wanted}, not {len(found)}: {', '.join(map(str, found))}. Name {wanted}.")
    return found


def open_source(path: Path) -> DiskWorkbook:
    """Opens a workbook that was named on the command line."""
    _check_source(path)
    return DiskWorkbook.open(path)


def _check_source(path: Path) -> None:
    if _is_pattern(path):
        raise InputError(f"No file matches {path}. Check the name, and the folder that you are in.")
    check_name(path)


def _is_pattern(path: Path) -> bool:
    return any(sign in str(path).removeprefix(path.anchor) for sign in "*?") and not os.path.lexists(path)


def _matches(path: Path) -> list[Path]:
    if not _is_pattern(path):
        return []
    pattern = str(path).removeprefix(path.anchor).replace("[", "[[]")  # brackets are common in names
    # Unlike Path.glob, this passes over hidden files as a shell does, and takes any pattern.
    names = glob.glob(pattern, root_dir=path.anchor or None)  # noqa: PTH207
    return [Path(path.anchor, name) for name in sorted(names)]
