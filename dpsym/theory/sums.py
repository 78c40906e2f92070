"""The symmetric functions U, V, W (Definition 2.19) and their relatives."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from functools import cache
from math import comb
from typing import NamedTuple

from dpsym import limits
from dpsym.algebra.generic import Element, Vector, product, total
from dpsym.theory.weights import CAUCHY, DELTA_SQUARED, PSI, Nodes, Pair, Subset, splits, subsets


class Family(NamedTuple):
    """The sums over |I| = k of (pair weights in I) * lambda_I ** power * b_I.

    A quadratic family is F_k G_k - F_{k+1} G_{k-1}, where F has this power and G the next.
    """

    pair: Pair
    power: int
    quadratic: bool = False

    @property
    def stem(self) -> str:
        if self.quadratic:
            return {0: "W", -1: "Z"}[self.power]
        if self.pair == PSI and -1 <= self.power <= 1:
            return "TUV"[self.power + 1]
        return ("F" if self.pair == PSI else "E") + str(self.power).replace("-", "m")

    def linear(self, shift: int) -> "Family":
        return Family(self.pair, self.power + shift)


T, U, V = Family(PSI, -1), Family(PSI, 0), Family(PSI, 1)
W, Z = Family(PSI, 0, quadratic=True), Family(PSI, -1, quadratic=True)


def hankel(power: int) -> Family:
    """The family E^power of Camassa-Holm: Hankel determinants, by Heine's formula."""
    return Family(DELTA_SQUARED, power)


class Sums(ABC):
    """A source of the symmetric functions: call it with a family and an index k."""

    def __init__(self) -> None:
        self._known: dict[tuple[Family, int], Element] = {}

    def __call__(self, family: Family, k: int) -> Element:
        if (family, k) not in self._known:
            build = self.quadratic if family.quadratic else self.linear
            self._known[family, k] = build(family, k)
        return self._known[family, k]

    @abstractmethod
    def linear(self, family: Family, k: int) -> Element: ...

    def quadratic(self, family: Family, k: int) -> Element:
        """(2.45)."""
        low, high = family.linear(0), family.linear(1)
        return self(low, k) * self(high, k) - self(low, k + 1) * self(high, k - 1)


class ExplicitSums(Sums):
    """The symmetric functions of given eigenvalues and residues, by their definitions."""

    def __init__(self, eigenvalues: Vector, residues: Vector) -> None:
        super().__init__()
        self.eigenvalues = eigenvalues
        self.residues = residues
        self.n = len(eigenvalues)
        self.nodes = Nodes(eigenvalues)
        self.one = residues[0] ** 0

    def product(self, factors: Vector) -> Element:
        return product(factors, self.one)

    def total(self, terms: Iterable[Element]) -> Element:
        return total(terms)

    def coefficient(self, family: Family, subset: Subset) -> list[Element]:
        """The factors of the coefficient of b_I."""
        return self.nodes.inside(family.pair, subset) + self.nodes.powers(family.power, subset)

    def term(self, family: Family, subset: Subset) -> Element:
        factors = self.coefficient(family, subset) + [self.residues[i] for i in subset]
        return self.product(factors)

    def linear(self, family: Family, k: int) -> Element:
        """(2.44)."""
        if not 0 <= k <= self.n:
            return 0 * self.one
        limits.check_terms(comb(self.n, k))
        return self.total(self.term(family, subset) for subset in subsets(range(self.n), k))

    def rates(self) -> dict[Element, Element]:
        """The flow (2.35), for residues that are variables."""
        return {b: b / eigenvalue for eigenvalue, b in zip(self.eigenvalues, self.residues)}


class ExpandedSums(ExplicitSums):
    """As `ExplicitSums`, with W and Z by the subtraction-free expansion (2.46)."""

    def __init__(self, eigenvalues: Vector, residues: Vector) -> None:
        super().__init__(eigenvalues, residues)
        self.halves = cache(self._halves)

    def quadratic(self, family: Family, k: int) -> Element:
        if not 0 <= k <= self.n:
            return 0 * self.one
        limits.check_terms(comb(self.n, k) ** 2 // 2)
        return self.total(self._expansion_terms(family.power, k))

    def _expansion_terms(self, power: int, k: int) -> Iterator[Element]:
        nodes, b = self.nodes, self.residues
        for m in range(k + 1):
            for single in subsets(range(self.n), 2 * m):
                common = nodes.powers(power + 1, single) + [b[j] for j in single]
                common += self.split_factors(single)
                for double in subsets((i for i in range(self.n) if i not in single), k - m):
                    factors = nodes.inside(PSI.power(2), double) + nodes.across(PSI, double, single)
                    factors += nodes.powers(2 * power + 1, double) + [b[i] ** 2 for i in double]
                    yield self.product(common + factors)

    def split_factors(self, single: Subset) -> list[Element]:
        """The factors in (2.46) that sum over the halves of J, with its power of 2."""
        return [2 ** (len(single) // 2 + 1), self.halves(single)] if single else []

    def _halves(self, indices: Subset) -> Element:
        """The innermost sum of (2.46), divided by Gamma_J."""
        nodes = self.nodes
        return self.total(
            self.product(
                nodes.inside(DELTA_SQUARED, c)
                + nodes.inside(DELTA_SQUARED, d)
                + nodes.across(CAUCHY, c, d)
            )
            for c, d in splits(indices, len(indices) // 2)
            if c[0] < d[0]
        )


class DominantSums(ExplicitSums):
    """Only the term in b_1 ... b_k of each sum: the one that wins when b_1 >> b_2 >> ..."""

    def linear(self, family: Family, k: int) -> Element:
        if not 0 < k <= self.n:
            return self.one if k == 0 else 0 * self.one
        last = [k - 1]
        factors = self.nodes.across(family.pair, range(k - 1), last) + self.nodes.powers(
            family.power, last
        )
        return product([self(family, k - 1), self.residues[k - 1], *factors])

    def quadratic(self, family: Family, k: int) -> Element:
        return self(family.linear(0), k) * self(family.linear(1), k)
