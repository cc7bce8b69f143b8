"""Each question, against brute force, a known value or the command."""

import itertools
import math
import random
from fractions import Fraction

import pytest

import igusa


def test_the_calls_that_scripts_rely_on():
    s = igusa.series("y^2 - x^3", 5)
    assert (s.status, s.counts[2], s.zeta.numerator[0]) == ("proved", 45, Fraction(4, 5))
    assert s.poles[0].real_part == Fraction(-5, 6)
    assert (igusa.count("x^2 - 9", 3, 1000), igusa.count("x^3 - x", modulus=120)) == (6, 45)
    assert isinstance(igusa.primes("y^2 - x^3").formula, str)
    assert igusa.topological("x^2 + y^3", local=True).poles == [(Fraction(-5, 6), 1), (-1, 1)]
    assert len(igusa.series("x*y", 5, local=True, terms=20, time_limit=5).counts) == 21


@pytest.mark.parametrize("seed", range(20))
def test_counts_and_roots_of_random_polynomials(seed):
    rng = random.Random(seed)
    p, n = rng.choice([2, 3, 5]), rng.randrange(1, 400)
    coefficients = [rng.randint(-3, 3) * p ** rng.randrange(3) for _ in range(rng.randrange(1, 6))]

    def zeros(modulus):
        return [x for x in range(modulus) if sum(c * x**e for e, c in enumerate(coefficients)) % modulus == 0]

    expected = [len(zeros(p**t)) for t in range(5)]
    for method in ("auto", "digits", "ideals", "brute"):
        assert [igusa.count(coefficients, p, t, method=method) for t in range(5)] == expected
    assert igusa.series(coefficients, p, terms=4).counts == igusa.counts(coefficients, [p], range(5))[0] == expected
    assert igusa.fit(coefficients, p).poincare == igusa.series(coefficients, p).poincare
    assert list(igusa.roots(coefficients, p, 3)) == zeros(p**3)
    found = igusa.roots(coefficients, modulus=n)
    assert list(found) == [x for x in range(n) if x in found] == zeros(n)
    assert found.count == igusa.count(coefficients, modulus=n) == len(zeros(n))


def test_conditions_on_the_points(brute):
    def cusp(x, y):
        return y * y - x**3

    def origin(x, y):
        return x % 3 == y % 3 == 0

    assert igusa.count("y^2 - x^3", 3, 3, local=True) == brute(cusp, 27, 2, origin)
    assert igusa.count("y^2 - x^3", 3, 3, primitive=True) == brute(cusp, 27, 2, lambda x, y: not origin(x, y))
    assert igusa.count("y^2 - x^3", modulus=12, units="x + 1") == brute(
        cusp, 12, 2, lambda x, _: math.gcd(x + 1, 12) == 1
    )
    assert igusa.counts("y^2 - x^3", moduli=range(1, 13)) == [brute(cusp, n, 2) for n in range(1, 13)]


def test_a_form_shifts_the_pole():
    s = igusa.series("x", 3, form="x")
    assert (s.poincare, s.counts, s.poles) == (None, [], [(-2, 1)])
    assert s.zeta(1) == Fraction(2, 3) / (1 - Fraction(1, 9))


def test_roots_in_too_many_classes_are_listed_in_order():
    primes = [5, 7, 11, 13, 17, 19, 23, 29, 31]
    found = igusa.roots("x^3 - x", modulus=dict.fromkeys(primes, 1))
    listed = list(found)
    assert found.classes is None and found.count == len(listed) == 3 ** len(primes)
    assert listed == sorted(set(listed)) and all((x**3 - x) % found.modulus == 0 for x in listed)


def test_roots_stream():
    assert list(itertools.islice(igusa.roots("x^2", 2, 400), 3)) == [0, 2**200, 2**201]


def test_p_adic_roots():
    found = igusa.roots("(x^2 - 7)*(x - 1)^2", 3, precision=10)
    assert [root.multiplicity for root in found] == [2, 1, 1]
    assert all((root.residue**2 - 7) % 3**10 == 0 for root in found[1:])
    assert igusa.roots("x + 1", 2) == [(2**20 - 1, 1)]


def test_a_table_whose_counts_might_be_large_is_made_in_parts():
    exponents = [2, 10**9, 1, 10**18, 0]
    assert igusa.counts("x^2 - 9", [2, 3, 5], exponents) == [[2, 4, 1, 4, 1], [3, 6, 1, 6, 1], [2, 2, 2, 2, 1]]


def test_primes_between():
    assert list(igusa.primes_between(0, 3000)) == [n for n in range(2, 3001) if all(n % d for d in range(2, n))]


