"""The topological and the monodromy zeta function."""

from dataclasses import dataclass
from typing import Any, Literal, SupportsFloat

from igusa import _algebras, _arguments, _latex
from igusa._answer import Answer, Fields, Status, Typeset, make, status_latex
from igusa._formula import Formula, known
from igusa._polynomials import PolynomialLike, VariablesLike, read
from igusa._rational_function import Pole, RationalFunction, poles_from, poles_latex


def in_sage(formula: Formula, variable: str) -> Any:
    """A function of one variable, in its field even if it is constant."""
    return _algebras.sage_rationals()[variable].fraction_field()(formula.to_sage())


@dataclass(frozen=True, repr=False)
class Topological(Typeset, Answer):
    """The topological zeta function of Denef and Loeser."""

    #: "proved", or "insufficient" where no method applies.
    status: Status
    #: The function of s as text, or None if the status is insufficient.
    formula: Formula | None
    #: The same with its coefficients.
    zeta: RationalFunction | None
    #: From the right.
    poles: list[Pole]
    #: For each pole s, where exp(2πi·s) is known to be an eigenvalue of monodromy. None for a system or a form, and
    #: where the monodromy at the origin is not known.
    eigenvalues: list[Literal["origin", "branch", "unexplained"]] | None
    #: Why there is no answer.
    note: str | None

    def to_sympy(self) -> Any:
        """The function as an expression of SymPy in ``Symbol("s")``."""
        return known(self.formula, self.note).to_sympy()

    def to_sage(self) -> Any:
        """The function as an element of the fraction field of ``QQ["s"]``."""
        return in_sage(known(self.formula, self.note), "s")

    def _rows(self) -> list[str]:
        if self.formula is None:
            return [status_latex(self.status, self.note)]
        return [rf"Z_{{\mathrm{{top}}}}(s) = {_latex.brief(self.formula)}", poles_latex(self.poles, "s")]


@dataclass(frozen=True, repr=False)
class Monodromy(Typeset, Answer):
    """The monodromy zeta function at the origin."""

    #: "proved", or "insufficient" where no method applies.
    status: Status
    #: The function of t as text, or None if the status is insufficient.
    formula: Formula | None
    #: The pairs (m, e) of the product Π (1 − t^m)^e, with m ascending and no e of 0.
    exponents: list[tuple[int, int]] | None
    #: The orders of the roots of unity that the function shows to be eigenvalues, and 1.
    eigenvalue_orders: list[int]
    #: The Milnor number, where the singularity is known to be isolated. It is 0 at a smooth point.
    milnor: int | None
    #: For an isolated singularity, the pairs (d, e) of the product of cyclotomic polynomials Π Φ_d^e.
    characteristic_polynomial: list[tuple[int, int]] | None
    #: Why there is no answer.
    note: str | None

    def to_sympy(self) -> Any:
        """The function as an expression of SymPy in ``Symbol("t")``."""
        return known(self.formula, self.note).to_sympy()

    def to_sage(self) -> Any:
        """The function as an element of the fraction field of ``QQ["t"]``."""
        return in_sage(known(self.formula, self.note), "t")

    def _rows(self) -> list[str]:
        if self.formula is None:
            return [status_latex(self.status, self.note)]
        milnor = [] if self.milnor is None else [rf"\mu = {self.milnor}"]
        return [rf"\zeta(t) = {_latex.brief(self.formula)}", *milnor]


def topological_from(fields: Fields) -> Topological:
    formula, numerator, denominator = fields["formula"], fields.pop("numerator"), fields.pop("denominator")
    return make(
        Topological,
        fields,
        formula=formula and Formula(formula),
        zeta=formula and RationalFunction("s", [] if numerator == [(0, 1)] else numerator, denominator, formula),
        poles=poles_from(fields["poles"]),
    )


def monodromy_from(fields: Fields) -> Monodromy:
    return make(Monodromy, fields, formula=fields["formula"] and Formula(fields["formula"]))


def topological(
    f: PolynomialLike,
    *,
    variables: VariablesLike = None,
    local: bool = False,
    form: PolynomialLike = None,
    time_limit: SupportsFloat | None = None,
) -> Topological:
    """Z_top(s), at the origin if ``local`` is true. ``help(igusa)`` has the other keywords.

    >>> igusa.topological("x^2 + y^3", local=True).formula
    '(4*s + 5)/((6*s + 5)*(s + 1))'
    """
    return topological_from(read(f, variables, form).topological(_arguments.choices(time_limit, local)))


def monodromy(
    f: PolynomialLike, *, variables: VariablesLike = None, time_limit: SupportsFloat | None = None
) -> Monodromy:
    """The monodromy zeta function of one polynomial that vanishes at the origin.

    >>> cusp = igusa.monodromy("x^2 + y^3")
    >>> cusp.exponents, cusp.milnor
    ([(2, -1), (3, -1), (6, 1)], 2)
    """
    return monodromy_from(read(f, variables).monodromy(_arguments.choices(time_limit)))
