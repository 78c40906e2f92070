"""Floats with an exponent of any size, for one time or for an array of times."""

import math
from typing import Any, cast

import numpy as np

from dpsym.algebra.generic import Element
from dpsym.theory.insertion import Arithmetic

_UNDERFLOW = -20_000  # Scaling by 2 to this power gives zero in every type of float.


class _Zero:
    """An exact zero. Operations with it cost nothing, and it needs no exponent."""

    __array_ufunc__ = None

    def __add__(self, other: Any) -> Any:
        return other

    def __mul__(self, other: Any) -> "_Zero":
        return self

    __radd__ = __add__
    __rmul__ = __truediv__ = __mul__


class Wide:
    """mantissa * 2 ** exponent, in arrays. Only `rescaled` brings the mantissa back near 1."""

    __slots__ = ("exponent", "mantissa")
    _larger: Any = staticmethod(np.maximum)
    _split: Any = staticmethod(np.frexp)

    def __init__(self, mantissa: Any, exponent: Any) -> None:
        self.mantissa = mantissa
        self.exponent = exponent

    @staticmethod
    def _scaled(mantissa: Any, exponent: Any) -> Any:
        if exponent.itemsize > 4:  # NumPy's ldexp is many times slower on long exponents.
            exponent = np.maximum(exponent, _UNDERFLOW).astype(np.int32)
        return np.ldexp(mantissa, exponent)

    def __add__(self, other: "Wide") -> "Wide":
        exponent = self._larger(self.exponent, other.exponent)
        first = self._scaled(self.mantissa, self.exponent - exponent)
        return type(self)(first + self._scaled(other.mantissa, other.exponent - exponent), exponent)

    def __mul__(self, other: Any) -> "Wide":
        if isinstance(other, Wide):
            return type(self)(self.mantissa * other.mantissa, self.exponent + other.exponent)
        return type(self)(self.mantissa * other, self.exponent)

    def __truediv__(self, other: Any) -> "Wide":
        if isinstance(other, Wide):
            return type(self)(self.mantissa / other.mantissa, self.exponent - other.exponent)
        return type(self)(self.mantissa / other, self.exponent)

    def plain(self) -> Any:
        """As an ordinary float, which may underflow to zero."""
        return self._scaled(self.mantissa, self.exponent)

    def rescaled(self) -> "Wide":
        mantissa, more = self._split(self.mantissa)
        return type(self)(mantissa, self.exponent + more)


class WideScalar(Wide):
    """One NumPy float with a Python integer. For a few times this is faster than short arrays."""

    __slots__ = ()
    _larger = staticmethod(max)

    @staticmethod
    def _split(value: Any) -> tuple[Any, int]:
        exponent = math.frexp(value)[1]
        return WideScalar._scaled(value, -exponent), exponent

    @staticmethod
    def _scaled(mantissa: Any, exponent: int) -> Any:
        if -1000 < exponent < 1000:
            return mantissa * 2.0**exponent
        return np.ldexp(mantissa, min(max(exponent, _UNDERFLOW), -_UNDERFLOW))


def _plain(value: Any) -> Any:
    return value.plain() if isinstance(value, Wide) else value


def _rescaled(value: Any) -> Any:
    return value.rescaled() if isinstance(value, Wide) else value


WIDE = Arithmetic(cast(Element, _Zero()), _plain, _rescaled)
# Faster, and the same to the last bit unless something underflows.
PLAIN_COUPLINGS = WIDE._replace(as_coupling=_plain)
