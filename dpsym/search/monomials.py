"""The products of sums that could stand in an identity beside a given one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, product
from typing import NamedTuple, TypeAlias

from dpsym.algebra.allowance import spend
from dpsym.proof.all_n.anchored import FIRST, AnchoredSum
from dpsym.theory.sums import Family

Monomial: TypeAlias = tuple[AnchoredSum, ...]
# Beyond this many factors there are too many products to list.
LONGEST_PRODUCT = 5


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
    """Of a product of linear sums with one anchor and one pair weight."""
    result = Grade()
    for (pair, power, _), i, order, anchor in factors:
        weight = power * i + sum(pair) * i * (i - 1) // 2 - order
        counts = anchor != FIRST
        result = result.plus(Grade(counts, i, power * counts, weight))
    return result


class Window(NamedTuple):
    """A box of sums with the anchor and the pair weight of `sample`."""

    sample: AnchoredSum
    offsets: range
    powers: range
    orders: range

    @classmethod
    def around(cls, sums: Sequence[AnchoredSum], margin: int, more_orders: int) -> "Window":
        def span(values: list[int]) -> range:
            return range(min(values) - margin, max(values) + margin + 1)

        offsets, powers = span([s.offset for s in sums]), span([s.family.power for s in sums])
        return cls(sums[0], offsets, powers, range(max(s.order for s in sums) + more_orders + 1))

    def sums(self) -> list[AnchoredSum]:
        pair, anchor = self.sample.family.pair, self.sample.anchor
        boxed = product(self.powers, self.offsets, self.orders)
        members = (AnchoredSum(Family(pair, a), i, order, anchor) for a, i, order in boxed)
        return [each for each in members if each.constant is None]

    def monomials(self, wanted: Grade) -> Iterator[Monomial]:
        """Those of this grade with at most `LONGEST_PRODUCT` factors."""
        is_fixed = self.sample.anchor == FIRST
        degrees = range(min(wanted.offset, LONGEST_PRODUCT - 1) + 1) if is_fixed else [wanted.degree]
        for degree in degrees:
            if 0 <= degree <= LONGEST_PRODUCT:
                yield from self._of_degree(degree, wanted)

    def _of_degree(self, degree: int, wanted: Grade) -> Iterator[Monomial]:
        """Each is a sorted tuple, found by matching its first half with its second."""
        grades = {each: grade([each]) for each in sorted(self.sums())}

        def graded(size: int) -> Iterator[tuple[Monomial, tuple[int, ...]]]:
            for part in combinations_with_replacement(grades, size):
                yield part, tuple(map(sum, zip(Grade(), *map(grades.get, part))))

        spend(len(grades) ** ((degree + 1) // 2))
        tails = defaultdict(list)
        for tail, own in graded(degree // 2):
            tails[tuple(wanted.plus(Grade(*own), -1))].append(tail)
        for head, own in graded(degree - degree // 2):
            yield from (head + tail for tail in tails.get(own, ()) if head[-1:] <= tail[:1] or not tail)


def complexity(monomial: Monomial) -> tuple[int, int]:
    """The derivatives, and then the distance from k and from U and V."""
    distances = (abs(each.offset) + abs(2 * each.family.power - 1) // 2 for each in monomial)
    return sum(each.order for each in monomial), sum(distance**2 for distance in distances)
