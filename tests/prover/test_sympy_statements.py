"""`prove`, on planted identities and on traps."""

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Abs, Matrix, Rational, exp, log, sqrt

import dpsym
from dpsym import InputError, LimitError, prove
from dpsym.proof.all_n import orbits
from dpsym.proof.elementary.decision import Trial
from dpsym.proof.verdict import Transcript
from dpsym.theory.pieces import Piece
from dpsym.theory.sums import T, U, V
from tests.strategies import a, b, nonzero_polynomials, rational_functions

p, q = sympy.symbols("p q", positive=True)
r, s = sympy.symbols("r s", real=True)


@given(rational_functions, nonzero_polynomials)
def test_planted_identities(f, error):
    assert prove(f, sympy.cancel(f)).verdict == "proved"
    wrong = sympy.cancel(f + error / 10**30)
    result = prove(f, wrong)
    assert result.verdict == "refuted"
    found = result.counterexample
    point = {sympy.Symbol(name): Rational(value) for name, value in found["point"].items()}
    assert f.subs(point) == Rational(found["lhs"]) != Rational(found["rhs"]) == wrong.subs(point)


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (exp(a + b), exp(a) * exp(b)),
        ((exp(r / 2) - 1) * (exp(r / 2) + 1), exp(r) - 1),
        (log(p**2 + 2 * p * q + q**2), 2 * log(p + q)),
        (log(exp(r) + exp(r + s)), r + log(1 + exp(s))),
        (log(6), log(2) + log(3)),
        (log(sqrt(2 * p + 2) / q), (log(2) + log(p + 1)) / 2 - log(q)),
        (sympy.tanh(r / 2), (exp(r) - 1) / (exp(r) + 1)),
        (1 / (sqrt(p) + sqrt(p + 1)), sqrt(p + 1) - sqrt(p)),
        (Abs(r - s) ** 2, (r - s) ** 2),
        ((a + sympy.I) * (a - sympy.I), a**2 + 1),
        (Matrix([[a, 1], [0, a]]) ** 3, Matrix([[a**3, 3 * a**2], [0, a**3]])),
        (sympy.Poly(a**2 - 1), (a - 1) * (a + 1)),
    ],
)
def test_true_identities(lhs, rhs):
    assert prove(lhs, rhs).verdict == "proved"


FALSE = [
    (sqrt(r**2), r),
    (sqrt(a * b), sqrt(a) * sqrt(b)),
    (sqrt(p**2 - 2 * p * q + q**2), p - q),
    (log(a**2), 2 * log(a)),
    (log(r * s), log(r) + log(s)),
    (log(exp(a)), a),
    (sqrt(exp(a)), exp(a / 2)),
    (Abs(a) ** 2, a**2),
    (Abs(p - 10**9), 10**9 - p),
    (sympy.sign(r) ** 2, 1),
    (exp(r) * exp(s), exp(r * s)),
    (exp(r) + exp(-1000 * p), exp(r)),
    (sqrt(2), Rational(665857, 470832)),
    ((r**3) ** Rational(1, 3), r),
    (sympy.prod(a - i for i in range(-200, 200)), 0),
    (Matrix([a, b]), Matrix([a, a])),
]


@pytest.mark.parametrize(("lhs", "rhs"), FALSE)
def test_the_exact_step_alone_proves_nothing_false(lhs, rhs, monkeypatch):
    monkeypatch.setattr(Trial, "search", lambda self, count: None)
    assert prove(lhs, rhs).verdict == "undecided"


@pytest.mark.parametrize("index", [0, 2, 10, 12, 14, 15])
def test_false_identities_are_refuted(index):
    assert prove(*FALSE[index]).verdict == "refuted"


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (sympy.sin(a) ** 2 + sympy.cos(a) ** 2, 1),
        (sympy.Function("f")(a), a),
        (sympy.Integral(a, a), a**2 / 2),
        (sympy.prod(sympy.symbols("A B", commutative=False)), 0),
    ],
)
def test_other_functions_are_undecided(lhs, rhs):
    result = prove(lhs, rhs)
    assert (result.verdict, bool(result), bool(result.reason)) == ("undecided", False, True)


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (sqrt(3 + 2 * sqrt(2)), 1 + sqrt(2)),
        ((-1) ** (2 * sympy.Symbol("n", integer=True) ** 2 + a - a), 1),
        (exp(sympy.pi * sympy.I * (p + 1)), -exp(sympy.pi * sympy.I * p)),
    ],
)
def test_a_true_identity_that_is_missed_is_not_refuted(lhs, rhs):
    assert prove(lhs, rhs).verdict != "refuted"


