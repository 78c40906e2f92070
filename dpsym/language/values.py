"""Arithmetic on scalars and matrices that checks shapes, and refuses what would be too large."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy

from dpsym import limits
from dpsym.algebra.allowance import spend
from dpsym.errors import LimitError
from dpsym.language.tokens import Misplaced


class Value(NamedTuple):
    """A scalar or a matrix, with bounds on its degree and on the bits of its typed numbers."""

    expression: sympy.Expr
    degree: int = 1
    bits: int = 1

    def checked(self) -> "Value":
        if self.degree > limits.DEGREE:
            raise LimitError(f"the degree is limited to {limits.DEGREE}")
        if self.bits > limits.NUMBER_BITS:
            raise LimitError(f"the number of bits in a number is limited to {limits.NUMBER_BITS}")
        return self

    @property
    def entries(self) -> list[sympy.Expr]:
        return [*self.expression] if self.expression.is_Matrix else [self.expression]

    def with_entries(self, entries: list[sympy.Expr]) -> "Value":
        if self.expression.is_Matrix:
            return self._replace(expression=sympy.Matrix(*self.expression.shape, entries))
        return self._replace(expression=entries[0])

    def mapped(self, change: Callable[[sympy.Expr], sympy.Expr]) -> "Value":
        return self.with_entries([*map(change, self.entries)])


# Each with its place in the text.
Parts = Sequence[tuple[Value, int]]


def total(parts: Parts) -> Value:
    if not parts:
        return Value(sympy.S.Zero, 0)
    terms = [term for term, _ in parts]
    for term, place in parts:
        check_shapes(terms[0].expression, term.expression, place)
    degree, bits = max(term.degree for term in terms), sum(term.bits for term in terms)
    bound = Value(terms[0].expression, degree, bits).checked()
    return bound.with_entries([sympy.Add(*alike) for alike in zip(*(v.entries for v in terms))])


def product(parts: Parts) -> Value:
    result = sympy.S.One
    bound = Value(result, sum(v.degree for v, _ in parts), sum(v.bits for v, _ in parts)).checked()
    for (factor, _, _), place in parts:
        if result.is_Matrix and factor.is_Matrix and result.cols != factor.rows:
            message = f"cannot multiply matrices of shapes {result.shape} and {factor.shape}"
            raise Misplaced(message, place)
        result = result * factor
    return bound._replace(expression=result)


def power(base: Value, exponent: sympy.Expr, place: int) -> Value:
    """To the absolute value of the exponent, which stands at this place."""
    if not exponent.is_Rational:
        raise Misplaced("an exponent must be a rational number; use exp(...) for others", place)
    if max(abs(exponent.p), exponent.q) > limits.EXPONENT:
        shown = limits.shortened(exponent)
        message = f"the exponent {shown} is beyond the limit of {limits.EXPONENT}"
        raise Misplaced(message, place, LimitError)
    value, times = base.expression, abs(exponent.p)
    bound = Value(value, base.degree * times, base.bits * times).checked()
    spend(bound.degree)
    if not value.is_Matrix:
        return bound._replace(expression=value ** abs(exponent))
    if not (value.is_square and exponent.is_Integer and 0 <= exponent <= limits.MATRIX_EXPONENT):
        message = f"a matrix must be square, with a power from 0 to {limits.MATRIX_EXPONENT}"
        raise Misplaced(message, place)
    return bound._replace(expression=value.pow(exponent, method="multiply"))


def check_shapes(first: sympy.Expr, second: sympy.Expr, place: int) -> None:
    shapes = [
        f"a {v.rows} by {v.cols} matrix" if v.is_Matrix else "a scalar" for v in (first, second)
    ]
    if shapes[0] != shapes[1]:
        raise Misplaced(f"this is {shapes[1]}, but what comes before is {shapes[0]}", place)


def check_numbers_inside(function: str, argument: sympy.Expr) -> None:
    if any(abs(number) > limits.EXPONENT for number in argument.atoms(sympy.Rational)):
        raise LimitError(f"numbers inside {function} are limited to {limits.EXPONENT}")
