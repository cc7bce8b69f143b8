"""The algebras in which a formula is an object of SymPy or of Sage. Each is imported only when it is asked for."""

import functools
import importlib
import math
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

from igusa._errors import InputError
from igusa._numbers import from_decimal
from igusa._reading import build


class Arithmetic:
    """Builds a formula with the operators of some system."""

    def __init__(
        self,
        integer: Callable[[int], Any],
        name: Callable[[str], Any],
        add: Callable[[list[Any]], Any],
        functions: Callable[[], Mapping[str, Any]],
    ) -> None:
        self.integer, self.variable, self.add, self.functions = integer, name, add, functions

    def number(self, digits: str) -> Any:
        return self.integer(from_decimal(digits))

    def name(self, name: str) -> Any:
        return self.variable(name)

    def call(self, function: str, arguments: list[Any]) -> Any:
        if function not in self.functions():
            raise InputError(f"a formula has no function `{function}`")
        return self.functions()[function](*arguments)

    def power(self, base: Any, exponent: Any) -> Any:
        return base**exponent

    def quotient(self, above: list[Any], below: list[Any]) -> Any:
        return functools.reduce(operator.truediv, below, functools.reduce(operator.mul, above))

    def sum(self, terms: list[tuple[bool, Any]]) -> Any:
        return self.add([-term if is_negative else term for is_negative, term in terms])


def required(module: str, advice: str) -> Any:
    """An optional dependency."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"this needs the module {module}; {advice}", name=module) from error


def in_sympy(formula: str) -> Any:
    sympy = required("sympy", "install it with `pip install sympy`")
    return build(formula, Arithmetic(sympy.Integer, sympy.Symbol, lambda terms: sympy.Add(*terms), sympy_functions))


def sympy_functions() -> Mapping[str, Any]:
    from igusa._sympy_functions import gcd, kronecker_symbol

    return {"gcd": gcd, "kronecker": kronecker_symbol}


def sage_rationals() -> Any:
    """Sage's field QQ."""
    advice = "run it in Sage, or install it with `pip install passagemath-standard`"
    # The parts of Sage cannot be imported one by one until one of these has set them up in their order.
    for start in ("sage.all", "sage.all__sagemath_categories"):
        try:
            importlib.import_module(start)
            break
        except ModuleNotFoundError:
            continue
    return required("sage.rings.rational_field", advice).QQ


def in_sage(formula: str) -> Any:
    """An element of a field of rational functions over QQ, or of the symbolic ring if it has a function."""
    rationals = sage_rationals()
    names = set(re.findall(r"[^\W\d]\w*", formula))
    if names & {"gcd", "kronecker"}:
        field = required("sage.symbolic.ring", "install it with `pip install passagemath-symbolics`").SR
        variable = field.var
    else:
        # A formula for Z is in QQ(p, T) even if one of the two is missing.
        first = ["p", "T"] if names & {"p", "T"} else []
        ring = rationals[",".join(first + sorted(names.difference(first)))] if names else rationals
        field = variable = ring.fraction_field()
    return field(build(formula, Arithmetic(rationals, variable, sum, sage_functions)))


@functools.cache
def sage_functions() -> Mapping[str, Any]:
    from sage.arith.misc import kronecker
    from sage.rings.integer_ring import ZZ
    from sage.symbolic.function_factory import function

    def symbolic(name: str, on_integers: Callable[[Any, Any], Any]) -> Any:
        def evaluate(_: object, a: Any, b: Any) -> Any:
            return ZZ(on_integers(ZZ(a), ZZ(b))) if a in ZZ and b in ZZ else None

        return function(name, nargs=2, eval_func=evaluate)

    return {"gcd": symbolic("gcd", math.gcd), "kronecker": symbolic("kronecker", kronecker)}
