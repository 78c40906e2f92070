"""Exact rational functions over FLINT, kept as products of powers of polynomials.

Products never expand anything. A sum takes out the common factors and expands only the rest,
so an element is zero exactly when its coefficient is zero.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from weakref import WeakSet, WeakValueDictionary

from flint import fmpq, fmpq_mpoly, fmpz, fmpz_mpoly_ctx

from dpsym.algebra.allowance import spend
from dpsym.algebra.factors import (
    Factor,
    Powers,
    accumulate,
    common_powers,
    exact_quotient,
    expand,
    irreducible_factors,
    without,
)

# Factoring is only a way to cancel more. Above this many terms, or this degree, it costs more
# than it saves.
_LARGEST_FACTORED = 20_000
_SMALL = 24


class RationalFunction:
    """coefficient * product of factor ** power."""

    __slots__ = ("coefficient", "field", "powers")

    def __init__(self, field: Field, coefficient: Any, powers: Powers) -> None:
        self.field = field
        self.coefficient = coefficient
        self.powers = powers if coefficient != 0 else {}

    @property
    def is_zero(self) -> bool:
        return bool(self.coefficient == 0)

    def __add__(self, other: Any) -> Any:
        return self.field.total([self, other]) if isinstance(other, _SCALARS) else NotImplemented

    __radd__ = __add__

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.field, -self.coefficient, self.powers)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        return self.field.product([self, other]) if isinstance(other, _SCALARS) else NotImplemented

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        return self * self.field.convert(other) ** -1

    def __rtruediv__(self, other: Any) -> Any:
        return self**-1 * other

    def __pow__(self, exponent: int) -> RationalFunction:
        if exponent < 0 and self.is_zero:
            raise ZeroDivisionError("division by a rational function that is identically zero")
        # Irreducible denominators let later sums cancel by trial division.
        base = self.factored() if exponent < 0 else self
        powers = {factor: power * exponent for factor, power in base.powers.items() if exponent}
        return RationalFunction(self.field, base.coefficient**exponent, powers)

    def factored(self) -> RationalFunction:
        """The same function, with every factor of moderate size irreducible."""
        powers: Powers = {}
        for factor, power in self.powers.items():
            accumulate(powers, self.field.irreducible_parts(factor), power)
        return RationalFunction(self.field, self.coefficient, powers)

    def numerator(self) -> Any:
        """The expanded product of the factors with positive powers, without the coefficient."""
        positive = {factor: power for factor, power in self.powers.items() if power > 0}
        return expand([(fmpz(not self.is_zero), positive)], self.field.context)

    def denominator(self) -> RationalFunction:
        negative = {factor: -power for factor, power in self.powers.items() if power < 0}
        return RationalFunction(self.field, fmpq(1), negative)

    @property
    def variables(self) -> list[str]:
        """The names of the variables that occur."""
        degrees = [factor.poly.degrees() for factor in self.powers]
        return [name for i, name in enumerate(self.field.names) if any(d[i] > 0 for d in degrees)]

    def at(self, point: Mapping[str, Any]) -> Any:
        """The value at a rational point. A pole there raises ZeroDivisionError."""
        values = [fmpq(point.get(name, 0)) for name in self.field.names]
        value = self.coefficient
        for factor, power in self.powers.items():
            value = value * fmpq_mpoly(factor.poly)(*values) ** power
        return value


_SCALARS = (RationalFunction, int, fmpz, fmpq)


class Field:
    """The rational functions in a growing list of named variables."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.context = fmpz_mpoly_ctx.get(("v", 1), "lex")
        self._variables: dict[str, RationalFunction] = {}
        self._alive: WeakSet[Factor] = WeakSet()
        self._known: WeakValueDictionary[object, Factor] = WeakValueDictionary()
        self.zero = self.convert(0)
        self.one = self.convert(1)

    def symbol(self, name: str) -> RationalFunction:
        if name not in self._variables:
            self.names.append(name)
            self.context = fmpz_mpoly_ctx.get(("v", len(self.names)), "lex")
            for factor in self._alive:
                factor.poly = factor.poly.project_to_context(self.context)
            self._variables[name] = self.from_polynomial(self.context.gen(len(self.names) - 1))
        return self._variables[name]

    def convert(self, value: Any) -> RationalFunction:
        if isinstance(value, RationalFunction):
            if value.field is not self:
                raise TypeError("the element belongs to another field")
            return value
        return RationalFunction(self, fmpq(value), {})

    def variables_in(self, *values: Any) -> set[str]:
        return {name for value in values for name in self.convert(value).variables}

    def from_polynomial(self, poly: Any) -> RationalFunction:
        if poly.is_zero():
            return self.zero
        common = poly.term_content()
        if poly.leading_coefficient() < 0:
            common = -common
        powers = {
            self._intern(self.context.gen(index)): int(power)
            for index, power in enumerate(common.monomial(0))
            if power
        }
        if len(poly) > 1:
            powers[self._intern(poly if common.is_one() else poly / common)] = 1
        return RationalFunction(self, fmpq(common.leading_coefficient()), powers)

    def _intern(self, poly: Any) -> Factor:
        # Sharing equal factors only saves work: no result depends on it.
        size = len(poly)
        key: object
        if size <= _SMALL:
            key = str(poly)
        else:
            samples = range(0, size, size // 8)
            key = tuple(
                str(self.context.term(poly.coefficient(i), poly.monomial(i))) for i in samples
            )
        factor = self._known.get(key)
        if factor is None or factor.poly != poly:
            factor = self._known[key] = Factor(poly)
            self._alive.add(factor)
        return factor

    def irreducible_parts(self, factor: Factor) -> Powers:
        if factor.irreducible:
            return {factor: 1}
        if factor.parts is None:
            size, degree = len(factor.poly), int(factor.poly.total_degree())
            if max(size, degree) > _LARGEST_FACTORED:
                return {factor: 1}
            spend(size * max(500, degree**2))
            parts: Powers = {}
            for poly, power in irreducible_factors(factor.poly):
                # Both sides are primitive with positive leading terms, so no unit is lost.
                accumulate(parts, self.from_polynomial(poly).powers, power)
            for part in parts:
                part.irreducible = True
            if factor.irreducible:
                return {factor: 1}
            factor.parts = parts
        return factor.parts

    def product(self, factors: Iterable[Any]) -> RationalFunction:
        coefficient = fmpq(1)
        powers: Powers = {}
        for element in map(self.convert, factors):
            coefficient = coefficient * element.coefficient
            accumulate(powers, element.powers, 1)
        return RationalFunction(self, coefficient, powers)

    def total(self, terms: Iterable[Any]) -> RationalFunction:
        remaining = self._combine_like_terms(terms)
        while len(remaining) > 2 and (shared := _rare_denominator(remaining)):
            # Adding the few terms over one large denominator first often cancels it.
            group = [term for term in remaining if term.powers.get(shared, 0) < 0]
            others = [term for term in remaining if term.powers.get(shared, 0) >= 0]
            remaining = self._combine_like_terms([*others, self._add(group)])
        if len(remaining) <= 1:
            return remaining[0] if remaining else self.zero
        return self._add(remaining)

    def cancel_term_by_term(self, terms: Iterable[Any]) -> bool:
        """Whether they add up to zero with nothing expanded."""
        return not self._combine_like_terms(terms)

    def _combine_like_terms(self, terms: Iterable[Any]) -> list[RationalFunction]:
        like: dict[frozenset[tuple[Factor, int]], RationalFunction] = {}
        for term in map(self.convert, terms):
            key = frozenset(term.powers.items())
            if key in like:
                term = RationalFunction(self, like[key].coefficient + term.coefficient, term.powers)
            like[key] = term
        return [term for term in like.values() if not term.is_zero]

    def _add(self, terms: list[RationalFunction]) -> RationalFunction:
        common = common_powers([term.powers for term in terms])
        scale = fmpz(1)
        for term in terms:
            scale = scale.lcm(term.coefficient.q)
        rows = [((term.coefficient * scale).p, without(term.powers, common)) for term in terms]
        poly = expand(rows, self.context)
        if poly.is_zero():
            return self.zero
        divisors = [(f, power) for f, power in common.items() if power < 0 and len(f.poly) > 1]
        # A quotient can have as many terms as the degree, however short the dividend is.
        if divisors and poly.total_degree() > _LARGEST_FACTORED:
            divisors = []
        for factor, power in divisors:
            while power < 0:
                spend(len(poly) * len(factor.poly))
                quotient = exact_quotient(poly, factor.poly)
                if quotient is None:
                    break
                poly, power = quotient, power + 1
                accumulate(common, {factor: 1}, 1)
        return self.product(
            [self.from_polynomial(poly), RationalFunction(self, 1 / fmpq(scale), common)]
        )

    def _index(self, variable: RationalFunction) -> int:
        (factor,) = variable.powers
        return int(factor.poly.monomial(0).index(1))

    def derivative(self, function: Any, rates: Mapping[RationalFunction, Any]) -> RationalFunction:
        """The derivative along the flow that moves each given variable at the given rate."""
        function = self.convert(function)
        indexed = [(self._index(variable), rate) for variable, rate in rates.items()]
        terms = []
        for factor, power in function.powers.items():
            degrees = factor.poly.degrees()
            change = self.total(
                self.from_polynomial(factor.poly.derivative(index)) * rate
                for index, rate in indexed
                if degrees[index] > 0
            )
            terms.append(change * RationalFunction(self, fmpq(power), {factor: -1}))
        return self.product([self.total(terms), function])

    def coefficients(self, poly: Any, variable: RationalFunction) -> list[RationalFunction]:
        """Of an expanded polynomial, by rising power of one variable."""
        index, result = self._index(variable), []
        while not poly.is_zero():
            constant = poly.subs({index: 0})
            result.append(self.from_polynomial(constant))
            poly = (poly - constant) / self.context.gen(index)
        return result

    def substitute(self, function: Any, variable: RationalFunction, value: Any) -> RationalFunction:
        """The function with one variable replaced. A pole there raises ZeroDivisionError."""
        function = self.convert(function)
        values = (
            self.total(c * value**i for i, c in enumerate(self.coefficients(f.poly, variable)))
            ** power
            for f, power in function.powers.items()
        )
        return self.product([function.coefficient, *values])

    def at_zero(self, function: Any, variables: Sequence[RationalFunction]) -> RationalFunction:
        """The function with these variables set to zero. A pole there raises ZeroDivisionError."""
        function = self.convert(function)
        zeros = {self._index(variable): 0 for variable in variables}
        values = (
            self.from_polynomial(factor.poly.subs(zeros)) ** power
            for factor, power in function.powers.items()
        )
        return self.product([function.coefficient, *values])


def _rare_denominator(terms: list[RationalFunction]) -> Factor | None:
    counts = Counter(
        factor
        for term in terms
        for factor, power in term.powers.items()
        if power < 0 and len(factor.poly) > 2
    )
    rare = [factor for factor, count in counts.items() if 1 < count < len(terms)]
    return min(rare, key=lambda factor: (counts[factor], len(factor.poly)), default=None)
