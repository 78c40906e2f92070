"""What each builder means, and how it moves, for the three equations."""

import pytest
import sympy

from dpsym import InputError, Peakons, Spectrum, prove, z
from dpsym.algebra.convert import SYMBOLIC
from dpsym.language.builders import BUILDERS, coordinates_for
from dpsym.language.coordinates import PEAKON, SPECTRAL, Coordinates
from dpsym.language.meaning import Reader
from dpsym.language.points import ELAPSED, Point
from dpsym.language.syntax import parse
from dpsym.theory.equations import DP, equation_named
from tests.reference import EQUATIONS

CONSTANT = {"lambda", "Delta", "Gamma", "before", "after", "shift", "M", "A", "green"}
NEED_SYMBOLS = {"before", "after", "shift"}
OTHERS = {SYMBOLIC.symbol(name): sympy.Rational(i, 7) for i, name in enumerate("zxyst", 1)}
OTHERS[SYMBOLIC.symbol("theta")] = 2


def call(name):
    count = len(BUILDERS[name].ranges)
    return f"{name}({', '.join('21'[:count])})" if count else name


def exists(name, equation):
    try:
        prove(f"{call(name)} == {call(name)}", n=2, equation=equation)
    except InputError as error:
        assert "no third" in str(error) or "none for novikov" in str(error)
        return False
    return True


def value(node, equation, n, k=None):
    coordinates = Coordinates(SPECTRAL, n, equation)
    return Reader(coordinates, k).sides([node])[0]


def numbers(expression, values):
    entries = [*expression] if expression.is_Matrix else [expression]
    return [complex(entry.xreplace(values | OTHERS).evalf(20)) for entry in entries]


@pytest.mark.parametrize("equation", EQUATIONS)
def test_exactly_the_constants_of_motion_stand_still(equation):
    names = [name for name in BUILDERS if exists(name, equation) and name != "u_x"]
    statements = {name: f"ddt({call(name)}) == 0*{call(name)}" for name in names}
    verdicts = {name: prove(text, n=2, equation=equation) for name, text in statements.items()}
    assert {name for name in names if verdicts[name].verdict != "refuted"} == CONSTANT
    assert all(verdicts[name] for name in CONSTANT)


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("name", sorted(BUILDERS.keys() - NEED_SYMBOLS))
def test_a_point_has_the_value_of_the_formula(name, equation):
    if not exists(name, equation):
        return
    text = name if name == "u_x" else f"{call(name)} + ddt({call(name)})"
    node, chosen = parse(text), equation_named(equation)
    kind = coordinates_for([node])
    point, symbolic = Point(kind, 2, chosen, order=1, attempt=1), Coordinates(kind, 2, chosen)
    (at_point,), (formula,) = (Reader(c).sides([node]) for c in (point, symbolic))
    formula = formula.xreplace(symbolic.written_out(formula.free_symbols))
    values = {SYMBOLIC.symbol(key): sympy.Rational(v) for key, v in point.description().items()}
    assert numbers(at_point, {ELAPSED: 0}) == pytest.approx(numbers(formula, values), rel=1e-12)


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize(("side", "peakon", "time"), [("before", "k", -300), ("after", "k'", 300)])
def test_the_peakons_approach_their_asymptotes(side, peakon, time, equation):
    node = parse(f"x({peakon})({time}) - ({time})/lambda(k) - {side}(k)")
    data = {"lambda_1": 1, "lambda_2": 2, "lambda_3": 5, "b_1(0)": 3, "b_2(0)": 1, "b_3(0)": 7}
    data = {SYMBOLIC.symbol(name): sympy.Integer(number) for name, number in data.items()}
    for k in (1, 2, 3):
        gap = value(node, equation_named(equation), 3, k).xreplace(data)
        assert abs(gap.evalf(20, maxn=2000)) < 1e-20


@pytest.mark.parametrize(
    "text",
    [
        # (2.51), (2.54), (2.35), (2.33), (2.36), (4.13), (3.5), (3.8)
        "after(k) == log(b_k(0)) + sum(log((λ_j - λ_k)^2/((λ_j + λ_k) λ_j)), j, 1, k-1)",
        "before(k) == log(b_k(0)) + sum(log((λ_j - λ_k)^2/((λ_j + λ_k) λ_j)), j, k+1, n)",
        "shift(k) == after(k) - before(k)",
        "b_k(s) == b_k(0) e^(s/λ_k)",
        "ddt(b_k(2t)) == 2 b_k(2t)/λ_k",
        "-B/(2 z A) == sum(b_j/(z - λ_j), j, 1, n)",
        "c_k == b_k (1 + sum(λ_k b_j/(λ_j + λ_k), j, 1, n))",
        "beta(k) == sum(b_j λ_j^k, j, 1, n)",
        "y_k == tanh(x_k/2)",
        "g_k == 8 m_k cosh(x_k/2)^4",
        "sum(l_j, j, 0, n) == 2",
        "Phi == prod(L(n+1-j) G(n+1-j), j, 1, n) L(0) Matrix([[0], [0], [1]])",
        "psi(x1) == exp(x1)",
        "psi(x_k) == psi(k, x_k)",
        "phi(y_k) == phi(k-1, y_k)",
    ],
)
def test_formulas_of_the_paper(text):
    assert prove(text, n=2).verdict == "proved"
    assert prove(f"2*({text.replace(' == ', ') == ')}", n=2).verdict == "refuted"


@pytest.mark.parametrize(
    ("equation", "power", "stretch"), [("dp", 1, 2), ("ch", 1, 1), ("novikov", 2, 1)]
)
def test_the_equations_of_motion(equation, power, stretch):
    for text in (
        f"ddt(x_k) == u(x_k)^{power}",
        f"ddt(m_k) == -{stretch} m_k u(x_k)^{power - 1} u_x(x_k)",
        f"ddt(xi(k)) == u(xi(k))^{power}",
        "diff(u, x) == u_x",
    ):
        assert prove(text, n=2, equation=equation).verdict == "proved", text


def test_the_whole_wavefunction_is_the_piecewise_one():
    coordinates, peakons = Coordinates(PEAKON, 2, DP), Peakons([0, 1], [2, 3])
    values = dict(zip([*coordinates.exp_x, *coordinates.m], map(sympy.S, [1, sympy.E, 2, 3])))
    for place in ("-1", "1/2", "5/2"):
        (typed,) = Reader(coordinates).sides([parse(f"psi({place})")])
        expected = peakons.psi(place).subs(z, OTHERS[z])
        assert numbers(typed, values) == pytest.approx([complex(expected)])


def test_the_intercepts_are_those_of_a_spectrum():
    line = Spectrum.symbolic(2).asymptotes()[1]
    initial = {SYMBOLIC.symbol(f"b_{i}(0)"): SYMBOLIC.symbol(f"b_{i}") for i in (1, 2)}
    typed = [value(parse(f"{name}(2)"), DP, 2).xreplace(initial) for name in ("before", "after")]
    assert prove(typed, [line.before, line.after])
