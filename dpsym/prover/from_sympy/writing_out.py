"""Writing out sums, derivatives, determinants and the like in the nodes that the checker knows.

SymPy's `doit` is not used: it has no size limit, and it simplifies by rules of its own.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

import sympy
from flint import fmpq
from sympy.polys.domains import EX, QQ, QQ_I, ZZ, ZZ_I

from dpsym import limits
from dpsym.algebra.allowance import spend
from dpsym.algebra.convert import SYMBOLIC, Evaluator, from_fmpq, rebuilt, subexpressions
from dpsym.algebra.generic import determinant
from dpsym.errors import InputError, Undecided
from dpsym.proof.elementary.nodes import (
    check_degrees,
    check_known,
    divisors_among,
    is_arithmetic,
    unknown,
)
from dpsym.prover.from_sympy.variables import Variables, key_of

_NOT_FINITE = (sympy.zoo, sympy.nan, sympy.oo, -sympy.oo)


@dataclass
class _Scope:
    """The indices of the enclosing sums, and how many terms those sums have in all."""

    indices: dict[Hashable, sympy.Integer] = field(default_factory=dict)
    terms: int = 1
    done: dict[sympy.Basic, sympy.Expr] = field(default_factory=dict)


class Writer:
    """Writes out the expressions of one statement.

    `divisors` gathers the denominators that a derivative or a determinant may cancel.
    """

    def __init__(self, variables: Variables) -> None:
        self.divisors: list[sympy.Expr] = []
        self._variables = variables
        self._outermost = _Scope()
        self._differentiated_by: set[sympy.Symbol] = set()
        self._rules: dict[type, Callable[[sympy.Basic, _Scope], sympy.Expr]] = {
            sympy.Symbol: self._symbol,
            sympy.Dummy: self._symbol,
            sympy.Idx: self._index,
            sympy.Indexed: self._indexed,
            sympy.UnevaluatedExpr: lambda node, scope: self._written(node.args[0], scope),
            sympy.Poly: self._polynomial,
            sympy.Pow: self._power,
            sympy.log: self._logarithm,
            sympy.factorial: self._count,
            sympy.binomial: self._count,
            sympy.Sum: self._series,
            sympy.Product: self._series,
            sympy.Derivative: self._derivative,
            sympy.Determinant: self._determinant,
        }

    def __call__(self, expression: sympy.Basic) -> sympy.Expr:
        return self._written(expression, self._outermost)

    def check_indices(self, written: Sequence[sympy.Expr]) -> None:
        """b[k] and b[1] are independent only while nothing else speaks of k."""
        free = self._variables.in_indices
        if free and (self._differentiated_by or not free.isdisjoint(subexpressions(*written))):
            raise Undecided("a symbol in an index cannot be used elsewhere, or beside a derivative")

    def _written(self, node: sympy.Basic, scope: _Scope) -> sympy.Expr:
        if node not in scope.done:
            scope.done[node] = self._rules.get(type(node), self._plain)(node, scope)
        return scope.done[node]

    def _plain(self, node: sympy.Basic, scope: _Scope) -> sympy.Expr:
        if not node.args and node in _NOT_FINITE:
            raise InputError(
                "the statement is not finite: it has a zero denominator, an infinity or a NaN"
            )
        check_known(node)
        return rebuilt(node, [self._written(argument, scope) for argument in node.args])

    def _folded(self, node: sympy.Basic, scope: _Scope) -> sympy.Expr:
        """As a rational number, if it is arithmetic on numbers."""
        value = self._written(node, scope)
        nodes = subexpressions(value)
        if not all(is_arithmetic(part) and not part.is_Symbol for part in nodes):
            return value
        check_degrees(nodes)
        try:
            return from_fmpq(Evaluator(fmpq, fmpq)(value))
        except ZeroDivisionError:
            raise InputError("an exponent, an index or a bound has a zero denominator") from None

    def _whole(self, node: sympy.Basic, scope: _Scope, what: str) -> int:
        if node in _NOT_FINITE or not (value := self._folded(node, scope)).is_Integer:
            raise Undecided(f"{what} must be a whole number, not {limits.shortened(node)}")
        return int(value)

    def _symbol(self, node: sympy.Symbol, scope: _Scope) -> sympy.Expr:
        key = key_of(node)
        return scope.indices[key] if key in scope.indices else self._variables.symbol(node)

    def _index(self, node: sympy.Idx, scope: _Scope) -> sympy.Expr:
        if len(node.args) > 1 and key_of(node.label) not in scope.indices:
            raise unknown("an Idx with a range, which no sum binds,")
        return self._written(node.label, scope)

    def _indexed(self, node: sympy.Indexed, scope: _Scope) -> sympy.Expr:
        base = node.base
        if type(base) is not sympy.IndexedBase or type(base.label) is not sympy.Symbol:
            raise unknown("this kind of Indexed")
        indices = [self._folded(index, scope) for index in node.indices]
        return self._variables.entry(base, indices)

    def _polynomial(self, node: sympy.Poly, scope: _Scope) -> sympy.Expr:
        ground = node.domain
        while ground.is_PolynomialRing or ground.is_FractionField:
            ground = ground.domain
        if not (ground in (ZZ, QQ, ZZ_I, QQ_I, EX) or ground.is_AlgebraicField):
            raise unknown(f"a Poly over {limits.shortened(node.domain)}")
        return self._written(node.as_expr(), scope)

    def _power(self, node: sympy.Pow, scope: _Scope) -> sympy.Expr:
        power = rebuilt(node, [self._written(node.base, scope), self._folded(node.exp, scope)])
        check_known(power)
        return power

    def _logarithm(self, node: sympy.log, scope: _Scope) -> sympy.Expr:
        top, *base = (sympy.log(self._written(a, scope), evaluate=False) for a in node.args)
        return sympy.Mul(top, *(sympy.Pow(b, -1, evaluate=False) for b in base), evaluate=False)

    def _count(self, node: sympy.Function, scope: _Scope) -> sympy.Expr:
        what = f"an argument of {type(node).__name__}"
        arguments = [self._whole(argument, scope, what) for argument in node.args]
        limits.whole_number(what, max(map(abs, arguments)), None, limits.DEGREE)
        return self._written(node.func(*arguments), self._outermost)

    def _series(self, node: sympy.Sum | sympy.Product, scope: _Scope) -> sympy.Expr:
        operation = sympy.Add if type(node) is sympy.Sum else sympy.Mul
        return self._over(operation, node.function, node.limits, scope)

    def _over(
        self, operation: type, body: sympy.Expr, ranges: Sequence[sympy.Tuple], scope: _Scope
    ) -> sympy.Expr:
        """The last range is the outermost."""
        if not ranges:
            return self._written(body, scope)
        *inner, (index, low, high) = ranges
        label = index.label if type(index) is sympy.Idx else index
        check_known(label)
        start, last = (self._whole(b, scope, "a bound of a sum or product") for b in (low, high))
        values = range(min(start, last + 1), max(start, last + 1))
        terms = scope.terms * (values.stop - values.start)
        limits.check_terms(terms)
        parts = []
        for value in values:
            spend(1)
            indices = scope.indices | {key_of(label): sympy.Integer(value)}
            parts.append(self._over(operation, body, inner, _Scope(indices, terms)))
        result = operation(*parts, evaluate=False)
        if start <= last + 1:
            return result
        # SymPy's convention, after Karr: a range that runs backwards gives the inverse.
        if operation is sympy.Add:
            return sympy.Mul(-1, result, evaluate=False)
        return sympy.Pow(result, -1, evaluate=False)

    def _derivative(self, node: sympy.Derivative, scope: _Scope) -> sympy.Expr:
        value, total = self._written(node.expr, scope), 0
        for written, count in node.variable_count:
            variable = self._written(written, scope)
            order = self._whole(count, scope, "the order of a derivative")
            if not variable.is_Symbol or variable.is_rational or order < 0:
                raise unknown(f"a derivative in {limits.shortened(written)} of order {order}")
            total = limits.whole_number(
                "the order of a derivative", total + order, 0, limits.DIFFERENTIATIONS
            )
            self._differentiated_by.add(variable)
            for _ in range(order):
                value = self._differentiated(value, variable)
        return value

    def _differentiated(self, value: sympy.Expr, variable: sympy.Symbol) -> sympy.Expr:
        nodes = subexpressions(value)
        spend(len(nodes))
        # The product rule makes a term for each factor, and each term has all the factors.
        lengths = [len(node.args) for node in nodes if node.is_Mul]
        limits.check_terms(max(sum(lengths), max(lengths, default=0) ** 2))
        self.divisors += divisors_among(nodes)
        # An absolute value has no derivative where it is zero.
        corners = (node.args[0] for node in nodes if isinstance(node, sympy.Abs))
        self.divisors += [corner for corner in corners if variable in subexpressions(corner)]
        return SYMBOLIC.derivative(value, {variable: 1})

    def _determinant(self, node: sympy.Determinant, scope: _Scope) -> sympy.Expr:
        matrix = node.arg
        if type(matrix) not in (sympy.ImmutableDenseMatrix, sympy.ImmutableSparseMatrix):
            raise unknown(type(matrix).__name__[:40])
        limits.whole_number("the size of a determinant", matrix.rows, 0, limits.SYMBOLIC_SIZE)
        limits.check_terms(scope.terms * 2**matrix.rows)
        rows = [[self._written(entry, scope) for entry in row] for row in matrix.tolist()]
        self.divisors += divisors_among(subexpressions(*(entry for row in rows for entry in row)))
        return sympy.S(determinant(rows))
