"""The rounding error of each method in floats, its guards, and the work that it saves."""

import numpy as np
import pytest
from flint import arb

from dpsym import Peakons, Spectrum
from dpsym.algebra.balls import precision
from dpsym.numerics.certify import Goal
from dpsym.numerics.evolution import floats
from dpsym.numerics.evolution.float_spectrum import FloatSpectrum
from dpsym.numerics.evolution.flow import Flow
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.trajectory import states_of
from tests.reference import EQUATIONS, assert_state, integrate


def gaussian(n, equation):
    x = np.linspace(-5, 5, n)
    return Peakons(x, np.exp(-x * x) * 10 / n, equation)


def hard_data(kind, n, equation):
    uniform = np.random.default_rng(n).uniform
    if kind == "graded":
        return Peakons(np.cumsum(10 ** uniform(-6, 1.5, n)), -(10 ** uniform(-6, 0, n)), equation)
    if kind == "close":
        return Peakons(
            1e7 + np.cumsum(uniform(0.01, 0.2, n)), 1e-9 * uniform(1, 1.001, n), equation
        )
    if kind == "clustered":
        return Spectrum(
            np.cumprod(1 + 10 ** uniform(-13, 0.5, n)), 10 ** uniform(-30, 30, n), equation
        )
    return gaussian(n, equation)


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("kind", ["graded", "close", "clustered", "gaussian"])
@pytest.mark.parametrize("n", [floats.LARGEST_BY_SUBSETS, floats.LARGEST_DIRECT, 40])
def test_the_stated_error_holds_on_hard_data(n, kind, equation):
    source = hard_data(kind, n, equation)
    states = states_of(source.lambdify())
    fastest = FloatSpectrum(states.flow.data).fastest
    times = Reals(np.array([-1e12, -70.1, 0.3, 900.7]) / fastest, "t")
    with np.errstate(all="ignore"):
        nodes = states.floats(times)
    assert (nodes.error == floats.ERROR).all()
    for row in range(len(times)):
        x, m = states.flow.state(times[row], Goal(110, 200))
        with precision(128):
            errors = [a - high - low for a, high, low in zip(x, nodes.x[row], nodes.x_low[row])]
            errors += [arb(found) / a - 1 for a, found in zip(m, nodes.m[row])]
        assert all(abs(error) < floats.ERROR for error in errors)


@pytest.mark.parametrize("equation", EQUATIONS)
def test_tiny_residues_lead_back_to_the_peakons(equation):
    peakons = gaussian(30, equation)
    assert_state(
        Spectrum(*peakons.lambdify(60).spectral_data(), equation).evolve(0), peakons.evolve(0)
    )


@pytest.mark.parametrize("equation", ["dp", "ch"])
def test_peakons_that_meet_after_a_long_way(equation):
    """Reading so late a time as a binary float would show in the masses."""
    x, m = Peakons([-100, 0], [2, 1], equation).evolve(100.1)
    assert_state(Peakons([-1e6, 0], [2, 1], equation).evolve(1e6 + 0.1), (x + 1e6 - 100, m))


def test_equal_peakons_far_apart():
    assert_state(Peakons([0, 1e5], [1, 1]).evolve(7), ([7, 1e5 + 7], [1, 1]))


@pytest.mark.parametrize(
    ("spectrum", "time"),
    [
        (Spectrum([1, 2, 3, 4, "4." + "0" * 120 + "1"], [1] * 5), 3),
        (Spectrum([1, 2, 3, 4, 1e120], [1] * 5), 3),
        (Spectrum([1e-150, 2e-150], [1, 1]), 1e-150),
        (Spectrum([1, 2, 3, 4, 5], [1] * 5), 1e300),
    ],
)
def test_what_a_guard_stops_goes_to_balls(spectrum, time):
    assert states_of(spectrum.lambdify()).floats(Reals([time], "t")).error != floats.ERROR
    assert_state(spectrum.evolve(time), spectrum.evolve(time, digits=20), 3e-16)


def test_many_peakons_without_extended_precision(monkeypatch):
    monkeypatch.setattr(floats, "HAS_EXTENDED_PRECISION", False)
    x, m = np.arange(40), np.linspace(2, 1, 40)
    assert_state(Peakons(x, m).evolve(1), Peakons(x, m).evolve(1, digits=20), 3e-16)


@pytest.mark.parametrize("equation", EQUATIONS)
def test_many_antipeakons_agree_with_integration(equation):
    x, m = np.arange(40) * 0.9, -1 - np.arange(40) % 3 / 4
    assert_state(Peakons(x, m, equation).evolve(3), integrate(equation, x, m, 3), 1e-10)


def counted(monkeypatch, owner, name):
    calls, method = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: calls.append(args) or method(*args))
    return calls


def test_repeated_calls_reuse_the_state(monkeypatch):
    in_floats = counted(monkeypatch, FloatSpectrum, "sites")
    in_balls = counted(monkeypatch, Flow, "_state_by_insertion")
    for digits in (None, 20):
        f = Peakons(range(6), [1] * 6).lambdify(digits)
        for place in range(5):
            f(2.5), f.u(place, 2.5), f.u_x(place, 2.5)
    assert (len(in_floats), len(in_balls)) == (1, 1)


def test_nearby_times_share_a_point_of_the_lattice(monkeypatch):
    calls = counted(monkeypatch, FloatSpectrum, "sites")
    f = Peakons(range(40), [1] * 40).lambdify()
    f(0.1), f([0.2, 0.3])
    assert len(calls) == 1
