"""Inequalities, and the absolute values and roots that hypotheses settle."""

import operator

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Abs, Ge, Gt, Le, Lt, Rational, exp, log, sign, sqrt

import dpsym
from dpsym import prove
from dpsym.proof.elementary.decision import Trial

a = sympy.Symbol("a")
x, y, w = sympy.symbols("x y w", real=True)
p, q, r = sympy.symbols("p q r", positive=True)
STRING = [x > -1, x < y, y < 1]


def stated(lhs, relation, rhs):
    return relation(lhs, rhs, evaluate=False)


# The greater side, the smaller side, and the hypotheses.
STRICT = [
    (p + q, p, []),
    (x**2 + 1, 0, []),
    (x**2 - x * y + y**2 + 1, 0, []),
    (q**3, p**3, [p < q]),
    (y**3, x**3, [x < y]),
    (1 / p, 1 / r, [q < r, p < q]),
    ((r - p) * (r - q), 0, [p < r, q < r]),
    (1 + x * y, x + y, STRING),
    (1, x**2, STRING[::-1]),
    (1, p**2 + q**2, [p + q < 1]),
    (p + q, 1, [p * q > 1]),
    (x**2, 10**6, [x < -1000]),
    (1, exp(x - y), [x < y]),
    (exp(p), 1, []),
    (log(q), log(p), [p < q]),
    (p * log(1 + q), 0, []),
    (sqrt(p) + sqrt(q), sqrt(p + q), []),
    (sympy.cosh(x), sympy.sinh(x), []),
    (sympy.pi, Rational(333, 106), []),
    (a**2, 0, [a > 0]),
]
# These are equalities somewhere.
WEAK = [
    (x**2, 0, []),
    ((x - 1000) ** 2, 0, []),
    (x**2 + y**2, 2 * x * y, []),
    (x**2 + y**2 + w**2, x * y + y * w + w * x, []),
    (p**3 + q**3 + r**3, 3 * p * q * r, []),
    (p + 1 / p, 2, []),
    ((p + q) / 2, sqrt(p * q), []),
    (Abs(x), x, []),
    (Abs(x) * Abs(y), x * y, []),
    ((x + 1) ** 2, x**2 + 2 * x + 1, []),
    (sympy.cosh(x), 1, []),
]
FALSE = [
    (p, q, []),
    (x**3, 0, []),
    (10**9, p, []),
    (p, Rational(1, 10**9), []),
    (y**2, x**2, [x < y]),
    (x**2 + y**2, 3 * x * y, []),
    (2000, y, [y > 1000]),
    (x * y, 0, STRING),
    (q, p, [p < r, q < r]),
    (1, p + q, [p < 1, q < 1]),
    (log(p), 0, []),
    (sqrt(p + q), sqrt(p) + sqrt(q), []),
    (a**2, 0, []),
    (Rational(333, 106), sympy.pi, []),
]


def assert_refuted(lhs, relation, rhs, assuming):
    found = prove(stated(lhs, relation, rhs), assuming=assuming).counterexample
    point = {s: sympy.S(found["point"].get(s.name, 1)) for s in (a, x, y, w, p, q, r)}
    assert all(hypothesis.subs(point) for hypothesis in assuming)
    assert not relation(sympy.S(lhs).subs(point), sympy.S(rhs).subs(point))


@pytest.mark.parametrize(("large", "small", "assuming"), STRICT)
def test_strict_inequalities(large, small, assuming):
    for statement in ((large, Gt, small), (large, Ge, small), (small, Lt, large)):
        result = prove(stated(*statement), assuming=assuming)
        assert result.method.startswith("a positivity certificate")
    assert_refuted(large, Le, small, assuming)


@pytest.mark.parametrize(("large", "small", "assuming"), WEAK)
def test_weak_is_not_strict(large, small, assuming):
    assert prove(stated(small, Le, large), assuming=assuming).verdict == "proved"
    assert_refuted(large, Gt, small, assuming)


@pytest.mark.parametrize(("large", "small", "assuming"), FALSE)
def test_false_inequalities(large, small, assuming):
    assert_refuted(large, Ge, small, assuming)


