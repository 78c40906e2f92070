"""Opposite and repeated eigenvalues get every feature, at the cost of nearby data."""

import numpy as np
import pytest
from sympy import log

from dpsym import Peakons
from dpsym.numerics import certify
from tests.reference import assert_state, integrate

ODD = [([-5, 5], [1, -1]), ([-3, -1, 1, 3], [-1, -2, 2, 1]), ([-3, -1, 1, 3], [1, -2, 2, -1])]
REPEATED = ([0, log(2), log(4)], [3, -6, 4])


@pytest.fixture
def bits(monkeypatch):
    """Every precision at which a result was tried."""
    used, precision = [], certify.precision
    monkeypatch.setattr(certify, "precision", lambda count: used.append(count) or precision(count))
    return used


@pytest.mark.parametrize(("x", "m"), [*ODD, REPEATED])
def test_peakons_and_characteristics_agree_with_integration(x, m):
    f, starts = Peakons(x, m).lambdify(), [-6, -2, 0.2, 0.9, 7]
    collision = f.collision()
    time = 0.7 * collision[0] if collision else 3
    ends, masses = integrate("dp", [*x, *starts], [*m, *[0] * len(starts)], time)
    assert_state(f(time), (ends[: len(x)], masses[: len(x)]), 1e-10)
    assert f.characteristics(starts, time) == pytest.approx(ends[len(x) :], abs=1e-9)


def test_the_asymptotes_of_a_symmetric_pair():
    lines = Peakons([-5, 5], [1, -1]).lambdify().asymptotes()
    speed = -np.expm1(-10)
    assert lines == [(speed, -5, None, None), (-speed, 5, None, None)]


def test_late_states_lie_on_the_asymptotes():
    peakons = Peakons(*ODD[1])
    speed, before, after, _ = np.array(peakons.lambdify().asymptotes()).T
    assert not before.any()
    for time in (60, 1e3, 1e7):
        assert_state(peakons.evolve(time), ((speed * time + after)[::-1], speed[::-1]))


@pytest.mark.parametrize(
    ("x", "m", "work"),
    [
        ([-20, -10, 10, 20], [-1, -1, 1, 1], lambda f: f(1e4)),
        ([0, 1e4], [1, -1], lambda f: f.collision()),
        (np.arange(-5, 5) + 0.5, [-1] * 5 + [1] * 5, lambda f: f([1, 100, 1e9])),
    ],
)
def test_odd_data_need_no_more_bits_than_nearby_data(x, m, work, bits):
    work(Peakons(x, [*m[:-1], m[-1] * 1.001]).lambdify())
    nearby = sum(bits)
    bits.clear()
    work(Peakons(x, m).lambdify())
    assert sum(bits) <= 2 * nearby


def test_a_far_symmetric_pair_collides_on_time():
    assert Peakons([0, 1e5], [1, -1]).lambdify().collision() == (5e4, (1, 2))


def test_a_tiny_residue_beside_nearly_opposite_eigenvalues_is_not_zero():
    residues = Peakons([0, 1], [1, -1]).lambdify(20).spectral_data()[1]
    assert residues[1] == 0
    nearly = Peakons([-2, 0, 2], [1, "1e-150", -1])
    tiny = nearly.lambdify().spectral_data()[1][1]
    assert 0 < abs(tiny) < 1e-140
    assert float(nearly.spectrum().residues[1]) == pytest.approx(tiny, rel=1e-14, abs=0)


def test_a_picture_of_odd_data(cli):
    assert cli("plot --x -5,5 --m 1,-1 --characteristics 10 -o b.png").status == 0
