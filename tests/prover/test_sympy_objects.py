"""`prove` reads all of a SymPy object, or declines it; and it uses every argument."""

import pickle

import pytest
import sympy
from sympy import (
    Abs,
    Derivative,
    Dummy,
    Eq,
    I,
    IndexedBase,
    Matrix,
    Poly,
    Product,
    Rational,
    Sum,
    Symbol,
    exp,
    log,
    sign,
    sqrt,
)

import dpsym
from dpsym import InputError, LimitError, prove
from dpsym.prover.from_sympy.statements import IdentityTask, identities_of

a, b = sympy.symbols("a b")
x, y, w = sympy.symbols("x y w", real=True)
p, q = sympy.symbols("p q", positive=True)
i, j, k = sympy.symbols("i j k", integer=True)
B = IndexedBase("b")


def verdict(*sides, **options):
    return prove(*sides, **options).verdict


def test_a_logarithm_keeps_its_base():
    binary = log(8, 2, evaluate=False)
    assert (verdict(binary, log(8)), verdict(binary, 3)) == ("refuted", "proved")
    with pytest.raises(InputError, match="identically zero"):
        prove(log(8, 1, evaluate=False), 0)


class OtherLog(log):
    pass


class OtherSum(sympy.Add):
    pass


class OtherSymbol(Symbol):
    pass


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (Poly(x + 1, x, modulus=2), x + 1),
        (Poly(x + 1, x, modulus=2), Poly(x + 1, x)),
        (Poly(x + y, x, domain=sympy.GF(3)[y]), x + y),
        (sympy.PurePoly(x + 1), sympy.PurePoly(y + 1)),
        (OtherLog(p), log(p)),
        (OtherSum(x, y), x + y),
        (OtherSymbol("x"), OtherSymbol("x")),
        (sympy.Function("exp")(x), exp(x)),
        (sympy.Wild("a"), a),
        (sympy.exp_polar(2 * I * sympy.pi), 1),
        (Symbol("r", polar=True), Symbol("r", polar=True)),
        (Symbol("r", infinite=True), Symbol("r", infinite=True)),
        (Symbol("r", finite=False) + 1, Symbol("r", finite=False)),
        (sympy.MatrixSymbol("M", 2, 2), sympy.MatrixSymbol("M", 2, 2)),
        (sympy.MatrixSymbol("M", 2, 2)[0, 0], 0),
        (sympy.Determinant(sympy.MatrixSymbol("M", 2, 2)), 0),
        (x + sympy.O(x**2), x),
        (sympy.AccumBounds(0, 1), sympy.AccumBounds(0, 1)),
        (sympy.Piecewise((x, x > 0), (0, True)), x),
        (sympy.Subs(x, x, 0), x),
        (Sum(j, (j, 1, k)), k * (k + 1) / 2),
        (Sum(1 / j**2, (j, 1, sympy.oo)), sympy.pi**2 / 6),
        (Sum(j, (j, Rational(1, 2), 2)), 2),
        (sympy.factorial(k), 1),
        (Derivative(sympy.Function("f")(x), x), 0),
        (Derivative(Abs(a), a), sign(a)),
        (Derivative(Abs(exp(I * x), evaluate=False), x), I * exp(I * x)),
        (Derivative(Abs(x), x, 2), 0),
        (Derivative(x**2, (x, k)), 0),
        (k * B[k], B[1]),
        (B[(k + 1) ** 2], B[k**2 + 2 * k + 1]),
        (B[sympy.Idx("i", (1, 1))], B[1]),
        (Derivative(B[k], B[1]), 0),
    ],
    ids=lambda side: type(side).__name__,
)
def test_what_is_not_known_in_full_is_undecided(lhs, rhs):
    result = prove(lhs, rhs)
    assert result.verdict == "undecided"
    assert result.reason and "internal error" not in result.reason


