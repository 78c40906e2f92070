"""The products of sums that could stand in an identity beside a given one."""

import operator
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement, product
from typing import NamedTuple, TypeAlias

from dpsym.algebra.allowance import spend
from dpsym.errors import Undecided
from dpsym.proof.all_n.anchored import FIRST, LAST, AnchoredSum
from dpsym.theory.sums import Family

Monomial: TypeAlias = tuple[AnchoredSum, ...]
# Beyond this many factors there are too many products to list.
LONGEST_PRODUCT = 5
_MOST_HALVES = 500_000


class Grade(NamedTuple):
    """What the terms of an identity share, as it is homogeneous in b and in lambda at every k.

    The weight is the degree in lambda at k = 0. At fixed indices a factor of index 0 is 1 for every
    power, so there the degree and the power do not count.
    """

    degree: int = 0
    offset: int = 0
    power: int = 0
    weight: int = 0

    def plus(self, other: "Grade", times: int = 1) -> "Grade":
        return Grade(*(mine + times * theirs for mine, theirs in zip(self, other)))


def grade(factors: Iterable[AnchoredSum]) -> Grade:
    """Of a product of sums with one anchor and one pair weight."""
    result, linear = Grade(), (part for each in factors for part in each.written_out()[0][1])
    for (pair, power, _), i, order, anchor in linear:
        weight = power * i + sum(pair) * i * (i - 1) // 2 - order
        counts = anchor != FIRST
        result = result.plus(Grade(counts, i, power * counts, weight))
    return result


class Window(NamedTuple):
    """A box of sums with the anchor and the pair weight of `sample`, and perhaps W and Z."""

    sample: AnchoredSum
    offsets: range
    powers: range
    orders: range
    quadratics: Sequence[Family] = ()

    @classmethod
    def around(cls, sums: Sequence[AnchoredSum], margin: int, more_orders: int) -> "Window":
        def span(values: list[int]) -> range:
            return range(min(values) - margin, max(values) + margin + 1)

        offsets, powers = span([s.offset for s in sums]), span([s.family.power for s in sums])
        return cls(sums[0], offsets, powers, range(max(s.order for s in sums) + more_orders + 1))

    def sums(self) -> list[AnchoredSum]:
        pair, anchor = self.sample.family.pair, self.sample.anchor
        boxed = product(self.powers, self.offsets, self.orders)
        members = [AnchoredSum(Family(pair, a), i, order, anchor) for a, i, order in boxed]
        for family, i in product(self.quadratics, self.offsets):
            # At the index n, W is a plain product.
            if family.pair == pair and family.power in self.powers and (anchor, i) != (LAST, 0):
                members.append(AnchoredSum(family, i, 0, anchor))
        return [each for each in members if each.constant is None]

    def monomials(self, wanted: Grade) -> Iterator[Monomial]:
        """Those of this grade with at most `LONGEST_PRODUCT` factors."""
        if self.sample.anchor == FIRST:
            lengths = range(min(wanted.offset, LONGEST_PRODUCT - 1) + 1)
        else:
            fewest = (wanted.degree + 1) // 2 if self.quadratics else wanted.degree
            lengths = range(max(fewest, 0), min(wanted.degree, LONGEST_PRODUCT) + 1)
        grades = {each: grade([each]) for each in sorted(self.sums())}
        for length in lengths:
            yield from _products(grades, length, wanted)


def _products(
    grades: Mapping[AnchoredSum, Grade], length: int, wanted: Grade
) -> Iterator[Monomial]:
    """Each is a sorted tuple, found by matching its first half with its second."""

    def halves(size: int) -> Iterator[tuple[Monomial, tuple[int, ...]]]:
        for half in combinations_with_replacement(grades, size):
            yield half, tuple(map(sum, zip(Grade(), *map(grades.__getitem__, half))))

    if len(grades) ** ((length + 1) // 2) > _MOST_HALVES:
        raise Undecided("there are too many products of the sums to search")
    spend(1)
    tails = defaultdict(list)
    for tail, own in halves(length // 2):
        tails[tuple(map(operator.sub, wanted, own))].append(tail)
    for head, own in halves(length - length // 2):
        yield from (head + tail for tail in tails.get(own, ()) if not tail or head[-1] <= tail[0])


def complexity(monomial: Monomial) -> tuple[int, int]:
    """The derivatives, and then the distance from k and from U and V."""
    distances = (abs(each.offset) + abs(2 * each.family.power - 1) // 2 for each in monomial)
    return sum(each.order for each in monomial), sum(distance**2 for distance in distances)
