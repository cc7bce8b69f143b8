"""Independent methods side by side, and checks of a formula."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, SupportsFloat, TypeAlias, overload

from igusa import _arguments
from igusa._answer import Answer, make
from igusa._arguments import PrimeLike
from igusa._errors import InputError, warn
from igusa._polynomials import PolynomialLike, VariablesLike, formula_text, read
from igusa._series import Series, series_from

Verdict: TypeAlias = Literal["agrees", "differs", "skipped"]


class Check(NamedTuple):
    """What one method, or a formula, says of a series."""

    #: The name of the method, or "formula".
    method: str
    verdict: Verdict
    #: How far it agrees, where it differs, or why it was skipped.
    detail: str
    #: The first t at which N_t differs.
    first_difference: int | None


@dataclass(frozen=True, repr=False)
class Comparison(Answer):
    """A series, and what every other method says of it. It is true if they agree."""

    #: The reference, which the others are compared with.
    series: Series
    #: Whether nothing differs from it. A check that was skipped does not count.
    agrees: bool
    #: The reference's own row, then one for each other method, and last the formula's.
    checks: list[Check]

    def __bool__(self) -> bool:
        return self.agrees


@dataclass(frozen=True, repr=False)
class FormulaCheck(Answer):
    """The verdict on a formula for all primes. It is true if the formula is proved at every prime."""

    #: "agrees" if it is proved at every prime, "differs" if it fails at one, and otherwise "skipped".
    verdict: Verdict
    #: In words, where it fails and where it holds.
    detail: str
    #: In the classes `failing_residues` modulo this, it fails at every prime but those of `holds_at`.
    modulus: int
    failing_residues: list[int]
    #: Of the primes that were tried one by one, those at which it fails.
    fails_at: list[int]
    #: Of the primes that were tried one by one, those at which it holds.
    holds_at: list[int]

    @property
    def agrees(self) -> bool:
        """Whether the formula is proved at every prime."""
        return self.verdict == "agrees"

    def __bool__(self) -> bool:
        return self.agrees


@overload
def compare(
    f: PolynomialLike,
    p: PrimeLike,
    *,
    formula: object = None,
    variables: VariablesLike = None,
    local: bool = False,
    form: PolynomialLike = None,
    units: PolynomialLike = None,
    primitive: bool = False,
    time_limit: SupportsFloat | None = None,
) -> Comparison: ...
@overload
def compare(
    f: PolynomialLike,
    *,
    formula: object,
    variables: VariablesLike = None,
    local: bool = False,
    form: PolynomialLike = None,
    time_limit: SupportsFloat | None = None,
) -> FormulaCheck: ...
def compare(
    f: PolynomialLike,
    p: PrimeLike | None = None,
    *,
    formula: object = None,
    variables: VariablesLike = None,
    local: bool = False,
    form: PolynomialLike = None,
    units: PolynomialLike = None,
    primitive: bool = False,
    time_limit: SupportsFloat | None = None,
) -> Comparison | FormulaCheck:
    """Run every method that applies at p, and check a formula exactly. Without p, decide the formula at all primes.

    The formula is Z in p and T = p^-s, or P in p and x, as text or as an object of SymPy or Sage. A disagreement is
    no error. ``help(igusa)`` has the other keywords.

    >>> igusa.compare("x^2", 3, formula="(1 - 1/p)/(1 - T^3/p)").checks[-1].first_difference
    3
    >>> igusa.compare("x^2 - 1", formula="1 - 2*(1 - T)/(p - T)").detail
    'the formula fails at p = 2; it holds at every other prime'
    """
    polynomial = read(f, variables, form, units, primitive)
    text, choices = None if formula is None else formula_text(formula), _arguments.choices(time_limit, local)
    if p is not None:
        fields = polynomial.compare(_arguments.prime(p), text, choices)
        warn(fields.pop("warnings"))
        checks = [Check(**check) for check in fields["checks"]]
        return make(Comparison, fields, series=series_from(fields["series"]), checks=checks)
    if text is None:
        raise InputError("give a prime, a formula, or both")
    fields = polynomial.check_formula(text, choices)
    warn(fields.pop("warnings"))
    return make(FormulaCheck, fields)
