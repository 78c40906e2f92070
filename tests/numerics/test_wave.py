"""The accuracy of u and u_x, where floats serve and where they cancel."""

import tracemalloc

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from dpsym import CollisionError, Peakons, Spectrum
from dpsym.numerics.certify import Refiner
from dpsym.numerics.profile.nodes import BallNodes, FloatNodes
from dpsym.numerics.profile.values import Quantity, wave_values
from dpsym.numerics.real_arrays import Reals
from tests.reference import EQUATIONS


def summed(peakons, places, time):
    """u and u_x from their definitions, with the state to 60 digits."""
    x, m = peakons.evolve(time, digits=60)
    with mpmath.workdps(70):
        offsets = [[at - mpmath.mpf(repr(float(place))) for at in x] for place in places]
        terms = m * np.array([[mpmath.exp(-abs(d)) for d in row] for row in offsets])
        signs = np.array([[mpmath.sign(d) for d in row] for row in offsets])
        return terms.sum(axis=1).astype(float), (terms * signs).sum(axis=1).astype(float)


def assert_accurate(peakons, places, time):
    f, (u, u_x) = peakons.lambdify(), summed(peakons, places, time)
    assert (np.abs(f.u(places, time) - u) <= 1e-12 * np.abs(u) + 1e-300).all()
    assert (np.abs(f.u_x(places, time) - u_x) <= 1e-12 * np.fmax(abs(u), abs(u_x)) + 1e-300).all()


@given(
    st.lists(st.tuples(st.floats(0.01, 9), st.floats(0.1, 3)), min_size=1, max_size=5),
    st.sampled_from(EQUATIONS),
    st.sampled_from([0.1, -7.3, 1234.56, 987654321.1]),
)
def test_the_bound_holds_however_far_the_peakons_are(data, equation, time):
    peakons = Peakons(np.cumsum([gap for gap, _ in data]), [m for _, m in data], equation)
    places = np.add.outer(peakons.evolve(time)[0], [-400, -1.1, -1e-4, 1e-4, 0.3]).ravel()
    assert_accurate(peakons, places, time)


@pytest.mark.parametrize("equation", ["dp", "ch"])
@pytest.mark.parametrize("lead", [1e-1, 1e-4, 1e-9, 1e-14])
def test_just_before_a_collision(equation, lead):
    peakons = Peakons([-5, 5], [2, -1], equation)
    assert_accurate(peakons, np.linspace(-3, 6, 10), peakons.lambdify().collision()[0] - lead)


def test_at_the_float_nearest_to_a_collision():
    f = Peakons([-5, 5], [2, -1], "ch").lambdify()
    assert f.u(2, f.collision()[0]) == pytest.approx(0.7680079848896, rel=1e-12)


def test_near_a_zero_of_the_wave():
    peakons = Peakons([-5, 5], [1, -1])
    assert_accurate(peakons, [1e-3, 1e-9, -1e-30], 2)
    assert peakons.lambdify().u(0, 2) == 0


@pytest.mark.parametrize("digits", [None, 20])
def test_exactly_at_a_collision(digits):
    f = Spectrum([-1, 1], [sympy.E, 1 / sympy.E], "ch").lambdify(digits)
    assert f.u(0, 1) == 0
    with pytest.raises(CollisionError, match="peakons 1 and 2 collide at t = 1,"):
        f(1)


@pytest.mark.parametrize("digits", [None, 20])
def test_the_pair_is_then_one_peakon_with_all_the_mass(digits):
    f = Spectrum([-2, 1], [1, 2], "ch").lambdify(digits)
    places = np.array([-1, 0.5, 2])
    offsets = np.log(3) - places
    u = (1 - 1 / 2) * np.exp(-np.abs(offsets))
    assert f.u(places, 0).astype(float) == pytest.approx(u, rel=1e-14)
    assert f.u_x(places, 0).astype(float) == pytest.approx(u * np.sign(offsets), rel=1e-14)


