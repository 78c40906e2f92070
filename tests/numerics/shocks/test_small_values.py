"""Values that are tiny or exactly zero, and masses that nearly blow up."""

import math

import mpmath
import numpy as np
import pytest
import sympy

from dpsym import LimitError
from dpsym.numerics.shocks.tape import gap_rates
from dpsym.theory.shocks.motion import Body, incoming, rates
from tests.numerics.shocks.reference import assert_nodes, through


def close(value):
    return pytest.approx(value, rel=1e-12, abs=0)


@pytest.mark.parametrize("digits", [None, 15])
def test_a_wave_that_nearly_cancels_is_not_taken_for_zero(digits):
    # To its right, a shockpeakon with m = s = 1 has the height t / (1 + t).
    assert through([0], [1], [1], digits).u(1, 1e-100) == close(1e-100 / math.e)


def test_a_distant_peakon_is_felt_at_a_standing_shock():
    # To first order in R = exp(-200 - t), u = m + R, where m' = 2 R / (1 + t).
    mass = mpmath.quad(lambda t: 2 * mpmath.exp(-t) / (1 + t), [0, 1]) * mpmath.exp(-200)
    data = [0, 200], [0, 1], [1, 0]
    assert through(*data).u(0, 1) == close(float(mass) + math.exp(-201))
    assert through(*data, digits=15)(1)[1][0] == close(mass)


@pytest.mark.parametrize("digits", [None, 15])
def test_the_zeros_of_an_odd_wave_need_no_more_bits(digits, steps):
    f = through([-4, 1, 6], [1, 0, -1], [0, 1, 0], digits)
    strength, taken = f(1)[2][1], len(steps)
    assert f.u(1, 1) == f.averages([-2, 0, 2, 4], 1)[1] == 0
    assert f.u(1, 1, side="left") == close(strength)
    assert [value == 0 for value in f.integrals(1).values()] == [True, False, True]
    assert len(steps) == taken


def test_a_last_shock_without_mass_stands_still_and_is_odd(steps):
    f = through([0, 1], [0, 0], [1, 2])
    assert f(1e300)[0] == close(f.events(9)[0].x)
    assert f.integrals(9)["H_1"] == f.integrals(9)["H_3"] == 0
    assert len(steps) < 20


def test_a_point_that_only_rounds_to_a_shock_lies_beside_it():
    points = ["0.99999999999999999999", "1", "1.00000000000000000001"]
    assert through([0], [1], [1]).u(points, 1) == close([1.5, 1, 0.5])
    far = 10**20
    assert through([far], [1], [1]).u(far + 3, 1) == close(0.5 * math.exp(-2))


def test_a_tiny_peakon_between_a_colliding_pair(steps):
    assert_nodes(through([0, 1, 2], [1, 1e-30, -1])(3), through([0, 2], [1, -1])(3))
    assert len(steps) < 50


def test_a_weak_shock_changes_a_collision_little():
    assert_nodes(through([0, 1], [1, -1], [1e-3, 0])(3), through([0, 1], [1, -1])(3), 1e-3)


def test_a_very_weak_shock_is_refused_at_the_lowest_precision(steps):
    f = through([0, 1], [1, -1], [1e-12, 0])
    with pytest.raises(LimitError, match="nearly blow up"):
        f(3)
    assert len(steps) < 250
    assert f(0.5)[1] == pytest.approx(through([0, 1], [1, -1])(0.5)[1], rel=1e-9)


def test_the_rates_of_the_gaps_are_the_differences_of_the_speeds():
    m, s, inner, decays = (sympy.symbols(f"{name}:5") for name in "msiE")
    bodies = [*map(Body, m, s, [None, None, inner[2], inner[3], None])]
    speeds = [speed for change in rates(bodies, decays[:4]) for speed in change.speeds]
    found = gap_rates(bodies, decays[:4], incoming(bodies, decays[:4]))
    assert [sympy.expand(a - b) for a, b in zip(found, np.diff(speeds))] == [0] * 6
