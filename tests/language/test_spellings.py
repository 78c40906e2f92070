"""What people type, and the one tree that each spelling gives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dpsym import InputError
from dpsym.language.spelling import as_text
from dpsym.language.syntax import parse

SPELLINGS = {
    "U(2)": ["U[2]", "U_2", "U2", "U_{2}", "U_(2)", "U₂", "U (2)", "U_2(t)"],
    "U(k+1)": ["U_{k+1}", "U_(k+1)", "U[k + 1]", "Uₖ₊₁"],
    "U(k) + 1": ["U_k+1"],
    "lambda(1)": ["λ1", "λ_1", "λ₁", r"\lambda_1", r"\lambda_{1}", "lambda1", "lambda_1"],
    "lambda(12)": ["lambda_12", "lambda12"],
    "2*U(1)": ["2 U(1)", "2U_1", r"2 \cdot U_1", r"2\,U_1", r"$2\left(U_1\right)$", "2[U1]"],
    "U(k)*V(k)": ["U_kV_k", "U_k V_k", "U(k)V(k)", "U(k)(V(k))"],
    "b(1)*b(2)": ["b1b2", "b_1b_2", "b1 b2"],
    "b(1)*(b(1) + b(2))": ["b1 (b1+b2)", "b(1)(b1+b2)", "b_{1}(b_1+b_2)"],
    "lambda(1)*(b(1) + 1)^2": ["lambda1(b1+1)^2"],
    "n*(n + 1)/2": ["n(n+1)/2"],
    "z^2*m(1)": ["z^2m_1", "z²m₁", "z**2 m1"],
    "ddt(U(k))": [
        "U(k)'",
        "U'(k)",
        "U_k'",
        "U'_k",
        "dU_k",
        r"\dot U_k",
        r"\dot{U}_k",
        "diff(U_k,t)",
    ],
    "ddt(ddt(x(1)))": ["x_1''", r"\ddot{x_1}", "diff(x1, t, 2)", "x_1''(t)"],
    "ddt(U(1)*V(1))": ["(U1 V1)'"],
    "x(n+1-k)": ["x_{k'}", "x(k')"],
    "Dp(k)": ["D'_k", "D'(k)", "Dp_k"],
    "Ut(k)": [r"\tilde U_k", r"\widetilde{U}_{k}", "Ũ_k"],
    "E(k,0)": ["E0_k", "E_{k,0}"],
    "ddt(F(2,-3))": ["dFm3_2"],
    "log(b(1))": ["ln(b1)", r"\log b_1", r"\ln{b_1}"],
    "sign(t)": ["sgn(t)", r"\operatorname{sgn}(t)"],
    "exp(x)": ["e^x", "e^{x}", "e**x", "E^x"],
    "exp(-abs(x - x(1)))": ["e^{-|x-x_1|}", "exp(-Abs(x - x1))"],
    "abs(t)*abs(s)": ["|t||s|", "|t| |s|"],
    "abs(x*abs(y)*z)": [r"\left|x\left|y\right|z\right|", r"\lvert x\lvert y\rvert z\rvert"],
    "abs(2*abs(x) - y)": [r"\bigl|2\left|x\right|-y\bigr|"],
    "2*abs(-x)": ["2|-x|"],
    "x == y - z": [r"x &= y \\ &\quad - z"],
    "exp(x)/2": ["e^{x}/2", "e^x / 2"],
    "(-1)^k*(k + 1)": ["(-1)^{k}(k+1)", "(-1)^k (k+1)"],
    "log(x)^2": ["log (x)^2", r"\log(x)^2", r"\log{\left(x \right)}^{2}"],
    "sum(m(k), k, 1, n) + sum(b(k), k, 1, n)": [r"\sum_k m_k + \sum_k b_k"],
    "sum(m(k), k, 1, n) + b(k)": [r"(\sum_k m_k) + b_k"],
    "1/2*U(1)": ["1/2 * U_1"],
    "(b(1) + 1)/2": [r"\frac{b_1+1}{2}"],
    "sqrt(2)": ["√2", r"\sqrt{2}"],
    "subs(b(1), t, 0)": ["b_1(0)", "b1(0)", "b(1)(0)"],
    "subs(ddt(x(1)), t, 0)": [r"\dot x_1(0)", "x_1'(0)"],
    "subs(ddt(U(1)), t, 0)": ["dU_1(0)"],
    "x(n+1-2)": ["x_{2'}"],
    "A(-(1-2))": ["A_{-(1-2)}"],
    "A(n)": ["A", "A(z)", "A_n(z)"],
    "A(2)": ["A_2", "A(2, z)", "A_2(z)"],
    "A(n, 2)": ["A_n(2)", "subs(A, z, 2)"],
    "A(n, lambda(1))": ["A(λ1)"],
    "A(n, -1)": ["A(-1)"],
    "A(n, 1/2)": ["A(1/2)", "A(0.5)"],
    "subs(diff(A(n), z), z, lambda(k))": ["A'(lambda_k)"],
    "A(k)*(1 + z)": ["A_k (1+z)", r"A_k \left(1+z\right)", r"A_k\,(1+z)", r"A_k \bigl(1+z\bigr)"],
    "A(k, 1 + z)": ["A_k(1+z)", r"A_k\left(1+z\right)", r"A_k\!\left(1+z\right)"],
    "u(x(1))^2*m(1)": ["u(x_1)^2(m_1)"],
    "A(n)^2*(B(n) + C(n))": ["A^2(B+C)"],
    "u(x)": ["u", "u(x, t)"],
    "u_x(x)": ["u_x", "u_{x}(x)"],
    "(-1)^(n + 1 - k)": ["(-1)^k'", "(-1)^{k'}"],
    "subs(b(1), t, 0)^2": ["b_1(0)^2", "b(1) (0)^2"],
    "ddt(U(k))*(-1)^k*(t + 1)": ["ddt(U(k))(-1)^k (t+1)"],
    "A(2, 1)^2": ["A_2(1)^2"],
    "U(1) == V(1)": ["U_1 = V_1", r"U_1 \equiv V_1"],
    "u(x(1))": ["u(x_1)", "u(x1, t)"],
    "psi(n)": ["psi"],
    "psi(x)": ["ψ(x)"],
    "sum(m(j), j, 1, n)": ["Sum(m_j, (j, 1, n))", r"\sum_{j=1}^n m_j", "Σ_{j=1}^{n} m[j]"],
    "sum(m(i), i, 1, n)": [r"\sum_i m_i", r"\sum_{i} m_i", r"\sum\limits_i m_i"],
    "sum(m(j), j, 1, k-1) + sum(m(j), j, k+1, n)": [r"\sum_{j \ne k} m_j", "Σ_{j≠k} m_j"],
    "prod(b(j), j, 1, k-1)*prod(b(j), j, k+1, n)": [r"\prod_{j\neq k} b_j"],
    "ddt(U(k)^2) + 1": [r"\frac{d}{dt} U_k^2 + 1", r"\dfrac{\mathrm{d}}{\mathrm{d}t}(U_k)^2 + 1"],
    "sum(b(l), l, 1, k)": ["sum(b_l, l, 1, k)"],
    "prod(z - lambda(j), j, 1, n) + 1": [r"\prod_{j=1}^n (z-\lambda_j) + 1"],
    "U(1) <= V(1)": ["U1 ≤ V1", r"U_1 \le V_1", "U1<=V1."],
}


@pytest.mark.parametrize("plain", SPELLINGS)
def test_every_spelling_gives_one_tree(plain):
    assert [as_text(parse(text)) for text in SPELLINGS[plain]] == [plain] * len(SPELLINGS[plain])
    assert {parse(text) for text in SPELLINGS[plain]} == {parse(plain)}


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1/2 U(1)", "1/2*U(1) or 1/(2*U(1))"),
        ("b1/2lambda1", "b(1)/2*lambda(1) or b(1)/(2*lambda(1))"),
        ("b1(b1+b2)", "b(1)*(b(1) + b(2)) or subs(b(1), t, b(1) + b(2))"),
        ("U(1)(t+1)", "U(1)*(t + 1) or subs(U(1), t, t + 1)"),
        ("A(2)(1+z)", "A(2)*(1 + z) or A(2, 1 + z)"),
        ("A(B+C)", "A(n)*(B(n) + C(n)) or A(n, B(n) + C(n))"),
        ("e^2x", "exp(2)*x or exp(2*x)"),
        ("(-1)^2k", "(-1)^2*k or (-1)^(2*k)"),
        ("log b1 b2", "log(b(1))*b(2) or log(b(1)*b(2))"),
        ("log 2*x", "log(2)*x or log(2*x)"),
        (r"\log{x}^2", "log(x)^2 or log(x^2)"),
        (r"\log{x} y", "log(x)*y or log(x*y)"),
        (r"\log (x+1)^2", "log(x + 1)^2 or log((x + 1)^2)"),
        (r"\log (x+1)(x+2)", "log(x + 1)*(x + 2) or log((x + 1)*(x + 2))"),
        (r"\log \sum_j m_j/2", "log(sum(m(j), j, 1, n))/2 or log(sum(m(j)/2, j, 1, n))"),
        (r"\sqrt x^2", "sqrt(x)^2 or sqrt(x^2)"),
        ("e^t/lambda_1", "exp(t)/lambda(1) or exp(t/lambda(1))"),
        ("e^λ₁t", "exp(lambda(1))*t or exp(lambda(1)*t)"),
        ("e^-x y", "exp(-x)*y or exp(-x*y)"),
        ("(-1)^k(k+1)/2", "(-1)^k*(k + 1) or (-1)^(k*(k + 1))"),
        ("x²^3", "(x^2)^3 or x^(2^3)"),
        ("e^{x}^2", "exp(x)^2 or exp(x^2)"),
        ("U_2k", "U(2)*k or U(2*k)"),
        ("xₖ'", "ddt(x(k)) or x(n+1-k)"),
        ("(s^2)'", "ddt(s^2) or diff(s^2, s)"),
        ("A_k(t)", "A(k) or subs(A(k), z, t)"),
        ("u(t)", "u(x) or subs(u(x), x, t)"),
        ("lambda_1(2t)", "lambda(1)*(2*t) or subs(lambda(1), t, 2*t)"),
        (r"\dot{b_1(0)}", "ddt(subs(b(1), t, 0)) or subs(ddt(b(1)), t, 0)"),
        (r"2\frac{1}{2}", "2*(1/2) or 2 + 1/2"),
        (
            r"\prod_{k=1}^n z-\lambda_k",
            "prod(z, k, 1, n) - lambda(k) or prod(z - lambda(k), k, 1, n)",
        ),
        ("log b1/2", "log(b(1))/2 or log(b(1)/2)"),
        (r"\prod_{j=1}^n b_j U_1", "prod(b(j), j, 1, n)*U(1) or prod(b(j)*U(1), j, 1, n)"),
        ("A'", "ddt(A(n)) or diff(A(n), z)"),
        ("D(k)'", "ddt(D(k)) or Dp(k)"),
        ("x_k'", "ddt(x(k)) or x(n+1-k)"),
        ("Delta_{12}", "Delta(1,2) or Delta(12)"),
        ("Phi(1)", "Phi or subs(Phi, z, 1)"),
        ("M(k) (-1)^k", "M(k)*(-1) or subs(M(k), t, -1)"),
        ("b_k(1/2)^k", "b(k)*(1/2) or subs(b(k), t, 1/2)"),
        ("U(k)(2)^k", "U(k)*2 or subs(U(k), t, 2)"),
        ("Q(k) (-z)", "Q(k)*(-z) or Q(k, -z)"),
        ("A (-1)^n", "A(n)*(-1) or A(n, -1)"),
        (r"u \left(x+1\right)", "u(x)*(x + 1) or u(x + 1)"),
        (r"M_1 \left(2\right)", "M(1)*2 or subs(M(1), t, 2)"),
        ("x (k+1)", "x*(k + 1) or x(k+1)"),
        ("A (n-k)^2", "A(n)*(n - k) or A(n-k)"),
        ("b[1][0]", "b(1)*0 or subs(b(1), t, 0)"),
        ("A_k[z]", "A(k)*z or A(k)"),
        ("u^2(x_1)", "u(x)^2*x(1) or subs(u(x)^2, x, x(1))"),
        ("A^2(1+z)", "A(n)^2*(1 + z) or subs(A(n)^2, z, 1 + z)"),
        (r"\frac{B}{A}(-z)", "(B(n)/A(n))*(-z) or subs(B(n)/A(n), z, -z)"),
        ("b_k^2(t+s)", "b(k)^2*(t + s) or subs(b(k)^2, t, t + s)"),
        (r"\frac{d}{dt} U_k V_k", "ddt(U(k))*V(k) or ddt(U(k)*V(k))"),
        (r"\frac{d}{dt} U_k/V_k", "ddt(U(k))/V(k) or ddt(U(k)/V(k))"),
        (r"\frac{d}{dt} b_1(0)", "ddt(subs(b(1), t, 0)) or subs(ddt(b(1)), t, 0)"),
        ("ddt(x1)(0)", "ddt(x(1))*0 or subs(ddt(x(1)), t, 0)"),
        ("(U1 V1)'(t)^2", "ddt(U(1)*V(1))*t or ddt(U(1)*V(1))"),
        ("u(x1)(2t)", "u(x(1))*(2*t) or subs(u(x(1)), t, 2*t)"),
        ("diff(A, z)(λ1)", "diff(A(n), z)*lambda(1) or subs(diff(A(n), z), z, lambda(1))"),
        ("(A B)(z)", "(A(n)*B(n))*z or A(n)*B(n)"),
        ("U(k)^2'", "ddt(U(k)^2) or U(k)^(n + 1 - 2)"),
        ("e^{x_1}'", "ddt(exp(x(1))) or exp(ddt(x(1)))"),
        ("e^-t'", "ddt(exp(-t)) or exp(-ddt(t))"),
        (r"1/\sum_{j=1}^n b_j * V_1", "(1/sum(b(j), j, 1, n))*V(1) or 1/sum(b(j)*V(1), j, 1, n)"),
    ],
)
def test_ambiguous_text_shows_both_readings(text, readings):
    with pytest.raises(InputError) as caught:
        parse(text)
    assert f"could mean {readings};" in str(caught.value)
    first, second = map(parse, readings.split(" or "))
    assert first != second


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lamda_1", "unknown name 'lamda' (did you mean lambda?)"),
        ("Lambda1", "did you mean lambda1?"),
        ("zA", "did you mean z*A?"),
        ("chi", "unknown name 'chi', at"),
        ("q", "unknown name 'q', at"),
        (r"\alpha_1", "unknown name 'alpha', at"),
        ("m(j)", "needs a sum"),
        ("sum(m(j), i, 1, n)", "unknown name 'j'"),
        ("sum(m_i, j, 1, n)", "unknown name 'i'"),
        ("sum(m(j), j, 1, j)", "unknown name 'j'"),
        ("i^2", "unknown name 'i'"),
        ("Delta_ij", "unknown name 'ij'"),
        ("dx_1/dt", "a derivative is written ddt"),
        ("E_k^2", "E_k^a is written E(k,a)"),
        (r"\sqrt[3]{x}", "as a power"),
        (r"\sqrt[3] x", "as a power"),
        ("W(z)", "the Weyl function is weyl_W"),
        ("U(b1)", "an index of U must be a whole number"),
        ("sum(m(j))", "sum is written sum(EXPR, j, FROM, TO)"),
        ("sum(n, n, 1, 2)", "a new name for the index"),
        ("sum(j, j, 1, z)", "a bound must be a whole number"),
        ("diff(A, U(1))", "expected a variable"),
        ("coeff(b1, t, 1)", "depend on t"),
        (r"\sum_{j < k} m_j", r"give both bounds, as in \sum_{j=1}^{k-1}"),
        (r"\prod_j l_j", "give both bounds"),
        (r"\sum_{j \ne k} U_j", "give both bounds"),
        (r"\sum_{j \ne k} m_j " * 5, "give both bounds"),
        (r"\sum_{i \ne j} m_i m_j", "unknown name 'j'"),
        (r"\partial_t U_1", "a derivative is written ddt"),
        (r"b_{1}{\left(0 \right)}", "an argument without these braces"),
        (r"u{\left(x_{1} \right)}", "an argument without these braces"),
        ("2E0(k)", "a power of ten or a sum"),
        ("2E1 (k)", "a power of ten or a sum"),
        ("|2|-x|+y|", "nested or stand side by side"),
        ("|2|x|-y|", "nested or stand side by side"),
        (r"x + 1 = 1 + x \quad (2)", "a factor or stand apart"),
        (r"x \\[2] + y", "a factor or stand apart"),
        (r"t = |t| \quad (2)", "a factor or stand apart"),
        (r"x - \\ - y", "one minus sign or two"),
        ("U_k^{(2)}", "a power or a derivative"),
        (r"\sum_{j=1}^n-1 m_j", "put the bound in braces"),
        (r"\sum_{j=1}^2n m_j", "put the bound in braces"),
        ("x1 < x2 < x3", "one relation"),
    ],
)
def test_a_slip_is_named_and_never_becomes_a_symbol(text, message):
    with pytest.raises(InputError) as caught:
        parse(text)
    assert message in str(caught.value)


FORMS = [
    *("{} + {}", "{} - {}", "{}*{}", "{}/{}", "({})({})", "-{}", "({})", "{}^-2", "{}^(k+1)"),
    *("e^({})", "|{}|", "({})'", "ddt({})", "diff({}, z)", "coeff({}, z, k)", "A({})", "u({})"),
    *("psi({})", "B(k, {})", "subs({}, t, {})", "sum({} + j, j, 1, n-1)", "Matrix([[{}, {}]])"),
    *("(sum over |I| = k of b_I*{})", "product over i < j in I of ({})", "weyl_W({})"),
]
texts = st.recursive(
    st.sampled_from(
        ["2", "0.25", "k", "z", "pi", "I", "U_k", "b1(0)", "A", "psi", "Delta_I", "u_x"]
    ),
    lambda parts: st.builds(str.format, st.sampled_from(FORMS), parts, parts),
    max_leaves=8,
)


@settings(max_examples=300)
@given(texts)
def test_a_tree_prints_as_text_that_gives_it_again(text):
    try:
        node = parse(text)
    except InputError as error:
        assert any(words in str(error) for words in ("could mean", "limited", "must be")), text
    else:
        assert parse(as_text(node)) == node
