"""Cell means, one-sided values and integrals, against quadrature of the defining sum."""

from itertools import pairwise

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dpsym import InputError, Peakons

CASES = {
    "dp": (Peakons([-1, 0.5, 2], [2, 1, 0.5]), False),
    "ch": (Peakons([-1, 0.5, 2], [2, -1, 0.5], "ch"), False),
    "novikov": (Peakons([-1, 0.5, 2], [1.5, 1, 0.5], "novikov"), False),
    "shocks": (Peakons([-1, 0.5, 2], [2, -1, 0.5]), True),
}


def wave_at(name, t):
    """The positions, u and u_x, from nodes at 30 digits."""
    peakons, shocks = CASES[name]
    x, m, *s = peakons.lambdify(30, shocks=shocks)(t)
    nodes = list(zip(x, m, *(s or [0 * m])))

    def u(y):
        return sum((m - s * mpmath.sign(y - x)) * mpmath.exp(-abs(y - x)) for x, m, s in nodes)

    def u_x(y):
        return sum((s - m * mpmath.sign(y - x)) * mpmath.exp(-abs(y - x)) for x, m, s in nodes)

    return list(x), u, u_x


def integral(function, x, start, stop):
    return mpmath.quad(function, [start, *(at for at in x if start < at < stop), stop])


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize(("digits", "tolerance"), [(None, 1e-12), (20, 1e-20)])
def test_cell_means_equal_quadrature(name, digits, tolerance):
    peakons, shocks = CASES[name]
    f = peakons.lambdify(digits, shocks=shocks)
    edges = [-60, -59, -1, 0.5, 0.5 + 2**-12, 1, 2, 9, 10]
    means = f.averages(edges, [[2], [0], [2]])
    assert means.shape == (3, 1, 8)
    with mpmath.workdps(26):
        for t, found in zip((2, 0, 2), means[:, 0]):
            x, u, _ = wave_at(name, t)
            for mean, (a, b) in zip(found, pairwise(edges)):
                scale = abs(u(b - 0.0001))  # Quadrature stops at an absolute error.
                expected = integral(lambda y, u=u, c=scale: u(y) / c, x, a, b) * scale / (b - a)
                assert abs(mean / expected - 1) < tolerance


@settings(max_examples=15)
@given(st.sampled_from(list(CASES)), st.integers(-9, 1), st.floats(0, 3), st.integers(0, 1))
def test_narrow_cells_at_a_node_agree_with_digits(name, exponent, t, which):
    peakons, shocks = CASES[name]
    f, exact = (peakons.lambdify(digits, shocks=shocks) for digits in (None, 15))
    edges = f(t)[0][which] + 10.0**exponent * np.array([-1.3, -0.3, 0, 0.7, 1.7])
    for chosen in (edges, edges[[0, 1, 3, 4]]):
        expected = exact.averages(chosen, t).astype(float)
        assert f.averages(chosen, t) == pytest.approx(expected, rel=1e-12, abs=0)


def test_odd_data_have_mean_zero():
    f = Peakons([-1, 1], [1, -1]).lambdify(shocks=True)
    assert f.averages([-2, 2], [0.5, 5]).tolist() == [[0], [0]]
    assert f.integrals([0.5, 5])["H_1"].tolist() == [0, 0]


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("digits", [None, 20])
def test_one_sided_values_are_limits(name, digits):
    peakons, shocks = CASES[name]
    f = peakons.lambdify(digits, shocks=shocks)
    places = f(2)[0]
    with mpmath.workdps(30):
        x, u, u_x = wave_at(name, 2)
        for side, step in (("left", -1e-20), ("right", 1e-20)):
            for found, exact in ((f.u, u), (f.u_x, u_x)):
                expected = [float(exact(at + step)) for at in x]
                assert found(places, 2, side=side).astype(float) == pytest.approx(expected, 1e-11)


DENSITIES = {
    "dp": {"H_1": lambda u, v: u, "H_3": lambda u, v: u**3},
    "ch": {"H_2": lambda u, v: u**2 + v**2, "H_3": lambda u, v: u**3 + u * v**2},
    "novikov": {
        "H_2": lambda u, v: u**2 + v**2,
        "H_4": lambda u, v: u**4 + 2 * (u * v) ** 2 - v**4 / 3,
    },
}


@pytest.mark.parametrize("name", CASES)
def test_integrals_equal_quadrature(name):
    peakons, shocks = CASES[name]
    found = peakons.lambdify(shocks=shocks).integrals([2, 0])
    x, u, u_x = wave_at(name, 2)
    for key, density in DENSITIES[peakons.equation].items():
        expected = integral(lambda y, density=density: density(u(y), u_x(y)), x, -45, 50)
        assert found[key][0] == pytest.approx(float(expected), 1e-10)
    conserved = {key for key, (later, first) in found.items() if abs(later / first - 1) < 1e-12}
    assert conserved == ({"H_1"} if shocks else set(found))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda f: f.averages([0, 2, 1], 0), "edge 3 does not exceed edge 2"),
        (lambda f: f.averages([0, 0], 0), "must rise"),
        (lambda f: f.averages(1, 0), "at least two"),
        (lambda f: f.u(0, 0, side="up"), "left or right"),
        (lambda f: f.u_x(0, 0, side=["left"]), "left or right"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call(Peakons([0], [1]).lambdify())
