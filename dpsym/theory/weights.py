"""Products over pairs of indices: Delta, Gamma and their subset forms (Definition 2.18)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from dpsym.algebra.generic import Element, Vector

Subset = Sequence[int]


class Pair(NamedTuple):
    """The weight (x - y) ** difference * (x + y) ** total of a pair of variables."""

    difference: int = 0
    total: int = 0

    @property
    def degree(self) -> int:
        return self.difference + self.total

    def times(self, other: "Pair") -> "Pair":
        return Pair(self.difference + other.difference, self.total + other.total)

    def power(self, exponent: int) -> "Pair":
        return Pair(self.difference * exponent, self.total * exponent)

    def at(self, x: Element, y: Element) -> Element:
        return (x - y) ** self.difference * (x + y) ** self.total


DELTA = Pair(1, 0)
DELTA_SQUARED = Pair(2, 0)
GAMMA = Pair(0, 1)
CAUCHY = Pair(0, -1)
PSI = Pair(2, -1)


class Nodes:
    """Variables indexed from 0. Each method lists factors, for the caller to multiply at once."""

    def __init__(self, values: Vector) -> None:
        self.values = values
        self._weights: dict[tuple[Pair, int, int], Element] = {}

    def _weight(self, pair: Pair, i: int, j: int) -> Element:
        key = (pair, j, i) if j < i and pair.difference % 2 == 0 else (pair, i, j)
        if key not in self._weights:
            self._weights[key] = pair.at(self.values[key[1]], self.values[key[2]])
        return self._weights[key]

    def inside(self, pair: Pair, subset: Subset) -> list[Element]:
        return [self._weight(pair, i, j) for i, j in combinations(subset, 2)]

    def across(self, pair: Pair, first: Subset, second: Subset) -> list[Element]:
        return [self._weight(pair, i, j) for i in first for j in second]

    def powers(self, exponent: int, subset: Subset) -> list[Element]:
        return [self.values[i] ** exponent for i in subset] if exponent else []


def subsets(indices: Iterable[int], size: int) -> Iterator[Subset]:
    """All subsets of a size, and none of a negative size."""
    return combinations(indices, size) if size >= 0 else iter(())


def splits(indices: Subset, size: int) -> Iterator[tuple[Subset, Subset]]:
    """All ways to split the indices into a first set of this size and the rest."""
    for first in subsets(indices, size):
        yield first, tuple(i for i in indices if i not in first)
