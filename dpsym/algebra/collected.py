"""Polynomials in some variables whose coefficients are rational functions of the others.

Each coefficient keeps its own small denominator, where one common denominator would be huge.
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import sympy

from dpsym.algebra.allowance import spend
from dpsym.algebra.convert import Bridge, subexpressions
from dpsym.algebra.field import RationalFunction

Monomial = tuple[int, ...]
Collected = dict[Monomial, RationalFunction]


def polynomial_variables(expression: sympy.Expr) -> list[sympy.Symbol]:
    """The symbols that occur in no denominator and under no function."""
    nodes = subexpressions(expression)
    barriers = [
        node
        for node in nodes
        if node.args
        and not (
            node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer and node.exp > 0)
        )
    ]
    blocked = set(subexpressions(*barriers))
    return [node for node in nodes if node.is_Symbol and node not in blocked]


def collect(expression: sympy.Expr, variables: Sequence[sympy.Symbol]) -> Collected:
    """The nonzero coefficients of the expression as a polynomial in the variables."""
    bridge = Bridge()
    field = bridge.field
    constant = (0,) * len(variables)
    known: dict[Any, Collected] = {
        variable: {tuple(int(other == variable) for other in variables): field.one}
        for variable in variables
    }

    def summed(terms: dict[Monomial, list[RationalFunction]]) -> Collected:
        totals = ((monomial, field.total(parts)) for monomial, parts in terms.items())
        return {monomial: value for monomial, value in totals if not value.is_zero}

    def times(left: Collected, right: Collected) -> Collected:
        spend(100 * len(left) * len(right))
        terms = defaultdict(list)
        for first, a in left.items():
            for second, b in right.items():
                terms[tuple(map(operator.add, first, second))].append(a * b)
        return summed(terms)

    def value_of(node: sympy.Expr) -> Collected:
        return known[node] if node in known else {constant: bridge.to_field(node)}

    for node in subexpressions(expression):
        if not any(argument in known for argument in node.args):
            continue
        if node.is_Add:
            terms = defaultdict(list)
            for argument in node.args:
                for monomial, coefficient in value_of(argument).items():
                    terms[monomial].append(coefficient)
            known[node] = summed(terms)
        else:
            factors = node.args if node.is_Mul else [node.base] * int(node.exp)
            first, *rest = sorted(map(value_of, factors), key=len)
            for factor in rest:
                first = times(first, factor)
            known[node] = first
    return {monomial: c for monomial, c in value_of(expression).items() if not c.is_zero}
