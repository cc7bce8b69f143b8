"""Checks of the arguments other than polynomials. They give the plain values that the compiled module takes."""

import operator
import os
from collections.abc import Iterable, Mapping
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias

from igusa._errors import InputError, LimitError, wrong_type
from igusa._from_sage import is_sage

PrimeLike: TypeAlias = SupportsIndex | str
#: An integer, text such as "2^512*(2^127 - 1)", a mapping of bases to exponents, or a factorisation from Sage.
ModulusLike: TypeAlias = SupportsIndex | str | Mapping[Any, Any] | Iterable[tuple[SupportsIndex, SupportsIndex]]
PathLike: TypeAlias = str | os.PathLike[str]
#: The method, whether the integral is local, the terms, and the seconds.
Choices: TypeAlias = tuple[str, bool, int | None, float | None]

LARGEST_EXPONENT = 10**18
#: A list of primes, exponents or moduli is held whole, so an endless one must be refused.
LONGEST_LIST = 10**7


def integer(what: str, value: Any) -> int:
    """An integer of Python, NumPy, SymPy or Sage."""
    if not isinstance(value, bool):
        try:
            return operator.index(value)
        except (TypeError, ValueError):
            pass
    raise wrong_type(what, "an integer", value)


def natural(what: str, value: Any) -> int:
    """One that is not negative."""
    number = value if type(value) is int else integer(what, value)
    if number < 0:
        raise InputError(f"{what} must not be negative")
    return number


def small(what: str, value: SupportsIndex) -> int:
    """An exponent, or a number of terms or digits."""
    number = natural(what, value)
    if number > LARGEST_EXPONENT:
        raise LimitError(f"{what} is past the limit of 10^18")
    return number


def prime(value: PrimeLike) -> int | str:
    """A number or an expression that the library will test."""
    return value if isinstance(value, str) else natural("p", value)


def modulus(value: Any) -> int | str | list[tuple[int, int]]:
    """A modulus, with any factors that it was given in."""
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping):
        powers = list(value.items())
    elif is_sage(value, "Factorization"):
        powers = [(value.unit(), 1), *value]
    else:
        return natural("the modulus", value)
    return [(natural("a factor", base), small("an exponent", exponent)) for base, exponent in powers]


def listed(what: str, values: Any) -> list[Any]:
    """The members of a list, a range or another iterable."""
    try:
        if isinstance(values, str | bytes):
            raise TypeError
        rest = iter(values)
    except TypeError:
        raise wrong_type(what, "a list or another iterable", values) from None
    members = [member for _, member in zip(range(LONGEST_LIST + 1), rest, strict=False)]
    if len(members) > LONGEST_LIST:
        raise LimitError(f"{what} has more than 10^7 members; ask for them in parts")
    return members


def text(what: str, value: object) -> str:
    """A name or another piece of text."""
    if not isinstance(value, str):
        raise wrong_type(what, "text", value)
    return value


def path(what: str, value: PathLike) -> str:
    """The name of a file or a folder."""
    try:
        name = os.fsdecode(value)
    except TypeError:
        raise wrong_type(what, "a path", value) from None
    if not name:
        raise InputError(f"{what} is an empty path")
    return name


def seconds(value: SupportsFloat | None) -> float | None:
    """A time limit, if there is one."""
    if value is None:
        return None
    try:
        limit = float(value)
    except (TypeError, ValueError, OverflowError):
        raise wrong_type("time_limit", "a number of seconds", value) from None
    if not limit > 0:
        raise InputError("time_limit must be positive")
    return limit


def choices(
    time_limit: SupportsFloat | None, local: bool = False, method: str = "auto", terms: SupportsIndex | None = None
) -> Choices:
    """The options of a question."""
    return text("method", method), bool(local), None if terms is None else small("terms", terms), seconds(time_limit)
