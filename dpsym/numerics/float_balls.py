"""Arrays of floats with running error bounds, to evaluate one formula at many times at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dpsym.algebra.balls import Ball
from dpsym.numerics.float_pairs import Floats

# NumPy's exp, expm1 and log are taken to be within four units in the last place.
_LIBRARY = 8
_UNDERFLOW = 2.0**-1022


def unit_roundoff(values: NDArray[Any]) -> float:
    return float(np.finfo(values.dtype).eps) / 2


class FloatBalls:
    """Each true value is within `error` of `value`. Overflow gives an error that is not finite.

    The values are doubles or wider. The errors are themselves rounded, by a few parts in 2^53, so
    leave a margin when using them.
    """

    def __init__(self, value: Floats, error: Floats, roundings: int = 1) -> None:
        self.value = value
        self.error = error + roundings * unit_roundoff(value) * abs(value) if roundings else error

    @classmethod
    def of(cls, number: Any) -> "FloatBalls":
        """From a FLINT ball or a small integer."""
        if isinstance(number, FloatBalls):
            return number
        if isinstance(number, int) or number.is_zero():
            return cls(np.asarray(float(number)), np.zeros(()), 0)
        return cls(np.asarray(float(number)), np.asarray(float(number.rad()) + _UNDERFLOW))

    @classmethod
    def of_table(cls, rows: Sequence[Sequence[Ball]]) -> "FloatBalls":
        values = np.array([[float(ball) for ball in row] for row in rows])
        radii = np.array([[float(ball.rad()) for ball in row] for row in rows])
        return cls(values, radii + _UNDERFLOW)

    def __getitem__(self, index: Any) -> "FloatBalls":
        return FloatBalls(self.value[index], self.error[index], 0)

    def __neg__(self) -> "FloatBalls":
        return FloatBalls(-self.value, self.error, 0)

    def __add__(self, other: Any) -> "FloatBalls":
        other = self.of(other)
        return FloatBalls(self.value + other.value, self.error + other.error)

    def __sub__(self, other: Any) -> "FloatBalls":
        other = self.of(other)
        return FloatBalls(self.value - other.value, self.error + other.error)

    def __rsub__(self, other: Any) -> "FloatBalls":
        return self.of(other) - self

    def __mul__(self, other: Any) -> "FloatBalls":
        other = self.of(other)
        error = abs(self.value) * other.error + self.error * (abs(other.value) + other.error)
        return FloatBalls(self.value * other.value, error + _UNDERFLOW)

    def __truediv__(self, other: Any) -> "FloatBalls":
        other = self.of(other)
        value = self.value / other.value
        least = np.maximum(abs(other.value) - other.error, 0)
        return FloatBalls(value, (self.error + abs(value) * other.error) / least + _UNDERFLOW)

    def __rtruediv__(self, other: Any) -> "FloatBalls":
        return self.of(other) / self

    def __pow__(self, exponent: int) -> "FloatBalls":
        """For a positive exponent."""
        return self if exponent == 1 else self * self ** (exponent - 1)

    __radd__, __rmul__ = __add__, __mul__

    def exp(self) -> "FloatBalls":
        return FloatBalls(np.exp(self.value), self._change_of_exp(), _LIBRARY)

    def expm1(self) -> "FloatBalls":
        return FloatBalls(np.expm1(self.value), self._change_of_exp(), _LIBRARY)

    def _change_of_exp(self) -> Floats:
        return np.exp(self.value + self.error) * self.error + _UNDERFLOW

    def log(self) -> "FloatBalls":
        least = np.maximum(self.value - self.error, 0)
        return FloatBalls(np.log(self.value), self.error / least, _LIBRARY)
