"""The skeena-xl command."""

import atexit
import gc
import importlib
import os
import sys
from collections.abc import Sequence

from skeena_xl.cli.arguments import parser
from skeena_xl.cli.streams import guarded_streams
from skeena_xl.cli.terminal import WRONG_INPUT, report_problems
from skeena_xl.problems import InputError, UnfinishedWrite

CANCELLED = 130
PIPE_CLOSED = 141

_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # at Python's 700, a short run searches its modules and cells again and again


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command that the arguments name, and returns its exit status."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and threads only slow them
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if arguments is None:  # then the process is ours, and its last collection would only delay its end
        atexit.register(gc.freeze)
    try:
        with guarded_streams():
            return _dispatch(arguments)
    except BrokenPipeError:
        return PIPE_CLOSED


def _dispatch(arguments: Sequence[str] | None) -> int:
    options = parser().parse_args(arguments)
    module_name, function_name = options.handler
    try:
        # Each command imports only what it needs: imports take longer than the simulation.
        module = importlib.import_module(f"skeena_xl.cli.{module_name}")
        handler = getattr(module, function_name)
        return int(handler(options))
    except InputError as error:
        report_problems(error)
        return WRONG_INPUT
    except UnfinishedWrite as error:
        print(error, file=sys.stderr)
        return CANCELLED if error.cancelled else WRONG_INPUT
    except KeyboardInterrupt:
        print("Cancelled. No workbook was left half written.", file=sys.stderr)
        return CANCELLED