@pytest.mark.parametrize("domain", [sympy.ZZ[y], sympy.QQ.frac_field(y), sympy.EX, sympy.ZZ_I[y]])
def test_polynomials_in_characteristic_zero(domain):
    assert verdict(Poly(x**2 - y**2, x, domain=domain), (x - y) * (x + y)) == "proved"


def test_each_dummy_is_its_own_variable():
    first, second = Dummy("a"), Dummy("a")
    assert verdict((first + second) ** 2, sympy.expand((first + second) ** 2)) == "proved"
    for other in (second, a):
        found = prove(first, other).counterexample
        assert sorted(found["point"].values()) == sorted([found["lhs"], found["rhs"]])


def test_indexed_symbols_are_as_plain_ones():
    for first, second in ((B[1], B[2]), (B[k], B[k + 1]), (B[1, 2], B[2, 1])):
        assert verdict((first + second) ** 2, sympy.expand((first + second) ** 2)) == "proved"
        assert verdict(first, second) == "refuted"
    assert set(prove(B[1], b).counterexample["point"]) == {"b[1]", "b"}
    assert verdict(B[sympy.Add(1, 1, evaluate=False)], B[2]) == "proved"
    assert verdict(B[1], Symbol("b[1]")) == "refuted"
    mass = IndexedBase("m", positive=True)[1]
    assert prove(Abs(mass, evaluate=False), mass).assumptions == ["m[1] > 0"]
    with pytest.raises(InputError, match="conflicting"):
        prove(mass, IndexedBase("m", negative=True)[2])


@pytest.mark.parametrize(
    ("declared", "holds", "fails", "listed"),
    [
        ({"negative": True}, lambda s: (sqrt(s * s, evaluate=False), -s), 1, ["s < 0"]),
        ({"nonnegative": True}, lambda s: (Abs(s, evaluate=False), s), -1, ["s >= 0"]),
        ({"nonpositive": True}, lambda s: (Abs(s, evaluate=False), -s), 1, ["s <= 0"]),
        ({"zero": True}, lambda s: (s + 1, 1), 1, ["s = 0"]),
        ({"nonzero": True}, lambda s: (s + 1, 1 + s), 0, ["s is real", "s != 0"]),
        ({"imaginary": True}, lambda s: (s + 1, 1 + s), 1, ["s is imaginary", "s != 0"]),
        ({"real": False}, lambda s: (s + 1, 1 + s), 1, ["s is not real", "s != 0"]),
        ({"prime": True}, lambda s: (s + 1, 1 + s), 4, ["s > 0", "s is prime"]),
        ({"odd": True}, lambda s: (s + 1, 1 + s), 2, ["s is odd", "s != 0"]),
        ({}, lambda s: (s + 1, 1 + s), 1, []),
    ],
)
def test_a_symbol_keeps_what_it_declares(declared, holds, fails, listed):
    s = Symbol("s", **declared)
    result = prove(*holds(s))
    assert (result.verdict, result.assumptions) == ("proved", listed)
    value = sympy.S(prove(s, fails).counterexample["point"]["s"])
    assert all(getattr(value, f"is_{fact}") == truth for fact, truth in declared.items())


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (Abs(a) ** 2, a**2),
        (sqrt(a * b), sqrt(a) * sqrt(b)),
        (log(a**2), 2 * log(a)),
        (sign(x) ** 2, 1),
    ],
)
def test_complex_and_special_values_refute(lhs, rhs):
    point = prove(lhs, rhs).counterexample["point"]
    values = {s: sympy.S(point[s.name]) for s in (lhs - rhs).free_symbols}
    assert abs(complex((lhs - rhs).subs(values))) > 1e-3


def test_ragged_lists_have_no_shape():
    with pytest.raises(InputError, match="no one shape"):
        prove([[x], [y, w], [1]], [[x], [y], [w, 1]])
    with pytest.raises(InputError, match="no one shape"):
        prove([[[x], [y]], [x, y]], [[[x], [y]], [[x], [y]]])
    assert verdict([[x, y], [w, 1]], Matrix([[x, y], [w, 1]])) == "proved"


