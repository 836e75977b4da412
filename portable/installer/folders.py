"""Moving and deleting folders on Windows."""

import shutil
import time
from pathlib import Path

_TRIES = 20


def move(source: Path, target: Path) -> None:
    """Renames a folder, and tries for some seconds.

    A virus scanner holds new files for a moment, and until it lets go their folder cannot be renamed.
    """
    for _ in range(_TRIES):
        try:
            source.rename(target)
            return
        except PermissionError:
            time.sleep(0.5)
    source.rename(target)


def delete(folder: Path) -> bool:
    """Deletes what it can, and says whether that was everything."""
    shutil.rmtree(folder, ignore_errors=True)
    return not folder.exists()
