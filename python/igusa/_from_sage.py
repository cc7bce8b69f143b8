"""Sage's polynomials, ideals and symbolic expressions as text."""

import numbers
import operator
from typing import Any

from igusa._errors import InputError
from igusa._numbers import is_rational, rational_text
from igusa._writing import FUNCTIONS, Variables, enclosed, not_polynomial, sum_text, term_text

POLYNOMIALS = ("Polynomial", "MPolynomial")


def is_sage(value: object, *kinds: str) -> bool:
    """Whether it is of a class of Sage with one of these names. This does not import Sage."""
    return any(base.__name__ in kinds and base.__module__.startswith("sage.") for base in type(value).__mro__)


def sage_text(value: Any, variables: Variables) -> str | None:
    """The text of an object of Sage, or None if it is of no kind that has one."""
    if is_sage(value, *POLYNOMIALS):
        return polynomial_text(value, variables)
    if is_sage(value, "FractionFieldElement"):
        above, below = (polynomial_text(part, variables) for part in (value.numerator(), value.denominator()))
        return f"({above})/({below})"
    if is_sage(value, "Expression"):
        if value.operator() is operator.eq:
            return f"{expression_text(value.lhs(), variables)} - {enclosed(expression_text(value.rhs(), variables))}"
        return expression_text(value, variables)
    return None


def generators(ideal: Any) -> list[Any]:
    """Those of an ideal. The zero ideal gets one, which brings the variables of the ring."""
    return list(ideal.gens()) or [ideal.ring().zero()]


def polynomial_text(f: Any, variables: Variables) -> str:
    from sage.rings.integer_ring import ZZ
    from sage.rings.rational_field import QQ

    if is_sage(f.base_ring().one(), *POLYNOMIALS):
        f = f.parent().flattening_morphism()(f)
    if f.base_ring() is not ZZ and f.base_ring() is not QQ:
        raise InputError(f"the coefficients are in {f.base_ring()}; use change_ring(ZZ) or change_ring(QQ)")
    names = f.parent().variable_names()
    variables.ring(names)
    terms = zip(f.coefficients(), f.exponents(), strict=True)
    if is_sage(f, "Polynomial"):
        return sum_text(term_text(rational_text(c), names, [e]) for c, e in reversed(list(terms)))
    return sum_text(term_text(rational_text(c), names, e) for c, e in terms)


def expression_text(e: Any, variables: Variables) -> str:
    if e.is_symbol():
        return variables.symbol(str(e))
    if e.is_numeric() and is_rational(e.pyobject()):
        return rational_text(e.pyobject())
    operation = operation_name(e)
    if operation not in ("add_vararg", "mul_vararg", "pow", *FUNCTIONS):
        raise not_polynomial(e, e.is_numeric() and isinstance(e.pyobject(), numbers.Real))
    operands = e.operands()
    parts = [expression_text(part, variables) for part in operands]
    if operation == "add_vararg":
        return sum_text(parts)
    if operation == "mul_vararg":
        are_sums = (operation_name(part) == "add_vararg" for part in operands)
        return "*".join(f"({text})" if is_sum else text for is_sum, text in zip(are_sums, parts, strict=True))
    if operation == "pow":
        return "^".join(map(enclosed, parts))
    return f"{FUNCTIONS[operation]}({', '.join(parts)})"


def operation_name(e: Any) -> str:
    operation = e.operator()
    return str(getattr(operation, "__name__", operation))