@pytest.mark.parametrize("size", [10**10, 2**31, 2**64 + 1, 10**300])
def test_large_coefficients_can_be_factored(size):
    square = x**2 - size**2 * y**2
    assert verdict(1 / square, 1 / (x - size * y) / (x + size * y)) == "proved"
    assert (
        verdict(log(p**2 + 3 * size * p + 2 * size**2), log(p + size) + log(p + 2 * size))
        == "proved"
    )
    assert dpsym.Spectrum([p + size * q, p + 2 * size * q], [1, 1]).peakons().n == 2


def test_a_huge_power_of_an_exponential_is_not_expanded():
    large, small = exp(10**12 * x), exp(x) - 1
    assert verdict((large - 1) / small, large / small - 1 / small) == "proved"
    assert verdict(exp(y) > exp(1), assuming=[y > 10**20]) != "refuted"


def test_no_argument_is_ignored():
    for options, message in (
        ({"equation": "nonsense"}, "nonsense"),
        ({"n": 2}, "text"),
        ({"all_n": True}, "text"),
        ({"assuming": "x > 0"}, "text"),
        ({"assuming": [x > 0, False]}, "strict"),
        ({"assuming": Eq(x, 1)}, "strict"),
        ({"assuming": x}, "strict"),
        ({"timeout": -1}, "timeout"),
    ):
        with pytest.raises(InputError, match=message):
            prove(x, x, **options)
    with pytest.raises(InputError, match="not a number"):
        prove(Eq(x, y), x)
    assert verdict(Abs(x * y), x * y, assuming=(x > 0) & (y > 0)) == "proved"
    assert "time limit" in prove(Sum(x**j, (j, 1, 10_000)), 0, timeout=1e-6).reason


def test_assumptions_show_in_every_form():
    result = prove(Abs(x - y) * p, (y - x) * p, assuming=[x < y])
    assert result.assumptions == ["p > 0", "x is real", "y is real", "x < y"]
    assert result.as_dict()["assumptions"] == result.assumptions
    assert "assumes p > 0, x is real, y is real, x < y" in str(result)
    assert "x &lt; y" in result._repr_html_()
    assert "x < y" in " ".join(dpsym.render(result).split())
    assert "checked_by" not in result.as_dict()
    assert hash(result) == hash(pickle.loads(pickle.dumps(result)))


def test_zero_equals_zero_is_said_to_be_so():
    spectrum = dpsym.Spectrum.symbolic(3)
    assert "both sides are 0" in str(prove(spectrum.W(4), 17 * spectrum.U(4) * spectrum.V(4)))
    assert "both sides" not in str(prove((x + 1) ** 2 - x**2 - 2 * x - 1, 0))


FINITE = [
    Sum(j**2 * x**j, (j, 0, 5)),
    Sum(B[i] * B[j], (j, 1, i), (i, 1, 3)),
    Sum(Sum(i / j, (j, 1, i)), (i, 1, 4)) + j,
    Sum(Sum(j, (j, 1, 2)) * j, (j, 1, 3)),
    Sum(sympy.binomial(4, j) * a**j * b ** (4 - j) / sympy.factorial(j), (j, 0, 4)),
    Sum(x**j, (j, 3, 2)),
    Sum(x**j, (j, 5, 1)),
    Sum(B[sympy.Idx("i")], (sympy.Idx("i"), 1, 3)),
    Product(1 - x / j, (j, 1, 4)),
    Product(x + j, (j, 4, 1)),
    Derivative((x**2 - 1) ** 7, x, 7),
    Derivative(exp(x * y) / (1 + x**2), x, y, x),
    Derivative(p**x + p**p + sympy.tanh(p) + log(p, 3), p),
    Derivative(Abs(x - y) + sqrt(x), x),
    Derivative(Sum(B[j] ** j, (j, 1, 3)), B[2]),
    Sum(Derivative(x**4, (x, j)), (j, 0, 5)),
    sympy.Determinant(Matrix(3, 3, lambda r, c: Sum(B[j] ** (r + c), (j, 1, 2)))),
    sympy.UnevaluatedExpr(x) + x,
]