def test_a_collision_beside_other_peakons():
    f = Spectrum([-3, 1, 2], [1, 1, 1], "ch").at(-1).lambdify()
    with pytest.raises(CollisionError, match="peakons 2 and 3"):
        f([0.5, 1])
    places = np.linspace(-4, 4, 9)
    for method in (f.u, f.u_x, f.characteristics):
        assert method(places, 1) == pytest.approx(method(places, "0.99999999999999999"), rel=1e-12)


@pytest.mark.parametrize("digits", [None, 3, 20])
@pytest.mark.parametrize("masses", [[2, 1], [-1, 2]])
def test_the_slope_at_returned_peaks_is_the_mean(masses, digits):
    f, times = Peakons([0, 1], masses).lambdify(digits), np.linspace(0, 1, 20)
    x, m = f(times)
    means = m[:, ::-1].astype(float) * np.exp((x[:, :1] - x[:, 1:]).astype(float)) * [1, -1]
    assert f.u_x(x, times[:, None]).astype(float) == pytest.approx(means, rel=1e-11)
    assert f.u_x(x[7], times[7]).astype(float) == pytest.approx(means[7], rel=1e-11)


def test_the_next_float_is_beside_the_peak():
    slopes = Peakons([1], [2]).lambdify().u_x([np.nextafter(1, 0), 1, np.nextafter(1, 2)], 0)
    assert slopes == pytest.approx([2, 0, -2], rel=1e-14)


@pytest.mark.parametrize(
    ("places", "times"), [((), ()), ((0,), ()), ((3,), (0, 1)), ((4, 1, 3), (2, 1)), ((2, 3), (3,))]
)
def test_broadcasting(places, times):
    generator, f = np.random.default_rng(0), Peakons([0, 1], [2, 1]).lambdify()
    x, t = generator.uniform(0, 3, places), generator.integers(0, 3, times) / 2
    expected = np.vectorize(f.u, otypes=[float])(x, t)
    assert np.shape(f.u(x, t)) == expected.shape
    assert np.array_equal(f.u(x, t), expected)


def test_a_meshgrid_costs_no_more_states_than_broadcasting():
    f = Peakons(np.arange(30), np.linspace(2, 1, 30)).lambdify()
    x, t = np.linspace(-5, 50, 2000), np.linspace(0, 10, 100)
    grid = np.meshgrid(x, t)
    tracemalloc.start()
    found = f.u(*grid)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert np.array_equal(found, f.u(x, t[:, None]))
    assert peak < found.nbytes * f.n / 2


class OneShock:
    """A peakon at 0 and a shock at 1 until t = 1, and then only the peakon."""

    n = 2

    def nodes(self, time):
        return BallNodes(
            *([*map(arb, part[: 1 + bool(time < 1)])] for part in ([0, 1], [2, 1], [0, 3]))
        )

    def floats(self, times):
        return FloatNodes.of_balls([self.nodes(time) for time in times.floats], self.n)

    def read(self, time, goal, reading):
        return Refiner()(lambda: reading(self.nodes(time)), goal)


@pytest.mark.parametrize("digits", [None, 15])
def test_nodes_with_shocks(digits):
    x, present = np.array([-1, 0, 0.5, 1, 2]), np.array([[1], [0]])
    peakon, decay = 2 * np.exp(-np.abs(x)), present * np.exp(-np.abs(x - 1))
    u = peakon + (1 - 3 * np.sign(x - 1)) * decay
    u_x = -np.sign(x) * peakon + (3 - np.sign(x - 1)) * decay
    for slope, expected in ((False, u), (True, u_x)):
        found = wave_values(
            OneShock(), Reals(x, "x"), Reals([[0], [2]], "t"), Quantity(slope, 0, digits)
        )
        assert found.astype(float) == pytest.approx(expected, rel=1e-14)
