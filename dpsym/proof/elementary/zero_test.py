"""Showing that an elementary expression is zero, by making it a rational function.

Exponentials, logarithms and roots become new variables. Treating related things as independent
can miss a zero, but cannot invent one.
"""

from collections.abc import Hashable

import sympy
from flint import fmpz, fmpz_mat

from dpsym.algebra.allowance import AllowanceExceeded, allowance
from dpsym.algebra.collected import collect, polynomial_variables
from dpsym.algebra.convert import Bridge, rebuilt, subexpressions
from dpsym.algebra.field import Factor
from dpsym.proof.elementary.rewriting import Hypotheses, Simplifier

# Past this many term products in one step, working coefficient by coefficient is faster.
_PLAIN_WORK = 3_000_000


class _Rationalizer:
    def __init__(self, expression: sympy.Expr, hypotheses: Hypotheses) -> None:
        simplify = Simplifier(hypotheses)
        self._structure = simplify.structure
        self.bridge = Bridge()
        # Each root, innermost first, with its order and the radicand.
        self.roots: list[tuple[sympy.Expr, int, sympy.Expr]] = []
        self._variables: dict[Hashable, sympy.Expr] = {}
        self._exponents: dict[sympy.Expr, sympy.Expr] = {}
        simplified = simplify(expression)
        self._done = self._exponentials(
            [n for n in subexpressions(simplified) if isinstance(n, sympy.exp)]
        )
        self.expression = self._rational(simplified)

    def _variable(self, key: Hashable) -> sympy.Expr:
        return self._variables.setdefault(key, sympy.Dummy())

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
        variables = [sympy.Dummy() for _ in basis]
        if all(map(self._structure.is_real, nodes)):
            for variable, row in zip(variables, basis):
                poly = bridge.field.context.from_dict(dict(zip(monomials, row)))
                self._exponents[variable] = bridge.to_sympy(
                    bridge.field.from_polynomial(poly) / scale
                )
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
            return self._root(sympy.S.NegativeOne, 2)
        arguments = [*map(self._rational, node.args)]
        if not arguments or node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer):
            return rebuilt(node, arguments)
        if node.is_Pow and node.exp.is_Rational:
            return self._root(arguments[0], node.exp.q) ** node.exp.p
        if isinstance(node, sympy.log) and self._structure.is_nonnegative(node.args[0]):
            return self._logarithm(arguments[0])
        return self._variable((node.func, *map(self._key, arguments)))

    def _root(self, radicand: sympy.Expr, order: int) -> sympy.Expr:
        if radicand.is_Rational and radicand > 0:
            primes = _small_factors(radicand)
            if [e for _, e in primes] != [1]:
                return sympy.Mul(*(self._root(sympy.Integer(p), order) ** e for p, e in primes))
        key = ("root", order, self._key(radicand))
        if key not in self._variables:
            self.roots.append((self._variable(key), order, radicand))
        return self._variables[key]

    def _logarithm(self, argument: sympy.Expr) -> sympy.Expr:
        """Of the absolute value: the sum of log |f| over its factors."""
        function = self.bridge.to_field(argument).factored()
        if function.is_zero:
            raise ZeroDivisionError
        constant = abs(sympy.Rational(int(function.coefficient.p), int(function.coefficient.q)))
        terms = [e * self._variable(("log", p)) for p, e in _small_factors(constant)]
        return sympy.Add(*terms, *(e * self._log_size(f) for f, e in function.powers.items()))

    def _log_size(self, factor: Factor) -> sympy.Expr:
        variable = self.bridge.polynomial_to_sympy(factor.poly) if len(factor.poly) == 1 else None
        if variable in self._exponents:
            return self._rational(self._exponents[variable])
        for root, order, radicand in self.roots:
            if variable == root:
                return self._logarithm(radicand) / order
        return self._variable(("log", factor))


def _small_factors(number: sympy.Rational) -> list[tuple[int, int]]:
    """A factorization whose largest factors need not be prime."""
    parts = ((fmpz(number.p), 1), (fmpz(number.q), -1))
    return [
        (int(p), sign * int(e)) for part, sign in parts for p, e in part.factor(trial_limit=1000)
    ]


def is_zero(expression: sympy.Expr, hypotheses: Hypotheses = ()) -> bool:
    """True only if the expression is zero wherever it is defined and the hypotheses hold.

    A denominator that is identically zero may raise ZeroDivisionError.
    """
    rational = _Rationalizer(expression, hypotheses)
    bridge, field = rational.bridge, rational.bridge.field
    variables = [] if rational.roots else polynomial_variables(rational.expression)
    try:
        with allowance(_PLAIN_WORK if variables else float("inf")):
            value = bridge.to_field(rational.expression)
    except AllowanceExceeded:
        if not variables:
            raise
        return not collect(rational.expression, variables)
    for root, order, radicand in reversed(rational.roots):
        variable, base = bridge.to_field(root), bridge.to_field(radicand)
        terms = enumerate(field.coefficients(value.numerator(), variable))
        value = field.total(c * base ** (i // order) * variable ** (i % order) for i, c in terms)
    return bool(value.is_zero)
