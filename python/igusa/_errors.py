"""The exceptions, and the one kind of warning."""

import inspect
import warnings
from collections.abc import Iterable


class Error(Exception):
    """The base of igusa's exceptions. The message is the command's, so it may name a flag for a keyword."""


class InputError(Error, ValueError):
    """The input is malformed, or the method does not apply to it."""


class InputTypeError(InputError, TypeError):
    """An argument is of a type that has no meaning in its place."""


class LimitError(Error, ValueError):
    """The input or its result is past a limit of size or time."""


class FailureError(Error, RuntimeError):
    """Reading or writing failed, or an internal check did not hold."""


class InputWarning(UserWarning):
    """Text has a second common reading, or something is amiss in a result folder."""


# A traceback then shows the name by which each is caught.
for _class in (Error, InputError, InputTypeError, LimitError, FailureError, InputWarning):
    _class.__module__ = "igusa"


def wrong_type(what: str, expected: str, value: object) -> InputTypeError:
    """The error for an argument that is not what it should be."""
    return InputTypeError(f"{what} must be {expected}, not {type(value).__name__}")


def warn(messages: Iterable[str]) -> None:
    """Give each message as a warning about the line that called igusa."""
    for message in messages:
        frame, level = inspect.currentframe(), 1
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(message, InputWarning, stacklevel=level)