def test_compare():
    assert igusa.compare("x^2*(x - 9)", 3)
    wrong = igusa.compare("x^2", 3, formula="(1 - 1/p)/(1 - T^3/p)")
    assert not wrong and wrong.checks[-1][:2] == ("formula", "differs")
    assert igusa.compare("x^2", 3, formula=wrong.series.zeta) and igusa.compare("x^2", 3, formula=wrong.series.poincare)
    check = igusa.compare("x^2 + y^2", formula="(p - 1)^2/(p - T)^2")
    assert not check and (check.modulus, check.failing_residues) == (4, [3]) and 2 in check.fails_at
    assert igusa.compare("x*y", formula=igusa.primes("x*y").formula)


def test_point_counts_give_the_formula_its_meaning(brute):
    curve = igusa.primes("y^2 - x^3 - x - 1")
    (named,) = curve.point_counts
    assert igusa.count(named.equations, 7, 1, variables=named.variables) == brute(
        lambda x, y: y * y - x**3 - x - 1, 7, 2
    )
    assert list(curve.exceptional) == [2, 31] and curve.exceptional[31].zeta == igusa.series("y^2-x^3-x-1", 31).zeta
    assert igusa.primes("x^2/15 - 1").undefined == [3, 5]


def test_topology_of_a_brieskorn_singularity():
    assert igusa.monodromy("x^3 + y^4 + z^5").milnor == 2 * 3 * 4
    cusp = igusa.topological("x^2 + y^3")
    assert cusp.zeta.denominator == [1, Fraction(11, 5), Fraction(6, 5)] and cusp.zeta(0) == 1
    assert cusp.eigenvalues == ["origin", "origin"]
    assert igusa.resolve("x^3 + y^4").log_canonical_threshold == Fraction(1, 3) + Fraction(1, 4)


def test_the_nodes_of_a_tree_add_up_to_the_count():
    nodes = igusa.tree("x^2*(x - 9)", 3, 9).nodes
    total = sum(eval(node.contribution.replace("^", "**")) for node in nodes)
    assert total == igusa.count("x^2*(x - 9)", 3, 9) and nodes[0].parent is None


ASKED_BOTH_WAYS = [
    (lambda: igusa.series("x*y,x*z", 3, local=True, terms=4), "series x*y,x*z -p 3 --local --terms 4"),
    (lambda: igusa.series("x^2", 3, variables=["x", "beta"]), "series x^2 -p 3 --variables x,beta"),
    (lambda: igusa.fit("x^2-3^40", 3, terms=30), "fit x^2-3^40 -p 3 --terms 30"),
    (lambda: igusa.fit(sequence=[1, 2, 4, 8, 16, 32, 64]), "fit --sequence 1,2,4,8,16,32,64"),
    (lambda: igusa.roots("x^3-x", modulus=24, primitive=True), "roots x^3-x --modulus 24 --primitive"),
    (lambda: igusa.primes("x^2+y^2", form="x", local=True), "primes x^2+y^2 --form x --local"),
    (lambda: igusa.compare("x^2-1", formula="1-2*(1-T)/(p-T)"), "compare x^2-1 --formula 1-2*(1-T)/(p-T)"),
    (lambda: igusa.topological("x^2+y^3", form="x"), "topological x^2+y^3 --form x"),
    (lambda: igusa.monodromy("x^2+y^5"), "monodromy x^2+y^5"),
    (lambda: igusa.resolve("(x^2-2)^2-y^3"), "resolve (x^2-2)^2-y^3"),
    (lambda: igusa.tree("(x^2-4)^2", 11, 4, method="ideals"), "tree (x^2-4)^2 -p 11 -t 4 --method ideals"),
]


@pytest.mark.parametrize(("ask", "words"), ASKED_BOTH_WAYS)
def test_answers_are_the_commands(ask, words, command, command_json):
    answer = ask()
    assert answer.render() == command(*words.split()).stdout
    assert answer.to_dict() == command_json(*words.split())


def test_fields_are_those_of_the_json():
    s = igusa.series("y^2 - x^3 - x - 1", 31)
    record = s.to_dict()
    assert s.counts == list(map(int, record["counts"])) and s.density == Fraction(record["density"])
    for name in ("zeta", "poincare"):
        assert getattr(s, name).numerator == list(map(Fraction, record[name]["numerator"]))
        assert getattr(s, name).denominator == list(map(Fraction, record[name]["denominator"]))
    assert {type(n) for n in s.counts} == {int} and all(isinstance(c, Fraction) for c in s.zeta.numerator)
