"""Truncated Taylor series with rational coefficients, for exact derivatives at one point.

FLINT's own series are cut at a length that the whole process shares.
"""

from __future__ import annotations

from typing import Any

from flint import fmpq, fmpq_poly


class Taylor:
    """The first `length` terms of a series. It mixes with rationals, and is an `Element`."""

    __slots__ = ("length", "terms")

    def __init__(self, terms: Any, length: int) -> None:
        self.terms = fmpq_poly(terms)
        self.length = length

    def _like(self, terms: Any) -> Taylor:
        return Taylor(terms, self.length)

    def derivative(self) -> Taylor:
        """Its last term is unknown, and is given as 0."""
        return self._like(self.terms.derivative())

    def integral(self) -> Taylor:
        """The one that starts at 0."""
        return self._like(self.terms.integral().truncate(self.length))

    def __neg__(self) -> Taylor:
        return self._like(-self.terms)

    def __add__(self, other: Any) -> Taylor:
        if isinstance(other, Taylor):
            return self._like(self.terms + other.terms)
        return self._like(self.terms + other) if isinstance(other, int | fmpq) else NotImplemented

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Taylor:
        if isinstance(other, Taylor):
            return self._like(self.terms.mul_low(other.terms, self.length))
        return self._like(self.terms * other) if isinstance(other, int | fmpq) else NotImplemented

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Taylor:
        return self * (other**-1 if isinstance(other, Taylor) else 1 / fmpq(other))

    def __rtruediv__(self, other: Any) -> Any:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Taylor:
        terms = self.terms if exponent >= 0 else self._reciprocal()
        return self._like(terms.pow_trunc(abs(exponent), self.length))

    def _reciprocal(self) -> Any:
        known = [1 / self.terms[0]]
        for power in range(1, self.length):
            known.append(-known[0] * sum(self.terms[power - i] * c for i, c in enumerate(known)))
        return fmpq_poly(known)
