"""Answers in Jupyter, and through pickle."""

import copy
import pickle
import re
from xml.etree import ElementTree

import pytest

import igusa

FORMATS = ["text", "json", "csv", "latex", "sage", "gp", "magma", "mathematica", "dot", "svg", "tikz"]

TYPESET = {
    "series": lambda: igusa.series("y^2 - x^3", 5),
    "zero": lambda: igusa.series("0", 5),
    "form": lambda: igusa.series("x*y, x^2", 3, form="y"),
    "short fit": lambda: igusa.fit("x^2 - 3^40", 3, terms=30),
    "sequence": lambda: igusa.fit(sequence=[1, 2, 4, 8, 16, 32, 64]),
    "symbols": lambda: igusa.primes("(x^2 + 1)*(x^5 - 1)/7"),
    "point count": lambda: igusa.primes("y^2 - x^3 - x - 1"),
    "topological": lambda: igusa.topological("x^2 + y^3"),
    "monodromy": lambda: igusa.monodromy("x^2 + y^3"),
}
DRAWN = {"tree": lambda: igusa.tree("x^2*(x - 9)", 3, method="split"), "graph": lambda: igusa.resolve("y^2 - x^3")}
PLAIN = {
    "roots": lambda: igusa.roots("x^2 - p^2", 3, 5),
    "comparison": lambda: igusa.compare("x^2", 3),
    "check": lambda: igusa.compare("x^2 - 1", formula="1 - 2*(1 - T)/(p - T)"),
}
ANSWERS = TYPESET | DRAWN | PLAIN


def written(answer, format, style):
    try:
        return answer.render(format, style)
    except igusa.InputError:
        return None


@pytest.mark.parametrize("name", ANSWERS)
def test_a_pickled_answer_is_the_same_in_every_format(name):
    answer = ANSWERS[name]()
    for twin in (pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(answer)))), copy.deepcopy(answer)):
        assert twin == answer and repr(twin) == repr(answer)
        for format in FORMATS:
            for style in ("factored", "s", "expanded"):
                assert written(twin, format, style) == written(answer, format, style)


def test_pickled_roots_are_still_listed():
    found = igusa.roots("x^3 - x", modulus="5*7*11*13*17*19*23*29*31", units="x + 2")
    assert list(pickle.loads(pickle.dumps(found))) == list(found)


def test_a_pickled_error_keeps_its_class():
    with pytest.raises(igusa.InputError) as raised:
        igusa.count("x^", 3, 1)
    assert repr(pickle.loads(pickle.dumps(raised.value))) == repr(raised.value)


@pytest.mark.parametrize("name", TYPESET)
def test_typeset_answers_are_one_balanced_formula(name):
    latex = TYPESET[name]()._repr_latex_()
    assert re.fullmatch(r"\$[^$<>%&*]+\$", latex)
    assert latex.count("{") == latex.count("}") and latex.count(r"\left") == latex.count(r"\right")


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("(1 + x) / (1 - 3*x^12)", r"\frac{1 + x}{1 - 3 x^{12}}"),
        ("-(p - 1)*2*T/9/p", r"- \frac{\left(p - 1\right) \cdot 2 T}{9 p}"),
        ("1 - (p - T) + (1/2)^2*p^-3", r"1 - \left(p - T\right) + \left(\frac{1}{2}\right)^{2} p^{- 3}"),
        ("kronecker(-1, p)*n_12*gcd(3, p - 1)", r"\left(\frac{- 1}{p}\right) n_{12} \gcd(3, p - 1)"),
    ],
)
def test_latex(formula, latex):
    assert igusa.Formula(formula)._latex_() == latex


def test_pictures_are_svg():
    for picture in [draw() for draw in DRAWN.values()] + [igusa.polygon("y^2 - x^3 # <b>", 5)]:
        assert ElementTree.fromstring(picture._repr_svg_()).tag.endswith("svg")


def test_a_long_answer_is_abridged_only_for_display():
    answer = igusa.series("x^2 - 3^2000", 3)
    assert len(repr(answer)) < 10_000 < len(str(answer)) and len(answer._repr_latex_()) < 5000
    assert answer.poincare._repr_latex_() is None


def test_a_users_text_stays_text():
    name = "<script>$\\input{x}$</script>"
    results = igusa.run({"experiments": {"name": name, "polynomial": "x # <img src=a>", "primes": 3}})
    table = ElementTree.fromstring(results._repr_html_())
    assert {element.tag for element in table.iter()} == {"table", "caption", "tr", "th", "td", "code"}
    assert name in [cell.text for cell in table.iter("code")]
