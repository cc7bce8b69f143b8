"""SymPy's objects as input, and SymPy as an independent check of the answers."""

import pickle

import pytest

import igusa

sympy = pytest.importorskip("sympy")
x, y, p, s, t, T = sympy.symbols("x y p s t T")


@pytest.mark.parametrize(
    "f",
    [
        -x,
        (x - 1) ** 2 * (y + 2) - 3 * x * y,
        -2 * (x + y) ** 3 + (x * y) ** 2 - 1,
        x**2 / 5 - sympy.Rational(3, 5) * y + 9,
        sympy.Mul(-1, x - y, -2, evaluate=False),
        sympy.Add(x, sympy.Add(-1, -y, evaluate=False), evaluate=False),
        sympy.Pow(-x, 2, evaluate=False) - sympy.Pow(-2, 2, evaluate=False) * y,
    ],
)
def test_expressions(f, brute):
    whole = sympy.lambdify([x, y], sympy.expand(5 * f))
    assert igusa.count(f, modulus=18, variables=[x, y]) == brute(whole, 18, 2)


def test_variables():
    ab, weight = sympy.symbols("ab weight")
    a = sympy.IndexedBase("a")
    assert igusa.count(ab**2, 3, 2) == igusa.count(weight**2, 3, 2) == igusa.count(a[1, 2] ** 2, 3, 2) == 3
    assert igusa.count(sympy.Poly(x**2, x, y), 3, 2) == igusa.count(sympy.ring("u,v", sympy.ZZ)[1] ** 2, 3, 2) == 27
    assert igusa.count(x**2 - p**2, 3, 5) == igusa.count(sympy.Poly(x**2 - p**2), 3, 5) == 6
    assert igusa.count(x, 3, 1, units=y) == 2


def test_systems_equations_and_integers():
    expected = igusa.count("y^2 = x^3 - 1, x*y", 3, 3)
    assert igusa.count([sympy.Eq(y**2, x**3 - 1), x * y], sympy.Integer(3), sympy.Integer(3)) == expected
    assert igusa.count(sympy.Matrix([y**2 - x**3 + 1, x * y]), 3, 3) == expected
    assert igusa.count(sympy.Poly(x**2 - 9).all_coeffs()[::-1], modulus=sympy.factorint(81)) == 6


@pytest.mark.parametrize(
    "f",
    [x / 2.0, sympy.sin(x), sympy.pi * x, sympy.I * x, sympy.sqrt(x), 1 / x, x < 1, sympy.Poly(x, modulus=3)]
    + [sympy.Symbol("x,y"), sympy.Symbol("x+1"), x**y, sympy.oo, sympy.Eq(x, x), sympy.FiniteSet(x), sympy.nan],
    ids=str,
)
def test_what_is_no_polynomial_is_refused(f):
    with pytest.raises(igusa.InputError):
        igusa.count(f, 3, 1)


def test_the_poincare_series_expands_to_the_counts():
    answer = igusa.series("y^2 - x^3", 3, terms=7)
    poincare, zeta = answer.poincare.to_sympy(), answer.zeta.to_sympy()
    assert sympy.Poly(poincare.series(x, 0, 8).removeO()).all_coeffs()[::-1] == answer.counts
    assert sympy.cancel(poincare.subs(x, T / 9) - (1 - T * zeta) / (1 - T)) == 0
    assert sympy.cancel(answer.zeta_terms.formula.to_sympy().subs(p, 3) - zeta) == 0
    assert sympy.cancel(answer.zeta(T) - zeta) == 0


@pytest.mark.parametrize("f", ["x^2 + y^2", "x^5 - 1", "x^4 + y^4", "y^2 - x^3"])
def test_a_formula_in_p_gives_each_series(f):
    found = igusa.primes(f)
    formula = pickle.loads(pickle.dumps(found.to_sympy()))
    for prime in (7, 11, 13, 17):
        names = {
            count.name: igusa.count(count.equations, prime, 1, variables=count.variables)
            for count in found.point_counts
        }
        assert sympy.cancel(formula.subs(names).subs(p, prime) - igusa.series(f, prime).zeta.to_sympy()) == 0


def test_formulas_as_input():
    assert igusa.compare(x**2, 3, formula=(1 - 1 / p) / (1 - p ** (-1 - 2 * s)))
    assert igusa.compare("x^5 - 1", formula=igusa.primes("x^5 - 1").to_sympy()).fails_at == [5]
    assert igusa.compare("x^2 + y^2", formula=igusa.primes("x^2 + y^2").to_sympy()).failing_residues == []


def test_topology():
    assert sympy.cancel(igusa.topological("x*y").to_sympy() - 1 / (s + 1) ** 2) == 0
    assert sympy.cancel(igusa.monodromy("x^2 + y^3").to_sympy() - sympy.cyclotomic_poly(6, t) / (1 - t)) == 0


def test_long_numbers_and_long_sums():
    assert igusa.Formula("7" * 9000 + "/p").to_sympy() * p == 7 * (10**9000 - 1) // 9
    assert len(igusa.Formula(" + ".join(f"T^{e}" for e in range(3000))).to_sympy().args) == 3000
