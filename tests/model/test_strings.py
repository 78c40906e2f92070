import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from dpsym import CubicString, InputError, OrdinaryString, Peakons, Spectrum, z
from tests.reference import assert_same

y = sympy.Symbol("y", real=True)


@st.composite
def strings(draw, kind):
    inside = st.fractions("-9/10", "9/10", max_denominator=10)
    places = draw(st.lists(inside, min_size=1, max_size=5, unique=True))
    return kind(places, [draw(st.integers(1, 9)) for _ in places])


@pytest.mark.parametrize("kind", [CubicString, OrdinaryString])
@given(data=st.data())
def test_round_trips(kind, data):
    string = data.draw(strings(kind))
    assert kind.from_weyl(string.W) == string
    assert string.peakons().string() == string


def test_a_symbolic_round_trip():
    string = CubicString.symbolic(2)
    assert CubicString.from_weyl(string.W) == string


@pytest.mark.parametrize(("kind", "order"), [(CubicString, 3), (OrdinaryString, 2)])
def test_phi_solves_the_string_equation(kind, order):
    string = kind(["-1/2", "1/3"], [2, 5])
    pieces = [piece for piece, _ in string.phi(y).args]
    assert [pieces[0].diff(y, i).subs(y, -1) for i in range(order)] == [0] * (order - 1) + [1]
    for left, right, at, g in zip(pieces, pieces[1:], string.y, string.g):
        jumps = [(right - left).diff(y, i).subs(y, at) for i in range(order)]
        assert_same(jumps, [0] * (order - 1) + [(-1) ** order * z * g * left.subs(y, at)])
    assert_same(string.W, (pieces[-1].diff(y) / pieces[-1]).subs(y, 1))
    product = string.L(2) * string.G(2) * string.L(1) * string.G(1) * string.L(0)
    assert_same(list(string.a(5)), list(product))
    assert_same(product[0, -1], string.phi(1))


def test_the_liouville_map_3_5():
    p = Peakons([0, sympy.log(3)], [1, 2])
    assert p.string() == CubicString([0, "1/2"], [8, "256/9"])


def test_the_inverse_problem_4_42_and_the_weyl_functions():
    s = Spectrum([1, 2, 5], [1, "1/3", 2])
    string = s.string()
    for k in (1, 2, 3):
        assert string.y[-k] == (s.U(k) - s.V(k - 1)) / (s.U(k) + s.V(k - 1))
        assert string.g[-k] == (s.U(k) + s.V(k - 1)) ** 4 / (2 * s.W(k - 1) * s.W(k))
    points = [0, *s.eigenvalues]
    assert_same(string.W / z, sum(b / (z - v) for v, b in zip(points, [1, *s.residues])))
    assert_same(string.Z / z, sum(s.c(k) / (z - v) for k, v in enumerate(points)))
    assert string.spectrum() == s


@pytest.mark.parametrize("k", [1, 2, 3])
def test_approximants_meet_definition_4_5(k):
    string = CubicString(["-1/2", 0, "1/3"], [2, 1, 5])
    Q, P, P_hat = string.approximants(k)

    def order(function):
        top, bottom = sympy.fraction(sympy.cancel(function))
        return sympy.degree(top, z) - sympy.degree(bottom, z)

    assert (sympy.degree(Q, z), P.subs(z, 0), P_hat.subs(z, 0)) == (k - 1, 1, 0)
    assert order(string.W - P / Q) == order(string.Z - P_hat / Q) == 1 - k
    assert order(string.Z.subs(z, -z) * Q - string.W.subs(z, -z) * P + P_hat) == -k


def test_the_green_function_inverts_the_third_derivative():
    s = sympy.Symbol("s", real=True)
    (before, _), (after, _) = CubicString.green(y, s).args
    f = sympy.integrate(after * s, (s, -1, y)) + sympy.integrate(before * s, (s, y, 1))
    assert_same([f.diff(y, 3), f.subs(y, -1), f.diff(y).subs(y, -1), f.subs(y, 1)], [y, 0, 0, 0])


def test_the_continued_fraction():
    string = OrdinaryString([0], [1])
    assert_same([string.W, string.continued_fraction()], [(z + 1) / (z + 2)] * 2)
    assert string.convergent(2) == (z, z + 1)


@pytest.mark.parametrize(
    ("W", "message"),
    [
        (1, "ratio"),
        (sympy.exp(z), "rational"),
        ((2 + z) / (1 + z), r"W\(0\)"),
        ((1 - z) / (1 - 2 * z), "no string"),
    ],
)
def test_functions_that_no_string_has(W, message):
    with pytest.raises(InputError, match=message):
        CubicString.from_weyl(W)
