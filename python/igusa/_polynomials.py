"""From whatever stands for a polynomial or a system to one that the library has read."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from igusa import _arguments, _native
from igusa._errors import InputError, LimitError, warn, wrong_type
from igusa._from_sage import generators, is_sage, sage_text
from igusa._from_sympy import is_sympy, sympy_text
from igusa._numbers import is_rational, rational_text
from igusa._rational_function import RationalFunction
from igusa._writing import NAME, Variables, sum_text, times_power

#: Text, a number, a list of coefficients, an object of SymPy or Sage, or a list of those.
PolynomialLike: TypeAlias = object
#: Names joined by commas, or a list of names, symbols or generators.
VariablesLike: TypeAlias = str | Iterable[object] | None

KINDS = "text, a list of integer or rational coefficients, or a polynomial of SymPy or Sage"
MOST_COEFFICIENTS = 2_000_001


def read(
    f: PolynomialLike,
    variables: VariablesLike,
    form: PolynomialLike = None,
    units: PolynomialLike = None,
    primitive: bool = False,
) -> _native.Polynomial:
    """Read f with its conditions, and warn of any second reading."""
    declared = [] if variables is None else declared_names(variables)
    if isinstance(f, str) and form is None and units is None:
        polynomial = _native.Polynomial(f, declared, None, None, bool(primitive))
    else:
        writer = Writer(declared)
        text = writer.system(f)
        form_text = None if form is None else writer.polynomial("form", form)
        units_text = None if units is None else writer.polynomial("units", units)
        names = declared or writer.variables.names()
        polynomial = _native.Polynomial(text, names, form_text, units_text, bool(primitive))
    warn(polynomial.warnings())
    return polynomial


def formula_text(formula: object) -> str:
    """A formula that was given as text, or as an object of igusa, SymPy or Sage."""
    if isinstance(formula, RationalFunction):
        return str(formula)
    text = Writer([]).expression(formula)
    if text is None:
        raise wrong_type("formula", "text, or an expression of SymPy or Sage", formula)
    return text


def declared_names(variables: str | Iterable[object]) -> list[str]:
    if isinstance(variables, str):
        return [variables]
    return [str(variable) for variable in _arguments.listed("variables", variables)]


def members(value: Any) -> Sequence[object] | None:
    """Those of a list, a tuple, an array, a matrix of SymPy or a vector of Sage."""
    if isinstance(value, str | bytes | bytearray):
        return None
    if isinstance(value, Sequence):
        if value[MOST_COEFFICIENTS : MOST_COEFFICIENTS + 1]:
            raise LimitError("the list is longer than the limit of 2,000,001 coefficients")
        return value
    is_array = len(getattr(value, "shape", ())) > 0
    return _arguments.listed("an array", value) if is_array or is_sage(value, "FreeModuleElement") else None


class Writer:
    """Writes the parts of one question as text, and collects their variables."""

    def __init__(self, declared: list[str]) -> None:
        self.variables = Variables()
        first = NAME.search(declared[0]) if declared else None
        #: The variable of a list of coefficients.
        self.main_variable = first[0] if first else "x"

    def system(self, f: object) -> str:
        """A list of numbers is one polynomial, and any other list is a system."""
        parts = generators(f) if is_sage(f, "Ideal_generic") else members(f)
        if parts is None or all(map(is_rational, parts)):
            return self.polynomial("f", f)
        texts = [self.polynomial("each member of a list", part) for part in parts]
        if any(isinstance(part, str) and "#" in part for part in parts):
            raise InputError("a member of a list cannot have a comment, which would hide the members after it")
        return ", ".join(texts)

    def polynomial(self, what: str, f: object) -> str:
        text = self.expression(f)
        if text is not None:
            return text
        coefficients = members(f)
        if coefficients is None or not all(map(is_rational, coefficients)):
            raise wrong_type(what, KINDS, f)
        name = self.variables.symbol(self.main_variable)
        terms = [rational_text(c) + times_power(name, e) for e, c in enumerate(coefficients) if c]
        return sum_text(reversed(terms))

    def expression(self, value: object) -> str | None:
        """The text of anything but a list."""
        if isinstance(value, str):
            return value
        if is_rational(value):
            return rational_text(value)
        try:
            return sympy_text(value, self.variables) if is_sympy(value) else sage_text(value, self.variables)
        except RecursionError:
            raise LimitError("the expression is nested too deeply; expand it") from None
