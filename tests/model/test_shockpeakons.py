"""`Peakons` with strengths s."""

import pickle

import numpy as np
import pytest
import sympy

from dpsym import InputError, Peakons, ShockTrajectory, Spectrum, Trajectory
from tests.numerics.shocks.reference import rates, wave

SHOCKS = Peakons([1, -1, 0], [2, 1, 0], s=[0, 3, "1/2"])
COLUMNS = np.array([[-1, 0, 1], [1, 0, 2], [3, 0.5, 0]])


def test_the_strengths_are_sorted_shown_compared_and_pickled_with_the_rest():
    assert SHOCKS.s == (3, sympy.Rational(1, 2), 0)
    assert eval(repr(Peakons([0], [1], s=[2]))) == Peakons([0], [1], s=[2]) != Peakons([0], [1])
    assert pickle.loads(pickle.dumps(SHOCKS)) == SHOCKS
    assert Peakons([0], [1], s=[0]) == Peakons([0], [1])


def test_a_strength_implies_shocks():
    assert isinstance(SHOCKS.lambdify(), ShockTrajectory)
    assert isinstance(Peakons([0], [1], s=[0]).lambdify(), Trajectory)
    assert np.array(SHOCKS.evolve(0)).tolist() == COLUMNS.tolist()


def test_the_wave_and_the_rates():
    points = [-2, -1, -0.5, 0, 3]
    assert [float(SHOCKS.u(x)) for x in points] == pytest.approx(wave(points, *COLUMNS))
    assert np.array(SHOCKS.rates(), dtype=float) == pytest.approx(np.array(rates(*COLUMNS)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Peakons([0, 1], [1, 0], s=[1, 0]), "entry 2 of m is 0, .* where s is zero"),
        (lambda: Peakons([0, 1], [1, 1], s=[1]), "x has 2 entries but s has 1"),
        (lambda: Peakons([0], [1], s=[1j]), "strengths must be real"),
        (lambda: Peakons([0], [1], "ch", s=[1]), "Camassa-Holm peakons pass through"),
        (lambda: Peakons([0], [1], "novikov").lambdify(shocks=True), "Novikov peakons pass"),
        (lambda: Spectrum([1], [1], "ch").lambdify(shocks=True), "Camassa-Holm peakons pass"),
        (lambda: Peakons([0], [1], s=[sympy.Symbol("a")]).lambdify(), "a is a symbol"),
        (lambda: SHOCKS.lambdify().events([1, 2]), "until must be one time"),
        *((method, "have a shock") for method in (SHOCKS.spectrum, SHOCKS.string)),
        *(
            (lambda name=name: getattr(SHOCKS, name)(1), "have a shock")
            for name in ("M", "S", "psi")
        ),
        (lambda: SHOCKS.A, "have a shock"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