def test_zero_denominators():
    with pytest.raises(InputError, match="identically zero"):
        prove(1 / ((a + 1) ** 2 - a**2 - 2 * a - 1), 1)
    for text in ("1/0 == 1", "U(4)/U(4) == 1", "0/(W(1) - Wexp(1)) == 0"):
        with pytest.raises(InputError, match="zero"):
            prove(text)


def test_contradictory_hypotheses_prove_nothing():
    assert prove(Abs(r - s), 7, assuming=[r < s, s < r]).verdict == "undecided"


def test_bad_sides():
    with pytest.raises(InputError, match="one shape"):
        prove(Matrix([a, b]), Matrix([[a, b]]))
    with pytest.raises(InputError, match="strict inequality"):
        prove(r, r, assuming=[r <= s])
    with pytest.raises(LimitError):
        prove((a + b) ** 10**9, 0)


@pytest.mark.parametrize(
    "text",
    [
        "ddt(V(1)) == U(1)",
        "m(1) + m(2) + m(3) == 1/lambda1 + 1/lambda2 + 1/lambda3",
        "ddt(x(3)) == m(3) + (m(1)*exp_x(1) + m(2)*exp_x(2))/exp_x(3)",
        "ddt(M(2)) == 0",
        "M(3) == 1/(lambda1*lambda2*lambda3)",
        "W(k) == Wexp(k)",
        "Dp(k) == Ut(k)*Ut(k-1)/2^(k-1)",
        "Dpp(2) == Ut(2)*Vt(1)/2",
        "det(S(1)) == 1",
        "a(3) == L(3)*G(3)*L(2)",
        "Pf(3) == U(3)",
        "U(n) == Delta(1,2,3)^2/Gamma(1,2,3)*b1*b2*b3",
        "shift(1) == after(1) - before(1)",
        "l(0) == y(1) + 1",
        "weyl_W == 1 - B/(2*A)",
    ],
)
def test_typed_identities(text):
    assert prove(text).verdict == "proved"
    lhs, rhs = text.split("==")
    assert prove(f"{lhs} == 2*({rhs})" if rhs != " 0" else f"{lhs} == 1").verdict == "refuted"


pieces = st.builds(Piece, st.sampled_from([T, U, V]), st.integers(1, 3), st.integers(0, 1))
NAMES = {T: "T", U: "U", V: "V"}
TRUE_TERMS = [
    (1, [Piece(U, 2, 1), Piece(U, 1)]),
    (-1, [Piece(U, 2), Piece(U, 1, 1)]),
    (-1, [Piece(T, 2), Piece(V, 1)]),
    (1, [Piece(T, 3)]),
]


@settings(max_examples=60)
@given(st.lists(pieces, max_size=1), st.lists(st.lists(pieces, min_size=1, max_size=3), max_size=1))
def test_one_coefficient_per_orbit_agrees_with_plain_expansion(factor, errors):
    terms = [(c, [*parts, *factor]) for c, parts in TRUE_TERMS] + [(1, e) for e in errors]
    spectrum = dpsym.Spectrum.symbolic(3)

    def written_out(piece):
        value = getattr(spectrum.at(dpsym.t), NAMES[piece.family])(piece.index)
        return value.diff(dpsym.t, piece.order).subs(dpsym.t, 0)

    total = sum(c * sympy.prod(map(written_out, parts)) for c, parts in terms)
    assert orbits.vanishes(terms, 3, Transcript()) == bool(prove(total, 0)) == (not errors)


@pytest.mark.parametrize(
    "text",
    [
        "x(1) == log(Z(2)/W(1))/2",
        "m(1)^2*m(2)^2*(1 - exp_x(1)^2/exp_x(2)^2) == 1/(lambda1*lambda2)",
        "ddt(x(2)) + U(1) == (m(2) + m(1)*exp_x(1)/exp_x(2))^2 + b1 + b2",
    ],
)
def test_typed_identities_with_novikovs_roots(text):
    assert prove(text, n=2, equation="novikov").verdict == "proved"
    assert prove(f"2*{text}", n=2, equation="novikov").verdict == "refuted"
