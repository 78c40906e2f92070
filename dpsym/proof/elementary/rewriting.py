"""Rewriting expressions with exp, log, roots and absolute values into a few plain forms.

Every rule is an identity for principal values, or has its condition checked.
"""

import sympy

from dpsym.algebra.convert import rebuilt, subexpressions
from dpsym.algebra.signs import NEGATIVE, NONPOSITIVE, POSITIVE, ZERO, Form
from dpsym.proof.elementary.nodes import check_exponent


class Simplifier:
    """Leaves exp with no log among its terms, log, roots, and unresolved Abs, sign or powers."""

    def __init__(self, form: Form) -> None:
        self._form = form
        self._done: dict[sympy.Expr, sympy.Expr] = {}

    def __call__(self, expression: sympy.Expr) -> sympy.Expr:
        for node in subexpressions(expression):
            if node not in self._done:
                self._done[node] = self._rule(node, [self._done[part] for part in node.args])
        return self._done[expression]

    def _rule(self, original: sympy.Expr, arguments: list[sympy.Expr]) -> sympy.Expr:
        # A hypothesis is matched as it was written, so these two ask about the original.
        if isinstance(original, sympy.Abs):
            return self._absolute(original.args[0], arguments[0])
        if isinstance(original, sympy.sign):
            return self._sign(original.args[0], arguments[0])
        node = rebuilt(original, arguments)
        if node.is_Symbol and node.is_zero:
            return sympy.S.Zero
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
        if node.is_Pow and self._form.best_signs(node.base) <= POSITIVE:
            logarithm = sympy.log(node.base, evaluate=False)
            terms = (sympy.Mul(*term, logarithm, evaluate=False) for term in linear_terms(node.exp))
            return self._exponential(sympy.Add(*terms, evaluate=False))
        return node

    def _absolute(self, original: sympy.Expr, value: sympy.Expr) -> sympy.Expr:
        if self._form.is_nonnegative(original):
            return value
        if self._form.best_signs(original) <= NONPOSITIVE:
            return negated(value)
        if original.is_Mul:
            sizes = (self._absolute(part, self(part)) for part in original.args)
            return sympy.Mul(*sizes, evaluate=False)
        _, value = _oriented(value)
        if self._form.is_real(original):
            return sympy.Pow(sympy.Pow(value, 2, evaluate=False), sympy.S.Half, evaluate=False)
        return sympy.Abs(value, evaluate=False)

    def _sign(self, original: sympy.Expr, value: sympy.Expr) -> sympy.Expr:
        signs = self._form.best_signs(original)
        if signs in (NEGATIVE, ZERO, POSITIVE):
            return sympy.Integer(*signs)
        orientation, value = _oriented(value)
        return sympy.Mul(orientation, sympy.sign(value, evaluate=False), evaluate=False)

    def _exponential(self, exponent: sympy.Expr) -> sympy.Expr:
        factors, rest = [], []
        for coefficient, term in linear_terms(exponent):
            if isinstance(term, sympy.log):
                factors.append(self._power(term.args[0], coefficient))
            else:
                rest.append(sympy.Mul(coefficient, term, evaluate=False))
        factors += [sympy.exp(sympy.Add(*rest, evaluate=False), evaluate=False)] if rest else []
        return sympy.Mul(*factors, evaluate=False)

    def _power(self, base: sympy.Expr, exponent: sympy.Rational) -> sympy.Expr:
        check_exponent(exponent)
        form = self._form
        if exponent.is_Integer:
            return sympy.Pow(base, exponent, evaluate=False)
        if base.is_Mul and (parts := [*filter(form.is_nonnegative, base.args)]):
            others = [part for part in base.args if part not in parts]
            parts += [sympy.Mul(*others, evaluate=False)] if others else []
            return sympy.Mul(*(self._power(part, exponent) for part in parts), evaluate=False)
        if base.is_Pow and base.exp.is_Rational and form.is_nonnegative(base.base):
            return self._power(base.base, base.exp * exponent)
        if base.is_Pow and base.exp.is_Integer and base.exp.is_even and form.is_real(base.base):
            power = base.exp * exponent
            if power.is_Integer:
                return self._power(self._absolute(base.base, base.base), power)
            base, exponent = sympy.Pow(base.base, 2, evaluate=False), power / 2
        if isinstance(base, sympy.exp) and form.is_real(base.args[0]):
            return self._exponential(base.args[0] * exponent)
        return sympy.Pow(base, exponent, evaluate=False)


def _oriented(value: sympy.Expr) -> tuple[int, sympy.Expr]:
    """The value as 1 or -1 times an expression that is the same for a - b and b - a."""
    collected = sympy.Add(*(coefficient * term for coefficient, term in linear_terms(value)))
    return (-1, -collected) if collected.could_extract_minus_sign() else (1, collected)


def negated(value: sympy.Expr) -> sympy.Expr:
    return sympy.Mul(-1, value, evaluate=False)


def difference(lhs: sympy.Expr, rhs: sympy.Expr) -> sympy.Expr:
    return sympy.Add(lhs, negated(rhs), evaluate=False)


def linear_terms(
    node: sympy.Expr, scale: sympy.Rational = sympy.S.One
) -> list[tuple[sympy.Rational, sympy.Expr]]:
    """The expression times the scale, as rational multiples of terms that are not sums."""
    if node.is_Add:
        return [pair for term in node.args for pair in linear_terms(term, scale)]
    factors = sympy.Mul.make_args(node)
    others = [factor for factor in factors if not factor.is_Rational]
    scale = sympy.Mul(scale, *(factor for factor in factors if factor.is_Rational))
    if node.is_Mul and len(others) == 1:
        return linear_terms(others[0], scale)
    return [(scale, sympy.Mul(*others, evaluate=False))]
