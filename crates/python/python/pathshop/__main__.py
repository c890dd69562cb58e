"""The `pathshop` command, also as `python -m pathshop`."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line, and gives its exit status."""
    # The command answers Ctrl-C itself, and Python's handler would add a traceback afterwards.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    arguments = sys.argv[1:]
    return _native.command(arguments, len(sys.orig_argv) - len(arguments))


if __name__ == "__main__":
    sys.exit(main())
