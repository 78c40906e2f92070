"""Finding the bilinear relations between the sums, from their values at random points."""

import random
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product
from math import comb, gcd, lcm
from typing import NamedTuple

from dpsym.proof.all_n.anchored import AnchoredSum
from dpsym.proof.all_n.certificates import Relation
from dpsym.search.modular import PRIME, SPARE_POINTS, dependencies
from dpsym.search.monomials import grade
from dpsym.theory.sums import Family
from dpsym.theory.weights import Pair

_OFFSETS, _POWERS, _ORDERS = range(-2, 3), range(-2, 3), range(3)
# The sums are taken around this index, for this many peakons.
_INDEX, _SIZE = 3, 6


class _Hirota(NamedTuple):
    """Hirota's derivative of a pair: f g, then f' g - f g', and so on. Simpler ones sort first."""

    order: int
    spread: int
    f: AnchoredSum
    g: AnchoredSum

    def terms(self) -> Iterator[tuple[int, AnchoredSum, AnchoredSum]]:
        for i in range(self.order + 1):
            f, g = self.f.moved(order=self.order - i), self.g.moved(order=i)
            yield (-1) ** i * comb(self.order, i), f, g


def _random_point(pair: Pair, generator: random.Random) -> dict[AnchoredSum, int]:
    x, b = ([generator.randrange(1, PRIME) for _ in range(_SIZE)] for _ in "xb")
    # Each subset, with its weight times its residues, its product of x and its sum of 1/x.
    subsets: list[tuple[tuple[int, ...], int, int, int]] = [((), 1, 1, 0)]
    for i in range(_SIZE):
        links = [(x[i] - y) ** pair.difference * pow(x[i] + y, pair.total, PRIME) for y in x[:i]]
        inverse = pow(x[i], -1, PRIME)
        for members, weight, power, rate in subsets[:]:
            for j in members:
                weight = weight * links[j] % PRIME
            lowest = weight * b[i] * pow(inverse, -_POWERS[0], PRIME) % PRIME
            subsets.append(((*members, i), lowest, power * x[i] % PRIME, rate + inverse))
    values: dict[tuple[int, int, int], int] = defaultdict(int)
    for members, weight, power, rate in subsets:
        for a, order in product(_POWERS, _ORDERS):
            values[a, len(members), order] += weight * power ** (a - _POWERS[0]) * rate**order
    return {
        AnchoredSum(Family(pair, a), size - _INDEX, order): value % PRIME
        for (a, size, order), value in values.items()
    }


def _groups(pair: Pair) -> list[list[_Hirota]]:
    """The products that can occur together, up to a shift of all indices or of all powers."""
    sums = [AnchoredSum(Family(pair, a), i) for i, a in product(_OFFSETS, _POWERS)]
    groups = defaultdict(list)
    for (g, f), order in product(combinations_with_replacement(sums, 2), _ORDERS):
        _, index, power, weight = grade([f, g])
        if index in (0, 1) and power in (0, 1) and not (f == g and order % 2):
            spread = abs(f.offset - g.offset) + abs(f.family.power - g.family.power)
            groups[index, power, weight - order].append(_Hirota(order, spread, f, g))
    return [sorted(group) for group in groups.values() if len(group) > 1]


def _relation(combination: dict[_Hirota, Fraction]) -> Relation:
    scale = lcm(*(c.denominator for c in combination.values()))
    constants: dict[tuple[AnchoredSum, AnchoredSum], int] = defaultdict(int)
    for form, c in combination.items():
        for constant, f, g in form.terms():
            constants[min(f, g), max(f, g)] += int(c * scale) * constant
    content = gcd(*constants.values())
    return tuple((constant // content, f, g) for (f, g), constant in constants.items())


@cache
def relations(pair: Pair) -> list[Relation]:
    """What seems to hold between the sums with this pair weight, simplest first."""
    groups, generator = _groups(pair), random.Random(0)
    points = [_random_point(pair, generator) for _ in range(max(map(len, groups)) + SPARE_POINTS)]
    found = []
    for group in groups:
        expanded = [list(form.terms()) for form in group]
        rows = [
            [sum(c * point[f] * point[g] for c, f, g in terms) % PRIME for terms in expanded]
            for point in points[: len(group) + SPARE_POINTS]
        ]
        for place, others in dependencies(rows).items():
            combination = {group[place]: Fraction(1)} | {group[i]: -c for i, c in others.items()}
            found.append((group[place], _relation(combination)))
    return [relation for _, relation in sorted(found)]
