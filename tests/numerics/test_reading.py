"""One rule reads every number, and no answer depends on what else was asked."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from dpsym import InputError, Peakons
from dpsym.algebra.numbers import exact
from dpsym.numerics.evolution.floats import LARGEST_DIRECT
from dpsym.numerics.float_pairs import decimal_excess
from dpsym.numerics.real_arrays import Reals
from tests.reference import EQUATIONS

NUMBERS = [
    0.1,
    3,
    10**17 + 1,
    10**30,
    np.float16(0.1),
    np.float32(0.1),
    np.longdouble("0.1234567890123456789"),
    np.int64(2**62 + 1),
    np.uint8(7),
    np.array(np.float32(0.3)),
    "1/3",
    Fraction(2, 7),
    sympy.sqrt(2),
    mpmath.mpf("0.1"),
]


@pytest.mark.parametrize("first", NUMBERS, ids=repr)
def test_a_number_means_the_same_in_any_company(first):
    meant = exact(first, "t")
    holders = [first, [first], np.array([first]), [np.array([first]), [0.5]]]
    for values in holders + [(first, other) for other in NUMBERS]:
        read = Reals(values, "t")
        assert read[0] == meant
        pair = sympy.Rational(read.floats[0]) + sympy.Rational(read.lows[0])
        assert abs(pair / meant - 1).evalf(50) < 1e-29
    assert Peakons([first], [1]).x == Peakons(np.array([first]), [1]).x == (meant,)


def test_narrow_floats_are_their_shortest_decimals():
    f = Peakons(np.float32([0.1, 1]), [2, 1]).lambdify()
    assert f.u_x(np.float32(0.1), 0) == pytest.approx(np.exp(-0.9), rel=1e-14)


def test_a_large_integer_beside_a_float_stays_exact():
    x, _ = Peakons([0], [1]).evolve([10**17 + 1, 0.5], digits=20)
    assert int(x[0, 0]) == 10**17 + 1


@pytest.mark.parametrize("times", [[True, 2.0], np.ma.array([1, 2], mask=[0, 1]), [1, None]])
def test_what_is_no_number_alone_is_none_in_a_list(times):
    with pytest.raises(InputError):
        Peakons([0], [1]).evolve(times)


def test_the_excess_of_shortest_decimals():
    generator = np.random.default_rng(0)
    random = generator.standard_normal(3000) * 10 ** generator.uniform(-7, 17, 3000)
    powers = np.r_[2.0 ** np.arange(-30, 60), 10.0 ** np.arange(-8, 20)]
    ties = 0.5 + 2.0 ** -np.arange(10, 30)
    values = np.r_[random, random.round(3), powers, np.nextafter(powers, 0), ties, 0]
    expected = [float(Fraction(repr(v)) - Fraction(v)) for v in values.tolist()]
    assert (np.abs(decimal_excess(values) - expected) <= 1e-29 * np.abs(values)).all()


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("n", [3, 9, LARGEST_DIRECT + 1])
def test_the_batch_changes_no_bit(equation, n):
    peakons = Peakons(np.arange(n) * 0.7, 1 + np.arange(n) % 3 / 4, equation)
    times = np.r_[np.linspace(-9, 9, 19) / 1.9, 123456.7, -1e10, 0.1, 0.1]
    together = np.concatenate([*peakons.evolve(times), peakons.lambdify().u(1, times)[:, None]], 1)
    for row in (0, 9, 12, 19, 20, 22):
        f = peakons.lambdify()
        assert np.array_equal(np.r_[(*f(times[row]), f.u(1, times[row]))], together[row])


@given(st.permutations([0.25, 1, 3, 40, 700, 1e5]), st.sampled_from([None, 12]))
def test_earlier_calls_change_no_bit(times, digits):
    peakons = Peakons([0, 1, 2], [-1, 2, 0.5])
    f = peakons.lambdify(digits)
    found = [f(time) for time in times[:3]][-1]
    assert np.array_equal(found, Peakons(peakons.x, peakons.m).evolve(times[2], digits))


@pytest.mark.parametrize("masses", [[1] * 1000, [1, -1] * 500])
def test_the_start_needs_no_spectrum(masses, monkeypatch):
    monkeypatch.delattr("dpsym.numerics.spectral.forward_map.InitialData.spectrum")
    places = np.arange(1000) / 10
    f = Peakons(places, masses).lambdify()
    assert np.array_equal(f(0), [places, masses])
    assert f.u(-1, 0) == pytest.approx(np.exp(-1 - places) @ masses, rel=1e-12)
