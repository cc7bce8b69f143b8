"""Numbers of any length. Python limits the digits that ``str`` and ``int`` convert, so long ones go other ways."""

import numbers
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from igusa import _native, _sage_fraction

#: A numerator and a positive denominator, in lowest terms.
Ratio: TypeAlias = tuple[int, int]

#: Python's limit cannot be set below 640 digits.
SAFE_DIGITS = 600
SAFE_BITS = 3 * SAFE_DIGITS
#: A stream begins with short batches, in case its members are slow to come or long.
FIRST_BATCH, LARGEST_BATCH = 4, 4096
BATCH_BITS = 1 << 24


class LowestTerms(NamedTuple):
    """``Fraction`` takes a ``numbers.Rational`` to be in lowest terms, and saves a gcd, which takes quadratic time."""

    numerator: int
    denominator: int


numbers.Rational.register(LowestTerms)


def fraction(ratio: Ratio) -> Fraction:
    """The same number as a ``Fraction``."""
    kind = _sage_fraction.Fraction if "sage.rings.rational" in sys.modules else Fraction
    if ratio[1].bit_length() <= SAFE_BITS:
        return kind(*ratio)
    reduced: Any = LowestTerms(*ratio)
    return kind(reduced)


def decimal(n: int) -> str:
    """The digits of n."""
    return str(n) if n.bit_length() <= SAFE_BITS else _native.decimal(n)


def from_decimal(digits: str) -> int:
    """The number with these digits."""
    if len(digits) <= SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return from_decimal(digits[:-half]) * scale + from_decimal(digits[-half:])


def is_rational(value: object) -> bool:
    """Whether it is an integer or a fraction of Python, NumPy, SymPy or Sage."""
    return type(value) is int or (isinstance(value, numbers.Rational) and not isinstance(value, bool))


def rational_text(value: Any) -> str:
    """Such a number as text that may stand as a factor or a base."""
    above, below = value.numerator, value.denominator
    # Sage has methods where the others have attributes.
    above, below = (int(above()), int(below())) if callable(above) else (int(above), int(below))
    if below != 1:
        return f"({decimal(above)}/{decimal(below)})"
    return decimal(above) if above >= 0 else f"({decimal(above)})"


def stream(integers: _native.Integers) -> Iterator[int]:
    """The members of a sequence that is computed as it is read."""
    size = FIRST_BATCH
    while batch := integers.take(size):
        yield from batch
        size = min(2 * size, LARGEST_BATCH, 1 + BATCH_BITS // (1 + batch[-1].bit_length()))
