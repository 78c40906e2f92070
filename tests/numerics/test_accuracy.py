"""Floats and certified digits, against ODE integration and the printed formulas."""

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dpsym import Peakons, Spectrum
from dpsym.numerics.evolution.floats import LARGEST_BY_SUBSETS, LARGEST_DIRECT
from tests.reference import EQUATIONS, TRAJECTORIES, assert_state, closed_form, integrate, states

cases = pytest.mark.parametrize("case", TRAJECTORIES.values(), ids=TRAJECTORIES)


@cases
def test_reference_trajectories(case):
    t, x, m = states(case)
    assert_state(Peakons(case["x"], case["m"], case["equation"]).evolve(t), (x, m))


@cases
def test_reference_trajectories_to_30_digits(case):
    f = Peakons(case["x"][::-1], case["m"][::-1], case["equation"]).lambdify(digits=35)
    for state in case["states"]:
        with mpmath.workdps(50):
            for found, text in zip(np.concatenate(f(state["t"])), state["x"] + state["m"]):
                assert abs(found - mpmath.mpf(text)) <= 6e-30 * abs(found)


def sizes(low, high):
    return st.floats(low, high).map(lambda exponent: float(f"{10**exponent:.6g}"))


@st.composite
def hard_spectra(draw):
    values = [draw(sizes(-6, 0))]
    for _ in range(draw(st.integers(0, 4))):
        values.append(values[-1] * (1 + draw(sizes(-13, 3))))
    return values, [draw(sizes(-30, 30)) for _ in values]


@given(hard_spectra(), st.lists(sizes(-9, 9), min_size=5, max_size=5))
def test_floats_meet_the_bound_on_hard_spectra(data, distances):
    times = [*distances, *(-d for d in distances)]
    expected = zip(*(closed_form(*data, time) for time in times))
    assert_state(Spectrum(*data).evolve(times), expected)


@pytest.mark.parametrize("equation", EQUATIONS)
@given(
    gaps=st.lists(sizes(-9, 2.3), min_size=1, max_size=6),
    masses=st.lists(sizes(-6, 6), min_size=7, max_size=7),
    distances=st.lists(sizes(-9, 9), min_size=5, max_size=5),
)
def test_floats_agree_with_balls_on_hard_peakons(equation, gaps, masses, distances):
    x = np.cumsum([-3, *gaps])
    peakons = Peakons(x, masses[: len(x)], equation)
    times = [*distances, *(-d for d in distances)]
    assert_state(peakons.evolve(times), peakons.evolve(times, digits=18))


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize(
    "n", [1, 2, LARGEST_BY_SUBSETS, LARGEST_BY_SUBSETS + 1, LARGEST_DIRECT, LARGEST_DIRECT + 1]
)
def test_either_side_of_each_threshold_agrees_with_integration(equation, n):
    generator = np.random.default_rng(n)
    x, m = np.cumsum(generator.uniform(0.5, 2, n)), generator.uniform(0.3, 1.5, n)
    found = Peakons(x, m, equation).evolve(np.linspace(-1, 2, 9))
    for row, time in ((0, -1), (-1, 2)):
        assert_state([part[row] for part in found], integrate(equation, x, m, time), 1e-10)


@pytest.mark.parametrize("time", ["1/8", 300, 1000, "-1e9"])
def test_every_digit_is_right_at_any_time(time):
    data = ["0.5", 1, "1.00001", 7], [1, "1e-9", 3, "1e12"]
    found = np.concatenate(Spectrum(*data).evolve(time, digits=200))
    with mpmath.workdps(250):
        for value, expected in zip(found, np.concatenate(closed_form(*data, time))):
            assert abs(value / expected - 1) < mpmath.mpf(10) ** -200


def test_hundreds_of_peakons():
    x, m = np.arange(100) * 1.5, 1 + np.arange(100) % 7 / 8
    assert_state(Peakons(x, m).evolve(2), integrate("dp", x, m, 2), 1e-10)


def test_late_masses_are_the_speeds():
    values = np.arange(1, 31)
    _, m = Spectrum(values, [1] * 30).evolve([-1e9, 1e9])
    assert m == pytest.approx(np.array([1 / values, 1 / values[::-1]]), rel=1e-15)


def test_exact_zeros_end_the_search():
    assert Peakons([0, 1], [2, 1]).evolve(0, digits=30)[0][0] == 0
    assert Peakons([-2], [1]).evolve(2, digits=30)[0][0] == 0
    assert Spectrum([1, 2], ["1/3", "2/3"]).evolve(0, digits=30)[0][1] == 0
    assert Peakons([-5, 5], [1, -1]).lambdify(digits=30).u(0, 2) == 0


def test_a_tiny_value_is_not_taken_for_zero():
    x, _ = Spectrum([1], [1]).evolve("1e-400", digits=20)
    assert mpmath.nstr(x[0], 20) == "1.0e-400"


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("shape", [(), (0,), (3,), (4, 5)])
def test_shapes(shape, digits):
    x, m = Peakons([0, 1], [2, 1]).evolve(np.ones(shape), digits)
    assert x.shape == m.shape == (*shape, 2)
