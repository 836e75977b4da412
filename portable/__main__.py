"""The command that builds the portable Windows zip."""

import argparse
import hashlib
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from portable import wheels
from portable.building import build
from portable.embeddable import Embeddable
from portable.problems import BuildError


def parser() -> argparse.ArgumentParser:
    """Returns the parser of the command's arguments."""
    command = argparse.ArgumentParser(prog="python -m portable", description="Build the portable Windows zip.")
    command.add_argument("python", type=Path, metavar="PYTHON.zip", help="python.org's 64-bit embeddable package")
    command.add_argument("-o", "--output", type=Path, default=Path("dist"), metavar="DIR", help="default: dist")
    command.add_argument("--wheels", type=Path, metavar="DIR", help="take every wheel from here, and use no network")
    command.add_argument("--download", action="store_true", help="first add this checkout, and what is missing, to DIR")
    return command


def main(arguments: Sequence[str] | None = None) -> int:
    """Builds the zip, and returns the exit status."""
    options = parser().parse_args(arguments)
    try:
        python = Embeddable.read(options.python)
        with tempfile.TemporaryDirectory() as scratch:
            folder = options.wheels or Path(scratch)
            download = options.download or not options.wheels
            requirement = wheels.add_checkout(folder) if download else "skeena-xl"
            chosen = wheels.gather([requirement], folder, python.version, download)
            path = build(python, chosen, options.output)
    except (BuildError, OSError) as error:
        print(f"The zip was not built: {error}", file=sys.stderr)
        return 2
    print(f"Built {path} ({path.stat().st_size / 1e6:.0f} MB)")
    print(f"SHA-256 {hashlib.sha256(path.read_bytes()).hexdigest()}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
