"""The threads that do the work."""

import os
from typing import SupportsIndex

from igusa import _arguments, _native
from igusa._errors import InputError

MOST_THREADS = 1024

# Python warns of a fork in a process that has several threads, even idle ones.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_native.end_idle_threads)


def set_threads(threads: SupportsIndex | None) -> None:
    """Set the number of threads for each later call, as ``--threads`` does. Results do not depend on it.

    The default, ``None``, is one for each core, or the value of the environment variable ``RAYON_NUM_THREADS``.
    """
    number = None if threads is None else _arguments.natural("threads", threads)
    if number is not None and not 1 <= number <= MOST_THREADS:
        raise InputError(f"threads must be from 1 to {MOST_THREADS}")
    _native.set_threads(number or 0)
