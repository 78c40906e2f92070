"""Bilinear identities in the form that Coq's rule 2 takes: sums of Hirota's derivatives."""

import math
from collections import Counter, defaultdict
from itertools import product
from typing import NamedTuple

from dpsym.proof.all_n.anchored import AnchoredSum
from dpsym.proof.all_n.certificates import Relation


class Row(NamedTuple):
    """H^order(first, second), where H^0(f, g) = f g and H^1(f, g) = f' g - f g'."""

    order: int
    first: AnchoredSum
    second: AnchoredSum


class Part(NamedTuple):
    """A time derivative of a sum of multiples of rows, which have one total index and power."""

    derivatives: int
    rows: tuple[tuple[int, Row], ...]

    @property
    def gamma(self) -> int:
        """The power of Gamma in the denominator of the sums."""
        return -self.rows[0][1].first.family.pair.total

    @property
    def largest_base_case(self) -> int:
        """The most variables at which the degree bound of SplitRule.v does not yet hold."""
        sides = [
            (own.family.power - order, order, own.offset - other.offset)
            for _, (order, f, g) in self.rows
            for own, other in ((f, g), (g, f))
        ]
        lowest = min(power for power, _, _ in sides)
        return max(
            2 * ((power - lowest + order) // (2 - self.gamma)) + excess
            for power, order, excess in sides
        )


def hirota_form(relation: Relation) -> tuple[int, list[Part]]:
    """A positive scale, and parts that add up to that multiple of the relation.

    A derivative of f alone is half of d/dt + H, and one of g alone is half of d/dt - H.
    """
    scale = 2 ** max(f.order + g.order for _, f, g in relation)
    groups: dict[tuple[int, object], Counter[Row]] = defaultdict(Counter)
    for constant, *factors in relation:
        f, g = sorted(factors, key=lambda factor: factor._replace(order=0))
        shape = (f.family.pair, f.offset + g.offset, f.family.power + g.family.power)
        for i, j in product(range(f.order + 1), range(g.order + 1)):
            row = Row(i + j, f._replace(order=0), g._replace(order=0))
            if row.first != row.second or row.order % 2 == 0:
                share = math.comb(f.order, i) * math.comb(g.order, j) * (-1) ** j
                weight = constant * share * scale // 2 ** (f.order + g.order)
                groups[f.order + g.order - row.order, shape][row] += weight
    common = math.gcd(scale, *(c for rows in groups.values() for c in rows.values()))
    parts = (
        Part(derivatives, tuple((c // common, row) for row, c in rows.items() if c))
        for (derivatives, _), rows in groups.items()
    )
    return scale // common, [part for part in parts if part.rows]
