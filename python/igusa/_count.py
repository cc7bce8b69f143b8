"""The numbers of roots."""

from collections.abc import Iterable, Iterator
from typing import SupportsFloat, SupportsIndex, overload

from igusa import _arguments, _native
from igusa._arguments import ModulusLike, PrimeLike
from igusa._errors import InputError
from igusa._numbers import stream
from igusa._polynomials import PolynomialLike, VariablesLike, read


def count(
    f: PolynomialLike,
    p: PrimeLike | None = None,
    t: SupportsIndex | None = None,
    *,
    modulus: ModulusLike | None = None,
    variables: VariablesLike = None,
    local: bool = False,
    units: PolynomialLike = None,
    primitive: bool = False,
    method: str = "auto",
    time_limit: SupportsFloat | None = None,
) -> int:
    """The number of roots of f mod p^t, or modulo any positive integer. For a system they are the common roots.

    A modulus may come with its factors, which then cost no search: as text such as ``"2^512*(2^127 - 1)"``, as a dict
    of bases and exponents, or as a factorisation from Sage. ``help(igusa)`` has the other keywords.

    >>> igusa.count("x^2 - 9", 3, 1000)
    6
    >>> igusa.count(0, units="a*d - b*c", modulus=6)
    288
    """
    polynomial = read(f, variables, None, units, primitive)
    choices = _arguments.choices(time_limit, local, method)
    if modulus is None and p is not None and t is not None:
        return polynomial.count(_arguments.prime(p), _arguments.small("t", t), choices)
    if modulus is not None and p is None and t is None:
        return polynomial.counts_modulo([_arguments.modulus(modulus)], choices)[0]
    raise InputError("give either p and t, or a modulus; `series` has all t at once")


@overload
def counts(
    f: PolynomialLike,
    primes: Iterable[PrimeLike],
    exponents: Iterable[SupportsIndex],
    *,
    variables: VariablesLike = None,
    local: bool = False,
    units: PolynomialLike = None,
    primitive: bool = False,
    method: str = "auto",
    time_limit: SupportsFloat | None = None,
) -> list[list[int]]: ...
@overload
def counts(
    f: PolynomialLike,
    *,
    moduli: Iterable[ModulusLike],
    variables: VariablesLike = None,
    units: PolynomialLike = None,
    primitive: bool = False,
    method: str = "auto",
    time_limit: SupportsFloat | None = None,
) -> list[int]: ...
def counts(
    f: PolynomialLike,
    primes: Iterable[PrimeLike] | None = None,
    exponents: Iterable[SupportsIndex] | None = None,
    *,
    moduli: Iterable[ModulusLike] | None = None,
    variables: VariablesLike = None,
    local: bool = False,
    units: PolynomialLike = None,
    primitive: bool = False,
    method: str = "auto",
    time_limit: SupportsFloat | None = None,
) -> list[list[int]] | list[int]:
    """Many counts at once, which is much faster than a call of `count` for each.

    For primes and exponents there is a row for each prime. For moduli there is one list.

    >>> igusa.counts("x^2 + 1", igusa.primes_between(2, 5), [1, 2])
    [[1, 0], [0, 0], [2, 2]]
    >>> igusa.counts("x^2 + y^2 = 1", moduli=range(6, 9))
    [8, 8, 16]
    """
    polynomial = read(f, variables, None, units, primitive)
    choices = _arguments.choices(time_limit, local, method)
    if moduli is None and primes is not None and exponents is not None:
        return polynomial.counts(
            [_arguments.prime(p) for p in _arguments.listed("primes", primes)],
            [_arguments.small("t", t) for t in _arguments.listed("exponents", exponents)],
            choices,
        )
    if moduli is not None and primes is None and exponents is None:
        return polynomial.counts_modulo([_arguments.modulus(n) for n in _arguments.listed("moduli", moduli)], choices)
    raise InputError("give either primes and exponents, or moduli")


def primes_between(first: SupportsIndex, last: SupportsIndex) -> Iterator[int]:
    """The primes from first to last, with both ends, as the command reads ``-p first..last``.

    >>> list(igusa.primes_between(10, 19))
    [11, 13, 17, 19]
    """
    return stream(_native.primes_between(_arguments.natural("first", first), _arguments.natural("last", last)))
