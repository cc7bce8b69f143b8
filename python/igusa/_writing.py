"""What the conversions from SymPy and Sage share: an object becomes text, which the library then reads."""

import re
from collections.abc import Iterable, Sequence

from igusa._errors import InputError

#: A name, with perhaps an index as in x[1] or a_{1,2}. Anything else could change the meaning of the text around it.
NAME = re.compile(r"\\?[^\W\d_]\w*(\[[\d, ]+\]|\{[\d, ]+\})?")
#: A negative number, as `rational_text` writes it, and any factors after it.
NEGATIVE_TERM = re.compile(r"\(-(\d+(?:/\d+)?)\)(\*.*)?")
#: The functions that a formula may hold, by their names in the two systems.
FUNCTIONS = {
    "gcd": "gcd",
    "kronecker": "kronecker",
    "kronecker_symbol": "kronecker",
    "jacobi_symbol": "kronecker",
    "legendre_symbol": "kronecker",
}
PRIME = "p"
QUOTED = 60


class Variables:
    """The variables of the objects that have been written so far."""

    def __init__(self) -> None:
        self.of_rings: dict[str, None] = {}
        self.of_expressions: set[str] = set()

    def ring(self, names: Iterable[str]) -> None:
        """Note the generators of a ring. They count whether or not they occur."""
        self.of_rings.update(dict.fromkeys(map(checked, names)))

    def symbol(self, name: str) -> str:
        """Note a symbol of an expression, and give its text."""
        if name != PRIME:
            self.of_expressions.add(checked(name))
        return name

    def names(self) -> list[str]:
        """Those of the rings in their order, and then the others in that of the alphabet."""
        return [*self.of_rings, *sorted(self.of_expressions.difference(self.of_rings))]


def checked(name: str) -> str:
    if not NAME.fullmatch(name):
        raise InputError(f"`{name[:QUOTED]}` cannot be the name of a variable; use letters, digits and underscores")
    return name


def sum_text(terms: Iterable[str]) -> str:
    """The sum, in which a term `(-3)*x` reads as `- 3*x`."""
    pieces = []
    for term in terms:
        negative = NEGATIVE_TERM.fullmatch(term)
        size = term if negative is None else negative[1] + (negative[2] or "")
        pieces += ["+" if negative is None else "-", size.removeprefix("1*")]
    if not pieces:
        return "0"
    return ("-" if pieces[0] == "-" else "") + " ".join(pieces[1:])


def term_text(coefficient: str, names: Sequence[str], exponents: Iterable[int]) -> str:
    """A coefficient times a monomial."""
    return coefficient + "".join(map(times_power, names, exponents))


def times_power(name: str, exponent: int) -> str:
    """What follows a coefficient for this power."""
    return "" if exponent == 0 else f"*{name}" if exponent == 1 else f"*{name}^{exponent}"


def enclosed(text: str) -> str:
    """The text as it may stand as a base or an exponent."""
    return text if re.fullmatch(r"\w+|\([^()]*\)", text) else f"({text})"


def not_polynomial(part: object, is_float: bool) -> InputError:
    """The error for a part of an expression that has no text."""
    remedy = "write it as a fraction" if is_float else "use rational numbers, variables, sums, products and powers"
    return InputError(f"`{str(part)[:QUOTED]}` cannot be part of a polynomial; {remedy}")
