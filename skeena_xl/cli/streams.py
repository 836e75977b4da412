"""The command's output, which may be piped into the likes of head, and closed once that has seen enough."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Makes a closed pipe a `BrokenPipeError` on every system, and lets any letter be printed."""
    output: Any = sys.stdout and _Stream(sys.stdout)  # pythonw has none
    errors: Any = sys.stderr and _Stream(sys.stderr)
    with redirect_stdout(output), redirect_stderr(errors):
        try:
            yield
        finally:
            for stream in filter(None, (output, errors)):
                stream.flush()  # at exit, a failure could no longer be caught


class _Stream:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page cannot show every lake's name
            stream.reconfigure(errors="backslashreplace")

    def write(self, text: str) -> int:
        with self._watching():
            return self._stream.write(text)

    def flush(self) -> None:
        with self._watching():
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @contextmanager
    def _watching(self) -> Iterator[None]:
        """Turns each system's error for a closed pipe into `BrokenPipeError`.

        Windows calls a closed pipe an invalid argument, which from anywhere else would be a fault to show.
        """
        try:
            yield
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL):
                raise
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())  # for what is still in the buffer
            raise BrokenPipeError(errno.EPIPE, "the pipe is closed") from error
