"""Each builder against its definition, worked out with plain SymPy."""

import pickle

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Matrix, Rational, log

import dpsym
from dpsym import Measure, Peakons, Spectrum, t, z
from tests.reference import EQUATIONS, assert_same

positive = st.fractions("1/8", 8, max_denominator=8)


@st.composite
def spectra(draw, equation="dp"):
    eigenvalues = draw(st.lists(positive, min_size=1, max_size=5, unique=True))
    return Spectrum(eigenvalues, [draw(positive) for _ in eigenvalues], equation)


@pytest.mark.parametrize("equation", EQUATIONS)
@given(data=st.data())
def test_the_spectral_map_inverts_exactly(equation, data):
    spectrum = data.draw(spectra(equation))
    peakons = spectrum.peakons()
    assert Peakons(peakons.x, peakons.m, equation).spectrum() == spectrum


@given(spectra())
def test_peeling_agrees_with_the_closed_form(s):
    peakons = s.peakons()
    for k in range(1, s.n + 1):
        assert sympy.exp(peakons.x[-k]) == s.U(k) / s.V(k - 1)
        assert peakons.m[-k] == (s.U(k) * s.V(k - 1)) ** 2 / (s.W(k) * s.W(k - 1))


@given(spectra())
def test_the_residues_are_those_of_2_33(s):
    p = s.peakons()
    omega, zeta = -p.B / (2 * z * p.A), (p.C - p.B) / (2 * z * p.A)
    for k, (value, b) in enumerate(zip(s.eigenvalues, s.residues), 1):
        assert sympy.cancel(omega * (z - value)).subs(z, value) == b
        assert sympy.cancel(zeta * (z - value)).subs(z, value) == s.c(k)


@given(spectra())
def test_determinants_and_pfaffians_of_numbers(s):
    for k in range(1, s.n + 2):
        assert s.D(k) == Matrix(k, k, lambda a, b: s.delta(a, b)).det() == s.U_tilde(k) ** 2 / 2**k
        assert s.Dp(k) == s.U_tilde(k) * s.U_tilde(k - 1) / 2 ** (k - 1)
        assert s.Dpp(k) == s.U_tilde(k) * s.V_tilde(k - 1) / 2 ** (k - 1)
        assert s.W_tilde(k) == s.W(k) == s.W_expanded(k)
        assert s.pfaffian(k) == s.U(k)
        assert s.skew_matrix(k).det() == s.U(k) ** 2


@pytest.mark.parametrize("kind", [Spectrum, Measure])
@pytest.mark.parametrize("name", ["D", "Dp", "Dpp"])
def test_symbolic_determinants_agree_with_those_of_numbers(kind, name):
    symbolic, numbers = kind.symbolic(3), ([2, 3, 7], [5, -1, 4])
    variables = sympy.symbols("lambda_1:4 b_1:4", positive=True)
    point = dict(zip(variables, map(sympy.S, sympy.flatten(numbers))))
    for k in range(1, 6):
        assert getattr(symbolic, name)(k).xreplace(point) == getattr(kind(*numbers), name)(k)


def test_moments_with_the_atom_at_zero():
    s = Spectrum([1], [1])
    assert (s.beta(0), s.beta(1), s.c(0), s.c(1)) == (2, 1, Rational(1, 2), Rational(3, 2))
    assert s.delta(0, 0) == s.gamma(0) == s.beta(0) ** 2 / 2


def test_subset_products_and_empty_cases():
    s = Spectrum([1, 2, 4, 8], [1, 1, 1, 1])
    assert (s.Delta([1, 2, 3]), s.Gamma([1, 2, 3])) == (-6, 90)
    assert (s.Delta([1, 2], [4]), s.Gamma([1, 2], [4])) == (42, 90)
    assert (dpsym.Delta([]), dpsym.Gamma([1, 2, 4])) == (1, 90)
    assert [s.U(-1), s.U(0), s.V(0), s.W(0), s.U(5), s.D(0)] == [0, 1, 1, 1, 0, 1]
    assert all(isinstance(v, sympy.Expr) for v in (s.U(-1), s.U(0), s.Delta([]), s.D(9)))


