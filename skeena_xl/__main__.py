"""`python -m skeena_xl`, for computers whose policy blocks the skeena-xl.exe launcher."""

import sys

from skeena_xl.cli import main

if __name__ == "__main__":
    sys.exit(main())
