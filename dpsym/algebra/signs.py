"""The signs that an expression can have, wherever it is defined, as far as its form shows.

SymPy's own assumptions can take minutes on a long sum, so only those of atoms are used.
"""

from collections.abc import Iterable
from functools import reduce
from typing import TypeAlias

import sympy

# The signs that are not ruled out. A smaller set says more, and `&` combines what two say.
Signs: TypeAlias = frozenset[int]

_NOT_REAL = 2
NEGATIVE, ZERO, POSITIVE = frozenset({-1}), frozenset({0}), frozenset({1})
NONPOSITIVE, NONNEGATIVE = NEGATIVE | ZERO, POSITIVE | ZERO
REAL = NEGATIVE | ZERO | POSITIVE
UNKNOWN = REAL | {_NOT_REAL}


def signs_of_sum(terms: Iterable[Signs]) -> Signs:
    parts = set(terms)
    together = frozenset().union(*parts) or ZERO
    if not together <= REAL:
        return UNKNOWN
    if together >= NEGATIVE | POSITIVE:
        return REAL
    return together if all(0 in part for part in parts) else together - ZERO


def signs_of_product(factors: Iterable[Signs]) -> Signs:
    def times(left: Signs, right: Signs) -> Signs:
        return frozenset(a * b for a in left for b in right) if left | right <= REAL else UNKNOWN

    return reduce(times, factors, POSITIVE)


def signs_of_power(base: Signs, exponent: int) -> Signs:
    if not base <= REAL:
        return UNKNOWN
    defined = base - ZERO if exponent < 0 else base
    return frozenset(sign ** abs(exponent) for sign in defined)


class Form:
    """Reads signs from sums, products, powers and the elementary functions.

    The expressions in `real` are known to be real, whatever their form.
    """

    def __init__(self, real: Iterable[sympy.Expr] = ()) -> None:
        self._real = set(real)
        self._known: dict[sympy.Expr, Signs] = {}

    def signs(self, node: sympy.Expr) -> Signs:
        if node not in self._known:
            signs = self._of_operation(node) if node.args else _of_atom(node)
            self._known[node] = signs & REAL if node in self._real else signs
        return self._known[node]

    def best_signs(self, node: sympy.Expr) -> Signs:
        """For the places where a sign decides something. A subclass may work harder there."""
        return self.signs(node)

    def is_real(self, node: sympy.Expr) -> bool:
        return self.signs(node) <= REAL

    def is_nonnegative(self, node: sympy.Expr) -> bool:
        return self.signs(node) <= NONNEGATIVE or self.best_signs(node) <= NONNEGATIVE

    def _of_operation(self, node: sympy.Expr) -> Signs:
        kind, first = type(node), node.args[0]
        if kind is sympy.Add:
            return signs_of_sum(map(self.signs, node.args))
        if kind is sympy.Mul:
            return signs_of_product(map(self.signs, node.args))
        if kind is sympy.Pow:
            return self._of_power(*node.args)
        if kind is sympy.Abs:
            return NONNEGATIVE if 0 in self.signs(first) else POSITIVE
        if len(node.args) > 1 or not self.is_real(first):
            return UNKNOWN
        if kind in (sympy.exp, sympy.cosh):
            return POSITIVE
        if kind in (sympy.sign, sympy.sinh, sympy.tanh):
            return self.signs(first)
        return REAL if kind is sympy.log and self.is_nonnegative(first) else UNKNOWN

    def _of_power(self, base: sympy.Expr, exponent: sympy.Expr) -> Signs:
        if exponent.is_Integer:
            return signs_of_power(self.signs(base), int(exponent))
        if not (self.is_real(exponent) and self.is_nonnegative(base)):
            return UNKNOWN
        return POSITIVE if self.signs(base) <= POSITIVE else NONNEGATIVE


def _of_atom(atom: sympy.Expr) -> Signs:
    possible = {
        -1: atom.is_negative is not False,
        0: atom.is_zero is not False,
        1: atom.is_positive is not False,
        _NOT_REAL: not atom.is_real,
    }
    return frozenset(sign for sign, can_be in possible.items() if can_be)
