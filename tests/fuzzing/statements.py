"""Random statements: true identities, rules used outside their domains, and near misses."""

import random
from fractions import Fraction
from typing import NamedTuple

from tests.fuzzing.trees import SYMBOLS

ZERO, ONE, TWO, HALF, MINUS = map(Fraction, (0, 1, 2, "1/2", -1))


def add(*terms):
    return ("+", *terms)


def mul(*factors):
    return ("*", *factors)


def power(base, exponent):
    return ("^", base, Fraction(exponent))


def minus(a, b):
    return add(a, mul(MINUS, b))


def over(a, b):
    return mul(a, power(b, -1))


def exp(a):
    return ("exp", a)


def log(a):
    return ("log", a)


def size(a):
    return ("abs", a)


# These hold wherever both sides are defined.
LAWS = [
    lambda a, b, c: (mul(a, add(b, c)), add(mul(c, a), mul(a, b))),
    lambda a, b, c: (power(add(a, b), 2), add(mul(a, a), mul(TWO, a, b), power(b, 2))),
    lambda a, b, c: (add(over(a, b), over(b, c)), over(add(mul(a, c), mul(b, b)), mul(b, c))),
    lambda a, b, c: (over(c, minus(mul(a, a), mul(b, b))), over(over(c, add(a, b)), minus(a, b))),
]
# Most of these hold only for some values, and it is for the oracle to say which.
RULES = [
    lambda a, b, c: (exp(add(a, b)), mul(exp(a), exp(b))),
    lambda a, b, c: (log(mul(a, b)), add(log(a), log(b))),
    lambda a, b, c: (log(power(a, 2)), mul(TWO, log(a))),
    lambda a, b, c: (log(power(a, -1)), mul(MINUS, log(a))),
    lambda a, b, c: (log(exp(a)), a),
    lambda a, b, c: (exp(mul(HALF, log(a))), power(a, HALF)),
    lambda a, b, c: (("log_to", a, TWO), log(a)),
    lambda a, b, c: (("log_to", mul(a, TWO), TWO), add(ONE, over(log(a), log(TWO)))),
    lambda a, b, c: (power(mul(a, b), HALF), mul(power(a, HALF), power(b, HALF))),
    lambda a, b, c: (power(power(a, 2), HALF), a),
    lambda a, b, c: (power(power(a, 2), HALF), size(a)),
    lambda a, b, c: (power(power(a, -1), HALF), power(a, -HALF)),
    lambda a, b, c: (power(power(a, 3), "1/3"), a),
    lambda a, b, c: (power(power(a, HALF), 2), a),
    lambda a, b, c: (power(exp(a), HALF), exp(mul(HALF, a))),
    lambda a, b, c: (size(mul(a, b)), mul(size(a), size(b))),
    lambda a, b, c: (power(size(a), 2), power(a, 2)),
    lambda a, b, c: (size(minus(a, b)), minus(b, a)),
    lambda a, b, c: (size(exp(a)), exp(a)),
    lambda a, b, c: (mul(("sign", a), size(a)), a),
    lambda a, b, c: (("ddt", mul(a, b)), add(mul(("ddt", a), b), mul(a, ("ddt", b)))),
    lambda a, b, c: (("ddt", size(a)), mul(("sign", a), ("ddt", a))),
    lambda a, b, c: (("ddt", power(a, HALF)), over(("ddt", a), mul(TWO, power(a, HALF)))),
]
BOUNDS = [
    lambda a, b, c: (add(mul(a, a), mul(b, b)), mul(TWO, a, b)),
    lambda a, b, c: (add(a, power(b, 2)), a),
    lambda a, b, c: (add(a, b), mul(TWO, power(mul(a, b), HALF))),
    lambda a, b, c: (add(size(a), size(b)), size(add(a, b))),
    lambda a, b, c: (power(a, 3), power(b, 3)),
    lambda a, b, c: (exp(a), exp(b)),
    lambda a, b, c: (log(a), log(b)),
    lambda a, b, c: (power(a, -1), power(b, -1)),
    lambda a, b, c: (mul(a, c), mul(b, c)),
    lambda a, b, c: (a, ZERO),
]


class Statement(NamedTuple):
    """`planted` is the verdict that is due if the statement has a meaning, or None."""

    lhs: object
    relation: str
    rhs: object
    hypotheses: list
    planted: str | None = None


class Maker:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self._is_rational = self._chance(0.3)
        self._is_large = self._chance(0.6 if self._is_rational else 0.15)
        names = [*SYMBOLS, "I"] if self._chance(0.35) else list(SYMBOLS)[:4]
        self._names = self.random.sample(names, 3)

    def _chance(self, probability):
        return self.random.random() < probability

    def _number(self):
        top = self.random.choice((-3, -2, -1, 1, 1, 2, 3, 4))
        if self._is_large and self._chance(0.5):
            top *= self.random.choice((2**31, 2**63 + 1, 10**10, 10**20 + 39))
        return Fraction(top, self.random.choice((1, 1, 1, 2, 3)))

    def _tree(self, depth):
        if depth == 0 or self._chance(0.25):
            return self.random.choice(self._names) if self._chance(0.7) else self._number()
        first, second = self._tree(depth - 1), self._tree(depth - 1)
        choices = [add(first, second), minus(first, second), mul(first, second)] * 2
        choices += [over(first, second), power(first, 2)]
        if not self._is_rational:
            choices += [exp(first), log(first), size(first), power(first, HALF)]
        return self.random.choice(choices)

    def statement(self):
        parts = [self._tree(self.random.randint(0, 2)) for _ in range(3)]
        hypotheses = [self._hypothesis(parts) for _ in range(self.random.choice((0, 0, 1, 2)))]
        if self._chance(0.3):
            lhs, rhs = self.random.choice(BOUNDS)(*parts)
            return Statement(lhs, self.random.choice((">", ">=", ">=", "<")), rhs, hypotheses)
        lhs, rhs = self.random.choice(LAWS if self._is_rational else LAWS + RULES)(*parts)
        if self._chance(0.3):
            outer = self._tree(1)
            lhs, rhs = add(lhs, outer), add(outer, rhs)
        planted = "proved"
        if self._chance(0.3):
            error = Fraction(1, self.random.choice((1, 10**9, 10**30)))
            rhs, planted = add(rhs, mul(error, self.random.choice(self._names))), "refuted"
        is_due = self._is_rational and not hypotheses
        return Statement(lhs, "==", rhs, hypotheses, planted if is_due else None)

    def _hypothesis(self, parts):
        """A pair (smaller, larger)."""
        sides = [*parts[:2], *self._names, ZERO, ONE]
        return tuple(self.random.sample(sides, 2))

    def point(self):
        """A real and an imaginary part for each variable. Small values often coincide."""
        most = self.random.choice((2, 2, 9, 1000))

        def number(lowest):
            return Fraction(self.random.randint(lowest, most), self.random.randint(1, most))

        return {
            name: (
                number(1 if symbol.is_positive else -most),
                ZERO if symbol.is_real or self._chance(0.4) else number(-most),
            )
            for name, symbol in SYMBOLS.items()
        }
