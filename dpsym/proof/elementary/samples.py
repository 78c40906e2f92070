"""Small exact points at which to try a statement. They can refute it, and never prove it.

Only the symbols' own assumptions are checked here. The hypotheses are a guide.
"""

import random
from collections.abc import Iterator, Sequence

import sympy

from dpsym.algebra.allowance import spend
from dpsym.algebra.names import name_key
from dpsym.proof.elementary.hypotheses import Hypotheses
from dpsym.proof.elementary.values import Point

# Random rationals come first. Then come the special values at which a statement may just fail.
_RANDOM_TRIALS, _SPECIAL_TRIALS = 120, 120


def points(
    symbols: Sequence[sympy.Symbol], hypotheses: Hypotheses, numbers: Sequence[sympy.Rational]
) -> Iterator[Point]:
    """`numbers` are those that the statement mentions."""
    generator, ordered = random.Random(0), sorted(symbols, key=lambda s: name_key(s.name))
    chains = _Chains(ordered, hypotheses)
    for trial in range(_RANDOM_TRIALS + _SPECIAL_TRIALS if symbols else 1):
        spend(1)
        point: dict[sympy.Symbol, sympy.Expr] = {}
        for symbol in ordered:
            options = _options(generator, trial, numbers, list(point.values()))
            point[symbol] = next((v for v in options if _allowed(symbol, v)), sympy.S.Zero)
        if trial < _RANDOM_TRIALS and trial % 3 != 2:
            point |= chains.spread(generator, trial)
        chains.sort(point)
        if all(_allowed(symbol, value) for symbol, value in point.items()):
            yield point


def _allowed(symbol: sympy.Symbol, value: sympy.Expr) -> bool:
    return all(getattr(value, f"is_{fact}") == holds for fact, holds in symbol.assumptions0.items())


def _rational(generator: random.Random, trial: int) -> sympy.Rational:
    size = 2 + trial + (trial > 40) * trial**3
    sign = 1 if trial < 3 else generator.choice((1, -1))
    return sympy.Rational(
        sign * generator.randint(1, size), 1 if trial < 6 else generator.randint(1, size)
    )


def _options(
    generator: random.Random,
    trial: int,
    numbers: Sequence[sympy.Rational],
    taken: Sequence[sympy.Expr],
) -> Iterator[sympy.Expr]:
    """Values for one symbol, of which the first that it allows is used."""
    if trial >= _RANDOM_TRIALS:
        number = generator.choice([sympy.S.One, *numbers]) or sympy.S.One
        number = generator.choice((number, number, -number, 1 / number, number / 2))
        small = _rational(generator, 4)
        special = (sympy.S.Zero, number, number + small, small * sympy.I, number + small * sympy.I)
        yield generator.choice([*special, number, *taken[-2:]])
        trial = 4
    for _ in range(20):
        for sign in (1, -1):
            yield sign * _rational(generator, trial)
    yield _rational(generator, trial) * sympy.I


class _Chains:
    """The hypotheses that compare symbols with each other and with numbers."""

    def __init__(self, symbols: Sequence[sympy.Symbol], hypotheses: Hypotheses) -> None:
        links = [pair for pair in hypotheses if all(s.is_Symbol or s.is_Rational for s in pair)]
        self._symbols = [symbol for symbol in symbols if any(symbol in pair for pair in links)]
        self._links = [pair for pair in links if all(side.is_Symbol for side in pair)]
        self._lowest = {s: sympy.S.Zero for s in self._symbols if s.is_nonnegative}
        self._highest = {s: sympy.S.Zero for s in self._symbols if s.is_nonpositive}
        for small, large in links * len(links):
            lowest = small if small.is_Rational else self._lowest.get(small)
            highest = large if large.is_Rational else self._highest.get(large)
            if lowest is not None:
                self._lowest[large] = max(lowest, self._lowest.get(large, lowest))
            if highest is not None:
                self._highest[small] = min(highest, self._highest.get(small, highest))

    def spread(self, generator: random.Random, trial: int) -> dict[sympy.Symbol, sympy.Expr]:
        """Rising values, each within its symbol's bounds."""
        values, room = {}, len(self._symbols) + 1
        for i, symbol in enumerate(self._symbols, 1):
            step = i + sympy.Rational(generator.randint(0, trial), trial + 1)
            lowest, highest = self._lowest.get(symbol), self._highest.get(symbol)
            if highest is None:
                values[symbol] = (lowest or 0) + step
            elif lowest is None:
                values[symbol] = highest - room + step
            else:
                values[symbol] = lowest + (highest - lowest) * step / room
        return values

    def sort(self, point: dict[sympy.Symbol, sympy.Expr]) -> None:
        for small, large in self._links * len(self._links):
            if point[small].is_Rational and point[large].is_Rational:
                point[small], point[large] = sorted((point[small], point[large]))
