"""`python -m bwcore` is the `bwcore` command."""

import sys

from bwcore.cli import main

if __name__ == "__main__":
    sys.exit(main())
