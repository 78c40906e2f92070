"""Both sides of the symmetric polynomial identities (B.1)-(B.3) and (2.47)."""

from itertools import chain
from math import comb

from dpsym import limits
from dpsym.algebra.generic import Element, Vector, product, total
from dpsym.theory.weights import DELTA_SQUARED, GAMMA, Nodes, Subset, splits

# The number of variables is 2k plus this.
EXTRA_VARIABLES = {"B.1": 0, "B.2": 1, "B.3": 1, "2.47": 0}


def identity_sides(name: str, x: Vector) -> tuple[Element, Element]:
    k = len(x) // 2
    limits.check_terms(comb(len(x), k))
    nodes = Nodes(x)
    everything, one = range(len(x)), x[0] ** 0

    def inside(i: Subset, j: Subset, power: int) -> Element:
        factors = [nodes.inside(pair, part) for pair in (DELTA_SQUARED, GAMMA) for part in (i, j)]
        return product([one, *chain(*factors), *nodes.powers(power, i)])

    def across(i: Subset, j: Subset, power: int) -> Element:
        squares = nodes.inside(DELTA_SQUARED, i) + nodes.inside(DELTA_SQUARED, j)
        return product([one, *squares, *nodes.across(GAMMA, i, j), *nodes.powers(power, i)])

    if name == "2.47":
        even = total(across(f, e, 1) for e, f in splits(everything, k))
        uneven = total(across(h, g, 1) for g, h in splits(everything, k + 1))
        halves = total(inside(c, d, 0) for c, d in splits(everything, k) if c[0] < d[0])
        return even - uneven, product([2 ** (k + 1), *x, halves])
    power = 2 if name == "B.3" else 1
    lhs = total(inside(i, j, power) for i, j in splits(everything, k))
    rhs = total(across(i, j, power - 1) for i, j in splits(everything, k))
    return lhs, rhs / 2**k
