"""Rewriting expressions with exp, log, roots and absolute values into a few plain forms.

Every rule is an identity for principal values, or has its condition checked.
"""

from collections.abc import Sequence

import sympy

from dpsym import limits
from dpsym.algebra.convert import rebuilt, subexpressions
from dpsym.algebra.generic import determinant
from dpsym.errors import LimitError, Undecided
from dpsym.proof.elementary.signs import Structure

Hypotheses = Sequence[tuple[sympy.Expr, sympy.Expr]]
_DECIDED = (sympy.exp, sympy.log, sympy.Abs, sympy.sign, sympy.sinh, sympy.cosh, sympy.tanh)


def with_determinants_expanded(expression: sympy.Expr) -> sympy.Expr:
    """Also refuses what is outside the decidable class."""
    done: dict[sympy.Basic, sympy.Expr] = {}

    def visit(node: sympy.Basic) -> sympy.Expr:
        if node not in done:
            if isinstance(node, sympy.Determinant) and isinstance(node.arg, sympy.MatrixBase):
                limits.whole_number(
                    "the size of a determinant", node.arg.rows, 0, limits.SYMBOLIC_SIZE
                )
                done[node] = sympy.S(determinant([[*map(visit, row)] for row in node.arg.tolist()]))
            else:
                _check_decidable(node)
                done[node] = rebuilt(node, [*map(visit, node.args)])
        return done[node]

    return visit(expression)


def _check_decidable(node: sympy.Basic) -> None:
    if node.is_Pow and node.exp.is_Rational and max(abs(node.exp.p), node.exp.q) > limits.DEGREE:
        raise LimitError(
            f"the exponent {limits.shortened(node.exp)} is beyond the limit of {limits.DEGREE}"
        )
    if node.is_Symbol and not node.is_commutative:
        raise Undecided(f"the symbol {limits.shortened(node)} does not commute")
    known = node.is_Add or node.is_Mul or node.is_Pow or isinstance(node, _DECIDED)
    if not (known or (node.is_Atom and isinstance(node, sympy.Expr))) or node.is_Matrix:
        raise Undecided(
            f"{type(node).__name__[:40]} is outside what dpsym decides: rational functions, "
            "with exponentials, logarithms, roots and absolute values"
        )


class Simplifier:
    """Leaves exp with no log among its terms, log, roots, and unresolved Abs, sign or powers."""

    def __init__(self, hypotheses: Hypotheses) -> None:
        self.structure = Structure()
        self._hypotheses = hypotheses
        self._signs: dict[sympy.Expr, int] | None = None

    def __call__(self, expression: sympy.Expr) -> sympy.Expr:
        done: dict[sympy.Expr, sympy.Expr] = {}
        for node in subexpressions(expression):
            sign = (
                self._assumed_sign(node.args[0]) if isinstance(node, sympy.Abs | sympy.sign) else 0
            )
            done[node] = self._rule(rebuilt(node, [done[argument] for argument in node.args]), sign)
        return done[expression]

    def _assumed_sign(self, value: sympy.Expr) -> int:
        """From a chain of hypotheses whose two ends differ by a multiple of the value."""
        if self._signs is None:
            pairs = set(self._hypotheses)
            for middle in {small for small, _ in pairs}:
                pairs |= {(a, d) for a, b in pairs if b == middle for c, d in pairs if c == middle}
            self._signs = {}
            for small, large in pairs:
                self._signs |= {_direction(large - small): 1, _direction(small - large): -1}
        return self._signs.get(_direction(value), 0)

    def _rule(self, node: sympy.Expr, assumed_sign: int) -> sympy.Expr:
        if isinstance(node, sympy.Abs | sympy.sign):
            return self._absolute(node, assumed_sign)
        if node is sympy.E:
            return sympy.exp(1, evaluate=False)
        if isinstance(node, sympy.exp):
            return self._exponential(node.args[0])
        if isinstance(node, sympy.sinh | sympy.cosh | sympy.tanh):
            up, down = self._exponential(node.args[0]), self._exponential(-node.args[0])
            if isinstance(node, sympy.tanh):
                return (up - down) / (up + down)
            return (up - down) / 2 if isinstance(node, sympy.sinh) else (up + down) / 2
        if node.is_Pow and node.exp.is_Rational:
            return self._power(node.base, node.exp)
        if node.is_Pow and self.structure.is_positive(node.base):
            return self._exponential(node.exp * sympy.log(node.base, evaluate=False))
        return node

    def _absolute(self, node: sympy.Expr, assumed_sign: int) -> sympy.Expr:
        (value,), is_sign = node.args, isinstance(node, sympy.sign)
        shows = self.structure.is_positive if is_sign else self.structure.is_nonnegative
        sign = assumed_sign or (1 if shows(value) else -1 if shows(-value) else 0)
        if sign:
            return sympy.Integer(sign) if is_sign else sign * value
        if not is_sign and self.structure.is_real(value):
            return sympy.Pow(sympy.Pow(value, 2, evaluate=False), sympy.S.Half, evaluate=False)
        return node

    def _exponential(self, exponent: sympy.Expr) -> sympy.Expr:
        factors, rest = [], []
        for coefficient, term in _linear_terms(exponent, sympy.S.One):
            if isinstance(term, sympy.log):
                factors.append(self._power(term.args[0], coefficient))
            else:
                rest.append(sympy.Mul(coefficient, term, evaluate=False))
        factors += [sympy.exp(sympy.Add(*rest, evaluate=False), evaluate=False)] if rest else []
        return sympy.Mul(*factors, evaluate=False)

    def _power(self, base: sympy.Expr, exponent: sympy.Rational) -> sympy.Expr:
        plain = sympy.Pow(base, exponent, evaluate=False)
        _check_decidable(plain)
        if exponent.is_Integer:
            return plain
        if base.is_Mul and all(map(self.structure.is_nonnegative, base.args)):
            return sympy.Mul(
                *(self._power(factor, exponent) for factor in base.args), evaluate=False
            )
        if base.is_Pow and base.exp.is_Rational and self.structure.is_nonnegative(base.base):
            return self._power(base.base, base.exp * exponent)
        if (
            base.is_Pow
            and base.exp.is_Integer
            and base.exp.is_even
            and base.exp != 2
            and self.structure.is_real(base.base)
        ):
            return self._power(sympy.Pow(base.base, 2, evaluate=False), base.exp / 2 * exponent)
        if isinstance(base, sympy.exp) and self.structure.is_real(base):
            return self._exponential(base.args[0] * exponent)
        return plain


def _direction(value: sympy.Expr) -> sympy.Expr:
    """The same for all positive rational multiples of a sum."""
    terms = _linear_terms(value, sympy.S.One)
    scale = max(abs(coefficient) for coefficient, _ in terms) or 1
    return sympy.Add(*(coefficient / scale * term for coefficient, term in terms))


def _linear_terms(node: sympy.Expr, scale: sympy.Expr) -> list[tuple[sympy.Rational, sympy.Expr]]:
    """The expression times the scale, as rational multiples of terms that are not sums."""
    if node.is_Add:
        return [pair for term in node.args for pair in _linear_terms(term, scale)]
    others = [factor for factor in sympy.Mul.make_args(node) if not factor.is_Rational]
    scale = sympy.Mul(
        scale, *(factor for factor in sympy.Mul.make_args(node) if factor.is_Rational)
    )
    if node.is_Mul and len(others) == 1:
        return _linear_terms(others[0], scale)
    return [(scale, sympy.Mul(*others, evaluate=False))]
