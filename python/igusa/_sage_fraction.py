"""The ``Fraction`` of a Sage session.

Sage's numbers claim to be ``numbers.Rational``, but their numerators are methods. So with Python's own class,
``Fraction(-1, 2) == -1/2`` is false in Sage, and ``Fraction(-1, 2) < 0`` is an error.
"""

import fractions
import operator
from collections.abc import Callable
from typing import Any

COMPARISONS = ("eq", "lt", "le", "gt", "ge")
ARITHMETIC = ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow")


class Fraction(fractions.Fraction):
    """A fraction that leaves any operation with a number of Sage to Sage."""

    __slots__ = ()

    def __neg__(self) -> "Fraction":
        return Fraction(super().__neg__())

    def _symbolic_(self, ring: Any) -> Any:
        return ring(in_sage(self))


def is_of_sage(value: object) -> bool:
    """Whether it is an element of a ring of Sage, or of another of its structures."""
    return callable(getattr(value, "parent", None))


def in_sage(number: fractions.Fraction) -> Any:
    from sage.rings.rational import Rational

    return Rational((number.numerator, number.denominator))


def on_the_left(name: str) -> Callable[[fractions.Fraction, object], Any]:
    pythons, operation = getattr(fractions.Fraction, f"__{name}__"), getattr(operator, name)
    return lambda a, b: operation(in_sage(a), b) if is_of_sage(b) else pythons(a, b)


def on_the_right(name: str) -> Callable[[fractions.Fraction, object], Any]:
    pythons, operation = getattr(fractions.Fraction, f"__r{name}__"), getattr(operator, name)
    return lambda b, a: operation(a, in_sage(b)) if is_of_sage(a) else pythons(b, a)


for _name in COMPARISONS + ARITHMETIC:
    setattr(Fraction, f"__{_name}__", on_the_left(_name))
for _name in ARITHMETIC:
    setattr(Fraction, f"__r{_name}__", on_the_right(_name))
