"""A formula as text that typesets and converts."""

from typing import Any

from igusa import _algebras, _latex
from igusa._errors import InputError


class Formula(str):
    """A formula, as the text that the command's JSON has."""

    __slots__ = ()

    def to_sympy(self) -> Any:
        """The formula as an expression of SymPy, in plain symbols such as ``Symbol("p")``.

        Kronecker's symbol and gcd stay as they are until a number is substituted for p.
        """
        return _algebras.in_sympy(self)

    def to_sage(self) -> Any:
        """The formula as a rational function over QQ, or as a symbolic expression if it has ``kronecker`` or ``gcd``."""
        return _algebras.in_sage(self)

    def _latex_(self) -> str:
        return _latex.typeset(self)

    def _repr_latex_(self) -> str | None:
        return _latex.displayed(self._latex_()) if len(self) <= _latex.LONGEST_TYPESET else None


def known(formula: Formula | None, note: str | None) -> Formula:
    """The formula of an answer, which must have one."""
    if formula is None:
        raise InputError(f"there is no formula, since the status is insufficient: {note}")
    return formula
