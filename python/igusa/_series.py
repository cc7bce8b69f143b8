"""P(x) and Z at one prime."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, SupportsFloat, SupportsIndex

from igusa import _arguments, _latex, _native
from igusa._answer import Answer, Fields, Status, Typeset, make, status_latex
from igusa._arguments import PrimeLike
from igusa._errors import InputError
from igusa._formula import Formula
from igusa._numbers import decimal, fraction, rational_text
from igusa._polynomials import PolynomialLike, VariablesLike, read
from igusa._rational_function import Pole, RationalFunction, poles_from, poles_latex
from igusa._writing import sum_text, term_text

#: The typeset form shows the first counts, while they are short.
SHOWN_COUNTS, SHOWN_BITS = 11, 100


class ZetaTerms(NamedTuple):
    """Z as Σ c·p^a·T^b over Π (1 − p^a·T^b)^e. It need not be in lowest terms, and it holds at its own prime."""

    #: Each term as (c, a, b), by ascending b.
    numerator: list[tuple[int, int, int]]
    #: Each factor as (a, b, e).
    denominator: list[tuple[int, int, int]]

    @property
    def formula(self) -> Formula:
        """The same as text in p and T."""

        def term(c: int, a: int, b: int) -> str:
            return term_text(rational_text(c), ["p", "T"], [a, b])

        above = sum_text(term(*each) for each in self.numerator)
        below = (f"/({sum_text(['1', term(-1, a, b)])})" + (f"^{e}" if e > 1 else "") for a, b, e in self.denominator)
        return Formula(f"({above}){''.join(below)}")


@dataclass(frozen=True, repr=False)
class Series(Typeset, Answer):
    """What is known of P(x) and Z for one polynomial at one prime."""

    #: None for a fit to counts alone.
    prime: int | None
    #: Whether the functions are proved, conjectured or absent.
    status: Status
    #: The name of the method that gave it.
    method: str
    #: P(x) = Σ N_t x^t. None if the status is insufficient, if there is a form, or if it is too long to multiply out.
    poincare: RationalFunction | None
    #: Z in T = p^-s. None if the status is insufficient, or if it is too long to multiply out.
    zeta: RationalFunction | None
    #: Z with the powers of p kept as powers, however long it is. A job has it only in place of `zeta`.
    zeta_terms: ZetaTerms | None
    #: The poles of Z, by descending real part.
    poles: list[Pole]
    #: The limit of N_t/p^((n−1)t), for one polynomial, where it exists.
    density: Fraction | None
    #: N_0, N_1, and so on. They are exact whatever the status.
    counts: list[int]
    #: For a fit that fell short of a known closed form, the number of terms that proves it.
    terms_needed: int | None
    #: Why the status is not "proved".
    note: str | None

    def _zeta_latex(self) -> str | None:
        formula = self.zeta or (self.zeta_terms and self.zeta_terms.formula)
        return f"Z(s) = {_latex.brief(str(formula))}" if formula else None

    def _rows(self) -> list[str]:
        rows = []
        if zeta := self._zeta_latex():
            rows += [rf"{zeta}, \quad T = p^{{-s}}, \quad p = {decimal(self.prime or 0)}", poles_latex(self.poles)]
        if self.poincare:
            rows.append(f"P(x) = {_latex.brief(str(self.poincare))}")
        first = self.counts[:SHOWN_COUNTS]
        shown = next((t for t, count in enumerate(first) if count.bit_length() > SHOWN_BITS), len(first))
        if shown:
            rows.append("N_t = " + r",\ ".join([*map(str, first[:shown]), r"\dots"]))
        return [*rows, status_latex(self.status, self.note)]


def series_from(fields: Fields) -> Series:
    poincare, zeta, terms, density = fields["poincare"], fields["zeta"], fields["zeta_terms"], fields["density"]
    return make(
        Series,
        fields,
        poincare=poincare and RationalFunction("x", *poincare),
        zeta=zeta and RationalFunction("T", *zeta),
        zeta_terms=terms and ZetaTerms(*terms),
        poles=poles_from(fields["poles"]),
        density=density and fraction(density),
    )


def series(
    f: PolynomialLike,
    p: PrimeLike,
    *,
    terms: SupportsIndex | None = None,
    variables: VariablesLike = None,
    local: bool = False,
    form: PolynomialLike = None,
    units: PolynomialLike = None,
    primitive: bool = False,
    method: str = "auto",
    time_limit: SupportsFloat | None = None,
) -> Series:
    """P(x), Z, the poles, and the counts from N_0 to N_terms, which is N_10 by default.

    In one variable the answer is always proved. In several, look at its status: a search has 20 seconds by default,
    and then gives the best that the counts support. ``help(igusa)`` has the other keywords.

    >>> s = igusa.series("y^2 - x^3", 5, terms=3)
    >>> s.status, s.counts, s.poles[0]
    ('proved', [1, 5, 45, 225], Pole(real_part=Fraction(-5, 6), order=1))
    """
    polynomial = read(f, variables, form, units, primitive)
    return series_from(polynomial.series(_arguments.prime(p), _arguments.choices(time_limit, local, method, terms)))


def fit(
    f: PolynomialLike = None,
    p: PrimeLike | None = None,
    *,
    sequence: Iterable[SupportsIndex] | None = None,
    terms: SupportsIndex | None = None,
    variables: VariablesLike = None,
    local: bool = False,
    units: PolynomialLike = None,
    primitive: bool = False,
    method: str = "auto",
    time_limit: SupportsFloat | None = None,
) -> Series:
    """P(x) as fitted to the counts up to N_terms alone. It is proved only if it then equals the closed form.

    By default there are as many terms as prove it. With ``sequence`` in place of f and p, it fits your own counts
    N_0, N_1, …, and is at best conjectured. ``to_dict()["fit"]`` tells how the fit stabilised.

    >>> short = igusa.fit("x^2 - 3^40", 3, terms=30)
    >>> short.status, short.terms_needed
    ('insufficient', 46)
    >>> igusa.fit(sequence=[1, 1, 3, 3, 9, 9, 27, 27, 81]).poincare
    (1 + x) / (1 - 3*x^2)
    """
    choices = _arguments.choices(time_limit, local, method, terms)
    if sequence is None and f is not None and p is not None:
        return series_from(read(f, variables, None, units, primitive).fit(_arguments.prime(p), choices))
    is_alone = all(other is None for other in (f, p, terms, variables, units)) and not (local or primitive)
    if sequence is not None and is_alone:
        counts = [_arguments.natural("a count", count) for count in _arguments.listed("sequence", sequence)]
        return series_from(_native.fit_sequence(counts, choices))
    raise InputError("give either f and p, or a sequence with no other keyword but time_limit")
