"""Rational functions in one variable, and their poles."""

import functools
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from igusa import _algebras, _latex
from igusa._answer import abridged
from igusa._formula import Formula
from igusa._numbers import Ratio, fraction


class Pole(NamedTuple):
    """The poles of a zeta function on one vertical line."""

    real_part: Fraction
    order: int


def poles_from(pairs: Iterable[tuple[Ratio, int]]) -> list[Pole]:
    return [Pole(fraction(real_part), order) for real_part, order in pairs]


def poles_latex(poles: list[Pole], subject: str = r"\operatorname{Re} s") -> str:
    places = (f"{part}" + (_latex.words(f" (order {order})") if order > 1 else "") for part, order in poles)
    return _latex.words("poles at ") + f"{subject} = " + r",\ ".join(places) if poles else _latex.words("no poles")


class RationalFunction:
    """A rational function over Q in lowest terms, whose denominator has the constant term 1.

    >>> zeta = igusa.series("x^2", 3).zeta
    >>> zeta.denominator
    [Fraction(1, 1), Fraction(0, 1), Fraction(-1, 3)]
    >>> zeta(Fraction(1, 3))
    Fraction(9, 13)
    """

    def __init__(self, variable: str, numerator: list[Ratio], denominator: list[Ratio], text: str) -> None:
        #: "x" for P, "T" for Z, and "s" for the topological zeta function.
        self.variable = variable
        self._numerator, self._denominator, self._text = numerator, denominator, text

    @functools.cached_property
    def numerator(self) -> list[Fraction]:
        """The coefficients from the constant term up. There are none if the function is zero."""
        return list(map(fraction, self._numerator))

    @functools.cached_property
    def denominator(self) -> list[Fraction]:
        """The coefficients from the constant term up."""
        return list(map(fraction, self._denominator))

    def __call__(self, value: Any) -> Any:
        """The value at a number. It is a ``Fraction`` for an ``int`` or a ``Fraction``."""

        def horner(coefficients: list[Ratio]) -> Any:
            one = Fraction(1) if isinstance(value, int) else value**0
            return functools.reduce(lambda total, c: total * value + one * c[0] / c[1], reversed(coefficients), 0 * one)

        return horner(self._numerator) / horner(self._denominator)

    def to_sympy(self) -> Any:
        """The function as an expression of SymPy in ``Symbol(self.variable)``, with its denominator factored."""
        return Formula(self._text).to_sympy()

    def to_sage(self) -> Any:
        """The function as an element of the fraction field of ``QQ[self.variable]``."""
        rationals = _algebras.sage_rationals()
        ring = rationals[self.variable]
        return ring(list(map(rationals, self._numerator))) / ring(list(map(rationals, self._denominator)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction):
            return NotImplemented
        return self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        return self.variable, tuple(self._numerator), tuple(self._denominator)

    def __reduce__(self) -> tuple[object, ...]:
        # Python 3.10 pickles a Fraction as its digits, of which it allows only so many.
        return RationalFunction, (self.variable, self._numerator, self._denominator, self._text)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return abridged(self._text)

    def _latex_(self) -> str:
        return Formula(self._text)._latex_()

    def _repr_latex_(self) -> str | None:
        return Formula(self._text)._repr_latex_()
