"""Moments of a finite measure, and the determinants of Lemma 4.10."""

from collections import defaultdict
from math import comb
from operator import mul
from typing import NamedTuple

from dpsym import limits
from dpsym.algebra.generic import Element, Rows, Vector, product, solve, total
from dpsym.algebra.polynomial import Polynomial
from dpsym.theory.sums import ExplicitSums
from dpsym.theory.weights import CAUCHY, DELTA_SQUARED, Nodes, subsets


class Atoms:
    """The measure with these weights at these points. At x = y = 0, x/(x + y) is 1/2."""

    def __init__(self, points: Vector, weights: Vector) -> None:
        self.points = points
        self.weights = weights
        self.sums = ExplicitSums(points, weights)

    @classmethod
    def of_string(cls, eigenvalues: Vector, residues: Vector) -> "Atoms":
        """The measure mu of (4.14), with its unit atom at 0."""
        one = residues[0] ** 0
        return cls([0 * one, *eigenvalues], [one, *residues])

    def share(self, i: int, j: int) -> Element:
        """x_i/(x_i + x_j)."""
        return self.sums.one / 2 if i == j else self.points[i] / (self.points[i] + self.points[j])

    def c(self, i: int) -> Element:
        """The weight of nu at the i-th point, (2.36)."""
        return self.weights[i] * total(self.share(i, j) * b for j, b in enumerate(self.weights))

    def beta(self, a: int) -> Element:
        """(4.13)."""
        return total(b * x**a for x, b in zip(self.points, self.weights))

    def gamma(self, a: int) -> Element:
        """(4.13)."""
        return total(self.c(i) * x**a for i, x in enumerate(self.points))

    def delta(self, a: int, b: int) -> Element:
        """(4.22)."""
        atoms = list(enumerate(zip(self.points, self.weights)))
        return total(
            product([self.share(i, j), x**a, y**b, first, second])
            for i, (x, first) in atoms
            for j, (y, second) in atoms
        )

    def skew_matrix(self, k: int) -> Rows:
        """The matrix whose Pfaffian is U_k: skew moments, bordered in front when k is odd."""
        atoms = list(zip(self.points, self.weights))
        pairs = [(*atoms[p], *atoms[q]) for p in range(len(atoms)) for q in range(p)]

        def entry(i: int, j: int) -> Element:
            return total(
                b * c * (y - x) / (x + y) * (x**i * y**j - y**i * x**j) for x, b, y, c in pairs
            )

        skew = [[entry(i, j) for j in range(k)] for i in range(k)]
        if k % 2 == 0:
            return skew
        border = [self.beta(i) for i in range(k)]
        return [[0, *border], *([-moment, *row] for moment, row in zip(border, skew))]


class Moments(NamedTuple):
    """Lists of beta_j and gamma_j, such as a string's Weyl functions give without eigenvalues."""

    betas: Vector
    gammas: Vector

    def beta(self, a: int) -> Element:
        return self.betas[a]

    def delta(self, a: int, b: int) -> Element:
        """The coefficient in (4.25)."""
        cross = (self.betas[a + m] * self.betas[b - m] * (-1) ** (m + 1) for m in range(1, b + 1))
        terms: Vector = [self.gammas[a + b] * (-1) ** b, *cross]
        return total(terms)


class MomentDeterminant(NamedTuple):
    """The columns are delta_{a,b} from b = `first`, after a column beta_a if bordered."""

    bordered: bool
    first: int

    def matrix(self, moments: Atoms | Moments, k: int) -> Rows:
        columns = range(self.first, self.first + k - self.bordered)
        return [
            ([moments.beta(a)] if self.bordered else []) + [moments.delta(a, b) for b in columns]
            for a in range(k)
        ]

    @property
    def powers(self) -> tuple[int, int]:
        """The powers of x_A and x_B in the Cauchy-Binet expansion.

        The border acts as a Cauchy column at y = 0, which trades a factor x_A for x_B.
        """
        return (0, self.first + 1) if self.bordered else (1, self.first)

    def by_cauchy_binet(self, atoms: Atoms, k: int) -> Element:
        """The sum over A, B of x_A^p x_B^q b_A b_B Delta_A^2 Delta_B^2 / Gamma_{A,B}."""
        size, (p, q) = len(atoms.points), self.powers
        if k > size:
            return 0 * atoms.sums.one
        limits.check_terms(comb(size, k) * comb(size, k - self.bordered))
        nodes = Nodes(atoms.points)
        coefficients = defaultdict(list)
        for a in subsets(range(size), k):
            for b in subsets(range(size), k - self.bordered):
                shared = [i for i in a if i in b]
                factors = nodes.inside(DELTA_SQUARED, a) + nodes.inside(DELTA_SQUARED, b)
                for i in a:
                    factors += nodes.across(CAUCHY, [i], [j for j in b if j != i])
                # A shared index has x^(p+q) / 2x, which is finite at x = 0.
                factors += nodes.powers(p + q - 1, shared)
                factors += nodes.powers(p, [i for i in a if i not in b])
                factors += nodes.powers(q, [j for j in b if j not in a])
                term = product([atoms.sums.one / 2 ** len(shared), *factors])
                coefficients[tuple(sorted([*a, *b]))].append(term)
        return total(
            product([total(terms), *(atoms.weights[i] for i in indices)])
            for indices, terms in coefficients.items()
        )


D = MomentDeterminant(bordered=False, first=0)
D_PRIME = MomentDeterminant(bordered=True, first=0)
D_DOUBLE_PRIME = MomentDeterminant(bordered=True, first=1)


def positive_part(series: Vector, q: Vector) -> Polynomial:
    """Pi_+ of a series in 1/z times a polynomial, each given by its coefficients."""
    return Polynomial([0, *(total(map(mul, series, q[m:])) for m in range(1, len(q)))])


def approximants_from_moments(
    moments: Moments, k: int
) -> tuple[Polynomial, Polynomial, Polynomial]:
    """(Q, P, P-hat) by the linear system (4.21) and the projections (4.19)."""
    q = solve(D.matrix(moments, k), moments.betas[:k])
    return Polynomial(q), 1 + positive_part(moments.betas, q), positive_part(moments.gammas, q)
