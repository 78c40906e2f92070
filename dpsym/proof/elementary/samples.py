"""Small exact points at which to try an identity. They can refute it, and never prove it."""

import random
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import sympy
from flint import acb, arb, fmpq

from dpsym.algebra.allowance import spend
from dpsym.algebra.balls import ball_evaluator, precision, to_rational
from dpsym.algebra.convert import Evaluator, subexpressions, to_fmpq
from dpsym.algebra.names import name_key
from dpsym.errors import InputError
from dpsym.proof.elementary.rewriting import Hypotheses

Point = Mapping[sympy.Symbol, sympy.Rational]


class Values:
    """Expressions at one point: rationals if they are rational functions, and otherwise balls."""

    def __init__(self, point: Point, rational: bool) -> None:
        self.point = point
        self._evaluate = (
            Evaluator(fmpq, lambda s: to_fmpq(point[s])) if rational else ball_evaluator(point)
        )

    def __call__(self, expression: sympy.Expr) -> Any:
        """None if the value is not certainly defined."""
        try:
            with precision(512):
                value = self._evaluate(expression)
        except (ZeroDivisionError, InputError, AttributeError):
            return None
        return value if isinstance(value, fmpq) or value.is_finite() else None

    def differ(self, first: sympy.Expr, second: sympy.Expr) -> bool:
        """Certainly."""
        a, b = self(first), self(second)
        return (
            a is not None
            and b is not None
            and (a != b if isinstance(a, fmpq) else not acb(a).overlaps(acb(b)))
        )

    def satisfy(self, hypotheses: Hypotheses) -> bool:
        pairs = ((self(small), self(large)) for small, large in hypotheses)
        return all(
            not any(v is None or isinstance(v, acb) for v in pair) and pair[0] < pair[1]
            for pair in pairs
        )

    def texts(self, *expressions: sympy.Expr) -> list[str]:
        """Exact rationals, or enclosures with enough digits to tell them apart."""
        values = [*map(self, expressions)]
        with precision(512):
            for digits in (15, 50, 160):
                texts = [_text(value, digits) for value in values]
                if len({text.split("+/-")[0] for text in texts}) == len(texts):
                    break
        return texts


def _text(value: Any, digits: int) -> str:
    if isinstance(value, arb) and value.is_exact() and abs(value.man_exp()[1]) < 500:
        value = to_fmpq(to_rational(value))
    return str(value) if isinstance(value, fmpq) else str(value.str(digits))


def is_rational(*expressions: sympy.Expr) -> bool:
    return all(
        node.is_Symbol
        or node.is_Rational
        or node.is_Add
        or node.is_Mul
        or (node.is_Pow and node.exp.is_Integer)
        for node in subexpressions(*expressions)
    )


def _allowed(symbol: sympy.Symbol, value: sympy.Rational) -> bool:
    return all(getattr(value, f"is_{fact}") == holds for fact, holds in symbol.assumptions0.items())


def _candidate(generator: random.Random, trial: int) -> sympy.Rational:
    size = 2 + trial + (trial > 40) * trial**3
    sign = 1 if trial < 3 else generator.choice((1, -1))
    return sympy.Rational(
        sign * generator.randint(1, size), 1 if trial < 6 else generator.randint(1, size)
    )


def points(symbols: Sequence[sympy.Symbol], hypotheses: Hypotheses) -> Iterator[Point]:
    """Points that respect the symbols' own assumptions, and are likely to meet the hypotheses."""
    generator, ordered = random.Random(0), sorted(symbols, key=lambda s: name_key(s.name))
    links = [
        pair for pair in hypotheses if all(side.is_Symbol or side.is_Rational for side in pair)
    ]
    chained = [s for s in ordered if any(s in pair for pair in links)]
    bounds = [side for pair in links for side in pair if side.is_Rational]
    for trial in range(120 if symbols else 1):
        spend(1)
        point: dict[sympy.Symbol, Any] = {}
        for symbol in ordered:
            options = (sign * _candidate(generator, trial) for _ in range(20) for sign in (1, -1))
            point[symbol] = next((value for value in options if _allowed(symbol, value)), None)
        for i, symbol in enumerate(chained, 1):
            if trial % 3 != 2:
                step = i + generator.randint(0, trial) * sympy.Rational(1, trial + 1)
                inside = len(bounds) > 1 and min(bounds) + (max(bounds) - min(bounds)) * step / (
                    len(chained) + 1
                )
                point[symbol] = step if inside is False else inside
        for _ in links:
            for small, large in links:
                if small in point and large in point and None not in (point[small], point[large]):
                    point[small], point[large] = sorted((point[small], point[large]))
        if all(value is not None and _allowed(symbol, value) for symbol, value in point.items()):
            yield point
