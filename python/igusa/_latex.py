"""LaTeX for Jupyter. It is mathematics alone, which is all that MathJax and KaTeX read."""

import enum
import re
from collections.abc import Iterable
from typing import NamedTuple

from igusa._reading import build

#: A longer formula would run far off the page, so it is shown as abridged text.
LONGEST_TYPESET = 3000


class Binding(enum.IntEnum):
    """How tightly a piece holds together."""

    SUM = enum.auto()
    PRODUCT = enum.auto()
    POWER = enum.auto()
    ATOM = enum.auto()


class Piece(NamedTuple):
    latex: str
    binding: Binding

    def at_least(self, binding: Binding) -> str:
        """Its LaTeX, in brackets if it is looser than this."""
        return self.latex if self.binding >= binding else rf"\left({self.latex}\right)"


class Typesetter:
    """The algebra in which a formula is its LaTeX."""

    def number(self, digits: str) -> Piece:
        return Piece(digits, Binding.ATOM)

    def name(self, name: str) -> Piece:
        indexed = re.fullmatch(r"(\w)_?(\d+)", name)
        if indexed:
            return Piece(f"{indexed[1]}_{{{indexed[2]}}}", Binding.ATOM)
        escaped = name.replace("_", r"\_")
        return Piece(escaped if len(name) == 1 else rf"\mathit{{{escaped}}}", Binding.ATOM)

    def call(self, function: str, arguments: list[Piece]) -> Piece:
        parts = [argument.latex for argument in arguments]
        if function == "kronecker" and len(parts) == 2:
            return Piece(rf"\left(\frac{{{parts[0]}}}{{{parts[1]}}}\right)", Binding.ATOM)
        operator = r"\gcd" if function == "gcd" else self.name(function).latex
        return Piece(f"{operator}({', '.join(parts)})", Binding.ATOM)

    def power(self, base: Piece, exponent: Piece) -> Piece:
        return Piece(f"{base.at_least(Binding.ATOM)}^{{{exponent.latex}}}", Binding.POWER)

    def product(self, factors: list[Piece]) -> str:
        if len(factors) == 1:
            return factors[0].latex
        first, *rest = (factor.at_least(Binding.PRODUCT) for factor in factors)
        return first + "".join(rf" \cdot {latex}" if latex[0].isdigit() else f" {latex}" for latex in rest)

    def quotient(self, above: list[Piece], below: list[Piece]) -> Piece:
        latex = self.product(above)
        return Piece(rf"\frac{{{latex}}}{{{self.product(below)}}}" if below else latex, Binding.PRODUCT)

    def sum(self, terms: list[tuple[bool, Piece]]) -> Piece:
        signed = (f"{'-' if is_negative else '+'} {term.at_least(Binding.PRODUCT)}" for is_negative, term in terms)
        return Piece(" ".join(signed).removeprefix("+ "), Binding.SUM)


def typeset(formula: str) -> str:
    """A formula of the library as LaTeX."""
    return build(formula, Typesetter()).latex


def brief(formula: str) -> str:
    """The same, or a remark in its place if it is too long."""
    return typeset(formula) if len(formula) <= LONGEST_TYPESET else r"\text{(too long to show)}"


def words(text: str) -> str:
    """Text among mathematics. It keeps only characters that mean nothing to TeX, HTML or Markdown."""
    return rf"\text{{{re.sub(r'[^A-Za-z0-9 .,:;()=+/-]', ' ', text)}}}"


def lines(rows: Iterable[str]) -> str:
    """Rows that are flush left."""
    return r"\begin{array}{l} " + r" \\[1ex] ".join(rf"\displaystyle {row}" for row in rows) + r" \end{array}"


def displayed(latex: str) -> str:
    """What ``_repr_latex_`` gives."""
    return rf"$\displaystyle {latex}$"