def test_the_certificates_alone_prove_nothing_false(monkeypatch):
    monkeypatch.setattr(Trial, "search", lambda self, count: None)
    for relation, cases in ((Ge, FALSE), (Gt, WEAK), (Le, STRICT)):
        for lhs, rhs, assuming in cases:
            result = prove(stated(lhs, relation, rhs), assuming=assuming)
            assert (result.verdict, "internal" in result.reason) == ("undecided", False)


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        (stated((x**2 - 2) ** 2, Gt, 0), "may be equal"),
        (stated(exp(x), Ge, 1 + x), "neither"),
        (stated(a + 1, Gt, a), "not known to be real"),
        (stated(sqrt(x), Ge, 0), "not known to be real"),
    ],
)
def test_what_is_left_open(statement, reason):
    assert reason in prove(statement).reason


def test_a_hypothesis_that_bounds_a_symbol_by_its_own_root():
    assert prove(p**2 > p, assuming=[sqrt(p) < p]).verdict != "refuted"


def test_contradictory_hypotheses_prove_no_inequality():
    assert prove(x > 7, assuming=[x < y, y < x]).verdict == "undecided"


@pytest.mark.parametrize(
    ("lhs", "rhs", "assuming"),
    [
        (Abs(log(p) - log(r)), log(r / p), [p < q, q < r]),
        (Abs(exp(x) - exp(y)), exp(y) - exp(x), [x < y]),
        (sign(x**2 - 1), -1, STRING),
        (Abs(p**2 - q**2), q**2 - p**2, [p < q]),
        (sqrt(a**2), a, [a > 0]),
        (sqrt(x * y), sqrt(x) * sqrt(y), [x > 0]),
        (Abs(x * y, evaluate=False), -x * Abs(y), [x < 0]),
        (log(x * y), log(-x) + log(-y), [x < y, y < 0]),
        (sqrt(p**2 - 2 * p * q + q**2), q - p, [p < q]),
    ],
)
def test_hypotheses_settle_signs(lhs, rhs, assuming):
    assert prove(lhs, rhs, assuming=assuming).verdict == "proved"
    assert prove(lhs, rhs).verdict == "refuted"


def test_a_distance_is_the_same_both_ways():
    there, back = (Abs(gap, evaluate=False) for gap in (x - y, y - x))
    slope, reverse = (sign(gap, evaluate=False) for gap in (x - y, y - x))
    assert prove(slope * exp(-there), -reverse * exp(-back)).verdict == "proved"
    assert prove(slope * exp(-there), reverse * exp(-back)).verdict == "refuted"


def test_the_closed_forms_are_ordered_with_positive_masses():
    spectrum = dpsym.Spectrum.symbolic(3)
    peakons, (first, second, third) = spectrum.peakons(), spectrum.eigenvalues
    statements = [*peakons.ordering, *(stated(m, Gt, 0) for m in peakons.m)]
    assert prove(statements, assuming=[first < second, second < third]).verdict == "proved"
    # With two equal eigenvalues, the first peakon is at minus infinity.
    assert prove(statements[0]).verdict == "undecided"


terms = st.lists(st.sampled_from([x, y, w, p, q, -1, 1, 2]), min_size=1, max_size=2).map(sympy.prod)
sums = st.lists(terms, min_size=1, max_size=3).map(lambda parts: sympy.Add(*parts))
numbers = st.fractions(-3, 3, max_denominator=3).map(Rational)
positives = numbers.filter(lambda number: number > 0)


@given(
    st.tuples(numbers, numbers, numbers, positives, positives),
    st.lists(sums, min_size=3, max_size=5),
)
def test_no_certificate_contradicts_a_planted_point(values, polynomials):
    point = dict(zip((x, y, w, p, q), values))
    goal, *others = polynomials
    assuming = [stated(f * sign(f.subs(point)), Gt, 0) for f in others if f.subs(point) != 0]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Trial, "search", lambda self, count: None)
        for relation, holds in ((Gt, operator.gt), (Ge, operator.ge), (Lt, operator.lt)):
            if not holds(goal.subs(point), 0):
                assert prove(stated(goal, relation, 0), assuming=assuming).verdict == "undecided"
