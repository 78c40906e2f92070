"""Showing that an elementary expression is zero, by making it a rational function.

Exponentials, logarithms and roots become new variables. Treating related things as independent
can miss a zero, but cannot invent one.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import sympy
from flint import fmpz, fmpz_mat

from dpsym.algebra.allowance import AllowanceExceeded, allowance
from dpsym.algebra.collected import collect, polynomial_variables
from dpsym.algebra.convert import Bridge, rebuilt, subexpressions
from dpsym.algebra.factors import Factor
from dpsym.algebra.signs import POSITIVE, REAL, UNKNOWN, Form, Signs
from dpsym.proof.elementary.nodes import is_arithmetic
from dpsym.proof.elementary.rewriting import Simplifier, linear_terms

# Past this many term products in one step, working coefficient by coefficient is faster.
_PLAIN_WORK = 3_000_000


class Root(NamedTuple):
    variable: sympy.Expr
    order: int
    radicand: sympy.Expr


class RationalForm:
    """`expressions` are rational functions of the symbols, and of new variables that they share.

    `roots` lists the variables that are roots, innermost first. `exponents` has the exponent of
    each that is a real exponential.
    """

    def __init__(self, expressions: Sequence[sympy.Expr], form: Form) -> None:
        self.bridge = Bridge()
        self.roots: list[Root] = []
        self.exponents: dict[sympy.Expr, sympy.Expr] = {}
        self._form = form
        self._variables: dict[Hashable, sympy.Expr] = {}
        self._signs: dict[sympy.Expr, Signs] = {}
        simplified = [*map(Simplifier(form), expressions)]
        self._done = self._exponentials(
            [node for node in subexpressions(*simplified) if isinstance(node, sympy.exp)]
        )
        self.expressions = [*map(self._rational, simplified)]

    def signs(self, variable: sympy.Expr) -> Signs:
        return self._signs[variable] if variable in self._signs else self._form.signs(variable)

    def _variable(self, key: Hashable, signs: Signs) -> sympy.Expr:
        if key not in self._variables:
            self._variables[key] = sympy.Dummy()
            self._signs[self._variables[key]] = signs
        return self._variables[key]

    def _key(self, value: sympy.Expr) -> Hashable:
        function = self.bridge.to_field(value).factored()
        return str(function.coefficient), frozenset(function.powers.items())

    def _exponentials(self, nodes: list[sympy.Expr]) -> dict[sympy.Expr, sympy.Expr]:
        """Each as a monomial in the exponentials of a basis for the lattice of all exponents."""
        if not nodes:
            return {}
        bridge = Bridge()
        exponents = [bridge.to_field(node.args[0]) for node in nodes]
        scale = bridge.field.one
        for exponent in exponents:
            scale *= (exponent * scale).denominator() * (exponent * scale).coefficient.q
        polys = [(e * scale).numerator() * (e * scale).coefficient.p for e in exponents]
        monomials = sorted({m for poly in polys for m in poly.monoms()})
        rows = [[poly[m] for m in monomials] for poly in polys]
        basis = [row for row in fmpz_mat(rows).hnf().tolist() if any(row)] if monomials else []
        are_real = all(self._form.is_real(node.args[0]) for node in nodes)
        signs = POSITIVE if are_real else UNKNOWN
        variables = [self._variable(("exp", i), signs) for i in range(len(basis))]
        for variable, row in zip(variables, basis) if are_real else ():
            poly = bridge.field.context.from_dict(dict(zip(monomials, row)))
            self.exponents[variable] = bridge.to_sympy(bridge.field.from_polynomial(poly) / scale)
        result = {}
        for node, row in zip(nodes, rows):
            factors = []
            for variable, vector in zip(variables, basis):
                lead = next(i for i, entry in enumerate(vector) if entry)
                times = row[lead] / vector[lead]
                row = [a - times * b for a, b in zip(row, vector)]
                factors.append(variable ** int(times))
            result[node] = sympy.Mul(*factors)
        return result

    def _rational(self, node: sympy.Expr) -> sympy.Expr:
        if node not in self._done:
            self._done[node] = self._convert(node)
        return self._done[node]

    def _convert(self, node: sympy.Expr) -> sympy.Expr:
        if node is sympy.I:
            return self._root(sympy.S.NegativeOne, 2, UNKNOWN)
        arguments = [*map(self._rational, node.args)]
        if not arguments or is_arithmetic(node):
            return rebuilt(node, arguments)
        if node.is_Pow and node.exp.is_Rational:
            # Not the signs of the node itself: a hypothesis can make a power of a root real.
            root = sympy.Pow(node.base, sympy.Rational(1, node.exp.q), evaluate=False)
            return self._root(arguments[0], node.exp.q, self._form.signs(root)) ** node.exp.p
        if isinstance(node, sympy.log) and self._form.is_nonnegative(node.args[0]):
            return self._logarithm(arguments[0])
        return self._variable((node.func, *map(self._key, arguments)), self._form.signs(node))

    def _root(self, radicand: sympy.Expr, order: int, signs: Signs) -> sympy.Expr:
        if radicand.is_Rational and radicand > 0:
            primes = _small_factors(radicand)
            if [e for _, e in primes] != [1]:
                roots = (self._root(sympy.Integer(p), order, POSITIVE) ** e for p, e in primes)
                return sympy.Mul(*roots)
        key = ("root", order, self._key(radicand))
        if key not in self._variables:
            self.roots.append(Root(self._variable(key, signs), order, radicand))
        return self._variables[key]

    def _logarithm(self, argument: sympy.Expr) -> sympy.Expr:
        """Of the absolute value: the sum of log |f| over its factors."""
        function = self.bridge.to_field(argument).factored()
        if function.is_zero:
            raise ZeroDivisionError
        constant = abs(sympy.Rational(int(function.coefficient.p), int(function.coefficient.q)))
        terms = [e * self._variable(("log", p), POSITIVE) for p, e in _small_factors(constant)]
        return sympy.Add(*terms, *(e * self._log_size(f) for f, e in function.powers.items()))

    def _log_size(self, factor: Factor) -> sympy.Expr:
        variable = self.bridge.polynomial_to_sympy(factor.poly) if len(factor.poly) == 1 else None
        if variable in self.exponents:
            return self._rational(self.exponents[variable])
        for root, order, radicand in self.roots:
            if variable == root:
                return self._logarithm(radicand) / order
        return self._variable(("log", factor), REAL)


def _small_factors(number: sympy.Rational) -> list[tuple[int, int]]:
    """A factorization whose largest factors need not be prime."""
    parts = ((fmpz(number.p), 1), (fmpz(number.q), -1))
    return [
        (int(p), sign * int(e)) for part, sign in parts for p, e in part.factor(trial_limit=1000)
    ]


def is_zero(expression: sympy.Expr, form: Form) -> bool:
    """True only if the expression is zero wherever it is defined and `form`'s signs hold.

    A denominator that is identically zero may raise ZeroDivisionError.
    """
    rational = RationalForm([expression], form)
    bridge, field, (function,) = rational.bridge, rational.bridge.field, rational.expressions
    variables = [] if rational.roots else polynomial_variables(function)
    try:
        with allowance(_PLAIN_WORK if variables else float("inf")):
            parts = linear_terms(function)
            if field.cancel_term_by_term(bridge.to_field(c) * bridge.to_field(p) for c, p in parts):
                return True
            value = bridge.to_field(function)
    except AllowanceExceeded:
        if not variables:
            raise
        return not collect(function, variables)
    for root, order, radicand in reversed(rational.roots):
        variable, base = bridge.to_field(root), bridge.to_field(radicand)
        terms = enumerate(field.coefficients(value.numerator(), variable))
        value = field.total(c * base ** (i // order) * variable ** (i % order) for i, c in terms)
    return bool(value.is_zero)