def test_the_families_of_the_sister_equations():
    s = Spectrum([1, 3], [2, 5])
    assert (s.T(1), s.T(2)) == (Rational(11, 3), Rational(10, 3))
    assert s.Z(1) == Rational(11, 3) * 7 - Rational(10, 3)
    assert (s.E(1, 2), s.E(2, 0), s.E(2, -1)) == (47, 40, Rational(40, 3))


@pytest.mark.parametrize(("name", "count"), [("B.1", 4), ("B.2", 5), ("B.3", 5), ("2.47", 4)])
def test_both_sides_of_the_identities(name, count):
    lhs, rhs = dpsym.identity(name, 2)
    assert len(lhs.free_symbols) == count
    assert lhs != rhs
    ring = sympy.QQ[tuple(lhs.free_symbols)]
    assert ring.from_sympy(lhs) == ring.from_sympy(rhs)
    left, right = dpsym.identity(name, 4, [k * k for k in range(1, count + 5)])
    assert left == right != 0


def test_the_first_case_of_2_47():
    assert dpsym.identity("2.47", 1, [3, 5]) == (60, 60)


def test_the_wavefunction_has_the_jumps_2_21():
    p, x = Peakons([log(2), log(5)], [3, 1]), sympy.Symbol("x", real=True)
    pieces = [piece for piece, _ in p.psi(x).args]
    assert pieces[0] == sympy.exp(x)
    for left, right, at, mass in zip(pieces, pieces[1:], p.x, p.m):
        jumps = [(right - left).diff(x, order).subs(x, at) for order in range(3)]
        assert_same(jumps, [0, 0, -2 * z * mass * left.subs(x, at)])
    assert_same(list(p.S(2) * p.S(1) * Matrix([1, 0, 0])), [p.A, p.B, p.C])


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("n", [1, 3, 4])
def test_the_expressions_have_the_values_of_the_numerics(equation, n):
    data = [1, 2, 5, 6][:n], [3, 1, 2, 7][:n]
    solution = Spectrum(*data, equation).solution()
    x, m = solution.lambdify()(0.75)
    values = [float(v.evalf(20, subs={t: Rational(3, 4)})) for v in (*solution.x, *solution.m)]
    assert values == pytest.approx([*x, *m], rel=1e-13)
    wave = solution.u(1).evalf(20, subs={t: Rational(3, 4)})
    assert float(wave) == pytest.approx(solution.lambdify().u(1, 0.75), rel=1e-13)


def test_asymptotes_are_those_of_2_51():
    first, second = Spectrum([1, 2], [5, 7]).asymptotes()
    assert (first.speed, first.before, first.after) == (1, log(Rational(5, 6)), log(5))
    assert (second.before, second.after) == (log(7), log(Rational(7, 3)))
    assert (first.phase_shift, second.phase_shift) == (log(6), log(Rational(1, 3)))


def test_eigenvalues_without_a_closed_form_give_any_digits():
    p = Peakons([-2, 0, "1.5"], [3, "0.5", "1.25"])
    for value in p.spectrum().eigenvalues:
        assert abs(p.A.subs(z, value.evalf(60)).evalf(60)) < 1e-55
    assert p.spectrum().peakons() == p


def test_time_acts_on_the_residues():
    assert Spectrum([1, 2], [3, 4]).at(2).residues == (3 * sympy.exp(2), 4 * sympy.E)


@pytest.mark.parametrize(
    "value",
    [Peakons([0, 1], [2, 1], "ch"), Peakons([0, 1, 3], [2, 1, 1]).spectrum(), Spectrum.symbolic(2)],
)
def test_pickles(value):
    assert pickle.loads(pickle.dumps(value)) == value


@pytest.mark.parametrize(
    "make",
    [
        lambda: Peakons(range(500), [1] * 500),
        lambda: Spectrum.symbolic(12),
        lambda: Spectrum(range(1, 31), [1] * 30).string(),
        lambda: dpsym.solution(3),
        lambda: dpsym.solution(12),
    ],
)
def test_notebook_displays_stay_short(make):
    value = make()
    assert value._repr_latex_().startswith("$$\\begin")
    assert len(value._repr_latex_()) < 4000
    assert len(repr(value)) < 1000
