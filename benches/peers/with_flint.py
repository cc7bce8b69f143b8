"""Root counts over python-flint: a digit tree that follows only the multiple roots."""

from collections.abc import Callable
from typing import Any

from flint import fmpz, fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

# A polynomial over F_p, in whichever of FLINT's types is fastest for p.
Image = Any


def field(p: int) -> Callable[[fmpz_poly], Image]:
    if p < 2**64:
        return lambda g: nmod_poly(g, p)
    ring: Any = fmpz_mod_poly_ctx(p)
    return lambda g: ring(g)


def linear_part(image: Image, p: int, x: Image) -> Image:
    """The product of the distinct linear factors."""
    return image if image.degree() < 2 else image.gcd(x.pow_mod(p, image) - x)


def without_content(g: fmpz_poly, p: int) -> tuple[fmpz_poly, int]:
    content, valuation = g.content(), 0
    while content % p == 0:
        content, valuation = content // p, valuation + 1
    return g // fmpz(p) ** valuation if valuation else g, valuation


def child(g: fmpz_poly, root: int, p: int, digits: int | None) -> fmpz_poly:
    """g(root + p·x), modulo p^digits unless that is None."""
    step = fmpz_poly([root, p])
    if digits is None:
        return g(step)
    modulus = fmpz(p) ** digits
    if g.degree() > digits:
        ring: Any = fmpz_mod_poly_ctx(modulus)
        g = fmpz_poly([int(c) for c in (ring(g) % ring([-root, 1]) ** digits).coeffs()])
    return fmpz_poly([c % modulus for c in g(step).coeffs()])


def count(f: fmpz_poly, p: int, t: int, by_parts: bool) -> fmpz:
    """N_t for a primitive f: on its exact squarefree parts, or on f to the precision that matters."""
    reduce, total = field(p), fmpz(0)
    x = reduce(fmpz_poly([0, 1]))
    balls = [(f.factor_squarefree()[1] if by_parts else [(f, 1)], 0, 0)]
    while balls:
        parts, depth, s = balls.pop()
        live, whole = [], reduce(fmpz_poly([1]))
        for g, e in parts:
            g, valuation = without_content(g, p) if g.degree() >= 0 else (g, t)
            s, image = s + e * valuation, reduce(g)
            if image.degree() > 0:
                live.append((g, e, image))
                whole *= image
        if s >= t:
            total += fmpz(p) ** (t - depth)
        elif live:
            roots = linear_part(whole, p, x)
            repeated = roots.gcd(whole.derivative())
            for _, e, image in live:
                if simple := (roots // repeated).gcd(image).degree():
                    total += simple * fmpz(p) ** (t - depth + (s - t) // e)
            for root, _ in repeated.roots() if repeated.degree() > 0 else []:
                digits = None if by_parts else t - s
                balls.append(([(child(g, int(root), p, digits), e) for g, e, _ in live], depth + 1, s))
    return total


def sweep(f: fmpz_poly, primes: list[int], t: int) -> fmpz:
    """The sum of N_t over the primes."""
    exceptional, total = f.resultant(f.derivative()), fmpz(0)
    for p in primes:
        if exceptional % p == 0:
            total += count(f, p, t, by_parts=False)
        else:
            total += linear_part(nmod_poly(f, p), p, nmod_poly([0, 1], p)).degree()
    return total
