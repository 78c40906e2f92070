"""Polynomials in one variable over any ring, with the method names of FLINT's `arb_poly`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import zip_longest

from dpsym.algebra.generic import Element, product, total


class Polynomial:
    """Coefficients from the constant term up. Leading zeros are kept, so no zero test is needed."""

    __iter__ = None  # Indexing never runs out, so iterating would never end.

    def __init__(self, coefficients: Iterable[Element]) -> None:
        self.coefficients = list(coefficients)

    @classmethod
    def of(cls, value: Element) -> Polynomial:
        return value if isinstance(value, Polynomial) else cls([value])

    def __getitem__(self, power: int) -> Element:
        return self.coefficients[power] if 0 <= power < len(self.coefficients) else 0

    def __add__(self, other: Element) -> Polynomial:
        pairs = zip_longest(self.coefficients, Polynomial.of(other).coefficients, fillvalue=0)
        return Polynomial(a + b for a, b in pairs)

    __radd__ = __add__

    def __neg__(self) -> Polynomial:
        return self.map(lambda coefficient: -coefficient)

    def __sub__(self, other: Element) -> Polynomial:
        return self + -Polynomial.of(other)

    def __rsub__(self, other: Element) -> Polynomial:
        return -self + Polynomial.of(other)

    def __mul__(self, other: Element) -> Polynomial:
        left, right = self.coefficients, Polynomial.of(other).coefficients
        return Polynomial(
            total(
                left[i] * right[power - i]
                for i in range(max(0, power - len(right) + 1), min(power + 1, len(left)))
            )
            for power in range(len(left) + len(right) - 1)
        )

    __rmul__ = __mul__

    def __truediv__(self, scalar: Element) -> Polynomial:
        return self.map(lambda coefficient: coefficient / scalar)

    def __rtruediv__(self, other: Element) -> Polynomial:
        return NotImplemented

    def __pow__(self, exponent: int) -> Polynomial:
        return product([self] * exponent, Polynomial([1])) if exponent >= 0 else NotImplemented

    def __call__(self, point: Element) -> Element:
        return total(c * point**power for power, c in enumerate(self.coefficients))

    def map(self, function: Callable[[Element], Element]) -> Polynomial:
        return Polynomial(map(function, self.coefficients))

    def truncate(self, length: int) -> Polynomial:
        return Polynomial(self.coefficients[: max(length, 0)])

    def right_shift(self, places: int) -> Polynomial:
        """The quotient by z ** places."""
        return Polynomial(self.coefficients[places:])

    def derivative(self) -> Polynomial:
        return Polynomial(power * c for power, c in enumerate(self.coefficients) if power)

    def reflected(self) -> Polynomial:
        """p(-z)."""
        return Polynomial((-1) ** power * c for power, c in enumerate(self.coefficients))

    def reversed(self, degree: int) -> Polynomial:
        """z ** degree * p(1/z)."""
        return Polynomial(self[degree - power] for power in range(degree + 1))


Z = Polynomial([0, 1])


def taylor(numerator: Polynomial, denominator: Polynomial, count: int) -> list[Element]:
    """The first Taylor coefficients of a quotient at z = 0."""
    series: list[Element] = []
    for power in range(count):
        known = (-denominator[power - i] * c for i, c in enumerate(series))
        series.append(total([numerator[power], *known]) / denominator[0])
    return series


def laurent(
    numerator: Polynomial, denominator: Polynomial, degree: int, count: int
) -> list[Element]:
    """The coefficients of 1, 1/z, 1/z^2, ... in a quotient of polynomials of the given degree."""
    return taylor(numerator.reversed(degree), denominator.reversed(degree), count)
