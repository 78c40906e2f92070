"""Sums for the tests of the search, and their values by brute force."""

from itertools import combinations
from math import prod

from flint import nmod

from dpsym.proof.all_n.anchored import AnchoredSum
from dpsym.search.modular import PRIME
from dpsym.theory.sums import Family
from dpsym.theory.weights import DELTA_SQUARED, PSI


def F(power, offset, order=0, anchor="k"):
    return AnchoredSum(Family(PSI, power), offset, order, anchor)


def E(power, offset, order=0, anchor="k"):
    return AnchoredSum(Family(DELTA_SQUARED, power), offset, order, anchor)


# H(U_(k+1), U_k) - T_(k+1) V_k + T_(k+2) V_(k-1)
NEIGHBOURS = [
    (1, (F(0, 1, 1), F(0, 0))),
    (-1, (F(0, 1), F(0, 0, 1))),
    (-1, (F(-1, 1), F(1, 0))),
    (1, (F(-1, 2), F(1, -1))),
]


class Data:
    """Random eigenvalues and residues modulo a prime. None of the project's formulas is used."""

    def __init__(self, n, generator):
        self.n = n
        self.x, self.b = ([nmod(generator.randrange(PRIME), PRIME) for _ in range(n)] for _ in "xb")
        self.known = {}

    def sum(self, each, k):
        index = each.offset + {"0": 0, "n": self.n, "k": k}[each.anchor]
        key = each.family, each.order, index
        if key not in self.known:
            subsets = combinations(zip(self.x, self.b), index) if index >= 0 else ()
            self.known[key] = sum(self.term(each, subset) for subset in subsets)
        return self.known[key]

    def term(self, each, subset):
        gamma = each.family.pair == PSI
        pairs = ((x - y) ** 2 / (x + y) ** gamma for (x, _), (y, _) in combinations(subset, 2))
        own = (x**each.family.power * b for x, b in subset)
        return prod(pairs) * prod(own) * sum(1 / x for x, _ in subset) ** each.order

    def value(self, terms, k):
        return sum(c * prod(self.sum(each, k) for each in factors) for c, factors in terms)
