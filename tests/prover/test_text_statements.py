"""Verdicts on typed statements: their scope, what they assume, and what they cost."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from dpsym import InputError, LimitError, Peakons, Spectrum, limits, prove
from dpsym.prover.from_text import points as text_points
from dpsym.prover.from_text import statements as text_statements
from dpsym.prover.from_text.statements import TextTask

HIROTA = "ddt(U(k+1))*U(k) - U(k+1)*ddt(U(k)) == T(k+1)*V(k) - T(k+2)*V(k-1)"


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("ddt(after(1)) == 0", "ddt(after(1)) == 1/lambda1"),
        ("abs(x1-x2) == x2-x1", "abs(x1-x2) == x1-x2"),
        ("abs(x1-x2) == log(U(1) V(1)/U(2))", "sign(x1-x2) == U(0)"),
        ("sign(λ1 - λ2) == -1", "sign(b1 - b2) == -1"),
        ("ddt(abs(t)) == sign(t)", "ddt(abs(t)) == 1"),
        ("ddt(sign(x1 - x2)) == 0", "ddt(sqrt(t^2)) == 1"),
        ("ddt(log(-b1)) == 1/λ1", "ddt(sqrt(-b1)) == sqrt(b1)/(2λ1)"),
        (
            r"\dot m_k = 2 m_k \sum_{j=1}^n m_j sgn(x_k - x_j) e^{-|x_k - x_j|}",
            r"\dot m_k = 2 m_k \sum_{j=1}^n m_j e^{-|x_k - x_j|}",
        ),
        ("u(0) == sum(m_j e^(-|x_j|), j, 1, n)", "u(0) == sum(m_j e^(-x_j), j, 1, n)"),
        ("A(λ_k) == 0", "A(-λ_k) == 0"),
        ("A(1) == 1 - m1 z", "A(n, 1) == 1 - m1 z"),
        ("b_k == -B(λ_k)/(2 λ_k A'(λ_k))", "b_k == B(λ_k)/(2 λ_k A'(λ_k))"),
        ("coeff(A, z, k) == (-1)^k M(k)", "coeff(A, z, k) == M(k)"),
        ("coeff((A - 1)/z^2, z, -1) == -M(1)", "coeff(A, z, n) == 0"),
        ("diff(U(2), b1) == U(2)/b1", "diff(V(1), λ1) == 0"),
        ("sum(diff(A, x_j), j, 1, n) == 0", "diff(A, x1) == 0"),
        ("sum(1, j, 3, 1) + prod(5, j, 1, 0) == 1", "sum(1, j, 3, 1) == -1"),
        ("sum(sum(b_i b_j, i, 1, j), j, 1, n) == U1^2 - b1 b2", "sum(k, k, 1, n) == n"),
        ("W(k) > 0", "W(k+1) > 0"),
        ("U(1)^2 >= 4 b1 b2", "U(1) > 1"),
        ("x1 < x2", "m1 < m2"),
    ],
)
def test_a_statement_and_its_near_miss(true, false):
    assert (prove(true, n=2).verdict, prove(false, n=2).verdict) == ("proved", "refuted")


@pytest.mark.parametrize(
    "text",
    [
        "ddt(abs(exp(sqrt(-1)*t))) == 0",
        "ddt(sign(exp(I t))) == I exp(I t)",
        "ddt(abs(z b1)) == abs(z b1)/λ1",
        "ddt(log(exp(I t))) == I",
        "subs(sqrt(x^2), x, I) == I",
        "subs(sqrt(theta^2), theta, -1) == 1",
    ],
)
def test_no_rule_is_used_outside_its_domain(text):
    assert prove(text, n=1).verdict != "refuted"


@pytest.mark.parametrize(
    "text",
    [
        "subs(z/z, z, 0) == 1",
        "subs((z - 1/m1)/A(1), z, 1/m1) == 0",
        "subs(diff(abs(x), x), x, 0) == 0",
        "coeff(1/(1 - z), z, 1) == 1",
        "diff(U(1), m1) == 0",
        "diff(after(1), b1) == 0",
    ],
)
def test_what_has_no_value_gets_no_verdict(text):
    with pytest.raises(InputError):
        prove(text, n=2)


@pytest.mark.parametrize(
    ("text", "n", "assumptions"),
    [
        ("sqrt(m1^2) == m1", 1, ["m_1 > 0"]),
        ("abs(x1-x2) == x2-x1", 2, ["x_1 < x_2", "m_1 > 0", "m_2 > 0"]),
        ("b1 == 0", 1, ["0 < lambda_1", "b_1 > 0"]),
        ("l(0) > 0", 1, ["-1 < y_1 < 1", "g_1 > 0"]),
        ("sqrt(theta^2) == theta", 1, ["theta > 0"]),
        ("sqrt(t^2) == abs(t)", 1, ["t is real"]),
        ("1 + z == z + 1", 1, []),
        ("ddt(V(1)) == U(1)", None, ["0 < lambda_1 < ... < lambda_n", "b_k > 0"]),
    ],
)
def test_a_result_lists_what_it_assumes(text, n, assumptions):
    assert prove(text, n=n, all_n=n is None).assumptions == assumptions


@pytest.mark.parametrize("text", ["W(4) == 17*U(4)*V(4)", "M(4) == 0", "U(k+3) == 2 V(k+3)"])
def test_a_vacuous_proof_says_so(text):
    result = prove(text, n=3)
    assert result.verdict == "proved"
    assert "both sides are 0 at n=3" in str(result)


@pytest.mark.parametrize("text", ["ddt(M(2)) == 0", "W(3) == U(3)*V(3) + U(4)", HIROTA])
def test_a_real_proof_is_not_called_vacuous(text):
    assert "both sides are 0" not in str(prove(text, n=3))


def test_hypotheses():
    y, (m1, m2) = sympy.Symbol("y", real=True), Peakons.symbolic(2).m
    assert prove("abs(y) == y").verdict == "refuted"
    for assuming in ([y > 0], "y > 0", ["0 < y < 1"]):
        assert prove("abs(y) == y", assuming=assuming).verdict == "proved"
    result = prove("abs(m1 - m2) == m1 - m2", n=2, assuming=[m1 > m2])
    assert (result.verdict, result.assumptions[-1]) == ("proved", "m(1) > m(2)")
    assert prove("abs(m1 - m2) == m1 - m2", n=2, assuming="m1 < m2").verdict == "refuted"
    assert prove("k^2 == 5k - 6", assuming="k >= 2").scope == "n=3, k=2,3"


@pytest.mark.parametrize(
    ("assuming", "message"),
    [
        ("y >= 0", "strict inequality"),
        ("y", "strict inequality"),
        ("q > 0", "unknown name 'q'"),
        ("m(9) > 1", "in the hypothesis"),
        (sympy.Symbol("y", positive=True) < 1, "declares more"),
    ],
)
def test_bad_hypotheses(assuming, message):
    with pytest.raises(InputError, match=message):
        prove("y == y", assuming=[assuming])


@pytest.mark.parametrize(
    ("text", "n", "verdict", "scope"),
    [
        ("U(k+1)/U(k+1) == 1", 3, "proved", "n=3, k=1,2"),
        ("x(k-1) < x(k)", 3, "proved", "n=3, k=2,3"),
        ("U(k-1)*k == U(k-1)*k + U(k-3)", 3, "refuted", "n=3, k=3"),
        ("(b1 - b2)/(λ2 - 2λ1) == -(b2 - b1)/(λ2 - 2λ1)", 2, "proved", "n=2"),
        ("Delta_I == 1", 2, "refuted", "n=2, I={1,2}"),
        ("sqrt(t^2) == abs(t)", None, "proved", "all n"),
        ("after(5) == 0", None, "refuted", "n=5"),
        ("after(9) == 0", None, "undecided", "all n"),
        ("U(9) == 0", None, "refuted", "n=9"),
        ("U(20) == 0", None, "refuted", "n=20"),
        ("m(9) == 0", None, "refuted", "n=9"),
        ("sign(U(k)) == 1", None, "refuted", "n=1, k=2"),
        ("sign(k) == 1", None, "refuted", "n=1, k=0"),
        ("diff(U(3), b1) == 0", None, "refuted", "n=3"),
    ],
)
def test_scopes(text, n, verdict, scope):
    result = prove(text, n=n, all_n=n is None)
    assert (result.verdict, result.scope) == (verdict, scope)


@settings(max_examples=20)
@given(st.integers(1, 4), st.integers(1, 4), st.integers(0, 2))
def test_a_counterexample_is_a_point_of_the_real_formulas(n, k, order):
    k = min(k, n)
    found = prove("ddt(" * order + f"W({k})" + ")" * order + " == -1", n=n).counterexample
    data = ([found["point"][f"{stem}_{i + 1}"] for i in range(n)] for stem in ("lambda", "b"))
    time = sympy.Symbol("t", real=True)
    expected = Spectrum(*data).at(time).W(k).diff(time, order).subs(time, 0)
    assert Fraction(found["lhs"]) == expected


@pytest.mark.parametrize("text", [HIROTA, "Z(k+1)*W(k-1) + U(k)^4 == Z(k)*W(k)"])
def test_what_holds_for_all_n_is_not_written_out(text, monkeypatch):
    monkeypatch.setattr(text_statements, "prove_case", None)
    assert TextTask(text, 9, "dp")().verdict == "proved"


@pytest.mark.parametrize(
    ("text", "scope"),
    [
        (HIROTA, "n=12"),
        ("lambda(k+2)*ddt(b(k+2)) == b(k+2)", "n=12, k=1,2,3,4,5,6,7,8,9,10"),
        ("lambda(2k) > lambda(k)", "n=12, k=1,2,3,4,5,6"),
    ],
)
def test_what_holds_for_all_n_is_tried_at_two_values_of_k(text, scope, monkeypatch):
    tried, read = set(), text_points.read
    monkeypatch.setattr(text_points, "read", lambda *given: tried.add(given[1].k) or read(*given))
    outcome = TextTask(text, 12, "dp")()
    assert (outcome.verdict, outcome.transcript.scope or "n=12", tried) == ("proved", scope, {1, 2})


def test_a_late_zero_of_a_denominator_or_failure_is_not_missed():
    assert prove("(k-4)/(k-4) == 1", n=5).scope == "n=5, k=1,2,3,5"
    assert prove("U(k)/U(k+1)*U(k+1) == U(k)", n=5).scope == "n=5, k=1,2,3,4"
    assert prove("U(k)*(k-1)*(k-2) == 0", n=5).scope == "n=5, k=3"


@pytest.mark.parametrize(
    ("text", "assuming", "verdict", "scope"),
    [
        ("(sum over |I| = 1 of 1) == 1", (), "refuted", "n=2"),
        ("y(5)*(y(1) + y(n)) == 0", (), "refuted", "n=5"),
        ("n < 100", (), "refuted", "n=100"),
        ("b(50) > 0", (), "proved", "all n"),
        ("b(500) > 0", (), "proved", "all n"),
        ("b(500)/(b(500) - b(500)) == 1", (), "undecided", "all n"),
        ("lambda(70) > lambda(71)", (), "refuted", "n=71"),
        ("1/lambda(k) >= 1/lambda(n)", (), "proved", "all n"),
        ("lambda(500) < b(501)", (), "undecided", "all n"),
        ("lambda(501) < lambda(500)", (), "undecided", "all n"),
        ("2*cosh(log(U(1))) == U(1) + 1/U(1)", (), "proved", "all n"),
        ("tanh(log(b(k))/2) == (b(k) - 1)/(b(k) + 1)", (), "proved", "all n"),
        ("sum(1, j, 1, k-1) == k - 1", "k >= 1", "proved", "all n"),
        ("U(k+1) > 0", "k < n", "proved", "all n"),
        ("U(k+2) > 0", "k < n", "refuted", "n=2, k=1"),
        ("U(200) > 0", "n >= 200", "undecided", "all n"),
        ("U(3) == 0", "n == 2", "proved", "all n"),
        ("(n - 200)*U(1) < 0", "n < 200", "proved", "all n"),
        ("(n - 200)*U(1) < 0", "n <= 200", "undecided", "all n"),
    ],
)
def test_statements_for_all_n(text, assuming, verdict, scope):
    result = prove(text, all_n=True, assuming=assuming)
    assert (result.verdict, result.scope) == (verdict, scope)


@pytest.mark.parametrize("text", ["z + U(1) > z", "z >= z", "A <= A"])
@pytest.mark.parametrize("scope", [{"n": 2}, {"all_n": True}])
def test_an_inequality_between_complex_values_is_not_proved(text, scope):
    assert prove(text, **scope).verdict == "undecided"


def test_a_denominator_that_is_zero_at_every_point_is_not_written_out():
    assert "zero at every point" in prove("1/A(lambda(1)) == 1", n=5).reason
    with pytest.raises(InputError, match="denominator is zero"):
        prove("1/U(13) == 1", n=12)


def test_a_vacuous_proof_for_all_n_says_so():
    assert "both sides are 0" in prove("W(n+1) == 17*U(n+1)^2*V(k)", all_n=True).method
    assert "both sides are 0" not in prove("U(9) == U(9)", all_n=True).method


@pytest.mark.parametrize(
    "text",
    [
        "sum(j, j, 1, 10^100)",
        "sum(sum(sum(1, p, 1, 999), i, 1, 999), j, 1, 999)",
        "prod(prod(9^999, i, 1, 100), j, 1, 100)",
        "prod(U(1)^999, j, 1, 999)",
        "subs(subs(z^999, z, z^999), z, 2)",
        "U(1)" + "'" * 5000,
        "diff(A, z, 10000000000)",
        r"\dot " * 100 + "{(x1)}",
        "|" * 1000 + "1" + "|" * 1000,
        "coeff((1 + z)^999, z, 2)",
    ],
    ids=range(10),
)
def test_huge_statements_are_refused(text):
    with pytest.raises(LimitError):
        prove(f"{text} == 0")


def test_the_deepest_nesting_is_decided():
    text = "z"
    for _ in range(limits.NESTING - 1):
        text = f"1 - 1/sum({text}, j, 1, 1)^1"
    assert prove(f"{text} == {text}").verdict == "proved"
