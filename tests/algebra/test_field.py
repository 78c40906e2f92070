"""The exact engine against Python's fractions and SymPy's polynomials."""

import operator
from fractions import Fraction

import pytest
import sympy
from flint import fmpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from dpsym.algebra.collected import collect
from dpsym.algebra.convert import Bridge
from dpsym.algebra.field import Field
from dpsym.algebra.generic import determinant, pfaffian, solve
from dpsym.algebra.numbers import exact
from tests.strategies import a, b, c, polynomials, rational_functions

OPERATIONS = st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])
trees = st.recursive(
    st.sampled_from("abc") | st.integers(-3, 3),
    lambda parts: st.tuples(OPERATIONS, parts, parts),
    max_leaves=14,
)


def evaluated(tree, leaf):
    if isinstance(tree, tuple):
        return tree[0](evaluated(tree[1], leaf), evaluated(tree[2], leaf))
    return leaf(tree)


@settings(max_examples=200)
@given(trees)
def test_arithmetic_agrees_with_fractions(tree):
    point, field = {"a": 101, "b": -37, "c": 1009}, Field()
    try:
        expected = evaluated(tree, lambda leaf: Fraction(point.get(leaf, leaf)))
    except ZeroDivisionError:
        assume(False)
    found = evaluated(tree, lambda v: field.symbol(v) if v in point else field.convert(v))
    assert found.at(point) == fmpq(expected.numerator, expected.denominator)
    assert found.is_zero == (expected == 0)


@given(rational_functions)
def test_derivatives_and_substitution_agree_with_sympy(f):
    bridge = Bridge()
    x, y, value = (bridge.to_field(e) for e in (a, b, f))
    derivative = bridge.to_sympy(bridge.field.derivative(value, {x: y, y: 1}))
    assert sympy.cancel(derivative - f.diff(a) * b - f.diff(b)) == 0
    replaced = bridge.to_sympy(bridge.field.substitute(value, x, y**5 + 17))
    assert sympy.cancel(replaced - f.subs(a, b**5 + 17)) == 0


@given(polynomials, polynomials)
def test_collecting_agrees_with_sympy(p, q):
    expression = (p + a) * (q + 1 / (c**2 + 2)) + b
    expected = {m for m, v in sympy.Poly(expression, a, b).terms() if sympy.cancel(v) != 0}
    assert set(collect(expression, [a, b])) == expected


def test_a_zero_denominator_raises():
    x = Field().symbol("x")
    with pytest.raises(ZeroDivisionError):
        1 / ((x + 1) ** 2 - x * x - 2 * x - 1)


@given(st.lists(st.integers(-9, 9), min_size=16, max_size=16))
def test_linear_algebra_agrees_with_sympy(entries):
    matrix = sympy.Matrix(4, 4, entries)
    assert determinant(matrix.tolist()) == matrix.det()
    assert pfaffian((matrix - matrix.T).tolist()) ** 2 == (matrix - matrix.T).det()
    if matrix.det():
        assert solve(matrix.tolist(), [1, 2, 3, 4]) == list(
            matrix.solve(sympy.Matrix([1, 2, 3, 4]))
        )


@given(st.floats(allow_nan=False, allow_infinity=False), st.fractions())
def test_numbers_are_read_as_they_are_spelled(value, fraction):
    assert exact(value, "x") == exact(repr(value), "x") == Fraction(repr(value))
    assert exact(str(fraction), "x") == exact(fraction, "x") == fraction
