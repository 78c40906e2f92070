"""Floats for peakons of both signs, against balls, which reach the state by another route."""

import mpmath
import numpy as np
import pytest

from dpsym import Peakons
from dpsym.numerics.evolution.flow import Flow
from dpsym.numerics.real_arrays import Reals
from dpsym.numerics.trajectory import states_of

DATA = {
    "plain": ([-4, 0, 3], [2, 1, -1.5]),
    "odd": ([-3, -1, 1, 3], [2, 1, -1, -2]),
    "alternating": ([0, 0.5, 1.5, 2, 4], [1, -1.125, 0.5, -2, 1]),
    "eight": (range(8), [-1, 2, 1, 3, -0.5, 1.5, 0.25, -2]),
}


@pytest.mark.parametrize("equation", ["dp", "ch", "novikov"])
@pytest.mark.parametrize("name", DATA)
def test_the_error_bounds_hold_up_to_a_collision(name, equation):
    peakons = Peakons(*DATA[name], equation)
    f = peakons.lambdify()
    end = 3 if equation == "novikov" else f.collision()[0]
    times = end * (1 - np.logspace(-0.1, -7, 12))
    nodes = states_of(f).floats(Reals(times, "t"))
    x, m = peakons.evolve(times, 25)
    with mpmath.workdps(35):
        errors = np.maximum(abs(x - nodes.x - nodes.x_low), abs(nodes.m / m - 1)).max(axis=1)
    assert (errors <= nodes.error).all()
    assert (nodes.error <= 2.5e-13).all()
    assert [part.tolist() for part in f(times[1])] == [nodes.x[1].tolist(), nodes.m[1].tolist()]


@pytest.mark.skipif(np.finfo(np.longdouble).nmant < 63, reason="doubles leave more to balls")
@pytest.mark.parametrize("name", ["plain", "odd", "alternating"])
def test_few_times_before_a_collision_need_balls(name, monkeypatch):
    peakons = Peakons(*DATA[name])
    times = np.linspace(0, 0.99 * peakons.lambdify().collision()[0], 1000)
    calls, state = [], Flow.state
    monkeypatch.setattr(Flow, "state", lambda *args: calls.append(args) or state(*args))
    peakons.lambdify(shocks=True)(times)
    assert len(calls) < 10


def test_equal_masses_whose_eigenvalues_agree_to_thousands_of_digits():
    x, m = Peakons([0, 2000, 9000], [1, -1, 1]).evolve(10)
    assert (x.tolist(), m.tolist()) == ([10, 1990, 9010], [1, -1, 1])
