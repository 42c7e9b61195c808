"""The `bop` command's entry point."""

import sys
from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    try:
        from bop.commands import execute

        return execute(list(sys.argv[1:] if argv is None else argv))
    except KeyboardInterrupt:
        print("bop: Interrupted.", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main())
