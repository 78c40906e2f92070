"""The signs of elementary expressions where some strict inequalities hold."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

import sympy

from dpsym import limits
from dpsym.algebra.convert import subexpressions
from dpsym.algebra.signs import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    REAL,
    Form,
    Signs,
    signs_of_power,
    signs_of_product,
    signs_of_sum,
)
from dpsym.proof.elementary.positivity import Region
from dpsym.proof.elementary.rewriting import difference, linear_terms
from dpsym.proof.elementary.values import Values
from dpsym.proof.elementary.zero_test import RationalForm

# Pairs (smaller, larger). Both are real, and the inequality is strict.
Hypotheses: TypeAlias = Sequence[tuple[sympy.Expr, sympy.Expr]]
_GROWING = (sympy.exp, sympy.sinh, sympy.cosh, sympy.tanh)


class Assuming(Form):
    """Signs from the form of an expression, from the hypotheses, and from certificates."""

    def __init__(self, hypotheses: Hypotheses) -> None:
        super().__init__(real=(side for pair in hypotheses for side in pair))
        self._hypotheses = hypotheses
        self._best: dict[sympy.Expr, Signs] = {}

    def best_signs(self, node: sympy.Expr) -> Signs:
        if node not in self._best:
            # Stored at each step, because a rule may come back to this node through a hypothesis.
            signs = self._best[node] = self.signs(node)
            for rule in (self._by_chain, self._by_parts, self._by_value, self._by_certificate):
                if len(signs) > 1:
                    signs = self._best[node] = signs & rule(node, signs)
        return self._best[node]

    @cached_property
    def _chains(self) -> dict[sympy.Expr, Signs]:
        pairs = set(self._hypotheses)
        for middle in {small for small, _ in pairs}:
            pairs |= {(a, d) for a, b in pairs if b == middle for c, d in pairs if c == middle}
        rising = {_direction(large - small): POSITIVE for small, large in pairs}
        return rising | {_direction(small - large): NEGATIVE for small, large in pairs}

    def _by_chain(self, node: sympy.Expr, known: Signs) -> Signs:
        """From a chain of hypotheses whose two ends differ by a multiple of the node."""
        return self._chains.get(_direction(node), known) if self._hypotheses else known

    def _by_parts(self, node: sympy.Expr, known: Signs) -> Signs:
        if node.is_Add and known in (NONNEGATIVE, NONPOSITIVE):
            return signs_of_sum(map(self.best_signs, node.args))
        if node.is_Mul:
            return signs_of_product(map(self.best_signs, node.args))
        if node.is_Pow and node.exp.is_Integer:
            return signs_of_power(self.best_signs(node.base), int(node.exp))
        if node.is_Pow and self.is_real(node.exp):
            return POSITIVE if self.best_signs(node.base) <= POSITIVE else known
        if isinstance(node, sympy.Abs):
            return known if 0 in self.best_signs(node.args[0]) else POSITIVE
        return known

    def _by_value(self, node: sympy.Expr, known: Signs) -> Signs:
        if any(part.is_Symbol for part in subexpressions(node)):
            return known
        values, zero = Values({}), sympy.S.Zero
        if values.are_ordered(zero, node):
            return POSITIVE
        return NEGATIVE if values.are_ordered(node, zero) else known

    def _by_certificate(self, node: sympy.Expr, known: Signs) -> Signs:
        if not known <= REAL:
            return known
        signs = known & self._in_region(node)
        terms = linear_terms(node)
        scale = math.lcm(*(coefficient.q for coefficient, _ in terms))
        if (
            len(signs) > 1
            and any(isinstance(term, sympy.log) for _, term in terms)
            and all(abs(coefficient) * scale <= limits.EXPONENT for coefficient, _ in terms)
        ):
            # exp(f) - 1 has the sign of f, and is free of these logarithms.
            multiple = sympy.Mul(scale, node, evaluate=False)
            signs &= self._in_region(_exp_difference(multiple, sympy.S.Zero))
        return signs

    def _in_region(self, node: sympy.Expr) -> Signs:
        positive = [difference(large, small) for small, large in self._hypotheses]
        if any(isinstance(part, _GROWING) for part in subexpressions(node)):
            positive += [_exp_difference(large, small) for small, large in self._hypotheses]
        rational = RationalForm([node, *positive], self)
        goal, *assumed = rational.expressions
        for variable, exponent in rational.exponents.items():
            if self.signs(exponent) in (NEGATIVE, POSITIVE):
                assumed.insert(
                    0, variable - 1 if self.signs(exponent) == POSITIVE else 1 - variable
                )

        bridge = rational.bridge
        function, *functions = map(bridge.to_field, [goal, *assumed])
        square_roots = {
            bridge.to_field(root.variable).variables[0]: bridge.to_field(root.radicand)
            for root in rational.roots
            if root.order == 2 and rational.signs(root.variable) <= NONNEGATIVE
        }
        signs = dict(zip(bridge.field.names, map(rational.signs, bridge.meanings)))
        region = Region(bridge.field, signs, square_roots)
        for hypothesis in sorted(functions, key=lambda f: len(f.variables) > 1):
            region.assume_positive(hypothesis)
        return region.signs(function)


def _exp_difference(first: sympy.Expr, second: sympy.Expr) -> sympy.Expr:
    return difference(sympy.exp(first, evaluate=False), sympy.exp(second, evaluate=False))


def _direction(value: sympy.Expr) -> sympy.Expr:
    """The same for all positive rational multiples of a sum."""
    terms = linear_terms(value)
    scale = max(abs(coefficient) for coefficient, _ in terms) or 1
    return sympy.Add(*(coefficient / scale * term for coefficient, term in terms))
