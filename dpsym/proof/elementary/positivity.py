"""Certificates for the sign of a rational function of variables whose own signs are known.

Each rule gives a set of signs that holds the true one, so a rule that fails only says less.
"""

from collections.abc import Iterator
from typing import TypeAlias

from dpsym.algebra.factors import Factor
from dpsym.algebra.field import Field, RationalFunction
from dpsym.algebra.signs import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    REAL,
    ZERO,
    Signs,
    signs_of_power,
    signs_of_product,
    signs_of_sum,
)

# A variable's name, and what it equals in newer variables.
Change: TypeAlias = dict[str, RationalFunction]
# Each square that is completed, and each root that is removed, doubles the degree.
_LONGEST_SQUARED, _MOST_ROOTS = 300, 3
# A variable of a higher degree keeps its place: as a sum of gaps it would expand too far.
_HIGHEST_CHANGED = 1000


class Region:
    """The values of a field's variables that have the given signs, and meet what is assumed.

    `square_roots` has the radicand of each variable that is a square root, innermost first.
    """

    def __init__(self, field: Field, signs: dict[str, Signs], square_roots: Change) -> None:
        self._field = field
        self._signs = signs
        self._square_roots = square_roots
        self._changes: Change = {}
        self._assumed: dict[Factor, Signs] = {}
        self._found: dict[Factor, Signs] = {}

    def signs(self, function: RationalFunction) -> Signs:
        """The signs that the function can have here."""
        powers = function.powers.items()
        factors = (signs_of_power(self._of_factor(factor), power) for factor, power in powers)
        return signs_of_product([_of_number(function.coefficient), *factors])

    def _of_factor(self, factor: Factor) -> Signs:
        if factor not in self._found:
            # Stored at once, because a rule that changes nothing comes back to this factor.
            signs = self._found[factor] = self._by_terms(factor)
            rules = (self._by_factors, self._by_roots, self._by_gaps, self._by_square)
            for rule in rules if signs <= REAL else ():
                if len(signs) > 1:
                    signs &= rule(factor)
            self._found[factor] = signs
        return self._found[factor]

    def _by_terms(self, factor: Factor) -> Signs:
        """Positive coefficients in positive variables, and even powers of real ones."""
        signs = [self._signs[name] for name in self._field.names]
        others = [i for i, d in enumerate(factor.poly.degrees()) if d > 0 and signs[i] != POSITIVE]
        terms: Iterator[Signs] = map(_of_number, factor.poly.coeffs())
        if others:
            terms = (
                signs_of_product(
                    [term, *(signs_of_power(signs[i], int(powers[i])) for i in others if powers[i])]
                )
                for term, powers in zip(terms, factor.poly.monoms())
            )
        found = signs_of_sum(terms)
        return found & self._assumed.get(factor, found)

    def _by_factors(self, factor: Factor) -> Signs:
        function = self._field.from_polynomial(factor.poly).factored()
        return REAL if factor in function.powers else self.signs(function)

    def _by_roots(self, factor: Factor) -> Signs:
        variables = self._field.from_polynomial(factor.poly).variables
        roots = [name for name in reversed(self._square_roots) if name in variables]
        signs = REAL
        for name in roots if factor.irreducible and len(roots) <= _MOST_ROOTS else ():
            if 1 in signs and -1 in signs:
                signs &= self._by_root(factor, name)
        return signs

    def _by_root(self, factor: Factor, name: str) -> Signs:
        """With r a square root, A + B r has the sign of its term with the larger square."""
        radicand, parts = self._square_roots[name], self._coefficients(factor, name)
        a, b = (
            self._field.total(c * radicand**i for i, c in enumerate(parts[start::2]))
            for start in (0, 1)
        )
        excess, signs = self.signs(b**2 * radicand - a**2), REAL
        for larger, when in ((b, NONNEGATIVE), (a, NONPOSITIVE)):
            if excess <= when:
                signs &= self.signs(larger) | ZERO if 0 in excess else self.signs(larger) - ZERO
        return signs

    def _by_gaps(self, factor: Factor) -> Signs:
        function = self._field.from_polynomial(factor.poly)
        if not factor.irreducible or self._changes.keys().isdisjoint(function.variables):
            return REAL
        return self.signs(self._changed(function))

    def _by_square(self, factor: Factor) -> Signs:
        """Completing the square: 4 A (A v^2 + B v + C) = (2 A v + B)^2 + 4 A C - B^2."""
        names = [n for n, degree in zip(self._field.names, factor.poly.degrees()) if degree == 2]
        if not names or not factor.irreducible or len(factor.poly) > _LONGEST_SQUARED:
            return REAL
        c, b, a = self._coefficients(factor, names[0])
        rest = self.signs(4 * a * c - b**2)
        if rest <= POSITIVE:
            return self.signs(a) - ZERO
        return self.signs(a) | self.signs(c) | ZERO if rest <= NONNEGATIVE else REAL

    def _coefficients(self, factor: Factor, name: str) -> list[RationalFunction]:
        return self._field.coefficients(factor.poly, self._field.symbol(name))

    def assume_positive(self, function: RationalFunction) -> None:
        """Keep only the values where the function is positive, as far as the rules can use it."""
        function = self._changed(function).factored()
        signs = {
            factor: signs_of_power(self._by_terms(factor) - ZERO, power)
            for factor, power in function.powers.items()
        }
        unsettled = [factor for factor in signs if signs[factor] not in (NEGATIVE, POSITIVE)]
        if len(unsettled) != 1 or not signs.pop(factor := unsettled[0]) <= REAL:
            return
        sign = signs_of_product([_of_number(function.coefficient), *signs.values()])
        self._assumed[factor] = sign
        positive = self._field.from_polynomial(factor.poly) * (1 if sign == POSITIVE else -1)
        # A gap could bring back a root that `_by_root` has removed, and neither would end.
        if self._square_roots.keys().isdisjoint(positive.variables):
            self._changes |= self._as_gap(factor, positive) or self._as_shares(positive)
        self._found.clear()

    def _changed(self, function: RationalFunction) -> RationalFunction:
        for name, value in self._changes.items():
            index = self._field.names.index(name)
            degree = max((factor.poly.degrees()[index] for factor in function.powers), default=0)
            if 0 < degree <= _HIGHEST_CHANGED:
                function = self._field.substitute(function, self._field.symbol(name), value)
        return function

    def _new_variable(self, signs: Signs) -> RationalFunction:
        name = f"gap{len(self._signs)}"
        self._signs[name] = signs
        return self._field.symbol(name)

    def _linear_variables(self, function: RationalFunction) -> list[str]:
        degrees = zip(self._field.names, function.numerator().degrees())
        return [name for name, degree in degrees if degree == 1]

    def _plain_signs(self, function: RationalFunction) -> Signs:
        factors = (signs_of_power(self._by_terms(f), p) for f, p in function.powers.items())
        return signs_of_product([_of_number(function.coefficient), *factors])

    def _as_gap(self, factor: Factor, positive: RationalFunction) -> Change:
        """If A v + B > 0, then v = (g - B) / A with g > 0. This must keep what is known of v."""
        gap = self._new_variable(POSITIVE)
        for name in self._linear_variables(positive):
            b, a = (c * positive.coefficient for c in self._coefficients(factor, name))
            if self._plain_signs(a) in (NEGATIVE, POSITIVE):
                value = (gap - b) / a
                if self._plain_signs(value) <= self._signs[name]:
                    return {name: value}
        return {}

    def _as_shares(self, positive: RationalFunction) -> Change:
        """If P - N(v) > 0 with N linear, then v = P w / (1 + N(w)), where w = v / (P - N(v))."""
        if not all(self._signs[name] <= NONNEGATIVE for name in positive.variables):
            return {}
        for names in self._bounded_groups(positive):
            variables = [*map(self._field.symbol, names)]
            bound = self._field.at_zero(positive, variables)
            weights = [-self._field.derivative(positive, {v: 1}) for v in variables]
            is_linear = all(set(names).isdisjoint(weight.variables) for weight in weights)
            if is_linear and all(self._plain_signs(f) == POSITIVE for f in (bound, *weights)):
                shares = [self._new_variable(self._signs[name]) for name in names]
                scale = bound / self._field.total([1, *(w * s for w, s in zip(weights, shares))])
                return {name: scale * share for name, share in zip(names, shares)}
        return {}

    def _bounded_groups(self, positive: RationalFunction) -> Iterator[list[str]]:
        """The variables in which the function falls: all together, and then one at a time."""
        falling = [
            name
            for name in self._linear_variables(positive)
            if self._plain_signs(self._field.derivative(positive, {self._field.symbol(name): 1}))
            == NEGATIVE
        ]
        if len(falling) > 1:
            yield falling
        yield from ([name] for name in falling)


def _of_number(number: int) -> Signs:
    return POSITIVE if number > 0 else NEGATIVE if number < 0 else ZERO
