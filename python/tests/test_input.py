"""What may stand for a polynomial or a number, and what is refused."""

import itertools
import math
from fractions import Fraction

import pytest

import igusa


class Index:
    """An integer of another system."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


def test_lists(brute):
    assert igusa.count((Fraction(-9, 2), 0, Fraction(1, 2)), 3, 4) == brute(lambda x: x * x - 9, 81)
    assert igusa.count([[-1, 0, 1], "x^3 - 1"], modulus=24) == 1
    assert igusa.count([], 3, 2) == igusa.count([0, 0], 3, 2) == 9
    assert igusa.count([0, 0, 1], 3, 2, variables="t, u") == 27
    assert igusa.series([1, -1, 0, -2, 1], 3).to_dict()["polynomial"] == "x^4 - 2*x^3 - x + 1"


def test_numpy():
    numpy = pytest.importorskip("numpy")
    assert igusa.count(numpy.array([-9, 0, 1]), numpy.int64(3), numpy.uint8(10)) == 6
    assert igusa.counts("x^2 - 1", moduli=numpy.arange(7, 9)) == [2, 4]


def test_numbers_of_other_kinds():
    assert igusa.series("x^2", Index(3), terms=Index(2), time_limit=Fraction(9)).counts == [1, 1, 3]
    assert igusa.count("x^2 - 1", "2^255 - 19", 2, time_limit=math.inf) == 2
    hard = {2**107 - 1: 1, 2**127 - 1: 2}
    assert igusa.count("x^2 - 1", modulus=hard) == igusa.count("x^2 - 1", modulus="(2^107 - 1)*(2^127 - 1)^2") == 4


def test_numbers_past_the_limit_on_digits(python):
    assert python("""
        import pickle, sys
        from fractions import Fraction
        sys.set_int_max_str_digits(640)
        p = 2**3217 - 1
        assert igusa.count("x^2", 3, 100_000) == 3**50_000
        assert igusa.count([-(7**9000), Fraction(1, 2**9000)], 3, 5) == 1
        assert list(igusa.roots([-(7**9000), 1], 2, 30_000)) == [7**9000]
        assert igusa.count("x^2", modulus=2**20_000) == 2**10_000
        s = pickle.loads(pickle.dumps(igusa.series("x^2", p)))
        assert s.zeta.numerator == [Fraction(p - 1, p)] and s.counts[10] == p**5
        assert igusa.run({"experiments": {"polynomial": "x", "primes": p}}).rows[0]["prime"] == p
        print(len(repr(s)) < 5000, len(s._repr_latex_()) < 10_000)
    """) == ["True", "True"]


def test_a_second_reading_warns_at_the_callers_line():
    with pytest.warns(igusa.InputWarning, match="read as") as heard:
        assert igusa.count("x2+y3", modulus=9) == 9
    assert [warning.filename for warning in heard] == [__file__]
    for prime in ([3], []):
        with pytest.warns(igusa.InputWarning):
            igusa.compare("x", *prime, formula="1/2p")


@pytest.mark.parametrize("text", ["x^2 + sin(x)", "x^", "", "1/x", "x/3", "x^(10^10)", "(" * 5000 + "x"])
def test_the_message_is_the_commands(text, command):
    with pytest.raises(ValueError) as raised:
        igusa.series(text, 3)
    assert isinstance(raised.value, igusa.Error)
    assert f"error: {raised.value}\n" == command("series", text, "-p", 3).stderr


def holds_itself():
    value = []
    value.append(value)
    return value


REFUSED = [
    (lambda: igusa.count("x", 6, 1), igusa.InputError, "not prime"),
    (lambda: igusa.count("x", -3, 1), igusa.InputError, "negative"),
    (lambda: igusa.count("x", 3.0, 1), igusa.InputTypeError, "p must be an integer, not float"),
    (lambda: igusa.count("x", 3, True), igusa.InputTypeError, "not bool"),
    (lambda: igusa.count("x", 3), igusa.InputError, "either p and t"),
    (lambda: igusa.count("x", 3, 1, modulus=4), igusa.InputError, "either p and t"),
    (lambda: igusa.count("x", modulus=0), igusa.InputError, "modulus"),
    (lambda: igusa.count("x", 3, 2**64), igusa.LimitError, "10\\^18"),
    (lambda: igusa.count("x^2", 3, 10**12), igusa.LimitError, "digits"),
    (lambda: igusa.count("x", 2**20000 + 1, 1), igusa.LimitError, "bits"),
    (lambda: igusa.count("x", 3, 1, method="best"), igusa.InputError, "use one of auto"),
    (lambda: igusa.count("x", 3, 1, time_limit=math.nan), igusa.InputError, "positive"),
    (lambda: igusa.count("x", 3, 1, time_limit="soon"), igusa.InputTypeError, "seconds"),
    (lambda: igusa.count([1.5, 1], 3, 1), igusa.InputTypeError, "not float"),
    (lambda: igusa.count(b"x", 3, 1), igusa.InputTypeError, "not bytes"),
    (lambda: igusa.count({2: 1}, 3, 1), igusa.InputTypeError, "not dict"),
    (lambda: igusa.count(None, 3, 1), igusa.InputTypeError, "not NoneType"),
    (lambda: igusa.count(holds_itself(), 3, 1), igusa.InputTypeError, "not list"),
    (lambda: igusa.count(range(10**30), 3, 1), igusa.LimitError, "coefficients"),
    (lambda: igusa.count(["x # first", "y"], 3, 1), igusa.InputError, "comment"),
    (lambda: igusa.count("x + y", 3, 1, variables=["x"]), igusa.InputError, "`y`"),
    (lambda: igusa.count("x\ud800", 3, 1), ValueError, "surrogate"),
    (lambda: igusa.counts("x", 3, [1]), igusa.InputTypeError, "iterable"),
    (lambda: igusa.counts("x", moduli=itertools.repeat(1)), igusa.LimitError, "10\\^7"),
    (lambda: igusa.counts("0", [2], [10**8] * 10**5), igusa.LimitError, "together"),
    (lambda: igusa.run(igusa.STARTER), igusa.InputError, "text="),
    (lambda: igusa.run(text=igusa.STARTER, out=""), igusa.InputError, "empty"),
    (lambda: igusa.series("x", 3, terms=10**15), igusa.LimitError, "limit"),
    (lambda: igusa.series("x^300000 + x + 1", "2^255 - 19", time_limit=0.05), igusa.LimitError, "time limit"),
    (lambda: igusa.series("x", 3).render("svg"), igusa.InputError, "no format"),
    (lambda: igusa.series("x", 3).render(style="bold"), igusa.InputError, "no style"),
    (lambda: igusa.fit("x", 3, sequence=[1]), igusa.InputError, "either"),
    (lambda: igusa.fit(sequence=[]), igusa.InputError, "."),
    (lambda: igusa.roots("x*y", 3, 1), igusa.InputError, "variable"),
    (lambda: igusa.roots("x", 3, 1, precision=4), igusa.InputError, "precision"),
    (lambda: igusa.compare("x"), igusa.InputError, "formula"),
    (lambda: igusa.compare("x", 3, formula=[1]), igusa.InputTypeError, "formula"),
    (lambda: igusa.resolve("x*y*z"), igusa.InputError, "plane curve"),
    (lambda: igusa.set_threads(0), igusa.InputError, "from 1"),
    (lambda: igusa.run("no such file.yaml"), igusa.Error, "no such file.yaml"),
    (lambda: igusa.run({"experiments": holds_itself()}), igusa.LimitError, "nested"),
    (lambda: igusa.run({"experiments": {"polynomial": "x", "primse": 3}}), igusa.InputError, "did you mean"),
    (lambda: igusa.run(text=igusa.STARTER, shard=(3, 2)), igusa.InputError, "shard"),
    (lambda: igusa.load(3), igusa.InputTypeError, "path"),
    (lambda: igusa.Formula("__import__('os')")._latex_(), igusa.InputError, "unexpected"),
]


@pytest.mark.parametrize(("call", "kind", "message"), REFUSED)
def test_bad_input_is_refused(call, kind, message):
    with pytest.raises(kind, match=message):
        call()
