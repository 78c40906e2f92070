"""Symmetric polynomials in any variables."""

from typing import Any

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC
from dpsym.algebra.generic import product, symbols
from dpsym.algebra.numbers import exact_list
from dpsym.errors import InputError
from dpsym.theory import weights
from dpsym.theory.identities import EXTRA_VARIABLES, identity_sides


def _over_pairs(pair: weights.Pair, values: Any) -> sympy.Expr:
    x = exact_list(values, "the variables")
    limits.check_terms(len(x) ** 2 // 2)
    return sympy.S(product(weights.Nodes(x).inside(pair, range(len(x)))))


def Delta(values: Any) -> sympy.Expr:
    """The product of x_i - x_j over i < j (Definition 2.18).

    >>> Delta([1, 2, 4])
    -6
    """
    return _over_pairs(weights.DELTA, values)


def Gamma(values: Any) -> sympy.Expr:
    """The product of x_i + x_j over i < j (Definition 2.18)."""
    return _over_pairs(weights.GAMMA, values)


def identity(name: str, k: int, values: Any = None) -> tuple[sympy.Expr, sympy.Expr]:
    """Both sides of "B.1", "B.2", "B.3" or "2.47", in symbols or at the given values.

    >>> identity("B.1", 1)
    (x_1 + x_2, x_1 + x_2)
    """
    if not isinstance(name, str) or name.strip("()") not in EXTRA_VARIABLES:
        raise InputError(
            f"the identities are {', '.join(EXTRA_VARIABLES)}, not {limits.shortened(name)}"
        )
    name = name.strip("()")
    count = 2 * limits.whole_number("k", k, 1, limits.SYMBOLIC_SIZE // 2) + EXTRA_VARIABLES[name]
    if values is None:
        values = symbols(SYMBOLIC, "lambda" if name == "2.47" else "x", count, 1 - count % 2)
    x = exact_list(values, "values")
    if len(x) != count:
        raise InputError(f"({name}) at k = {k} has {count} variables, not {len(x)}")
    lhs, rhs = identity_sides(name, x)
    return sympy.S(lhs), sympy.S(rhs)
