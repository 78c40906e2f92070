"""The wave, the characteristic curves and the summary of a solution."""

import numpy as np
import pytest
import sympy

import dpsym
from dpsym import Peakons, Spectrum
from tests.reference import EQUATIONS, TRAJECTORIES, integrate, states

X, M = [-2, 0, 1.5], [1.5, 0.5, 1]
equations = pytest.mark.parametrize("equation", EQUATIONS)


@pytest.mark.parametrize("digits", [None, 20])
def test_the_wave_and_its_slope_on_a_grid(digits):
    case = TRAJECTORIES["three-generic"]
    (t, x, m), grid = states(case), np.linspace(-6, 9, 7)
    f = Peakons(case["x"], case["m"]).lambdify(digits)
    offsets = x[:, None, :] - grid[:, None]
    terms = m[:, None, :] * np.exp(-np.abs(offsets))
    assert f.u(grid, t[:, None]).astype(float) == pytest.approx(terms.sum(-1), rel=1e-13)
    slopes = (terms * np.sign(offsets)).sum(-1)
    assert f.u_x(grid, t[:, None]).astype(float) == pytest.approx(slopes, rel=1e-13)


@pytest.mark.parametrize("digits", [None, 20])
def test_the_slope_at_a_peak_is_the_mean(digits):
    slope = Peakons([0, 1], [2, 3]).lambdify(digits).u_x(0, 0)
    assert float(slope) == pytest.approx(3 / np.e, rel=1e-15)


@equations
def test_characteristics_are_massless_peakons(equation):
    starts = [-3, -1, 0, 0.7, 4]
    ends, _ = integrate(equation, [*starts, *X], [0] * len(starts) + M, 1.5)
    curves = Peakons(X, M, equation).lambdify().characteristics(starts, [0, 1.5])
    assert curves == pytest.approx(np.array([starts, ends[: len(starts)]]), abs=1e-8)


@equations
@pytest.mark.parametrize("j", [0, 1, 2])
def test_the_formula_for_a_characteristic_has_those_values(equation, j):
    solution = Spectrum([1, 3], [2, 1], equation).solution()
    start, end = (solution.characteristic(j, 5).subs(dpsym.t, time) for time in (0, 2))
    assert solution.lambdify().characteristics(start, 2) == pytest.approx(float(end), rel=1e-14)


@equations
def test_peakons_approach_their_asymptotes(equation):
    f = Peakons(X, M, equation).lambdify()
    speed, before, after, shift = np.array(f.asymptotes()).T
    assert f(-500)[0] == pytest.approx(-500 * speed + before, abs=1e-10)
    assert f(500)[0][::-1] == pytest.approx(500 * speed + after, abs=1e-10)
    assert shift == pytest.approx(after - before)


@equations
def test_the_constants_are_those_of_any_later_state(equation):
    f = Peakons(X, M, equation).lambdify()
    later = Peakons(*f(3), equation)
    assert f.constants() == pytest.approx([float(later.M(p)) for p in (1, 2, 3)], rel=1e-12)
    eigenvalues, residues = np.array(f.spectral_data())
    moved = [
        [float(v) for v in part]
        for part in (later.spectrum().eigenvalues, later.spectrum().residues)
    ]
    assert moved == pytest.approx(
        np.array([eigenvalues, residues * np.exp(3 / eigenvalues)]), rel=1e-12
    )


def test_exact_times_are_accepted():
    x, _ = Peakons([0], [3]).evolve([sympy.pi, "1/3"])
    assert x[:, 0].tolist() == [3 * np.pi, 1]


@pytest.mark.parametrize(
    "read",
    [
        lambda digits: Peakons([-900], [1]).lambdify(digits).spectral_data()[1][0],
        lambda digits: Peakons([900], [1]).lambdify(digits).spectral_data()[1][0],
        lambda digits: Peakons([0, 1], [1e-200, 1e-200]).lambdify(digits).constants()[1],
        lambda digits: Peakons([0, 1], ["1e-400", 1]).evolve(1, digits)[1][0],
        lambda digits: Peakons([0, 1], ["1e-400", 1]).evolve([1] * 20, digits)[1][0, 0],
    ],
)
def test_values_beyond_floats_need_digits(read):
    with pytest.raises(dpsym.LimitError, match="ask for digits"):
        read(None)
    assert read(15) > 0
