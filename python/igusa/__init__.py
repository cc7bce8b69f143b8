"""Exact Igusa zeta functions, Poincaré series and root counts modulo prime powers.

For an integer polynomial f and a prime p, let N_t be the number of roots of f mod p^t. The Poincaré series
P(x) = Σ N_t x^t and the zeta function Z = ∫ |f|^s are rational functions, of x and of T = p^-s.

>>> import igusa
>>> igusa.series("x^2", 3).poincare
(1 + x) / (1 - 3*x^2)
>>> igusa.count("x^3 - x", modulus=120)
45

Each subcommand of ``igusa`` is a function here, and its flags are keywords.

A polynomial ``f`` is text, a list of coefficients from the constant term up, or a SymPy or Sage object. A system is a
list of those, or a Sage ideal. The letter ``p`` in it stands for the prime, unless it is a variable of a Sage ring.
A prime is an integer, or text such as ``"2^255 - 19"``. These keywords are common:

variables
    The names of the variables. They may be words, and need not all occur.
local
    Only the points that are 0 mod p.
units
    Only the points at which this polynomial is a unit.
primitive
    Only the points that are not 0 mod p.
form
    A polynomial G, so that Z = ∫ |f|^s·|G|. There is then no P, and there are no counts.
method
    ``"auto"``, ``"digits"``, ``"ideals"`` or ``"split"``; for counts also ``"brute"``.
time_limit
    The seconds for one answer.
"""

from igusa._answer import Answer
from igusa._compare import Check, Comparison, FormulaCheck, compare
from igusa._count import count, counts, primes_between
from igusa._errors import Error, FailureError, InputError, InputTypeError, InputWarning, LimitError
from igusa._experiments import STARTER, load, merge, run
from igusa._formula import Formula
from igusa._native import VERSION as _VERSION
from igusa._pictures import Component, Node, Picture, Resolution, Tree, polygon, resolve, tree
from igusa._primes import AllPrimes, PointCount, primes
from igusa._rational_function import Pole, RationalFunction
from igusa._results import Job, Results
from igusa._roots import PAdicRoot, PrimePower, ResidueClass, Roots, roots
from igusa._series import Series, ZetaTerms, fit, series
from igusa._threads import set_threads
from igusa._topology import Monodromy, Topological, monodromy, topological

__version__: str = _VERSION

__all__ = [
    "STARTER", "AllPrimes", "Answer", "Check", "Comparison", "Component", "Error", "FailureError", "Formula",
    "FormulaCheck", "InputError", "InputTypeError", "InputWarning", "Job", "LimitError", "Monodromy", "Node",
    "PAdicRoot", "Picture", "PointCount", "Pole", "PrimePower", "RationalFunction", "ResidueClass", "Resolution",
    "Results", "Roots", "Series", "Topological", "Tree", "ZetaTerms", "compare", "count", "counts", "fit", "load",
    "merge", "monodromy", "polygon", "primes", "primes_between", "resolve", "roots", "run", "series", "set_threads",
    "topological", "tree",
]  # fmt: skip
