"""The search finds every identity that brute force finds, and leaves only independent sums free."""

import random
from itertools import product
from math import lcm

import pytest
from flint import nmod_mat

from dpsym.proof.all_n.anchored import Goal
from dpsym.proof.all_n.certificates import accept
from dpsym.proof.verdict import Transcript
from dpsym.search.elimination import NoCertificate, find_certificate
from dpsym.search.modular import PRIME, dependencies
from dpsym.search.monomials import Window, complexity, grade
from dpsym.search.rankings import centred, lattice_of
from dpsym.search.reduction import consequences
from dpsym.search.rules import Rules
from tests.search.sums import Data, E, F

POINTS = [Data(7, random.Random(seed)) for seed in range(42)]


def identities_among(monomials):
    """A basis of the null space of their values, for seven peakons at k = 3."""
    rows = [[int(data.value([(1, m)], 3)) for m in monomials] for data in POINTS]
    for place, others in dependencies(rows).items():
        scale = lcm(*(c.denominator for c in others.values()))
        terms = [(int(c * scale), monomials[i]) for i, c in others.items()]
        yield [*terms, (-scale, monomials[place])]


@pytest.mark.parametrize("anchor", ["k", "0", "n"])
@pytest.mark.parametrize("make", [F, E])
@pytest.mark.parametrize("orders", [(0, 0, 0), (1, 0, 0), (3, 0)])
def test_identities_found_by_brute_force_get_certificates(make, anchor, orders):
    generator, middle = random.Random(0), {"k": 0, "0": 2, "n": -1}[anchor]
    sample = [make(0, middle, order, anchor) for order in orders]
    window = Window(sample[0], range(middle - 2, middle + 3), range(-1, 2), range(orders[0] + 1))
    monomials = [m for m in window.monomials(grade(sample)) if len(m) <= len(orders)]
    found = list(identities_among(sorted(monomials, key=complexity)[:40]))
    assert found
    transcript = Transcript()
    for terms in found[-4:]:
        accept("identity", goal := Goal.of(terms), find_certificate(goal), transcript)
        with pytest.raises(NoCertificate):
            find_certificate(Goal.of([*terms, (1, generator.choice(monomials))]))


class Model:
    """The derivatives of log F by the log b_i, with F as a Pfaffian or a determinant.

    Each is the chance that a random subset holds i, which is a diagonal entry of a projection.
    """

    def __init__(self, is_pfaffian, data):
        self.x, self.b = data.x, list(data.b)
        self.is_pfaffian = is_pfaffian
        skew = [[(y - x) / (x + y) for y in self.x] + [-1] for x in self.x] + [[1] * data.n + [0]]
        self.skew = nmod_mat(skew, PRIME)

    def gradient(self, power, k, without=None):
        weights = [b * x**power * (i != without) for i, (x, b) in enumerate(zip(self.x, self.b))]
        plain = [[x**j for j in range(k)] for x in self.x]
        rows = [[weight * entry for entry in row] for weight, row in zip(weights, plain)]
        if self.is_pfaffian:
            border = k % 2
            left = nmod_mat([row + [0] * border for row in rows] + [[0] * k + [1] * border], PRIME)
            right = left.transpose() * self.skew
        else:
            left, right = nmod_mat(rows, PRIME), nmod_mat(plain, PRIME).transpose()
        projection = left * (right * left).inv() * right
        return [projection[i, i] for i in range(len(self.x))]

    def gradient_of_rate(self, power, k):
        """Of F'/F. Both F and F' are linear in each b_i, so their values at b_i = 0 give it."""

        def rate(chances):
            return sum(chance / x for chance, x in zip(chances, self.x))

        chances = self.gradient(power, k)
        lowered = (rate(self.gradient(power, k, without=i)) for i in range(len(self.x)))
        return [(rate(chances) - other) * (1 - p) for other, p in zip(lowered, chances)]


@pytest.mark.parametrize(("make", "count"), [(F, 45), (E, 25)])
def test_the_sums_left_free_in_twelve_rows_and_columns_are_independent(make, count):
    """So there, a goal that does not reduce to zero is false. docs/all-n.md relies on this."""
    centre = make(0, 0)
    ranking = centred([centre])
    rules = Rules({lattice_of(centre): ranking}, consequences)
    box = product(range(-5, 7), range(-5, 7), range(4))
    sums = [make(a, column - a * ranking.cross, order) for a, column, order in box]
    free = [each for each in sums if rules[each] is None]
    model = Model(make is F, Data(50, random.Random(0)))
    gradients = [
        (model.gradient_of_rate if each.order else model.gradient)(
            each.family.power, 22 + each.offset
        )
        for each in free
    ]
    assert max(each.order for each in free) == 1
    assert nmod_mat(gradients, PRIME).rank() == len(free) == count


@pytest.mark.parametrize(("make", "k"), [(F, 2), (F, 3), (E, 2)])
def test_the_model_gives_the_gradients_of_the_sums(make, k):
    data = Data(4, random.Random(1))
    model = Model(make is F, data)
    whole, rate = (data.sum(make(-1, 0, order), k) for order in (0, 1))
    data.b[0], data.known = 0, {}
    held, held_rate = whole - data.sum(make(-1, 0), k), rate - data.sum(make(-1, 0, 1), k)
    expected = held / whole, (held_rate * whole - rate * held) / whole**2
    got = model.gradient(-1, k)[0], model.gradient_of_rate(-1, k)[0]
    assert got == expected
