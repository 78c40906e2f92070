"""The rules for orders of growth and for interlacing zeros reject what is false."""

import pytest

from dpsym.algebra.field import Field
from dpsym.algebra.polynomial import Z
from dpsym.proof.all_n.interlacing import Interlacing
from dpsym.proof.all_n.orders import Order
from dpsym.proof.verdict import attempt

J = [[0, 0, 1], [0, -1, 0], [1, 0, 0]]


def holds(build, names):
    field = Field()
    obligation = build(*map(field.symbol, names.split()))
    return attempt(lambda log: obligation.check(field, log)).verdict == "proved"


@pytest.mark.parametrize(
    ("value_and_bound", "expected"),
    [
        (lambda z, power, a: (a * z**2 + power, z**2 * power), True),
        (lambda z, power, a: ((z + a) ** 2 - z**2, z), True),
        (lambda z, power, a: (0 * a, 1 / z), True),
        (lambda z, power, a: (a * z**2 + 1, z), False),
        # The power may be z^0, or as high as one likes.
        (lambda z, power, a: (z, power), False),
        (lambda z, power, a: (power, z**9), False),
        # What is bounded may tend to 0, or cancel a leading term.
        (lambda z, power, a: (1 / a, z), False),
        (lambda z, power, a: (1 / (a * z + 1), 1), False),
    ],
)
def test_orders(value_and_bound, expected):
    def build(z, power, a):
        value, bound = value_and_bound(z, power, a)
        return Order("the order", [value], bound, [z, power])

    assert holds(build, "z K a") is expected


def ordinary(g, l):
    return [[1 - Z * g * l, l], [-Z * g, 1]]


def cubic(g, l):
    return [[1 - Z * g * l**2 / 2, l, l**2 / 2], [-Z * g * l, 1, l], [-Z * g, 0, 1]]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (lambda g, l, w: ([w, 1], ordinary(g, l)), True),
        (lambda g, l, w: ([w**2 / 2, w, 1], cubic(g, l), [J]), True),
        (lambda g, l, w: ([1, 0, 0], cubic(g, l), [J]), True),
        # Masses of either sign, and a first length that is negative.
        (lambda g, l, w: ([w, 1], ordinary(-g, l)), False),
        (lambda g, l, w: ([1, 0, 0], cubic(g - 1, l), [J]), False),
        (lambda g, l, w: ([w**2 / 2, -w, 1], cubic(g, l), [J]), False),
        # Each condition but the last holds: (1, 0) goes to (1 - z, 2 - z), with the residue -1.
        (lambda g, l, w: ([1, 0], [[1 - Z, 1], [2 - Z, 1]]), False),
        # 1 - z + z^2 has no real zero.
        (lambda g, l, w: ([1, 0], [[1 - Z + Z * Z, l], [-Z, 1]]), False),
        # The form is missing, or not 0 at the start, or not kept.
        (lambda g, l, w: ([1, 0, 0], cubic(g, l)), False),
        (lambda g, l, w: ([1, w, 1], cubic(g, l), [J]), False),
        (lambda g, l, w: ([1, 0, 0], cubic(g, l), [[[0, 0, 1], [0, -2, 0], [1, 0, 0]]]), False),
        # The start would fix the length of every step.
        (lambda g, l, w: ([l, 1], ordinary(g, l)), False),
    ],
)
def test_interlacing(parts, expected):
    assert holds(lambda *values: Interlacing("the zeros", *parts(*values)), "g l w") is expected
