"""Sage's objects as input and output. These tests are skipped where there is no Sage."""

import doctest
import re
from fractions import Fraction

import pytest

import igusa

try:
    import sage.all as sage
except ImportError:
    sage = pytest.importorskip("sage.all__sagemath_symbolics")
QQ, ZZ = sage.QQ, sage.ZZ


def test_a_ring_keeps_its_variables(brute):
    x, y, _ = QQ["x,y,z"].gens()
    assert igusa.count(y**2 - x**3 / 2 - 1, 3, 2) == 9 * brute(lambda x, y: 2 * y * y - x**3 - 2, 9, 2)
    assert igusa.count(x.parent()(3), 3, 1) == igusa.count(x.parent().ideal([]), 3, 1) == 27
    assert igusa.count(x.parent().ideal(x * y, x - y), 3, 2) == igusa.count([x * y, "x - y"], 3, 2) == 27
    assert igusa.count(x.parent().ideal(x * y, x - y).groebner_basis(), 3, 2, units=x + 1) == 27


def test_other_rings():
    t = ZZ["t"].gen()
    assert igusa.count(t**2 - 9, 3, 10) == igusa.count((t**2 - 9).list(), 3, 10) == 6
    assert igusa.count(t.parent().ideal(t**2 - 1, t**3 - 1), modulus=24) == 1
    assert igusa.count(ZZ["t"]["u"].gen() ** 2 - t**3, 5, 2) == 45
    assert igusa.count(sage.PolynomialRing(ZZ, "t", sparse=True).gen() ** 10**6, 2, 3) == 4
    assert igusa.count(sage.PolynomialRing(QQ, 1, "t").gen() ** 2, 3, 2) == 3
    assert igusa.count(t - 7**9000, 3, 2) == 1
    p, q = QQ["p,q"].gens()
    assert igusa.count(p * q, 3, 1) == 5


def test_symbolic_expressions():
    x, y, p, s = sage.SR.var("x y p s")
    assert igusa.count(y**2 == x**3, 5, 2) == igusa.count(-(x**3 - y**2) * (5 * x - 1) / 2, 5, 2) == 45
    assert igusa.count(x**2 - p**2, 3, 5) == 6
    assert igusa.compare(x**2, 3, formula=(1 - 1 / p) / (1 - p ** (-1 - 2 * s)))


def test_what_has_no_integer_coefficients_is_refused():
    x = sage.SR.var("x")
    rings = [sage.GF(3), sage.Zmod(9), sage.RDF]
    others = [0.5 * x, sage.sin(x), sage.pi * x, sage.I * x, x < 1, [sage.Mod(1, 3)], 1 / QQ["x"].gen(), ZZ]
    for f in [ring["x"].gen() for ring in rings] + others:
        with pytest.raises(igusa.InputError):
            igusa.count(f, 3, 1)


def test_integers():
    assert igusa.series("x^2", ZZ(3), terms=ZZ(2), time_limit=QQ(19) / 2).counts == [1, 1, 3]
    assert igusa.count("x^3 - x", modulus=ZZ(120)) == igusa.count("x^3 - x", modulus=ZZ(120).factor()) == 45
    assert igusa.count(sage.vector(QQ, [-9, 0, 1]), 3, 5) == 6
    experiment = {"polynomial": "x^k", "parameters": {"k": sage.srange(1, 3)}, "primes": sage.prime_range(6)}
    assert len(igusa.run({"experiments": experiment}, shard=(ZZ(1), ZZ(2)))) == 3


def test_fractions_mix_with_sages_numbers():
    pole, half = igusa.series("x^2", 3).poles[0].real_part, QQ(1) / 2
    assert pole == -half and -half == pole and pole != half and -pole == half and ZZ(-1) < pole < ZZ(0)
    assert (pole + half, half - pole, pole * ZZ(2), pole / half, pole ** ZZ(2)) == (0, 1, -1, -1, half**2)
    assert pole == Fraction(-1, 2) and hash(pole) == hash(Fraction(-1, 2)) and pole + 1 == Fraction(1, 2)
    assert QQ(pole) == sage.SR(pole) == sage.loads(sage.dumps(pole)) == -half
    assert pole * QQ["x"].gen() == QQ["x"].gen() * pole == QQ["x"]([0, -half])
    assert ZZ(9) ** pole == 1 / QQ(3) and QQ["x"]([pole]) == -half and -half / 2 > pole and pole * sage.SR.var("u") != 0


def test_answers_in_sage():
    answer = igusa.series("y^2 - x^3", 5)
    assert QQ[["x"]](answer.poincare.to_sage()).list()[:11] == answer.counts
    zeta = answer.zeta.to_sage()
    assert zeta == igusa.primes("y^2 - x^3").to_sage()(5, zeta.parent().gen())
    assert answer.zeta(QQ(1) / 5) == zeta(QQ(1) / 5) and igusa.compare("y^2 - x^3", 5, formula=zeta)
    assert igusa.series("0", 3).zeta.to_sage() == 0
    s, t = QQ["s"].gen(), QQ["t"].gen()
    assert igusa.topological("x*y").to_sage() == 1 / (s + 1) ** 2
    assert igusa.monodromy("x^2 + y^3").to_sage() == (t**2 - t + 1) / (1 - t)
    assert r"\frac" in sage.latex(answer) and r"\frac" in sage.latex(igusa.primes("x*y").formula)


@pytest.mark.parametrize("f", ["x^2 + y^2", "x^5 - 1"])
def test_symbols_wait_for_a_prime(f):
    formula = igusa.primes(f).to_sage()
    for p in (7, 11, 13):
        assert formula.subs(p=p, T=2) == igusa.series(f, p).zeta(QQ(2))
    assert igusa.compare(f, 11, formula=formula)


def test_parallel_after_a_call():
    def count(p):
        return igusa.series("x^2 + y^3", p)

    expected = {p: count(p) for p in (2, 3, 5)}
    assert {arguments[0][0]: answer for arguments, answer in sage.parallel(2)(count)([2, 3, 5])} == expected


def test_alarm():
    from cysignals.alarm import AlarmInterrupt, alarm

    with pytest.raises(AlarmInterrupt):
        alarm(0.2)
        igusa.series("x^2000000 + x + 1", "2^521 - 1")
    assert igusa.count("x^2", 3, 2) == 3


def test_the_examples_in_the_docs(root):
    from sage.repl.preparse import preparse

    (block,) = re.findall(r"```sage\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    source = re.sub(r"sage: (.*)", lambda line: ">>> " + preparse(line[1]), block)
    test = doctest.DocTestParser().get_doctest(source, vars(sage) | {"igusa": igusa}, "python.md", None, 0)
    outcome = doctest.DocTestRunner().run(test)
    assert outcome.attempted > 0 and outcome.failed == 0
