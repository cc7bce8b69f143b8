"""SymPy's expressions and polynomials as text. Products and powers are left for the library to expand."""

import sys
from typing import Any

from igusa._errors import InputError
from igusa._numbers import rational_text
from igusa._writing import FUNCTIONS, PRIME, Variables, enclosed, not_polynomial, sum_text


def is_sympy(value: object) -> bool:
    """Whether it is an object of SymPy. This does not import SymPy."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.polys.rings.PolyElement)


def sympy_text(value: Any, variables: Variables) -> str:
    """An expression, an equation, a ``Poly``, or an element of a ``ring``."""
    if hasattr(value, "ring"):
        return polynomial_text(value, value.ring.symbols, value.ring.domain, variables)
    if value.is_Poly:
        return polynomial_text(value, value.gens, value.domain, variables)
    if value.is_Equality:
        return f"{expression_text(value.lhs, variables)} - {enclosed(expression_text(value.rhs, variables))}"
    return expression_text(value, variables)


def polynomial_text(f: Any, generators: Any, domain: Any, variables: Variables) -> str:
    if domain.characteristic() != 0:
        raise InputError(f"the coefficients are in {domain}; lift them to the integers")
    variables.ring(name for name in map(str, generators) if name != PRIME)
    return expression_text(f.as_expr(), variables)


def expression_text(e: Any, variables: Variables) -> str:
    if e.is_Rational:
        return rational_text(e)
    if e.is_symbol:
        return variables.symbol(str(e))
    function = FUNCTIONS.get(type(e).__name__)
    if not (e.is_Add or e.is_Mul or e.is_Pow or function):
        raise not_polynomial(e, e.is_Float)
    parts = [expression_text(part, variables) for part in e.args]
    if e.is_Add:
        return sum_text(parts)
    if e.is_Mul:
        return "*".join(f"({text})" if part.is_Add else text for part, text in zip(e.args, parts, strict=True))
    if e.is_Pow:
        return "^".join(map(enclosed, parts))
    return f"{function}({', '.join(parts)})"
