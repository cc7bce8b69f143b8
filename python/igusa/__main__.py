"""The ``igusa`` command, which ``python -m igusa`` runs too."""

import os
import signal
import sys

from igusa import _native

STANDARD_ERROR = 2


def open_closed_streams() -> None:
    """Open any closed standard stream on the null device, so that no result file gets its number."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= STANDARD_ERROR:
        pass
    os.close(descriptor)


def main() -> int:
    """Run the command on the arguments of this process, and give its exit status."""
    # Python's own handler only sets a flag, which the command never reads.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    open_closed_streams()
    return _native.command_line(["igusa", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
