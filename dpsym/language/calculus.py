"""Operations on the value of typed text that keep track of where it is defined."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

import sympy

from dpsym import limits
from dpsym.algebra.convert import SYMBOLIC, subexpressions
from dpsym.errors import InputError, LimitError
from dpsym.language.coordinates import Coordinates

Change = Mapping[sympy.Expr, sympy.Expr]
_Coefficients = dict[int, sympy.Expr]


class NoValue(InputError):
    """Something that must not vanish is zero."""


class Calculus:
    """`divisors` keeps all that must not be zero, since SymPy cancels x/x unseen."""

    def __init__(self, coordinates: Coordinates) -> None:
        self._coordinates = coordinates
        self.divisors: list[sympy.Expr] = []
        self.avoids_corners = False

    def require_nonzero(self, value: sympy.Expr) -> None:
        if value == 0:
            raise NoValue("this denominator is zero")
        self.divisors.append(value)

    def inverse(self, value: sympy.Expr) -> sympy.Expr:
        self.require_nonzero(value)
        # SymPy would ask of every term of a sum whether it is infinite.
        return sympy.Pow(value, -1, evaluate=not value.is_Add)

    def applied(self, function: Callable[..., sympy.Expr], argument: sympy.Expr) -> sympy.Expr:
        """SymPy's own simplification of a function is slow on long formulas, and not needed."""
        if function is sympy.log:
            self.require_nonzero(argument)
        if function in (sympy.Abs, sympy.sign) and (
            sign := self._coordinates.sign_by_order(argument)
        ):
            return sign * (argument if function is sympy.Abs else sympy.S.One)
        is_plain = argument.is_Rational and (argument == 0 or function in (sympy.Abs, sympy.sign))
        return function(argument, evaluate=bool(is_plain))

    def derivative(self, value: sympy.Expr, rates: Change) -> sympy.Expr:
        """It holds away from the corners of abs."""
        for node in subexpressions(value):
            if isinstance(node, sympy.Abs) and SYMBOLIC.derivative(node.args[0], rates) != 0:
                self.divisors.append(node.args[0])
                self.avoids_corners = True
        return SYMBOLIC.derivative(value, rates)

    def substituted(
        self, values: Sequence[sympy.Expr], change: Change, since: int = 0
    ) -> list[sympy.Expr]:
        """The divisors from `since` on belong to these values, and change with them."""
        divisors = self.divisors[since:]
        del self.divisors[since:]
        done = dict(change)
        try:
            for node in subexpressions(*values, *divisors):
                if node not in done:
                    done[node] = self._rebuilt(node, [done[part] for part in node.args])
            for divisor in divisors:
                self.require_nonzero(done[divisor])
        except NoValue:
            raise NoValue("at this value a denominator is zero, or no derivative exists") from None
        return [done[value] for value in values]

    def _rebuilt(self, node: sympy.Expr, parts: list[sympy.Expr]) -> sympy.Expr:
        if all(new is old for new, old in zip(parts, node.args)):
            return node
        if isinstance(node, sympy.Function):
            return self.applied(node.func, *parts)
        if node.is_Pow and node.exp.is_negative:
            self.require_nonzero(parts[0])
        return node.func(*parts)

    def coefficient(self, value: sympy.Expr, variable: sympy.Symbol, power: int) -> sympy.Expr:
        """Of a polynomial in the variable and its inverse."""
        known: dict[sympy.Expr, _Coefficients] = {variable: {1: sympy.S.One}}
        for node in subexpressions(value):
            if any(part in known for part in node.args):
                parts = [known.get(part, {0: part}) for part in node.args]
                known[node] = self._coefficients(node, parts, variable)
        return known.get(value, {0: value}).get(power, sympy.S.Zero)

    def _coefficients(
        self, node: sympy.Expr, parts: list[_Coefficients], variable: sympy.Symbol
    ) -> _Coefficients:
        if node.is_Add:
            return _collected([term for part in parts for term in part.items()])
        if node.is_Mul:
            return _multiplied(parts)
        if node.is_Pow and node.exp.is_Integer and len(parts[0]) == 1:
            ((power, factor),) = parts[0].items()
            if node.exp < 0:
                self.require_nonzero(factor)
            return {power * int(node.exp): factor**node.exp}
        if node.is_Pow and node.exp.is_Integer and node.exp > 0:
            return _multiplied([parts[0]] * int(node.exp))
        raise InputError(f"coeff needs a polynomial in {variable} and 1/{variable}")


def _collected(terms: list[tuple[int, sympy.Expr]]) -> _Coefficients:
    by_power = defaultdict(list)
    for power, term in terms:
        by_power[power].append(term)
    return {power: sympy.Add(*alike) for power, alike in by_power.items()}


def _multiplied(factors: list[_Coefficients]) -> _Coefficients:
    terms, span, work = 1, 0, 0
    for factor in factors:
        work += terms * len(factor)
        span += max(factor) - min(factor)
        terms = min(terms * len(factor), span + 1)
    if work > limits.TERMS:
        raise LimitError(f"coeff is limited to {limits.TERMS} products of terms")
    result = {0: sympy.S.One}
    for factor in factors:
        result = _collected([(i + j, a * b) for i, a in result.items() for j, b in factor.items()])
    return result
