"""Polynomial factors, and arithmetic on products of their powers."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

from flint import fmpq_mpoly
from flint.utils.flint_exceptions import DomainError

from dpsym.algebra.allowance import spend


class Factor:
    """A primitive polynomial with a positive leading coefficient, compared by identity."""

    __slots__ = ("__weakref__", "irreducible", "parts", "poly")

    def __init__(self, poly: Any) -> None:
        self.poly = poly
        self.irreducible = poly.total_degree() == 1
        self.parts: dict[Factor, int] | None = None


Powers = dict[Factor, int]


def irreducible_factors(poly: Any) -> list[tuple[Any, int]]:
    """The primitive factors of an `fmpz_mpoly`, with their powers.

    Its own `factor` overflows as it sorts factors with large coefficients. That over Q does not.
    """
    context = poly.context()
    return [
        (context.from_dict({powers: c.p for powers, c in factor.terms()}), int(power))
        for factor, power in fmpq_mpoly(poly).factor()[1]
    ]


def accumulate(powers: Powers, more: Powers, times: int) -> None:
    """Multiply in place by `more` to the power `times`."""
    for factor, power in more.items():
        combined = powers.get(factor, 0) + power * times
        if combined:
            powers[factor] = combined
        else:
            del powers[factor]


def common_powers(rows: list[Powers]) -> Powers:
    """The least power of each factor over the rows."""
    least: Powers = {}
    seen: Counter[Factor] = Counter()
    for row in rows:
        seen.update(row.keys())
        for factor, power in row.items():
            least[factor] = min(power, least.get(factor, power))
    return {f: power for f, power in least.items() if power < 0 or seen[f] == len(rows)}


def without(powers: Powers, common: Powers) -> Powers:
    rest = dict(powers)
    accumulate(rest, common, -1)
    return rest


def exact_quotient(dividend: Any, divisor: Any) -> Any:
    try:
        return dividend / divisor
    except DomainError:
        return None


def _multiply(poly: Any, powers: Powers) -> Any:
    for factor in sorted(powers, key=lambda factor: len(factor.poly)):
        size, power = len(factor.poly), powers[factor]
        if size <= 2 and (size == 1 or power > 8):
            spend(len(poly) * (1 if size == 1 else power * math.isqrt(power)))
            poly = poly * factor.poly**power
            continue
        for _ in range(power):
            spend(len(poly) * size)
            poly = poly * factor.poly
    return poly


def expand(rows: list[tuple[Any, Powers]], context: Any) -> Any:
    """Expand a sum of products by a Horner scheme on the most widely shared factor."""
    result = context.constant(0)
    while rows:
        counts = Counter(factor for _, powers in rows for factor in powers if len(factor.poly) > 1)
        best = max(counts, key=lambda f: (counts[f] - 1) * len(f.poly), default=None)
        if best is None or counts[best] == 1:
            for coefficient, powers in rows:
                result += _multiply(context.constant(coefficient), powers)
            break
        group = [row for row in rows if best in row[1]]
        rows = [row for row in rows if best not in row[1]]
        common = common_powers([powers for _, powers in group])
        inner = expand([(c, without(powers, common)) for c, powers in group], context)
        result += _multiply(inner, common)
    return result
