"""The functions of a formula in p, for SymPy. Only this module imports SymPy as it loads."""

import math
from typing import Any

import sympy

kronecker_symbol = sympy.kronecker_symbol


class gcd(sympy.Function):  # type: ignore[misc]
    """A gcd of integers that waits for its arguments. SymPy's own takes p - 1 for a polynomial, and gives 1."""

    @classmethod
    def eval(cls, a: Any, b: Any) -> Any:
        return sympy.Integer(math.gcd(int(a), int(b))) if a.is_Integer and b.is_Integer else None
