"""The roots themselves, in one variable."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, SupportsFloat, SupportsIndex, overload

from igusa import _arguments, _native
from igusa._answer import Answer, make
from igusa._arguments import ModulusLike, PrimeLike
from igusa._errors import InputError
from igusa._numbers import stream
from igusa._polynomials import PolynomialLike, VariablesLike, read

DEFAULT_PRECISION = 20


class ResidueClass(NamedTuple):
    """The integers that are congruent to a residue, which is the least non-negative one."""

    residue: int
    modulus: int


class PrimePower(NamedTuple):
    """The roots modulo one prime power, as the fewest classes."""

    prime: int
    exponent: int
    classes: list[ResidueClass]


class PAdicRoot(NamedTuple):
    """A root in Z_p, modulo p^precision."""

    residue: int
    multiplicity: int


@dataclass(frozen=True, repr=False)
class Roots(Answer):
    """The roots modulo one number. Iteration gives each in ascending order, as it is asked for, and ``in`` tests one."""

    modulus: int
    #: The number of roots. It may be too large for ``len``.
    count: int
    #: Disjoint classes by ascending residue. None if the prime powers of the modulus combine to more than 10,000.
    classes: list[ResidueClass] | None
    #: The roots modulo each prime power of the modulus.
    prime_powers: list[PrimePower]
    _polynomial: _native.Polynomial = field(compare=False)

    def __iter__(self) -> Iterator[int]:
        if self.classes is not None:
            return iter(heapq.merge(*(range(residue, self.modulus, step) for residue, step in self.classes)))
        powers = [(prime, exponent) for prime, exponent, _ in self.prime_powers]
        return stream(self._polynomial.list_roots(powers, _arguments.choices(None)))

    def __contains__(self, n: SupportsIndex) -> bool:
        x = _arguments.integer("a root", n)
        return all(any(x % step == residue for residue, step in part.classes) for part in self.prime_powers)

    def __bool__(self) -> bool:
        return self.count > 0


def classes_from(pairs: list[tuple[int, int]]) -> list[ResidueClass]:
    return [ResidueClass(*pair) for pair in pairs]


@overload
def roots(
    f: PolynomialLike,
    p: PrimeLike,
    t: SupportsIndex,
    *,
    variables: VariablesLike = None,
    units: PolynomialLike = None,
    primitive: bool = False,
    time_limit: SupportsFloat | None = None,
) -> Roots: ...
@overload
def roots(
    f: PolynomialLike,
    *,
    modulus: ModulusLike,
    variables: VariablesLike = None,
    units: PolynomialLike = None,
    primitive: bool = False,
    time_limit: SupportsFloat | None = None,
) -> Roots: ...
@overload
def roots(
    f: PolynomialLike,
    p: PrimeLike,
    *,
    precision: SupportsIndex | None = None,
    variables: VariablesLike = None,
    units: PolynomialLike = None,
    primitive: bool = False,
    time_limit: SupportsFloat | None = None,
) -> list[PAdicRoot]: ...
def roots(
    f: PolynomialLike,
    p: PrimeLike | None = None,
    t: SupportsIndex | None = None,
    *,
    modulus: ModulusLike | None = None,
    precision: SupportsIndex | None = None,
    variables: VariablesLike = None,
    units: PolynomialLike = None,
    primitive: bool = False,
    time_limit: SupportsFloat | None = None,
) -> Roots | list[PAdicRoot]:
    """The roots of a polynomial or a system in one variable, mod p^t or modulo any positive integer.

    With p and no t they are the roots in Z_p, ascending, to ``precision`` digits, which is 20 by default.
    ``help(igusa)`` has the other keywords.

    >>> igusa.roots("x^2 - 9", 3, 5).classes
    [ResidueClass(residue=3, modulus=81), ResidueClass(residue=78, modulus=81)]
    >>> list(igusa.roots("x^2 - 1", modulus=15))
    [1, 4, 11, 14]
    >>> igusa.roots("(x^2 - 7)*(x - 1)^2", 3, precision=10)[0]
    PAdicRoot(residue=1, multiplicity=2)
    """
    polynomial, choices = read(f, variables, None, units, primitive), _arguments.choices(time_limit)
    if p is not None and t is None and modulus is None:
        digits = DEFAULT_PRECISION if precision is None else _arguments.small("precision", precision)
        return [PAdicRoot(*root) for root in polynomial.p_adic_roots(_arguments.prime(p), digits, choices)]
    if p is not None and t is not None and modulus is None and precision is None:
        fields = polynomial.roots_at(_arguments.prime(p), _arguments.small("t", t), choices)
    elif modulus is not None and p is None and t is None and precision is None:
        fields = polynomial.roots_modulo(_arguments.modulus(modulus), choices)
    else:
        raise InputError("give p and t, or a modulus, or p and perhaps a precision")
    return make(
        Roots,
        fields,
        classes=fields["classes"] and classes_from(fields["classes"]),
        prime_powers=[PrimePower(prime, power, classes_from(part)) for prime, power, part in fields["prime_powers"]],
        _polynomial=polynomial,
    )
