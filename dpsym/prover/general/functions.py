"""Logarithms, exponentials, roots and powers, by new symbols for those of positive factors."""

from collections.abc import Iterator

from flint import fmpq, fmpz

from dpsym import limits
from dpsym.prover.general.quantities import Meaning, Quantities, Value, not_covered
from dpsym.prover.general.regions import Linear, NoMeaning
from dpsym.prover.general.signs import NEGATIVE, POSITIVE, ZERO, signs

# A longer number is not split into primes.
_FACTORED_BITS = 64


def _primes(number: fmpq) -> Iterator[tuple[fmpz, int]]:
    for part, side in ((abs(number.p), 1), (number.q, -1)):
        found = part.factor() if part.bit_length() <= _FACTORED_BITS else [(part, 1)]
        yield from ((prime, side * int(exponent)) for prime, exponent in found)


def _positive_factors(q: Quantities, value: Value, function: str) -> list[tuple[Value, int]]:
    """Of a value that must be positive."""
    factors = [(q.field.convert(p), e) for p, e in _primes(value.coefficient)]
    own = [(factor, e, signs(q, factor)) for factor, e in q.factors(value)]
    if signs(q, value) != POSITIVE or any(s not in (POSITIVE, NEGATIVE) for *_, s in own):
        raise not_covered(f"{function} of a value that is not plainly positive")
    return factors + [(factor if s == POSITIVE else -factor, e) for factor, e, s in own]


def log(q: Quantities, value: Value) -> Value:
    def of_factor(factor: Value) -> Value:
        names = factor.variables if len(factor.numerator()) == 1 else []
        if names and (square := q.meanings[names[0]].square) is not None:
            return q.quotient(log(q, square), q.field.convert(2))
        meaning = Meaning(rate=lambda: q.ddt(factor) / factor, exponential=lambda: factor)
        return q.function_of("log({})", factor, meaning)

    if signs(q, value) == ZERO:
        raise NoMeaning
    return q.field.total(e * of_factor(factor) for factor, e in _positive_factors(q, value, "log"))


def sqrt(q: Quantities, value: Value) -> Value:
    def of_factor(factor: Value) -> Value:
        def rate() -> Value:
            return q.quotient(root * q.ddt(factor), 2 * factor)

        root = q.function_of(
            "sqrt({})", factor, Meaning(rate=rate, is_positive=True, square=factor)
        )
        return root

    if signs(q, value) == ZERO:
        return q.field.zero
    return q.field.product(
        factor ** (e // 2) * (of_factor(factor) if e % 2 else 1)
        for factor, e in _positive_factors(q, value, "sqrt")
    )


def exp(q: Quantities, value: Value) -> Value:
    """Of a combination of positions and logarithms."""
    parts = q.linear_parts(value)
    factors = []
    for name, multiple in ({None: 1} if parts is None else parts).items():
        exponential = q.meanings[name].exponential if name else None
        if exponential is None:
            raise not_covered("exp of anything but positions and logarithms")
        factors.append(power(q, exponential(), multiple))
    return q.field.product(factors)


def power(q: Quantities, base: Value, exponent: fmpq) -> Value:
    if exponent.q > 2 or abs(exponent.p) > limits.EXPONENT:
        raise not_covered(f"the exponent {limits.shortened(exponent)}")
    if base.is_zero and exponent < 0:
        raise NoMeaning
    return (base if exponent.q == 1 else sqrt(q, base)) ** int(exponent.p)


def indexed_power(q: Quantities, base: Value, exponent: Linear) -> Value:
    """Such as 2^k, or (-1)^(n-k)."""
    if base.powers:
        raise not_covered("an index in the exponent of anything but a number")
    if base.is_zero:
        if q.region.sign(exponent) < 0:
            raise NoMeaning
        return q.field.convert(int(q.region.sign(exponent) == 0))
    primes = [*_primes(base.coefficient), *[(fmpz(-1), 1)] * (base.coefficient < 0)]
    factors = [power(q, base, fmpq(exponent.constant))]
    for name, multiple in exponent.terms:
        for prime, times in primes:
            meaning = Meaning(
                depends_on=frozenset([name]),
                is_positive=prime > 0,
                square=q.field.one if prime < 0 else None,
            )
            symbol = q.symbol(f"({prime})^{name}" if prime < 0 else f"{prime}^{name}", meaning)
            factors.append(power(q, symbol, fmpq(times * multiple)))
    return q.field.product(factors)


def absolute(q: Quantities, value: Value) -> Value:
    possible = signs(q, value)
    if possible >= POSITIVE | NEGATIVE:
        raise not_covered("abs of a value whose sign is not plain")
    return -value if -1 in possible else value


def sign(q: Quantities, value: Value) -> Value:
    possible = signs(q, value)
    if len(possible) != 1:
        raise not_covered("the sign of a value whose sign is not plain")
    return q.field.convert(min(possible))


def sinh(q: Quantities, value: Value) -> Value:
    return q.quotient(exp(q, value) - exp(q, -value), q.field.convert(2))


def cosh(q: Quantities, value: Value) -> Value:
    return q.quotient(exp(q, value) + exp(q, -value), q.field.convert(2))


def tanh(q: Quantities, value: Value) -> Value:
    return q.quotient(sinh(q, value), cosh(q, value))


FUNCTIONS = {f.__name__: f for f in (log, exp, sqrt, sign, sinh, cosh, tanh)} | {"abs": absolute}
