"""`python -m bop` is the `bop` command."""

import sys

from bop.cli import main

if __name__ == "__main__":
    sys.exit(main())
