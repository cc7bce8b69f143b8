"""Reads the formulas that the library writes, and builds each in some algebra. Nothing is passed to ``eval``.

A formula has integers, names, ``+ - * / ^``, round brackets, and functions such as ``kronecker(D, p)``.
"""

import re
from typing import Generic, Protocol, TypeVar

from igusa._errors import InputError

V = TypeVar("V")

TOKEN = re.compile(r"[0-9]+|[^\W\d]\w*|\S")
END = ""


class Algebra(Protocol[V]):
    """How to build each part of a formula."""

    def number(self, digits: str) -> V: ...
    def name(self, name: str) -> V: ...
    def call(self, function: str, arguments: list[V]) -> V: ...
    def power(self, base: V, exponent: V) -> V: ...
    def quotient(self, above: list[V], below: list[V]) -> V:
        """The product of the first factors over that of the second."""

    def sum(self, terms: list[tuple[bool, V]]) -> V:
        """Each term comes after whether it is subtracted."""


def build(formula: str, algebra: Algebra[V]) -> V:
    """The value of a formula in an algebra."""
    reader = Reader(formula, algebra)
    value = reader.sum()
    reader.expect(END)
    return value


class Reader(Generic[V]):
    """Recursive descent. It recurses for brackets, and not for the length of a sum."""

    def __init__(self, formula: str, algebra: Algebra[V]) -> None:
        self.tokens = (match[0] for match in TOKEN.finditer(formula))
        self.token = next(self.tokens, END)
        self.algebra = algebra

    def advance(self) -> str:
        token, self.token = self.token, next(self.tokens, END)
        return token

    def take(self, token: str) -> bool:
        is_next = self.token == token
        if is_next:
            self.advance()
        return is_next

    def expect(self, token: str) -> None:
        if not self.take(token):
            raise self.unexpected()

    def unexpected(self) -> InputError:
        return InputError(
            f"the formula has an unexpected `{self.token[:40]}`" if self.token else "the formula ends early"
        )

    def sum(self) -> V:
        terms = [(self.take("-"), self.term())]
        while self.token in ("+", "-"):
            terms.append((self.advance() == "-", self.term()))
        is_plain = len(terms) == 1 and not terms[0][0]
        return terms[0][1] if is_plain else self.algebra.sum(terms)

    def term(self) -> V:
        above, below = [self.power()], list[V]()
        while self.token in ("*", "/"):
            side = above if self.advance() == "*" else below
            side.append(self.power())
        return above[0] if len(above) == 1 and not below else self.algebra.quotient(above, below)

    def power(self) -> V:
        base = self.atom()
        if not self.take("^"):
            return base
        exponent = self.algebra.sum([(True, self.atom())]) if self.take("-") else self.atom()
        return self.algebra.power(base, exponent)

    def atom(self) -> V:
        if self.take("("):
            value = self.sum()
            self.expect(")")
            return value
        if self.token.isascii() and self.token.isdigit():
            return self.algebra.number(self.advance())
        if not self.token.isidentifier():
            raise self.unexpected()
        name = self.advance()
        if not self.take("("):
            return self.algebra.name(name)
        arguments = [self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        self.expect(")")
        return self.algebra.call(name, arguments)
