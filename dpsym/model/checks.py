"""Checks on input that the public types share."""

from collections.abc import Callable, Sequence
from functools import cmp_to_key
from itertools import pairwise

import sympy

from dpsym import limits
from dpsym.algebra.balls import certain_sign, precision, to_ball
from dpsym.algebra.numbers import exact_list
from dpsym.errors import InputError

Values = tuple[sympy.Expr, ...]


def check_exact_size(*lists: Sequence[sympy.Expr]) -> None:
    """Exact work on rationals is polynomial in n. On anything else it is exponential."""
    if not all(value.is_Rational for values in lists for value in values):
        limits.symbolic_size(len(lists[0]))


def paired(
    first: object, first_name: str, second: object, second_name: str
) -> tuple[Values, Values]:
    a, b = exact_list(first, first_name), exact_list(second, second_name)
    if len(a) != len(b):
        raise InputError(f"{first_name} has {len(a)} entries but {second_name} has {len(b)}")
    if not a:
        raise InputError(f"{first_name} and {second_name} are empty; n must be at least 1")
    return tuple(a), tuple(b)


def require(values: Values, name: str, test: Callable[[sympy.Expr], bool], must: str) -> None:
    for index, value in enumerate(values, 1):
        if not test(value):
            raise InputError(f"entry {index} of {name} is {limits.shortened(value)}, but {must}")


def may_be_real(value: sympy.Expr) -> bool:
    return bool(value.is_real) if value.is_number else value.is_real is not False


def is_zero(value: sympy.Expr) -> bool:
    if not value.is_number:
        return bool(value.is_zero)
    return (
        certain_sign(value) == 0 and certain_sign(sympy.I * value) == 0
        if not value.is_Rational
        else value.p == 0
    )


def may_be_positive(value: sympy.Expr) -> bool:
    if value.is_number:
        return bool(value.is_real) and certain_sign(value) > 0
    return value.is_positive is not False


def _compare(a: sympy.Expr, b: sympy.Expr) -> int:
    if a.is_Rational and b.is_Rational:
        return int(a.p * b.q > b.p * a.q) - int(a.p * b.q < b.p * a.q)
    return certain_sign(a - b) or certain_sign(sympy.I * (b - a))


def in_order(keys: Values, others: Values, plural: str) -> tuple[Values, Values]:
    """Numbers are sorted, and must differ. Symbols keep the order given."""
    if all(key.is_number for key in keys):
        as_key = cmp_to_key(_compare)
        order = sorted(range(len(keys)), key=lambda i: as_key(keys[i]))
        equal = [(i, j) for i, j in pairwise(order) if _compare(keys[i], keys[j]) == 0]
    else:
        order = list(range(len(keys)))
        equal = [(keys.index(key), j) for j, key in enumerate(keys) if keys.index(key) < j]
    if equal:
        i, j = sorted(equal[0])
        raise InputError(
            f"{plural} {i + 1} and {j + 1} are equal: both are {limits.shortened(keys[i])}"
        )
    return tuple(keys[i] for i in order), tuple(others[i] for i in order)


def check_increasing(values: Values, plural: str) -> None:
    for index, (a, b) in enumerate(pairwise(values), 1):
        if not may_be_positive(b - a):
            shown = f"{limits.shortened(a)} and {limits.shortened(b)}"
            raise InputError(
                f"{plural} {index} and {index + 1} are {shown}; with symbols, give them in "
                "increasing order"
            )


def check_numbers(*lists: Values) -> None:
    free = sorted({str(s) for values in lists for value in values for s in value.free_symbols})
    if free:
        raise InputError(f"this needs numbers, and {free[0]} is a symbol")
    with precision(64):
        for value in (value for values in lists for value in values if not value.is_Rational):
            to_ball(value)