@pytest.mark.parametrize("expression", FINITE, ids=lambda e: type(e).__name__)
def test_sums_products_and_derivatives_agree_with_sympy(expression):
    value = expression.doit().doit()
    assert verdict(expression, value) == "proved"
    assert verdict(expression, value + Rational(1, 10**30)) == "refuted"


def test_a_cancelled_denominator_is_not_forgotten():
    zero = (y + 1) ** 2 - y**2 - 2 * y - 1
    for expression in (
        Sum(1 / (j - 2), (j, 1, 3)),
        Derivative(x + 1 / zero, x),
        sympy.Determinant(Matrix([[1, 1 / zero], [0, 1]])),
    ):
        with pytest.raises(InputError, match="zero"):
            prove(expression, 1)


@pytest.mark.parametrize(
    "expression",
    [
        Sum(x**j, (j, 1, 10**100)),
        Product(x + j, (j, 10**9, 1)),
        Sum(x, (i, 1, 1000), (j, 1, 1000)),
        Sum(Sum(Sum(x, (i, 1, 100)), (j, 1, 100)), (k, 1, 100)),
        Sum(x ** (10**j), (j, 9, 10)),
        Derivative(exp(x**2), (x, 10**9)),
        sympy.factorial(10**9, evaluate=False),
    ],
    ids=lambda e: type(e).__name__,
)
def test_huge_bounds_are_refused(expression):
    with pytest.raises(LimitError):
        prove(expression, 0)


def test_the_forms_of_one_argument():
    square, expanded = (x + 1) ** 2, x**2 + 2 * x + 1
    for statement in (
        Eq(square, expanded),
        square - expanded,
        (square, expanded),
        dpsym.identity("B.1", 2),
        [dpsym.identity("B.1", 2), dpsym.identity("B.2", 2)],
        [Eq(square, expanded), Eq(x, x), expanded >= 0],
        Eq(square, expanded) & (p + 1 / p >= 2),
        Matrix([square - expanded, 0]),
        Eq(Matrix([square, 1]), Matrix([expanded, 1])),
    ):
        assert verdict(statement) == "proved"
    assert verdict([x, x]) == verdict(x) == verdict((x, y)) == "refuted"
    assert "SymPy's own evaluation" in prove(p > 0).method
    assert verdict(sympy.Ne(x, y)) == verdict((x > 0) | (x < 1)) == "undecided"


def test_a_list_is_refuted_by_any_one_statement():
    result = prove([exp(x) >= 1 + x, Eq(x + 1, 1 + x), Eq(x, y)])
    assert (result.verdict, result.reason) == ("refuted", "statement 3: the sides differ")
    assert verdict([exp(x) >= 1 + x, Eq((x + 1) * x, x**2 + x)]) == "undecided"


def test_a_statement_that_python_or_sympy_has_already_answered():
    for statement in (a == b, a == a, [a == b]):
        with pytest.raises(InputError, match=r"prove\(a, b\)"):
            prove(statement)
    with pytest.raises(InputError, match="evaluate=False"):
        prove(Eq(x + 1, x))
    for statement in ([], ["1 == 1"]):
        with pytest.raises(InputError, match="statement"):
            prove(statement)


def test_a_worker_gets_the_statement_as_it_was_written():
    task = IdentityTask(identities_of(Abs(-p, evaluate=False) * B[1] > log(8, 2), None, [x < y]))
    assert pickle.loads(pickle.dumps(task)) == task
