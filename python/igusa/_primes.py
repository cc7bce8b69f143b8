"""Z at all primes at once."""

from dataclasses import dataclass
from typing import Any, NamedTuple, SupportsFloat

from igusa import _arguments, _latex
from igusa._answer import Answer, Fields, Status, Typeset, make, status_latex
from igusa._formula import Formula, known
from igusa._numbers import decimal
from igusa._polynomials import PolynomialLike, VariablesLike, read
from igusa._rational_function import Pole, poles_from, poles_latex
from igusa._series import Series, series_from


class PointCount(NamedTuple):
    """A name in a formula: the number of points mod p at which the equations vanish and nothing in `nonzero` does."""

    name: str
    #: The coordinates of a point. They are not those of f.
    variables: list[str]
    equations: list[str]
    nonzero: list[str]


def point_count_latex(count: PointCount) -> str:
    conditions = [f"{_latex.brief(f)} = 0" for f in count.equations]
    conditions += [rf"{_latex.brief(g)} \ne 0" for g in count.nonzero]
    point, where = ", ".join(map(_latex.typeset, count.variables)), r",\ ".join(conditions)
    return rf"{_latex.typeset(count.name)} = \#\{{({point}) \bmod p : {where}\}}"


@dataclass(frozen=True, repr=False)
class AllPrimes(Typeset, Answer):
    """One formula for Z at the good primes, and the series at each of the others."""

    #: That of the formula. Each exceptional series has its own.
    status: Status
    #: The name of the method that gave the formula.
    method: str | None
    #: Z in p and T = p^-s, or None if the status is insufficient. If it is proved, it holds at every prime that is
    #: not exceptional or undefined, and divides nothing that is unfactored.
    formula: Formula | None
    #: What the names in the formula stand for.
    point_counts: list[PointCount]
    #: Every pole that the formula can have, with its greatest order, from the right.
    poles: list[Pole]
    #: The series at each prime for which the formula is not claimed, by ascending prime.
    exceptional: dict[int, Series]
    #: The primes that divide a denominator of f.
    undefined: list[int]
    #: Numbers that were not factored in time. Nothing is claimed at their primes.
    unfactored: list[int]
    #: Why there is no proof.
    note: str | None

    def to_sympy(self) -> Any:
        """The formula in SymPy; see `Formula.to_sympy`."""
        return known(self.formula, self.note).to_sympy()

    def to_sage(self) -> Any:
        """The formula in Sage; see `Formula.to_sage`."""
        return known(self.formula, self.note).to_sage()

    def _rows(self) -> list[str]:
        rows = []
        if self.formula:
            rows.append(rf"Z(s) = {_latex.brief(self.formula)}, \quad T = p^{{-s}}")
            rows += [*map(point_count_latex, self.point_counts), poles_latex(self.poles)]
        for p, series in self.exceptional.items():
            doubt = "" if series.status == "proved" else r" \quad " + _latex.words(f"({series.status})")
            rows.append(_latex.words("but at ") + rf"p = {decimal(p)}: \quad {series._zeta_latex() or ''}{doubt}")
        rows += [_latex.words("undefined at ") + f"p = {decimal(p)}" for p in self.undefined]
        rows += [_latex.words("no claim at the primes of ") + _latex.brief(decimal(n)) for n in self.unfactored]
        return [*rows, status_latex(self.status, self.note)]


def all_primes_from(fields: Fields) -> AllPrimes:
    return make(
        AllPrimes,
        fields,
        formula=fields["formula"] and Formula(fields["formula"]),
        point_counts=[PointCount(**count) for count in fields["point_counts"]],
        poles=poles_from(fields["poles"]),
        exceptional={series["prime"]: series_from(series) for series in fields["exceptional"]},
    )


def primes(
    f: PolynomialLike,
    *,
    variables: VariablesLike = None,
    local: bool = False,
    form: PolynomialLike = None,
    time_limit: SupportsFloat | None = None,
) -> AllPrimes:
    """Z as one formula in p and T = p^-s, and each exceptional prime with its own Z.

    ``help(igusa)`` has the keywords.

    >>> curve = igusa.primes("y^2 - x^3 - x - 1")
    >>> curve.formula, curve.point_counts[0].equations, list(curve.exceptional)
    ('1 - n_1*(1 - T)/(p*(p - T))', ['x^3 + x - y^2 + 1'], [2, 31])
    """
    return all_primes_from(read(f, variables, form).primes(_arguments.choices(time_limit, local)))
