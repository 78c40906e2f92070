"""The form in which results reach the user."""

from collections.abc import Callable, Sequence

import sympy

from dpsym import limits
from dpsym.algebra.convert import exactly, one_exponential, z
from dpsym.algebra.generic import Element, Rows, Vector
from dpsym.algebra.polynomial import Polynomial
from dpsym.errors import InputError


def in_z(polynomial: Element) -> sympy.Expr:
    return sympy.S(Polynomial.of(polynomial)(z))


def matrix_in_z(rows: Rows) -> sympy.Matrix:
    return sympy.Matrix([one_exponential([in_z(entry) for entry in row]) for row in rows])


def in_lowest_terms(function: Callable[..., Vector], *arguments: Vector) -> list[sympy.Expr]:
    """A rational map applied exactly, with each result factored."""
    try:
        values = exactly(function, *arguments)
    except ZeroDivisionError:
        raise InputError("the formula divides by zero for these data") from None
    return one_exponential(
        [v.expand(complex=True) if v.is_number and v.has(sympy.I) else v for v in values]
    )


def polynomials(
    function: Callable[..., Vector], degree: int, *arguments: Sequence[sympy.Expr]
) -> list[sympy.Expr]:
    """As `in_lowest_terms`, for a map to polynomials in z. Large symbolic ones stay nested."""

    def coefficients(*values: Vector) -> Vector:
        return [Polynomial.of(p)[power] for p in function(*values) for power in range(degree + 1)]

    small = len(arguments[0]) <= limits.EXPANDED_SIZE
    if small or all(value.is_Rational for values in arguments for value in values):
        flat = in_lowest_terms(coefficients, *arguments)
    else:
        flat = list(coefficients(*arguments))
    return [in_z(Polynomial(flat[i : i + degree + 1])) for i in range(0, len(flat), degree + 1)]


def finite(value: Element) -> sympy.Expr:
    expression = sympy.S(value)
    if expression.has(sympy.nan, sympy.zoo):
        raise InputError("the formula divides by zero for these data")
    return expression


def exp(x: sympy.Expr) -> sympy.Expr:
    """e^x, without the slow questions that SymPy asks about a long logarithm."""
    power, rest = x.as_coeff_Mul()
    return rest.args[0] ** power if isinstance(rest, sympy.log) else sympy.exp(x)
