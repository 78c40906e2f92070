"""Numbers held as the sum of a float and a much smaller one, for about 32 digits."""

from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dpsym.algebra.balls import Ball

Floats: TypeAlias = NDArray[np.float64]

_POWERS_OF_TEN = np.array([float(10**k) for k in range(23)])  # The exact ones.
_DECADES = np.array([float(f"1e{k}") for k in range(-5, 15)])


def float_pair(value: Ball) -> tuple[float, float]:
    """The nearest float, and the rest. The working precision must be at least 53 bits."""
    high = float(value)
    return high, float(value - high)


def _halves(value: Floats) -> tuple[Floats, Floats]:
    spread = value * (2.0**27 + 1)
    high = spread - (spread - value)
    return high, value - high


def exact_product(left: Floats, right: Floats) -> tuple[Floats, Floats]:
    """The rounded product and its error, by Dekker's splitting into halves."""
    (a, b), (c, d), product = _halves(left), _halves(right), left * right
    return product, ((a * c - product) + a * d + b * c) + b * d


def exact_sum(left: Floats, right: Floats) -> tuple[Floats, Floats]:
    """The rounded sum and its error."""
    total = left + right
    share = total - left
    return total, (left - (total - share)) + (right - share)


def decimal_excess(values: Floats) -> Floats:
    """By how much the shortest decimal of each float exceeds that float.

    That decimal is the nearest one of 15, 16 or 17 digits: the first that rounds to the float.
    """
    size = np.abs(values)
    usual = (size > 1e-5) & (size < 1e14)
    size = np.where(usual, size, 1)
    scale = _POWERS_OF_TEN[20 - np.searchsorted(_DECADES, size, "right")]  # To 15 digits.
    half_gap = np.spacing(size) / 2
    high, low = exact_product(size, scale)
    beyond = (high - np.rint(high)) + low  # What lies beyond the last digit kept, in its units.
    excess, pending = np.zeros_like(size), usual.copy()
    for _ in (15, 16, 17):
        beyond -= np.rint(beyond)
        distance = np.abs(beyond)
        reach = half_gap * scale
        usual &= ~pending | ((np.abs(distance - reach) > 1e-12) & (distance < 0.5 - 1e-12))
        found = pending & (distance < reach)
        excess -= found * beyond / scale
        pending &= ~found
        beyond, scale = beyond * 10, scale * 10
    excess *= np.sign(values)
    for index in np.flatnonzero(~usual & (values != 0)):  # Ties, and very large or small values.
        value = float(values[index])
        excess[index] = Fraction(repr(value)) - Fraction(value)
    return excess
