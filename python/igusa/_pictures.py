"""The answers that are pictures: trees, resolution graphs and Newton polygons."""

import functools
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, SupportsFloat, SupportsIndex

from igusa import _arguments
from igusa._answer import Answer, make
from igusa._arguments import PrimeLike
from igusa._numbers import fraction
from igusa._polynomials import PolynomialLike, VariablesLike, read

#: A longer picture would stall a notebook, which then shows abridged text.
LONGEST_SVG = 2_000_000


def shown(svg: str) -> str | None:
    return svg if len(svg) <= LONGEST_SVG else None


class Picture(str):
    """The text of an SVG file, which Jupyter shows as a picture."""

    __slots__ = ()

    def _repr_svg_(self) -> str | None:
        return shown(str(self))


class Node(NamedTuple):
    """A ball of Z_p, or all the balls at the points of an ideal."""

    #: The place of its parent in `Tree.nodes`.
    parent: int | None
    #: As in "9 + 3^3 Z_3".
    ball: str
    #: The generators of the ideal mod p, if it has one.
    ideal: list[str]
    #: The number of balls.
    points: int
    #: The radius of a ball is p^-depth.
    depth: int
    #: The valuation of the content of f on the ball, or t if that is less. None where it is infinite.
    valuation: int | None
    #: What it adds to Z or to N_t.
    contribution: str


@dataclass(frozen=True, repr=False, eq=False)
class Tree(Answer):
    """A tree whose nodes add up to Z, or to one N_t. Its formats are text, json, dot and svg."""

    @functools.cached_property
    def nodes(self) -> list[Node]:
        """The nodes, each after its parent."""
        return [
            Node(n["parent"], n["ball"], n.get("ideal", []), n["points"], n["depth"], n.get("s"), n["contribution"])
            for n in self.to_dict()["nodes"]
        ]

    def __eq__(self, other: object) -> bool:
        return self.nodes == other.nodes if isinstance(other, Tree) else NotImplemented

    def _repr_svg_(self) -> str | None:
        return shown(self.render("svg"))


class Component(NamedTuple):
    """A Galois orbit of components of the total transform."""

    #: E1, E2, … for exceptional curves, and C1, C2, … for strict transforms.
    name: str
    #: N, the order of f along it.
    order: int
    #: ν, which is 1 more than the order of the form G·dx∧dy along it.
    nu: int
    #: For a strict transform, the irreducible factor that it is the transform of.
    equation: str | None
    #: For an exceptional curve, the number of curves in the orbit.
    conjugates: int | None
    #: For an exceptional curve that is not defined over Q, the minimal polynomial of a generator of its field.
    field: str | None
    #: For an exceptional curve, its self-intersection number.
    self_intersection: int | None
    #: For each orbit of crossings, the place of the other component and the number of points.
    meets: list[tuple[int, int]]


@dataclass(frozen=True, repr=False)
class Resolution(Answer):
    """The embedded resolution of a plane curve. Its formats are text, json, dot, svg and tikz."""

    #: The exceptional curves in the order in which they arise, and then the strict transforms.
    components: list[Component]
    #: The numbers −ν/N, descending.
    candidate_poles: list[Fraction]

    @property
    def log_canonical_threshold(self) -> Fraction | None:
        """The least ν/N, or None if f has no zero."""
        return -self.candidate_poles[0] if self.candidate_poles else None

    def _repr_svg_(self) -> str | None:
        return shown(self.render("svg"))


def tree(
    f: PolynomialLike,
    p: PrimeLike,
    t: SupportsIndex | None = None,
    *,
    variables: VariablesLike = None,
    method: str = "auto",
    time_limit: SupportsFloat | None = None,
) -> Tree:
    """The tree of a method for a polynomial in one variable: the one that counts mod p^t, or with no t gives Z.

    >>> [node.ball for node in igusa.tree("x^2 - 9", 3).nodes]
    ['Z_3', '3 Z_3']
    """
    exponent, choices = None if t is None else _arguments.small("t", t), _arguments.choices(time_limit, method=method)
    return Tree(read(f, variables).tree(_arguments.prime(p), exponent, choices))


def resolve(
    f: PolynomialLike,
    *,
    variables: VariablesLike = None,
    local: bool = False,
    form: PolynomialLike = None,
    time_limit: SupportsFloat | None = None,
) -> Resolution:
    """The embedded resolution of a plane curve over the algebraic closure of Q. Conjugate parts are given once.

    With ``local`` it is the part above the origin. ``help(igusa)`` has the other keywords.

    >>> [(curve.order, curve.nu) for curve in igusa.resolve("y^2 - x^3").components]
    [(2, 2), (3, 3), (6, 5), (1, 1)]
    """
    fields = read(f, variables, form).resolve(_arguments.choices(time_limit, local))
    components = [Component(**component) for component in fields["components"]]
    return make(Resolution, fields, components=components, candidate_poles=[*map(fraction, fields["candidate_poles"])])


def polygon(
    f: PolynomialLike,
    p: PrimeLike | None = None,
    *,
    variables: VariablesLike = None,
    time_limit: SupportsFloat | None = None,
) -> Picture:
    """The Newton polygon of a curve. The terms that a given prime divides are drawn hollow.

    >>> igusa.polygon("y^2 - x^3 - 5*x*y", 5).startswith("<svg")
    True
    """
    prime = None if p is None else _arguments.prime(p)
    return Picture(read(f, variables).polygon(prime, _arguments.choices(time_limit)))
